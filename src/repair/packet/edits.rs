//! The fewest edits that turn what was sent into what was received.

use std::ops::{AddAssign, Range};

use super::machine::Symbol;

const MAX_LAG: u64 = 64;
/// Edits with at most this many characters between them may be one burst.
pub(super) const CLOSE: usize = 2;

/// How many characters were sent, and how many were substituted, deleted and inserted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Edits {
    pub sent: u64,
    pub wrong: u64,
    pub lost: u64,
    pub extra: u64,
    /// The edits that another follows closely.
    pub close: u64,
}

impl Edits {
    pub fn none(sent: usize) -> Self {
        Self { sent: sent as u64, ..Self::default() }
    }

    pub fn count(self) -> u64 {
        self.wrong + self.lost + self.extra
    }

    /// Adds `newer`, and forgets enough of the rest to follow a channel that changes.
    pub fn remember(&mut self, newer: Self) {
        if self.count() > 256 {
            let Self { sent, wrong, lost, extra, close } = self;
            [sent, wrong, lost, extra, close].into_iter().for_each(|count| *count /= 2);
        }
        *self += newer;
    }
}

impl AddAssign for Edits {
    fn add_assign(&mut self, other: Self) {
        self.sent += other.sent;
        self.wrong += other.wrong;
        self.lost += other.lost;
        self.extra += other.extra;
        self.close += other.close;
    }
}

/// Where a text was received, and how well.
#[derive(Debug, Clone)]
pub(crate) struct Alignment {
    pub heard: Range<usize>,
    pub edits: Edits,
}

/// How many edits turn all of `sent` into all of `heard`.
pub(crate) fn distance(sent: &[Symbol], heard: &[Symbol]) -> u64 {
    // Neither is used up before the other has reached the marks.
    let marks = vec![Symbol::MAX; sent.len().abs_diff(heard.len()) + 16];
    align(&[sent, &marks].concat(), &[heard, &marks].concat(), 0..1).edits.count()
}

/// Lines `sent` up with `heard` from one of `starts`, which is not empty, until either ends.
///
/// For each number of edits it keeps the alignment that gets furthest on each diagonal, but for
/// those that lag far behind. So its time is in proportion to the text.
pub(crate) fn align(sent: &[Symbol], heard: &[Symbol], starts: Range<usize>) -> Alignment {
    let begin = |start| Alignment { heard: start..start, edits: Edits::default() };
    let [mut fronts, mut next]: [Vec<Alignment>; 2] =
        [(); 2].map(|()| Vec::with_capacity(starts.len() + 32));
    fronts.extend(starts.map(|start| begin(start.min(heard.len()))));
    loop {
        for front in &mut fronts {
            let pairs = sent[front.edits.sent as usize..].iter().zip(&heard[front.heard.end..]);
            let alike = pairs.take_while(|(sent, heard)| sent == heard).count();
            front.edits.sent += alike as u64;
            front.edits.close += u64::from(alike <= CLOSE && front.edits.count() > 0);
            front.heard.end += alike;
        }
        let is_whole =
            |f: &&Alignment| f.edits.sent == sent.len() as u64 || f.heard.end == heard.len();
        if let Some(whole) = fronts.iter().filter(is_whole).max_by_key(|front| front.edits.sent) {
            return whole.clone();
        }
        let lead = fronts.iter().map(|front| front.edits.sent).max().unwrap_or(0);
        let keeps_up = |front: &Alignment| front.edits.sent + MAX_LAG >= lead;
        fronts.truncate(fronts.iter().rposition(keeps_up).map_or(0, |last| last + 1));
        fronts.drain(..fronts.iter().position(keeps_up).unwrap_or(0));
        next.clear();
        for diagonal in 0..fronts.len() + 2 {
            // An insertion, a deletion or a substitution: the last of those that get furthest.
            let reach = |back: usize, step: u64| {
                fronts
                    .get(diagonal.wrapping_sub(back))
                    .map_or(0, |front| 1 + front.edits.sent + step)
            };
            let (by_extra, by_lost, by_wrong) = (reach(2, 0), reach(0, 1), reach(1, 1));
            let wrong = u64::from(by_wrong >= by_lost.max(by_extra));
            let lost = u64::from(by_lost >= by_extra) & !wrong;
            let extra = 1 - wrong - lost;
            let mut front = fronts[diagonal - (wrong + 2 * extra) as usize].clone();
            front.edits += Edits { sent: wrong + lost, wrong, lost, extra, close: 0 };
            front.heard.end += (wrong + extra) as usize;
            next.push(front);
        }
        std::mem::swap(&mut fronts, &mut next);
    }
}
