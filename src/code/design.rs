//! Runs a builder, with the preparation that all of them share.

use super::{
    alphabetic,
    builder::{Builder, Effort},
    entropy::simple_lower_bound,
    optimal,
    ranked::{Ranked, Weight, heaviest_first},
    split,
    tree::{ROOT, Tree},
};
use crate::{
    Result, Stop,
    alphabet::{Letters, Ticks},
};

/// With this many words and costs of 12 digits, the cost of the longest possible word fits 64 bits.
pub(crate) const MAX_WORDS: usize = 1 << 22;

/// A code, and a cost in ticks below which there is none.
#[derive(Clone)]
pub(crate) struct Design {
    pub tree: Tree,
    pub lower_bound: u128,
}

impl Design {
    /// A lone weight gets the empty word. The builder must fit the alphabet.
    pub fn new(
        letters: &Letters,
        weights: &[Weight],
        builder: Builder,
        effort: Effort,
    ) -> Result<Self> {
        let mut lower_bound = simple_lower_bound(letters, weights);
        let tree = match builder {
            Builder::Alphabetic => alphabetic::build(letters, weights)?,
            Builder::GolinLi => {
                by_rank(letters, weights, |ranked| split::golin_li(letters, ranked))
            }
            Builder::Mehlhorn => {
                by_rank(letters, weights, |ranked| split::mehlhorn(letters, ranked))
            }
            Builder::Optimal => by_rank(letters, weights, |ranked| {
                let (tree, proved) = optimal::build(letters, ranked, lower_bound, effort);
                lower_bound = proved;
                tree
            }),
        };
        Stop::check().map(|()| Self { tree, lower_bound })
    }

    /// The optimal builder's code for the same weights, two or more, with no word above `cap`. That
    /// must leave room for them all.
    pub(super) fn capped(
        &self,
        letters: &Letters,
        weights: &[Weight],
        cap: Ticks,
        effort: Effort,
    ) -> Result<Self> {
        let (order, descending) = heaviest_first(weights);
        let (mut tree, lower_bound) = optimal::build_capped(
            letters,
            &Ranked::new(descending),
            cap,
            (&self.tree, self.lower_bound),
            effort,
        );
        tree.renumber(&order);
        Stop::check().map(|()| Self { tree, lower_bound })
    }

    /// The best code for one weight whose word may not be empty.
    pub(super) fn cheapest_letter(letters: &Letters, weight: Weight) -> Self {
        let mut tree = Tree::new(1);
        tree.add_leaf(ROOT, 0, 0);
        Self { tree, lower_bound: weight * u128::from(letters.costs()[0]) }
    }
}

/// Gives a builder the weights heaviest first, and puts its words back in the given order.
///
/// Weights of zero go in as one. Their words cost nothing wherever they are, so builders would
/// string them into a chain; they get a balanced subtree instead.
fn by_rank(letters: &Letters, weights: &[Weight], build: impl FnOnce(&Ranked) -> Tree) -> Tree {
    let (order, mut descending) = heaviest_first(weights);
    let zeros = descending.iter().rev().take_while(|&&weight| weight == 0).count();
    descending.truncate(descending.len() - zeros.saturating_sub(1));
    let ranked = Ranked::new(descending);

    let mut tree = build(&ranked);
    if zeros > 1 {
        let equal = Ranked::new(vec![1; zeros]);
        tree.graft(ranked.len() - 1, &split::golin_li(letters, &equal));
    }
    tree.renumber(&order);
    tree
}
