//! The fast encoder for bytes: two bytes to a look-up, several look-ups to a write.

use std::sync::Arc;

use super::{BitBuf, Cpu, NoWord, RUN_SYMBOLS, Runs, WordList, bits::CHUNK_BITS};

/// The most bits that an entry has room for, above its length.
const ENTRY_BITS: u32 = 24;
/// The entry for a pair that is too long, or that has no word: too long for any write.
const SLOW: u32 = CHUNK_BITS + 1;

/// Codes bytes.
pub struct ByteEncoder {
    words: Arc<WordList>,
    numbers: [Option<u8>; 256],
    /// By two bytes, the first lowest: their words above their total length.
    pairs: Box<[u32; 1 << 16]>,
    pairs_per_write: usize,
    cpu: Cpu,
}

impl ByteEncoder {
    /// Word `i` stands for `bytes[i]`.
    pub fn new(words: Arc<WordList>, bytes: &[u8], cpu: Cpu) -> Self {
        let mut numbers = [None; 256];
        let (mut heads, mut lens) = ([0; 256], [SLOW; 256]);
        for (word, &byte) in bytes.iter().enumerate() {
            numbers[usize::from(byte)] = Some(word as u8);
            heads[usize::from(byte)] = words.head(word) as u32;
            lens[usize::from(byte)] = words.len_of(word).min(SLOW as usize) as u32;
        }
        let mut pairs = Vec::with_capacity(1 << 16);
        cpu.run(
            #[inline(always)]
            || {
                for (&second, &second_len) in heads.iter().zip(&lens) {
                    pairs.extend(heads.iter().zip(&lens).map(|(&first, &first_len)| {
                        let (bits, len) =
                            (first | second.wrapping_shl(first_len), first_len + second_len);
                        if len <= ENTRY_BITS { bits << 8 | len } else { SLOW }
                    }));
                }
            },
        );
        let pairs = pairs.try_into().expect("there are 256 rows of 256");
        Self { pairs_per_write: pairs_per_write(&words), words, numbers, pairs, cpu }
    }

    /// Appends the words for `bytes`. Each write is checked, so `bytes` may hold anything.
    pub fn encode(&self, bytes: &[u8], out: &mut Runs) -> Result<(), NoWord> {
        self.cpu.run(
            #[inline(always)]
            || {
                for run in bytes.chunks(RUN_SYMBOLS) {
                    match self.pairs_per_write {
                        4 => self.encode_run::<4>(run, &mut out.bits)?,
                        3 => self.encode_run::<3>(run, &mut out.bits)?,
                        _ => self.encode_run::<2>(run, &mut out.bits)?,
                    }
                    out.ends.push(out.bits.len());
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn encode_run<const PAIRS: usize>(&self, run: &[u8], out: &mut BitBuf) -> Result<(), NoWord> {
        let mut groups = run.as_chunks::<2>().0.as_chunks::<PAIRS>().0;
        let rest = &run[size_of_val(groups)..];
        loop {
            let done = self.encode_short_groups(groups, out);
            let Some((long, later)) = groups[done..].split_first() else { break };
            self.encode_singly(long.as_flattened(), out)?;
            groups = later;
        }
        self.encode_singly(rest, out)
    }

    /// Codes groups until one has a pair that is not in the table, and returns how many it did.
    #[inline(always)]
    fn encode_short_groups<const PAIRS: usize>(
        &self,
        groups: &[[[u8; 2]; PAIRS]],
        out: &mut BitBuf,
    ) -> usize {
        let mut writer = out.writer(groups.len() * PAIRS * ENTRY_BITS as usize);
        for (done, group) in groups.iter().enumerate() {
            let entries: [u32; PAIRS] =
                std::array::from_fn(|at| self.pairs[usize::from(u16::from_le_bytes(group[at]))]);
            // Whole entries serve as lengths: sums and shifts only heed their low bits.
            let len = entries.iter().fold(0, |sum: u32, &entry| sum.wrapping_add(entry)) & 0xFF;
            if len <= CHUNK_BITS {
                let join =
                    |later: u64, &entry: &u32| later.wrapping_shl(entry) | u64::from(entry >> 8);
                writer.push(entries.iter().rfold(0, join), len);
            } else if entries.iter().all(|&entry| entry != SLOW) {
                entries.iter().for_each(|&entry| writer.push((entry >> 8).into(), entry & 0xFF));
            } else {
                return done;
            }
        }
        groups.len()
    }

    #[inline(never)]
    fn encode_singly(&self, bytes: &[u8], out: &mut BitBuf) -> Result<(), NoWord> {
        let number = |&byte: &u8| self.numbers[usize::from(byte)].map(usize::from);
        self.words.append(bytes.iter().map(number), out)
    }
}

/// As many pairs as nearly always fit one write, if words are as likely as their lengths suggest.
fn pairs_per_write(words: &WordList) -> usize {
    let lens = (0..words.count()).map(|word| words.len_of(word).min(64) as f64);
    let moment = |power| lens.clone().map(|len| (-len).exp2() * len.powi(power)).sum::<f64>();
    let mean = moment(1) / moment(0);
    let variance = (moment(2) / moment(0) - mean * mean).max(0.0);
    let fits = |&pairs: &usize| {
        let symbols = 2.0 * pairs as f64;
        symbols * mean + 1.5 * (symbols * variance).sqrt() <= CHUNK_BITS.into()
    };
    [4, 3].into_iter().find(fits).unwrap_or(2)
}
