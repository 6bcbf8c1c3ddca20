//! The encoder's vector path: 32 bytes are looked up at once, and their words joined in pairs.
//!
//! A byte shuffle is a look-up in a table of 16, so the 256 entries are cut into rows of 16.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{
    BitBuf, Cpu, NoWord, WordList,
    bits::{BitWriter, CHUNK_BITS, mask},
};

/// The longest word that fits an entry of 16 bits, above its length. Longer ones have the entry 0.
const WORD_BITS: usize = 12;
/// How many rows an index can reach, its top bit being its sign.
const HALF: usize = 8;
/// A batch of this many vectors shares the loads of the rows, and still fits the registers.
const VECTORS: usize = 3;
const EIGHTS: usize = 4 * VECTORS;
const BATCH_BYTES: usize = 8 * EIGHTS;
/// The length that stands in for a word that has no entry.
const MISSING: u32 = 255;

/// The low bytes and the high bytes of 16 entries, each XORed with that in the row before.
type Row = [[u8; 16]; 2];

/// A code's short words. There is one only if the processor has AVX2 and BMI2.
pub(super) struct Shuffles {
    /// Those for the bytes from 128 on start afresh, and are left out if they have no entries.
    rows: Vec<Row>,
}

/// The words for a batch, joined eight at a time.
#[derive(Default)]
#[repr(align(32))]
struct Joined {
    /// As many of their bits as fit, and their length.
    bits: [[u64; 4]; VECTORS],
    len: [[u64; 4]; VECTORS],
    /// The same for the last four of each eight, which always fit.
    last_bits: [[u64; 4]; VECTORS],
    last_len: [[u64; 4]; VECTORS],
}

impl Shuffles {
    /// Word `i` stands for `bytes[i]`.
    pub fn new(words: &WordList, bytes: &[u8], cpu: Cpu) -> Option<Self> {
        let mut entries = [0; 256];
        for (word, &byte) in bytes.iter().enumerate() {
            if let len @ 1..=WORD_BITS = words.len_of(word) {
                entries[usize::from(byte)] = (words.head(word) as u16) << 4 | len as u16;
            }
        }
        let row = |row: usize| {
            let entry = |at: usize| {
                let before =
                    if row.is_multiple_of(HALF) { 0 } else { entries[16 * (row - 1) + at] };
                (entries[16 * row + at] ^ before).to_le_bytes()
            };
            [0, 1].map(|byte| std::array::from_fn(|at| entry(at)[byte]))
        };
        let last = entries.iter().rposition(|&entry| entry != 0)?;
        let rows = if last < 128 { HALF } else { 2 * HALF };
        cpu.has_avx2().then(|| Self { rows: (0..rows).map(row).collect() })
    }

    /// Appends the words for whole batches, and returns the bytes left over. Any eight bytes of
    /// which one has no entry go to `otherwise`.
    pub fn encode<'a>(
        &self,
        bytes: &'a [u8],
        out: &mut BitBuf,
        otherwise: impl Fn(&[u8], &mut BitBuf) -> Result<(), NoWord>,
    ) -> Result<&'a [u8], NoWord> {
        let (batches, rest) = bytes.as_chunks();
        // SAFETY: `new` made this only after the processor was seen to have these instructions.
        unsafe { self.encode_batches(batches, out, otherwise) }.map(|()| rest)
    }

    #[target_feature(enable = "avx2,bmi1,bmi2")]
    fn encode_batches(
        &self,
        batches: &[[u8; BATCH_BYTES]],
        out: &mut BitBuf,
        otherwise: impl Fn(&[u8], &mut BitBuf) -> Result<(), NoWord>,
    ) -> Result<(), NoWord> {
        let room = size_of_val(batches) * WORD_BITS;
        let mut writer = out.writer(room);
        // One batch is joined while the one before is written, which keeps all units busy.
        let mut joined: [Joined; 2] = Default::default();
        for number in 0..=batches.len() {
            if let Some(batch) = batches.get(number) {
                self.join(batch, &mut joined[number % 2]);
            }
            let Some(before) = number.checked_sub(1) else { continue };
            let joined = &joined[before % 2];
            let (bits, lens) = (joined.bits.as_flattened(), joined.len.as_flattened());
            for at in writer.push_while_short::<EIGHTS>(bits, lens)..EIGHTS {
                if !joined.write_long(at, &mut writer) {
                    drop(writer);
                    otherwise(&batches[before][8 * at..][..8], out)?;
                    writer = out.writer(size_of_val(&batches[before..]) * WORD_BITS);
                }
            }
        }
        Ok(())
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn join(&self, batch: &[u8; BATCH_BYTES], out: &mut Joined) {
        for (at, [low, high]) in self.look_up(batch).into_iter().enumerate() {
            let even = join_four(_mm256_unpacklo_epi8(low, high));
            let odd = join_four(_mm256_unpackhi_epi8(low, high));
            // Each lane of 64 bits again stands for the eight bytes that were in it.
            let (first, last) =
                (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
            let lens = _mm256_and_si256(low, _mm256_set1_epi8(0xF));
            let lens = _mm256_or_si256(lens, _mm256_cmpeq_epi8(lens, _mm256_setzero_si256()));
            let (first_len, len) = (sum_bytes(lens, 0xFFFF_FFFF), sum_bytes(lens, -1));
            (out.bits[at], out.len[at]) = (lanes(join(first, first_len, last)), lanes(len));
            out.last_bits[at] = lanes(last);
            out.last_len[at] = lanes(_mm256_sub_epi64(len, first_len));
        }
    }

    /// For each vector, the low bytes and the high bytes of its entries.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn look_up(&self, batch: &[u8; BATCH_BYTES]) -> [[__m256i; 2]; VECTORS] {
        let mut found = [[_mm256_setzero_si256(); 2]; VECTORS];
        for (rows, top_bit) in self.rows.chunks(HALF).zip([0, i8::MIN]) {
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

impl Joined {
    /// Writes one eight, of any length, unless a word is missing.
    #[inline(always)]
    fn write_long(&self, at: usize, writer: &mut BitWriter<'_>) -> bool {
        let get = |all: &[[u64; 4]; VECTORS]| all.as_flattened()[at];
        let (bits, len) = (get(&self.bits), get(&self.len) as u32);
        if len <= CHUNK_BITS {
            writer.push(bits, len);
        } else if len < MISSING {
            let last_len = get(&self.last_len) as u32;
            writer.push(bits & mask(len - last_len), len - last_len);
            writer.push(get(&self.last_bits), last_len);
        }
        len < MISSING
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

fn vector(bytes: [u8; 32]) -> __m256i {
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
