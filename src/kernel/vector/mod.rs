//! The encoder's vector paths: many bytes are looked up at once, and their words joined in pairs.
#![allow(unsafe_code)]

mod avx2;
mod avx512;
mod joined;

use self::joined::{Entry, Otherwise, WORD_BITS};
use super::{BitBuf, Cpu, NoWord, WordList};

/// A code's short words, laid out for instructions that the processor was seen to have.
pub(super) struct VectorEncoder(Layout);

enum Layout {
    Avx2(avx2::Rows),
    Avx512(avx512::Rows),
}

impl VectorEncoder {
    /// Word `i` stands for `bytes[i]`.
    pub fn new(words: &WordList, bytes: &[u8], cpu: Cpu) -> Option<Self> {
        let mut entries: [Entry; 256] = [0; 256];
        for (word, &byte) in bytes.iter().enumerate() {
            if let len @ 1..=WORD_BITS = words.len_of(word) {
                entries[usize::from(byte)] = (words.head(word) as Entry) << 4 | len as Entry;
            }
        }
        // Text needs only the first half, which is looked up in half the time.
        let last = entries.iter().rposition(|&entry| entry != 0)?;
        let entries = &entries[..(last + 1).next_multiple_of(128)];
        if cpu.has_avx512() {
            Some(Self(Layout::Avx512(avx512::Rows::new(entries))))
        } else {
            cpu.has_avx2().then(|| Self(Layout::Avx2(avx2::Rows::new(entries))))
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
                Layout::Avx2(rows) => rows.encode(bytes, out, otherwise),
                Layout::Avx512(rows) => rows.encode(bytes, out, otherwise),
            }
        }
    }
}
