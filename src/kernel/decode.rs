//! The fast decoder for bytes: several bytes to a look-up, and several runs at once.
//!
//! Within a run each look-up has to wait for the one before. Taking turns between runs gives the
//! processor something to do meanwhile.
#![allow(unsafe_code)]

use std::{ops::Range, sync::Arc};

use super::{BadBits, BitView, Cpu, Lookup, RUN_SYMBOLS, WordList, bits::CHUNK_BITS};

const INDEX_BITS: usize = 13;
const SLOTS: usize = 1 << INDEX_BITS;
/// Bytes that one look-up stores, whether or not it decodes as many.
const STORED: usize = 4;
/// A round is as many look-ups as one read of the input can feed.
const LOOKUPS: usize = CHUNK_BITS as usize / INDEX_BITS;
const ROUND_BITS: usize = LOOKUPS * INDEX_BITS;
const ROUND_BYTES: usize = LOOKUPS * STORED;

/// By the next bits: the whole words in them. Where a longer word begins there are none.
struct Table {
    bytes: [u32; SLOTS],
    /// How many they are, at most `STORED`, above their length, at most `INDEX_BITS`.
    steps: [u16; SLOTS],
}

/// Decodes bytes.
pub struct ByteDecoder {
    table: Box<Table>,
    lookup: Lookup,
    bytes: Vec<u8>,
    cpu: Cpu,
}

/// A run being decoded.
struct Lane {
    at: usize,
    /// The part of the output still to be filled.
    todo: Range<usize>,
    run: usize,
}

impl ByteDecoder {
    /// Word `i` stands for `bytes[i]`. The words must be prefix-free and not empty.
    pub fn new(words: Arc<WordList>, bytes: &[u8], cpu: Cpu) -> Self {
        Self {
            table: Table::new(&words, bytes),
            lookup: Lookup::new(words),
            bytes: bytes.to_vec(),
            cpu,
        }
    }

    /// Fills `out` from runs that end at `ends`; there is one for each [`RUN_SYMBOLS`] of `out`.
    pub fn decode(
        &self,
        input: BitView<'_>,
        ends: &[usize],
        out: &mut [u8],
    ) -> Result<(), BadBits> {
        let (starts, len) = (std::iter::once(0).chain(ends.iter().copied()), out.len());
        let lane =
            |(run, at)| Lane { at, todo: run * RUN_SYMBOLS..len.min((run + 1) * RUN_SYMBOLS), run };
        let mut lanes: Vec<_> = (0..ends.len()).zip(starts).map(lane).collect();
        lanes.reverse();
        while !lanes.is_empty() {
            let lane = self.finish_one(&mut lanes, input, out)?;
            if lane.at != ends[lane.run] {
                return Err(BadBits);
            }
        }
        Ok(())
    }

    /// Fills `out` from the words at position `at`, and returns where they end.
    pub fn decode_run(
        &self,
        input: BitView<'_>,
        at: usize,
        out: &mut [u8],
    ) -> Result<usize, BadBits> {
        let mut lanes = vec![Lane { at, todo: 0..out.len(), run: 0 }];
        Ok(self.finish_one(&mut lanes, input, out)?.at)
    }

    /// Works on the last few lanes until one of them is done, and takes that one out.
    fn finish_one(
        &self,
        lanes: &mut Vec<Lane>,
        input: BitView<'_>,
        out: &mut [u8],
    ) -> Result<Lane, BadBits> {
        match lanes.len() {
            1 => self.advance::<1>(lanes, input, out)?,
            2 => self.advance::<2>(lanes, input, out)?,
            3 => self.advance::<3>(lanes, input, out)?,
            4 => self.advance::<4>(lanes, input, out)?,
            _ => self.advance::<5>(lanes, input, out)?,
        }
        let nearly_done = lanes.iter().rposition(|lane| lane.safe_rounds(input) == 0);
        let mut lane = lanes.remove(nearly_done.ok_or(BadBits)?);
        lane.at =
            self.lookup.decode_run(&self.bytes, input, lane.at, &mut out[lane.todo.clone()])?;
        Ok(lane)
    }

    /// Decodes the last `N` lanes until one comes near the end of its output or of the input.
    fn advance<const N: usize>(
        &self,
        lanes: &mut [Lane],
        input: BitView<'_>,
        out: &mut [u8],
    ) -> Result<(), BadBits> {
        let lanes: &mut [Lane; N] = lanes.last_chunk_mut().ok_or(BadBits)?;
        self.cpu.run(
            #[inline(always)]
            || {
                while self.table.decode_short_words(lanes, input, out) {
                    for lane in lanes.iter_mut().filter(|lane| !lane.todo.is_empty()) {
                        if self.table.steps[input.peek(lane.at) as usize % SLOTS] == 0 {
                            let (word, len) = self.lookup.find(input, lane.at)?;
                            out[lane.todo.start] = self.bytes[word];
                            lane.todo.start += 1;
                            lane.at += len;
                        }
                    }
                }
                Ok(())
            },
        )
    }
}

impl Lane {
    /// How many rounds certainly stay inside the input and this lane's part of the output.
    #[inline(always)]
    fn safe_rounds(&self, input: BitView<'_>) -> usize {
        let readable = (8 * input.bytes.len()).saturating_sub(self.at + 64);
        (self.todo.len() / ROUND_BYTES).min(readable / ROUND_BITS)
    }
}

/// Makes the compiler finish computing a value here. Left alone it interleaves the lanes' steps,
/// runs out of registers, and loses a fifth of the speed.
#[inline(always)]
fn settle(#[allow(unused_variables)] value: &mut u64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: there are no instructions, so the value stays as it is.
    unsafe {
        std::arch::asm!("/* {} */", inout(reg) * value, options(nostack, preserves_flags));
    }
}

impl Table {
    fn new(words: &WordList, bytes: &[u8]) -> Box<Self> {
        let mut first = [(0u8, u8::MAX); SLOTS];
        for (word, &byte) in bytes.iter().enumerate() {
            let len = words.len_of(word);
            if len <= INDEX_BITS {
                let slots = first[words.head(word) as usize..].iter_mut().step_by(1 << len);
                slots.for_each(|slot| *slot = (byte, len as u8));
            }
        }
        let mut table = Box::new(Self { bytes: [0; SLOTS], steps: [0; SLOTS] });
        for slot in 0..SLOTS {
            let (mut decoded, mut used, mut count) = ([0; STORED], 0, 0);
            for stored in &mut decoded {
                let (byte, len) = first[slot >> used];
                let fits = used + usize::from(len) <= INDEX_BITS;
                *stored = byte;
                used += usize::from(fits) * usize::from(len);
                count += u16::from(fits);
            }
            table.bytes[slot] = u32::from_ne_bytes(decoded);
            table.steps[slot] = count << 8 | used as u16;
        }
        table
    }

    /// Decodes until a lane is stuck at a long word or has used up its safe rounds. Returns false
    /// if there were none to begin with.
    #[inline(always)]
    fn decode_short_words<const N: usize>(
        &self,
        lanes: &mut [Lane; N],
        input: BitView<'_>,
        out: &mut [u8],
    ) -> bool {
        let rounds = lanes.iter().map(|lane| lane.safe_rounds(input)).min().unwrap_or(0);
        assert!(lanes.iter().all(|lane| lane.todo.end <= out.len()));
        let (source, target) = (input.bytes.as_ptr(), out.as_mut_ptr());
        let mut positions: [usize; N] = std::array::from_fn(|lane| lanes[lane].at);
        let mut cursors: [u64; N] =
            std::array::from_fn(|lane| (target.addr() + lanes[lane].todo.start) as u64);

        for _ in 0..rounds {
            let mut windows: [u64; N] = std::array::from_fn(|lane| {
                let at = positions[lane];
                // SAFETY: a round consumes at most `ROUND_BITS`, since no step is longer than
                // `INDEX_BITS`. So `safe_rounds` leaves 64 bits of input after `at`.
                let word = unsafe { source.add(at / 8).cast::<u64>().read_unaligned() };
                // The top bit moves down with the others, and so counts how many were consumed.
                u64::from_le(word) >> (at % 8) | 1 << 63
            });
            windows.iter_mut().for_each(settle);
            for _ in 0..LOOKUPS {
                for (window, cursor) in windows.iter_mut().zip(&mut cursors) {
                    let slot = *window as usize % SLOTS;
                    let step = u32::from(self.steps[slot]);
                    *window = window.wrapping_shr(step);
                    // SAFETY: a look-up stores `STORED` bytes and moves on by at most as many. So
                    // `safe_rounds` keeps this within the lane's `todo`, which lies within `out`.
                    unsafe {
                        target
                            .with_addr(*cursor as usize)
                            .cast::<u32>()
                            .write_unaligned(self.bytes[slot])
                    };
                    *cursor += u64::from(step >> 8);
                    settle(window);
                    settle(cursor);
                }
            }
            for (at, window) in positions.iter_mut().zip(windows) {
                *at += window.leading_zeros() as usize;
            }
            if windows.iter().fold(0, |any, window| any | window) >> 63 == 1 {
                break;
            }
        }
        for ((lane, at), cursor) in lanes.iter_mut().zip(positions).zip(cursors) {
            (lane.at, lane.todo.start) = (at, cursor as usize - target.addr());
        }
        rounds > 0
    }
}
