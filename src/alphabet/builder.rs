//! A user's own alphabet, as it was given: in code, in a TOML file, in a `.ulc` file or in a codebook.

use std::collections::HashMap;

use super::{
    definition::Alphabet,
    draft::Draft,
    memory::{Move, Rules},
    sign::{Letter, MAX_SIGNS},
    spelling::check_text,
};
use crate::{
    Decimal, Error, Result,
    error::{at_most, quoted},
};

const EXAMPLE: &str = r#"letters = [{ spelling = ".", cost = 1 }, { spelling = "-", cost = 2 }]"#;
const EXAMPLE_WITH_RULES: &str = concat!(
    r#"start = "a", then letters = [{ spelling = "x", cost = 1, to = "a" }, "#,
    r#"{ spelling = "y", cost = 2, from = "a", to = "b" }]"#
);

/// Describes a channel letter by letter, as an alphabet file does. [`Alphabet::builder`] makes one.
///
/// ```
/// use ulcz::{Alphabet, LetterRule};
///
/// // A shift key: `x` is cheap while the state is low, and `y` never comes twice in a row.
/// let alphabet = Alphabet::builder("shifts")
///     .start("low")
///     .letter(LetterRule::new("x", 1).from("low"))
///     .letter(LetterRule::new("x", 3).from("high"))
///     .letter(LetterRule::new("y", 2))
///     .letter(LetterRule::new("u", 2).from("low").to("high"))
///     .letter(LetterRule::new("d", 1).from("high").to("low"))
///     .forbid("yy")
///     .build()?;
/// assert!(alphabet.has_memory());
/// assert_eq!(alphabet.states().len(), 4);
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct AlphabetBuilder {
    pub(crate) name: String,
    pub(crate) letters: Vec<LetterRule>,
    pub(crate) forbid: Vec<String>,
    pub(crate) start: Option<String>,
}

/// A letter for an [`AlphabetBuilder`], with the states in which it may be sent.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct LetterRule {
    pub(crate) letter: Letter,
    pub(crate) from: Option<String>,
    pub(crate) to: Option<String>,
}

impl LetterRule {
    /// A letter that may be sent in every state, and leaves the state as it is.
    pub fn new(spelling: impl Into<String>, cost: impl Into<Decimal>) -> Self {
        let spelling = spelling.into();
        Self::anywhere(Letter::new(&spelling, &spelling, cost.into()))
    }

    pub(crate) fn anywhere(letter: Letter) -> Self {
        Self { letter, from: None, to: None }
    }

    /// What the letter is called. The default is its spelling.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.letter.name = name.into();
        self
    }

    /// Allows it only in this state.
    pub fn from(self, state: impl Into<String>) -> Self {
        Self { from: Some(state.into()), ..self }
    }

    /// Makes it lead to this state.
    pub fn to(self, state: impl Into<String>) -> Self {
        Self { to: Some(state.into()), ..self }
    }
}

impl Alphabet {
    /// Starts to describe an alphabet of your own, which may have memory.
    pub fn builder(name: impl Into<String>) -> AlphabetBuilder {
        AlphabetBuilder { name: name.into(), letters: vec![], forbid: vec![], start: None }
    }
}

impl AlphabetBuilder {
    /// Adds a letter. One spelling may be added several times, for different states.
    pub fn letter(mut self, letter: LetterRule) -> Self {
        self.letters.push(letter);
        self
    }

    /// Adds a string that must occur nowhere in the text.
    pub fn forbid(mut self, string: impl Into<String>) -> Self {
        self.forbid.push(string.into());
        self
    }

    /// The state in which a text starts. It is needed if any letter names a state.
    pub fn start(self, state: impl Into<String>) -> Self {
        Self { start: Some(state.into()), ..self }
    }

    /// Checks the letters and the rules, and works out the capacity.
    pub fn build(self) -> Result<Alphabet> {
        let example = if self.has_rules() { EXAMPLE_WITH_RULES } else { EXAMPLE };
        let invalid = |cause| Error::Alphabet { cause, example: example.into() };
        check_text("alphabet's name", &self.name).map_err(invalid)?;
        let draft = self.draft().map_err(invalid)?;
        draft.finish(self.name.clone(), Some(self)).map_err(invalid)
    }

    /// Whether it is more than a list of letters.
    pub(crate) fn has_rules(&self) -> bool {
        let names_state = |it: &LetterRule| it.from.is_some() || it.to.is_some();
        !self.forbid.is_empty() || self.start.is_some() || self.letters.iter().any(names_state)
    }

    /// Letters of the same spelling and cost become one sign.
    pub(super) fn draft(&self) -> Result<Draft, String> {
        if !self.has_rules() {
            return Ok(Draft::finite(self.letters.iter().map(|it| it.letter.clone()).collect()));
        }
        for (what, count) in
            [("letters", self.letters.len()), ("forbidden strings", self.forbid.len())]
        {
            at_most(what, count as u64, MAX_SIGNS).map_err(|error| error.to_string())?;
        }
        let names = self.state_names()?;
        let numbers: HashMap<_, _> = names.iter().zip(0..).collect();
        let number = |name: &Option<String>| name.as_ref().map(|name| numbers[name]);
        let (mut signs, mut places, mut moves) = (Vec::new(), HashMap::new(), Vec::new());
        for LetterRule { letter, from, to } in &self.letters {
            check_text("name", &letter.name)?;
            let sign = *places.entry((&letter.spelling, letter.cost)).or_insert_with(|| {
                signs.push(letter.clone());
                signs.len() as u32 - 1
            });
            moves.push(Move { sign, from: number(from), to: number(to) });
        }
        let rules = Rules { names, moves, forbid: self.forbid.clone() };
        Ok(Draft { rules: Some(rules), ..Draft::finite(signs) })
    }

    /// The start first.
    fn state_names(&self) -> Result<Vec<String>, String> {
        let named = self.letters.iter().flat_map(|it| it.from.iter().chain(&it.to));
        let mut names: Vec<_> = named.cloned().collect();
        names.sort_unstable();
        names.dedup();
        names.iter().try_for_each(|name| check_text("state", name))?;
        match (&self.start, names.first()) {
            (None, None) => Ok(vec![String::new()]),
            (None, Some(name)) => Err(format!(
                "letters name states, but none is the start; add one, as in start = {}",
                quoted(name)
            )),
            (Some(start), _) => {
                let unknown = |_| format!("no letter names the start state {}", quoted(start));
                let place = names.binary_search(start).map_err(unknown)?;
                names[..=place].rotate_right(1);
                Ok(names)
            }
        }
    }
}

pub(super) fn invalid(cause: String) -> Error {
    Error::Alphabet { cause, example: EXAMPLE.into() }
}
