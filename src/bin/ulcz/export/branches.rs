//! A code's words as a tree, for the formats that show or walk one.

use std::collections::BTreeMap;

use ulcz::Code;

#[derive(Clone, Copy)]
pub enum Target {
    Node(usize),
    Symbol(usize),
}

/// For each inner node, the root first: where each letter leads.
pub fn of(code: &Code) -> Vec<BTreeMap<u32, Target>> {
    let mut nodes = vec![BTreeMap::new()];
    for (symbol, codeword) in code.codewords().enumerate() {
        let mut at = 0;
        for (position, &letter) in codeword.letters.iter().enumerate() {
            let is_last = position + 1 == codeword.letters.len();
            let fresh = if is_last { Target::Symbol(symbol) } else { Target::Node(nodes.len()) };
            if let Target::Node(next) = *nodes[at].entry(letter).or_insert(fresh) {
                nodes.resize_with(nodes.len().max(next + 1), BTreeMap::new);
                at = next;
            }
        }
    }
    nodes
}
