//! The hash table that holds the tallies of all contexts.

use std::hint::select_unpredictable;

use crate::model::mix::{
    hash::{fold, spread},
    journal::Journaled,
    vector::prefetch,
};

/// A slot has the tallies for so many decisions in a row.
pub(crate) const SLOT_DEPTH: usize = 4;
pub(crate) const ROW_BYTES: usize = size_of::<SlotRow>();
const WAYS: usize = 4;

/// A check, and then tallies: that at `n` is followed by that at `2n` or `2n + 1`.
pub(super) type Slot = [u8; 1 << SLOT_DEPTH];

/// One cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct SlotRow([Slot; WAYS]);

/// Where some contexts' slots are to be looked for.
pub(super) struct Keys<const N: usize> {
    rows: [u32; N],
    /// The check, under a byte that breaks ties.
    tags: [u16; N],
}

/// A table, and copies of the slots in use. `N` is a multiple of 8, and at least their number.
pub(super) struct Slots<const N: usize> {
    rows: Journaled<SlotRow>,
    pub held: [Slot; N],
    /// Where those belong, if any are held.
    homes: Option<[u32; N]>,
}

impl<const N: usize> Slots<N> {
    pub fn new(rows: usize) -> Self {
        Self { rows: Journaled::new(rows), held: [Slot::default(); N], homes: None }
    }

    /// Starts to fetch the rows of some contexts at a node.
    #[inline(always)]
    pub fn locate(&self, contexts: &[u64], node: u8) -> Keys<N> {
        let mut keys = Keys { rows: [0; N], tags: [0; N] };
        for (at, &context) in contexts.iter().enumerate() {
            let key = fold(context, 256 * at as u64 + u64::from(node));
            let row = spread(key, self.rows.len());
            prefetch(&self.rows[row]);
            (keys.rows[at], keys.tags[at]) = (row as u32, key as u16);
        }
        keys
    }

    /// Puts the held slots back, and takes one for each of `count` keys: its own, or else an empty
    /// one that will replace the least used in its row.
    #[inline(always)]
    pub fn exchange(&mut self, Keys { rows, tags }: &Keys<N>, count: usize) {
        self.put_back(count);

        // Gathered first, so that the choice is made for all keys at once in vector instructions.
        let mut heads = [[0; N]; WAYS];
        for (at, &row) in rows[..count].iter().enumerate() {
            for (heads, slot) in heads.iter_mut().zip(&self.rows[row as usize].0) {
                heads[at] = u16::from_le_bytes([slot[0], slot[1]]);
            }
        }
        let mut ranks = [u16::MAX; N];
        for (way, heads) in heads.iter().enumerate() {
            for ((rank, head), tag) in ranks.iter_mut().zip(heads).zip(tags) {
                let worth = if (head ^ tag) as u8 == 0 { 0 } else { 1 + (head >> 8) };
                // Ties go by the key, so that no way keeps its first tenant for ever.
                *rank = (*rank).min(4 * worth + (way as u16 ^ tag >> 8) % 4);
            }
        }
        let homes = self.homes.get_or_insert([0; N]);
        for (at, &row) in rows[..count].iter().enumerate() {
            let way = usize::from(ranks[at] ^ tags[at] >> 8) % WAYS;
            self.held[at] =
                *select_unpredictable(ranks[at] < 4, &self.rows[row as usize].0[way], &[0; _]);
            self.held[at][0] = tags[at] as u8;
            homes[at] = row * WAYS as u32 + way as u32;
        }
    }

    #[inline(always)]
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
        self.rows.mark();
    }

    pub fn rewind(&mut self) {
        self.homes = None;
        self.rows.rewind();
    }
}
