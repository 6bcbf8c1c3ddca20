//! The steps of one decision: tallies, then estimates, then their mix.

use super::{
    logistic::{EVEN, stretch},
    mixer::{MIXERS, Mixers},
    slots::{Keys, Slot, Slots},
    tally::{TALLIES, Tallies},
};
use crate::kernel::Cpu;

pub(crate) const HINTS: usize = 4;
/// An estimate makes up this part of its error, as a power of two.
const SLOWNESS_LOG: u32 = 7;

/// Is told the outcome, which only an encoder knows, and the probability of `true`.
/// Returns the outcome.
pub(crate) type Coder<'a> = &'a mut dyn FnMut(bool, u16) -> bool;

/// What is known of a decision beside its contexts.
pub(crate) struct Decision {
    /// Which of a slot's tallies is its own.
    pub place: usize,
    /// Small contexts that stand in for tallies. 0 says nothing.
    pub hints: [u8; HINTS],
    /// Each picks a set of weights.
    pub selectors: [u8; MIXERS - 1],
}

/// A [`Predictor`] of any size.
pub(crate) trait Predict: Send + Sync {
    /// Finds the contexts' tallies for the next decisions, which start at `node` of a tree.
    fn look_up(&mut self, contexts: &[u64], node: u8);

    /// Predicts a decision, has it coded, and learns from it.
    fn decide(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool;

    /// Looks contexts up and only counts the outcomes of `len` decisions, the first in the highest
    /// bit of `outcomes`. That takes a fraction of the time.
    fn count(&mut self, contexts: &[u64], node: u8, outcomes: u32, len: usize);

    /// Makes the present state the one that [`Self::rewind`] restores. It is called once.
    fn mark(&mut self);

    fn rewind(&mut self);
}

/// All that is learnt but the tallies. It is small enough to copy for each line.
#[derive(Clone)]
struct Judgement<const N: usize> {
    /// For each source, the probability of `true` after each tally or hint.
    estimates: [[u16; 256]; N],
    mixers: Mixers<N>,
}

/// It has `N` sources, a multiple of 8: contexts, and then [`HINTS`] hints.
pub(crate) struct Predictor<const N: usize> {
    cpu: Cpu,
    tallies: &'static Tallies,
    slots: Slots<N>,
    /// The last call of `count`. It is carried out at the next, when its rows have arrived.
    uncounted: Option<(Keys<N>, u32, usize)>,
    judgement: Judgement<N>,
    marked: Option<Box<Judgement<N>>>,
}

impl<const N: usize> Predictor<N> {
    const CONTEXTS: usize = N - HINTS;

    pub fn new(cpu: Cpu, rows: usize) -> Self {
        let mut estimates = [[EVEN; 256]; N];
        estimates[..Self::CONTEXTS].fill(TALLIES.guesses);
        let judgement = Judgement { estimates, mixers: Mixers::new() };
        let slots = Slots::new(rows);
        Self { cpu, tallies: &TALLIES, slots, uncounted: None, judgement, marked: None }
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
        self.tally(place, bit);
        bit
    }

    #[inline(always)]
    fn tally(&mut self, place: usize, bit: bool) {
        let (next, place) = (&self.tallies.next[usize::from(bit)], place % size_of::<Slot>());
        for slot in &mut self.slots.held[..Self::CONTEXTS] {
            slot[place] = next[usize::from(slot[place])];
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        self.cpu.run(
            #[inline(always)]
            || {
                let Some((keys, outcomes, len)) = &self.uncounted else { return };
                self.slots.exchange(keys, Self::CONTEXTS);
                let (mut place, outcomes) = (1, *outcomes);
                for depth in 0..*len {
                    let bit = outcomes << depth >> 31 == 1;
                    self.tally(place, bit);
                    place = 2 * place + usize::from(bit);
                }
                self.uncounted = None;
            },
        );
    }
}

impl<const N: usize> Predict for Predictor<N> {
    fn look_up(&mut self, contexts: &[u64], node: u8) {
        self.cpu.run(
            #[inline(always)]
            || {
                let keys = self.slots.locate(&contexts[..Self::CONTEXTS], node);
                if self.uncounted.is_some() {
                    self.catch_up();
                }
                self.slots.exchange(&keys, Self::CONTEXTS);
            },
        );
    }

    fn decide(&mut self, decision: &Decision, bit: bool, coder: Coder<'_>) -> bool {
        self.cpu.run(
            #[inline(always)]
            || self.decide_inline(decision, bit, coder),
        )
    }

    fn count(&mut self, contexts: &[u64], node: u8, outcomes: u32, len: usize) {
        let keys = self.slots.locate(&contexts[..Self::CONTEXTS], node);
        self.catch_up();
        self.uncounted = Some((keys, outcomes, len));
    }

    fn mark(&mut self) {
        self.catch_up();
        self.slots.mark(Self::CONTEXTS);
        self.marked = Some(Box::new(self.judgement.clone()));
    }

    fn rewind(&mut self) {
        self.slots.rewind();
        if let Some(marked) = &self.marked {
            self.judgement.clone_from(marked);
        }
    }
}
