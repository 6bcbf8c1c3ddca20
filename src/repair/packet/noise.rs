//! How often each kind of error is thought to happen.

use super::edits::Edits;

/// The chance of each kind of error, for each character sent.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Noise {
    pub wrong: f32,
    pub lost: f32,
    pub extra: f32,
}

impl Noise {
    /// The three kinds alike, `chance` in all.
    pub fn even(chance: f32) -> Self {
        Self { wrong: chance / 3.0, lost: chance / 3.0, extra: chance / 3.0 }
    }

    /// As much in all, but mostly of one kind, for each kind.
    pub fn leanings(self) -> [Self; 3] {
        let (much, little) = (0.9 * self.total(), 0.05 * self.total());
        let faint = Self { wrong: little, lost: little, extra: little };
        [Self { lost: much, ..faint }, Self { extra: much, ..faint }, Self { wrong: much, ..faint }]
    }

    pub fn total(self) -> f32 {
        self.wrong + self.lost + self.extra
    }

    /// This guess, corrected by what was seen. It counts as a dozen errors, and no kind is ever
    /// thought much rarer than it said.
    pub fn given(self, seen: Edits) -> Self {
        let assumed = 12.0 / self.total();
        let blend = |chance: f32, count: u64| {
            ((chance * assumed + count as f32) / (assumed + seen.sent as f32)).max(chance / 8.0)
        };
        Self {
            wrong: blend(self.wrong, seen.wrong),
            lost: blend(self.lost, seen.lost),
            extra: blend(self.extra, seen.extra),
        }
    }

    /// The same kinds in the same proportions, with `total` at least.
    pub fn at_least(self, total: f32) -> Self {
        let factor = (total / self.total()).max(1.0);
        Self { wrong: self.wrong * factor, lost: self.lost * factor, extra: self.extra * factor }
    }
}
