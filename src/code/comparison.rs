//! The cost of every builder's code, and of Huffman's code that ignores the costs.

use std::time::Instant;

use super::{
    builder::{Builder, Effort},
    huffman,
    prefix_code::Code,
};
use crate::{Alphabet, Decimal, Result};

/// What each builder's code costs for one table of weights.
///
/// The last row, `huffman`, is what a coder that ignores the costs would send. Its words have the
/// lengths of Huffman's code over all the letters of a finite alphabet, or over the two cheapest of
/// an infinite one. They are canonical, as in DEFLATE: shorter words first, and words of one length
/// in the order of their symbols, count upward with the letters in their given order as digits.
///
/// ```
/// use ulcz::{Comparison, Effort};
///
/// let comparison = Comparison::new(&"costs:1,3".parse()?, &[2, 2, 1, 1], Effort::default())?;
/// assert!(comparison.optimal);
/// let cost = |name| comparison.rows.iter().find(|row| row.name == name)?.cost;
/// assert_eq!(cost("optimal"), Some(21.into()));
/// assert_eq!(cost("huffman"), Some(22.into()));
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The total weight times the entropy, over the capacity.
    pub entropy_bound: f64,
    /// No prefix-free code for these weights costs less than this.
    pub lower_bound: Decimal,
    /// Whether `lower_bound` is proved to be the optimum.
    pub optimal: bool,
    /// One for each of [`Builder::ALL`], and then `huffman`.
    pub rows: Vec<ComparisonRow>,
}

/// One code of a [`Comparison`]. If it was refused, all its figures are `None`.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ComparisonRow {
    /// The builder's name, or `huffman`.
    pub name: &'static str,
    /// The sum of each weight times the cost of its word.
    pub cost: Option<Decimal>,
    /// How far the cost lies above the entropy bound; `None` too if only the bound is zero.
    pub percent_above_entropy: Option<f64>,
    /// How far it lies above the optimum, or above the lower bound unless [`Comparison::optimal`].
    pub percent_above_optimum: Option<f64>,
    /// The capacity times the mean word's cost, less the entropy, in bits per symbol.
    pub normalized_redundancy: Option<f64>,
    /// The least of the builder's bounds on that, if any applies.
    pub guarantee: Option<Guarantee>,
    /// How long the code took to build.
    pub seconds: Option<f64>,
    /// Why the builder does not fit this alphabet or so many symbols.
    pub refusal: Option<String>,
}

/// One of a code's [`Bounds`](crate::Bounds).
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Guarantee {
    /// Its name in reports.
    pub name: &'static str,
    /// The normalized redundancy is at most this, in bits per symbol.
    pub bits: f64,
}

impl Comparison {
    /// Builds every code, one after another. It fails only where [`Builder::Optimal`] would.
    pub fn new(alphabet: &Alphabet, weights: &[u64], effort: Effort) -> Result<Self> {
        Self::of(|builder| Code::build_with_effort(alphabet, weights, builder, effort))
    }

    /// Weights with more digits than totals have room for are rounded.
    pub(crate) fn from_decimals(
        alphabet: &Alphabet,
        weights: &[Decimal],
        effort: Effort,
    ) -> Result<Self> {
        Self::of(|builder| Code::from_decimals(alphabet, weights, builder, effort))
    }

    fn of(build: impl Fn(Builder) -> Result<Code>) -> Result<Self> {
        let (best, best_seconds) = timed(|| build(Builder::Optimal));
        let best = best?;
        let builder_row = |&builder: &Builder| {
            let built = |code: &Code, seconds| ComparisonRow {
                guarantee: least_bound(code),
                ..ComparisonRow::measured(builder.name(), code.cost(), seconds, &best)
            };
            if builder == Builder::Optimal {
                return built(&best, best_seconds);
            }
            match timed(|| build(builder)) {
                (Ok(code), seconds) => built(&code, seconds),
                (Err(refusal), _) => ComparisonRow {
                    name: builder.name(),
                    refusal: Some(refusal.to_string()),
                    ..ComparisonRow::default()
                },
            }
        };
        let mut rows: Vec<_> = Builder::ALL.iter().map(builder_row).collect();
        let (blind, seconds) = timed(|| huffman::ignoring_costs(best.letters(), best.weights()));
        rows.push(ComparisonRow::measured("huffman", best.cost_of(&blind), seconds, &best));
        Ok(Self {
            entropy_bound: best.entropy_bound(),
            lower_bound: best.lower_bound(),
            optimal: best.is_optimal(),
            rows,
        })
    }
}

impl ComparisonRow {
    fn measured(name: &'static str, cost: Decimal, seconds: f64, best: &Code) -> Self {
        let percent_above = |bound: f64| match (cost.to_f64() - bound).max(0.0) {
            0.0 => Some(0.0),
            excess => (bound > 0.0).then(|| 100.0 * excess / bound),
        };
        let (entropy_bound, total) = (best.entropy_bound(), best.total_weight());
        let excess_bits = (cost.to_f64() - entropy_bound).max(0.0) * best.alphabet().capacity();
        Self {
            name,
            cost: Some(cost),
            percent_above_entropy: percent_above(entropy_bound),
            percent_above_optimum: percent_above(best.lower_bound().to_f64()),
            normalized_redundancy: Some(if total > 0.0 { excess_bits / total } else { 0.0 }),
            seconds: Some(seconds),
            ..Self::default()
        }
    }
}

fn least_bound(code: &Code) -> Option<Guarantee> {
    let bounds = code.bounds().iter();
    let guarantees = bounds.filter_map(|(name, bits)| Some(Guarantee { name, bits: bits? }));
    guarantees.min_by(|a, b| a.bits.total_cmp(&b.bits))
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}
