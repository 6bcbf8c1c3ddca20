//! Turns whatever came back from a channel into symbols. It refuses nothing: what cannot have been
//! sent becomes [`UNKNOWN`], and what only lays text out is skipped.

use super::packet::{BREAK, Machine, Symbol, UNKNOWN};
use crate::{
    alphabet::{Dialect, Notation},
    text::dialects::{Escape, Keyed, is_stroke, plain_marks},
};

/// In the table: a character that takes more than looking up.
const SPECIAL: Symbol = Symbol::MAX;
/// Noise can make a `>` too, which must not cost a line that holds the whole text.
const MAX_TITLE_CHARACTERS: usize = 256;
/// The most bytes between the brackets of a decoder's token, such as `<SN>` or `<..._....>`.
const MAX_TOKEN_BYTES: usize = 34;

pub(crate) struct Sieve {
    /// By byte.
    plain: [Symbol; 256],
    /// The symbol of the space, where spaces separate letters.
    separator: Option<Symbol>,
    dialect: Dialect,
    within: Option<Within>,
    last: char,
}

/// Something of several characters that has begun.
enum Within {
    /// How many have passed.
    Title(usize),
    Letter(Keyed),
    /// All from the backslash on.
    Escape(String, Escape),
    /// What has followed a `<`.
    Token(String),
}

impl Sieve {
    pub fn new(machine: &Machine) -> Self {
        let alphabet = machine.alphabet();
        let separator = machine.symbol(' ').filter(|_| alphabet.notation() == Notation::Spaced);
        let dialect = alphabet.dialect();
        let mut plain = std::array::from_fn(|byte| {
            let symbol = recognize(machine, dialect, char::from(byte as u8));
            symbol.filter(|&symbol| byte < 0x80 && Some(symbol) != separator).unwrap_or(SPECIAL)
        });
        plain[usize::from(b'\\')] = SPECIAL;
        Self { plain, separator, dialect, within: None, last: '\n' }
    }

    /// The symbols of a whole text.
    pub fn all(machine: &Machine, text: &str) -> Vec<Symbol> {
        let (mut sieve, mut symbols) = (Self::new(machine), vec![]);
        sieve.sift(machine, text, &mut symbols);
        sieve.finish(machine, &mut symbols);
        symbols
    }

    /// Appends the symbols of the next piece of a text.
    pub fn sift(&mut self, machine: &Machine, text: &str, symbols: &mut Vec<Symbol>) {
        let mut rest = text;
        loop {
            if self.within.is_none() {
                let plain = &self.plain;
                let run = rest.bytes().take_while(|&byte| plain[usize::from(byte)] != SPECIAL);
                let run = &rest.as_bytes()[..run.count()];
                symbols.extend(run.iter().map(|&byte| plain[usize::from(byte)]));
                self.last = run.last().map_or(self.last, |&byte| byte.into());
                rest = &rest[run.len()..];
            }
            let Some(character) = rest.chars().next() else { return };
            if !self.goes_on(machine, character, symbols) {
                self.sift_special(machine, character, symbols);
            }
            (self.last, rest) = (character, &rest[character.len_utf8()..]);
        }
    }

    /// Ends the text. The last of some spaced letters gets the space that the others have.
    pub fn finish(&mut self, machine: &Machine, symbols: &mut Vec<Symbol>) {
        while self.within.is_some() {
            self.end_within(machine, symbols);
        }
        self.separate(symbols, false);
    }

    /// Makes ready for another text.
    pub fn restart(&mut self) {
        (self.within, self.last) = (None, '\n');
    }

    /// Whether a character is part of what has begun. If it is not, that ends.
    fn goes_on(&mut self, machine: &Machine, character: char, symbols: &mut Vec<Symbol>) -> bool {
        let is_break = matches!(character, '\n' | '\r');
        match (&mut self.within, plain_marks(character)) {
            (Some(Within::Title(count)), _) if !is_break && *count < MAX_TITLE_CHARACTERS => {
                *count += 1;
            }
            (Some(Within::Letter(keyed)), Some(marks)) => keyed.add(marks),
            (Some(Within::Escape(..)), _) if is_break => {}
            (Some(Within::Escape(written, escape)), _) => {
                let is_other = written.len() > 1 || Escape::starts_with(character);
                written.push(character);
                match is_other.then(|| escape.add(character)) {
                    Some(Ok(None)) => return true,
                    Some(Ok(Some(usual))) => *written = usual,
                    Some(Err(_)) | None => {}
                }
                self.end_within(machine, symbols);
            }
            (Some(Within::Token(_)), _) if character == '>' => {
                symbols.extend(std::iter::repeat_n(UNKNOWN, letter_width(machine).unwrap_or(1)));
                self.within = None;
            }
            (Some(Within::Token(name)), _)
                if name.len() < MAX_TOKEN_BYTES
                    && character != '<'
                    && !character.is_whitespace() =>
            {
                name.push(character);
            }
            (None, _) => return false,
            _ => {
                self.end_within(machine, symbols);
                return self.goes_on(machine, character, symbols);
            }
        }
        true
    }

    fn end_within(&mut self, machine: &Machine, symbols: &mut Vec<Symbol>) {
        let known = |character| machine.symbol(character).unwrap_or(UNKNOWN);
        match self.within.take() {
            Some(Within::Letter(mut keyed)) => {
                symbols.push(keyed.take().ok().flatten().map_or(UNKNOWN, known));
            }
            Some(Within::Escape(written, _)) => symbols.extend(written.chars().map(known)),
            // It was no token, but a stray bracket before ordinary text.
            Some(Within::Token(text)) => {
                symbols.push(UNKNOWN);
                self.sift(machine, &text, symbols);
            }
            Some(Within::Title(_)) | None => {}
        }
    }

    fn sift_special(&mut self, machine: &Machine, character: char, symbols: &mut Vec<Symbol>) {
        let dialect = self.dialect;
        let known = |character| recognize(machine, dialect, character).unwrap_or(UNKNOWN);
        match (self.dialect, character, plain_marks(character)) {
            (_, '\n' | '\r', _) => self.separate(symbols, true),
            _ if self.separator.is_some() && character.is_whitespace() => {
                self.separate(symbols, false)
            }
            (Dialect::Json, '\\', _) => {
                self.within = Some(Within::Escape(character.into(), Escape::default()));
            }
            _ if known(character) != UNKNOWN => symbols.push(known(character)),
            _ if character.is_whitespace() => {}
            (_, '\u{FEFF}' | '\u{200B}', _) => {}
            (Dialect::Hex, ':', _) => {}
            (_, '<', _) => self.within = Some(Within::Token(String::new())),
            (Dialect::Dna, '>', _) if matches!(self.last, '\n' | '\r') => {
                self.within = Some(Within::Title(0))
            }
            (Dialect::Marks, '—', _) => symbols.extend([known('-'); 2]),
            (Dialect::Marks, _, Some(marks)) => symbols.extend(marks.chars().map(known)),
            (Dialect::Morse, _, Some(marks)) => {
                let mut keyed = Keyed::default();
                keyed.add(marks);
                self.within = Some(Within::Letter(keyed));
            }
            (Dialect::Morse, ..) if is_stroke(character) => {}
            _ => symbols.push(UNKNOWN),
        }
    }

    /// Any run of spaces is one, and a line break alone may be one.
    fn separate(&self, symbols: &mut Vec<Symbol>, is_break: bool) {
        let Some(space) = self.separator else { return };
        match symbols.last_mut() {
            None => {}
            Some(last) if *last == space => {}
            Some(last @ &mut BREAK) => *last = if is_break { BREAK } else { space },
            Some(_) => symbols.push(if is_break { BREAK } else { space }),
        }
    }
}

/// The symbol of the alphabet's own character that this one stands for.
fn recognize(machine: &Machine, dialect: Dialect, character: char) -> Option<Symbol> {
    dialect.readings(character).find_map(|reading| machine.symbol(reading))
}

/// How many characters a letter has, if all have the same number.
fn letter_width(machine: &Machine) -> Option<usize> {
    let alphabet = machine.alphabet();
    let mut widths = alphabet.signs().iter().map(|sign| sign.given.spelling.chars().count());
    widths.next().filter(|&first| widths.all(|width| width == first))
}
