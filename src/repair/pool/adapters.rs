//! Finds what many reads have in front of their strands: adapters, and primers that were not named.
//!
//! Left on, it would make the reads of all strands alike.

use std::collections::HashMap;

use super::bases::{Base, Pattern};

const WORD: usize = 10;
const MASK: u32 = (1 << (2 * WORD)) - 1;
const SAMPLES: usize = 2048;
/// So many of the commonest words are followed, if they are seen so often.
const ATTEMPTS: usize = 8;
const LEAST_COUNT: u32 = 16;
const MAX_BASES: usize = 256;
/// An adapter is known by its last bases.
const KNOWN_BY: std::ops::RangeInclusive<usize> = 16..=24;

/// Cuts the adapters off the reads that are longer than a strand of `length` bases.
pub(super) fn remove_adapters(reads: &mut [Box<[Base]>], length: usize) {
    let is_long = |read: &[Base]| read.len() > length + KNOWN_BY.start() / 2;
    let long: Vec<&[Base]> =
        reads.iter().map(|read| &**read).filter(|read| is_long(read)).collect();
    let sample: Vec<_> = long.iter().copied().step_by(long.len() / SAMPLES + 1).collect();
    let adapters = adapters(&sample, length);
    for read in reads.iter_mut().filter(|read| is_long(read)) {
        if let Some(end) = adapters.iter().filter_map(|known| end_of(known, read, length)).max() {
            *read = read[end..].into();
        }
    }
}

fn adapters(sample: &[&[Base]], length: usize) -> Vec<Pattern> {
    let mut counts = HashMap::new();
    for word in sample.iter().flat_map(|read| front(read, length).windows(WORD)) {
        let word = word.iter().fold(0, |word, base| word << 2 | u32::from(base.code()));
        *counts.entry(word).or_insert(0) += 1;
    }
    let mut found = vec![];
    for _ in 0..ATTEMPTS {
        let commonest = counts.iter().map(|(&word, &count)| (count, word)).max();
        let Some((LEAST_COUNT.., word)) = commonest else { break };
        let bases = follow(word, &mut counts);
        let pattern =
            Pattern::new(bases[bases.len().saturating_sub(*KNOWN_BY.end())..].iter().copied());
        let reads = sample.iter().filter(|read| end_of(&pattern, read, length).is_some()).count();
        if KNOWN_BY.contains(&pattern.len) && 8 * reads >= sample.len() {
            found.push(pattern);
        }
    }
    found
}

/// The bases around a word as far as most reads agree on them. Their words leave `counts`.
fn follow(first: u32, counts: &mut HashMap<u32, u32>) -> Vec<Base> {
    let run = |step: fn(u32, u32) -> u32| -> Vec<u32> {
        let next = |&word: &u32| {
            let count = |word| (counts.get(&word).copied().unwrap_or(0), word);
            let ways = [0, 1, 2, 3].map(|base| count(step(word, base)));
            let (most, next) = ways.into_iter().max()?;
            let all: u32 = ways.iter().map(|way| way.0).sum();
            (2 * most >= LEAST_COUNT && 10 * most >= 7 * all).then_some(next)
        };
        std::iter::successors(Some(first), next).take(MAX_BASES).collect()
    };
    let back = run(|word, base| word >> 2 | base << (2 * WORD - 2));
    let on = run(|word, base| (word << 2 | base) & MASK);
    let words: Vec<_> = back.into_iter().rev().chain(on.into_iter().skip(1)).collect();
    words.iter().for_each(|word| _ = counts.remove(word));
    let start = (1..WORD).rev().map(|at| words[0] >> (2 * at));
    start.chain(words.iter().copied()).map(|word| Base::new(word as u8 & 3, u8::MAX)).collect()
}

/// Where an adapter ends in a read, if a strand has room after it.
fn end_of(adapter: &Pattern, read: &[Base], length: usize) -> Option<usize> {
    let found = adapter.find(front(read, length).iter().copied());
    (adapter.is_credible(found) && read.len() - found.end >= length * 7 / 8).then_some(found.end)
}

/// Where an adapter can be, and a little of the strand.
fn front(read: &[Base], length: usize) -> &[Base] {
    &read[..read.len() - length * 3 / 4]
}
