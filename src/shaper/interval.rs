//! The interval that shaper and unshaper both follow, in integers.

/// With more bits than this to go, a whole phrase cannot be too many signs.
pub(super) const END_MARGIN: usize = 40;

/// The interval as it was after the last whole phrase.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    /// Above 2^62 and at most 2^63, in units of `2^-(63 + position)`.
    pub width: u64,
    pub position: usize,
}

impl Interval {
    pub const WHOLE: Self = Self { width: 1 << 63, position: 0 };

    /// How far into the interval a slot starts.
    #[inline(always)]
    pub fn offset(self, slot: u64) -> u64 {
        // Two narrow products are faster than one wide product and a shift.
        (self.width >> 32) * slot + (((self.width & 0xFFFF_FFFF) * slot) >> 32)
    }

    /// The same in one product, for all slots but the one past the last.
    #[inline(always)]
    pub fn inner_offset(self, slot: u32) -> u64 {
        ((u128::from(self.width) * (u128::from(slot) << 32)) >> 64) as u64
    }

    /// Narrows to `width` and rescales; returns by how many bits, at most 32.
    #[inline(always)]
    pub fn narrow(&mut self, width: u64) -> u32 {
        let shift = ((width - 1) * 2 + 1).leading_zeros();
        *self = Self { width: width << shift, position: self.position + shift as usize };
        shift
    }
}
