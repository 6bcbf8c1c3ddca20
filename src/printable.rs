//! Users' text as it may be shown.

/// Text in which whatever cannot be seen, or could act as a command to a terminal, is an escape.
///
/// ```
/// assert_eq!(ulcz::printable("a\tb\u{1b}[2J"), r"a\tb\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> String {
    let show = |c: char| if is_hidden(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(show).collect()
}

fn is_hidden(c: char) -> bool {
    // The soft hyphen, marks and overrides of direction, and characters with no width.
    let is_format = matches!(
        c,
        '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}'
            | '\u{2060}'..='\u{2069}' | '\u{FEFF}'
    );
    c.is_control() || c.is_whitespace() && c != ' ' || is_format
}
