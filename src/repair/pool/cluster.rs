//! Sorts reads by the strand that they are of.
//!
//! In each round every read names the one of its short words that a new hash ranks first. Reads
//! that name the same word are compared around it, and joined if they are alike. A round takes
//! time in proportion to the reads, and the rounds end when they find little more.

use super::{
    bases::{Base, Pattern},
    likeness::Likeness,
};
use crate::{Result, Stage, progress::Progress, workers::Workers};

const MIN_ROUNDS: u32 = 3;
const MAX_ROUNDS: u32 = 32;
const ITEMS_IN_A_JOB: usize = 2048;
/// A read is compared with this many before it that name the same word.
const NEIGHBOURS: usize = 2;

/// A read in a cluster.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub read: u32,
    /// Members that differ in this are of opposite strands.
    pub is_flipped: bool,
}

pub(super) struct Clusters {
    /// The largest first.
    pub all: Vec<Vec<Member>>,
    /// The share of bases in which the reads that were joined differ.
    pub difference: f32,
}

/// The word that a read names, which is the same for both strands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Sketch {
    hash: u32,
    /// Where it is in the strand that has the word's lesser form.
    place: i16,
    read: u32,
    start: u16,
    is_flipped: bool,
}

/// `length` is that of a strand.
pub(super) fn cluster(
    reads: &[Box<[Base]>],
    length: usize,
    likeness: Likeness,
    workers: &Workers,
    progress: &Progress,
) -> Result<Clusters> {
    // Long enough that few reads share a word by chance, and no longer, since errors break words.
    let bits = ((reads.len() * length) as f32).log2().max(18.0);
    let word = ((bits / likeness.density) as usize).min(16);
    let mut sets = Sets::new(reads.len());
    let (mut edits, mut compared) = (0, 1);
    for round in 0..MAX_ROUNDS {
        let mut sketches = Vec::with_capacity(reads.len());
        let sketch_some = |first: usize| {
            let some = (first as u32..).zip(reads[first..].iter().take(ITEMS_IN_A_JOB));
            Ok(some.filter_map(|(at, read)| sketch(at, read, length, word, round)).collect())
        };
        workers.for_each(
            (0..reads.len()).step_by(ITEMS_IN_A_JOB),
            sketch_some,
            |some: Vec<_>| {
                sketches.extend(some);
                Ok(())
            },
        )?;
        sketches.sort_unstable();

        let mut pairs = vec![];
        for (at, b) in sketches.iter().enumerate() {
            let before = sketches[..at].iter().rev().take(NEIGHBOURS);
            for a in
                before.take_while(|a| a.hash == b.hash && b.place - a.place <= length as i16 / 3)
            {
                if sets.root(a.read).read != sets.root(b.read).read {
                    pairs.push((a, b));
                }
            }
        }
        let compare_some = |pairs: &[(&Sketch, &Sketch)]| {
            let alike = |&(a, b): &(&Sketch, &Sketch)| {
                let (edits, bases) = compare(reads, length, word, a, b);
                likeness.is_telling(edits, bases).then_some((*a, *b, (edits, bases)))
            };
            Ok(pairs.iter().filter_map(alike).collect())
        };
        let before = sets.count;
        workers.for_each(pairs.chunks(ITEMS_IN_A_JOB), compare_some, |alike: Vec<_>| {
            for (a, b, (differences, bases)) in alike {
                sets.join(a.read, b.read, a.is_flipped != b.is_flipped);
                (edits, compared) = (edits + differences, compared + bases);
            }
            Ok(())
        })?;
        progress.report(Stage::Clustering, (reads.len() - sets.count) as u64, None);
        if round + 1 >= MIN_ROUNDS && (before - sets.count) * 1000 < before {
            break;
        }
    }
    Ok(Clusters { all: sets.into_clusters(), difference: edits as f32 / compared as f32 })
}

/// What follows a strand's length of bases is adapter, which all reads share.
fn own_part(read: &[Base], length: usize) -> &[Base] {
    &read[..read.len().min(length)]
}

fn sketch(read: u32, bases: &[Base], length: usize, word: usize, round: u32) -> Option<Sketch> {
    let (mask, salt) = (u32::MAX >> (32 - 2 * word), (round + 1).wrapping_mul(0x85EB_CA6B));
    let (mut forward, mut backward, mut best) = (0, 0, u64::MAX);
    for (at, base) in own_part(bases, length).iter().enumerate() {
        forward = (forward << 2 | u32::from(base.code())) & mask;
        backward = backward >> 2 | u32::from(base.complement().code()) << (2 * word - 2);
        if let Some(start) = (at + 1).checked_sub(word) {
            let hash = (forward.min(backward) ^ salt).wrapping_mul(0x9E37_79B1);
            best = best
                .min(u64::from(hash) << 32 | (start as u64) << 1 | u64::from(backward < forward));
        }
    }
    let (start, is_flipped) = (best as u16 >> 1, best & 1 == 1);
    let place = if is_flipped { (length - word) as i16 - start as i16 } else { start as i16 };
    (best != u64::MAX).then_some(Sketch {
        hash: (best >> 32) as u32,
        place,
        read,
        start,
        is_flipped,
    })
}

/// The edits between two reads on both sides of their word, and in how many bases.
fn compare(
    reads: &[Box<[Base]>],
    length: usize,
    word: usize,
    a: &Sketch,
    b: &Sketch,
) -> (usize, usize) {
    // Each side is read outwards, into a buffer that has room for the longest match.
    let sides = |sketch: &Sketch| {
        let (before, rest) =
            own_part(&reads[sketch.read as usize], length).split_at(sketch.start.into());
        let orient = |base: &Base| if sketch.is_flipped { base.complement() } else { *base };
        let mut sides: [Vec<_>; 2] = [
            before.iter().rev().take(80).map(orient).collect(),
            rest[word..].iter().take(80).map(orient).collect(),
        ];
        sides.rotate_left(sketch.is_flipped.into());
        sides
    };
    let (mut edits, mut bases) = (0, 0);
    for (a, b) in sides(a).into_iter().zip(sides(b)) {
        let (shorter, longer) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let pattern = Pattern::new(shorter.into_iter());
        edits += pattern.find_at_start(longer.into_iter()).edits;
        bases += pattern.len;
    }
    (edits, bases)
}

/// Disjoint sets of reads, in which each knows whether it is flipped against its parent.
struct Sets {
    parents: Vec<Member>,
    sizes: Vec<u32>,
    count: usize,
}

impl Sets {
    fn new(count: usize) -> Self {
        let parents = (0..count as u32).map(|read| Member { read, is_flipped: false }).collect();
        Self { parents, sizes: vec![1; count], count }
    }

    fn root(&self, read: u32) -> Member {
        let mut at = Member { read, is_flipped: false };
        while let parent = self.parents[at.read as usize]
            && parent.read != at.read
        {
            at = Member { read: parent.read, is_flipped: at.is_flipped != parent.is_flipped };
        }
        at
    }

    fn join(&mut self, a: u32, b: u32, are_opposite: bool) {
        let mut roots = [self.root(a), self.root(b)];
        roots.sort_by_key(|root| self.sizes[root.read as usize]);
        let [small, large] = roots;
        if small.read != large.read {
            let is_flipped = small.is_flipped ^ large.is_flipped ^ are_opposite;
            self.parents[small.read as usize] = Member { read: large.read, is_flipped };
            self.sizes[large.read as usize] += self.sizes[small.read as usize];
            self.count -= 1;
        }
    }

    fn into_clusters(self) -> Vec<Vec<Member>> {
        let mut all = vec![vec![]; self.parents.len()];
        for read in 0..self.parents.len() as u32 {
            let root = self.root(read);
            all[root.read as usize].push(Member { read, is_flipped: root.is_flipped });
        }
        all.retain(|members| !members.is_empty());
        all.sort_by_key(|members| std::cmp::Reverse(members.len()));
        all
    }
}
