//! Symbols and their words, from a header or from a codebook.

use std::collections::BTreeMap;

use crate::alphabet::Alphabet;
use crate::fields::Fields;
use crate::letters::Signs;
use crate::symbols::{bytes_of, symbol_set};
use crate::{Feature, Result, code, names, require};

#[derive(Clone)]
pub struct Table {
    pub unicode: bool,
    /// Whether the words are over `binary` in place of the channel, and the body is shaped.
    pub is_shaped: bool,
    /// Letters are a prefix code over signs, so words of signs are one too.
    pub symbols: BTreeMap<Signs, u32>,
}

impl Table {
    pub fn read(input: &mut impl Fields, alphabet: &Alphabet) -> Result<(Self, Feature)> {
        let unicode = input.flag()?;
        let symbols = symbol_set(input, unicode)?;
        let alphabet_of_code =
            if alphabet.has_memory() { &names::built_in("binary")? } else { alphabet };
        let (words, form) = code::read(input, alphabet_of_code, symbols.len())?;
        let is_shaped = alphabet.has_memory() && words.len() > 1;
        Ok((Self { unicode, is_shaped, symbols: words.into_iter().zip(symbols).collect() }, form))
    }

    pub fn read_escapes(&mut self, input: &mut impl Fields, alphabet: &Alphabet) -> Result<()> {
        let added = symbol_set(input, self.unicode)?;
        let known = self.symbols.values().any(|symbol| added.contains(symbol));
        require(!known, "an escape for a symbol that the codebook has")?;
        let (endings, _) = code::read(input, alphabet, added.len() + 1)?;
        let entries = self.symbols.clone().into_iter();
        let (dearest, owner) =
            entries.max_by_key(|(word, symbol)| (alphabet.cost(word), *symbol)).unwrap();
        self.symbols.remove(&dearest);
        for (ending, symbol) in endings.into_iter().zip([owner].into_iter().chain(added)) {
            self.symbols.insert([dearest.clone(), ending].concat(), symbol);
        }
        Ok(())
    }

    /// Takes signs until they make a word, and returns the bytes that its symbol stands for.
    pub fn read_word(&self, mut next_sign: impl FnMut() -> Result<usize>) -> Result<Vec<u8>> {
        let mut signs = Signs::new();
        loop {
            // If any word starts with these signs, the first in order from them does.
            match self.symbols.range::<Signs, _>(&signs..).next() {
                Some((word, &symbol)) if *word == signs => return bytes_of(symbol, self.unicode),
                Some((word, _)) if word.starts_with(&signs) => signs.push(next_sign()?),
                _ => return Err("no such word"),
            }
        }
    }
}
