//! The byte decoder's inner loop.
#![allow(unsafe_code)]

use std::ops::Range;

use super::{
    BadBits, BitView, Cpu,
    bits::CHUNK_BITS,
    steps::{STEP_BYTES, Step, Steps, TableSize},
};

/// A *round* is as many look-ups as one read of the input can feed.
const fn lookups(index_bits: usize) -> usize {
    CHUNK_BITS as usize / index_bits
}

/// A place where words are being decoded.
#[derive(Clone)]
pub(super) struct Lane {
    pub at: usize,
    /// No round goes past this position.
    pub end: usize,
    /// The part of the output still to be filled.
    pub todo: Range<usize>,
}

impl Lane {
    /// How many rounds certainly stay inside the input and this lane's bounds.
    #[inline(always)]
    fn safe_rounds<const BITS: usize>(&self, input: BitView<'_>) -> usize {
        let end = self.end.min((8 * input.bytes.len()).saturating_sub(64));
        let (bits, bytes) = (end.saturating_sub(self.at), self.todo.len().saturating_sub(1));
        (bits / (lookups(BITS) * BITS)).min(bytes / (lookups(BITS) * STEP_BYTES))
    }

    /// Decodes one word of any length. There must be room for it.
    #[inline(always)]
    pub fn take_word(
        &mut self,
        steps: &Steps,
        input: BitView<'_>,
        out: &mut [u8],
    ) -> Result<(), BadBits> {
        let len;
        (out[self.todo.start], len) = steps.word(input, self.at)?;
        self.todo.start += 1;
        self.at += len;
        Ok(())
    }
}

/// Decodes until a lane comes near one of its bounds, or to bits that are no word. Returns which.
pub(super) fn advance<const N: usize>(
    steps: &Steps,
    lanes: &mut [Lane; N],
    input: BitView<'_>,
    out: &mut [u8],
    cpu: Cpu,
) -> usize {
    cpu.run(
        #[inline(always)]
        || match steps.size {
            TableSize::Small => {
                advance_by::<{ TableSize::Small as _ }, N>(steps, lanes, input, out)
            }
            TableSize::Medium => {
                advance_by::<{ TableSize::Medium as _ }, N>(steps, lanes, input, out)
            }
            TableSize::Large => {
                advance_by::<{ TableSize::Large as _ }, N>(steps, lanes, input, out)
            }
        },
    )
}

#[inline(always)]
fn advance_by<const BITS: usize, const N: usize>(
    steps: &Steps,
    lanes: &mut [Lane; N],
    input: BitView<'_>,
    out: &mut [u8],
) -> usize {
    assert!(steps.table.len() == 1 << BITS && lanes.iter().all(|lane| lane.todo.end <= out.len()));
    loop {
        let rounds = lanes.iter().map(|lane| lane.safe_rounds::<BITS>(input)).enumerate();
        let (nearest, rounds) = rounds.min_by_key(|lane| lane.1).unwrap_or_default();
        if rounds == 0 {
            return nearest;
        }
        // SAFETY: that is what was checked above.
        let is_stuck = unsafe { take_steps::<BITS, N>(&steps.table, lanes, rounds, input, out) };
        for (number, lane) in lanes.iter_mut().enumerate().filter(|_| is_stuck) {
            // A lane always has room left after its rounds.
            if steps.at(input, lane.at).count() == 0 && lane.take_word(steps, input, out).is_err() {
                return number;
            }
        }
    }
}

/// Does some rounds. Returns true, perhaps sooner, if a lane is stuck at a long word.
///
/// # Safety
///
/// Each lane must have that many [`Lane::safe_rounds`], and a `todo` within `out`. The table must
/// be that of [`Steps`] with `BITS` bits to an index.
#[inline(always)]
unsafe fn take_steps<const BITS: usize, const N: usize>(
    table: &[Step],
    lanes: &mut [Lane; N],
    rounds: usize,
    input: BitView<'_>,
    out: &mut [u8],
) -> bool {
    let (source, target, table) = (input.bytes.as_ptr(), out.as_mut_ptr(), &table[..1 << BITS]);
    let mut positions: [usize; N] = std::array::from_fn(|lane| lanes[lane].at);
    let mut cursors: [u64; N] =
        std::array::from_fn(|lane| (target.addr() + lanes[lane].todo.start) as u64);

    let mut is_stuck = false;
    for _ in 0..rounds {
        let mut windows: [u64; N] = std::array::from_fn(|lane| {
            let at = positions[lane];
            // SAFETY: no step is longer than `BITS`, so `safe_rounds` leaves 64 bits of input
            // after `at`.
            let word = unsafe { source.add(at / 8).cast::<u64>().read_unaligned() };
            // The top bit moves down with the others, and so counts how many were consumed.
            u64::from_le(word) >> (at % 8) | 1 << 63
        });
        windows.iter_mut().for_each(settle);
        for _ in 0..lookups(BITS) {
            for (window, cursor) in windows.iter_mut().zip(&mut cursors) {
                let step = table[*window as usize % table.len()];
                *window >>= step.len();
                // SAFETY: a step moves on by at most `STEP_BYTES`, and stores one more. So
                // `safe_rounds` keeps this within the lane's `todo`, which lies within `out`.
                unsafe { target.with_addr(*cursor as usize).cast::<[u8; 4]>().write(step.bytes()) };
                *cursor += step.count() as u64;
                settle(window);
                settle(cursor);
            }
        }
        for (at, window) in positions.iter_mut().zip(windows) {
            *at += window.leading_zeros() as usize;
        }
        if windows.iter().fold(0, |any, window| any | window) >> 63 == 1 {
            is_stuck = true;
            break;
        }
    }
    for ((lane, at), cursor) in lanes.iter_mut().zip(positions).zip(cursors) {
        (lane.at, lane.todo.start) = (at, cursor as usize - target.addr());
    }
    is_stuck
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
