//! Weights as `uniq -c` prints them: a count, a space, and the rest of the line.

use super::Row;
use crate::encoding::line_ending;

/// The rows, if every line has that form, and whether a count is padded as `uniq` pads it.
pub(super) fn parse(text: &str) -> Option<(Vec<Row>, bool)> {
    let (mut rows, mut is_padded) = (Vec::new(), false);
    for (line, content) in (1..).zip(text.split(line_ending(text))) {
        let content = content.strip_suffix('\r').unwrap_or(content);
        if content.trim().is_empty() {
            continue;
        }
        let unpadded = content.trim_start_matches(' ');
        let (count, symbol) = unpadded.split_once(' ').unwrap_or((unpadded, ""));
        is_padded |= unpadded.len() < content.len();
        rows.push(Row { line, symbol: symbol.into(), weight: count.parse::<u64>().ok()?.into() });
    }
    // A column of bare numbers has no symbols at all.
    rows.iter().any(|row| !row.symbol.is_empty()).then_some((rows, is_padded))
}
