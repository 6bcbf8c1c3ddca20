//! The capacity of a graph, and the weights of its states.
//!
//! Give each edge the factor `z^cost`. Shannon (1948) showed that the capacity is `-log2(z)` for the
//! `z` at which the states can be weighted so that each one's weight is the sum, over its edges, of
//! the factor times the weight of the next state. Those terms are then the edges' shares.
//!
//! A *sweep* replaces each weight by that sum. If it makes every weight grow, `z` is too large; if it
//! makes none grow, `z` is not. That gives `z` a bit at a time. While a sweep does neither, the
//! weights are not yet good enough to tell, and more sweeps improve them.
//!
//! A sweep goes from the last state to the first and uses new weights at once (Gauss-Seidel), so it
//! settles a long cycle in one pass.

use super::{parts::Edges, wide::Wide};
use crate::alphabet::{graph::StateId, sign::Sign};

/// The steps that may improve the weights, times the edges that each visits twice.
const MAX_EDGE_STEPS: usize = 1 << 25;
/// Weights that a sweep changes by less than this factor are final.
const TOLERANCE: Wide = Wide::new((1 << 48) + 1, -48);
/// More than rounding can take off the capacity, in bits per sign.
const ROUNDING_MARGIN: f64 = 1.0 / (1u64 << 50) as f64;

pub(super) struct Spectrum {
    /// `z`, as a 64-bit fraction.
    pub root: u64,
    /// By state.
    pub weights: Vec<Wide>,
    /// `z^cost`, by sign.
    factors: Vec<Wide>,
}

/// What a sweep says of a trial value of `z`.
enum Verdict {
    TooLarge,
    NotTooLarge,
    /// It is the root, or as near to it as the steps allowed can tell.
    Final,
}

/// How many steps each graph gets, if all of them together have so many edges.
pub(super) fn steps_for(edges: usize) -> usize {
    MAX_EDGE_STEPS / edges.max(1)
}

impl Spectrum {
    /// Every state can be reached from every other. `work` counts the edges visited.
    pub fn new(signs: &[Sign], edges: &Edges, mut steps: usize, work: &mut u64) -> Self {
        let weights = vec![Wide::ONE; edges.len()];
        let mut spectrum = Self { root: 0, weights, factors: vec![Wide::ONE; signs.len()] };
        let mut used: Vec<_> = edges.iter().flatten().map(|&(sign, _)| sign as usize).collect();
        let (edge_count, steps_allowed) = (used.len(), steps);
        used.sort_unstable();
        used.dedup();
        for bit in (0..u64::BITS).rev() {
            let trial = spectrum.root | 1 << bit;
            for alike in used.chunk_by(|&a, &b| signs[a].ticks == signs[b].ticks) {
                let factor = Wide::new(trial, -64).power(signs[alike[0]].ticks);
                alike.iter().for_each(|&sign| spectrum.factors[sign] = factor);
            }
            match spectrum.judge(edges, &mut steps) {
                Verdict::TooLarge if bit > 0 => {}
                Verdict::NotTooLarge => spectrum.root = trial,
                Verdict::Final | Verdict::TooLarge => {
                    spectrum.root = trial;
                    break;
                }
            }
        }
        *work += (edge_count * (u64::BITS as usize + 2 * (steps_allowed - steps))) as u64;
        spectrum
    }

    fn judge(&mut self, edges: &Edges, steps: &mut usize) -> Verdict {
        let mut swept = Vec::new();
        loop {
            swept.clone_from(&self.weights);
            self.sweep(edges, &mut swept);
            let pairs = || self.weights.iter().copied().zip(swept.iter().copied());
            if pairs().all(|(old, new)| new <= old * TOLERANCE && old <= new * TOLERANCE) {
                return Verdict::Final;
            } else if pairs().all(|(old, new)| new > old) {
                return Verdict::TooLarge;
            } else if pairs().all(|(old, new)| new <= old) {
                return Verdict::NotTooLarge;
            } else if *steps == 0 {
                return Verdict::Final;
            }
            *steps -= 1;
            // Adding the old weights keeps those of a periodic graph from going round in a circle.
            swept.iter_mut().zip(&self.weights).for_each(|(new, &old)| *new = *new + old);
            self.sweep(edges, &mut swept);
            std::mem::swap(&mut self.weights, &mut swept);
        }
    }

    fn sweep(&self, edges: &Edges, weights: &mut [Wide]) {
        for (state, edges) in edges.iter().enumerate().rev() {
            weights[state] = self.ways_on(edges, weights);
        }
    }

    /// The sum over some edges of the factor times the weight of the next state.
    #[inline(always)]
    pub fn ways_on(&self, edges: &[(u32, StateId)], weights: &[Wide]) -> Wide {
        let term =
            |&(sign, to): &(u32, StateId)| self.factors[sign as usize] * weights[usize::from(to)];
        Wide::sum(edges.iter().map(term))
    }

    /// In bits per tick: a capacity at which no state's sum is above its weight. The true one is no
    /// larger, whatever the weights are, and is the same to 13 digits if they are final.
    pub fn capacity(&self, signs: &[Sign], edges: &Edges) -> f64 {
        let correction = |(edges, &weight): (&Vec<(u32, StateId)>, &Wide)| {
            let excess = self.ways_on(edges, &self.weights).log2_over(weight) + ROUNDING_MARGIN;
            let costs = edges.iter().map(|&(sign, _)| signs[sign as usize].ticks);
            excess / if excess > 0.0 { costs.min() } else { costs.max() }.unwrap_or(1) as f64
        };
        let corrections = edges.iter().zip(&self.weights).map(correction);
        Wide::ONE.log2_over(Wide::new(self.root, -64)) + corrections.fold(f64::MIN, f64::max)
    }
}
