//! Words that were joined eight at a time, and the loop that writes them.

use crate::kernel::{
    BitBuf, NoWord,
    bits::{BitWriter, CHUNK_BITS, mask},
};

/// A byte's word above its length in 4 bits, or 0 if it has no word that fits.
pub(super) type ShortEntry = u16;
/// The longest word that does.
pub(super) const WORD_BITS: usize = 12;
/// The length that stands in for a word that has no entry.
const MISSING: u32 = u8::MAX as u32;

/// Writes eight bytes, of which one has no entry.
pub(in crate::kernel) type Otherwise<'a> = &'a dyn Fn(&[u8], &mut BitBuf) -> Result<(), NoWord>;

/// The words for a batch of `N` times eight bytes.
#[repr(align(64))]
pub(super) struct Joined<const N: usize> {
    /// As many bits of each eight as fit, and their length.
    pub bits: [u64; N],
    pub len: [u64; N],
    /// The same for the last four of each eight, which always fit.
    pub last_bits: [u64; N],
    pub last_len: [u64; N],
}

impl<const N: usize> Joined<N> {
    const EMPTY: Self = Self { bits: [0; N], len: [0; N], last_bits: [0; N], last_len: [0; N] };

    /// Writes one eight, of any length, unless a word is missing.
    #[inline(always)]
    fn write_long(&self, at: usize, writer: &mut BitWriter<'_>) -> bool {
        let (bits, len) = (self.bits[at], self.len[at] as u32);
        if len <= CHUNK_BITS {
            writer.push(bits, len);
        } else if len < MISSING {
            let last_len = self.last_len[at] as u32;
            writer.push(bits & mask(len - last_len), len - last_len);
            writer.push(self.last_bits[at], last_len);
        }
        len < MISSING
    }
}

/// Appends the words for whole batches, and returns the bytes left over.
#[inline(always)]
pub(super) fn write_batches<'a, const N: usize>(
    bytes: &'a [u8],
    out: &mut BitBuf,
    join: impl Fn(&[[u8; 8]; N], &mut Joined<N>),
    otherwise: Otherwise<'_>,
) -> Result<&'a [u8], NoWord> {
    let batches = bytes.as_chunks().0.as_chunks().0;
    let mut writer = out.writer(size_of_val(batches) * WORD_BITS);
    // One batch is joined while the one before is written, which keeps all units busy.
    let mut joined = [Joined::EMPTY; 2];
    for number in 0..=batches.len() {
        if let Some(batch) = batches.get(number) {
            join(batch, &mut joined[number % 2]);
        }
        let Some(before) = number.checked_sub(1) else { continue };
        let joined = &joined[before % 2];
        for at in writer.push_while_short(&joined.bits, &joined.len)..N {
            if !joined.write_long(at, &mut writer) {
                drop(writer);
                otherwise(&batches[before][at], out)?;
                writer = out.writer(size_of_val(&batches[before..]) * WORD_BITS);
            }
        }
    }
    Ok(&bytes[size_of_val(batches)..])
}
