//! A code's words as a tree, for the formats that show or walk one.

use std::collections::BTreeMap;

use ulcz::Code;

#[derive(Clone, Copy)]
pub enum Target {
    Node(u32),
    Symbol(u32),
}

pub struct Branches {
    /// For each inner node, where each letter leads. A parent comes before its children.
    pub nodes: Vec<BTreeMap<u32, Target>>,
    /// By symbol, the number of letters in its word.
    pub lengths: Vec<usize>,
}

impl Branches {
    pub fn of(code: &Code) -> Self {
        let (mut nodes, mut lengths) = (vec![BTreeMap::new()], Vec::new());
        for (symbol, codeword) in (0..).zip(code.codewords()) {
            let mut at = 0;
            for (position, &letter) in codeword.letters.iter().enumerate() {
                let is_last = position + 1 == codeword.letters.len();
                let fresh =
                    if is_last { Target::Symbol(symbol) } else { Target::Node(nodes.len() as u32) };
                if let Target::Node(next) = *nodes[at].entry(letter).or_insert(fresh) {
                    at = next as usize;
                    nodes.resize_with(nodes.len().max(at + 1), BTreeMap::new);
                }
            }
            lengths.push(codeword.letters.len());
        }
        Self { nodes, lengths }
    }

    /// Each edge's parent, letter and target, by parent and then by letter.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, Target)> {
        self.nodes.iter().enumerate().flat_map(|(parent, edges)| {
            edges.iter().map(move |(&letter, &target)| (parent, letter as usize, target))
        })
    }

    /// The number of letters up to the last that is in use.
    pub fn letter_count(&self) -> usize {
        self.edges().map(|(_, letter, _)| letter + 1).max().unwrap_or(0)
    }
}
