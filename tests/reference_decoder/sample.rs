//! Makes a sample from a sample file.

use crate::{Result, require};

type ByteOrder = fn([u8; 2]) -> u16;

pub fn from_file(file: &[u8]) -> Result<Vec<u8>> {
    let (text, order): (_, Option<ByteOrder>) = match file {
        [0xEF, 0xBB, 0xBF, rest @ ..] => (rest, None),
        [0xFF, 0xFE, rest @ ..] => (rest, Some(u16::from_le_bytes)),
        [0xFE, 0xFF, rest @ ..] => (rest, Some(u16::from_be_bytes)),
        _ => (file, unmarked_order(file)),
    };
    let converted = order.and_then(|order| from_utf16(text, order));
    let text = converted.as_ref().map_or(text, |converted| converted.as_bytes());

    let ending = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut sample = Vec::new();
    for line in text.split_inclusive(|&byte| byte == ending) {
        let line = line.strip_suffix(&[ending]).unwrap_or(line);
        sample.extend(line.strip_suffix(b"\r").unwrap_or(line));
        sample.push(b'\n');
    }
    require(!sample.is_empty(), "a sample has no line")?;
    Ok(sample)
}

fn units(text: &[u8], order: ByteOrder) -> impl Iterator<Item = u16> + Clone {
    text.as_chunks().0.iter().copied().map(order)
}

fn from_utf16(text: &[u8], order: ByteOrder) -> Option<String> {
    let converted = char::decode_utf16(units(text, order)).map(|character| character.ok());
    if text.len().is_multiple_of(2) { converted.collect() } else { None }
}

/// The byte order of a file that is plainly UTF-16.
fn unmarked_order(file: &[u8]) -> Option<ByteOrder> {
    let score = |order: ByteOrder| {
        let first = units(file, order).take(4096);
        let has_control = first.clone().any(|unit| unit < 0x20 && ![9, 10, 13].contains(&unit));
        if has_control { 0 } else { first.filter(|&unit| unit < 0x80).count() }
    };
    let (little, big): (ByteOrder, ByteOrder) = (u16::from_le_bytes, u16::from_be_bytes);
    let best = if score(little) >= score(big) { little } else { big };
    let line_feeds =
        file.windows(3).take(8192).filter(|near| matches!(near, [1..=255, b'\n', 1..=255]));
    (score(best) > line_feeds.count()).then_some(best)
}
