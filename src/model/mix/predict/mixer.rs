//! Weighted sums of logits, whose weights are learnt by gradient descent.

use super::logistic::{MAX_LOGIT, squash};
use crate::{
    kernel::Cpu,
    model::mix::vector::{Vector, dot, nudge},
};

/// So many sums are averaged. Each has 256 sets of weights, of which a selector picks one.
pub(super) const MIXERS: usize = 8;
const SETS: usize = 256 * MIXERS;
/// The weight that passes an input on as it is, as a power of two.
const UNIT_LOG: u32 = 14;
/// A set learns at this rate in the end, and at first faster by its boost's 256th.
const RATE: i32 = 180;
const FIRST_BOOST: i32 = 1200 << 8;
/// A smaller error, in 65,536ths, is not worth the time to learn from.
const MIN_ERROR: i32 = 128;

/// Two for each of `N` sources, where `N` is a multiple of 8.
pub(super) type Inputs<const N: usize> = [[i16; N]; 2];

#[derive(Clone, Copy)]
#[repr(align(32))]
struct WeightSet<const N: usize>(Inputs<N>);

#[derive(Clone)]
pub(super) struct Mixers<const N: usize> {
    weights: Vec<WeightSet<N>>,
    boosts: [i32; SETS],
}

/// A prediction, and how it came about.
pub(super) struct Mixture {
    pub chance: u16,
    selectors: [u8; MIXERS],
    logits: [i32; MIXERS],
}

fn vectors<const N: usize>(numbers: &Inputs<N>) -> &[Vector] {
    numbers.as_flattened().as_chunks().0
}

impl<const N: usize> Mixers<N> {
    pub fn new() -> Self {
        let first = WeightSet([16384, 12288].map(|total| [total / N as i16; N]));
        Self { weights: vec![first; SETS], boosts: [FIRST_BOOST; SETS] }
    }

    #[inline(always)]
    pub fn predict(&self, cpu: Cpu, inputs: &Inputs<N>, selectors: [u8; MIXERS]) -> Mixture {
        let (sets, mut logits) = (&self.weights[..SETS], [0; MIXERS]);
        for (mixer, logit) in logits.iter_mut().enumerate() {
            let weights = &sets[256 * mixer + usize::from(selectors[mixer])];
            *logit = dot(cpu, vectors(&weights.0), vectors(inputs));
        }
        for logit in &mut logits {
            *logit = (*logit >> UNIT_LOG).clamp(-MAX_LOGIT, MAX_LOGIT);
        }
        Mixture { chance: squash(logits.iter().sum::<i32>() >> MIXERS.ilog2()), selectors, logits }
    }

    #[inline(always)]
    pub fn learn(&mut self, cpu: Cpu, inputs: &Inputs<N>, verdict: &Mixture, bit: bool) {
        let error = |chance| (i32::from(bit) << 16) - i32::from(chance);
        let shared = error(verdict.chance);
        if shared.abs() < MIN_ERROR {
            return;
        }
        let sets = &mut self.weights[..SETS];
        for mixer in 0..MIXERS {
            let set = 256 * mixer + usize::from(verdict.selectors[mixer]);
            // The shared error lets the sums divide the work; their own keeps each one sensible.
            let error = (7 * shared + error(squash(verdict.logits[mixer]))) >> 3;
            let boost = &mut self.boosts[set];
            let step = (error * (RATE + (*boost >> 8))) >> 12;
            *boost -= *boost >> 10;
            let weights = sets[set].0.as_flattened_mut().as_chunks_mut().0;
            nudge(cpu, weights, vectors(inputs), step as i16);
        }
    }
}
