//! Every builder side by side.

use std::io::{self, Write};

use ulcz::{Comparison, ComparisonRow};

use super::{
    columns::{
        Align::{Left, Right},
        columns,
    },
    figures::source_of,
    text::visible,
};

const LEGEND: &str = "\
huffman is Huffman's code, which ignores the letters' costs. The redundancy is how many bits per
symbol a code takes beyond the entropy. The guarantee is the most that it can be for that builder.";

pub fn comparison(out: &mut impl Write, comparison: &Comparison) -> io::Result<()> {
    let best = if comparison.optimal { "over optimum" } else { "over lower bound" };
    let titles = ["builder", "cost", "over entropy", best, "redundancy", "time", "guarantee"];
    let rows: Vec<_> =
        [titles.map(String::from)].into_iter().chain(comparison.rows.iter().map(cells)).collect();
    columns(out, [Left, Right, Right, Right, Right, Right, Left], &rows)?;

    writeln!(out, "\n{LEGEND}")?;
    if !comparison.optimal {
        let bound = comparison.lower_bound;
        writeln!(out, "The optimum is not proved; it is at least the lower bound of {bound}.")?;
    }
    for ComparisonRow { name, refusal, .. } in &comparison.rows {
        if let Some(refusal) = refusal {
            writeln!(out, "{name}: {}", visible(refusal))?;
        }
    }
    Ok(())
}

fn cells(row: &ComparisonRow) -> [String; 7] {
    let guarantee = row.guarantee.map(|it| format!("{:.4}, by {}", it.bits, source_of(it.name)));
    [
        Some(row.name.into()),
        row.cost.map(|cost| cost.to_string()),
        row.percent_above_entropy.map(percent),
        row.percent_above_optimum.map(percent),
        row.normalized_redundancy.map(|bits| format!("{bits:.4}")),
        row.seconds.map(|seconds| format!("{:.3} ms", 1e3 * seconds)),
        guarantee.or(row.cost.map(|_| "none".into())),
    ]
    .map(|cell| cell.unwrap_or_else(|| "-".into()))
}

/// Only what costs no more at all is shown as zero.
fn percent(excess: f64) -> String {
    if excess > 0.0 && excess < 0.005 { "<0.01%".into() } else { format!("{excess:.2}%") }
}
