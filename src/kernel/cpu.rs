//! Chooses at run time between compilations of the same loop.
#![allow(unsafe_code)]

/// The instructions that the kernels may use. It never names any that the processor lacks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cpu(Level);

/// Each has all the instructions of the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
enum Level {
    Portable,
    Avx2,
    Avx512,
}

impl Cpu {
    /// The best that this processor has.
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
        {
            let is_wide =
                is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
            return Self(if is_wide { Level::Avx512 } else { Level::Avx2 });
        }
        Self::PORTABLE
    }

    /// Those that every processor of the target has.
    pub const PORTABLE: Self = Self(Level::Portable);

    /// Each that this processor can run.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        let levels = [Level::Portable, Level::Avx2, Level::Avx512].into_iter();
        levels.filter(|&level| level <= Self::detect().0).map(Self)
    }

    /// Whether AVX2 may be used, and with it BMI1, BMI2 and LZCNT.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn has_avx2(self) -> bool {
        self.0 >= Level::Avx2
    }

    /// Whether AVX-512F and AVX-512BW may be used too.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn has_avx512(self) -> bool {
        self.0 >= Level::Avx512
    }

    /// Calls `work`. What is inlined into it is compiled for AVX2, if that may be used.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2() {
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
            fn accelerated<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `detect` gives this level only after finding all four features.
            return unsafe { accelerated(work) };
        }
        work()
    }
}
