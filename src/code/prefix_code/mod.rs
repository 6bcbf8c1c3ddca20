//! A code as the library's users see it. Weights go in, and a [`Code`] comes out. Read this file
//! first; `capped.rs` adds a limit on a word's cost, and `transcribe.rs` encodes and decodes.

mod capped;
mod transcribe;

use std::sync::OnceLock;

use self::capped::CostLimit;
use super::{
    bounds::{Bounds, Guarantees},
    builder::{Builder, Effort},
    design::{Design, MAX_WORDS},
    entropy::entropy_bits,
    lexicon::Lexicon,
    ranked::Weight,
    top_down::TopDownTree,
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
    limit: Option<CostLimit>,
    /// False if it costs more than its builder's own code, which is what the guarantees are for.
    is_guaranteed: bool,
    top_down: OnceLock<TopDownTree>,
    lexicon: OnceLock<Lexicon>,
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

    /// Builds a code, with more or less work allowed for the proof than [`Code::build`] allows.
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
            let cause = "the weights' sum times the largest letter cost is too large; scale the weights down".into();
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
            limit: None,
            is_guaranteed: true,
            top_down: OnceLock::new(),
            lexicon: OnceLock::new(),
        })
    }

    /// The same problem, with words that someone else chose. They keep its lower bound, so they
    /// must be within any limit that it has.
    pub(crate) fn with_words(&self, tree: Tree) -> Self {
        self.with_design(Design { tree, lower_bound: self.design.lower_bound })
    }

    fn with_design(&self, design: Design) -> Self {
        let word_costs = design.tree.word_costs(self.letters.costs());
        let ticks = tree::total_cost(self.weights.iter().copied(), &word_costs);
        Self {
            letters: self.letters.clone(),
            design,
            word_costs,
            weights: self.weights.clone(),
            is_guaranteed: self.is_guaranteed && ticks <= self.ticks(),
            top_down: OnceLock::new(),
            lexicon: OnceLock::new(),
            ..*self
        }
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

    /// The sum of each weight times the cost of its word.
    pub fn cost(&self) -> Decimal {
        self.in_units(self.ticks())
    }

    /// No prefix-free code for these weights, within any [`max_cost`](Code::max_cost), costs less.
    pub fn lower_bound(&self) -> Decimal {
        self.in_units(self.design.lower_bound)
    }

    /// Whether it is proved that no such code costs less.
    pub fn is_optimal(&self) -> bool {
        self.exact && self.ticks() == self.design.lower_bound
    }

    /// The total weight times the entropy, over the capacity.
    pub fn entropy_bound(&self) -> f64 {
        entropy_bits(&self.weights) * Decimal::new(1, self.weight_exponent).to_f64()
            / self.alphabet().capacity()
    }

    /// The bounds on its normalized redundancy that its builder guarantees. None holds once a
    /// limit has raised its cost.
    pub fn bounds(&self) -> Bounds {
        if !self.is_guaranteed {
            return Bounds::default();
        }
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

    /// The same from the root down.
    pub(crate) fn top_down(&self) -> &TopDownTree {
        self.top_down.get_or_init(|| TopDownTree::new(self.tree(), self.letters()))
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

/// Keeps every total within 128 bits: no builder's mean word costs 256 times the largest step.
fn max_total_weight(alphabet: &Alphabet) -> Weight {
    ((1 << 117) / Weight::from(alphabet.largest_cost_step())).min(1 << 90)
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
