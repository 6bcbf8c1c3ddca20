//! The sequence that overlapping reads agree on, made without the code.
//!
//! It corrects fewer errors than decoding the reads together, but needs none of them to start where
//! the strand does. A draft is grown from the longest read, and all reads vote on its bases.

use std::{cmp::Reverse, ops::Range};

use super::bases::Base;
use crate::kernel::Cpu;

const ROUNDS: usize = 6;
const MATCH: i16 = 2;
const MISMATCH: i16 = -3;
const GAP: i16 = -4;
/// The most bases in a row that a read may add to the draft. A limit lets a row be vectorized.
const LONGEST_INSERTION: usize = 3;
/// Chance seldom gives as much.
const LEAST_SCORE: i16 = 36;
/// A read that is aligned this close to an end of the draft may extend it.
const NEAR: usize = 4;
/// So many bases at an end of the draft may be a tail, which a read that goes well past it replaces.
const LONGEST_TAIL: usize = 24;
/// The quality of a base for each vote that it leads by.
const QUALITY_OF_A_VOTE: u8 = 6;

/// What the reads have at one base of the draft.
#[derive(Clone, Copy, Default)]
struct BaseVotes {
    before: [u8; 4],
    bases: [u8; 4],
    gaps: u8,
}

/// What a read does to one end of the draft.
#[derive(Clone, Copy, Default)]
struct Extension {
    read: usize,
    /// So many of the draft's last bases give way to so many of the read's.
    dropped: usize,
    added: usize,
}

impl Extension {
    /// From how many bases the draft and the read each have beyond their alignment.
    fn new(read: usize, of_draft: usize, of_read: usize) -> Self {
        if of_draft <= NEAR {
            Self { read, dropped: 0, added: of_read.saturating_sub(of_draft) }
        } else if of_draft <= LONGEST_TAIL && of_read > of_draft + NEAR {
            Self { read, dropped: of_draft, added: of_read }
        } else {
            Self::default()
        }
    }

    fn gain(&self) -> usize {
        self.added - self.dropped
    }
}

/// `reads` are all of one orientation, and fewer than 256. The result stops growing at `limit`.
pub(super) fn consensus(reads: &[&[Base]], limit: usize) -> Vec<Base> {
    let mut draft = reads.iter().max_by_key(|read| read.len()).unwrap_or(&&[][..]).to_vec();
    let mut scores = vec![];
    for round in 1..=ROUNDS {
        let mut votes = vec![BaseVotes::default(); draft.len()];
        let (mut head, mut tail) = (Extension::default(), Extension::default());
        for (number, read) in reads.iter().enumerate() {
            let Some((in_draft, in_read)) = vote(&draft, read, &mut votes, &mut scores) else {
                continue;
            };
            let before = Extension::new(number, in_draft.start, in_read.start);
            let after =
                Extension::new(number, draft.len() - in_draft.end, read.len() - in_read.end);
            head = std::cmp::max_by_key(before, head, Extension::gain);
            tail = std::cmp::max_by_key(after, tail, Extension::gain);
        }
        let is_done = round == ROUNDS || round > 1 && head.gain() + tail.gain() <= NEAR;
        if is_done || draft.len() >= limit || head.dropped + tail.dropped > draft.len() {
            (head, tail) = Default::default();
        }
        let kept = draft.iter().zip(votes).take(draft.len() - tail.dropped).skip(head.dropped);
        let voted: Vec<_> = kept.flat_map(elect).flatten().collect();
        let (first, last) = (reads[head.read], reads[tail.read]);
        draft = [&first[..head.added], &voted, &last[last.len() - tail.added..]].concat();
        if is_done {
            break;
        }
    }
    draft
}

/// What goes before a base of the draft, and in its place.
fn elect((&old, column): (&Base, BaseVotes)) -> [Option<Base>; 2] {
    let winner = |votes: [u8; 4]| {
        let mut codes = [0, 1, 2, 3];
        codes.sort_by_key(|&code| Reverse((votes[usize::from(code)], code == old.code())));
        let lead = votes[usize::from(codes[0])] - votes[usize::from(codes[1])];
        Base::new(codes[0], lead.saturating_mul(QUALITY_OF_A_VOTE))
    };
    let (bases, before) = (column.bases.iter().sum::<u8>(), column.before.iter().sum::<u8>());
    [
        (before > (bases + column.gaps) / 2).then(|| winner(column.before)),
        (bases >= column.gaps).then(|| winner(column.bases)),
    ]
}

fn pair_score(a: Base, b: Base) -> i16 {
    if a.code() == b.code() { MATCH } else { MISMATCH }
}

/// Fills the table of Smith and Waterman's algorithm, with a row for each base of the draft.
/// Returns the best score and its row.
#[inline(always)]
fn align(draft: &[Base], read: &[Base], scores: &mut Vec<i16>) -> (i16, usize) {
    let (len, width) = (read.len(), read.len() + 1);
    scores.clear();
    scores.resize((draft.len() + 1) * width, 0);
    let (mut best, mut without_insertion) = ((0, 0), vec![0; LONGEST_INSERTION + len]);
    for (row, &base) in draft.iter().enumerate() {
        let (above, current) = scores[row * width..][..2 * width].split_at_mut(width);
        let (diagonal, above, current) = (&above[..len], &above[1..=len], &mut current[1..=len]);
        let direct = &mut without_insertion[LONGEST_INSERTION..][..len];
        for at in 0..len {
            direct[at] = (diagonal[at] + pair_score(base, read[at])).max(above[at] + GAP).max(0);
        }
        let [three, two, one, none] = [0, 1, 2, 3].map(|first| &without_insertion[first..][..len]);
        let mut top = 0;
        for at in 0..len {
            current[at] = none[at].max(one[at].max(two[at].max(three[at] + GAP) + GAP) + GAP);
            top = current[at].max(top);
        }
        if top > best.0 {
            best = (top, row + 1);
        }
    }
    best
}

/// Adds a read's votes where it fits the draft best. Returns where that is in both.
fn vote(
    draft: &[Base],
    read: &[Base],
    columns: &mut [BaseVotes],
    scores: &mut Vec<i16>,
) -> Option<(Range<usize>, Range<usize>)> {
    let (best, last_row) = Cpu::detect().run(
        #[inline(always)]
        || align(draft, read, scores),
    );
    let width = read.len() + 1;
    let is_end = |&score: &i16| score == best && best >= LEAST_SCORE;
    let end = scores[last_row * width..][..width].iter().position(is_end)?;

    let (mut row, mut at, mut has_inserted) = (last_row, end, false);
    while let score @ 1.. = scores[row * width + at] {
        let (base, above) = (read[at - 1], &scores[(row - 1) * width..]);
        if score == above[at - 1] + pair_score(draft[row - 1], base) {
            columns[row - 1].bases[usize::from(base.code())] += u8::from(base.is_called());
            (row, at, has_inserted) = (row - 1, at - 1, false);
        } else if score == above[at] + GAP {
            columns[row - 1].gaps += 1;
            (row, has_inserted) = (row - 1, false);
        } else {
            // A read has one vote here, however many bases it adds.
            columns[row].before[usize::from(base.code())] += u8::from(!has_inserted);
            (at, has_inserted) = (at - 1, true);
        }
    }
    Some((row..last_row, at..end))
}
