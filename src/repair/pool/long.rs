//! Looks for strands that nothing marks, in stretches that are far longer than one.
//!
//! A strand with no error is found by trying the code at every place. One with errors is found by
//! another read of it: the two agree from the strand's start to its end, and no further. What is
//! left is searched in windows.

use std::ops::Range;

use super::{
    bases::{Base, Kmer, other_strand},
    cut::PieceKind,
    flawless::Flawless,
    harvest::Harvest,
    held::{HeldPieces, Packed},
    intake::{Pieces, longest_piece},
    likeness::Likeness,
};
use crate::{Result, workers::Workers};

const STRETCHES_IN_A_JOB: usize = 16;
/// One word in so many, chosen by a hash, is looked up in the other reads.
const SAMPLING: u32 = 6;

/// The part of a held piece that has no flawless strand.
struct Gap {
    piece: u32,
    range: Range<usize>,
}

/// A word of a gap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Seed {
    key: u32,
    gap: u32,
    /// In the gap's piece.
    start: u16,
    is_flipped: bool,
}

/// Adds the flawless strands to the harvest, and holds the others as doubtful pieces.
///
/// Returns the windows, which are held too. They overlap, so they must not be clustered.
pub(super) fn split_long(
    harvest: &mut Harvest,
    code: Flawless<'_>,
    likeness: Likeness,
    workers: &Workers,
) -> Result<Vec<u32>> {
    let gaps = take_flawless(harvest, code, workers)?;
    let bases: usize = gaps.iter().map(|gap| gap.range.len()).sum();
    let word = likeness.word_among(8 * bases);
    let overlaps = Overlaps { held: &harvest.held, gaps: &gaps, length: code.length, word };
    let (pairs, mut all) = (overlaps.pairs(), vec![]);
    let split_some = |first: usize| {
        let some = first..gaps.len().min(first + STRETCHES_IN_A_JOB);
        Ok(some.flat_map(|gap| overlaps.split(gap as u32, &pairs)).collect())
    };
    workers.for_each((0..gaps.len()).step_by(STRETCHES_IN_A_JOB), split_some, |some: Vec<_>| {
        all.extend(some);
        Ok(())
    })?;
    let held = &mut harvest.held;
    let numbers: Vec<_> = all.iter().filter_map(|piece| held.add(piece)).collect();
    Ok(numbers.into_iter().filter(|&number| held.get(number).kind() == PieceKind::Long).collect())
}

fn take_flawless(harvest: &mut Harvest, code: Flawless<'_>, workers: &Workers) -> Result<Vec<Gap>> {
    let long: Vec<_> = harvest.held.of_kinds(&[PieceKind::Long]).collect();
    let scan = |numbers: &[u32]| {
        let (mut pieces, mut gaps) = (Pieces::default(), vec![]);
        for &number in numbers {
            let (piece, mut end) = (harvest.held.get(number), 0);
            let bases = piece.all_bases();
            for (start, strand) in code.anywhere(&bases, &harvest.sure) {
                gaps.push(Gap { piece: number, range: end..start });
                end = start + code.length;
                pieces.add_flawless(strand.packet, &bases[start..end], piece.sides());
            }
            gaps.push(Gap { piece: number, range: end..bases.len() });
        }
        Ok((pieces, gaps))
    };
    let (mut all, mut gaps) = (vec![], vec![]);
    workers.for_each(long.chunks(STRETCHES_IN_A_JOB), scan, |(pieces, some)| {
        all.push(pieces);
        gaps.extend(some.into_iter().filter(|gap| 4 * gap.range.len() >= 3 * code.length));
        Ok(())
    })?;
    all.into_iter().for_each(|pieces| harvest.add_pieces(pieces));
    Ok(gaps)
}

struct Overlaps<'a> {
    held: &'a HeldPieces,
    gaps: &'a [Gap],
    /// Of a strand.
    length: usize,
    word: usize,
}

impl Overlaps<'_> {
    /// Each seed that has the same word as another, with one of those. They are in the gaps' order.
    fn pairs(&self) -> Vec<[Seed; 2]> {
        let mut seeds = vec![];
        for (gap, Gap { piece, range }) in (0..).zip(self.gaps) {
            let bases = self.held.get(*piece).bases(range.clone());
            for (start, word) in (range.start..).zip(Kmer::all(&bases, self.word)) {
                let (key, is_flipped) = (word.key(), word.is_flipped());
                if key.wrapping_mul(0x9E37_79B1) < u32::MAX / SAMPLING {
                    seeds.push(Seed { key, gap, start: start as u16, is_flipped });
                }
            }
        }
        seeds.sort_unstable();
        let mut pairs = vec![];
        for same in seeds.chunk_by(|a, b| a.key == b.key).filter(|same| same.len() > 1) {
            pairs.extend(same.iter().zip(same.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]));
        }
        pairs.sort_unstable_by_key(|[own, _]| (own.gap, own.start));
        pairs
    }

    /// The strands that a gap shares with others, and windows over the rest of it.
    fn split(&self, number: u32, pairs: &[[Seed; 2]]) -> Vec<Packed> {
        let (gap, length) = (&self.gaps[number as usize], self.length);
        let piece = self.held.get(gap.piece);
        let pack =
            |range: Range<usize>, kind| Packed::new(&piece.bases(range), kind, piece.sides());
        let pack_rest = |rest: Range<usize>| -> Vec<_> {
            if rest.len() <= longest_piece(length) {
                let whole = Some(rest).filter(|rest| 8 * rest.len() >= 7 * length);
                return whole.map(|rest| pack(rest, PieceKind::Doubtful)).into_iter().collect();
            }
            // Any strand lies whole in one window, and no window has room for two.
            let starts = (rest.start..rest.end - length).step_by(length / 2);
            starts.map(|at| pack(at..rest.end.min(at + length * 13 / 8), PieceKind::Long)).collect()
        };

        let (mut all, mut done, mut tried) = (vec![], gap.range.start, 0);
        let first = pairs.partition_point(|[own, _]| own.gap < number);
        for &[own, other] in pairs[first..].iter().take_while(|[own, _]| own.gap == number) {
            if usize::from(own.start) < tried {
                continue;
            }
            let shared = self.shared(own, other);
            if 8 * shared.len() >= 7 * length {
                tried = shared.end;
                if shared.len() <= longest_piece(length) {
                    all.extend(pack_rest(done..shared.start.max(done)));
                    done = shared.end;
                    all.push(pack(shared, PieceKind::Doubtful));
                }
            }
        }
        all.extend(pack_rest(done..gap.range.end));
        all
    }

    /// How far around the first seed its piece agrees with that of the second.
    fn shared(&self, own: Seed, other: Seed) -> Range<usize> {
        let sides = |seed: Seed| {
            let Gap { piece, range } = &self.gaps[seed.gap as usize];
            let (piece, most) = (self.held.get(*piece), longest_piece(self.length));
            let (start, end) = (usize::from(seed.start), usize::from(seed.start) + self.word);
            let before = piece.bases(start.saturating_sub(most).max(range.start)..start);
            [other_strand(&before), piece.bases(end..range.end.min(end + most))]
        };
        let ([before, after], mut others) = (sides(own), sides(other));
        others.rotate_left(usize::from(own.is_flipped != other.is_flipped));
        let start = usize::from(own.start);
        start - agreement(&before, &others[0])..start + self.word + agreement(&after, &others[1])
    }
}

/// How many bases at the start of `a` agree with `b`: as far as their alignment scores best.
fn agreement(a: &[Base], b: &[Base]) -> usize {
    const DRIFT: usize = 12;
    const MATCH: i32 = 1;
    const EDIT: i32 = -2;
    /// The search ends this far below the best score.
    const GIVE_UP: i32 = 16;
    const NEVER: i32 = i32::MIN / 2;
    // After `row` bases of `a`, a lane has the score for `row + lane - DRIFT` bases of `b`.
    let mut scores: [i32; 2 * DRIFT + 2] =
        std::array::from_fn(|lane| match lane.checked_sub(DRIFT) {
            Some(skipped @ ..=DRIFT) => EDIT * skipped as i32,
            _ => NEVER,
        });
    let mut best = (0, 0);
    for (row, base) in a.iter().enumerate() {
        let (mut left, mut top) = (NEVER, NEVER);
        for lane in 0..=2 * DRIFT {
            let other = (row + lane).checked_sub(DRIFT).and_then(|at| b.get(at));
            let paired =
                if other.is_some_and(|it| it.code() == base.code()) { MATCH } else { EDIT };
            left = (scores[lane] + paired).max(scores[lane + 1].max(left) + EDIT);
            (scores[lane], top) = (left, top.max(left));
        }
        if top > best.0 {
            best = (top, row + 1);
        } else if top + GIVE_UP < best.0 {
            break;
        }
    }
    best.1
}
