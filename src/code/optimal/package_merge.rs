//! Larmore and Hirschberg's package-merge: the best code of limited length, if all letters cost the
//! same.
//!
//! Each length has a list, lightest first: the symbols, merged with *packages* that each sum as many
//! items of the next longer length as there are letters. The lightest items of the list for length one
//! are chosen, and so is all that they contain. A symbol's word then has a letter for each list in
//! which it is chosen.

use bitvec::vec::BitVec;

use super::problem::{Depth, DepthUse};
use crate::code::ranked::{Ranked, Weight};

/// Some best code has no longer word. Weights whose sum is at most 2^90 need 130 letters, if they
/// grow as Fibonacci's numbers do, and those that are zero need 23 more.
const LONGEST: Depth = 160;

/// How the best tree uses its nodes. There must be room for every symbol within `max_length`.
pub(super) fn uses(letters: usize, weights: &Ranked, max_length: Depth) -> Vec<DepthUse> {
    // Weights of zero fill the nodes that a full tree has to spare.
    let inner_nodes = (weights.len() - 1).div_ceil(letters - 1);
    let spare = inner_nodes * (letters - 1) + 1 - weights.len();
    let mut symbols: Vec<_> = weights.weights().chain(std::iter::repeat_n(0, spare)).collect();
    symbols.reverse();

    let (mut lists, mut items) = (Vec::new(), Vec::new());
    for _ in 0..max_length.min(LONGEST) {
        let packages = items.chunks_exact(letters).map(|package| package.iter().sum());
        let is_symbol;
        (items, is_symbol) = merge(&symbols, packages);
        lists.push(is_symbol);
    }

    // The packages chosen from a list are the inner nodes of that depth and below.
    let mut packages = vec![inner_nodes];
    for is_symbol in lists.iter().rev() {
        packages.push(is_symbol[..letters * packages[packages.len() - 1]].count_zeros());
    }
    let used =
        |(depth, pair): (Depth, &[usize])| DepthUse { depth, inner: (pair[0] - pair[1]) as u32 };
    (0..).zip(packages.windows(2)).map(used).collect()
}

/// Both in one ascending list, and which of its items are symbols. On a tie a symbol goes first, so
/// that no package is chosen without the symbols in it.
fn merge(symbols: &[Weight], packages: impl Iterator<Item = Weight>) -> (Vec<Weight>, BitVec) {
    let (mut items, mut is_symbol) = (Vec::with_capacity(2 * symbols.len()), BitVec::new());
    let mut packages = packages.peekable();
    for &symbol in symbols {
        while let Some(package) = packages.next_if(|&package| package < symbol) {
            items.push(package);
            is_symbol.push(false);
        }
        items.push(symbol);
        is_symbol.push(true);
    }
    items.extend(packages);
    is_symbol.resize(items.len(), false);
    (items, is_symbol)
}
