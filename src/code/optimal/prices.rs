//! Lower bounds from prices on nodes.
//!
//! Give a node of depth `d` a price `y(d) >= 0`, at least the sum of its children's. The leaves
//! under a node then never have a higher total price than the node. So finishing a tree costs at
//! least what each unplaced symbol would pay if it could buy a leaf at any depth, weight times
//! depth plus price, less the price of the nodes still open. Any multiple of `y` serves as well.
//!
//! Here `y` is convex, straight between levels, and zero from the horizon on. The children's sum is
//! then convex too, so if it is at most `y` at two neighbouring levels, it is so between them.

use super::{
    frontier::Open,
    grid::Grid,
    problem::{Depth, Problem},
};
use crate::code::ranked::partition_point;

/// Prices may be multiplied or divided by up to two to this power.
const SCALE_OCTAVES: f64 = 24.0;

/// A range that holds the true value of a bound, whatever rounding did.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn plus(self, term: f64) -> Self {
        let error = 4.0 * f64::EPSILON * term;
        Self { low: self.low + term - error, high: self.high + term + error }
    }
}

/// Picks one multiple of a market's prices.
#[derive(Clone, Copy, Default)]
pub(super) struct Scale(i16);

/// One set of prices, and its multiples.
pub(super) struct Market<'a> {
    problem: &'a Problem<'a>,
    /// From each level to the next, and then from the horizon on.
    stretches: Vec<Stretch>,
    /// The largest relative error that rounding can cause in a sum here.
    margin: f64,
    /// How finely scales are spaced near one. More symbols need finer ones.
    fineness: f64,
    quotes: Vec<Option<Quote>>,
    /// Steps taken since they were last charged to a budget.
    pub work: u64,
    /// The memory that quotes take.
    pub bytes: usize,
}

/// A market's prices, by depth, for use on another grid.
pub(super) struct Outline(Vec<Stretch>);

/// The prices from one level to the next.
#[derive(Clone, Copy, Default)]
struct Stretch {
    start: Depth,
    end: Depth,
    end_price: f64,
    /// The fall in price per unit of depth. A heavier symbol would rather stop than go on.
    slope: f64,
}

/// What symbols pay at one multiple of the prices.
struct Quote {
    factor: f64,
    stretches: Vec<Payment>,
}

#[derive(Clone, Copy, Default)]
struct Payment {
    /// How many symbols have stopped before this stretch.
    stopped: usize,
    /// What all symbols pay per unit of it: their weight, or the slope if that is less.
    rate: f64,
    /// What they pay from its end on.
    later: f64,
}

impl Stretch {
    /// From a depth in the stretch to its end.
    fn rest(&self, depth: Depth) -> f64 {
        (self.end - depth) as i64 as f64
    }

    fn price(&self, depth: Depth) -> f64 {
        self.end_price + self.slope * self.rest(depth)
    }
}

impl Outline {
    fn price(&self, depth: Depth) -> f64 {
        let at = self.0.partition_point(|stretch| stretch.end <= depth);
        self.0.get(at).map_or(0.0, |stretch| stretch.price(depth))
    }
}

impl<'a> Market<'a> {
    /// Prices like `earlier` ones, or else those behind the entropy bound, which halve with each
    /// bit of depth.
    pub fn guess(problem: &'a Problem<'a>, grid: &Grid, earlier: Option<&Outline>) -> Self {
        let nats = problem.capacity * std::f64::consts::LN_2;
        let price = |level| match earlier {
            Some(outline) => outline.price(grid.depth(level)),
            None => problem.weight_at(grid.depth(level)) / nats,
        };
        let falls: Vec<_> = (0..grid.levels()).map(|at| price(at) - price(at + 1)).collect();
        Self::new(problem, grid, 0, &falls)
    }

    /// Takes any falls in price from level `first` on as a suggestion, and makes them valid.
    pub fn new(problem: &'a Problem<'a>, grid: &Grid, first: usize, falls: &[f64]) -> Self {
        let levels = grid.levels();
        let near = problem.classes.partition_point(|class| class.cost < grid.horizon());
        let fineness = problem.symbols().clamp(32, 4096) as f64;
        let scales = 2 * (SCALE_OCTAVES * fineness).sqrt() as usize + 1;
        let beyond = Stretch { start: grid.horizon(), end: grid.horizon(), ..Stretch::default() };
        let mut market = Self {
            problem,
            stretches: vec![beyond; levels + 1],
            margin: 4.0
                * f64::EPSILON
                * (levels + problem.classes.len().min(problem.symbols()) + 16) as f64,
            fineness,
            quotes: std::iter::repeat_with(|| None).take(scales).collect(),
            work: 4 * levels as u64 * (near as u64 + 2),
            bytes: 0,
        };
        let suggested = convex_slopes(grid, first, falls);
        for level in (0..levels).rev() {
            let (start, below) = (grid.depth(level), market.stretches[level + 1]);
            let end_price = below.price(below.start);
            let mut children = grid.children(start, problem).peekable();
            // Only the cheapest letter can be shorter than a stretch.
            let inside = children.next_if(|child| child.level as usize == level);
            let others: f64 = children.map(|child| market.price_of(&[child])).sum();
            let needed = match inside {
                Some(child) => others * (1.0 + market.margin) / (child.depth - start) as f64,
                None => (others * (1.0 + market.margin) - end_price) / grid.step(level) as f64,
            };
            let slope = suggested[level].max(needed).max(below.slope);
            market.stretches[level] = Stretch { start, end: below.start, end_price, slope };
        }
        market
    }

    pub fn outline(&self) -> Outline {
        Outline(self.stretches.clone())
    }

    /// How much the price falls from each level to the next.
    pub fn falls(&self) -> impl Iterator<Item = f64> {
        self.stretches.iter().map(|stretch| stretch.slope * stretch.rest(stretch.start))
    }

    pub fn price_of(&self, nodes: &[Open]) -> f64 {
        let price = |nodes: &Open| self.stretches[nodes.level as usize].price(nodes.depth);
        nodes.iter().map(|nodes| price(nodes) * f64::from(nodes.count)).sum()
    }

    /// The least cost, below the depth of `from`, of placing all but the `placed` heaviest symbols
    /// under open nodes whose total price is `open`. It is convex in `placed` and `open` together.
    pub fn bound(&mut self, scale: Scale, from: Open, placed: usize, open: f64) -> Estimate {
        self.work += 5;
        let slot = self.quote(scale);
        let Some(Quote { factor, stretches: payments }) = &self.quotes[slot] else {
            unreachable!("it was just made")
        };
        // Above the stretch before which the heaviest of them stops, every symbol pays its weight.
        let ahead = &payments[from.level as usize..payments.len() - 1];
        let at = from.level as usize + ahead.partition_point(|payment| payment.stopped <= placed);
        let (stretch, payment) = (&self.stretches[at], &payments[at]);
        let stop = stretch.start.max(from.depth);
        let descent = (stop - from.depth) as i64 as f64 * self.problem.tails[placed];
        let paid = descent + stretch.rest(stop) * payment.rate + payment.later;
        let refunded = factor * (placed as f64 * stretch.price(stop) + open);
        let error = self.margin * (paid + refunded);
        Estimate { low: paid - refunded - error, high: paid - refunded + error }
    }

    /// The best bound on placing all but the `placed` heaviest symbols under these nodes.
    pub fn best_bound(&mut self, scale: &mut Scale, placed: usize, nodes: &[Open]) -> f64 {
        self.work += nodes.len() as u64 / 2;
        nodes.first().map_or(0.0, |&from| self.climb(scale, from, placed, self.price_of(nodes)))
    }

    /// The best [`Self::bound`] over all scales, climbing from `scale` and leaving it at the top.
    pub fn climb(&mut self, scale: &mut Scale, from: Open, placed: usize, open: f64) -> f64 {
        let reach = (self.quotes.len() / 2) as i16;
        let mut best = self.bound(*scale, from, placed, open).low;
        // The bound is concave in the factor, so the top is where neither neighbour is higher.
        let (mut direction, mut run, mut lower_neighbours) = (1, 0u32, 0);
        while lower_neighbours < 2 {
            // Most climbs are short, but some cross all scales.
            let stride = 1 << run.saturating_sub(2);
            let to = Scale(scale.0 + direction * stride);
            let next = (to.0.abs() <= reach).then(|| self.bound(to, from, placed, open).low);
            match next.filter(|&next| next > best) {
                Some(higher) => {
                    (best, *scale, run) = (higher, to, run + 1);
                    lower_neighbours = usize::from(stride == 1);
                }
                None if stride > 1 => run = 0,
                None => (direction, run, lower_neighbours) = (-direction, 0, lower_neighbours + 1),
            }
        }
        best
    }

    /// Where the quote for this scale is, once it has been made.
    fn quote(&mut self, Scale(step): Scale) -> usize {
        let slot = (self.quotes.len() / 2).wrapping_add_signed(step.into());
        if self.quotes[slot].is_none() {
            self.work += 8 * self.stretches.len() as u64;
            self.bytes += self.stretches.len() * size_of::<Payment>();
            let factor = (f64::from(step) * f64::from(step.abs()) / self.fineness).exp2();
            self.quotes[slot] = Some(Quote::new(factor, &self.stretches, self.problem));
        }
        slot
    }
}

impl Quote {
    fn new(factor: f64, stretches: &[Stretch], Problem { weights, tails, .. }: &Problem) -> Self {
        let mut payments = vec![Payment::default(); stretches.len()];
        let (mut stopped, mut later) = (weights.len(), 0.0);
        for (stretch, payment) in stretches.iter().zip(&mut payments).rev() {
            let slope = factor * stretch.slope;
            let threshold = slope as u128;
            stopped = partition_point(0..stopped, |rank| weights.weight(rank) > threshold);
            *payment = Payment { stopped, rate: slope * stopped as f64 + tails[stopped], later };
            later += payment.rate * stretch.rest(stretch.start);
        }
        Self { factor, stretches: payments }
    }
}

/// By level, the slopes of the prices' lower convex hull; zero above `first`.
fn convex_slopes(grid: &Grid, first: usize, falls: &[f64]) -> Vec<f64> {
    // Each edge of the hull: its fall, its length in depth, and its number of levels.
    let mut edges: Vec<(f64, f64, usize)> = Vec::new();
    for (level, &fall) in falls.iter().enumerate().skip(first) {
        let mut edge = (if fall.is_finite() { fall } else { 0.0 }, grid.step(level) as f64, 1);
        while let Some(above) = edges.pop_if(|above| above.0 / above.1 < edge.0 / edge.1) {
            edge = (above.0 + edge.0, above.1 + edge.1, above.2 + edge.2);
        }
        edges.push(edge);
    }
    let slopes = edges.iter().flat_map(|edge| std::iter::repeat_n(edge.0 / edge.1, edge.2));
    std::iter::repeat_n(0.0, first).chain(slopes).collect()
}
