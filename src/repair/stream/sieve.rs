//! Whatever came back from a channel, as symbols. It refuses nothing.

use crate::{
    alphabet::Notation,
    repair::packet::{BREAK, Machine, Symbol, UNKNOWN},
};

/// In the table: a character that takes more than looking up.
const SPECIAL: Symbol = Symbol::MAX;

pub(crate) struct Sieve {
    ascii: [Symbol; 128],
    /// The symbol of the space, where spaces separate letters.
    separator: Option<Symbol>,
    is_in_title: bool,
}

impl Sieve {
    pub fn new(machine: &Machine) -> Self {
        let separator =
            machine.symbol(' ').filter(|_| machine.alphabet().notation() == Notation::Spaced);
        let plain = |byte: usize| {
            recognize(machine, char::from(byte as u8)).filter(|&s| Some(s) != separator)
        };
        let ascii = std::array::from_fn(|byte| plain(byte).unwrap_or(SPECIAL));
        Self { ascii, separator, is_in_title: false }
    }

    /// Appends the symbols of the next piece of a text.
    pub fn sift(&mut self, machine: &Machine, text: &str, symbols: &mut Vec<Symbol>) {
        symbols.reserve(text.len());
        for character in text.chars() {
            match self.ascii.get(character as usize) {
                _ if self.is_in_title => self.is_in_title = !matches!(character, '\n' | '\r'),
                Some(&symbol) if symbol != SPECIAL => symbols.push(symbol),
                _ => self.sift_special(machine, character, symbols),
            }
        }
    }

    /// Ends the text. The last of some spaced letters gets the space that the others have.
    pub fn finish(&mut self, symbols: &mut Vec<Symbol>) {
        self.separate(symbols, false);
    }

    fn sift_special(&mut self, machine: &Machine, character: char, symbols: &mut Vec<Symbol>) {
        let is_telegraph = machine.characters() == ['-', '.'];
        let known = |character| recognize(machine, character).unwrap_or(UNKNOWN);
        match character {
            '\n' | '\r' => self.separate(symbols, true),
            _ if self.separator.is_some() && character.is_whitespace() => {
                self.separate(symbols, false)
            }
            _ if known(character) != UNKNOWN => symbols.push(known(character)),
            _ if character.is_whitespace() => {}
            '\u{FEFF}' | '\u{200B}' => {}
            '>' if machine.alphabet().notation() == Notation::Dna => self.is_in_title = true,
            '…' if is_telegraph => symbols.extend([known('.'); 3]),
            '·' | '•' | '∙' | '⋅' if is_telegraph => symbols.push(known('.')),
            '–' | '−' | '‐' | '‑' if is_telegraph => symbols.push(known('-')),
            '—' if is_telegraph => symbols.extend([known('-'); 2]),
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

/// The alphabet's own character: this one, or else this one in the other case.
fn recognize(machine: &Machine, character: char) -> Option<Symbol> {
    let is_uracil =
        machine.alphabet().notation() == Notation::Dna && matches!(character, 'U' | 'u');
    let cased = character.to_uppercase().take(1).chain(character.to_lowercase().take(1));
    [character]
        .into_iter()
        .chain(cased)
        .chain(is_uracil.then_some('T'))
        .find_map(|c| machine.symbol(c))
}
