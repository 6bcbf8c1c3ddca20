//! Bases as a sequencer calls them: one at a time, in short words, and in batches of reads.

use crate::{
    repair::packet::{FIRST_SYMBOL, Symbol, UNKNOWN},
    text::reads::RawRead,
};

/// A base in the low two bits, and above them its Phred quality. Quality 0 is an `N`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Base(u8);

/// Also that of a base whose quality is not known.
pub(super) const BEST_QUALITY: u8 = 63;

/// A longer read is taken in parts, which overlap by more than a strand with its primers.
pub(super) const MAX_READ_BASES: usize = 1 << 15;
const OVERLAP_BASES: usize = 512;

impl Base {
    pub const UNCALLED: Self = Self(0);

    /// From its place in `ACGT`, and a quality that is brought into range.
    pub fn new(code: u8, quality: u8) -> Self {
        Self(quality.clamp(1, BEST_QUALITY) << 2 | code)
    }

    /// Any letter but those of DNA and RNA is an `N`.
    fn of_letter(letter: u8, quality: u8) -> Self {
        let is_base = matches!(letter | 0x20, b'a' | b'c' | b'g' | b't' | b'u');
        if is_base { Self::new(code_of(letter), quality) } else { Self::UNCALLED }
    }

    /// From the symbol of a base that was written.
    pub fn of_symbol(symbol: Symbol) -> Self {
        Self::new((symbol - FIRST_SYMBOL) as u8, BEST_QUALITY)
    }

    pub fn parse(text: &str) -> Vec<Self> {
        text.bytes().map(|letter| Self::of_letter(letter, BEST_QUALITY)).collect()
    }

    /// Its place in `ACGT`.
    pub fn code(self) -> u8 {
        self.0 & 3
    }

    pub fn quality(self) -> u8 {
        self.0 >> 2
    }

    pub fn complement(self) -> Self {
        Self(self.0 ^ 3)
    }

    /// Whether it is no `N`.
    pub fn is_called(self) -> bool {
        self.0 >= 4
    }

    pub fn symbol(self) -> Symbol {
        if self.is_called() { FIRST_SYMBOL + Symbol::from(self.code()) } else { UNKNOWN }
    }

    /// Its symbol, and the chance of a substitution. That is half of what the quality says, since
    /// a quality counts insertions and deletions too.
    pub fn received(self) -> (Symbol, f32) {
        const ONE_DECIBEL_LESS: f32 = 0.794_328;
        const CHANCES: [f32; 64] = {
            let (mut chances, mut quality) = ([0.5; 64], 1);
            while quality < 64 {
                chances[quality] = chances[quality - 1] * ONE_DECIBEL_LESS;
                quality += 1;
            }
            chances
        };
        (self.symbol(), CHANCES[usize::from(self.quality())])
    }
}

/// The place in `ACGT` of one of those in either case, or of `U`, from the bits in which they differ.
pub(super) fn code_of(letter: u8) -> u8 {
    (letter >> 1 ^ letter >> 2) & 3
}

/// The reverse complement, a base at a time.
pub(super) fn backwards(bases: &[Base]) -> impl Iterator<Item = Base> + Clone {
    bases.iter().rev().map(|base| base.complement())
}

/// The reverse complement.
pub(super) fn other_strand(bases: &[Base]) -> Vec<Base> {
    backwards(bases).collect()
}

/// Up to 16 bases at two bits each, the last one lowest, and the same of the other strand.
#[derive(Clone, Copy)]
pub(super) struct Kmer {
    forward: u32,
    backward: u32,
    len: u32,
}

impl Kmer {
    /// Each word of `len` bases in a read, in order.
    pub fn all(read: &[Base], len: usize) -> impl Iterator<Item = Self> {
        let empty = Self { forward: 0, backward: 0, len: len as u32 };
        let step = |kmer: &mut Self, base: &Base| {
            *kmer = kmer.then(base.code());
            Some(*kmer)
        };
        read.iter().scan(empty, step).skip(len - 1)
    }

    pub fn of_key(key: u32, len: usize) -> Self {
        let empty = Self { forward: 0, backward: 0, len: len as u32 };
        Self { forward: key, ..empty }.codes().fold(empty, Self::then)
    }

    /// The word one base further on.
    pub fn then(self, code: u8) -> Self {
        Self {
            forward: (self.forward << 2 | u32::from(code)) & u32::MAX >> (32 - 2 * self.len),
            backward: self.backward >> 2 | u32::from(code ^ 3) << (2 * self.len - 2),
            ..self
        }
    }

    pub fn other_strand(self) -> Self {
        Self { forward: self.backward, backward: self.forward, ..self }
    }

    /// A number that is the same for both strands.
    pub fn key(self) -> u32 {
        self.forward.min(self.backward)
    }

    /// Whether the key is that of the other strand.
    pub fn is_flipped(self) -> bool {
        self.backward < self.forward
    }

    pub fn codes(self) -> impl Iterator<Item = u8> {
        (0..self.len).rev().map(move |at| (self.forward >> (2 * at)) as u8 & 3)
    }
}

/// Some reads, end to end.
#[derive(Default)]
pub(super) struct Batch {
    bases: Vec<Base>,
    ends: Vec<u32>,
}

impl Batch {
    pub fn add(&mut self, RawRead { bases, qualities }: RawRead<'_>) {
        // Qualities that are all alike are placeholders.
        let is_flat = qualities.iter().fold(true, |all, &it| all & (it == qualities[0]));
        let last_start = bases.len().saturating_sub(OVERLAP_BASES + 1);
        for start in (0..=last_start).step_by(MAX_READ_BASES - OVERLAP_BASES) {
            let part = start..bases.len().min(start + MAX_READ_BASES);
            if is_flat {
                self.bases.extend(bases[part].iter().map(|&it| Base::of_letter(it, BEST_QUALITY)));
            } else {
                let called = bases[part.clone()].iter().zip(&qualities[part]);
                self.bases
                    .extend(called.map(|(&it, q)| Base::of_letter(it, q.saturating_sub(b'!'))));
            }
            self.ends.push(self.bases.len() as u32);
        }
    }

    pub fn clear(&mut self) {
        self.bases.clear();
        self.ends.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bases(&self) -> usize {
        self.bases.len()
    }

    pub fn read(&self, number: usize) -> &[Base] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bases[start as usize..self.ends[number] as usize]
    }

    /// Reads of about so many bases in all, from all over the batch.
    pub fn sample(&self, bases: usize) -> Vec<&[Base]> {
        // An odd step takes both reads of interleaved pairs.
        let step = (self.bases() / bases) | 1;
        (0..self.len()).step_by(step).map(|number| self.read(number)).collect()
    }
}
