//! Cuts the primers, and what lies outside them, off a read.

use super::bases::{Base, Match, Pattern, other_strand};
use crate::repair::settings::Strands;

/// How far from its place a primer is looked for, and how long a read may run on.
const SLACK: usize = 8;
const MAX_STRAY_BASES: usize = 200;

/// A shorter primer is found by chance too often to be a sign of anything.
const TELLING_BASES: usize = 12;

/// What a read shows of the primers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Primers {
    /// It starts with one of them, unharmed.
    Plain,
    /// It may have them, or there are none.
    Likely,
    /// It has neither, and no room for others: it was trimmed or cut.
    Absent,
    /// Something else stands where one of them should.
    Other,
}

pub(super) struct Trimmer {
    length: usize,
    /// The primers as a read starts with them: that of a forward read, and of a reverse one.
    heads: [Pattern; 2],
    /// What follows the strand in those reads, backwards.
    tails: [Pattern; 2],
}

impl Trimmer {
    pub fn new(strands: &Strands) -> Self {
        let [forward, reverse] =
            strands.primers.each_ref().map(|primer| Base::parse(primer.as_bytes(), &[]));
        Self {
            length: strands.length,
            heads: [&forward, &reverse].map(|primer| Pattern::new(primer.iter().copied())),
            tails: [&reverse, &forward]
                .map(|primer| Pattern::new(other_strand(primer).into_iter().rev())),
        }
    }

    /// The part of a read that may be a strand. It starts with one end of that, as far as is known.
    pub fn trim<'a>(&self, read: &'a [Base]) -> (&'a [Base], Primers) {
        let (read, primers) =
            if self.heads[0].len > 0 { self.cut_primers(read) } else { (read, Primers::Likely) };
        (&read[..read.len().min(self.length + MAX_STRAY_BASES)], primers)
    }

    fn cut_primers<'a>(&self, whole: &'a [Base]) -> (&'a [Base], Primers) {
        let primers = self.heads[0].len + self.heads[1].len;
        let stray = whole.len().saturating_sub(self.length + primers);
        let heads = self.heads.each_ref().map(|pattern| {
            (pattern, pattern.find(whole.iter().copied().take(pattern.len + stray + SLACK)))
        });
        let (head, sides) = match heads.map(credible) {
            [Some(forward), Some(reverse)] => (Some(forward.min(reverse)), 0..2),
            [Some(forward), None] => (Some(forward), 0..1),
            [None, reverse] => (reverse, usize::from(reverse.is_some())..2),
        };
        // A read that is long enough has a primer, even one too damaged to be recognised.
        let unseen = if whole.len() > self.length + primers / 4 { primers / 2 } else { 0 };
        let mut read = &whole[head.map_or(unseen, |head| head.end)..];

        let near_end = read.get(self.length * 3 / 4..read.len().min(self.length * 5 / 4 + primers));
        let near_end = near_end.unwrap_or_default();
        let tail = |pattern| (pattern, Pattern::find(pattern, near_end.iter().copied().rev()));
        let tails: Vec<_> = self.tails[sides].iter().map(tail).collect();

        let has_room = tails.iter().all(|tail| read.len() + 2 >= self.length + tail.0.len);
        let is_plain =
            |(pattern, found): &Search<'_>| found.edits == 0 && pattern.len >= TELLING_BASES;
        let shown = match (heads.iter().all(is_missing), tails.iter().all(is_missing)) {
            (true, _) | (_, true) if has_room => Primers::Other,
            (true, true) => Primers::Absent,
            _ if heads.iter().any(is_plain) => Primers::Plain,
            _ => Primers::Likely,
        };
        if let Some(tail) = tails.into_iter().filter_map(credible).min() {
            let end = self.length * 3 / 4 + near_end.len() - tail.end;
            // Chance matches are likelier than strands that have lost so much.
            if tail.edits == 0 || end + self.length / 8 >= self.length {
                read = &read[..end];
            }
        }
        (read, shown)
    }
}

/// A primer and its best match.
type Search<'a> = (&'a Pattern, Match);

fn credible((pattern, found): Search<'_>) -> Option<Match> {
    pattern.is_credible(found).then_some(found)
}

/// Whether the match is worse than noise would make it.
fn is_missing((pattern, found): &Search<'_>) -> bool {
    found.edits >= (pattern.len * 3).div_ceil(10).max(3)
}
