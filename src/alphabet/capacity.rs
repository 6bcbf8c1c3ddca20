//! The root of the characteristic equation.

use super::sign::Ticks;

/// The letters of one cost, which have consecutive ranks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct CostClass {
    pub cost: Ticks,
    pub first: u32,
    pub count: u32,
}

/// Groups ascending costs.
pub(crate) fn cost_classes(costs: impl IntoIterator<Item = Ticks>) -> Vec<CostClass> {
    let mut classes: Vec<CostClass> = Vec::new();
    for (rank, cost) in (0..).zip(costs) {
        match classes.last_mut() {
            Some(class) if class.cost == cost => class.count += 1,
            _ => classes.push(CostClass { cost, first: rank, count: 1 }),
        }
    }
    classes
}

/// The `c`, in bits per tick, at which the sum of `2^(-c * cost)` over at least two letters is 1.
pub(crate) fn capacity_of(classes: &[CostClass]) -> f64 {
    let cheapest = classes[0].cost as f64;
    // The sum is convex and falls, so Newton's method climbs to the root without passing it.
    let mut c = 0.0;
    loop {
        let (mut sum, mut slope) = (0.0, 0.0);
        for class in classes {
            let cost = class.cost as f64 / cheapest;
            let share = f64::from(class.count) * (-c * cost).exp2();
            if share == 0.0 {
                break;
            }
            sum += share;
            slope += share * cost;
        }
        let next = c + sum.log2() * sum / slope;
        if next <= c {
            // Whole capacities are common, and should print as such.
            let is_whole = (c - c.round()).abs() < 4.0 * f64::EPSILON * c;
            return if is_whole { c.round() } else { c } / cheapest;
        }
        c = next;
    }
}
