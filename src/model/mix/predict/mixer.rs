<<<<<<< Updated upstream
//! Two layers of weighted sums of logits, whose weights are learnt by gradient descent.

use super::{
    logistic::{MAX_LOGIT, squash},
    vector::{Vector, dot, nudge},
};
use crate::kernel::Cpu;

/// How many sums the first layer has. Each takes its weights from a set that a selector picks.
pub(super) const MIXERS: usize = 6;
const SETS: usize = 1 + 256 * MIXERS;

/// Two for each of `N` sources.
=======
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
>>>>>>> Stashed changes
pub(super) type Inputs<const N: usize> = [[i16; N]; 2];

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Weights<const N: usize>(Inputs<N>);

#[derive(Clone)]
<<<<<<< Updated upstream
pub(super) struct Network<const N: usize> {
    sets: Box<[Weights<N>; SETS]>,
    /// For each set, how much faster than at last it still learns. 0 until it is first used.
    boosts: Box<[i32; SETS]>,
    blend: [i32; MIXERS],
    blend_boost: i32,
=======
pub(super) struct Mixers<const N: usize> {
    weights: Vec<Weights<N>>,
    boosts: [i32; SETS],
>>>>>>> Stashed changes
}

/// A prediction, and how it came about.
pub(super) struct Verdict {
    pub chance: u16,
<<<<<<< Updated upstream
    sets: [usize; MIXERS],
=======
    selectors: [u8; MIXERS],
>>>>>>> Stashed changes
    logits: [i32; MIXERS],
}

fn vectors<const N: usize>(numbers: &Inputs<N>) -> &[Vector] {
    numbers.as_flattened().as_chunks().0
}

<<<<<<< Updated upstream
impl<const N: usize> Network<N> {
    pub fn new() -> Self {
        let first =
            Weights([[(16 * 1024 / N as i32) as i16; N], [(16 * 1024 / N as i32) as i16; N]]);
        let mut boosts = Box::new([0; SETS]);
        boosts[0] = 1000 << 8;
        Self {
            sets: Box::new([first; SETS]),
            boosts,
            blend: [(1 << 16) / MIXERS as i32; MIXERS],
            blend_boost: 400 << 8,
        }
    }

    #[inline(always)]
    pub fn predict(&mut self, cpu: Cpu, inputs: &Inputs<N>, selectors: [u8; MIXERS]) -> Verdict {
        let (mut sets, mut logits, mut sum) = ([0; MIXERS], [0; MIXERS], 0);
        for mixer in 0..MIXERS {
            let set = 256 * mixer + usize::from(selectors[mixer]);
            if self.boosts[set] == 0 {
                (self.sets[set], self.boosts[set]) = (self.sets[0], 1000 << 8);
            }
            let logit = dot(cpu, vectors(&self.sets[set].0), vectors(inputs)) >> 14;
            (sets[mixer], logits[mixer]) = (set, logit.clamp(-MAX_LOGIT, MAX_LOGIT));
            sum += logits[mixer] * (self.blend[mixer] >> 4);
        }
        Verdict { chance: squash(sum >> 12), sets, logits }
=======
impl<const N: usize> Mixers<N> {
    pub fn new() -> Self {
        let first = Weights([16384, 12288].map(|total| [total / N as i16; N]));
        Self { weights: vec![first; SETS], boosts: [FIRST_BOOST; SETS] }
    }

    #[inline(always)]
    pub fn predict(&self, cpu: Cpu, inputs: &Inputs<N>, selectors: [u8; MIXERS]) -> Verdict {
        let (sets, mut logits) = (&self.weights[..SETS], [0; MIXERS]);
        for (mixer, logit) in logits.iter_mut().enumerate() {
            let weights = &sets[256 * mixer + usize::from(selectors[mixer])];
            *logit = dot(cpu, vectors(&weights.0), vectors(inputs));
        }
        for logit in &mut logits {
            *logit = (*logit >> UNIT_LOG).clamp(-MAX_LOGIT, MAX_LOGIT);
        }
        Verdict { chance: squash(logits.iter().sum::<i32>() >> MIXERS.ilog2()), selectors, logits }
>>>>>>> Stashed changes
    }

    #[inline(always)]
    pub fn learn(&mut self, cpu: Cpu, inputs: &Inputs<N>, verdict: &Verdict, bit: bool) {
<<<<<<< Updated upstream
        let target = i32::from(bit) << 16;
        let error = target - i32::from(verdict.chance);
        if error.abs() < 128 {
            return;
        }
        let step = (error * (100 + (self.blend_boost >> 8))) >> 10;
        self.blend_boost -= self.blend_boost >> 10;
        for mixer in 0..MIXERS {
            let (set, logit) = (verdict.sets[mixer], verdict.logits[mixer]);
            self.blend[mixer] =
                (self.blend[mixer] + ((step * logit + (1 << 14)) >> 15)).clamp(-1 << 17, 1 << 17);
            let boost = &mut self.boosts[set];
            let step = ((target - i32::from(squash(logit))) * (160 + (*boost >> 8))) >> 12;
            *boost -= *boost >> 9;
            let weights = self.sets[set].0.as_flattened_mut().as_chunks_mut().0;
=======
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
>>>>>>> Stashed changes
            nudge(cpu, weights, vectors(inputs), step as i16);
        }
    }
}
