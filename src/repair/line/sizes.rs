//! The sizes that a line's packet may have, and the odds of each size at each start.

use std::ops::Range;

use super::{code::LineCode, history::RecentText};
use crate::repair::packet::{ONE, Root, TreeCode};

/// Messages of up to this many bits are all about as likely, and longer ones ever less so.
const USUAL_BITS: f32 = 192.0;
const LEAST_CHANCE: f32 = 1.0 / 2048.0;
/// The chance of an error in a character is the line's edits over its length, within these bounds.
const ERRORS: Range<f32> = 0.003..0.1;
/// A decoder of sound often loses a message's first letters while it locks on. That happens after
/// a pause, so the chance goes with the weight of the start, within these bounds.
const EARLY_LOSS: Range<f32> = 0.05..0.4;
/// A message is this many times likelier than otherwise to have the size that ends it at an edge.
const EDGE_ODDS: f32 = 16.0;

struct PacketSize {
    code: TreeCode,
    /// The bits that its packets usually span.
    worth: f64,
    chance: f32,
    /// The chance of each kind of error, for each character.
    error: f32,
}

pub(super) struct Sizes {
    sizes: Vec<PacketSize>,
    /// About how many bits a packet's end may be from where it is expected.
    pub doubt: f64,
}

impl Sizes {
    pub fn new(line: &LineCode) -> Self {
        let (edits, density) =
            (f32::from(line.edits()), line.machine().density as f32 / ONE as f32);
        let share_below =
            |bits: u32| (bits as f32 / USUAL_BITS).atan() / std::f32::consts::FRAC_PI_2;
        let mut smaller = 0;
        let size = |(bits, code)| {
            let worth = line.usual_worth(bits);
            let chance = share_below(bits) - share_below(std::mem::replace(&mut smaller, bits));
            let errors = (edits * density / worth as f32).clamp(ERRORS.start, ERRORS.end);
            PacketSize { code, worth, chance: chance.max(LEAST_CHANCE), error: errors / 3.0 }
        };
        Self {
            sizes: line.codes().map(size).collect(),
            doubt: f64::from(6.0 + edits * density / 2.0),
        }
    }

    /// Every start among `starts`, with every size that should end it at a level among `ends`.
    pub fn roots(
        &self,
        history: &RecentText,
        starts: Range<usize>,
        ends: Range<f64>,
    ) -> Vec<Root<'_>> {
        let (end_odds, mut roots) = (self.end_odds(history, &ends), vec![]);
        for &PacketSize { ref code, worth, chance, error } in &self.sizes {
            let places = history.places(ends.start - worth..ends.end - worth);
            for start in places.start.max(starts.start)..places.end.min(starts.end) {
                let end = (history.level(start) + worth - ends.start) as usize;
                let weight = history.start_weight(start);
                let odds = chance * weight * end_odds[end];
                let early_loss = (2.0 * weight).clamp(EARLY_LOSS.start, EARLY_LOSS.end);
                roots.extend((odds > 0.0).then_some(Root { code, start, odds, error, early_loss }));
            }
        }
        roots
    }

    /// For each bit of `ends`, how much likelier a packet is to end there than in plain text.
    fn end_odds(&self, history: &RecentText, ends: &Range<f64>) -> Vec<f32> {
        let mut odds = vec![1.0; (ends.end - ends.start) as usize + 2];
        for place in history.places(ends.start - 4.0 * self.doubt..ends.end + 4.0 * self.doubt) {
            let weight = history.end_weight(place);
            for (bit, odds) in odds.iter_mut().enumerate().filter(|_| weight > 0.0) {
                let distance =
                    ((ends.start + bit as f64 - history.level(place)) / self.doubt) as f32;
                *odds += EDGE_ODDS * weight / (1.0 + distance * distance).powi(2);
            }
        }
        odds
    }
}
