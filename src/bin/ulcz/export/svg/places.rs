//! Where each node of a tree stands: a row for each leaf, and as far along as it costs.

use crate::export::branches::{Branches, Target};

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub cost: f64,
    /// An inner node stands midway between its first child and its last.
    pub row: f64,
}

pub struct Places {
    pub nodes: Vec<Place>,
    pub leaves: Vec<Place>,
}

impl Places {
    /// A tree can be as deep as it has leaves, so nothing here recurses.
    pub fn new(branches: &Branches, letter_costs: &[f64]) -> Self {
        let mut places = Self {
            nodes: vec![Place::default(); branches.nodes.len()],
            leaves: vec![Place::default(); branches.lengths.len()],
        };
        for (parent, letter, target) in branches.edges() {
            places.at_mut(target).cost = places.nodes[parent].cost + letter_costs[letter];
        }
        let (mut ahead, mut row) = (vec![Target::Node(0)], 0.0);
        while let Some(target) = ahead.pop() {
            if let Target::Node(node) = target {
                ahead.extend(branches.nodes[node as usize].values().rev());
            } else {
                places.at_mut(target).row = row;
                row += 1.0;
            }
        }
        for (node, edges) in branches.nodes.iter().enumerate().rev() {
            let ends = [edges.values().next(), edges.values().next_back()];
            let sum: f64 = ends.into_iter().flatten().map(|&end| places.at(end).row).sum();
            places.nodes[node].row = sum / 2.0;
        }
        places
    }

    pub fn at(&self, target: Target) -> Place {
        match target {
            Target::Node(node) => self.nodes[node as usize],
            Target::Symbol(symbol) => self.leaves[symbol as usize],
        }
    }

    fn at_mut(&mut self, target: Target) -> &mut Place {
        match target {
            Target::Node(node) => &mut self.nodes[node as usize],
            Target::Symbol(symbol) => &mut self.leaves[symbol as usize],
        }
    }
}
