//! The hash table that holds the tallies of all contexts.

use super::{journal::Journaled, vector::prefetch};

const WAYS: usize = 4;

/// A check, and then the tallies of four decisions in a row: tally `n` leads to `2n` and `2n + 1`.
pub(super) type Slot = [u8; 16];

/// One cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Row([Slot; WAYS]);

pub(super) struct Slots {
    rows: Journaled<Row>,
    shift: u32,
}

impl Slots {
    /// A table of `2^size_log` bytes.
    pub fn new(size_log: u32) -> Self {
        let rows_log = size_log - size_of::<Row>().ilog2();
        Self { rows: Journaled::new(1 << rows_log), shift: 64 - rows_log }
    }

    #[inline(always)]
    pub fn prefetch(&self, key: u64) {
        prefetch(&self.rows[(key >> self.shift) as usize]);
    }

    /// Copies out each key's slot, and says where it is to be stored. A new slot will take the place
    /// of the least used in its row.
    #[inline(always)]
    pub fn fetch<const N: usize>(&self, keys: &[u64], slots: &mut [Slot; N], homes: &mut [u32; N]) {
        // In three passes, so that the choice is made for all keys at once in vector instructions.
        let (mut heads, mut ends) = ([[0; N]; WAYS], [0; N]);
        for (at, &key) in keys.iter().enumerate() {
            let row = &self.rows[(key >> self.shift) as usize].0;
            for way in 0..WAYS {
                heads[way][at] = u16::from_le_bytes([row[way][0], row[way][1]]);
            }
            ends[at] = key as u16;
        }
        let mut ranks = [u16::MAX; N];
        for way in 0..WAYS {
            for at in 0..N {
                let (head, end) = (heads[way][at], ends[at]);
                let worth = if (head ^ end) & 255 == 0 { 0 } else { 1 + (head >> 8) };
                ranks[at] = ranks[at].min(worth * 4 + (way as u16 ^ end >> 8) % 4);
            }
        }
        for (at, &key) in keys.iter().enumerate() {
            let (row, way) =
                ((key >> self.shift) as usize, usize::from(ranks[at] ^ ends[at] >> 8) % WAYS);
            slots[at] =
                *std::hint::select_unpredictable(ranks[at] < 4, &self.rows[row].0[way], &[0; 16]);
            slots[at][0] = key as u8;
            homes[at] = (row * WAYS + way) as u32;
        }
    }

    #[inline(always)]
    pub fn store(&mut self, slot: Slot, home: u32) {
        self.rows.edit(home as usize / WAYS).0[home as usize % WAYS] = slot;
    }

    pub fn mark(&mut self) {
        self.rows.mark();
    }

    pub fn rewind(&mut self) {
        self.rows.rewind();
    }
}
