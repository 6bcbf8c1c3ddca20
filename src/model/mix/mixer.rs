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
pub(super) type Inputs<const N: usize> = [[i16; N]; 2];

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Weights<const N: usize>(Inputs<N>);

#[derive(Clone)]
pub(super) struct Network<const N: usize> {
    sets: Box<[Weights<N>; SETS]>,
    /// For each set, how much faster than at last it still learns. 0 until it is first used.
    boosts: Box<[i32; SETS]>,
    blend: [i32; MIXERS],
    blend_boost: i32,
}

/// A prediction, and how it came about.
pub(super) struct Verdict {
    pub chance: u16,
    sets: [usize; MIXERS],
    logits: [i32; MIXERS],
}

fn vectors<const N: usize>(numbers: &Inputs<N>) -> &[Vector] {
    numbers.as_flattened().as_chunks().0
}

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
    }

    #[inline(always)]
    pub fn learn(&mut self, cpu: Cpu, inputs: &Inputs<N>, verdict: &Verdict, bit: bool) {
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
            nudge(cpu, weights, vectors(inputs), step as i16);
        }
    }
}
