//! A codebook's words and nothing else.

use super::options::{MAX_LINE_BYTES, MAX_TEXT_BYTES};
use crate::{
    Codebook, Error, Result,
    error::{at_most, quoted},
    kernel::BitView,
};

/// The ranks of the line's signs, with their cost.
pub(super) fn encode(codebook: &Codebook, line: &[u8]) -> Result<(u128, Vec<u32>)> {
    let (table, mut cost, mut signs) = (codebook.table(), 0, Vec::new());
    for symbol in table.kind.split(line) {
        let word = table.number_of(symbol).ok_or_else(|| Error::Message {
            cause: format!("the codebook has no word for {}", quoted(&table.kind.show(symbol))),
        })?;
        cost += u128::from(table.word_costs[word]);
        signs.extend(table.signs(word));
        at_most("letters for one line", signs.len() as u64, MAX_TEXT_BYTES)?;
    }
    Ok((cost, signs))
}

pub(super) fn decode(codebook: &Codebook, labels: BitView<'_>) -> Option<Vec<u8>> {
    let (table, mut line, mut at) = (codebook.table(), Vec::new(), 0);
    while at < labels.len && line.len() <= MAX_LINE_BYTES {
        let mut symbol = Vec::new();
        at = table.decode_from(labels, at, 1, &mut symbol).ok()?;
        line.extend(symbol);
    }
    (at == labels.len && line.len() <= MAX_LINE_BYTES).then_some(line)
}
