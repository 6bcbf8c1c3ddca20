//! Weights and letter costs go in. The cheapest code comes out, with a lower bound that proves it.
//!
//! Read [`search`] first, which has the order of the work; docs/algorithms.md has the argument.
//!
//! A [`grid`] picks the depths at which nodes are counted, and the [`relaxation`] finds the best
//! tree there with fractions of nodes allowed. Two searches turn that into a real tree.
//! [`branching`] splits the trees into [`cases`], and rules each out by a [`certificate`]. The
//! [`beam`] grows trees depth by depth, and drops those that [`prices`] show to be too expensive.
//! A [`cap`] limits the cost of a word. Letters of equal cost need no search.

mod advice;
mod answer;
mod beam;
mod best;
mod branching;
mod budget;
mod cap;
mod cases;
mod certificate;
mod curve;
mod descent;
mod grid;
mod package_merge;
mod polish;
mod pool;
mod prices;
mod problem;
mod relaxation;
mod round;
mod rounding;
mod search;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;

pub(super) use self::cap::least_limit;
use self::{
    best::Best,
    budget::{Budget, Spent},
    polish::polish,
    problem::Problem,
};
use super::{
    builder::Effort,
    huffman,
    ranked::Ranked,
    split,
    tree::{ROOT, Tree},
};
use crate::alphabet::{Letters, Ticks};

/// A proof is rare beyond this many symbols, and the first codes found are already very close. Under
/// a cap they are less so.
const MANY_SYMBOLS: usize = 20_000;

/// The best code found, and a cost in ticks below which there is none.
///
/// At most one weight is zero, and `lower_bound` holds with or without it.
pub(super) fn build(
    letters: &Letters,
    weights: &Ranked,
    lower_bound: u128,
    effort: Effort,
) -> (Tree, u128) {
    if weights.len() == 1 {
        return (Tree::new(1), lower_bound);
    }
    let costs = &letters.costs()[..weights.len().min(letters.costs().len())];
    if costs.first() == costs.last() {
        let tree = huffman::build(costs.len(), weights);
        let cost = tree.cost(weights.weights(), costs);
        return (tree, cost);
    }
    if costs.len() == 2 && weights.len() > 2 && weights.weight(weights.len() - 1) == 0 {
        return build_with_zero(letters, weights, lower_bound, effort);
    }

    let (problem, first) = (Problem::new(weights, costs), split::golin_li(letters, weights));
    let unit = u128::from(problem.unit);
    let mut best = Best::new(&problem, first, lower_bound.div_ceil(unit));
    improve(&mut best, effort);
    if !best.is_proved() {
        best.offer(split::golin_li(letters, weights));
    }
    let lower_bound = best.lower_bound() * unit;
    (best.into_tree(), lower_bound)
}

/// The same, among codes with no word above `cap`, which is at least their [`least_limit`].
///
/// There are two weights or more, and any number of them may be zero. It starts from their code and
/// lower bound with no cap.
pub(super) fn build_capped(
    letters: &Letters,
    weights: &Ranked,
    cap: Ticks,
    (uncapped, lower_bound): (&Tree, u128),
    effort: Effort,
) -> (Tree, u128) {
    let usable = letters.costs().partition_point(|&cost| cost <= cap).min(weights.len());
    let problem = Problem::new(weights, &letters.costs()[..usable]);
    let (unit, cap) = (problem.unit, cap / problem.unit);
    let problem = problem.capped(cap);
    if problem.classes.len() == 1
        && let Some(tree) = problem.tree(&package_merge::uses(usable, weights, cap))
    {
        let cost = tree.cost(weights.weights(), letters.costs());
        return (tree, cost);
    }

    let like = |guide: &Tree| {
        problem
            .tree_like(guide.word_costs(letters.costs()).iter().map(|cost| cost / unit).collect())
    };
    // The first is good under a loose cap, and the second under a tight one.
    let mut best =
        Best::new(&problem, polish(like(uncapped), &problem), lower_bound.div_ceil(unit.into()));
    if !best.is_proved() {
        best.offer(like(&split::golin_li(letters, &problem.raised_weights())));
    }
    improve(&mut best, effort);
    let lower_bound = best.lower_bound() * u128::from(unit);
    (best.into_tree(), lower_bound)
}

/// Searches until the best code is proved, or the effort is spent.
fn improve(best: &mut Best, effort: Effort) {
    let share = match best.problem() {
        problem if problem.symbols() <= MANY_SYMBOLS => 1,
        Problem { cap: Some(_), .. } => 2,
        _ => 32,
    };
    if !best.is_proved() {
        let (Ok(()) | Err(Spent)) = search::run(best, &mut Budget::new(effort.steps() / share));
    }
}

/// With two letters a tree has no spare node, so a weight of zero must take a word from another
/// symbol, which then needs one more letter. The relaxation cannot see that. It costs least if the
/// lightest other symbol takes the cheaper letter.
fn build_with_zero(
    letters: &Letters,
    weights: &Ranked,
    lower_bound: u128,
    effort: Effort,
) -> (Tree, u128) {
    let lightest = weights.len() - 2;
    let others = Ranked::new(weights.weights().take(lightest + 1).collect());
    let (mut tree, lower_bound) = build(letters, &others, lower_bound, effort);
    let mut pair = Tree::new(2);
    (0..2).for_each(|letter| pair.add_leaf(ROOT, letter, letter as usize));
    tree.graft(lightest, &pair);
    (tree, lower_bound + weights.weight(lightest) * u128::from(letters.costs()[0]))
}
