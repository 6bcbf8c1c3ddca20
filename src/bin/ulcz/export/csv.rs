//! A code as CSV.

use std::io::{self, Write};

use ulcz::{Entry, Listing};

pub fn write(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    let mut writer = ::csv::Writer::from_writer(out);
    let mut write_row = |cells: [&str; 5]| {
        writer.write_record(cells).map_err(|error| match error.into_kind() {
            ::csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    write_row(["symbol", "weight", "letters", "word", "cost"])?;
    for Entry { symbol, weight, codeword, .. } in listing.entries() {
        let letters: Vec<_> = codeword.letters.iter().map(u32::to_string).collect();
        // Dots and dashes alone cannot call anything, and should stay as they are sent.
        let is_telegraph = codeword.word.chars().all(|c| matches!(c, '.' | '-'));
        let word = if is_telegraph { codeword.word } else { as_text(&codeword.word) };
        write_row([
            &as_text(symbol),
            &weight.to_string(),
            &letters.join(" "),
            &word,
            &codeword.cost.to_string(),
        ])?;
    }
    writer.flush()
}

/// Puts an apostrophe before what a spreadsheet would run as a formula; and before an apostrophe,
/// so that taking one off always gives the text back.
fn as_text(cell: &str) -> String {
    let is_risky =
        cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r', '\'']);
    if is_risky { format!("'{cell}") } else { cell.into() }
}
