//! Symbols and their words, from a header or from a codebook.

use std::collections::BTreeMap;

use crate::alphabet::{Alphabet, Grammar};
use crate::fields::Fields;
use crate::letters::Signs;
use crate::{Feature, Result, code, names, require};

#[derive(Clone)]
pub struct Table {
    pub unicode: bool,
    /// Letters are a prefix code over signs, so words of signs are one too.
    symbols: BTreeMap<Signs, u32>,
}

impl Table {
    pub fn read(input: &mut impl Fields, alphabet: &Alphabet) -> Result<(Self, Feature)> {
        let unicode = input.flag()?;
        let symbols = symbol_set(input, unicode)?;
        let (words, form) = code::read(input, alphabet, symbols.len())?;
        Ok((Self { unicode, symbols: words.into_iter().zip(symbols).collect() }, form))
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

fn bytes_of(symbol: u32, unicode: bool) -> Result<Vec<u8>> {
    match (unicode, symbol, char::from_u32(symbol)) {
        (false, 0..=0xFF, _) | (true, 0xDC80..=0xDCFF, _) => Ok(vec![symbol as u8]),
        (true, _, Some(character)) => Ok(character.to_string().into_bytes()),
        _ => Err("no such symbol"),
    }
}

fn symbol_set(input: &mut impl Fields, unicode: bool) -> Result<Vec<u32>> {
    let mut symbols = Vec::new();
    let mut next = 0;
    for _ in 0..=input.number(2)? {
        let first = next + input.number(1)?;
        let last = first + input.number(0)?;
        require(last <= char::MAX as usize, "no such symbol")?;
        symbols.extend(first as u32..=last as u32);
        next = last + 2;
    }
    symbols.iter().try_for_each(|&symbol| bytes_of(symbol, unicode).map(drop))?;
    Ok(symbols)
}

pub struct Codebook {
    pub alphabet: Alphabet,
    pub table: Table,
    pub identifier: u32,
}

impl Codebook {
    /// Panics if the JSON is not a codebook for a built-in alphabet.
    pub fn parse(json: &[u8]) -> Self {
        let json: serde_json::Value = serde_json::from_slice(json).unwrap();
        let alphabet = names::built_in(json["alphabet"].as_str().unwrap()).unwrap();
        let unicode = json["symbols"] == "utf8";
        let rank = |letter: usize| match alphabet.grammar {
            Grammar::Finite => {
                alphabet.signs.iter().position(|sign| sign.given_position == letter).unwrap()
            }
            _ => letter,
        };

        let mut words = BTreeMap::<u32, Vec<usize>>::new();
        for entry in json["codewords"].as_array().unwrap() {
            let text = entry["symbol"].as_str().unwrap();
            let symbol = match text.strip_prefix("\\x") {
                Some(hex) => u32::from_str_radix(hex, 16).unwrap() + 0xDC00 * u32::from(unicode),
                None => text.parse::<char>().unwrap().into(),
            };
            let letters = entry["letters"].as_array().unwrap().iter();
            words.insert(symbol, letters.map(|n| rank(n.as_u64().unwrap() as usize)).collect());
        }

        let letters = alphabet.letters(words.len());
        let mut table = Table { unicode, symbols: BTreeMap::new() };
        let mut numbers = vec![alphabet.identifier(), unicode.into()];
        for (symbol, word) in words {
            table.symbols.insert(code::spell(&word, &letters).unwrap(), symbol);
            numbers.extend([symbol, word.len() as u32]);
            numbers.extend(word.iter().map(|&rank| rank as u32));
        }
        let bytes: Vec<u8> = numbers.into_iter().flat_map(u32::to_le_bytes).collect();
        Self { alphabet, table, identifier: crc32fast::hash(&bytes) }
    }
}
