//! 32 bytes at once. A byte shuffle is a look-up in a table of 16, so the entries are cut into rows
//! of 16.

use std::arch::x86_64::*;

use super::joined::{Joined, Otherwise, ShortEntry, write_batches};
use crate::kernel::{BitBuf, NoWord};

/// How many rows an index can reach, its top bit being its sign.
const HALF: usize = 8;
/// A batch of this many vectors shares the loads of the rows, and still fits the registers.
const VECTORS: usize = 3;
const EIGHTS: usize = 4 * VECTORS;

/// The low bytes and the high bytes of 16 entries, each XORed with that in the row before. Those for
/// the bytes from 128 on start afresh.
pub(super) struct Avx2Rows(Vec<[[u8; 16]; 2]>);

impl Avx2Rows {
    pub fn new(entries: &[ShortEntry]) -> Self {
        let row = |row: usize| {
            let entry = |at: usize| {
                let before =
                    if row.is_multiple_of(HALF) { 0 } else { entries[16 * (row - 1) + at] };
                (entries[16 * row + at] ^ before).to_le_bytes()
            };
            [0, 1].map(|byte| std::array::from_fn(|at| entry(at)[byte]))
        };
        Self((0..entries.len() / 16).map(row).collect())
    }

    #[target_feature(enable = "avx2,bmi1,bmi2")]
    pub fn encode<'a>(
        &self,
        bytes: &'a [u8],
        out: &mut BitBuf,
        otherwise: Otherwise<'_>,
    ) -> Result<&'a [u8], NoWord> {
        write_batches(bytes, out, |batch, joined| self.join(batch, joined), otherwise)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn join(&self, batch: &[[u8; 8]; EIGHTS], out: &mut Joined<EIGHTS>) {
        for (at, [low, high]) in self.look_up(batch).into_iter().enumerate() {
            let even = join_four(_mm256_unpacklo_epi8(low, high));
            let odd = join_four(_mm256_unpackhi_epi8(low, high));
            // Each lane of 64 bits again stands for the eight bytes that were in it.
            let (first, last) =
                (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
            let lens = _mm256_and_si256(low, _mm256_set1_epi8(0xF));
            let lens = _mm256_or_si256(lens, _mm256_cmpeq_epi8(lens, _mm256_setzero_si256()));
            let (first_len, len) = (sum_bytes(lens, 0xFFFF_FFFF), sum_bytes(lens, -1));
            out.bits.as_chunks_mut().0[at] = lanes(join(first, first_len, last));
            out.len.as_chunks_mut().0[at] = lanes(len);
            out.last_bits.as_chunks_mut().0[at] = lanes(last);
            out.last_len.as_chunks_mut().0[at] = lanes(_mm256_sub_epi64(len, first_len));
        }
    }

    /// For each vector, the low bytes and the high bytes of its entries.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn look_up(&self, batch: &[[u8; 8]; EIGHTS]) -> [[__m256i; 2]; VECTORS] {
        let mut found = [[_mm256_setzero_si256(); 2]; VECTORS];
        for (rows, top_bit) in self.0.chunks(HALF).zip([0, i8::MIN]) {
            let mut indices: [__m256i; VECTORS] = std::array::from_fn(|at| {
                _mm256_xor_si256(vector(batch.as_chunks().0[at]), _mm256_set1_epi8(top_bit))
            });
            // A shuffle gives 0 for a negative index. So a byte picks up its own row and all before
            // it, which cancel out.
            for row in rows {
                for (found, index) in found.iter_mut().zip(&mut indices) {
                    for (found, &table) in found.iter_mut().zip(row) {
                        let table = _mm256_broadcastsi128_si256(half_vector(table));
                        *found = _mm256_xor_si256(*found, _mm256_shuffle_epi8(table, *index));
                    }
                    *index = _mm256_subs_epi8(*index, _mm256_set1_epi8(16));
                }
            }
        }
        found
    }
}

/// The words of the four entries in each lane, joined.
#[inline]
#[target_feature(enable = "avx2")]
fn join_four(entries: __m256i) -> __m256i {
    let low = |bits: i32| _mm256_and_si256(entries, _mm256_set1_epi32(bits));
    let (first, second) = (_mm256_srli_epi32::<4>(low(0xFFFF)), _mm256_srli_epi32::<20>(entries));
    let twos = _mm256_or_si256(first, _mm256_sllv_epi32(second, low(0xF)));
    let first = _mm256_and_si256(twos, _mm256_set1_epi64x(0xFFFF_FFFF));
    join(first, sum_bytes(entries, 0xF_000F), _mm256_srli_epi64::<32>(twos))
}

#[inline]
#[target_feature(enable = "avx2")]
fn join(first: __m256i, first_len: __m256i, second: __m256i) -> __m256i {
    _mm256_or_si256(first, _mm256_sllv_epi64(second, first_len))
}

/// For each lane, the sum of what `mask` leaves of its bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn sum_bytes(lanes: __m256i, mask: i64) -> __m256i {
    _mm256_sad_epu8(_mm256_and_si256(lanes, _mm256_set1_epi64x(mask)), _mm256_setzero_si256())
}

fn vector(bytes: [[u8; 8]; 4]) -> __m256i {
    // SAFETY: both types are 32 bytes, of which any values are valid.
    unsafe { std::mem::transmute(bytes) }
}

fn half_vector(bytes: [u8; 16]) -> __m128i {
    // SAFETY: both types are 16 bytes, of which any values are valid.
    unsafe { std::mem::transmute(bytes) }
}

fn lanes(vector: __m256i) -> [u64; 4] {
    // SAFETY: both types are 32 bytes, of which any values are valid.
    unsafe { std::mem::transmute(vector) }
}
