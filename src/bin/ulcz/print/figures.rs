//! Costs and bounds in words.

use ulcz::{Bounds, Decimal, Protection, Report};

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

/// The total cost against sending the bytes plainly, unless there are none.
pub fn saving(report: &Report) -> Option<String> {
    let ratio = report.total_cost.to_f64() / report.plain_cost;
    (report.plain_cost > 0.0).then(|| match ratio {
        // One that is not quite all is not rounded up to it.
        ..=1.0 => format!("{:.1}% less than sent plainly", (100.0 * (1.0 - ratio)).min(99.9)),
        ..2.0 => format!("{:.1}% more than sent plainly", 100.0 * (ratio - 1.0)),
        _ => format!("{ratio:.1} times as much as sent plainly"),
    })
}

/// How good the cost of the data is, by the measure that suits the method.
pub fn efficiency(report: &Report) -> String {
    let bits = report.cost.to_f64() * report.capacity;
    if report.method == ulcz::Method::Raw {
        // Under repair, the share of the capacity is given with the packets.
        let whole = if report.repair.is_some() { report.cost } else { report.total_cost };
        let used = 8.0 * report.input_bytes as f64 / (whole.to_f64() * report.capacity);
        format!("not compressed, at {:.1}% of the capacity", 100.0 * used)
    } else if report.note.is_some() {
        format!(
            "{:.2} bits per symbol by using context, against {:.2} for symbols coded one by one",
            bits / report.symbols as f64,
            report.entropy
        )
    } else if report.entropy_bound == 0.0 {
        "all symbols are the same".into()
    } else {
        format!("{} the entropy bound", relative(report.cost, report.entropy_bound))
    }
}

/// What is known of how far a prefix code is from the best.
pub fn proof(cost: Decimal, lower_bound: Decimal, is_optimal: bool) -> String {
    if is_optimal {
        return format!("{lower_bound}, so this code is proved optimal");
    }
    let gap = 100.0 * (cost.to_f64() / lower_bound.to_f64() - 1.0);
    if !gap.is_finite() {
        return format!("{lower_bound}; this code is not proved optimal");
    }
    let rounded_up = (gap.max(0.0) * 1e4).ceil() / 1e4;
    format!("{lower_bound}, so this code is at most {rounded_up:.4}% above the optimum")
}

/// Labelled lines for the bounds on the redundancy that apply, after one that says what they are.
pub fn guarantees(bounds: &Bounds) -> impl Iterator<Item = (&'static str, String)> {
    let line = |(name, bits): (_, Option<f64>)| {
        Some(("", format!("{:.6} by {} ({name})", bits?, source_of(name))))
    };
    let mut lines = bounds.iter().filter_map(line).peekable();
    let heading = "this builder's codes never exceed the entropy by more bits per symbol than";
    lines.peek().map(|_| ("guarantees", heading.into())).into_iter().chain(lines)
}

/// Where a bound is proved, by its name in [`Bounds`].
pub(super) fn source_of(bound: &str) -> &'static str {
    match bound {
        "largest_letter" => "Golin and Li's Theorem 1",
        "beta" => "Golin and Li's Theorem 2",
        "letter_count" => "Golin and Li's Theorem 3",
        "epsilon" => "Golin and Li's Theorem 4",
        "density" => "Golin and Li's Lemma 9",
        _ => "Mehlhorn's theorem",
    }
}

/// What repair takes.
pub fn protection(protection: &Protection) -> String {
    let Protection { packets, share_of_capacity, bits_per_base, .. } = protection;
    match bits_per_base {
        Some(bits) => format!("{packets} strands at {bits:.3} bits per base"),
        None => format!("{packets} packets at {:.1}% of the capacity", 100.0 * share_of_capacity),
    }
}
