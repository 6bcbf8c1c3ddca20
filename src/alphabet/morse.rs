//! International Morse code, as ITU-R M.1677-1 gives it.

const LETTERS: &str = ".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- \
    .-. ... - ..- ...- .-- -..- -.-- --.. ----- .---- ..--- ...-- ....- ..... -.... --... \
    ---.. ----.";

/// These can be keyed too, but are no letters of the alphabet `morse`.
pub(crate) const PUNCTUATION: [(char, &str); 13] = [
    ('.', ".-.-.-"),
    (',', "--..--"),
    (':', "---..."),
    ('?', "..--.."),
    ('\'', ".----."),
    ('-', "-....-"),
    ('/', "-..-."),
    ('(', "-.--."),
    (')', "-.--.-"),
    ('"', ".-..-."),
    ('=', "-...-"),
    ('+', ".-.-."),
    ('@', ".--.-."),
];

/// Each letter and digit, with its dots and dashes.
pub(crate) fn letters() -> impl Iterator<Item = (char, &'static str)> {
    ('A'..='Z').chain('0'..='9').zip(LETTERS.split(' '))
}

/// A dot lasts 1, a dash 3, the gap inside a letter 1 and the gap after it 3.
pub(crate) fn duration(marks: &str) -> u64 {
    marks.bytes().map(|mark| if mark == b'.' { 2 } else { 4 }).sum::<u64>() + 2
}
