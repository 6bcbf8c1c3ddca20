//! What no code can beat, found without building one.

use super::ranked::Weight;
use crate::alphabet::{Letters, Ticks};

/// The order-0 information of the whole message.
pub(crate) fn entropy_bits(weights: &[Weight]) -> f64 {
    let total: Weight = weights.iter().sum();
    // `ln_1p` keeps its precision when one weight is nearly the total.
    let nats = |&weight: &Weight| weight as f64 * ((total - weight) as f64 / weight as f64).ln_1p();
    weights.iter().filter(|&&weight| weight > 0).map(nats).fold(0.0, |sum, term| sum + term)
        * std::f64::consts::LOG2_E
}

pub(super) fn common_divisor(costs: impl IntoIterator<Item = Ticks>) -> Ticks {
    costs.into_iter().fold(0, |mut a, mut b| {
        while a != 0 {
            (a, b) = (b % a, a);
        }
        b
    })
}

/// The better of the entropy bound and the cost of one letter a word, in ticks.
pub(crate) fn simple_lower_bound(letters: &Letters, weights: &[Weight]) -> u128 {
    if weights.len() < 2 {
        return 0;
    }
    let (costs, capacity) = (letters.costs(), letters.alphabet().capacity_per_tick());
    // The margin covers rounding: the entropy and the capacity each lose a little for each term of
    // their sums, and the capacity loses more when one letter is far cheaper than the rest.
    let terms = (weights.len() + letters.alphabet().signs().len() + 16) as f64;
    let margin = 4.0 * f64::EPSILON * terms / (capacity * costs[0] as f64).min(1.0);
    let entropy = (entropy_bits(weights) / capacity * (1.0 - margin)).ceil() as u128;

    // At most one word is made of the cheapest letter alone.
    let heaviest = weights.iter().max().unwrap_or(&0);
    let others = weights.iter().sum::<Weight>() - heaviest;
    let one_letter = heaviest * u128::from(costs[0]) + others * u128::from(costs[1]);

    let step = common_divisor(costs.iter().copied());
    entropy.max(one_letter).next_multiple_of(step.into())
}
