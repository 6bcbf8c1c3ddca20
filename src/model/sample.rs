//! Typical data that both ends have.

use std::{fmt, sync::Arc};

use encoding_rs::Encoding;

use crate::{Error, Result, encoding::likely_utf16, error::at_most};

/// Typical lines or data that sender and receiver share, and that the mixing model learns first.
///
/// How an editor saved it makes no difference: line endings, a last line's ending, a byte-order
/// mark and UTF-16 are all undone. Cloning is cheap.
///
/// ```
/// use ulcz::Sample;
///
/// assert_eq!(Sample::parse(b"wind 5\nwind 7\n")?, Sample::parse(b"\xEF\xBB\xBFwind 5\r\nwind 7")?);
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Sample {
    id: u32,
    /// Each line ends with a line feed.
    bytes: Arc<Vec<u8>>,
}

impl Sample {
    /// The most bytes that [`Sample::parse`] accepts.
    pub const MAX_FILE_BYTES: usize = 16 << 20;

    /// Reads the contents of a sample file, which may be any bytes.
    pub fn parse(contents: &[u8]) -> Result<Self> {
        at_most("bytes in a sample", contents.len() as u64, Self::MAX_FILE_BYTES)?;
        let (encoding, unmarked) = match Encoding::for_bom(contents) {
            Some((encoding, mark)) => (Some(encoding), &contents[mark..]),
            None => (likely_utf16(contents), contents),
        };
        let text = encoding.and_then(|encoding| {
            encoding.decode_without_bom_handling_and_without_replacement(unmarked)
        });
        let bytes = with_line_feeds(text.as_ref().map_or(unmarked, |text| text.as_bytes()));
        if bytes.is_empty() {
            return Err(Error::options("the sample is empty".into()));
        }
        Ok(Self { id: crc32fast::hash(&bytes), bytes: Arc::new(bytes) })
    }

    pub(crate) fn id(&self) -> u32 {
        self.id
    }

    /// The whole of it, with a line feed after each line.
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

/// A carriage return ends a line only before a line feed, or where there are no line feeds.
fn with_line_feeds(text: &[u8]) -> Vec<u8> {
    let ending = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut bytes = Vec::with_capacity(text.len() + 1);
    for line in text.split_inclusive(|&byte| byte == ending) {
        let line = line.strip_suffix(&[ending]).unwrap_or(line);
        bytes.extend(line.strip_suffix(b"\r").unwrap_or(line));
        bytes.push(b'\n');
    }
    bytes
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sample({:08x})", self.id)
    }
}
