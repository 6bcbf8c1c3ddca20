//! A number between 0 and 1 with any number of binary digits.

use crate::kernel::BitView;

/// Digit 0 is the halves, and is the top bit of the first word.
#[derive(Default)]
pub(super) struct Fraction {
    words: Vec<u64>,
}

/// Word `index` of the scrambling sequence: SplitMix64 (Steele, Lea and Flood) from a seed of 0.
///
/// Scrambling makes signs as evenly mixed for zeros as for noise, which `balanced` needs for its
/// cost and DNA for its chemistry.
pub(super) fn key(index: usize) -> u64 {
    let mut z = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}

impl Fraction {
    /// The `len` bits of `parts`, scrambled, and then a one: the middle of all the numbers that
    /// begin with those bits.
    pub fn midpoint(parts: &[BitView<'_>], len: usize) -> Self {
        let mut words = Vec::with_capacity(len / 64 + 1);
        let (mut pending, mut count) = (0u128, 0);
        for part in parts {
            for (bits, len) in part.chunks(0..part.len) {
                pending |= u128::from(bits) << count;
                count += len;
                if count >= 64 {
                    words.push((pending as u64).reverse_bits() ^ key(words.len()));
                    (pending, count) = (pending >> 64, count - 64);
                }
            }
        }
        let last = (pending as u64).reverse_bits() ^ key(words.len());
        words.push(last & !(u64::MAX >> count) | 1 << (63 - count));
        Self { words }
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    fn digit(&self, position: usize) -> bool {
        self.word(position / 64) << (position % 64) >> 63 == 1
    }

    /// The 63 digits from `position`, as a whole number.
    #[inline(always)]
    pub fn window(&self, position: usize) -> u64 {
        let (index, shift) = (position / 64, position % 64);
        (self.word(index) << shift >> 1) | (self.word(index + 1) >> 2 >> (63 - shift))
    }

    /// Adds to the 63 digits from `position`. The sum must stay below 1.
    #[inline(always)]
    pub fn add(&mut self, position: usize, value: u64) {
        let (index, shift) = (position / 64, position % 64);
        if self.words.len() < index + 2 {
            self.grow(index + 2);
        }
        let words = &mut self.words[..index + 2];
        let mut carry;
        (words[index + 1], carry) = words[index + 1].overflowing_add(value << 2 << (63 - shift));
        (words[index], carry) = words[index].carrying_add(value << 1 >> shift, carry);
        // A carry into one more word is common, so that one is added without asking.
        for word in words[..index].iter_mut().rev() {
            (*word, carry) = word.overflowing_add(carry.into());
            if !carry {
                break;
            }
        }
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        self.words.resize(len + 256, 0);
    }

    /// Where the run of ones that ends just before `end` starts. `known` is an earlier answer,
    /// which saves going over a long run again.
    pub fn ones_before(&self, end: usize, known: &std::ops::Range<usize>) -> usize {
        let mut start = end;
        while start > 0 && self.digit(start - 1) {
            // A carry into a run of ones clears all of it, so its first digit speaks for the rest.
            let is_known = start == known.end && known.start < start && self.digit(known.start);
            start = if is_known { known.start } else { start - 1 };
        }
        start
    }

    /// Whether the digits from `position` on are a one and then only zeros.
    pub fn ends_at(&self, position: usize) -> bool {
        let mut later = self.words.iter().skip(position / 64 + 1);
        self.word(position / 64) << (position % 64) == 1 << 63 && later.all(|&word| word == 0)
    }

    /// The digits from `position` on, unscrambled, 64 at a time with the first lowest.
    pub fn message_words(&self, position: usize) -> impl Iterator<Item = u64> + '_ {
        let plain = |index| u128::from((self.word(index) ^ key(index)).reverse_bits());
        (position / 64 + 1..).scan(plain(position / 64), move |earlier, index| {
            let later = plain(index);
            Some(((later << 64 | std::mem::replace(earlier, later)) >> (position % 64)) as u64)
        })
    }
}
