//! Messages by a codebook, as decisions or as bare words.

use super::line::Line;
use crate::Result;
use crate::codebook::Codebook;
use crate::symbols::bytes_of;

pub enum Item {
    Word(Vec<u8>),
    Byte(u8),
    End,
}

pub fn read_item(line: &mut Line, codebook: &Codebook, after_byte: bool) -> Result<Item> {
    let (pause, end) = if after_byte { (32_768, 8192) } else { (2048, 61_440) };
    Ok(if !line.decide(pause) {
        Item::Word(bytes_of(read_symbol(line, codebook), codebook.table.unicode)?)
    } else if !line.decide(end) {
        Item::Byte(line.bits(8) as u8)
    } else {
        Item::End
    })
}

fn read_symbol(line: &mut Line, codebook: &Codebook) -> u32 {
    let share = |&sign: &usize| codebook.alphabet.signs[sign].share;
    let weight = |word: &[usize]| word.iter().map(share).fold(1 << 32, |w, s| (w * s) >> 32).max(1);
    let entries = codebook.table.symbols.iter();
    let mut words: Vec<_> = entries.map(|(word, &symbol)| (symbol, weight(word))).collect();
    words.sort();

    let sum = |words: &[(u32, u64)]| words.iter().map(|&(_, w)| u128::from(w)).sum::<u128>();
    let mut range = &words[..];
    while range.len() > 1 {
        let (first, second) = range.split_at(range.len() / 2);
        let chance = (65_536 * sum(first) / sum(range)).max(1);
        range = if line.decide(chance as u64) { first } else { second };
    }
    range[0].0
}

pub fn read_bare(mut signs: &[usize], codebook: &Codebook) -> Result<Vec<u8>> {
    let mut message = Vec::new();
    while !signs.is_empty() {
        let next_sign = || signs.split_off_first().copied().ok_or("the signs end early");
        message.extend(codebook.table.read_word(next_sign)?);
    }
    Ok(message)
}
