//! Codebooks, from their JSON.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::alphabet::{Alphabet, Grammar};
use crate::memory::rules::{Entry, Rules};
use crate::table::Table;
use crate::{code, memory, names};

pub struct Codebook {
    pub alphabet: Alphabet,
    pub table: Table,
    pub identifier: u32,
}

impl Codebook {
    /// Panics if the JSON is not a codebook.
    pub fn parse(json: &[u8]) -> Self {
        let json: Value = serde_json::from_slice(json).unwrap();
        let alphabet = match json.get("alphabet_rules").or(json.get("alphabet_letters")) {
            Some(letters) => memory::alphabet(&rules(letters)).unwrap(),
            None => names::built_in(json["alphabet"].as_str().unwrap()).unwrap(),
        };
        let unicode = json["symbols"] != "bytes";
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
        let mut table = Table { unicode, is_shaped: false, symbols: BTreeMap::new() };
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

/// From a list of signs, or from an object that has such a list and rules.
fn rules(json: &Value) -> Rules {
    let text = |value: &Value| value.as_str().map(String::from);
    let entry = |entry: &Value| Entry {
        spelling: text(&entry["spelling"]).unwrap(),
        cost: text(&entry["cost"]).unwrap(),
        from: text(&entry["from"]),
        to: text(&entry["to"]),
    };
    let entries = json.get("letters").unwrap_or(json).as_array().unwrap();
    let forbidden = json["forbid"].as_array().into_iter().flatten();
    Rules {
        entries: entries.iter().map(entry).collect(),
        forbidden: forbidden.map(|string| text(string).unwrap()).collect(),
        start: text(&json["start"]),
    }
}
