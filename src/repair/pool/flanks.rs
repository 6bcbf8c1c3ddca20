//! Learns the sequences that stand beside the strands in many reads: primers, adapters, a plasmid.
//!
//! Such a *flank* is spelled out by following the commonest words of a sample from one to the
//! next. Where it meets the strands, the reads part ways, since each goes on with a strand of its
//! own. That is an *edge* of the flank, and reads are cut there.

use std::collections::HashSet;

use super::{
    bases::{BEST_QUALITY, Base, Kmer, other_strand},
    pattern::PatternSet,
};

/// The shortest flank that can be learned.
pub(super) const WORD: usize = 12;
/// A flank's commonest word comes at least so often, and in one read of so many.
const LEAST_COUNT: usize = 12;
const RARITY: usize = 32;
/// Limits on the work for one sample.
const MAX_FLANKS: usize = 64;
const MAX_FLANK_BASES: usize = 1 << 15;
/// So many bases past an edge, at most one in `SCATTER` of the reads still goes the commonest way.
/// The smallest pool has more strands than that, and a common error in a flank takes fewer reads.
const LOOKAHEAD: usize = 6;
const SCATTER: usize = 3;
/// A flank that runs into so many of one base has met a tail, whose length varies.
const TAIL_BASES: usize = 6;

/// A sequence that many reads have.
pub(super) struct Flank {
    pub bases: Vec<Base>,
    pub edges: Vec<FlankEdge>,
}

/// An end of a flank, on the strand that reads towards it.
pub(super) struct FlankEdge {
    /// The flank's last bases, and then the few that most often follow.
    pub bases: Vec<Base>,
    /// How many of those are the flank's.
    pub len: usize,
    /// The one or two bases of a tail that stands between the flank and the strand, if one does.
    pub tail: Vec<u8>,
}

/// The flanks in a sample of reads, but for those whose words are `known`.
pub(super) fn flanks(sample: &[&[Base]], known: &HashSet<u32>) -> Vec<Flank> {
    let words = sample.iter().flat_map(|read| Kmer::all(read, WORD));
    let mut keys: Vec<_> = words.map(Kmer::key).collect();
    keys.sort_unstable();
    let least = LEAST_COUNT.max(sample.len() / RARITY);
    let common = keys.chunk_by(|a, b| a == b).filter(|same| same.len() >= least);
    let mut seeds: Vec<_> = common.map(|same| (same.len(), same[0])).collect();
    seeds.sort_unstable();

    let mut words = WordCounts { keys: &keys, least, taken: known.clone() };
    let spell =
        |(_, key): (usize, u32)| words.taken.insert(key).then(|| words.flank_around(key))?;
    seeds.into_iter().rev().filter_map(spell).take(MAX_FLANKS).collect()
}

#[derive(PartialEq)]
enum FlankEnd {
    /// With the commonest bases past it, and the codes of a tail.
    Edge { past: Vec<Base>, tail: Vec<u8> },
    /// The next word is part of a flank already.
    Taken,
    /// The reads end, or go on with a tail.
    Fading,
}

struct WordCounts<'a> {
    /// Of every word in the sample, sorted.
    keys: &'a [u32],
    least: usize,
    /// The words that are part of a flank already.
    taken: HashSet<u32>,
}

impl WordCounts<'_> {
    fn flank_around(&mut self, key: u32) -> Option<Flank> {
        let seed = Kmer::of_key(key, WORD);
        let (before, start) = self.follow(seed.other_strand());
        let (after, end) = self.follow(seed);
        let middle = seed.codes().map(called).collect();
        let bases = [other_strand(&before), middle, after].concat();
        // The words that straddle a known flank's edge are common too, and are no flank.
        let is_straddling = [&start, &end].contains(&&FlankEnd::Taken) && bases.len() < 2 * WORD;
        let ends = [(&other_strand(&bases), start), (&bases, end)];
        let edges = ends.into_iter().filter_map(|(flank, end)| edge(flank, end)).collect();
        (!is_straddling).then_some(Flank { bases, edges })
    }

    /// The rest of a flank after a word, and why it ends.
    fn follow(&mut self, mut word: Kmer) -> (Vec<Base>, FlankEnd) {
        let mut bases = vec![];
        while bases.len() < MAX_FLANK_BASES {
            let counts = self.counts_after(word);
            let (code, all) = (commonest(counts), counts.iter().sum::<usize>());
            if 3 * all < 2 * self.least {
                break;
            }
            if 10 * counts[usize::from(code)] < 7 * all {
                let (past, last) = self.look_ahead(word);
                if SCATTER * self.count(last) <= all {
                    return (bases, FlankEnd::Edge { past, tail: self.tail_after(word) });
                }
            }
            word = word.then(code);
            if !self.taken.insert(word.key()) {
                let is_tail = word.then(code).key() == word.key();
                return (bases, if is_tail { FlankEnd::Fading } else { FlankEnd::Taken });
            }
            bases.push(called(code));
        }
        (bases, FlankEnd::Fading)
    }

    /// The next few bases of the commonest way on, and the word that they end with.
    fn look_ahead(&self, mut word: Kmer) -> (Vec<Base>, Kmer) {
        let step = |_| {
            let code = commonest(self.counts_after(word));
            word = word.then(code);
            called(code)
        };
        ((0..LOOKAHEAD).map(step).collect(), word)
    }

    /// Two bases that the reads go on with at random, if they do. Enzymes add such tails.
    fn tail_after(&self, mut word: Kmer) -> Vec<u8> {
        const STEPS: usize = 4;
        let mut step = |_| {
            let counts = self.counts_after(word);
            let all: usize = counts.iter().sum();
            word = word.then(commonest(counts));
            let usual = (0..4).filter(|&code| 8 * counts[usize::from(code)] > all);
            if all >= LEAST_COUNT { usual.collect() } else { vec![] }
        };
        let first: Vec<_> = step(0);
        if first.len() == 2 && (1..STEPS).all(|at| step(at) == first) { first } else { vec![] }
    }

    fn counts_after(&self, word: Kmer) -> [usize; 4] {
        [0, 1, 2, 3].map(|code| self.count(word.then(code)))
    }

    fn count(&self, word: Kmer) -> usize {
        let first = self.keys.partition_point(|&key| key < word.key());
        self.keys[first..].partition_point(|&key| key == word.key())
    }
}

/// The edge at the end of a flank, if the reads part ways there or a tail begins.
fn edge(flank: &[Base], end: FlankEnd) -> Option<FlankEdge> {
    let run = flank.iter().rev().take_while(|&base| Some(base) == flank.last()).count();
    let (flank, past, tail) = match end {
        _ if run >= TAIL_BASES => (&flank[..flank.len() - run], vec![], vec![flank.last()?.code()]),
        FlankEnd::Edge { past, tail } => (flank, past, tail),
        FlankEnd::Taken | FlankEnd::Fading => return None,
    };
    let last = &flank[flank.len().saturating_sub(PatternSet::MAX_BASES)..];
    (last.len() >= WORD).then(|| FlankEdge { bases: [last, &past].concat(), len: last.len(), tail })
}

fn commonest(counts: [usize; 4]) -> u8 {
    (0..4).max_by_key(|&code| counts[usize::from(code)]).unwrap_or(0)
}

fn called(code: u8) -> Base {
    Base::new(code, BEST_QUALITY)
}
