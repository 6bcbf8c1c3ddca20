//! Cuts the legal states into parts, and merges the states of each.

use std::collections::BTreeMap;

use super::Outline;

/// Some legal states, or all, with the edges among them.
pub struct Part {
    pub outline: Outline,
    /// For each state, whether it is or has taken in a legal state of the start.
    pub is_of_start: Vec<bool>,
}

impl Part {
    /// The parts that have more edges than states, in order.
    pub fn parts(&self) -> Vec<Self> {
        let states = 0..self.outline.len();
        let reaches: Vec<_> = states.clone().map(|state| reached(&self.outline, state)).collect();
        let mut parts = Vec::new();
        for first in states.clone() {
            let is_member = |&other: &usize| reaches[first][other] && reaches[other][first];
            let members: Vec<usize> = states.clone().filter(is_member).collect();
            if members[0] == first {
                parts.push(self.renumbered(&members, |state| members.binary_search(&state).ok()));
            }
        }
        parts.retain(|part| part.outline.iter().flatten().count() > part.outline.len());
        parts
    }

    pub fn merged(self) -> Self {
        let (mut kept, mut numbers) = (Vec::new(), BTreeMap::new());
        for (state, edges) in self.outline.iter().enumerate() {
            numbers.entry(edges).or_insert_with(|| {
                kept.push(state);
                kept.len() - 1
            });
        }
        if kept.len() == self.outline.len() {
            return self;
        }
        self.renumbered(&kept, |state| Some(numbers[&self.outline[state]])).merged()
    }

    /// Keeps some states. `number` says what each old state becomes, if anything.
    fn renumbered(&self, kept: &[usize], number: impl Fn(usize) -> Option<usize>) -> Self {
        let edge = |&(sign, next): &(usize, usize)| Some((sign, number(next)?));
        let edges = |&state: &usize| self.outline[state].iter().filter_map(edge).collect();
        let mut is_of_start = vec![false; kept.len()];
        let of_start = (0..self.outline.len()).filter(|&state| self.is_of_start[state]);
        for state in of_start.filter_map(&number) {
            is_of_start[state] = true;
        }
        Self { outline: kept.iter().map(edges).collect(), is_of_start }
    }
}

/// For each state, whether a path of no or more edges leads to it from `first`.
pub fn reached(outline: &Outline, first: usize) -> Vec<bool> {
    let (mut reached, mut waiting) = (vec![false; outline.len()], vec![first]);
    while let Some(state) = waiting.pop() {
        if !reached[state] {
            reached[state] = true;
            waiting.extend(outline[state].iter().map(|&(_, next)| next));
        }
    }
    reached
}
