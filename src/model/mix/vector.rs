//! The mixers' loops, in AVX2 and in plain Rust, with the same results for any numbers.
#![allow(unsafe_code)]

use crate::kernel::Cpu;

/// Sixteen inputs or weights.
pub(super) type Vector = [i16; 16];

/// The sum of products, wrapping.
#[inline(always)]
pub(super) fn dot(cpu: Cpu, weights: &[Vector], inputs: &[Vector]) -> i32 {
    #[cfg(target_arch = "x86_64")]
    if cpu.has_avx2() {
        // SAFETY: the processor was seen to have AVX2.
        return unsafe { avx2::dot(weights, inputs) };
    }
    let pairs = weights.as_flattened().iter().zip(inputs.as_flattened());
    pairs.fold(0, |sum, (&weight, &input)| sum.wrapping_add(i32::from(weight) * i32::from(input)))
}

/// Moves each weight by its input times `step / 2^15`, rounded, as far as it can go.
#[inline(always)]
pub(super) fn nudge(cpu: Cpu, weights: &mut [Vector], inputs: &[Vector], step: i16) {
    #[cfg(target_arch = "x86_64")]
    if cpu.has_avx2() {
        // SAFETY: the processor was seen to have AVX2.
        return unsafe { avx2::nudge(weights, inputs, step) };
    }
    for (weight, &input) in weights.as_flattened_mut().iter_mut().zip(inputs.as_flattened()) {
        let change = (i32::from(input) * i32::from(step) + (1 << 14)) >> 15;
        *weight = weight.saturating_add(change as i16);
    }
}

/// Starts to bring an item into the cache.
#[inline(always)]
pub(super) fn prefetch<T: Copy>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, which changes nothing and cannot fault.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::hint::black_box(*item);
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::{arch::x86_64::*, mem::transmute};

    use super::Vector;

    #[inline(always)]
    fn register(vector: Vector) -> __m256i {
        // SAFETY: both are 32 bytes, and any bits are valid in either.
        unsafe { transmute(vector) }
    }

    #[inline(always)]
    fn vector(register: __m256i) -> Vector {
        // SAFETY: as in `register`.
        unsafe { transmute(register) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn dot(weights: &[Vector], inputs: &[Vector]) -> i32 {
        let mut sums = _mm256_setzero_si256();
        for (&weights, &inputs) in weights.iter().zip(inputs) {
            sums = _mm256_add_epi32(sums, _mm256_madd_epi16(register(weights), register(inputs)));
        }
        let four = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
        let two = _mm_add_epi32(four, _mm_unpackhi_epi64(four, four));
        _mm_cvtsi128_si32(_mm_add_epi32(two, _mm_shuffle_epi32::<1>(two)))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn nudge(weights: &mut [Vector], inputs: &[Vector], step: i16) {
        let step = _mm256_set1_epi16(step);
        for (weights, &inputs) in weights.iter_mut().zip(inputs) {
            let changes = _mm256_mulhrs_epi16(register(inputs), step);
            *weights = vector(_mm256_adds_epi16(register(*weights), changes));
        }
    }
}
