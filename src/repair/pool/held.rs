//! The pieces of reads that wait to be decoded, at two bits a base.

use std::ops::Range;

use super::{
    bases::{BEST_QUALITY, Base},
    cut::{PieceKind, Sides},
    pattern::Snippet,
};
use crate::repair::packet::mix;

/// The most that is held, in pieces and in their packed bytes.
pub(super) const MAX_PIECES: usize = 1 << 27;
pub(super) const MAX_BYTES: u64 = 8 << 30;

/// Pieces start at multiples of this, so that 32 bits reach all of them.
const ALIGNMENT: usize = 2;
/// After the last piece, so that 16 bytes can be loaded from anywhere in it.
const PADDING: [u8; 16] = [0; 16];
/// How many pieces are remembered, so that a repeat of one is only counted.
const REMEMBERED_BITS: u32 = 16;
/// A quality is kept as half of it, rounded up, in four bits. The top value stands for all above.
const TOP_GRADE: u8 = 15;

pub(super) struct HeldPieces {
    /// For each piece, the low bits of its bases, then their high bits, then any grades.
    bytes: Vec<u8>,
    entries: Vec<HeldEntry>,
    /// By a hash of its bytes, the last piece that had it.
    remembered: Vec<u32>,
    max_pieces: usize,
    /// How many pieces found no room.
    pub turned_away: u64,
}

#[derive(Clone, Copy)]
struct HeldEntry {
    start: u32,
    copies: u16,
    shape: PieceShape,
}

#[derive(Clone, Copy, PartialEq)]
struct PieceShape {
    len: u16,
    has_grades: bool,
    kind: PieceKind,
    sides: Sides,
}

/// A piece that is ready to be held. Any thread can make one.
pub(super) struct Packed {
    bytes: Vec<u8>,
    shape: PieceShape,
    hash: u64,
}

/// A piece that is held.
#[derive(Clone, Copy)]
pub(super) struct HeldPiece<'a> {
    /// From its start on, and past its end.
    bytes: &'a [u8],
    entry: HeldEntry,
}

impl Packed {
    pub fn new(bases: &[Base], kind: PieceKind, sides: Sides) -> Self {
        let grade = |base: &Base| base.quality().div_ceil(2).min(TOP_GRADE);
        let has_grades = bases.iter().map(grade).min() < Some(TOP_GRADE);
        let plane = bases.len().div_ceil(8);
        let mut bytes = vec![0; 2 * plane];
        for (at, some) in bases.chunks(8).enumerate() {
            // A multiplication gathers the lowest bit of each of eight bytes.
            let gather =
                |codes: u64| (codes & (u64::MAX / 255)).wrapping_mul(0x0102_0408_1020_4080);
            let codes = some.iter().rfold(0, |codes, base| codes << 8 | u64::from(base.code()));
            bytes[at] = (gather(codes) >> 56) as u8;
            bytes[plane + at] = (gather(codes >> 1) >> 56) as u8;
        }
        if has_grades {
            let pair = |two: &[Base]| two.iter().rfold(0, |pair, base| pair << 4 | grade(base));
            bytes.extend(bases.chunks(2).map(pair));
        }
        let hash = bytes.iter().take(2 * plane).fold(0, |hash, &byte| mix(hash, byte.into()));
        Self { bytes, shape: PieceShape { len: bases.len() as u16, has_grades, kind, sides }, hash }
    }
}

impl HeldPieces {
    pub fn new(max_pieces: usize) -> Self {
        let remembered = vec![u32::MAX; 1 << REMEMBERED_BITS];
        Self { bytes: PADDING.into(), entries: vec![], remembered, max_pieces, turned_away: 0 }
    }

    /// Returns the piece's number if it is new, and there is room for it.
    pub fn add(&mut self, Packed { bytes, shape, hash }: &Packed) -> Option<u32> {
        let slot = &mut self.remembered[(hash >> (64 - REMEMBERED_BITS)) as usize];
        if let Some(entry) = self.entries.get_mut(*slot as usize)
            && entry.shape == *shape
            && entry.copies < u16::MAX
            && self.bytes[entry.start as usize * ALIGNMENT..].starts_with(bytes)
        {
            entry.copies += 1;
            return None;
        }
        let start = (self.bytes.len() - PADDING.len()).next_multiple_of(ALIGNMENT);
        if self.entries.len() == self.max_pieces || (start + bytes.len()) as u64 >= MAX_BYTES {
            self.turned_away += 1;
            return None;
        }
        self.bytes.truncate(start);
        self.bytes.extend(bytes);
        self.bytes.extend(PADDING);
        *slot = self.entries.len() as u32;
        self.entries.push(HeldEntry {
            start: (start / ALIGNMENT) as u32,
            copies: 1,
            shape: *shape,
        });
        Some(*slot)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, number: u32) -> HeldPiece<'_> {
        let entry = self.entries[number as usize];
        HeldPiece { bytes: &self.bytes[entry.start as usize * ALIGNMENT..], entry }
    }

    /// The numbers of the pieces of some kinds.
    pub fn of_kinds(&self, kinds: &[PieceKind]) -> impl Iterator<Item = u32> {
        let numbered = (0..).zip(&self.entries);
        numbered.filter(|(_, entry)| kinds.contains(&entry.shape.kind)).map(|(number, _)| number)
    }

    pub fn set_kind(&mut self, number: u32, kind: PieceKind) {
        self.entries[number as usize].shape.kind = kind;
    }
}

impl HeldPiece<'_> {
    pub fn len(self) -> usize {
        self.entry.shape.len.into()
    }

    pub fn kind(self) -> PieceKind {
        self.entry.shape.kind
    }

    pub fn sides(self) -> Sides {
        self.entry.shape.sides
    }

    /// How many times it came.
    pub fn copies(self) -> u32 {
        self.entry.copies.into()
    }

    /// Up to 64 of its bases.
    #[inline(always)]
    pub fn snippet(self, range: Range<usize>) -> Snippet {
        let load = |plane: usize| {
            let bytes = self.bytes[plane + range.start / 8..].first_chunk();
            (u128::from_le_bytes(*bytes.expect("padding follows")) >> (range.start % 8)) as u64
        };
        Snippet { low: load(0), high: load(self.len().div_ceil(8)), len: range.len() }
    }

    pub fn bases(self, range: Range<usize>) -> Vec<Base> {
        let mut bases = Vec::with_capacity(range.len());
        for start in range.clone().step_by(Snippet::MAX_BASES) {
            let codes = self.snippet(start..range.end.min(start + Snippet::MAX_BASES)).codes();
            bases.extend(codes.map(|code| Base::new(code, BEST_QUALITY)));
        }
        if self.entry.shape.has_grades {
            let grades = &self.bytes[2 * self.len().div_ceil(8)..];
            for (at, base) in range.zip(&mut bases) {
                *base = match grades[at / 2] >> (at % 2 * 4) & 15 {
                    0 => Base::UNCALLED,
                    TOP_GRADE => *base,
                    grade => Base::new(base.code(), 2 * grade),
                };
            }
        }
        bases
    }

    pub fn all_bases(self) -> Vec<Base> {
        self.bases(0..self.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_are_counted_and_pieces_past_the_limit_are_turned_away() {
        let mut held = HeldPieces::new(2);
        let mut first = Base::parse(&"GATTACA".repeat(11));
        (first[3], first[76]) = (Base::UNCALLED, Base::new(2, 12));
        let (second, third) = (Base::parse("ACGTTGCAA"), Base::parse("TTTT"));
        let numbers = [&first, &second, &first, &third, &first]
            .map(|bases| held.add(&Packed::new(bases, PieceKind::Likely, Sides::default())));
        assert_eq!(numbers, [Some(0), Some(1), None, None, None]);
        assert_eq!((held.get(0).copies(), held.get(1).copies(), held.turned_away), (3, 1, 1));
        assert_eq!((held.get(0).all_bases(), held.get(1).all_bases()), (first, second));
    }
}
