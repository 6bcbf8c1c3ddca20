//! The paper's upper bounds on normalized redundancy.

use std::collections::BTreeMap;

use super::{builder::Builder, entropy::entropy_bits, ranked::Weight};
use crate::{
    Alphabet,
    alphabet::{Grammar, Letters, Ticks},
};

/// Upper bounds on the normalized redundancy, in bits per symbol; `None` where one does not apply.
///
/// Theorems are those of Golin and Li (arXiv:0705.0253). The first five hold for
/// [`Builder::GolinLi`], and so for [`Builder::Optimal`]. For an alphabet with memory they are
/// worked out only if it has a [letter count](Alphabet::letter_count).
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Bounds {
    /// Theorem 1, for finite alphabets.
    pub largest_letter: Option<f64>,
    /// Theorem 2, where the number of letters of each cost is bounded.
    pub beta: Option<f64>,
    /// Theorem 3, for finite alphabets.
    pub letter_count: Option<f64>,
    /// Lemma 9, where the number of letters of each cost is bounded.
    pub density: Option<f64>,
    /// Theorem 4 at its best epsilon, for infinite alphabets whose mean letter cost is finite.
    pub epsilon: Option<f64>,
    /// Mehlhorn's bound, for [`Builder::Mehlhorn`].
    pub mehlhorn: Option<f64>,
}

impl Bounds {
    /// Each bound with its name in reports.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Option<f64>)> + use<> {
        [
            ("largest_letter", self.largest_letter),
            ("beta", self.beta),
            ("letter_count", self.letter_count),
            ("density", self.density),
            ("epsilon", self.epsilon),
            ("mehlhorn", self.mehlhorn),
        ]
        .into_iter()
    }

    /// The bounds for two inputs together, if the other has `share` of the symbols.
    pub(crate) fn blend(self, other: Self, share: f64) -> Self {
        let mix = |a: Option<f64>, b: Option<f64>| Some(a? + (b? - a?) * share);
        Self {
            largest_letter: mix(self.largest_letter, other.largest_letter),
            beta: mix(self.beta, other.beta),
            letter_count: mix(self.letter_count, other.letter_count),
            density: mix(self.density, other.density),
            epsilon: mix(self.epsilon, other.epsilon),
            mehlhorn: mix(self.mehlhorn, other.mehlhorn),
        }
    }
}

/// The parts of the bounds that depend on the alphabet alone.
#[derive(Default)]
pub(crate) struct Guarantees {
    constants: Bounds,
    /// Theorem 4 as pairs: epsilon, and the term added to epsilon times the entropy.
    trade_offs: Vec<(f64, f64)>,
}

impl Guarantees {
    pub fn new(alphabet: &Alphabet, builder: Builder) -> Self {
        let finite = alphabet.letter_count();
        if alphabet.has_memory() && finite.is_none() {
            return Self::default();
        }
        let shape = LetterCosts::new(alphabet);
        let largest_letter = finite.and(shape.last.last()).map(|&cost| shape.bits(cost));
        if builder == Builder::Mehlhorn {
            let constants = Bounds { mehlhorn: largest_letter, ..Bounds::default() };
            return Self { constants, trade_offs: vec![] };
        }
        if builder == Builder::Alphabetic || alphabet.grammar() == Grammar::Balanced {
            return Self::default();
        }
        let from_beta = |beta: f64| shape.second_letter_bits().max(1.0 + beta.log2());
        let constants = Bounds {
            largest_letter,
            beta: shape.beta().map(from_beta),
            letter_count: finite.map(|count| from_beta(count as f64)),
            density: shape.beta_from_density().map(from_beta),
            ..Bounds::default()
        };
        Self { constants, trade_offs: if finite.is_none() { shape.trade_offs() } else { vec![] } }
    }

    pub fn bounds(&self, weights: &[Weight]) -> Bounds {
        let total = weights.iter().sum::<Weight>().max(1) as f64;
        let share = |weight: Option<&Weight>| weight.map_or(1.0, |&weight| weight as f64 / total);
        let (first, last) = (share(weights.iter().max()), share(weights.iter().min()));
        let entropy = entropy_bits(weights) / total;
        let shifted = |constant: Option<f64>| Some(2.0 * (1.0 - first) + constant?);
        let epsilons = self.trade_offs.iter().map(|(epsilon, rest)| epsilon * entropy + rest);
        Bounds {
            largest_letter: shifted(self.constants.largest_letter),
            beta: shifted(self.constants.beta),
            letter_count: shifted(self.constants.letter_count),
            density: shifted(self.constants.density),
            epsilon: epsilons.reduce(f64::min),
            mehlhorn: self.constants.mehlhorn.map(|bits| (1.0 - first - last).max(0.0) + bits),
        }
    }
}

/// An alphabet's costs: a letter is any string of continuing signs and a last sign.
struct LetterCosts {
    capacity: f64,
    continuing: Vec<Ticks>,
    last: Vec<Ticks>,
    second_letter: Ticks,
}

impl LetterCosts {
    fn new(alphabet: &Alphabet) -> Self {
        let costs = |terminal| {
            alphabet.signs().iter().filter(|s| s.terminal == terminal).map(|s| s.ticks).collect()
        };
        let letters = Letters::new(alphabet, 2);
        Self {
            capacity: alphabet.capacity_per_tick(),
            continuing: costs(false),
            last: if alphabet.has_memory() { letters.costs().to_vec() } else { costs(true) },
            second_letter: letters.costs()[1],
        }
    }

    fn bits(&self, cost: Ticks) -> f64 {
        self.capacity * cost as f64
    }

    fn share(&self, cost: Ticks) -> f64 {
        (-self.bits(cost)).exp2()
    }

    fn second_letter_bits(&self) -> f64 {
        self.bits(self.second_letter - self.last[0])
    }

    /// The largest ratio of the shares from some letter on to that letter's own share.
    fn beta(&self) -> Option<f64> {
        let (costs, mut later_cost, mut ratio) = match self.continuing[..] {
            [] => (self.last.clone(), Ticks::MAX, 0.0),
            // Costs repeat with this period, and one period far out holds the largest ratio.
            [period] => {
                let mut costs: Vec<_> = self.last.iter().map(|cost| cost % period).collect();
                costs.sort_unstable();
                let first = costs[0];
                let shares: f64 = costs.iter().map(|cost| self.share(cost - first)).sum();
                (costs, first + period, shares / (1.0 - self.share(period)))
            }
            _ => return None,
        };
        let ratios = costs.into_iter().rev().map(|cost| {
            ratio = 1.0 + ratio * self.share(later_cost - cost);
            later_cost = cost;
            ratio
        });
        ratios.reduce(f64::max)
    }

    /// Lemma 9's bound on beta, with the cheapest letter as the unit of cost.
    fn beta_from_density(&self) -> Option<f64> {
        let unit = self.last[0];
        let density = match self.continuing[..] {
            [] => self.last.chunk_by(|a, b| a / unit == b / unit).map(<[_]>::len).max()? as f64,
            [period] => self.last.len() as f64 * unit.div_ceil(period) as f64,
            _ => return None,
        };
        let whole = self.last.iter().chain(&self.continuing).all(|cost| cost % unit == 0);
        Some(density / (1.0 - self.share(unit)) / if whole { 1.0 } else { self.share(unit) })
    }

    /// Theorem 4 for each cost N in turn, until epsilon is too small to matter.
    fn trade_offs(&self) -> Vec<(f64, f64)> {
        const MAX_STEPS: usize = 1 << 18;
        let (unit, signs) = (self.last[0], self.continuing.len() + self.last.len());
        let moment = |&cost: &Ticks| self.share(cost) * cost as f64;
        let mut beyond = self.last.iter().chain(&self.continuing).map(moment).sum::<f64>()
            / self.last.iter().map(|&cost| self.share(cost)).sum::<f64>();

        // By cost: the shares of unfinished strings, and of letters.
        let mut ahead = BTreeMap::from([(0, (1.0, 0.0))]);
        let mut trade_offs = Vec::new();
        for _ in 0..MAX_STEPS / signs {
            let Some((cost, (stems, letters))) = ahead.pop_first() else { break };
            if stems > 0.0 {
                for &sign in &self.continuing {
                    ahead.entry(cost + sign).or_default().0 += stems * self.share(sign);
                }
                for &sign in &self.last {
                    ahead.entry(cost + sign).or_default().1 += stems * self.share(sign);
                }
            }
            beyond -= letters * cost as f64;
            let epsilon = 6.0 * (beyond + moment(&cost)) / unit as f64;
            if letters > 0.0 && epsilon <= 0.5 {
                let rest = 2.0 + self.second_letter_bits() + self.bits(cost);
                trade_offs.push((epsilon, 4.0 / 3.0 * rest));
                if epsilon < 1e-4 {
                    break;
                }
            }
        }
        trade_offs
    }
}
