//! A large table whose changes can be undone, in time proportional to their number.

use std::ops::Deref;

pub(super) struct Journaled<T> {
    items: Vec<T>,
    /// A bit for each item that is in `saved`. Empty until there is a state to go back to.
    is_saved: Vec<u64>,
    saved: Vec<(u32, T)>,
}

impl<T: Copy + Default> Journaled<T> {
    pub fn new(len: usize) -> Self {
        Self { items: vec![T::default(); len], is_saved: Vec::new(), saved: Vec::new() }
    }

    /// Makes the present state the one that [`Self::rewind`] restores.
    pub fn mark(&mut self) {
        self.is_saved = vec![0; self.items.len().div_ceil(64)];
        self.saved.clear();
    }

    pub fn rewind(&mut self) {
        for (at, item) in self.saved.drain(..) {
            self.items[at as usize] = item;
            self.is_saved[at as usize / 64] = 0;
        }
    }

    #[inline(always)]
    pub fn edit(&mut self, at: usize) -> &mut T {
        if let Some(word) = self.is_saved.get_mut(at / 64)
            && *word & (1 << (at % 64)) == 0
        {
            *word |= 1 << (at % 64);
            self.saved.push((at as u32, self.items[at]));
        }
        &mut self.items[at]
    }

    /// An item that has been through [`Self::edit`] since the last mark or rewind.
    #[inline(always)]
    pub fn edit_again(&mut self, at: usize) -> &mut T {
        &mut self.items[at]
    }
}

impl<T> Deref for Journaled<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}
