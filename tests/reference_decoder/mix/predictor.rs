//! One decision: its probability, and what is learnt from it.

use super::arithmetic::{squash, stretch};
use super::slots::Slots;
use super::tally::TALLIES;

/// The most of any predictor. Those that one lacks have inputs of 0, which change nothing.
const SOURCES: usize = 32;

/// Makes a decision, given the probability that it is 1.
pub type Decide<'a> = &'a mut dyn FnMut(i32) -> bool;

/// What a decision is given besides its contexts.
pub struct Clues {
    pub hints: [u8; 4],
    pub selectors: [u64; 7],
}

/// For each source, the inputs `a` and `b`, or their weights `u` and `v`.
type Pairs = [[i16; 2]; SOURCES];

/// One set of one mixer.
#[derive(Clone)]
struct Set {
    weights: Pairs,
    boost: i32,
}

#[derive(Clone)]
pub struct Predictor {
    pub slots: Slots,
    contexts: usize,
    estimates: Vec<Vec<i32>>,
    mixers: [Vec<Set>; 8],
}

impl Predictor {
    pub fn new(rows: usize, contexts: usize) -> Self {
        let by_tally = TALLIES.iter().map(|numbered| numbered.tally.first_estimate()).collect();
        let estimates = [vec![by_tally; contexts], vec![vec![32_768; 256]; 4]].concat();
        let n = estimates.len() as i16;
        let set = Set { weights: [[16_384 / n, 12_288 / n]; SOURCES], boost: 307_200 };
        let mixers = std::array::repeat(vec![set; 256]);
        Self { slots: Slots::new(rows), contexts, estimates, mixers }
    }

    pub fn decide(&mut self, place: usize, clues: &Clues, decide: Decide) -> bool {
        let (mut states, mut inputs, mut sets) = ([0; SOURCES], [[0; 2]; SOURCES], [0; 8]);
        for (i, estimates) in self.estimates.iter().enumerate() {
            states[i] = usize::from(match i.checked_sub(self.contexts) {
                None => self.slots.state(i, place),
                Some(hint) => clues.hints[hint],
            });
            let p = estimates[states[i]];
            inputs[i] = [stretch(p) as i16, ((p - 32_768) >> 5) as i16];
        }
        for (i, &state) in states[..self.contexts.min(8)].iter().enumerate() {
            sets[0] += usize::from(state != 0) << i;
        }
        sets[1..].copy_from_slice(&clues.selectors.map(|selector| selector as usize % 256));
        let logits: [i32; 8] = std::array::from_fn(|m| self.mixers[m][sets[m]].logit(&inputs));
        let probability = squash(logits.iter().sum::<i32>() >> 3);

        let y = decide(probability);

        let target = 65_536 * i32::from(y);
        let error = target - probability;
        if error.abs() >= 128 {
            for (m, mixer) in self.mixers.iter_mut().enumerate() {
                let own = target - squash(logits[m]);
                mixer[sets[m]].learn(&inputs, (7 * error + own) >> 3);
            }
        }
        for (i, estimates) in self.estimates.iter_mut().enumerate() {
            if states[i] != 0 {
                let p = &mut estimates[states[i]];
                *p = if y { *p + (65_535 - *p + 127) / 128 } else { *p - (*p + 126) / 128 };
            }
        }
        self.slots.count(place, y);
        y
    }
}

impl Set {
    fn logit(&self, inputs: &Pairs) -> i32 {
        let (weights, inputs) = (self.weights.as_flattened(), inputs.as_flattened());
        let mut sum = 0i32;
        for i in 0..2 * SOURCES {
            sum = sum.wrapping_add(i32::from(weights[i]) * i32::from(inputs[i]));
        }
        (sum >> 14).clamp(-4095, 4095)
    }

    fn learn(&mut self, inputs: &Pairs, error: i32) {
        let step = ((error * (180 + (self.boost >> 8))) >> 12) as i16;
        self.boost -= self.boost >> 10;
        let (weights, inputs) = (self.weights.as_flattened_mut(), inputs.as_flattened());
        for i in 0..2 * SOURCES {
            let change = (i32::from(inputs[i]) * i32::from(step) + 16_384) >> 15;
            weights[i] = weights[i].saturating_add(change as i16);
        }
    }
}
