//! Symbols, and sets of them.

use crate::fields::Fields;
use crate::{Result, require};

pub fn bytes_of(symbol: u32, unicode: bool) -> Result<Vec<u8>> {
    match (unicode, symbol, char::from_u32(symbol)) {
        (false, 0..=0xFF, _) | (true, 0xDC80..=0xDCFF, _) => Ok(vec![symbol as u8]),
        (true, _, Some(character)) => Ok(character.to_string().into_bytes()),
        _ => Err("no such symbol"),
    }
}

pub fn symbol_set(input: &mut impl Fields, unicode: bool) -> Result<Vec<u32>> {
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
