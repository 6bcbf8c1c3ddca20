//! The encoder's vector paths: many bytes are looked up at once, and their words joined in pairs.
//! Bytes go in, and packed words come out. Read `joined.rs` first, then `avx2.rs`.
#![allow(unsafe_code)]

mod avx2;
mod avx512;
mod joined;

use self::joined::{Otherwise, ShortEntry, WORD_BITS};
use super::{BitBuf, Cpu, NoWord, WordList};

/// A code's short words, laid out for instructions that the processor was seen to have.
pub(super) struct VectorEncoder(ShuffleTables);

enum ShuffleTables {
    Avx2(avx2::Avx2Rows),
    Avx512(avx512::Avx512Rows),
}

impl VectorEncoder {
    /// Word `i` stands for `bytes[i]`.
    pub fn new(words: &WordList, bytes: &[u8], cpu: Cpu) -> Option<Self> {
        let mut entries: [ShortEntry; 256] = [0; 256];
        for (word, &byte) in bytes.iter().enumerate() {
            if let len @ 1..=WORD_BITS = words.len_of(word) {
                entries[usize::from(byte)] =
                    (words.head(word) as ShortEntry) << 4 | len as ShortEntry;
            }
        }
        // Text needs only the first half, which is looked up in half the time.
        let last = entries.iter().rposition(|&entry| entry != 0)?;
        let entries = &entries[..(last + 1).next_multiple_of(128)];
        if cpu.has_avx512() {
            Some(Self(ShuffleTables::Avx512(avx512::Avx512Rows::new(entries))))
        } else {
            cpu.has_avx2().then(|| Self(ShuffleTables::Avx2(avx2::Avx2Rows::new(entries))))
        }
    }

    /// Appends the words for all but the last few bytes, and returns those.
    pub fn encode<'a>(
        &self,
        bytes: &'a [u8],
        out: &mut BitBuf,
        otherwise: Otherwise<'_>,
    ) -> Result<&'a [u8], NoWord> {
        // SAFETY: `new` chose the layout after the processor was seen to have its instructions.
        unsafe {
            match &self.0 {
                ShuffleTables::Avx2(rows) => rows.encode(bytes, out, otherwise),
                ShuffleTables::Avx512(rows) => rows.encode(bytes, out, otherwise),
            }
        }
    }
}
