//! Where a new table would pay for itself.
//!
//! Input is counted in small units. Neighbours are merged, the most alike first, for as long as one
//! table for both costs less than two. Each cut that remains is then moved to its best byte.

use std::{collections::BinaryHeap, ops::Range};

use super::{counts::Counts, symbols::Symbols};
use crate::{Alphabet, alphabet::Letters, kernel::Cpu};

const UNIT_BYTES: usize = 2 << 10;
/// Units grow with the input beyond this many, which bounds their memory.
const MAX_UNITS: usize = 1 << 12;
/// Neighbouring units that [`Cutter::estimate_saving`] looks at together.
const PROBE_BYTES: usize = 16 << 10;

/// What a block's header and a table take, fitted to tables of programs and text.
const BITS_PER_TABLE: f32 = 160.0;
const BITS_PER_SYMBOL: f32 = 5.0;

type Histogram = [u32; 256];

/// Estimates the cost of coding bytes with a table of their own.
pub(crate) struct Cutter {
    kind: Symbols,
    /// The ideal share of the cheapest letter, which is the most that a word can have.
    top_share: f32,
    /// For each different byte. There are more different characters than bytes.
    bits_per_entry: f32,
}

/// Some neighbouring units.
struct Stretch {
    bytes: Range<usize>,
    histogram: Histogram,
    bits: f32,
    /// The units at which the stretches before and after it start.
    neighbours: (Option<usize>, Option<usize>),
}

/// A stretch and the next one, as they were when that one reached to `end`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merger {
    /// The bits of a positive float, which sort as it does.
    saving: u32,
    left: usize,
    end: usize,
}

impl Cutter {
    pub fn new(alphabet: &Alphabet, kind: Symbols, counts: &Counts) -> Self {
        let cheapest = Letters::new(alphabet, 2).costs()[0];
        let top_share = (-alphabet.capacity_per_tick() * cheapest as f64).exp2().min(0.999) as f32;
        let symbols_per_byte = (counts.symbols.len() as f32 / 256.0).sqrt().max(1.0);
        Self { kind, top_share, bits_per_entry: BITS_PER_SYMBOL * symbols_per_byte }
    }

    /// The data in pieces of whole symbols, each worth a table.
    pub fn cut<'a>(&self, data: &'a [u8]) -> Vec<&'a [u8]> {
        let unit = UNIT_BYTES.max(data.len().div_ceil(MAX_UNITS));
        let mut stretches = self.merge(data.chunks(unit).map(counted));
        for right in 1..stretches.len() {
            let (before, after) = stretches.split_at_mut(right);
            let (left, right) = (&mut before[right - 1], &mut after[0]);
            move_cut(data, best_cut(data, left, right, unit), left, right);
        }
        // A unit that lay across a change has now lost its bytes to both sides.
        let left_over = stretches.iter().filter(|it| !it.bytes.is_empty());
        let stretches = self.merge(left_over.map(|it| (it.bytes.len(), it.histogram)));
        let (mut pieces, mut start) = (Vec::new(), 0);
        for stretch in &stretches {
            let end = self.kind.cut(data, stretch.bytes.end);
            // A section may stop three bytes short, and a piece must not be taken for that.
            if start < end && end + size_of::<char>() <= data.len() {
                pieces.push(&data[std::mem::replace(&mut start, end)..end]);
            }
        }
        pieces.push(&data[start..]);
        pieces
    }

    /// About how many bits cutting would save, from evenly spread probes of `budget` bytes in all.
    pub fn estimate_saving(&self, data: &[u8], budget: usize) -> f64 {
        let stride = data.len().div_ceil(budget / PROBE_BYTES).max(PROBE_BYTES);
        let probes = data.chunks(stride).map(|part| &part[..part.len().min(PROBE_BYTES)]);
        let stretches =
            self.merge(probes.flat_map(|probe| probe.chunks(2 * UNIT_BYTES)).map(counted));
        let whole = stretches.iter().fold([0; 256], |whole, it| sum(&whole, &it.histogram));
        let saving = self.bits(&whole) - stretches.iter().map(|it| it.bits).sum::<f32>();
        let probed = stretches.last().map_or(1, |last| last.bytes.end);
        f64::from(saving.max(0.0)) * data.len() as f64 / probed as f64
    }

    fn merge(&self, units: impl Iterator<Item = (usize, Histogram)>) -> Vec<Stretch> {
        let mut all: Vec<Stretch> = Vec::new();
        for (number, (len, histogram)) in units.enumerate() {
            let start = all.last().map_or(0, |last| last.bytes.end);
            all.last_mut().into_iter().for_each(|last| last.neighbours.1 = Some(number));
            let (bits, neighbours) = (self.bits(&histogram), (number.checked_sub(1), None));
            all.push(Stretch { bytes: start..start + len, histogram, bits, neighbours });
        }
        let merger = |all: &[Stretch], left: usize| {
            let (a, b) = (&all[left], &all[all[left].neighbours.1?]);
            let saving = a.bits + b.bits - self.bits(&sum(&a.histogram, &b.histogram));
            (saving > 0.0).then_some(Merger { saving: saving.to_bits(), left, end: b.bytes.end })
        };
        let mut mergers: BinaryHeap<_> =
            (0..all.len()).filter_map(|left| merger(&all, left)).collect();
        while let Some(Merger { saving, left, end }) = mergers.pop() {
            let is_current = |&right: &usize| all[right].bytes.end == end;
            let Some(right) = all[left].neighbours.1.filter(is_current) else { continue };
            let (before, after) = (all[left].neighbours.0, all[right].neighbours.1.take());
            all[left] = Stretch {
                histogram: sum(&all[left].histogram, &all[right].histogram),
                bits: all[left].bits + all[right].bits - f32::from_bits(saving),
                bytes: all[left].bytes.start..end,
                neighbours: (before, after),
            };
            all[right].bytes = 0..0;
            after.into_iter().for_each(|after| all[after].neighbours.0 = Some(left));
            mergers.extend(
                [before, Some(left)].into_iter().flatten().filter_map(|at| merger(&all, at)),
            );
        }
        all.retain(|stretch| !stretch.bytes.is_empty());
        all
    }

    /// Words and table together.
    fn bits(&self, histogram: &Histogram) -> f32 {
        let (total, top, distinct, spread) = Cpu::detect().run(
            #[inline(always)]
            || {
                let (total, top) =
                    (histogram.iter().sum::<u32>(), histogram.iter().fold(0, |a, &b| b.max(a)));
                let distinct = histogram.iter().map(|&count| u32::from(count > 0)).sum::<u32>();
                // Eight sums side by side, as floating point may not be reordered for us.
                let (mut sums, all) = ([0.0; 8], log2(total));
                for counts in histogram.as_chunks::<8>().0 {
                    for (sum, &count) in sums.iter_mut().zip(counts) {
                        *sum += count as i32 as f32 * (all - log2(count));
                    }
                }
                (total as f32, top as f32, distinct, sums.iter().sum::<f32>())
            },
        );
        // A lone symbol has the empty word. Any other word has at least a letter.
        let (share, most) = (top / total, self.top_share);
        let waste = if distinct > 1 && share > most {
            top * (share / most).log2()
                + (total - top) * ((total - top) / total / (1.0 - most)).log2()
        } else {
            0.0
        };
        spread + waste + BITS_PER_TABLE + self.bits_per_entry * distinct as f32
    }
}

/// To within 0.0002, and without a call, so that it is done eight at a time.
#[inline(always)]
fn log2(count: u32) -> f32 {
    let bits = (count as i32 as f32).to_bits();
    let x = f32::from_bits(bits & 0x007F_FFFF | 0x3F80_0000) - 1.0;
    ((bits >> 23) as i32 - 127) as f32
        + x
        + x * (1.0 - x) * (0.438_07 + x * (x * 0.080_31 - 0.236_69))
}

fn counted(unit: &[u8]) -> (usize, Histogram) {
    let mut tables = [[0u16; 256]; 4];
    let (groups, rest) = unit.as_chunks::<4>();
    for group in groups {
        tables.iter_mut().zip(group).for_each(|(table, &byte)| table[usize::from(byte)] += 1);
    }
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    let total = |byte: usize| tables.iter().map(|table| u32::from(table[byte])).sum();
    (unit.len(), std::array::from_fn(total))
}

fn sum(a: &Histogram, b: &Histogram) -> Histogram {
    std::array::from_fn(|byte| a[byte] + b[byte])
}

fn move_cut(data: &[u8], to: usize, left: &mut Stretch, right: &mut Stretch) {
    let from = std::mem::replace(&mut left.bytes.end, to);
    right.bytes.start = to;
    let (giver, taker) = if to < from { (left, right) } else { (right, left) };
    for &byte in &data[from.min(to)..from.max(to)] {
        giver.histogram[usize::from(byte)] -= 1;
        taker.histogram[usize::from(byte)] += 1;
    }
}

/// The place near the end of `left` that gives the most bytes to the table that suits them.
fn best_cut(data: &[u8], left: &Stretch, right: &Stretch, unit: usize) -> usize {
    let price = |stretch: &Stretch, byte: usize| {
        // A byte that a table lacks needs a place in it too.
        let count = stretch.histogram[byte];
        log2(stretch.bytes.len() as u32) - if count == 0 { -BITS_PER_SYMBOL } else { log2(count) }
    };
    let gains: [f32; 256] = std::array::from_fn(|byte| price(right, byte) - price(left, byte));
    let start = left.bytes.end - unit.min(left.bytes.len());
    let (mut gain, mut best) = (0.0, (0.0, start));
    for at in start..right.bytes.start + unit.min(right.bytes.len()) {
        gain += gains[usize::from(data[at])];
        if gain > best.0 {
            best = (gain, at + 1);
        }
    }
    best.1
}
