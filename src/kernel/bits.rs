//! Bit strings, written and read many bits at a time.

/// How many bits one write may hold, and one read is sure to give.
pub const CHUNK_BITS: u32 = 56;

/// The lowest `len` bits set; `len` is less than 64.
#[inline(always)]
pub(super) fn mask(len: u32) -> u64 {
    (1 << len) - 1
}

/// A borrowed bit string.
#[derive(Debug, Clone, Copy)]
pub struct BitView<'a> {
    /// The bits, and up to a byte's worth of padding.
    pub bytes: &'a [u8],
    /// How many bits there are.
    pub len: usize,
}

impl<'a> BitView<'a> {
    /// All the bits of some bytes.
    pub fn of_bytes(bytes: &'a [u8]) -> Self {
        Self { bytes, len: 8 * bytes.len() }
    }

    /// At least [`CHUNK_BITS`] bits from position `at`, with zeros past the last byte.
    #[inline(always)]
    pub fn peek(self, at: usize) -> u64 {
        let word = match self.bytes.get(at / 8..at / 8 + 8).and_then(<[u8]>::first_chunk) {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => last_word(self.bytes, at / 8),
        };
        word >> (at % 8)
    }

    /// The bits in a range, as pieces of at most [`CHUNK_BITS`] with their lengths.
    #[inline]
    pub fn chunks(self, range: std::ops::Range<usize>) -> impl Iterator<Item = (u64, u32)> + 'a {
        range.clone().step_by(CHUNK_BITS as usize).map(move |at| {
            let len = (range.end - at).min(CHUNK_BITS as usize) as u32;
            (self.peek(at) & mask(len), len)
        })
    }
}

#[cold]
fn last_word(bytes: &[u8], start: usize) -> u64 {
    bytes.iter().skip(start).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

/// A bit string that grows at its end.
#[derive(Debug, Default, Clone)]
pub struct BitBuf {
    /// Longer than the bits need, so that a write can always store a whole word.
    bytes: Vec<u8>,
    len: usize,
}

impl BitBuf {
    /// Takes over bytes that hold `len` bits and then zeros.
    pub fn from_bytes(bytes: Vec<u8>, len: usize) -> Self {
        debug_assert!(len.div_ceil(8) <= bytes.len());
        Self { bytes, len }
    }

    /// How many bits there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The bits so far.
    pub fn view(&self) -> BitView<'_> {
        BitView { bytes: &self.bytes[..self.len.div_ceil(8)], len: self.len }
    }

    /// Gives up the memory, whatever is in it.
    pub fn into_spare(self) -> Vec<u8> {
        self.bytes
    }

    /// Forgets the bits and keeps the memory.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Forgets some whole bytes at the start.
    pub fn drop_bytes(&mut self, count: usize) {
        self.bytes.copy_within(count..self.len.div_ceil(8), 0);
        self.len -= 8 * count;
    }

    /// Adds up to [`CHUNK_BITS`] bits.
    #[inline]
    pub fn push(&mut self, bits: u64, len: u32) {
        self.writer(len as usize).push(bits, len);
    }

    /// Adds the lowest `len` bits of `value`, which may be all of them.
    #[inline]
    pub fn push_lowest(&mut self, value: u64, len: u32) {
        let first = len.min(CHUNK_BITS);
        self.push(value & mask(first), first);
        if len > first {
            self.push(value >> first & mask(len - first), len - first);
        }
    }

    /// Adds part of another bit string.
    pub fn extend(&mut self, source: BitView<'_>, range: std::ops::Range<usize>) {
        let mut writer = self.writer(range.len());
        source.chunks(range).for_each(|(bits, len)| writer.push(bits, len));
    }

    /// A writer for at most `room` more bits, which keeps its state in registers.
    #[inline(always)]
    pub(crate) fn writer(&mut self, room: usize) -> BitWriter<'_> {
        let needed = (self.len + room) / 8 + 8;
        if self.bytes.len() < needed {
            grow(&mut self.bytes, needed);
        }
        let (at, used) = (self.len / 8, self.len as u32 % 8);
        let pending = u64::from(self.bytes[at]) & mask(used);
        BitWriter { bytes: &mut self.bytes, len: &mut self.len, at: at as u32, pending, used }
    }
}

#[cold]
fn grow(bytes: &mut Vec<u8>, needed: usize) {
    bytes.resize(needed + 128, 0);
}

impl PartialEq for BitBuf {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.view().bytes == other.view().bytes
    }
}

impl Eq for BitBuf {}

/// Appends to a [`BitBuf`], whose length is brought up to date when this is dropped.
pub(crate) struct BitWriter<'a> {
    bytes: &'a mut [u8],
    len: &'a mut usize,
    /// The byte being filled. Being narrow, it cannot overflow a range, which saves a check.
    at: u32,
    /// That byte's bits so far, and how many they are.
    pending: u64,
    used: u32,
}

impl BitWriter<'_> {
    /// Adds up to [`CHUNK_BITS`] bits; `bits` has none set above `len`.
    #[inline(always)]
    pub fn push(&mut self, bits: u64, len: u32) {
        let (word, filled) = (self.pending | bits << self.used, self.used + len);
        self.bytes[self.at as usize..self.at as usize + 8].copy_from_slice(&word.to_le_bytes());
        self.at += filled / 8;
        self.pending = word >> (filled & !7);
        self.used = filled % 8;
    }

    /// Adds `N` pieces, or those before the first of over [`CHUNK_BITS`], and returns how many.
    /// There must be room for 64 bits each, since the bounds are checked only once.
    #[inline(always)]
    pub fn push_while_short<const N: usize>(
        &mut self,
        pieces: &[u64; N],
        lens: &[u64; N],
    ) -> usize {
        let bytes = &mut self.bytes[self.at as usize..self.at as usize + 8 * N];
        let (mut at, mut used, mut done) = (0, u64::from(self.used), 0);
        while done < N && lens[done] <= CHUNK_BITS.into() {
            let word = self.pending | pieces[done].wrapping_shl(used as u32);
            bytes[at..at + 8].copy_from_slice(&word.to_le_bytes());
            let filled = used + lens[done];
            at += (filled & 56) as usize / 8;
            (self.pending, used) = (word >> (filled & 56), filled % 8);
            done += 1;
        }
        (self.at, self.used) = (self.at + at as u32, used as u32);
        done
    }
}

impl Drop for BitWriter<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.len = 8 * self.at as usize + self.used as usize;
    }
}
