//! A good code at once: grows one tree, and at each depth does what the prices favour.
//!
//! Of the open nodes it needs only the total price, so it stays fast where they lie at thousands
//! of depths, and a beam is slow.

use std::mem::take;

use super::{
    best::Best,
    budget::{Budget, Spent},
    cap::Reserve,
    grid::DepthGrid,
    prices::{Market, PriceScale},
};
use crate::{
    code::{
        levels::{Uses, grow},
        ranked::partition_point,
    },
    error::invalid,
};

/// Steps that may be taken before the budget is charged. A small tree is then always finished, even
/// on a tiny budget.
const CREDIT: u64 = 1 << 17;

/// Offers one tree.
pub(super) fn descend(
    grid: &DepthGrid,
    market: &mut Market,
    best: &mut Best,
    budget: &mut Budget,
) -> Result<(), Spent> {
    let problem = best.problem();
    let symbols = problem.symbols();
    let ranks: Vec<_> = (0..symbols as u32).collect();
    let mut children: Vec<_> = grid.children(0, problem).collect();
    let (mut open_price, mut scale) = (market.price_of(&children), PriceScale::default());
    let (mut placed, mut inner_left, mut open_nodes) = (0, symbols - 2, problem.costs.len() as u64);
    let (mut reserve, mut unpaid) = (Reserve::new(problem.cap.as_ref(), &problem.classes), 0);

    let tree = grow(&problem.classes, symbols, |level| {
        let nodes = level.size.min((symbols - placed) as u64) as usize;
        let here = grid.open(level.cost, nodes as u32);
        children.clear();
        children.extend(grid.children(here.depth, problem));
        open_price = (open_price - market.price_of(&[here])).max(0.0);
        open_nodes -= level.size;

        let gain = market.price_of(&children);
        let mut bound = |inner: usize| {
            market.climb(&mut scale, here, placed + nodes - inner, open_price + gain * inner as f64)
        };
        // A node that branches needs two symbols, and the last open node must go on.
        let most = nodes.min(symbols - placed - nodes).min(inner_left);
        let inner = if here.depth == grid.horizon() {
            if open_nodes < (symbols - placed - nodes) as u64 { most } else { 0 }
        } else {
            let least = most.min(usize::from(open_nodes == 0));
            partition_point(least..most, |inner| bound(inner + 1) < bound(inner))
        };
        let inner = reserve.branch(level, inner, symbols - placed);

        open_price += gain * inner as f64;
        open_nodes += inner as u64 * problem.costs.len() as u64;
        inner_left = inner_left.saturating_sub(inner);
        unpaid += 30 + 4 * children.len() as u64 + take(&mut market.work);
        if unpaid > CREDIT {
            budget.spend(take(&mut unpaid)).map_err(|Spent| invalid("no steps are left"))?;
        }
        let leaves = &ranks[placed..placed + nodes - inner];
        placed += leaves.len();
        Ok(Uses { leaves, inner })
    });
    // If the steps ran out above, paying fails here too.
    best.offer_grown(tree.ok(), budget)?;
    budget.spend(unpaid)
}
