//! Line breaks in text whose letters are separated by spaces.

/// Whether text was cut into lines at a fixed column, even in the middle of a letter.
///
/// Wrapping between words puts a line end in place of a space, and leaves ragged lines.
pub(crate) fn is_hard_wrapped(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut lines: Vec<_> = text.trim_end().lines().collect();
    lines.pop();
    let is_even =
        |width: fn(&str) -> usize| lines.windows(2).all(|pair| width(pair[0]) == width(pair[1]));
    let kept_a_space = |line: &&str| line.starts_with(' ') || line.ends_with(' ');
    (is_even(str::len) || is_even(|line| line.chars().count()))
        && lines.iter().all(|line| line.trim().contains(' '))
        && (lines.len() >= 8 || lines.iter().any(kept_a_space))
}
