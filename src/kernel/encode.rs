//! The fast encoder for bytes: eight words to a write, and no table that takes long to build.

use std::sync::Arc;

#[cfg(target_arch = "x86_64")]
use super::vector::VectorEncoder;
use super::{
    BitBuf, Cpu, NoWord, RUN_SYMBOLS, Runs, WordList,
    bits::{BitWriter, CHUNK_BITS},
};

/// A word at the top, and its length in the low half.
type WordEntry = u64;
/// The entry for a byte whose word is longer than a half, or that has none: too long for any write.
const SLOW: WordEntry = CHUNK_BITS as WordEntry + 1;

/// Codes bytes.
pub struct ByteEncoder {
    words: Arc<WordList>,
    numbers: [Option<u8>; 256],
    entries: [WordEntry; 256],
    #[cfg(target_arch = "x86_64")]
    vector: Option<VectorEncoder>,
}

impl ByteEncoder {
    /// Word `i` stands for `bytes[i]`.
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub fn new(words: Arc<WordList>, bytes: &[u8], cpu: Cpu) -> Self {
        let (mut numbers, mut entries) = ([None; 256], [SLOW; 256]);
        for (word, &byte) in bytes.iter().enumerate() {
            numbers[usize::from(byte)] = Some(word as u8);
            if let len @ ..=32 = words.len_of(word) {
                entries[usize::from(byte)] = words.head(word).rotate_right(len as u32) | len as u64;
            }
        }
        Self {
            #[cfg(target_arch = "x86_64")]
            vector: VectorEncoder::new(&words, bytes, cpu),
            words,
            numbers,
            entries,
        }
    }

    /// Appends the words for `bytes`. Each write is checked, so `bytes` may hold anything.
    pub fn encode(&self, bytes: &[u8], out: &mut Runs) -> Result<(), NoWord> {
        for run in bytes.chunks(RUN_SYMBOLS) {
            self.encode_run(run, &mut out.bits)?;
            out.ends.push(out.bits.len());
        }
        Ok(())
    }

    fn encode_run(&self, run: &[u8], out: &mut BitBuf) -> Result<(), NoWord> {
        #[cfg(target_arch = "x86_64")]
        let run = match &self.vector {
            Some(vector) => vector.encode(run, out, &|eight, out| self.write(eight, out))?,
            None => run,
        };
        self.write(run, out)
    }

    #[inline(never)]
    fn write(&self, bytes: &[u8], out: &mut BitBuf) -> Result<(), NoWord> {
        let mut writer = out.writer(bytes.len() * self.words.longest());
        let (eights, rest) = bytes.as_chunks::<8>();
        for eight in eights {
            if !self.write_together(eight, &mut writer) {
                for four in eight.as_chunks::<4>().0 {
                    if !self.write_together(four, &mut writer) {
                        self.write_singly(four, &mut writer)?;
                    }
                }
            }
        }
        self.write_singly(rest, &mut writer)
    }

    /// Writes all the words if they fit one write, and else none.
    #[inline(always)]
    fn write_together<const N: usize>(&self, bytes: &[u8; N], writer: &mut BitWriter<'_>) -> bool {
        let entries: [WordEntry; N] =
            std::array::from_fn(|at| self.entries[usize::from(bytes[at])]);
        let len = entries.iter().map(|&entry| entry as u32).sum::<u32>();
        if len <= CHUNK_BITS {
            // Each word pushes the earlier ones down. The lengths litter only the lowest bits.
            let join =
                |earlier: u64, &entry: &WordEntry| earlier.wrapping_shr(entry as u32) | entry;
            writer.push(entries.iter().fold(0, join).wrapping_shr(len.wrapping_neg()), len);
        }
        len <= CHUNK_BITS
    }

    #[inline(always)]
    fn write_singly(&self, bytes: &[u8], writer: &mut BitWriter<'_>) -> Result<(), NoWord> {
        for &byte in bytes {
            self.words.write(self.numbers[usize::from(byte)].ok_or(NoWord)?.into(), writer);
        }
        Ok(())
    }
}
