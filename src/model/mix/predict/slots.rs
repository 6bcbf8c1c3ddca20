//! The hash table that holds the tallies of all contexts.

<<<<<<< Updated upstream
use super::{journal::Journaled, vector::prefetch};

const WAYS: usize = 4;

/// A check, and then the tallies of four decisions in a row: tally `n` leads to `2n` and `2n + 1`.
pub(super) type Slot = [u8; 16];
=======
use std::hint::select_unpredictable;

use crate::model::mix::{hash::spread, journal::Journaled, vector::prefetch};

/// A slot has the tallies for so many decisions in a row.
pub(crate) const SLOT_DEPTH: usize = 4;
pub(crate) const ROW_BYTES: usize = size_of::<Row>();
const WAYS: usize = 4;

/// A check, and then tallies: that at `n` is followed by that at `2n` or `2n + 1`.
pub(super) type Slot = [u8; 1 << SLOT_DEPTH];
>>>>>>> Stashed changes

/// One cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Row([Slot; WAYS]);

<<<<<<< Updated upstream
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
=======
/// A table, and copies of the slots in use. `N` is a multiple of 8, and at least their number.
pub(super) struct Slots<const N: usize> {
    rows: Journaled<Row>,
    pub held: [Slot; N],
    /// Where those belong, if any are held.
    homes: Option<[u32; N]>,
}

impl<const N: usize> Slots<N> {
    pub fn new(rows: usize) -> Self {
        Self { rows: Journaled::new(rows), held: [Slot::default(); N], homes: None }
    }

    /// Puts the held slots back, and takes one for each key: its own, or else an empty one that
    /// will replace the least used in its row.
    #[inline(always)]
    pub fn exchange(&mut self, keys: &[u64]) {
        let (mut rows, mut tags) = ([0; N], [0; N]);
        for (at, &key) in keys.iter().enumerate() {
            (rows[at], tags[at]) = (spread(key, self.rows.len()), key as u16);
            prefetch(&self.rows[rows[at]]);
        }
        self.put_back(keys.len());

        // Gathered first, so that the choice is made for all keys at once in vector instructions.
        let mut heads = [[0; N]; WAYS];
        for (at, &row) in rows[..keys.len()].iter().enumerate() {
            for (heads, slot) in heads.iter_mut().zip(&self.rows[row].0) {
                heads[at] = u16::from_le_bytes([slot[0], slot[1]]);
            }
        }
        let mut ranks = [u16::MAX; N];
        for (way, heads) in heads.iter().enumerate() {
            for ((rank, head), tag) in ranks.iter_mut().zip(heads).zip(&tags) {
                let worth = if (head ^ tag) as u8 == 0 { 0 } else { 1 + (head >> 8) };
                // Ties go by the key, so that no way keeps its first tenant for ever.
                *rank = (*rank).min(4 * worth + (way as u16 ^ tag >> 8) % 4);
            }
        }
        let homes = self.homes.get_or_insert([0; N]);
        for (at, &row) in rows[..keys.len()].iter().enumerate() {
            let way = usize::from(ranks[at] ^ tags[at] >> 8) % WAYS;
            self.held[at] = *select_unpredictable(ranks[at] < 4, &self.rows[row].0[way], &[0; _]);
            self.held[at][0] = tags[at] as u8;
>>>>>>> Stashed changes
            homes[at] = (row * WAYS + way) as u32;
        }
    }

    #[inline(always)]
<<<<<<< Updated upstream
    pub fn store(&mut self, slot: Slot, home: u32) {
        self.rows.edit(home as usize / WAYS).0[home as usize % WAYS] = slot;
    }

    pub fn mark(&mut self) {
=======
    fn put_back(&mut self, count: usize) {
        let Some(homes) = &self.homes else { return };
        for (&home, &slot) in homes[..count].iter().zip(&self.held) {
            self.rows.edit(home as usize / WAYS).0[home as usize % WAYS] = slot;
        }
    }

    /// `count` slots are held.
    pub fn mark(&mut self, count: usize) {
        self.put_back(count);
        self.homes = None;
>>>>>>> Stashed changes
        self.rows.mark();
    }

    pub fn rewind(&mut self) {
<<<<<<< Updated upstream
=======
        self.homes = None;
>>>>>>> Stashed changes
        self.rows.rewind();
    }
}
