//! A codebook as a predictor: each symbol is as likely as its word is cheap.

use super::options::MAX_LINE_BYTES;
use crate::{Codebook, Symbols};

const EVEN: u16 = 1 << 15;

/// The chances that no word comes next, and that if so the line ends. Otherwise a byte is spelled out.
struct PauseOdds {
    pause: u16,
    end: u16,
}

const AFTER_WORD: PauseOdds = PauseOdds { pause: 1 << 11, end: 15 << 12 };
const AFTER_BYTE: PauseOdds = PauseOdds { pause: EVEN, end: 1 << 13 };

pub(super) struct WordModel {
    codebook: Codebook,
    /// Running sums of the words' weights, in the order of their symbols.
    sums: Vec<u64>,
}

impl WordModel {
    pub fn new(codebook: &Codebook) -> Self {
        let (table, shares) = (codebook.table(), &codebook.alphabet().labels().shares);
        let mut sums = vec![0];
        for word in 0..table.symbols.len() {
            let signs = table.signs(word).into_iter();
            let weight = signs.fold(1 << 32, |weight, sign| (weight * shares[sign as usize]) >> 32);
            sums.push(sums[word] + weight.max(1));
        }
        Self { codebook: codebook.clone(), sums }
    }

    pub fn encode(&self, line: &[u8], coder: &mut impl FnMut(bool, u16)) {
        let (table, mut odds) = (self.codebook.table(), &AFTER_WORD);
        for symbol in table.kind.split(line) {
            if let Some(word) = table.number_of(symbol) {
                coder(false, odds.pause);
                self.find(|middle, chance| {
                    coder(word < middle, chance);
                    Some(word < middle)
                });
                odds = &AFTER_WORD;
                continue;
            }
            for byte in bytes_of(table.kind, symbol) {
                coder(true, odds.pause);
                coder(false, odds.end);
                (0..8).for_each(|bit| coder(byte >> bit & 1 == 1, EVEN));
                odds = &AFTER_BYTE;
            }
        }
        coder(true, odds.pause);
        coder(true, odds.end);
    }

    pub fn decode(&self, coder: &mut impl FnMut(u16) -> Option<bool>) -> Option<Vec<u8>> {
        let (table, mut odds, mut line) = (self.codebook.table(), &AFTER_WORD, Vec::new());
        while line.len() <= MAX_LINE_BYTES {
            if !coder(odds.pause)? {
                let word = self.find(|_, chance| coder(chance))?;
                line.extend(bytes_of(table.kind, table.symbols[word]));
                odds = &AFTER_WORD;
            } else if coder(odds.end)? {
                return (!line.contains(&b'\n')).then_some(line);
            } else {
                line.push(
                    (0..8).try_fold(0, |byte, bit| Some(byte | u8::from(coder(EVEN)?) << bit))?,
                );
                odds = &AFTER_BYTE;
            }
        }
        None
    }

    /// Halves the words until one is left. `is_before` is given a middle, and the chance of a yes.
    fn find(&self, mut is_before: impl FnMut(usize, u16) -> Option<bool>) -> Option<usize> {
        let (mut first, mut end) = (0, self.sums.len() - 1);
        while end - first > 1 {
            let (middle, weight) =
                ((first + end) / 2, |end: usize| self.sums[end] - self.sums[first]);
            let chance = ((weight(middle) << 16) / weight(end)).max(1) as u16;
            if is_before(middle, chance)? { end = middle } else { first = middle }
        }
        Some(first)
    }
}

fn bytes_of(kind: Symbols, symbol: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    Symbols::unpack([kind.packed(symbol)].into_iter(), &mut bytes);
    bytes
}
