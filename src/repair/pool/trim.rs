//! Cuts the primers, and what lies outside them, off a read.

use super::bases::{Base, Pattern, other_strand};
use crate::repair::settings::Strands;

/// How far from its place a primer is looked for, and how long a read may run on.
const SLACK: usize = 8;
const MAX_STRAY_BASES: usize = 200;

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
    pub fn trim<'a>(&self, mut read: &'a [Base]) -> &'a [Base] {
        let primers = self.heads[0].len + self.heads[1].len;
        if primers > 0 {
            let stray = read.len().saturating_sub(self.length + primers);
            let head = |side: usize| {
                let pattern = &self.heads[side];
                pattern.find_credible(read.iter().copied().take(pattern.len + stray + SLACK))
            };
            let (found, sides) = match (head(0), head(1)) {
                (Some(forward), Some(reverse)) => (Some(forward.min(reverse)), 0..2),
                (Some(forward), None) => (Some(forward), 0..1),
                (None, reverse) => (reverse, usize::from(reverse.is_some())..2),
            };
            // A read that is long enough has a primer, even one too damaged to be recognised.
            let unseen = if read.len() > self.length + primers / 4 { primers / 2 } else { 0 };
            read = &read[found.map_or(unseen, |found| found.end)..];

            let near_end =
                read.get(self.length * 3 / 4..read.len().min(self.length * 5 / 4 + primers));
            let near_end = near_end.unwrap_or_default();
            let tail = |pattern: &Pattern| pattern.find_credible(near_end.iter().copied().rev());
            if let Some(found) = self.tails[sides].iter().filter_map(tail).min() {
                let end = self.length * 3 / 4 + near_end.len() - found.end;
                // Chance matches are likelier than strands that have lost so much.
                if found.edits == 0 || end + self.length / 8 >= self.length {
                    read = &read[..end];
                }
            }
        }
        &read[..read.len().min(self.length + MAX_STRAY_BASES)]
    }
}
