//! Text in two characters, read as bits.
#![allow(unsafe_code)]

use super::{BitBuf, Cpu};

const GROUP_BYTES: usize = 32;

/// The characters that stand for 0 and 1.
#[derive(Debug, Clone, Copy)]
pub struct Digits(pub [u8; 2]);

impl Digits {
    /// Appends the bits of whole groups of digits, and returns how many. It may stop up to 31 short
    /// of the first other byte.
    pub fn read(self, text: &[u8], out: &mut BitBuf, cpu: Cpu) -> usize {
        #[cfg(target_arch = "x86_64")]
        if cpu.has_avx2() {
            // SAFETY: the processor was seen to have these instructions.
            return unsafe { self.read_vectors(text, out) };
        }
        cpu.run(|| read_groups(text, out, |group| self.0.map(|digit| places_of(digit, group))))
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi2")]
    fn read_vectors(self, text: &[u8], out: &mut BitBuf) -> usize {
        use std::arch::x86_64::*;
        let (zero, one) = (_mm256_set1_epi8(self.0[0] as i8), _mm256_set1_epi8(self.0[1] as i8));
        read_groups(text, out, |group| {
            // SAFETY: a group is as large as a vector, and this load needs no alignment.
            let group = unsafe { _mm256_loadu_si256(group.as_ptr().cast()) };
            let places = |digit| _mm256_movemask_epi8(_mm256_cmpeq_epi8(group, digit)) as u32;
            [places(zero), places(one)]
        })
    }
}

/// `places` says where in a group each of the digits is.
#[inline(always)]
fn read_groups(
    text: &[u8],
    out: &mut BitBuf,
    places: impl Fn(&[u8; GROUP_BYTES]) -> [u32; 2],
) -> usize {
    let (mut writer, mut done) = (out.writer(text.len()), 0);
    for group in text.as_chunks().0 {
        let [zeros, ones] = places(group);
        if zeros | ones != u32::MAX {
            break;
        }
        writer.push(ones.into(), GROUP_BYTES as u32);
        done += GROUP_BYTES;
    }
    done
}

/// A bit for each byte of the group that is `digit`, found eight at a time.
fn places_of(digit: u8, group: &[u8; GROUP_BYTES]) -> u32 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7F; 8]);
    group.as_chunks().0.iter().rfold(0, |later, &eight| {
        let differences = u64::from_le_bytes(eight) ^ u64::from_le_bytes([digit; 8]);
        let equal = !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
        // The product gathers the bytes' top bits in its top byte.
        later << 8 | (equal.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32
    })
}
