//! Text in a picture.

use std::fmt;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::{Decimal, printable};

/// In pixels: a little more than a character of the usual monospaced fonts takes at our size.
pub(super) const CHARACTER_WIDTH: f64 = 7.3;
const NUMBER_COLUMNS: usize = 24;

/// Text that displays as XML, in which nothing that a user wrote can act as markup.
#[derive(Clone)]
pub(super) struct SvgText(String);

impl SvgText {
    pub fn new(text: &str) -> Self {
        // XML forbids these two, even as references.
        let escaped = |c: char| match c {
            '\u{FFFE}' | '\u{FFFF}' => c.escape_default().to_string(),
            _ => c.into(),
        };
        let shown: String = printable(text).chars().map(escaped).collect();
        let has_unseen_end = text.is_empty() || text.starts_with(' ') || text.ends_with(' ');
        Self(if has_unseen_end { format!("'{shown}'") } else { shown })
    }

    /// The same, with an ellipsis for what does not fit so many columns.
    pub fn within(text: &str, columns: usize) -> Self {
        // A word can be megabytes long. Marks that take no room get a few times their share.
        let start = &text[..text.floor_char_boundary(16 * columns)];
        let Self(shown) = Self::new(start);
        if start.len() == text.len() && shown.width() <= columns {
            return Self(shown);
        }
        let mut used = 0;
        let fitting = shown.chars().take_while(|c| {
            used += c.width().unwrap_or(0);
            used < columns
        });
        Self(fitting.chain(['…']).collect())
    }

    pub fn followed_by(&self, text: &str) -> Self {
        Self(format!("{}{text}", self.0))
    }

    pub fn width(&self) -> f64 {
        CHARACTER_WIDTH * self.0.width() as f64
    }
}

impl fmt::Display for SvgText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
    }
}

/// The width of the widest.
pub(super) fn widest(labels: impl Iterator<Item = SvgText>) -> f64 {
    labels.map(|label| label.width()).fold(0.0, f64::max)
}

/// Cutting a number short would change it, so a long one gets an exponent.
pub(super) fn figure(number: Decimal) -> SvgText {
    let plain = number.to_string();
    SvgText::new(&if plain.len() > NUMBER_COLUMNS { format!("{number:.6e}") } else { plain })
}
