//! Chooses at run time between two compilations of the same loop.
#![allow(unsafe_code)]

/// The instructions that the kernels may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cpu {
    /// Only ever true if the processor was seen to have them.
    bmi2_and_avx2: bool,
}

impl Cpu {
    /// Those that every processor of the target has.
    pub const PORTABLE: Self = Self { bmi2_and_avx2: false };

    /// The best that this processor has.
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
        {
            return Self { bmi2_and_avx2: true };
        }
        Self::PORTABLE
    }

    /// Whether AVX2 may be used, and with it BMI1, BMI2 and LZCNT.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn has_avx2(self) -> bool {
        self.bmi2_and_avx2
    }

    /// Calls `work`. What is inlined into it is compiled for these instructions.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.bmi2_and_avx2 {
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
            fn accelerated<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: only `detect` sets the flag, and only after finding all four features.
            return unsafe { accelerated(work) };
        }
        work()
    }
}
