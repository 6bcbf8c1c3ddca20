//! What the byte model keeps of words, fields and lines.

use super::arithmetic::{fold, low};

#[derive(Clone, Copy, Default)]
pub struct Prose {
    pub raw: u64,

    pub style: u64,
    pub initials: u64,
    pub capitals: u64,

    pub word: u64,
    pub word1: u64,
    pub word2: u64,
    pub word3: u64,
    pub word_length: u64,
    pub gap: u64,
    pub flow: u64,

    pub shape: u64,
    pub outline: u64,
    pub line_outline: u64,
    pub run: u64,

    pub marks: u64,
    pub brackets: u64,

    pub field: u64,
    pub field1: u64,
    pub first_field: u64,
    pub field_length: u64,
    pub separators: u64,

    pub head: u64,
    pub line: u64,
    pub column: u64,
    pub last_width: u64,
}

fn push(x: &mut u64, c: u8) {
    *x = *x << 8 | u64::from(c);
}

fn absorb(h: &mut u64, c: u8) {
    *h = fold(*h, c.into());
}

impl Prose {
    pub fn update(&mut self, c: u8) {
        push(&mut self.raw, c);
        self.update_case(c);
        let small = c.to_ascii_lowercase();
        self.update_words(small);
        self.update_shape(small);
        self.update_marks(small);
        self.update_fields(small);
        self.update_line(small);
    }

    fn update_case(&mut self, c: u8) {
        if c.is_ascii_alphabetic() {
            let capital = u64::from(c.is_ascii_uppercase());
            self.style |= 1 << capital;
            if self.word_length == 0 {
                self.initials = self.initials << 1 | capital;
            } else if capital == 1 && self.capitals % 2 == 1 {
                self.style |= 4;
            }
            self.capitals = self.capitals << 1 | capital;
        }
    }

    fn update_words(&mut self, c: u8) {
        if c.is_ascii_alphabetic() || c >= 128 {
            absorb(&mut self.word, c);
            self.word_length += 1;
            push(&mut self.flow, c);
            return;
        }
        if self.word_length > 0 {
            (self.word3, self.word2, self.word1) = (self.word2, self.word1, self.word);
            (self.word, self.word_length, self.gap) = (0, 0, 0);
        }
        let t = c.max(32);
        if t != 32 || low(self.flow, 1) != 32 {
            absorb(&mut self.gap, t);
            push(&mut self.flow, t);
        }
    }

    fn update_shape(&mut self, c: u8) {
        let class = match c {
            b'a'..=b'z' => 97,
            b'0'..=b'9' => 48,
            128..=191 => 128,
            192..=223 => 192,
            224..=255 => 224,
            _ => c,
        };
        if u64::from(class) == low(self.shape, 1) {
            self.run += 1;
        } else {
            self.run = 0;
            push(&mut self.outline, class);
            absorb(&mut self.line_outline, class);
        }
        push(&mut self.shape, class);
    }

    fn update_marks(&mut self, c: u8) {
        if c.is_ascii_punctuation() {
            push(&mut self.marks, c);
        }
        if b")]}>".contains(&c) || (c == b'"' && low(self.brackets, 1) == u64::from(c)) {
            self.brackets >>= 8;
        } else if b"([{<\"".contains(&c) {
            push(&mut self.brackets, c);
        }
    }

    fn update_fields(&mut self, c: u8) {
        if b" \t\n,;|".contains(&c) {
            if self.separators == 0 {
                self.first_field = self.field;
            }
            self.separators += 1;
            (self.field1, self.field, self.field_length) = (self.field, 0, 0);
        } else {
            absorb(&mut self.field, c);
            self.field_length += 1;
        }
    }

    fn update_line(&mut self, c: u8) {
        if self.column < 8 {
            self.head += u64::from(c) << (8 * self.column);
        }
        absorb(&mut self.line, c);
        self.column += 1;
        if c == b'\n' {
            self.last_width = self.column;
            (self.column, self.head, self.line, self.line_outline) = (0, 0, 0, 0);
            (self.first_field, self.separators, self.style) = (0, 0, 0);
        }
    }
}
