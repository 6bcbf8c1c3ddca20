//! Typical data that both ends have.

use std::{
    any::Any,
    fmt,
    sync::{Arc, Mutex},
};

use encoding_rs::Encoding;

use crate::{Error, Result, encoding::likely_utf16, error::at_most};

/// One for text and one for binary data.
const KEPT_MODELS: usize = 2;

/// Typical lines or data that sender and receiver share, and that the mixing model learns first.
///
/// How an editor saved it makes no difference: line endings, a last line's ending, a byte-order
/// mark and UTF-16 are all undone. Cloning is cheap.
///
/// Decompressing many small files learns a sample only once: it keeps the trained model, of up to
/// about 70 MB, until it and all its clones are dropped.
///
/// ```
/// use ulcz::Sample;
///
/// assert_eq!(Sample::parse(b"wind 5\nwind 7\n")?, Sample::parse(b"\xEF\xBB\xBFwind 5\r\nwind 7")?);
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone)]
pub struct Sample {
    id: u32,
    /// Each line ends with a line feed.
    bytes: Arc<Vec<u8>>,
    /// Models that have learnt it, the last used last. Their type is their family's business.
    models: Arc<Mutex<Vec<Box<dyn Any + Send>>>>,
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
        Ok(Self { id: crc32fast::hash(&bytes), bytes: Arc::new(bytes), models: Arc::default() })
    }

    /// Its identifier: two samples are interchangeable if this is the same. Print it as `{:08x}`.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// The whole of it, with a line feed after each line.
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Takes out a model that [`Self::keep_model`] was given.
    pub(super) fn take_model<M: Any>(&self, is_wanted: impl Fn(&M) -> bool) -> Option<M> {
        let mut models = self.models.lock().ok()?;
        let at = models.iter().position(|model| model.downcast_ref().is_some_and(&is_wanted))?;
        models.remove(at).downcast().ok().map(|model| *model)
    }

    /// Keeps a model that has learnt this sample, in place of the one that was used longest ago.
    pub(super) fn keep_model(&self, model: impl Any + Send) {
        if let Ok(mut models) = self.models.lock() {
            if models.len() == KEPT_MODELS {
                models.remove(0);
            }
            models.push(Box::new(model));
        }
    }
}

impl PartialEq for Sample {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl Eq for Sample {}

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
