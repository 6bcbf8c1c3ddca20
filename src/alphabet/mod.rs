//! Alphabets: letters, costs, capacity and spelling.
//!
//! Every alphabet is built on a finite set of *signs*. In a finite alphabet each sign is a letter.
//! In an infinite one a letter is a string of signs, and a [`Grammar`] says where it ends. So only
//! the code builders ever meet infinity: packing, shaping and spelling work on signs.

mod capacity;
mod file;
mod labels;
mod letters;
pub(crate) mod morse;
mod spec;
mod spelling;

use std::{
    collections::HashSet,
    fmt,
    str::FromStr,
    sync::{Arc, OnceLock},
};

pub(crate) use capacity::{CostClass, capacity_of, cost_classes};
pub(crate) use labels::{Label, Labels};
pub(crate) use letters::Letters;
pub(crate) use spelling::{BASES, FIRST_BASE, Notation};

use crate::{
    Decimal, Error, Result,
    decimal::Scaled,
    error::{at_most, quoted},
};

/// A cost, as a whole number of the alphabet's smallest decimal place.
pub(crate) type Ticks = u64;

pub(crate) const MAX_SIGNS: usize = 1 << 16;
/// Keeps any word's cost within 64 bits and any total within 128.
const MAX_COST_DIGITS: u32 = 12;
const MAX_COST_RATIO: u128 = 1_000_000_000;

/// The letters that a channel can send, each with its cost and spelling.
///
/// Parse one from a description such as `telegraph`, `costs:1,2.5` or `rll:2,inf`, or read one with
/// [`Alphabet::from_toml`]. Two are equal if they have the same letters in the same order, whatever
/// they themselves are called. Cloning is cheap.
///
/// ```
/// let alphabet: ulcz::Alphabet = "one-ended".parse()?;
/// assert_eq!(alphabet.capacity(), 1.0);
/// assert_eq!(alphabet.letter_count(), None);
/// let spelled: Vec<_> = alphabet.letters(3).into_iter().map(|letter| letter.spelling).collect();
/// assert_eq!(spelled, ["1", "01", "001"]);
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone)]
pub struct Alphabet(Arc<Definition>);

struct Definition {
    name: String,
    /// Cheapest first; a sign's position here is its *rank*.
    signs: Vec<Sign>,
    grammar: Grammar,
    notation: Notation,
    /// A tick is ten to this power.
    exponent: i32,
    exact: bool,
    /// Whether `name` alone is not enough to build it again.
    custom: bool,
    capacity_per_tick: f64,
    labels: OnceLock<Labels>,
}

/// One letter of an [`Alphabet`].
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Letter {
    /// What the letter is called.
    pub name: String,
    /// How it is written. A DNA letter is shown as it is written after a `T`.
    pub spelling: String,
    /// What it costs to send.
    pub cost: Decimal,
}

impl Letter {
    pub(crate) fn new(name: impl Into<String>, spelling: impl Into<String>, cost: Decimal) -> Self {
        Self { name: name.into(), spelling: spelling.into(), cost }
    }
}

#[derive(PartialEq)]
pub(crate) struct Sign {
    pub given: Letter,
    /// Its place in the order that the alphabet was given.
    pub index: u32,
    pub ticks: Ticks,
    /// Whether a letter ends with it, under [`Grammar::Ending`].
    pub terminal: bool,
}

/// How signs make letters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grammar {
    /// Each sign is a letter.
    Finite = 0,
    /// A letter ends at its first terminal sign.
    Ending = 1,
    /// A letter ends as soon as it has as many of sign 0 as of sign 1.
    Balanced = 2,
}

/// An alphabet before it is checked.
struct Draft {
    signs: Vec<Letter>,
    /// The signs after which a letter goes on, as positions in `signs`.
    continuing: HashSet<usize>,
    balanced: bool,
    /// `None` to write spellings as they are, spaced if they must be.
    notation: Option<Notation>,
}

impl Draft {
    fn finite(signs: Vec<Letter>) -> Self {
        Self { signs, continuing: HashSet::new(), balanced: false, notation: None }
    }

    fn scaled_costs(&self) -> Result<Scaled, String> {
        match self.signs.len() {
            0 => return Err("the alphabet has no letters, and needs at least two".into()),
            1 => return Err("the alphabet has one letter, and needs at least two".into()),
            count => at_most("letters", count as u64, MAX_SIGNS).map_err(|e| e.to_string())?,
        };
        for Letter { name, cost, .. } in &self.signs {
            if cost.is_zero() {
                return Err(format!("letter {} costs zero, but costs are positive", quoted(name)));
            }
            if !(1e-18..=1e18).contains(&cost.to_f64()) {
                return Err(format!("the cost of {} lies outside 1e-18 to 1e18", quoted(name)));
            }
        }
        let costs: Vec<_> = self.signs.iter().map(|sign| sign.cost).collect();
        let scaled = Scaled::new(&costs, MAX_COST_DIGITS);
        let cheapest = scaled.values.iter().min().unwrap_or(&0);
        if scaled.values.iter().any(|&cost| cost > cheapest * MAX_COST_RATIO) {
            return Err(format!("one letter costs over {MAX_COST_RATIO} times another"));
        }
        Ok(scaled)
    }

    fn finish(self, name: String, custom: bool) -> Result<Alphabet, String> {
        let Scaled { values, exponent, exact } = self.scaled_costs()?;
        let notation = match self.notation {
            Some(notation) => notation,
            None => Notation::for_letters(&self.signs)?,
        };
        let grammar = match (self.balanced, self.continuing.is_empty()) {
            (true, _) => Grammar::Balanced,
            (false, true) => Grammar::Finite,
            (false, false) => Grammar::Ending,
        };
        let mut signs: Vec<_> = (self.signs.into_iter().zip(values).enumerate())
            .map(|(index, (given, ticks))| Sign {
                given,
                index: index as u32,
                ticks: ticks as Ticks,
                terminal: !self.continuing.contains(&index),
            })
            .collect();
        signs.sort_by_key(|sign| sign.ticks);
        // Almost every string of signs is a string of letters, so the two have one capacity.
        let capacity_per_tick = capacity_of(&cost_classes(signs.iter().map(|sign| sign.ticks)));
        Ok(Alphabet(Arc::new(Definition {
            name,
            signs,
            grammar,
            notation,
            exponent,
            exact,
            custom,
            capacity_per_tick,
            labels: OnceLock::new(),
        })))
    }
}

impl Alphabet {
    /// Letters `a`, `b` and so on, of these costs: the same as parsing `costs:` and the list.
    ///
    /// ```
    /// use ulcz::Alphabet;
    ///
    /// assert_eq!(Alphabet::from_costs([560, 1690])?, "costs:560,1690".parse()?);
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn from_costs(costs: impl IntoIterator<Item: Into<Decimal>>) -> Result<Self> {
        let costs = costs.into_iter().take(MAX_SIGNS + 1).map(|cost| cost.into().to_string());
        format!("costs:{}", costs.collect::<Vec<_>>().join(",")).parse()
    }

    /// Its description, or the `name` in its TOML file.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The most information that a unit of cost can carry, in bits.
    pub fn capacity(&self) -> f64 {
        self.0.capacity_per_tick / self.cost(1).to_f64()
    }

    /// How many letters it has, or `None` if there is no end to them.
    pub fn letter_count(&self) -> Option<usize> {
        (self.grammar() == Grammar::Finite).then(|| self.signs().len())
    }

    /// Its first `limit` letters: in the order given if it is finite, else cheapest first.
    ///
    /// At most 65,536 are returned, which is all of any finite alphabet.
    pub fn letters(&self, limit: usize) -> Vec<Letter> {
        let limit = limit.min(MAX_SIGNS);
        let letters = Letters::new(self, limit);
        let describe = |rank: u32| {
            let spelling = letters.spell(&[rank]);
            let name = match self.grammar() {
                Grammar::Finite => self.signs()[rank as usize].given.name.clone(),
                _ => spelling.clone(),
            };
            Letter { name, spelling, cost: self.cost(letters.costs()[rank as usize].into()) }
        };
        letters.ranks_in_given_order().into_iter().take(limit).map(describe).collect()
    }

    pub(crate) fn signs(&self) -> &[Sign] {
        &self.0.signs
    }

    /// The part of its description before any colon, unless it is from a file.
    pub(crate) fn family(&self) -> Option<&str> {
        self.name().split(':').next().filter(|_| !self.0.custom)
    }

    pub(crate) fn grammar(&self) -> Grammar {
        self.0.grammar
    }

    pub(crate) fn notation(&self) -> Notation {
        self.0.notation
    }

    pub(crate) fn capacity_per_tick(&self) -> f64 {
        self.0.capacity_per_tick
    }

    /// Whether ticks hold every digit of the costs given.
    pub(crate) fn is_exact(&self) -> bool {
        self.0.exact
    }

    pub(crate) fn labels(&self) -> &Labels {
        self.0.labels.get_or_init(|| Labels::new(self.signs()))
    }

    pub(crate) fn cost(&self, ticks: u128) -> Decimal {
        self.weighted_cost(ticks, 0)
    }

    /// The cost of ticks that were multiplied by weights in units of ten to `weight_exponent`.
    pub(crate) fn weighted_cost(&self, ticks: u128, weight_exponent: i32) -> Decimal {
        Decimal::new(ticks, self.0.exponent + weight_exponent)
    }

    /// The letters as the user gave them, if the name alone does not describe this alphabet.
    pub(crate) fn custom_letters(&self) -> Option<Vec<Letter>> {
        self.0.custom.then(|| {
            let mut signs: Vec<_> = self.signs().iter().collect();
            signs.sort_by_key(|sign| sign.index);
            signs.into_iter().map(|sign| sign.given.clone()).collect()
        })
    }

    /// A CRC-32 of all that decoding depends on. Names and spellings are left out.
    pub(crate) fn id(&self) -> u32 {
        let mut crc = crc32fast::Hasher::new();
        crc.update(&[self.grammar() as u8]);
        for sign in self.signs() {
            crc.update(&sign.ticks.to_le_bytes());
            crc.update(&[sign.terminal.into()]);
        }
        crc.finalize()
    }
}

/// `telegraph`.
impl Default for Alphabet {
    fn default() -> Self {
        spec::parse("telegraph").expect("a built-in alphabet is valid")
    }
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        (self.grammar(), self.notation(), self.signs())
            == (other.grammar(), other.notation(), other.signs())
    }
}

impl Eq for Alphabet {}

impl FromStr for Alphabet {
    type Err = Error;

    fn from_str(description: &str) -> Result<Self> {
        spec::parse(description)
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Alphabet").field(&self.name()).finish()
    }
}
