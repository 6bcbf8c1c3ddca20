//! A large table whose changes can be undone, in time proportional to their number.

use std::ops::Deref;

pub(super) struct Journaled<T> {
    items: Vec<T>,
    /// A bit for each item that has been saved. Empty until there is a state to go back to.
    is_saved: Vec<u64>,
    saved_places: Vec<u32>,
    saved_items: Vec<T>,
}

impl<T: Copy + Default> Journaled<T> {
    pub fn new(len: usize) -> Self {
        let items = vec![T::default(); len];
        Self { items, is_saved: Vec::new(), saved_places: Vec::new(), saved_items: Vec::new() }
    }

    /// Makes the present state the one that [`Self::rewind`] restores. It is called once.
    pub fn mark(&mut self) {
        self.is_saved = vec![0; self.items.len().div_ceil(64)];
    }

    pub fn rewind(&mut self) {
        for (at, item) in self.saved_places.drain(..).zip(self.saved_items.drain(..)) {
            self.items[at as usize] = item;
            self.is_saved[at as usize / 64] = 0;
        }
    }

    #[inline(always)]
    pub fn edit(&mut self, at: usize) -> &mut T {
        if !self.is_saved.is_empty() {
            self.save(at);
        }
        &mut self.items[at]
    }

    #[inline(never)]
    fn save(&mut self, at: usize) {
        let (word, bit) = (&mut self.is_saved[at / 64], 1 << (at % 64));
        if *word & bit == 0 {
            *word |= bit;
            self.saved_places.push(at as u32);
            self.saved_items.push(self.items[at]);
        }
    }
}

impl<T> Deref for Journaled<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}
