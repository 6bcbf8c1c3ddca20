//! Where in its word, field and line a text has come to.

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
    /// A bit for each letter, set for a capital.
    pub capitals: u64,
    /// The same for the first letters of words.
    pub initials: u64,

    /// The hashes of what has come since the last separator, and of the field before.
    pub fields: [u64; 2],
    pub field_length: u64,
    pub line: LineState,
    /// The length of the line before, its line feed included.
    pub last_width: u64,
}

/// What starts anew with each line.
#[derive(Clone, Copy, Default)]
pub(super) struct LineState {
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
}

fn shift(string: &mut u64, byte: u8) {
    *string = *string << 8 | u64::from(byte);
}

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
        }
    }
}
