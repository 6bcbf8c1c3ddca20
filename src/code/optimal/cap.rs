//! A limit on the cost of words, and how many words fit within it.
//!
//! A node holds the most words if every node below it branches whose second child is within the
//! limit. Each child but a first one then adds a word. So the limit for `k` words is the cost of the
//! `k - 1`th cheapest string that does not end in the cheapest letter.

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::{
    alphabet::{CostClass, Ticks},
    code::levels::CostLevel,
};

pub(super) struct Cap {
    /// No word may cost more.
    pub depth: Ticks,
    /// The least limit for 2 words, for 3, and so on up to twice the number of symbols.
    least: Vec<Ticks>,
}

impl Cap {
    pub fn new(depth: Ticks, costs: &[Ticks], symbols: usize) -> Self {
        Self { depth, least: least_limits(costs, 2 * symbols) }
    }

    /// The most words that fit under a node of this depth, counted up to twice the symbols.
    pub fn room(&self, depth: Ticks) -> u64 {
        let words = |left| 1 + self.least.partition_point(|&least| least <= left) as u64;
        self.depth.checked_sub(depth).map_or(0, words)
    }

    /// About how many would fit if the count went on. It would grow at the
    /// `capacity`, in bits per unit of depth.
    pub fn unlimited_room(&self, depth: Ticks, capacity: f64) -> f64 {
        let beyond = self.depth.saturating_sub(depth + self.least.last().unwrap_or(&0));
        self.room(depth) as f64 * (capacity * beyond as f64).exp2()
    }

    /// The same as [`Self::room`] for all the children of a node together.
    fn room_of_children(&self, depth: Ticks, classes: &[CostClass]) -> u64 {
        let usable = classes.iter().take_while(|class| depth + class.cost <= self.depth);
        usable.map(|class| u64::from(class.count) * self.room(depth + class.cost)).sum()
    }

    /// The fewest nodes of one depth that must branch, if the symbols that would be left over with
    /// none branching are `shortfall`. `None` if they cannot branch to any purpose.
    pub fn least_inner(&self, depth: Ticks, shortfall: u64, classes: &[CostClass]) -> Option<u64> {
        let gain = self.room_of_children(depth, classes).saturating_sub(1);
        (gain > 0).then(|| shortfall.div_ceil(gain))
    }
}

/// The least limit on the cost of words under which there is a code of this many symbols.
pub(in crate::code) fn least_limit(costs: &[Ticks], symbols: usize) -> Ticks {
    least_limits(costs, symbols).last().copied().unwrap_or(costs[0])
}

/// Lists strings cheapest first. Only the first `symbols - 1` need be extended, since each of them
/// gives a limit when the second letter follows it.
fn least_limits(costs: &[Ticks], symbols: usize) -> Vec<Ticks> {
    let (mut limits, mut extended) = (Vec::with_capacity(symbols), 1);
    // The cost of a string, and the rank of its last letter.
    let mut strings = BinaryHeap::from([Reverse((costs[0], 0))]);
    while let Some(Reverse((cost, letter))) = strings.pop().filter(|_| limits.len() + 1 < symbols) {
        if letter > 0 {
            limits.push(cost);
        }
        if extended + 1 < symbols {
            extended += 1;
            strings.push(Reverse((cost + costs[0], 0)));
        }
        if let Some(next) = costs.get(letter + 1) {
            strings.push(Reverse((cost - costs[letter] + next, letter + 1)));
        }
    }
    limits
}

/// Follows a growing tree, and keeps room within the cap for every symbol that it has yet to place.
pub(super) struct Reserve<'a> {
    /// With no cap, it changes no choice.
    cap: Option<&'a Cap>,
    classes: &'a [CostClass],
    /// The words that fit under the open nodes.
    room: u128,
}

impl<'a> Reserve<'a> {
    /// For a tree in which only the root has branched.
    pub fn new(cap: Option<&'a Cap>, classes: &'a [CostClass]) -> Self {
        Self { cap, classes, room: cap.map_or(0, |cap| cap.room_of_children(0, classes).into()) }
    }

    /// How many of the next level's nodes branch: as near to `wanted` as leaves room for the
    /// `unplaced` symbols, if the other nodes become leaves.
    pub fn branch(&mut self, level: CostLevel, wanted: usize, unplaced: usize) -> usize {
        let Some(cap) = self.cap else { return wanted };
        self.room -= u128::from(level.size) * u128::from(cap.room(level.cost));
        let shortfall = (unplaced as u128).saturating_sub(self.room + u128::from(level.size));
        let least = cap.least_inner(level.cost, shortfall as u64, self.classes);
        let inner = least.map_or(0, |least| least.max(wanted as u64).min(level.size));
        self.room += u128::from(inner) * u128::from(cap.room_of_children(level.cost, self.classes));
        inner as usize
    }
}
