//! Quotes as CSV has them: one inside is doubled.

use std::borrow::Cow;

/// The text between an opening quote and its closing one, and what follows them.
pub(super) fn unquote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let (inside, mut end) = (text.strip_prefix('"')?, 0);
    loop {
        end += inside[end..].find('"')?;
        if !inside[end + 1..].starts_with('"') {
            break;
        }
        end += 2;
    }
    let cell = &inside[..end];
    let cell = if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() };
    Some((cell, &inside[end + 1..]))
}
