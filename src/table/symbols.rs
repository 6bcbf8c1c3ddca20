//! What input is cut into, bytes or characters.

use crate::{
    Result,
    choice::choice,
    error::invalid,
    fields::{FieldReader, Fields},
};

/// A byte that is not part of a valid character is the symbol of this plus its value. Those
/// numbers are surrogates, which no character has.
const STRAY_BYTES: u32 = 0xDC00;

choice! {
    /// What counts as one symbol of the input.
    pub enum Symbols as "kind of symbol" {
        /// Each byte.
        #[default]
        Bytes = "bytes",
        /// Each UTF-8 character, and each byte that is not part of one.
        Utf8 = "utf8",
    }
}

impl Symbols {
    /// The last place at or before `limit` that is certainly between two symbols.
    pub(crate) fn cut(self, data: &[u8], limit: usize) -> usize {
        if limit >= data.len() || self == Self::Bytes {
            return limit.min(data.len());
        }
        let is_start = |&at: &usize| data[at] & 0xC0 != 0x80;
        (limit.saturating_sub(3).max(1)..=limit).rev().find(is_start).unwrap_or(limit)
    }

    /// Pieces of whole symbols, each of at most `limit` bytes; `limit` is at least 4.
    pub(crate) fn pieces(self, mut data: &[u8], limit: usize) -> Vec<&[u8]> {
        let mut pieces = Vec::new();
        while !data.is_empty() {
            let piece;
            (piece, data) = data.split_at(self.cut(data, limit));
            pieces.push(piece);
        }
        pieces
    }

    #[inline]
    pub(crate) fn for_each(self, mut data: &[u8], mut visit: impl FnMut(u32)) {
        if self == Self::Bytes {
            return data.iter().for_each(|&byte| visit(byte.into()));
        }
        while let Some((&first, rest)) = data.split_first() {
            let symbol;
            (symbol, data) =
                if first < 0x80 { (first.into(), rest) } else { beyond_ascii(first, rest) };
            visit(symbol);
        }
    }

    pub(crate) fn split(self, data: &[u8]) -> Vec<u32> {
        let mut symbols = Vec::with_capacity(data.len());
        self.for_each(data, |symbol| symbols.push(symbol));
        symbols
    }

    /// A symbol's bytes, first lowest. No byte after the first is zero.
    pub(crate) fn packed(self, symbol: u32) -> u32 {
        let mut bytes = [symbol as u8, 0, 0, 0];
        if let Some(character) = char::from_u32(symbol).filter(|_| self == Self::Utf8) {
            character.encode_utf8(&mut bytes);
        }
        u32::from_le_bytes(bytes)
    }

    /// Appends the bytes of symbols that are [`Self::packed`].
    #[inline]
    pub(crate) fn unpack(symbols: impl ExactSizeIterator<Item = u32>, out: &mut Vec<u8>) {
        let mut end = out.len();
        out.resize(end + 4 * symbols.len(), 0);
        for packed in symbols {
            out[end..end + 4].copy_from_slice(&packed.to_le_bytes());
            end += 1 + (packed | 1).ilog2() as usize / 8;
        }
        out.truncate(end);
    }

    /// The character itself, or `\xNN` for a byte that is not one.
    pub(crate) fn show(self, symbol: u32) -> String {
        match char::from_u32(symbol).filter(|c| c.is_ascii() || self == Self::Utf8) {
            Some(character) => character.into(),
            None => format!("\\x{:02X}", symbol as u8),
        }
    }

    /// The inverse of [`Self::show`].
    pub(crate) fn read(self, shown: &str) -> Option<u32> {
        let symbol = match shown.strip_prefix("\\x") {
            Some(hex) if self == Self::Utf8 => {
                STRAY_BYTES + u32::from(u8::from_str_radix(hex, 16).ok()?)
            }
            Some(hex) => u8::from_str_radix(hex, 16).ok()?.into(),
            None => shown.chars().next()?.into(),
        };
        (self.is_valid(symbol) && self.show(symbol) == shown).then_some(symbol)
    }

    fn is_valid(self, symbol: u32) -> bool {
        match self {
            Self::Bytes => symbol < 256,
            Self::Utf8 => char::from_u32(symbol).is_some() || symbol & !0x7F == STRAY_BYTES + 0x80,
        }
    }

    pub(crate) fn write_kind(self, fields: &mut Fields) {
        fields.flag(self == Self::Utf8);
    }

    pub(crate) fn read_kind(fields: &mut FieldReader) -> Result<Self> {
        Ok(if fields.flag()? { Self::Utf8 } else { Self::Bytes })
    }

    /// Writes one or more ascending symbols as ranges.
    pub(crate) fn write_set(symbols: &[u32], fields: &mut Fields) {
        let ranges = || symbols.chunk_by(|a, b| a + 1 == *b);
        fields.number(ranges().count() as u64 - 1, 2);
        let mut next = 0;
        for range in ranges() {
            fields.number((range[0] - next).into(), 1);
            fields.number(range.len() as u64 - 1, 0);
            next = range[0] + range.len() as u32 + 1;
        }
    }

    pub(crate) fn read_set(self, fields: &mut FieldReader) -> Result<Vec<u32>> {
        let (mut symbols, mut next) = (Vec::with_capacity(256), 0);
        for _ in 0..=fields.number(2)? {
            let first = next + fields.number(1)?;
            let last = first + fields.number(0)?;
            for symbol in first..=last {
                let valid = u32::try_from(symbol).ok().filter(|&symbol| self.is_valid(symbol));
                symbols
                    .push(valid.ok_or_else(|| invalid("the table lists a symbol that cannot be"))?);
            }
            next = last + 2;
        }
        Ok(symbols)
    }
}

/// The symbol that starts with a byte of 128 or more, and the bytes after it.
///
/// The standard library would read the bytes twice, and a mapped file can change in between.
#[inline]
fn beyond_ascii(first: u8, rest: &[u8]) -> (u32, &[u8]) {
    let tail = |byte: u8| u32::from(byte & 0x3F);
    let (value, least, after) = match (first, rest) {
        (0xC0..0xE0, &[a @ 0x80..0xC0, ref after @ ..]) => {
            (tail(first) << 6 | tail(a), 0x80, after)
        }
        (0xE0..0xF0, &[a @ 0x80..0xC0, b @ 0x80..0xC0, ref after @ ..]) => {
            (tail(first & 0x0F) << 12 | tail(a) << 6 | tail(b), 0x800, after)
        }
        (0xF0..0xF8, &[a @ 0x80..0xC0, b @ 0x80..0xC0, c @ 0x80..0xC0, ref after @ ..]) => {
            (tail(first & 0x07) << 18 | tail(a) << 12 | tail(b) << 6 | tail(c), 0x1_0000, after)
        }
        _ => (0, 1, rest),
    };
    let is_character = value >= least && char::from_u32(value).is_some();
    if is_character { (value, after) } else { (STRAY_BYTES + u32::from(first), rest) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_those_of_the_standard_library_wherever_input_is_cut() {
        let mut rng = fastrand::Rng::with_seed(3);
        let edges =
            [0, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4, 0xF8];
        let data: Vec<u8> = (0..100_000).map(|_| edges[rng.usize(..edges.len())]).collect();
        let mut expected = Vec::new();
        for chunk in data.utf8_chunks() {
            expected.extend(chunk.valid().chars().map(u32::from));
            expected.extend(chunk.invalid().iter().map(|&byte| STRAY_BYTES + u32::from(byte)));
        }
        for limit in [4, 5, 7, usize::MAX] {
            let pieces = Symbols::Utf8.pieces(&data, limit);
            let symbols: Vec<_> =
                pieces.iter().flat_map(|piece| Symbols::Utf8.split(piece)).collect();
            assert!(symbols == expected, "pieces of {limit}");
        }
        let mut back = Vec::new();
        Symbols::unpack(expected.iter().map(|&symbol| Symbols::Utf8.packed(symbol)), &mut back);
        assert!(back == data);
    }
}
