//! Costs and bounds in words.

use ulcz::{Bounds, Decimal};

/// At least seven significant digits, and never an exponent.
pub fn number(value: f64) -> String {
    let places =
        if value == 0.0 { 0.0 } else { (6.0 - value.abs().log10().floor()).clamp(1.0, 30.0) };
    format!("{value:.*}", places as usize)
}

/// How a cost compares with a bound, such as `0.46% above`; or `12 above`, if the bound is zero.
pub fn relative(cost: Decimal, bound: f64) -> String {
    let percent = if cost.to_f64() == bound { 0.0 } else { 100.0 * (cost.to_f64() / bound - 1.0) };
    if !percent.is_finite() {
        return format!("{cost} above");
    }
    format!("{:.2}% {}", percent.abs(), if percent < -1e-9 { "below" } else { "above" })
}

/// What is known of how far a prefix code is from the best.
pub fn proof(cost: Decimal, lower_bound: Decimal, is_optimal: bool) -> String {
    if is_optimal {
        return format!("{lower_bound}, so this code is proved optimal");
    }
    let gap = 100.0 * (1.0 - lower_bound.to_f64() / cost.to_f64().max(f64::MIN_POSITIVE));
    format!(
        "{lower_bound}, so the gap to the optimum is at most {:.4}%",
        (gap.max(0.0) * 1e4).ceil() / 1e4
    )
}

/// A labelled line for each bound on the redundancy that applies.
pub fn guarantees(bounds: &Bounds) -> impl Iterator<Item = (&'static str, String)> {
    let labels = ["guarantees"].into_iter().chain(std::iter::repeat(""));
    let line =
        |(name, bits): (_, Option<f64>)| Some(format!("at most {:.6} bits, by {name}", bits?));
    labels.zip(bounds.iter().filter_map(line))
}
