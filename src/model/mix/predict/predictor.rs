<<<<<<< Updated upstream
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
=======
//! The steps of one decision: tallies, then estimates, then their mix.

use super::{
    logistic::{EVEN, stretch},
    mixer::{MIXERS, Mixers},
    slots::{Slot, Slots},
    tally::{TALLIES, Tallies},
};
use crate::{kernel::Cpu, model::mix::hash::fold};

pub(crate) const HINTS: usize = 4;
/// An estimate makes up this part of its error, as a power of two.
const SLOWNESS_LOG: u32 = 7;

/// Is told the outcome, which only an encoder knows, and the probability of `true`.
/// Returns the outcome.
pub(crate) type Coder<'a> = &'a mut dyn FnMut(bool, u16) -> bool;

/// What is known of a decision beside its contexts.
pub(crate) struct Decision {
>>>>>>> Stashed changes
    /// Which of a slot's tallies is its own.
    pub place: usize,
    /// Small contexts that stand in for tallies. 0 says nothing.
    pub hints: [u8; HINTS],
    /// Each picks a set of weights.
<<<<<<< Updated upstream
    pub selectors: [u8; SELECTORS],
}

pub(super) trait Predict: Send + Sync {
    fn look_up(&mut self, contexts: &[u64; MAX_CONTEXTS], node: u8);
    fn decide(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool;
    fn count(&mut self, place: usize, bit: bool);
    fn mark(&mut self);
=======
    pub selectors: [u8; MIXERS - 1],
}

/// A [`Predictor`] of any size.
pub(crate) trait Predict: Send + Sync {
    /// Finds the contexts' tallies for the next decisions, which start at `node` of a tree.
    fn look_up(&mut self, contexts: &[u64], node: u8);

    /// Predicts a decision, has it coded, and learns from it.
    fn decide(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool;

    /// Only counts an outcome in the tallies, which takes a fraction of the time.
    fn count(&mut self, place: usize, bit: bool);

    /// Makes the present state the one that [`Self::rewind`] restores. It is called once.
    fn mark(&mut self);

>>>>>>> Stashed changes
    fn rewind(&mut self);
}

/// All that is learnt but the tallies. It is small enough to copy for each line.
#[derive(Clone)]
struct Judgement<const N: usize> {
<<<<<<< Updated upstream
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
=======
    /// For each source, the probability of `true` after each tally or hint.
    estimates: [[u16; 256]; N],
    mixers: Mixers<N>,
}

/// It has `N` sources, a multiple of 8: contexts, and then [`HINTS`] hints.
pub(crate) struct Predictor<const N: usize> {
    cpu: Cpu,
    tallies: &'static Tallies,
    slots: Slots<N>,
    judgement: Judgement<N>,
    marked: Option<Box<Judgement<N>>>,
>>>>>>> Stashed changes
}

impl<const N: usize> Predictor<N> {
    const CONTEXTS: usize = N - HINTS;

<<<<<<< Updated upstream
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
=======
    pub fn new(cpu: Cpu, rows: usize) -> Self {
        let mut estimates = [[EVEN; 256]; N];
        estimates[..Self::CONTEXTS].fill(TALLIES.guesses);
        let judgement = Judgement { estimates, mixers: Mixers::new() };
        Self { cpu, tallies: &TALLIES, slots: Slots::new(rows), judgement, marked: None }
    }

    #[inline(always)]
    fn decide_inline(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool {
        let Judgement { estimates, mixers } = &mut self.judgement;
        let place = decision.place % size_of::<Slot>();
        let (mut states, mut chances) = ([0; N], [0; N]);
        for source in 0..N {
            states[source] = match source.checked_sub(Self::CONTEXTS) {
                None => self.slots.held[source][place],
                Some(hint) => decision.hints[hint],
            };
            chances[source] = estimates[source][usize::from(states[source])];
        }
        let mut inputs = [[0; N]; 2];
        for (source, &chance) in chances.iter().enumerate() {
            inputs[0][source] = stretch(chance);
            inputs[1][source] = chance.wrapping_sub(EVEN) as i16 >> 5;
        }
        let mut selectors = [0; MIXERS];
        for (source, &state) in states[..Self::CONTEXTS.min(8)].iter().enumerate() {
            selectors[0] |= u8::from(state != 0) << source;
        }
        selectors[1..].copy_from_slice(&decision.selectors);

        let verdict = mixers.predict(self.cpu, &inputs, selectors);
        let bit = coder(bit, verdict.chance);
        mixers.learn(self.cpu, &inputs, &verdict, bit);

        // Seen from the outcome that did not come, an estimate falls towards 1.
        let flip = u16::from(bit).wrapping_neg();
        let negate = |chance: u16| (chance ^ flip).wrapping_sub(flip);
        for (chance, &state) in chances.iter_mut().zip(&states) {
            let wrong = negate(*chance);
            let step = (wrong - 1).div_ceil(1 << SLOWNESS_LOG);
            *chance = if state == 0 { EVEN } else { negate(wrong - step) };
        }
        for source in 0..N {
            estimates[source][usize::from(states[source])] = chances[source];
        }
        self.count(place, bit);
        bit
>>>>>>> Stashed changes
    }
}

impl<const N: usize> Predict for Predictor<N> {
<<<<<<< Updated upstream
    fn look_up(&mut self, contexts: &[u64; MAX_CONTEXTS], node: u8) {
=======
    fn look_up(&mut self, contexts: &[u64], node: u8) {
>>>>>>> Stashed changes
        self.cpu.run(
            #[inline(always)]
            || {
                let mut keys = [0; N];
<<<<<<< Updated upstream
                for source in 0..Self::CONTEXTS {
                    keys[source] = fold(contexts[source], 256 * source as u64 + u64::from(node));
                    self.table.prefetch(keys[source]);
                }
                self.put_back();
                let homes = self.homes.get_or_insert([0; N]);
                self.table.fetch(&keys[..Self::CONTEXTS], &mut self.held, homes);
=======
                for (source, &context) in contexts[..Self::CONTEXTS].iter().enumerate() {
                    keys[source] = fold(context, 256 * source as u64 + u64::from(node));
                }
                self.slots.exchange(&keys[..Self::CONTEXTS]);
>>>>>>> Stashed changes
            },
        );
    }

    fn decide(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool {
<<<<<<< Updated upstream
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
=======
        self.cpu.run(
            #[inline(always)]
            || self.decide_inline(decision, bit, coder),
        )
    }

    #[inline(always)]
    fn count(&mut self, place: usize, bit: bool) {
        let (next, place) = (&self.tallies.next[usize::from(bit)], place % size_of::<Slot>());
        for slot in &mut self.slots.held[..Self::CONTEXTS] {
            slot[place] = next[usize::from(slot[place])];
>>>>>>> Stashed changes
        }
    }

    fn mark(&mut self) {
<<<<<<< Updated upstream
        self.put_back();
        self.homes = None;
        self.table.mark();
        self.marked = Some(self.judgement.clone());
    }

    fn rewind(&mut self) {
        self.homes = None;
        self.table.rewind();
=======
        self.slots.mark(Self::CONTEXTS);
        self.marked = Some(Box::new(self.judgement.clone()));
    }

    fn rewind(&mut self) {
        self.slots.rewind();
>>>>>>> Stashed changes
        if let Some(marked) = &self.marked {
            self.judgement.clone_from(marked);
        }
    }
}
