//! Rows in columns, and JSON.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::text::visible;

/// One odd cell should not push a whole column off the screen.
const MAX_PADDED_WIDTH: usize = 60;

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
