//! The values in JSON or source code. Brackets are opened one level at a time, so nothing recurses,
//! and each level takes one pass over its text.

use std::borrow::Cow;

use super::{
    numbers::is_any_number,
    reading::MAX_ROWS,
    tokens::{Token, string_length, tokens, unquote},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Word,
    Number,
    Quoted,
    /// A list, a map, or the arguments of a call.
    Brackets,
    /// An opening bracket, and all the text after it.
    Unclosed,
}

/// One value. Its fields are slices of the file, as they are written there.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    /// What it is assigned to, in a map or a declaration.
    pub key: Option<&'a str>,
    /// What stands before its brackets, such as `Counter`.
    pub head: &'a str,
    pub text: &'a str,
    pub form: Form,
    /// How many numbers it holds, at any depth. Keys do not count.
    pub numbers: usize,
}

/// The values of a text, at its outermost level. It stops at one more than a table can have.
pub(super) fn values(text: &str) -> Vec<Value<'_>> {
    split(text, tokens(text))
}

/// The position of a slice in the text that it was cut from.
pub(super) fn offset(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr() - text.as_ptr().addr()
}

/// Groups tokens into values. A link makes the value before it the key of the next.
fn split<'a>(text: &'a str, tokens: impl Iterator<Item = (Token, &'a str)>) -> Vec<Value<'a>> {
    let span = |from, to: &str| &text[offset(text, from)..offset(text, to) + to.len()];
    // A key that is given no value counts as a value itself.
    let lone = |key| Value::new(None, Token::Word, key);
    let (mut values, mut tokens) = (Vec::<Value>::new(), tokens.peekable());
    // The latest value stays apart until it is known not to be a key, or the start of a longer one.
    let (mut latest, mut key) = (None::<Value>, None);
    while let Some((token, spelled)) = tokens.next().filter(|_| values.len() <= MAX_ROWS) {
        let mut value = Value::new(key.take(), token, spelled);
        let is_key = tokens.peek().is_some_and(|next| next.0 == Token::Link);
        // The text from the latest value to this token.
        let both = latest.map_or("", |latest| span(latest.text, spelled));
        match (token, latest.take()) {
            (Token::Open, before) => {
                let end;
                (end, value.numbers) = close(&mut tokens);
                value.form = if end.is_some() { Form::Brackets } else { Form::Unclosed };
                value.text = span(spelled, end.unwrap_or(&text[text.len()..]));
                match before.filter(|before| before.can_head(both)) {
                    Some(head) => (value.key, value.head) = (head.key, head.text),
                    None => values.extend(before),
                }
                if value.head == "Fraction" && end.is_some() {
                    (value.form, value.numbers) = (Form::Number, 1);
                }
            }
            (Token::Word, Some(before)) if before.is_continued_by(&value, both, is_key) => {
                value = Value::new(before.key, token, both);
            }
            (Token::Word | Token::Quoted, before) => values.extend(before),
            // In `a: 5 :b`, the 5 is a weight already.
            (Token::Link, Some(before)) if before.key.is_none() || !before.is_number() => {
                values.extend(before.key.map(lone));
                key = Some(before.unwrapped().text);
                continue;
            }
            (_, before) => {
                values.extend(before.or(value.key.map(lone)));
                continue;
            }
        }
        latest = Some(value);
    }
    values.extend(latest.or(key.map(lone)));
    values.truncate(MAX_ROWS + 1);
    values
}

/// Moves past the bracket that closes an open one. Returns it, and the count of numbers between.
fn close<'a>(tokens: impl Iterator<Item = (Token, &'a str)>) -> (Option<&'a str>, usize) {
    let (mut depth, mut numbers, mut last) = (0usize, 0, 0);
    for (token, spelled) in tokens {
        let count = Value::new(None, token, spelled).numbers;
        match token {
            Token::Close if depth == 0 => return (Some(spelled), numbers),
            Token::Close => depth -= 1,
            Token::Open => depth += 1,
            Token::Link => numbers -= last,
            _ => numbers += count,
        }
        last = count;
    }
    (None, numbers)
}

impl<'a> Value<'a> {
    fn new(key: Option<&'a str>, token: Token, text: &'a str) -> Self {
        let form = if token == Token::Quoted { Form::Quoted } else { Form::Word };
        let value = Self { key, head: "", text, form, numbers: 0 };
        let is_number = text.contains(char::is_numeric) && is_any_number(&value.read());
        let form = if is_number && form == Form::Word { Form::Number } else { form };
        Self { form, numbers: is_number.into(), ..value }
    }

    pub fn is_nested(self) -> bool {
        matches!(self.form, Form::Brackets | Form::Unclosed)
    }

    /// Whether it is a number, in quotes or not.
    pub fn is_number(self) -> bool {
        !self.is_nested() && self.numbers == 1
    }

    /// Whether it is a plain value with a key.
    pub fn is_field(self) -> bool {
        self.key.is_some() && !self.is_nested()
    }

    pub fn is_named(self, name: &str) -> bool {
        self.name().is_some_and(|it| it.eq_ignore_ascii_case(name))
    }

    /// Whether it cannot be rows of a table, such as those after the symbol `{`.
    pub fn is_in_brackets(self) -> bool {
        let first = tokens(self.text).map(|it| it.0).find(|&it| it != Token::Open);
        let is_json = self.key.is_none() && first == Some(Token::Quoted);
        self.form == Form::Brackets
            || self.is_nested() && (is_json || self.numbers > 1 && self.text.lines().count() == 1)
    }

    pub fn holds_rows(self) -> bool {
        tokens(self.text).nth(1).is_some_and(|token| token.0 == Token::Open)
    }

    /// Whether a bracket belongs to this, as in `f(`, `freq[3]{` and `main() {`. `both` runs from
    /// this value to the bracket.
    fn can_head(self, both: &str) -> bool {
        self.form == Form::Word && !both.contains('\n')
            || self.is_nested() && both.ends_with('{') && !both.starts_with('{')
    }

    /// Whether two words on a line make one value, as in `volume up` and `1 / 3`.
    fn is_continued_by(self, next: &Self, both: &str, is_next_a_key: bool) -> bool {
        let gap = &both[self.text.len()..both.len() - next.text.len()];
        // In `name: a n: 5`, the `n` starts a new value.
        let is_phrase = if is_next_a_key { self.key.is_none() } else { next.numbers == 0 };
        let is_fraction = self.text.ends_with('/') || self.form == Form::Number && next.text == "/";
        // The limit keeps the time linear, as a value is read again with each word.
        gap == " " && both.len() < 256 && (self.form == Form::Word && is_phrase || is_fraction)
    }

    /// The values inside its brackets, or the characters of a plain string.
    pub fn items(self) -> Vec<Self> {
        let string = if self.head.is_empty() { self } else { self.unwrapped() };
        if let Some(Cow::Borrowed(text)) = (string.form == Form::Quoted).then(|| string.read()) {
            let char = |text| Self { key: None, text, form: Form::Word, numbers: 0, ..string };
            return text.split_inclusive(|_| true).take(MAX_ROWS + 1).map(char).collect();
        }
        if self.is_nested() { split(self.text, tokens(self.text).skip(1)) } else { Vec::new() }
    }

    /// The one list or map in a call such as `array([5, 3], dtype=int)`, or else `self`.
    pub fn without_call(self) -> Self {
        let is_call = self.text.starts_with('(') && !self.head.is_empty() && self.holds_rows();
        let arguments = if is_call { self.items() } else { Vec::new() };
        match &arguments[..] {
            [inner, options @ ..]
                if inner.key.is_none() && options.iter().all(|it| it.is_field()) =>
            {
                Self { key: self.key, head: self.head, ..*inner }
            }
            _ => self,
        }
    }

    /// The one plain value in brackets such as `np.int64(30)` or `[90]`, or else `self`.
    pub fn unwrapped(self) -> Self {
        let inside = tokens(if self.form == Form::Brackets { self.text } else { "" });
        match inside.skip(1).take(2).collect::<Vec<_>>()[..] {
            [(token @ (Token::Word | Token::Quoted), text), (Token::Close, _)] => {
                Self::new(self.key, token, text)
            }
            _ => self,
        }
    }

    /// Its key, without quotes.
    pub fn name(self) -> Option<Cow<'a, str>> {
        let is_quoted = |key: &str| string_length(key) == Some(key.len());
        self.key.map(|key| if is_quoted(key) { unquote(key) } else { key.into() })
    }

    /// What it means as a symbol or a weight. Python's tuple is written as JSON.
    pub fn read(self) -> Cow<'a, str> {
        let fraction = || self.text.trim_matches(['(', ')']).replace(',', "/");
        match self.form {
            Form::Quoted => unquote(self.text),
            Form::Number if self.head == "Fraction" => fraction().into(),
            Form::Brackets if self.text.starts_with('(') || self.text.starts_with("['") => {
                let json = |it: &Self| match it.form {
                    Form::Quoted => serde_json::Value::from(it.read()).to_string(),
                    _ => it.text.into(),
                };
                format!("[{}]", self.items().iter().map(json).collect::<Vec<_>>().join(", ")).into()
            }
            _ => plain_number(self.text).map_or(self.text.into(), Cow::from),
        }
    }
}

/// The plain form of a number as only programs write it: `1_000`, `0.5f`, `7u32` or `0x1F`.
fn plain_number(word: &str) -> Option<String> {
    let is_suffix = |c| "fFdDuUlLin".contains(c);
    if let Some(hex) = word.strip_prefix("0x") {
        return u128::from_str_radix(hex, 16).ok().map(|number| number.to_string());
    }
    let (digits, suffix) = word.split_at(word.find(is_suffix).unwrap_or(word.len()));
    let width = suffix.trim_start_matches(is_suffix);
    let is_code = !word.starts_with('_') && (digits.contains('_') || !suffix.is_empty());
    let is_type = matches!(width, "" | "8" | "16" | "32" | "64" | "size");
    (is_code && is_type).then(|| digits.replace('_', "")).filter(|it| is_any_number(it))
}
