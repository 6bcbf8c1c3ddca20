//! How often each kind of error is thought to happen.

use super::edits::{CLOSE, Edits};

/// What is assumed before anything is seen weighs as much as so many errors.
const ASSUMED_ERRORS: f32 = 12.0;
/// The chances of a burst going on that are allowed for. Below them, ignoring bursts costs little.
const LEAST_BURST: f32 = 0.15;
const MOST_BURST: f32 = 0.65;

/// The chance of each kind of error, for each character sent.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Noise {
    pub wrong: f32,
    pub lost: f32,
    pub extra: f32,
    /// The chance of an error right after another, if errors come in bursts.
    burst: Option<f32>,
}

impl Noise {
    /// The three kinds alike, `chance` in all.
    pub fn even(chance: f32) -> Self {
        Self { wrong: chance / 3.0, lost: chance / 3.0, extra: chance / 3.0, burst: None }
    }

    /// As much in all, but in bursts, or mostly of one kind.
    pub fn leanings(self) -> [Self; 4] {
        let (much, faint) = (0.9 * self.total(), Self::even(0.15 * self.total()));
        [
            Self { lost: much, ..faint },
            Self { burst: Some(MOST_BURST), ..self },
            Self { extra: much, ..faint },
            Self { wrong: much, ..faint },
        ]
    }

    pub fn total(self) -> f32 {
        self.wrong + self.lost + self.extra
    }

    /// The noise after a character that came through, and after an error if that differs.
    pub fn by_state(self) -> (Self, Option<Self>) {
        let Some(burst) = self.burst else { return (self, None) };
        (self.times(1.0 - burst), Some(self.times(burst / self.total())))
    }

    /// This guess, corrected by what was seen. No kind is ever thought much rarer than it said.
    pub fn given(self, seen: Edits) -> Self {
        let (assumed, count) = (ASSUMED_ERRORS / self.total(), seen.count() as f32);
        let blend = |chance: f32, count: u64| {
            ((chance * assumed + count as f32) / (assumed + seen.sent as f32)).max(chance / 8.0)
        };
        let by_chance = (CLOSE + 2) as f32 * count * count / (seen.sent as f32 + 1.0);
        // The fewest edits lie further apart than the errors did, and the worst bursts go unseen.
        let burst = 1.5 * (seen.close as f32 - by_chance) / (count + ASSUMED_ERRORS);
        Self {
            wrong: blend(self.wrong, seen.wrong),
            lost: blend(self.lost, seen.lost),
            extra: blend(self.extra, seen.extra),
            burst: (burst >= LEAST_BURST).then_some(burst.min(MOST_BURST)),
        }
    }

    /// The same kinds in the same proportions, with `total` at least.
    pub fn at_least(self, total: f32) -> Self {
        self.times((total / self.total()).max(1.0))
    }

    fn times(self, factor: f32) -> Self {
        let Self { wrong, lost, extra, burst } = self;
        Self { wrong: wrong * factor, lost: lost * factor, extra: extra * factor, burst }
    }
}
