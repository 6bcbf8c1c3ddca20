//! Sorts the pieces of reads by the strand that they are of.
//!
//! In each round every piece picks one of its short words: the one that a new hash ranks first.
//! Pieces that pick the same word are compared around it, and joined if they are alike. A round
//! takes time in proportion to the pieces, and the rounds end when they find little more.

use std::ops::Range;

use super::{
    held::{HeldPiece, HeldPieces},
    likeness::Likeness,
    pattern::Snippet,
    sets::{Member, Sets},
};
use crate::{
    Result, Stage, kernel::Cpu, progress::Progress, repair::packet::mix, workers::Workers,
};

const MIN_ROUNDS: u32 = 3;
const MAX_ROUNDS: u32 = 32;
const PIECES_IN_A_JOB: usize = 2048;
const PIECES_AT_A_TIME: usize = 16 * PIECES_IN_A_JOB;
/// A piece is compared with this many before it that picked the same word.
const NEIGHBOURS: usize = 2;

/// How thoroughly pieces are sorted.
#[derive(Clone, Copy)]
pub(super) struct Care {
    /// Words are chosen as if there were so many times more pieces. Longer words bring fewer
    /// strangers together, and are more often broken by errors.
    sparseness: usize,
    /// The rounds end when one joins fewer than one in so many pieces.
    until_one_in: usize,
}

impl Care {
    /// Enough to decode the strands that were read many times.
    pub const QUICK: Self = Self { sparseness: 8, until_one_in: 40 };
    pub const FULL: Self = Self { sparseness: 2, until_one_in: 1000 };
}

pub(super) struct Clusters {
    /// The largest first.
    pub all: Vec<Vec<Member>>,
    /// The share of bases in which the pieces that were joined differ.
    pub difference: f32,
}

/// The word that a piece picked. The other strand would have picked the same.
#[derive(Clone, Copy)]
struct Pick {
    hash: u32,
    piece: u32,
    start: u16,
    /// Whether the hash is that of the word's reverse complement.
    is_flipped: bool,
}

/// Two pieces that are alike.
struct Alike {
    members: [Member; 2],
    edits: usize,
    bases: usize,
}

pub(super) struct Clusterer<'a> {
    held: &'a HeldPieces,
    /// Of a strand.
    length: usize,
    likeness: Likeness,
    word: usize,
    care: Care,
}

impl<'a> Clusterer<'a> {
    pub fn new(
        held: &'a HeldPieces,
        pieces: usize,
        length: usize,
        likeness: Likeness,
        care: Care,
    ) -> Self {
        let word = likeness.word_among(pieces * length * care.sparseness);
        Self { held, length, likeness, word, care }
    }

    /// Sorts `pieces`, some of which are in the `known` clusters already.
    pub fn run(
        &self,
        pieces: &[u32],
        known: Vec<Vec<Member>>,
        workers: &Workers,
        progress: &Progress,
    ) -> Result<Clusters> {
        let (mut sets, mut picks) = (Sets::new(self.held.len()), Vec::with_capacity(pieces.len()));
        let (mut edits, mut compared, mut joins) = (0, 1, 0);
        for members in known {
            joins += members.windows(2).filter(|two| sets.join([two[0], two[1]])).count();
        }
        for round in 0..MAX_ROUNDS {
            picks.clear();
            let pick_some = |some: &[u32]| Ok(self.pick_all(some, round));
            workers.for_each(pieces.chunks(PIECES_IN_A_JOB), pick_some, |some| {
                picks.extend(some);
                Ok(())
            })?;
            picks.sort_unstable_by_key(|pick| {
                (u64::from(pick.hash) << 16) + self.place(pick) as u64
            });

            let before = joins;
            for first in (0..picks.len()).step_by(PIECES_AT_A_TIME) {
                let (end, mut links) = (picks.len().min(first + PIECES_AT_A_TIME), vec![]);
                let link_some =
                    |at| Ok(self.links(&picks, at..end.min(at + PIECES_IN_A_JOB), &sets));
                workers.for_each((first..end).step_by(PIECES_IN_A_JOB), link_some, |some| {
                    links.extend(some);
                    Ok(())
                })?;
                for link in links {
                    joins += usize::from(sets.join(link.members));
                    (edits, compared) = (edits + link.edits, compared + link.bases);
                }
            }
            progress.report(Stage::Clustering, joins as u64, None);
            if round + 1 >= MIN_ROUNDS && (joins - before) * self.care.until_one_in <= pieces.len()
            {
                break;
            }
        }
        drop(picks);
        Ok(Clusters { all: sets.clusters(pieces), difference: edits as f32 / compared as f32 })
    }

    /// What follows a strand's length of bases is not the strand's.
    fn own_len(&self, piece: HeldPiece<'_>) -> usize {
        piece.len().min(self.length)
    }

    /// Where a word is in the strand on which it has the form that was hashed.
    fn place(&self, pick: &Pick) -> usize {
        let start = usize::from(pick.start);
        if pick.is_flipped { self.length - self.word - start } else { start }
    }

    fn pick_all(&self, pieces: &[u32], round: u32) -> Vec<Pick> {
        let salt = mix(self.care.sparseness as u64, round.into()) as u32;
        let mut picks = Vec::with_capacity(pieces.len());
        Cpu::detect().run(
            #[inline(always)]
            || {
                for &piece in pieces {
                    picks.push(self.pick(piece, salt));
                }
            },
        );
        picks
    }

    /// Ranks 16 words at a time, which 32 bases have room for.
    #[inline(always)]
    fn pick(&self, number: u32, salt: u32) -> Pick {
        const START_BITS: u32 = 0x1FF;
        let piece = self.held.get(number);
        let (word, words) = (self.word as u32, (self.own_len(piece) + 1 - self.word) as u32);
        let both_strands = |start: u32| {
            let bases = piece.snippet(start as usize..start as usize + 32);
            let (low, high) = (bases.low as u32, bases.high as u32);
            [[low, high], [!low.reverse_bits(), !high.reverse_bits()]]
        };
        let word_at = |[low, high]: [u32; 2], at: u32| {
            let mask = (1 << word) - 1;
            low >> at & mask | (high >> at & mask) << 16
        };
        let hash = |key: u32| (key ^ salt).wrapping_mul(0x9E37_79B1);

        let mut best = [u32::MAX; 16];
        for first in (0..words).step_by(best.len()) {
            let [forward, backward] = both_strands(first);
            for at in 0..16 {
                let key = word_at(forward, at).min(word_at(backward, 32 - word - at));
                let rank = hash(key) & !START_BITS | (first + at);
                let rank = if first + at < words { rank } else { u32::MAX };
                best[at as usize] = best[at as usize].min(rank);
            }
        }
        let start = best.into_iter().fold(u32::MAX, u32::min) & START_BITS;
        let [forward, backward] = both_strands(start);
        let (forward, backward) = (word_at(forward, 0), word_at(backward, 32 - word));
        let (hash, is_flipped) = (hash(forward.min(backward)), backward < forward);
        Pick { hash, piece: number, start: start as u16, is_flipped }
    }

    /// Compares some of the sorted picks with those before them.
    fn links(&self, picks: &[Pick], some: Range<usize>, sets: &Sets) -> Vec<Alike> {
        let mut links = vec![];
        for at in some {
            let b = &picks[at];
            let is_near =
                |a: &&Pick| a.hash == b.hash && self.place(b) - self.place(a) <= self.length / 3;
            for a in picks[..at].iter().rev().take(NEIGHBOURS).take_while(is_near) {
                if sets.root(a.piece).piece == sets.root(b.piece).piece {
                    continue;
                }
                let (edits, bases) = self.compare(a, b);
                if self.likeness.is_telling(edits, bases) {
                    let member = |it: &Pick| Member { piece: it.piece, is_flipped: it.is_flipped };
                    links.push(Alike { members: [member(a), member(b)], edits, bases });
                }
            }
        }
        links
    }

    /// The edits between two pieces on both sides of their word, and in how many bases.
    fn compare(&self, a: &Pick, b: &Pick) -> (usize, usize) {
        let (mut edits, mut bases) = (0, 0);
        for (a, b) in self.sides(a).into_iter().zip(self.sides(b)) {
            let (shorter, longer) = if a.len < b.len { (a, b) } else { (b, a) };
            edits += shorter.find_at_start(longer.codes()).edits;
            bases += shorter.len;
        }
        (edits, bases)
    }

    /// The bases before a word and after it, each from the word outwards.
    fn sides(&self, pick: &Pick) -> [Snippet; 2] {
        let (piece, start) = (self.held.get(pick.piece), usize::from(pick.start));
        let end = start + self.word;
        let before = piece.snippet(start.saturating_sub(Snippet::MAX_BASES)..start).reversed();
        let after = piece.snippet(end..self.own_len(piece).min(end + Snippet::MAX_BASES));
        if pick.is_flipped { [after, before].map(Snippet::complemented) } else { [before, after] }
    }
}
