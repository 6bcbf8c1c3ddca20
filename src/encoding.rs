//! Text files as editors save them: UTF-8 or UTF-16, with or without a byte-order mark.

use std::io::{self, BufRead, Cursor, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::lookahead::{Lookahead, reader_accessors};

const SNIFFED_UNITS: usize = 1 << 12;

/// UTF-16 without a mark shows by the zero half of an ASCII character.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The byte order, if bytes without a mark are far likelier to be UTF-16 than anything else.
///
/// Text in any script has some ASCII, if only its line ends and digits. In the right order that
/// makes ASCII characters, and no control character appears. UTF-8 has no zero halves to begin with.
/// A sample's identifier depends on this test, so it can never change.
pub(crate) fn likely_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let ascii_count = |unit: fn([u8; 2]) -> u16| {
        let units = || bytes.as_chunks().0.iter().take(SNIFFED_UNITS).map(|&pair| unit(pair));
        let is_control = |unit: u16| unit < 0x20 && !b"\t\n\r".contains(&(unit as u8));
        if units().any(is_control) { 0 } else { units().filter(|&unit| unit < 0x80).count() }
    };
    let (little, big) = (ascii_count(u16::from_le_bytes), ascii_count(u16::from_be_bytes));
    // A stray zero byte in UTF-8 is outnumbered by line ends that have none beside them.
    let is_bare = |three: &[u8]| three[1] == b'\n' && three[0] != 0 && three[2] != 0;
    let bare_line_ends = bytes.windows(3).take(2 * SNIFFED_UNITS).filter(|it| is_bare(it)).count();
    (little.max(big) > bare_line_ends).then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

/// A stricter [`likely_utf16`], for input in which a zero byte may also be data or noise.
///
/// Either most characters are Latin, so that every other byte is zero. Or a line ends as it does in
/// UTF-16, and the other characters are not just pairs of bytes that read well as UTF-8.
pub(crate) fn evident_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let encoding = likely_utf16(bytes)?;
    let bytes = &bytes[..bytes.len().min(2 * SNIFFED_UNITS)];
    let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    let units: Vec<_> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    let not_latin = units.iter().filter(|&&unit| unit > 0xFF).count();
    let line_ends = units.iter().filter(|unit| matches!(unit, 0x0A | 0x0D)).count();

    // In Devanagari every other byte is a tab.
    let is_all_tabs = 3 * bytes.iter().filter(|&&byte| byte == b'\t').count() > bytes.len();
    let usual: &[u8] = if is_all_tabs { b"\0\n\r" } else { b"\0\t\n\r" };
    let is_stray = |byte: &u8| byte.is_ascii_control() && !usual.contains(byte);
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let not_text = invalid + bytes.iter().filter(|byte| is_stray(byte)).count();
    let is_mostly_latin = 4 * not_latin <= units.len();
    let is_other_script = line_ends > 0 && 5 * not_text >= not_latin;
    (line_ends < units.len() && (is_mostly_latin || is_other_script)).then_some(encoding)
}

/// Decodes text from a noisy channel, piece by piece. An invalid byte becomes U+FFFD.
#[derive(Default)]
pub(crate) struct LossyDecoder {
    /// Chosen once there are enough bytes to choose by.
    decoder: Option<Decoder>,
    first_bytes: Vec<u8>,
}

impl LossyDecoder {
    /// Live input cannot be waited for, so this much must do.
    const FEWEST_BYTES: usize = 8;

    /// The text of the next piece. An empty piece is the end.
    pub fn decode(&mut self, piece: &[u8]) -> String {
        let (mut bytes, is_last) = (piece, piece.is_empty());
        if self.decoder.is_none() {
            self.first_bytes.extend(piece);
            bytes = &self.first_bytes;
            if bytes.len() < Self::FEWEST_BYTES && !bytes.contains(&b'\n') && !is_last {
                return String::new();
            }
        }
        let decoder =
            self.decoder.get_or_insert_with(|| evident_utf16(bytes).unwrap_or(UTF_8).new_decoder());
        let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default();
        let mut text = String::with_capacity(room);
        _ = decoder.decode_to_string(bytes, &mut text, is_last);
        self.first_bytes = Vec::new();
        text
    }
}

/// A reader of UTF-8, whatever the source's encoding. Invalid UTF-8 passes through.
pub(crate) struct Utf8Reader<R> {
    source: Lookahead<R>,
    /// For UTF-16, until it has ended.
    decoder: Option<Decoder>,
    decoded: Cursor<Vec<u8>>,
}

impl<R> Utf8Reader<R> {
    reader_accessors!(source);
}

impl<R: Read> Utf8Reader<R> {
    /// Tells the encoding from the first few kilobytes, which it waits for.
    pub fn new(mut source: Lookahead<R>) -> io::Result<Self> {
        let start = source.peek(2 * SNIFFED_UNITS)?;
        let unmarked = || (unmarked_utf16(start).or(likely_utf16(start)).unwrap_or(UTF_8), 0);
        let (encoding, mark) = Encoding::for_bom(start).unwrap_or_else(unmarked);
        source.consume(mark);
        Ok(Self::of_encoding(source, encoding))
    }

    /// Reads text of a known encoding, from after any mark.
    pub fn of_encoding(source: Lookahead<R>, encoding: &'static Encoding) -> Self {
        let decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        Self { source, decoder, decoded: Cursor::default() }
    }
}

impl<R: Read> Read for Utf8Reader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else { return self.source.read(out) };
            let units = self.source.fill_buf()?;
            // A unit makes at most three bytes, and the decoder may hold one and a half back.
            let mut text = vec![0; 2 * units.len() + 16];
            let (_, taken, len, _) = decoder.decode_to_utf8(units, &mut text, units.is_empty());
            self.decoder.take_if(|_| units.is_empty());
            self.source.consume(taken);
            text.truncate(len);
            self.decoded = Cursor::new(text);
        }
        self.decoded.read(out)
    }
}

/// A file is in none of the encodings that can be told apart.
#[derive(Debug, thiserror::Error)]
#[error("the text is neither UTF-8 nor UTF-16; save it as UTF-8")]
pub(crate) struct NotUnicode {
    pub line: u64,
}

/// Decodes a whole file, with every kind of line ending left as it is.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, NotUnicode> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(NotUnicode { line: 1 });
    }
    let encoding = likely_utf16(bytes).or(unmarked_utf16(bytes)).unwrap_or(UTF_8);
    let (text, _, malformed) = encoding.decode(bytes);
    if malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(NotUnicode { line: line_of(&text, at) });
    }
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}

/// The character that ends a text's lines. A carriage return does only if there is no line feed.
pub(crate) fn line_ending(text: &str) -> char {
    if text.contains('\n') { '\n' } else { '\r' }
}

/// The line, from 1, that holds the byte at `offset`.
pub(crate) fn line_of(text: &str, offset: usize) -> u64 {
    1 + text.match_indices(line_ending(text)).take_while(|&(at, _)| at < offset).count() as u64
}
