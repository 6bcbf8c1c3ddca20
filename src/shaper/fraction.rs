//! A number between 0 and 1 with any number of binary digits.

use crate::kernel::BitView;

/// How many digits are read or added at a time.
pub(super) const WINDOW_DIGITS: usize = 63;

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

    /// The 64 digits from `position`, unscrambled, with the first lowest.
    pub fn message_word(&self, position: usize) -> u64 {
        let plain = |index| unscramble(self.word(index), index);
        straddle([plain(position / 64), plain(position / 64 + 1)], position % 64)
    }

    /// The same for `count` bytes. Each of its passes compiles to vector instructions.
    #[inline(always)]
    pub fn into_message(mut self, position: usize, count: usize) -> Vec<u8> {
        let mut bytes = vec![[0; 8]; count.div_ceil(8)];
        self.words.resize(position / 64 + bytes.len() + 1, 0);
        for (index, word) in self.words.iter_mut().enumerate() {
            *word = unscramble(*word, index);
        }
        for (eight, &pair) in bytes.iter_mut().zip(self.words[position / 64..].array_windows()) {
            *eight = straddle(pair, position % 64).to_le_bytes();
        }
        let mut bytes = bytes.into_flattened();
        bytes.truncate(count);
        bytes
    }
}

#[inline(always)]
fn unscramble(word: u64, index: usize) -> u64 {
    (word ^ key(index)).reverse_bits()
}

/// The 64 bits that start `shift` into the first of two words.
#[inline(always)]
fn straddle([earlier, later]: [u64; 2], shift: usize) -> u64 {
    earlier >> shift | later << 1 << (63 - shift)
}
