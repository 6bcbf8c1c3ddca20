//! Rows in columns, and JSON.

use std::{
    borrow::Borrow,
    io::{self, Write},
};

use unicode_width::UnicodeWidthStr;

use super::text::visible;

/// One odd cell should not push a whole column off the screen.
const MAX_PADDED_WIDTH: usize = 60;

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Columns that fit some rows, for a table that is written a row at a time.
pub struct Grid<const N: usize> {
    aligns: [Align; N],
    widths: [usize; N],
}

impl<const N: usize> Grid<N> {
    pub fn fitting(aligns: [Align; N], rows: impl Iterator<Item: Borrow<[String; N]>>) -> Self {
        let mut widths = [0; N];
        for row in rows {
            for (width, text) in widths.iter_mut().zip(row.borrow()) {
                *width = text.width().clamp(*width, MAX_PADDED_WIDTH);
            }
        }
        Self { aligns, widths }
    }

    pub fn write(&self, out: &mut impl Write, row: &[String; N]) -> io::Result<()> {
        let mut line = String::new();
        for (column, text) in row.iter().enumerate() {
            let padding = match self.aligns[column] {
                Align::Left if column + 1 == N => 0,
                _ => self.widths[column].saturating_sub(text.width()),
            };
            let padding = " ".repeat(padding);
            line.extend(match self.aligns[column] {
                Align::Left => [text.as_str(), &padding, "  "],
                Align::Right => [&padding, text.as_str(), "  "],
            });
        }
        writeln!(out, "{}", line.trim_end())
    }
}

/// Writes rows in columns.
pub fn columns<const N: usize>(
    out: &mut impl Write,
    aligns: [Align; N],
    rows: &[[String; N]],
) -> io::Result<()> {
    let grid = Grid::fitting(aligns, rows.iter());
    rows.iter().try_for_each(|row| grid.write(out, row))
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
