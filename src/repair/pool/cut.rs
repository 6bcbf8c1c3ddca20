//! Cuts a read at its primers and other flanks, into the stretches that may be strands.

use std::{collections::HashSet, ops::Range};

use super::{
    bases::{Base, Kmer, other_strand},
    flanks::{FlankEdge, WORD, flanks},
    flawless::Flawless,
    pattern::{Match, PatternSet, Snippet},
};

/// A shorter stretch cannot be placed.
pub(super) const MIN_STRETCH_BASES: usize = 32;
const MAX_MARKS: usize = 4 * PatternSet::MAX_PATTERNS;

/// How unlikely a match must be by chance, in bits. A chance match would cut the same strand in
/// all its reads, so the bar is high for one that may lie anywhere, and lower at a read's end.
const SURE_BITS: f32 = 24.0;
const SURE_BITS_AT_AN_END: f32 = 16.0;
/// A weaker match only shortens a stretch that is too long. It takes this many bits more than the
/// number of places where it could have been.
const WEAK_BITS: f32 = 8.0;
/// About what one edit takes from the two bits that each base of a match gives.
const BITS_OF_AN_EDIT: f32 = 5.5;

/// What a piece of a read is thought to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum PieceKind {
    /// A strand with no error. One is held for each, to attract the other reads of it.
    Flawless,
    /// A strand or a part of one, with errors.
    Likely,
    /// What follows another piece and a flank. That is usually junk after an adapter.
    Doubtful,
    /// Far longer than a strand, which may lie anywhere in it.
    Long,
}

/// At how many of its two ends a piece has a named primer, and at how many something else.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Sides {
    pub named: u8,
    pub foreign: u8,
}

/// What a stretch has at one end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Border {
    /// The forward primer, 0, or the reverse one, 1.
    Primer(usize),
    /// The edge of a flank that was learned.
    Edge,
    /// A primer or a flank that faces the other way.
    Back,
    EndOfRead,
}

impl Border {
    /// Whether a strand is expected right beside it.
    pub fn is_facing(self) -> bool {
        matches!(self, Self::Primer(_) | Self::Edge)
    }
}

pub(super) struct ReadStretch {
    pub range: Range<usize>,
    pub borders: [Border; 2],
}

/// Bases after which a strand may start. Their reverse complement is where one may end.
struct StrandMark {
    bases: Vec<Base>,
    border: Border,
    /// The codes of a tail that follows them.
    tail: Vec<u8>,
}

impl StrandMark {
    fn hit(&self, read: &[Base], Match { edits, end }: Match) -> Hit {
        /// A strand may end with a tail's bases, and extra ones do less harm than missing ones.
        const SPARED: usize = 2;
        const LONGEST_TAIL: usize = 256;
        let is_tail = |base: &&Base| self.tail.contains(&base.code());
        let tail = read[end..].iter().take(LONGEST_TAIL).take_while(is_tail).count();
        let span = end.saturating_sub(self.bases.len())..end + tail.saturating_sub(SPARED);
        Hit { span, borders: [Border::Back, self.border], bits: bits(self.bases.len(), edits) }
    }
}

/// A mark that was found in a read.
struct Hit {
    span: Range<usize>,
    /// What it is to the stretch before it, and to the one after it.
    borders: [Border; 2],
    bits: f32,
}

#[derive(Default)]
pub(super) struct ReadCutter {
    /// Of a strand.
    length: usize,
    marks: Vec<StrandMark>,
    sets: Vec<PatternSet>,
    /// The words of all flanks.
    flank_words: HashSet<u32>,
}

impl ReadCutter {
    pub fn new(length: usize, primers: &[String; 2]) -> Self {
        let mut cutter = Self { length, ..Self::default() };
        for (number, primer) in primers.iter().enumerate() {
            cutter.add_mark(&Base::parse(primer), Border::Primer(number), &[]);
        }
        cutter
    }

    /// Adds the flanks of a sample. With the pool's code it can tell a strand that was read very
    /// often from a flank, and check where each flank ends.
    pub fn learn(&mut self, sample: &[&[Base]], code: Option<Flawless<'_>>) {
        for flank in flanks(sample, &self.flank_words) {
            let could_be_of_a_strand =
                flank.edges.is_empty() && flank.bases.len() < 2 * self.length;
            if could_be_of_a_strand || code.is_some_and(|code| code.starts_in(&flank.bases)) {
                continue;
            }
            self.flank_words.extend(Kmer::all(&flank.bases, WORD).map(Kmer::key));
            for edge in &flank.edges {
                if !self.is_marked(edge) {
                    let code = code.filter(|_| edge.tail.is_empty());
                    let len = code.map_or(edge.len, |code| true_len(edge, sample, code));
                    self.add_mark(&edge.bases[..len], Border::Edge, &edge.tail);
                }
            }
        }
    }

    /// Whether an edge is that of a named primer, which says more exactly where it is.
    fn is_marked(&self, edge: &FlankEdge) -> bool {
        let is_in_edge = |mark: &StrandMark| {
            let last = Snippet::new(mark.bases.iter().rev().take(2 * WORD).copied());
            last.len >= WORD && last.find(edge.bases.iter().rev().copied()).edits <= last.len / WORD
        };
        self.marks.iter().filter(|mark| mark.border != Border::Edge).any(is_in_edge)
    }

    fn add_mark(&mut self, bases: &[Base], border: Border, tail: &[u8]) {
        let bases = bases[bases.len().saturating_sub(PatternSet::MAX_BASES)..].to_vec();
        if bits(bases.len(), 0) < WEAK_BITS || self.marks.len() == MAX_MARKS {
            return;
        }
        self.marks.push(StrandMark { bases, border, tail: tail.into() });
        let most_edits = |len| ((bits(len, 0) - WEAK_BITS) / BITS_OF_AN_EDIT) as usize;
        let set = |marks: &[StrandMark]| {
            PatternSet::new(
                marks.iter().map(|mark| (&mark.bases[..], most_edits(mark.bases.len()))),
            )
        };
        self.sets = self.marks.chunks(PatternSet::MAX_PATTERNS).map(set).collect();
    }

    /// The stretches of a read, in order.
    pub fn cut(&self, read: &[Base]) -> impl Iterator<Item = ReadStretch> {
        let (mut start, mut left) = (0, Border::EndOfRead);
        let end = Hit { span: read.len()..read.len(), borders: [Border::EndOfRead; 2], bits: 0.0 };
        let stretches = self.best_hits(read).into_iter().chain([end]).map(move |hit| {
            let stretch =
                ReadStretch { range: start..hit.span.start, borders: [left, hit.borders[0]] };
            (start, left) = (hit.span.end, hit.borders[1]);
            stretch
        });
        stretches.filter(|ReadStretch { range, borders }| {
            range.len() >= MIN_STRETCH_BASES
                && (borders.iter().any(|it| it.is_facing()) || !self.is_flank(&read[range.clone()]))
        })
    }

    /// The hits that are believed, in order and not overlapping.
    fn best_hits(&self, read: &[Base]) -> Vec<Hit> {
        let (mut hits, mut taken) = (self.hits(read), Vec::<Hit>::new());
        hits.sort_by(|a, b| b.bits.total_cmp(&a.bits));
        for Hit { span, borders, bits } in hits {
            let faces_on = borders[1].is_facing();
            let innermost = if faces_on { span.end - 1 } else { span.start };
            let at = taken.partition_point(|hit| hit.span.start <= innermost);
            let free = at.checked_sub(1).map_or(0, |before| taken[before].span.end)
                ..taken.get(at).map_or(read.len(), |after| after.span.start);
            if !free.contains(&innermost) {
                continue;
            }
            let (span, room, outside) = if faces_on {
                (span.start.max(free.start)..span.end, free.end - span.end, span.start)
            } else {
                (span.start..span.end.min(free.end), span.start - free.start, read.len() - span.end)
            };
            let (is_at_an_end, least_room) = (outside <= 1, self.length * 7 / 8);
            let is_sure = bits >= if is_at_an_end { SURE_BITS_AT_AN_END } else { SURE_BITS };
            let is_expected = room >= least_room && free.len() > self.length + span.len() / 4 && {
                let places = if is_at_an_end { 1 } else { free.len() - least_room };
                bits >= WEAK_BITS + (places as f32).log2()
            };
            if is_sure || is_expected {
                // Only the facing end of a match is exact. The other must not cover the edge of
                // another mark in the same flank.
                let slack = if is_at_an_end { 0 } else { span.len() / 4 };
                let [before, after] = if faces_on { [slack, 0] } else { [0, slack] };
                taken
                    .insert(at, Hit { span: span.start + before..span.end - after, borders, bits });
            }
        }
        taken
    }

    fn hits(&self, read: &[Base]) -> Vec<Hit> {
        let mut hits = vec![];
        for (set, marks) in self.sets.iter().zip(self.marks.chunks(PatternSet::MAX_PATTERNS)) {
            set.find_all(read, |number, found| hits.push(marks[number].hit(read, found)));
            let other = other_strand(read);
            set.find_all(&other, |number, found| {
                let Hit { span, borders: [back, front], bits } = marks[number].hit(&other, found);
                let span = read.len() - span.end..read.len() - span.start;
                hits.push(Hit { span, borders: [front, back], bits });
            });
        }
        hits
    }

    /// Whether words of flanks leave no room for half a strand, as in the body of a plasmid.
    fn is_flank(&self, bases: &[Base]) -> bool {
        const STEP: usize = 4;
        if self.flank_words.is_empty() {
            return false;
        }
        let room = bases.len().min(self.length) / 2;
        let mut unknown = 0;
        Kmer::all(bases, WORD).step_by(STEP).all(|word| {
            unknown = if self.flank_words.contains(&word.key()) { 0 } else { unknown + STEP };
            unknown < room
        })
    }
}

/// How unlikely a match is at any one place, roughly.
fn bits(len: usize, edits: usize) -> f32 {
    2.0 * len as f32 - BITS_OF_AN_EDIT * edits as f32
}

/// How many of an edge's bases are the flank's, by where flawless strands start after them.
///
/// The few strands of a small pool can start alike, which makes the flank seem longer.
fn true_len(edge: &FlankEdge, sample: &[&[Base]], code: Flawless<'_>) -> usize {
    const READS: usize = 64;
    const MOST_SWALLOWED: usize = 4;
    let shortest = edge.len - MOST_SWALLOWED;
    let pattern = Snippet::new(edge.bases[..shortest].iter().copied());
    let mut votes = vec![0; edge.bases.len() + 1];
    for read in sample.iter().take(READS) {
        for read in [read.to_vec(), other_strand(read)] {
            let Match { edits: 0, end } = pattern.find(read.iter().copied()) else { continue };
            let pairs = read[end..].iter().zip(&edge.bases[shortest..]);
            let alike = pairs.take_while(|(a, b)| a.code() == b.code()).count();
            for more in 0..=alike {
                votes[shortest + more] += usize::from(code.at(&read, end + more).is_some());
            }
        }
    }
    // One vote may be chance.
    votes[edge.len] += 1;
    (0..votes.len()).max_by_key(|&len| (votes[len], len == edge.len)).unwrap_or(edge.len)
}
