//! Text for a terminal, in which nothing that a user wrote can act as a command.

use std::io::{self, Write};

use ulcz::Decimal;
use unicode_width::UnicodeWidthStr;

/// One odd cell should not push a whole column off the screen.
const MAX_PADDED_WIDTH: usize = 60;

/// Text with what cannot be seen, or could move the cursor, written as escapes.
pub fn visible(text: &str) -> String {
    let is_format = |c| matches!(c, '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}');
    let is_hidden = |c: char| c.is_control() || c.is_whitespace() && c != ' ' || is_format(c);
    text.chars()
        .map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// The same, in quotes if it would otherwise be hard to see where it starts or ends.
pub fn cell(text: &str) -> String {
    if text.is_empty() || text.starts_with(' ') || text.ends_with(' ') {
        format!("'{}'", visible(text))
    } else {
        visible(text)
    }
}

/// A line on standard error. If that cannot be written, there is nowhere left to say so.
pub fn note(line: &str) {
    drop(io::stderr().write_all(format!("{}\n", visible(line)).as_bytes()));
}

pub fn error(error: &anyhow::Error) {
    let advice = match error.downcast_ref() {
        Some(ulcz::Error::AlphabetNeeded) => "; give --alphabet",
        Some(ulcz::Error::CodebookNeeded) => "; give --codebook",
        Some(ulcz::Error::OutputLimit { .. }) => " by --max-output",
        _ => "",
    };
    note(&format!("ulcz: {error:#}{advice}"));
}

/// At least seven significant digits, and never an exponent.
pub fn number(value: f64) -> String {
    let places =
        if value == 0.0 { 0.0 } else { (6.0 - value.abs().log10().floor()).clamp(1.0, 30.0) };
    format!("{value:.*}", places as usize)
}

/// How a cost compares with a bound, such as `0.46% above`.
pub fn relative(cost: Decimal, bound: f64) -> String {
    let percent = if cost.to_f64() == bound { 0.0 } else { 100.0 * (cost.to_f64() / bound - 1.0) };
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

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Writes rows in columns.
pub fn columns<const N: usize>(
    out: &mut impl Write,
    aligns: [Align; N],
    rows: &[[String; N]],
) -> io::Result<()> {
    let width = |column: usize| {
        rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(MAX_PADDED_WIDTH)
    };
    let widths: [usize; N] = std::array::from_fn(width);
    for row in rows {
        let mut line = String::new();
        for ((text, width), align) in row.iter().zip(widths).zip(aligns) {
            let padding = " ".repeat(width.saturating_sub(text.width()));
            line.extend(match align {
                Align::Left => [text.as_str(), &padding, "  "],
                Align::Right => [&padding, text.as_str(), "  "],
            });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// Writes labelled figures.
pub fn fields(out: &mut impl Write, fields: Vec<(&str, String)>) -> io::Result<()> {
    let rows: Vec<_> =
        fields.into_iter().map(|(label, value)| [label.into(), visible(&value)]).collect();
    columns(out, [Align::Left; 2], &rows)
}

pub fn json(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}
