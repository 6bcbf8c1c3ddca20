//! A code as the library's users see it.

use std::sync::OnceLock;

use super::{
    bounds::{Bounds, Guarantees},
    builder::Builder,
    design::{Design, MAX_WORDS},
    effort::Effort,
    entropy::entropy_bits,
    ranked::Weight,
    transcribe::{self, Reader},
    tree::{self, Tree},
};
use crate::{
    Alphabet, Decimal, Error, Result,
    alphabet::{Letters, Ticks},
    decimal::Scaled,
    error::at_most,
};

/// A prefix-free code: a word for each weight, none of which begins another.
///
/// ```
/// use ulcz::{Builder, Code};
///
/// let alphabet = "costs:1,3".parse()?;
/// let paper = Code::build(&alphabet, &[2, 2, 1, 1], Builder::GolinLi)?;
/// let best = Code::build(&alphabet, &[2, 2, 1, 1], Builder::Optimal)?;
/// assert_eq!((paper.cost(), best.cost()), (22.into(), 21.into()));
/// assert!(best.is_optimal());
/// for codeword in best.codewords() {
///     println!("{} costs {}", codeword.word, codeword.cost);
/// }
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone)]
pub struct Code {
    letters: Letters,
    design: Design,
    word_costs: Vec<Ticks>,
    builder: Builder,
    weights: Vec<Weight>,
    weight_exponent: i32,
    /// False if weights or costs were rounded: a proof is then about another problem.
    exact: bool,
    reader: OnceLock<Reader>,
}

/// One word of a [`Code`].
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Codeword {
    /// Its letters, as indices into [`Alphabet::letters`].
    pub letters: Vec<u32>,
    /// Its spelling. A DNA word is shown as it is written after a `T`.
    pub word: String,
    /// The sum of its letters' costs.
    pub cost: Decimal,
}

impl Codeword {
    pub(crate) fn new(letters: &Letters, ranks: &[u32]) -> Self {
        let ticks = ranks.iter().map(|&rank| u128::from(letters.costs()[rank as usize]));
        Self {
            letters: ranks.iter().map(|&rank| letters.index(rank)).collect(),
            word: letters.spell(ranks),
            cost: letters.alphabet().cost(ticks.sum()),
        }
    }
}

impl Code {
    /// Builds a code with the default effort.
    ///
    /// A weight of zero still gets a word, and a lone weight gets the cheapest letter.
    pub fn build(alphabet: &Alphabet, weights: &[u64], builder: Builder) -> Result<Self> {
        Self::build_with_effort(alphabet, weights, builder, Effort::default())
    }

    /// Builds a code, with more or less patience for a proof than [`Code::build`] has.
    pub fn build_with_effort(
        alphabet: &Alphabet,
        weights: &[u64],
        builder: Builder,
        effort: Effort,
    ) -> Result<Self> {
        let values = weights.iter().map(|&weight| weight.into()).collect();
        Self::from_scaled(alphabet, Scaled { values, exponent: 0, exact: true }, builder, effort)
    }

    /// Weights with more digits than totals have room for are rounded.
    pub(crate) fn from_decimals(
        alphabet: &Alphabet,
        weights: &[Decimal],
        builder: Builder,
        effort: Effort,
    ) -> Result<Self> {
        let digits = (max_total_weight(alphabet) / weights.len().max(1) as Weight).ilog10();
        Self::from_scaled(alphabet, Scaled::new(weights, digits), builder, effort)
    }

    fn from_scaled(
        alphabet: &Alphabet,
        weights: Scaled,
        builder: Builder,
        effort: Effort,
    ) -> Result<Self> {
        if weights.values.is_empty() {
            return Err(Error::Weights { line: None, cause: "the table is empty".into() });
        }
        at_most("symbols in a code", weights.values.len() as u64, MAX_WORDS)?;
        if weights.values.iter().sum::<Weight>() > max_total_weight(alphabet) {
            let cause = "the weights' sum times the dearest letter's cost is too large".into();
            return Err(Error::Weights { line: None, cause });
        }
        builder.check_fits(alphabet)?;
        let letters = Letters::new(alphabet, weights.values.len());
        let design = match weights.values[..] {
            [weight] => Design::cheapest_letter(&letters, weight),
            _ => Design::new(&letters, &weights.values, builder, effort)?,
        };
        Ok(Self {
            word_costs: design.tree.word_costs(letters.costs()),
            letters,
            design,
            builder,
            weights: weights.values,
            weight_exponent: weights.exponent,
            exact: weights.exact && alphabet.is_exact(),
            reader: OnceLock::new(),
        })
    }

    /// The alphabet that it is written in.
    pub fn alphabet(&self) -> &Alphabet {
        self.letters.alphabet()
    }

    /// The builder that made it.
    pub fn builder(&self) -> Builder {
        self.builder
    }

    /// The words, in the order of the weights. Each is spelled out when it is reached.
    pub fn codewords(&self) -> impl ExactSizeIterator<Item = Codeword> + '_ {
        let word = |symbol| Codeword::new(&self.letters, &self.design.tree.word(symbol));
        (0..self.weights.len()).map(word)
    }

    /// The letters that send these symbols. A symbol is its weight's position, and a letter its
    /// index into [`Alphabet::letters`].
    ///
    /// ```
    /// use ulcz::{Builder, Code, Error, WordFault};
    ///
    /// let code = Code::build(&"telegraph".parse()?, &[9, 3, 1], Builder::Optimal)?;
    /// assert_eq!(code.encode(&[0, 2, 0])?, [0, 1, 1, 0]);
    /// assert!(matches!(
    ///     code.encode(&[0, 3]),
    ///     Err(Error::Word { position: 1, fault: WordFault::UnknownSymbol(3), .. })
    /// ));
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn encode(&self, symbols: &[usize]) -> Result<Vec<u32>> {
        transcribe::encode(self.tree(), self.letters(), symbols)
    }

    /// The symbols that these letters send: the inverse of [`Code::encode`].
    ///
    /// An [`Error::Word`] gives the position of the letter at fault, or of the first letter of an
    /// unfinished word.
    ///
    /// ```
    /// use ulcz::{Builder, Code, Error, WordFault};
    ///
    /// let code = Code::build(&"telegraph".parse()?, &[9, 3, 1], Builder::Optimal)?;
    /// assert_eq!(code.decode(&[0, 1, 1, 0])?, [0, 2, 0]);
    /// assert!(matches!(
    ///     code.decode(&[0, 1]),
    ///     Err(Error::Word { position: 1, fault: WordFault::Unfinished, .. })
    /// ));
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn decode(&self, letters: &[u32]) -> Result<Vec<usize>> {
        self.reader.get_or_init(|| Reader::new(self.tree(), self.letters())).decode(letters)
    }

    /// The sum of each weight times the cost of its word.
    pub fn cost(&self) -> Decimal {
        self.in_units(self.ticks())
    }

    /// No prefix-free code for these weights costs less than this.
    pub fn lower_bound(&self) -> Decimal {
        self.in_units(self.design.lower_bound)
    }

    /// Whether it is proved that no prefix-free code costs less.
    pub fn is_optimal(&self) -> bool {
        self.exact && self.ticks() == self.design.lower_bound
    }

    /// The total weight times the entropy, over the capacity.
    pub fn entropy_bound(&self) -> f64 {
        entropy_bits(&self.weights) * Decimal::new(1, self.weight_exponent).to_f64()
            / self.alphabet().capacity()
    }

    /// The bounds on its normalized redundancy that its builder guarantees.
    pub fn bounds(&self) -> Bounds {
        Guarantees::new(self.alphabet(), self.builder).bounds(&self.weights)
    }

    /// The letters that the tree's ranks refer to.
    pub(crate) fn letters(&self) -> &Letters {
        &self.letters
    }

    /// Its symbols are numbered as the weights are. No word is empty.
    pub(crate) fn tree(&self) -> &Tree {
        &self.design.tree
    }

    /// The weights given, times a power of ten that makes them whole.
    pub(super) fn weights(&self) -> &[Weight] {
        &self.weights
    }

    pub(super) fn total_weight(&self) -> f64 {
        Decimal::new(self.weights.iter().sum(), self.weight_exponent).to_f64()
    }

    /// What another code for the same weights and letters costs.
    pub(super) fn cost_of(&self, tree: &Tree) -> Decimal {
        self.in_units(tree.cost(self.weights.iter().copied(), self.letters.costs()))
    }

    fn ticks(&self) -> u128 {
        tree::total_cost(self.weights.iter().copied(), &self.word_costs)
    }

    fn in_units(&self, ticks: u128) -> Decimal {
        self.alphabet().weighted_cost(ticks, self.weight_exponent)
    }
}

/// Keeps every total within 128 bits: no builder's mean word costs 256 times the dearest sign.
fn max_total_weight(alphabet: &Alphabet) -> Weight {
    let dearest = alphabet.signs().last().map_or(1, |sign| sign.ticks);
    ((1 << 117) / Weight::from(dearest)).min(1 << 90)
}

impl std::fmt::Debug for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Code")
            .field("alphabet", self.alphabet())
            .field("words", &self.weights.len())
            .field("cost", &self.cost())
            .finish_non_exhaustive()
    }
}
