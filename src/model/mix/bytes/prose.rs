//! Where in its word, field and line a text has come to.

<<<<<<< Updated upstream
use super::hash::fold;

/// What is remembered of the bytes so far. The newest is lowest in each string of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Prose {
    pub raw: u64,
    /// The same in lower case.
    pub folded: u64,
    /// The hashes of the present word, which may be empty, and of those before it.
    pub words: [u64; 4],
    pub word_length: u64,
    /// The hash of what has come since the last separator, and of the field before.
    pub fields: [u64; 2],
    pub field_length: u64,
    /// How many separators the line has had.
    pub field_number: u64,
    /// The hash of the line's first field.
    pub first_field: u64,
    /// The bytes, with every letter as `a` and every digit as `0`.
    pub shape: u64,
    /// The same without repeats.
    pub outline: u64,
    /// How often the last byte of the shape has been repeated.
    pub run: u64,
    /// The hash of the line's outline.
    pub line_outline: u64,
    /// Bytes other than letters, digits and spaces.
    pub marks: u64,
    /// The brackets that are open.
    pub brackets: u64,
=======
use crate::model::mix::hash::fold;

/// What is remembered of the bytes so far. In a string of bytes or bits the newest is lowest.
#[derive(Clone, Copy, Default)]
pub(super) struct Prose {
    pub raw: u64,
    /// The bytes in lower case, with each run of blanks as one space.
    pub flow: u64,
    /// The bytes with every letter as `a` and every digit as `0`.
    pub shape: u64,
    /// The shape without repeats.
    pub outline: u64,
    /// How often the last byte of the shape has been repeated.
    pub run: u64,
    /// The bytes that are punctuation.
    pub marks: u64,
    /// The brackets and quotes that are open.
    pub brackets: u64,

    /// The hashes of the present word, which may be empty, and of those before it.
    pub words: [u64; 4],
    pub word_length: u64,
    /// The hash of what has come between the last word and the present one.
    pub gap: u64,
>>>>>>> Stashed changes
    /// A bit for each letter, set for a capital.
    pub capitals: u64,
    /// The same for the first letters of words.
    pub initials: u64,
<<<<<<< Updated upstream
    /// 1 if the line has had a small letter, plus 2 if a capital, plus 4 if two in a row.
    pub line_case: u64,
    pub column: u64,
    /// The length of the line before, its line feed included.
    pub last_width: u64,
    /// The line's first byte that is not blank.
    pub opener: u64,
    /// The columns of the openers of this line and of those before.
    pub indents: u64,
    /// The bytes of the word before the present one, and what came between.
    pub gap: u64,
    pub ending: u64,
    pub head: u64,
    pub start: u64,
    pub last_start: u64,
=======

    /// The hashes of what has come since the last separator, and of the field before.
    pub fields: [u64; 2],
    pub field_length: u64,
    pub line: Line,
    /// The length of the line before, its line feed included.
    pub last_width: u64,
}

/// What starts anew with each line.
#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub column: u64,
    /// Its first eight bytes in lower case, the first lowest.
    pub head: u64,
    /// The hashes of all of it, of its outline, and of its first field.
    pub whole: u64,
    pub outline: u64,
    pub first_field: u64,
    pub separators: u64,
    /// 1 if it has had a small letter, plus 2 if a capital, plus 4 if two within a word.
    pub style: u64,
}

/// The lowest `count` bytes of a string.
#[inline(always)]
pub(super) fn low(string: u64, count: u32) -> u64 {
    string & (u64::MAX >> (64 - 8 * count))
>>>>>>> Stashed changes
}

fn shift(string: &mut u64, byte: u8) {
    *string = *string << 8 | u64::from(byte);
}

<<<<<<< Updated upstream
/// The newest `count` bytes of a string.
pub(super) fn last(string: u64, count: u32) -> u64 {
    string & (u64::MAX >> (64 - 8 * count))
}

impl Prose {
    pub fn push(&mut self, byte: u8) {
        let small = byte.to_ascii_lowercase();
        let is_letter = small.is_ascii_lowercase() || byte >= 0x80;
        if byte.is_ascii_alphabetic() {
            let is_capital = u64::from(byte != small);
            self.line_case |= 1 << is_capital
                | (is_capital & self.capitals & u64::from(self.word_length > 0)) << 2;
            self.capitals = self.capitals << 1 | is_capital;
            if self.word_length == 0 {
                self.initials = self.initials << 1 | is_capital;
            }
        }
        if is_letter {
            self.words[0] = fold(self.words[0], small.into());
            self.word_length += 1;
        } else {
            if self.word_length > 0 {
                self.words = [0, self.words[0], self.words[1], self.words[2]];
                (self.word_length, self.gap, self.ending) = (0, 0, self.folded);
            }
            self.gap = fold(self.gap, byte.into());
        }
        shift(&mut self.raw, byte);
        shift(&mut self.folded, small);

        let class = match small {
=======
impl Prose {
    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        shift(&mut self.raw, byte);
        self.follow_case(byte);
        let small = byte.to_ascii_lowercase();
        self.follow_words(small);
        self.follow_shape(small);
        self.follow_line(small);
    }

    #[inline(always)]
    fn follow_case(&mut self, byte: u8) {
        if !byte.is_ascii_alphabetic() {
            return;
        }
        let capital = u64::from(byte.is_ascii_uppercase());
        self.line.style |= 1 << capital;
        if self.word_length == 0 {
            self.initials = self.initials << 1 | capital;
        } else {
            self.line.style |= 4 * (capital & self.capitals);
        }
        self.capitals = self.capitals << 1 | capital;
    }

    #[inline(always)]
    fn follow_words(&mut self, byte: u8) {
        if byte.is_ascii_lowercase() || !byte.is_ascii() {
            self.words[0] = fold(self.words[0], byte.into());
            self.word_length += 1;
            return shift(&mut self.flow, byte);
        }
        if self.word_length > 0 {
            self.words = [0, self.words[0], self.words[1], self.words[2]];
            (self.word_length, self.gap) = (0, 0);
        }
        let byte = byte.max(b' ');
        if byte != b' ' || self.flow as u8 != b' ' {
            self.gap = fold(self.gap, byte.into());
            shift(&mut self.flow, byte);
        }
    }

    #[inline(always)]
    fn follow_shape(&mut self, byte: u8) {
        let class = match byte {
>>>>>>> Stashed changes
            b'a'..=b'z' => b'a',
            b'0'..=b'9' => b'0',
            0x80..0xC0 => 0x80,
            0xC0.. => byte & 0xE0,
            _ => byte,
        };
        if class == self.shape as u8 {
            self.run += 1;
        } else {
            self.run = 0;
            shift(&mut self.outline, class);
<<<<<<< Updated upstream
            self.line_outline = fold(self.line_outline, class.into());
        }
        shift(&mut self.shape, class);
        if !is_letter && !matches!(class, b'0' | b' ' | b'\n' | b'\r') {
            shift(&mut self.marks, byte);
        }
        match byte {
            b'(' | b'[' | b'{' | b'<' => shift(&mut self.brackets, byte),
            b')' | b']' | b'}' | b'>' => self.brackets >>= 8,
            b'"' if self.brackets as u8 == byte => self.brackets >>= 8,
            b'"' => shift(&mut self.brackets, byte),
            _ => {}
        }

        if matches!(byte, b' ' | b'\t' | b',' | b';' | b'|' | b'\n') {
            if self.field_number == 0 {
                self.first_field = self.fields[0];
            }
            (self.fields, self.field_length) = ([0, self.fields[0]], 0);
            self.field_number += 1;
            (self.last_start, self.start) = (self.start, 0);
        } else {
            self.fields[0] = fold(self.fields[0], small.into());
            if self.field_length < 3 {
                shift(&mut self.start, small);
            }
            self.field_length += 1;
        }
        if self.opener == 0 && byte > b' ' {
            self.opener = class.into();
            shift(&mut self.indents, self.column as u8);
        }
        if self.column < 8 {
            self.head |= u64::from(small) << (8 * self.column);
        }
        self.column += 1;
        if byte == b'\n' {
            self.last_width = self.column;
            self.head = 0;
            (self.column, self.opener, self.line_case) = (0, 0, 0);
            (self.field_number, self.first_field, self.line_outline) = (0, 0, 0);
=======
            self.line.outline = fold(self.line.outline, class.into());
        }
        shift(&mut self.shape, class);
        if !byte.is_ascii_punctuation() {
            return;
        }
        shift(&mut self.marks, byte);
        match byte {
            b')' | b']' | b'}' | b'>' => self.brackets >>= 8,
            b'"' if self.brackets as u8 == byte => self.brackets >>= 8,
            b'(' | b'[' | b'{' | b'<' | b'"' => shift(&mut self.brackets, byte),
            _ => {}
        }
    }

    #[inline(always)]
    fn follow_line(&mut self, byte: u8) {
        let line = &mut self.line;
        if matches!(byte, b' ' | b'\t' | b',' | b';' | b'|' | b'\n') {
            if line.separators == 0 {
                line.first_field = self.fields[0];
            }
            line.separators += 1;
            (self.fields, self.field_length) = ([0, self.fields[0]], 0);
        } else {
            self.fields[0] = fold(self.fields[0], byte.into());
            self.field_length += 1;
        }
        if line.column < 8 {
            line.head |= u64::from(byte) << (8 * line.column);
        }
        line.whole = fold(line.whole, byte.into());
        line.column += 1;
        if byte == b'\n' {
            self.last_width = std::mem::take(line).column;
>>>>>>> Stashed changes
        }
    }
}
