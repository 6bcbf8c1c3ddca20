//! From contexts to the probability of one binary decision, and back from its outcome.

use super::{
    hash::fold,
    logistic::stretch,
    mixer::Network,
    slots::{Slot, Slots},
    tally::Tallies,
};
use crate::kernel::Cpu;

pub(super) const MAX_CONTEXTS: usize = 36;
pub(super) const HINTS: usize = 4;
pub(super) const SELECTORS: usize = 5;

/// Told an outcome, which only an encoder knows, and the probability of `true`. Returns the outcome.
pub(super) type Coder<'a> = &'a mut dyn FnMut(bool, u16) -> bool;

/// What is known of a decision beside its contexts.
pub(super) struct Decision {
    /// Which of a slot's tallies is its own.
    pub place: usize,
    /// Small contexts that stand in for tallies. 0 says nothing.
    pub hints: [u8; HINTS],
    /// Each picks a set of weights.
    pub selectors: [u8; SELECTORS],
}

pub(super) trait Predict: Send + Sync {
    fn look_up(&mut self, contexts: &[u64; MAX_CONTEXTS], node: u8);
    fn decide(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool;
    fn count(&mut self, place: usize, bit: bool);
    fn mark(&mut self);
    fn rewind(&mut self);
}

/// All that is learnt but the tallies. It is small enough to copy for each line.
#[derive(Clone)]
struct Judgement<const N: usize> {
    estimates: [[u16; 256]; N],
    network: Network<N>,
}

pub(super) struct Predictor<const N: usize> {
    cpu: Cpu,
    table: Slots,
    held: [Slot; N],
    homes: Option<[u32; N]>,
    judgement: Judgement<N>,
    marked: Option<Judgement<N>>,
    tallies: Tallies,
}

impl<const N: usize> Predictor<N> {
    const CONTEXTS: usize = N - HINTS;

    pub fn new(cpu: Cpu, size_log: u32) -> Self {
        let tallies = Tallies::new();
        let estimates = std::array::from_fn(|source| {
            if source < Self::CONTEXTS { tallies.guesses } else { [1 << 15; 256] }
        });
        let judgement = Judgement { estimates, network: Network::new() };
        Self {
            cpu,
            table: Slots::new(size_log),
            held: [Slot::default(); N],
            homes: None,
            judgement,
            marked: None,
            tallies,
        }
    }

    #[inline(always)]
    fn put_back(&mut self) {
        if let Some(homes) = &self.homes {
            for source in 0..Self::CONTEXTS {
                self.table.store(self.held[source], homes[source]);
            }
        }
    }
}

impl<const N: usize> Predict for Predictor<N> {
    fn look_up(&mut self, contexts: &[u64; MAX_CONTEXTS], node: u8) {
        self.cpu.run(
            #[inline(always)]
            || {
                let mut keys = [0; N];
                for source in 0..Self::CONTEXTS {
                    keys[source] = fold(contexts[source], 256 * source as u64 + u64::from(node));
                    self.table.prefetch(keys[source]);
                }
                self.put_back();
                let homes = self.homes.get_or_insert([0; N]);
                self.table.fetch(&keys[..Self::CONTEXTS], &mut self.held, homes);
            },
        );
    }

    fn decide(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool {
        let cpu = self.cpu;
        cpu.run(
            #[inline(always)]
            || {
                let Judgement { estimates, network } = &mut self.judgement;
                let place = decision.place % 16;
                let (mut states, mut chances) = ([0; N], [0; N]);
                for source in 0..N {
                    states[source] = if source < Self::CONTEXTS {
                        self.held[source][place]
                    } else {
                        decision.hints[source - Self::CONTEXTS]
                    };
                    chances[source] = estimates[source][usize::from(states[source])];
                }
                let mut inputs = [[0; N]; 2];
                for source in 0..N {
                    let chance = i32::from(chances[source]);
                    inputs[0][source] = stretch(chance) as i16;
                    inputs[1][source] = ((chance - 32768) >> 5) as i16;
                }
                let [a, b, c, d, e] = decision.selectors;
                let known = (1..6).fold(0, |k, i| 2 * k + u8::from(states[i] != 0));
                let verdict = network.predict(cpu, &inputs, [known, a, b, c, d, e]);
                let bit = coder(bit, verdict.chance);
                network.learn(cpu, &inputs, &verdict, bit);

                let r = 6;
                let up = (1u16 << r) - 1;
                for chance in &mut chances {
                    *chance = if bit {
                        *chance + ((u16::MAX - *chance).saturating_add(up) >> r)
                    } else {
                        *chance - ((*chance - 1).saturating_add(up) >> r)
                    };
                }
                let next = &self.tallies.next[usize::from(bit)];
                for source in 0..N {
                    estimates[source][usize::from(states[source])] = chances[source];
                    estimates[source][0] = 1 << 15;
                    if source < Self::CONTEXTS {
                        self.held[source][place] = next[usize::from(states[source])];
                    }
                }
                bit
            },
        )
    }

    fn count(&mut self, place: usize, bit: bool) {
        let next = &self.tallies.next[usize::from(bit)];
        for slot in &mut self.held[..Self::CONTEXTS] {
            slot[place % 16] = next[usize::from(slot[place % 16])];
        }
    }

    fn mark(&mut self) {
        self.put_back();
        self.homes = None;
        self.table.mark();
        self.marked = Some(self.judgement.clone());
    }

    fn rewind(&mut self) {
        self.homes = None;
        self.table.rewind();
        if let Some(marked) = &self.marked {
            self.judgement.clone_from(marked);
        }
    }
}
