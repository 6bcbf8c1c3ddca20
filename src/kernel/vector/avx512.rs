//! 64 bytes at once. One permutation looks up whole entries, in two rows of 32.

use std::arch::x86_64::*;

use super::joined::{Joined, Otherwise, ShortEntry, write_batches};
use crate::kernel::{BitBuf, NoWord};

const VECTORS: usize = 2;
const EIGHTS: usize = 8 * VECTORS;

/// The entries for each 128 bytes.
pub(super) struct Avx512Rows(Vec<[__m512i; 4]>);

impl Avx512Rows {
    pub fn new(entries: &[ShortEntry]) -> Self {
        // SAFETY: both types are 256 bytes, of which any values are valid.
        let rows = |&half| unsafe { std::mem::transmute::<[ShortEntry; 128], [__m512i; 4]>(half) };
        Self(entries.as_chunks().0.iter().map(rows).collect())
    }

    #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
    pub fn encode<'a>(
        &self,
        bytes: &'a [u8],
        out: &mut BitBuf,
        otherwise: Otherwise<'_>,
    ) -> Result<&'a [u8], NoWord> {
        let (low, high) = (self.0[0], self.0.get(1).copied());
        let entries = |indices| {
            let is_low = _mm512_testn_epi16_mask(indices, _mm512_set1_epi16(128));
            let of_high = high.map_or(_mm512_setzero_si512(), |high| look_up(high, indices));
            _mm512_mask_blend_epi16(is_low, of_high, look_up(low, indices))
        };
        let join = |batch: &[[u8; 8]; EIGHTS], out: &mut Joined<EIGHTS>| {
            for (at, &bytes) in batch.as_chunks().0.iter().enumerate() {
                let (bytes, zero) = (vector(bytes), _mm512_setzero_si512());
                let even = entries(_mm512_unpacklo_epi8(bytes, zero));
                join_eights(even, entries(_mm512_unpackhi_epi8(bytes, zero)), at, out);
            }
        };
        write_batches(bytes, out, join, otherwise)
    }
}

/// By the lowest seven bits of each index.
#[inline]
#[target_feature(enable = "avx512bw")]
fn look_up([a, b, c, d]: [__m512i; 4], indices: __m512i) -> __m512i {
    _mm512_mask_blend_epi16(
        _mm512_test_epi16_mask(indices, _mm512_set1_epi16(64)),
        _mm512_permutex2var_epi16(a, indices, b),
        _mm512_permutex2var_epi16(c, indices, d),
    )
}

/// Takes the entries for the even eights of a batch's vector, and those for its odd ones.
#[inline]
#[target_feature(enable = "avx512bw")]
fn join_eights(even: __m512i, odd: __m512i, at: usize, out: &mut Joined<EIGHTS>) {
    let [even_lens, odd_lens] = [even, odd].map(|it| _mm512_and_si512(it, _mm512_set1_epi16(0xF)));
    let (even, odd) = (join_four(even), join_four(odd));
    // Each lane of 64 bits again stands for the eight bytes that were in it.
    let (first, last) = (_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd));
    let lens = _mm512_packus_epi16(even_lens, odd_lens);
    let lens = _mm512_mask_set1_epi8(lens, _mm512_testn_epi8_mask(lens, lens), -1);
    let (first_len, len) = (sum_bytes(lens, 0xFFFF_FFFF), sum_bytes(lens, -1));
    out.bits.as_chunks_mut().0[at] = lanes(join(first, first_len, last));
    out.len.as_chunks_mut().0[at] = lanes(len);
    out.last_bits.as_chunks_mut().0[at] = lanes(last);
    out.last_len.as_chunks_mut().0[at] = lanes(_mm512_sub_epi64(len, first_len));
}

/// The words of the four entries in each lane, joined.
#[inline]
#[target_feature(enable = "avx512bw")]
fn join_four(entries: __m512i) -> __m512i {
    let low = |bits: i32| _mm512_and_si512(entries, _mm512_set1_epi32(bits));
    let (first, second) = (_mm512_srli_epi32::<4>(low(0xFFFF)), _mm512_srli_epi32::<20>(entries));
    let twos = _mm512_or_si512(first, _mm512_sllv_epi32(second, low(0xF)));
    let first = _mm512_and_si512(twos, _mm512_set1_epi64(0xFFFF_FFFF));
    join(first, sum_bytes(entries, 0xF_000F), _mm512_srli_epi64::<32>(twos))
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn join(first: __m512i, first_len: __m512i, second: __m512i) -> __m512i {
    _mm512_or_si512(first, _mm512_sllv_epi64(second, first_len))
}

/// For each lane, the sum of what `mask` leaves of its bytes.
#[inline]
#[target_feature(enable = "avx512bw")]
fn sum_bytes(lanes: __m512i, mask: i64) -> __m512i {
    _mm512_sad_epu8(_mm512_and_si512(lanes, _mm512_set1_epi64(mask)), _mm512_setzero_si512())
}

fn vector(bytes: [[u8; 8]; 8]) -> __m512i {
    // SAFETY: both types are 64 bytes, of which any values are valid.
    unsafe { std::mem::transmute(bytes) }
}

fn lanes(vector: __m512i) -> [u64; 8] {
    // SAFETY: both types are 64 bytes, of which any values are valid.
    unsafe { std::mem::transmute(vector) }
}
