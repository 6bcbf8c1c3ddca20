//! The sequence that overlapping reads agree on, made without the code.
//!
//! It is less keen than decoding the reads together, but needs none of them to start where the
//! strand does.

use std::{cmp::Reverse, ops::Range};

use super::bases::Base;

const ROUNDS: usize = 4;
const MATCH: i16 = 2;
const MISMATCH: i16 = -3;
const GAP: i16 = -4;
/// Chance seldom gives as much.
const LEAST_SCORE: i16 = 36;
/// A read that is aligned this close to an end of the draft may extend it.
const NEAR: usize = 4;
/// The quality of a base for each vote that it leads by.
const QUALITY_OF_A_VOTE: u8 = 6;

/// What the reads have at one base of the draft.
#[derive(Clone, Copy, Default)]
struct Column {
    before: [u8; 4],
    bases: [u8; 4],
    gaps: u8,
}

/// `reads` are all of one orientation, and fewer than 256. The result stops growing at `limit`.
pub(super) fn consensus(reads: &[&[Base]], limit: usize) -> Vec<Base> {
    let mut draft = reads.iter().max_by_key(|read| read.len()).unwrap_or(&&[][..]).to_vec();
    for round in 1..=ROUNDS {
        let mut columns = vec![Column::default(); draft.len()];
        let (mut head, mut tail): (&[Base], &[Base]) = (&[], &[]);
        for read in reads {
            let Some((in_draft, in_read)) = vote(&draft, read, &mut columns) else { continue };
            let (before, after) = (in_draft.start, draft.len() - in_draft.end);
            if before <= NEAR && in_read.start > before + head.len() {
                head = &read[..in_read.start - before];
            }
            if after <= NEAR && read.len() > in_read.end + after + tail.len() {
                tail = &read[in_read.end + after..];
            }
        }
        let is_done = round == ROUNDS || round > 1 && head.len() + tail.len() <= NEAR;
        let voted: Vec<_> = draft.iter().zip(columns).flat_map(elect).flatten().collect();
        draft = if round < ROUNDS && voted.len() < limit {
            [head, &voted, tail].concat()
        } else {
            voted
        };
        if is_done {
            break;
        }
    }
    draft
}

/// What goes before a base of the draft, and in its place.
fn elect((&old, column): (&Base, Column)) -> [Option<Base>; 2] {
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

/// Adds a read's votes where it fits the draft best, by Smith and Waterman's algorithm.
fn vote(
    draft: &[Base],
    read: &[Base],
    columns: &mut [Column],
) -> Option<(Range<usize>, Range<usize>)> {
    let width = read.len() + 1;
    let pair = |a: Base, b: Base| if a.code() == b.code() { MATCH } else { MISMATCH };
    let mut scores = vec![0; (draft.len() + 1) * width];
    for (row, &base) in draft.iter().enumerate() {
        let (above, current) = scores[row * width..][..2 * width].split_at_mut(width);
        let mut left = 0;
        for ((above, score), &other) in above.windows(2).zip(&mut current[1..]).zip(read) {
            left = (above[0] + pair(base, other)).max(above[1] + GAP).max(0).max(left + GAP);
            *score = left;
        }
    }
    let best = *scores.iter().max().filter(|&&best| best >= LEAST_SCORE)?;
    let end = scores.iter().position(|&score| score == best)?;

    let (mut row, mut at, mut has_inserted) = (end / width, end % width, false);
    while let score @ 1.. = scores[row * width + at] {
        let (base, above) = (read[at - 1], &scores[(row - 1) * width..]);
        if score == above[at - 1] + pair(draft[row - 1], base) {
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
    Some((row..end / width, at..end % width))
}
