//! What every model offers.

use super::{method::Method, sample::Sample};
use crate::{
    Result, Stop,
    fields::{FieldReader, Fields},
    table::{Counts, Symbols},
};

/// A way to turn a block's contents into bytes and back, with its settings chosen.
pub(crate) trait Model: Send + Sync {
    /// Stores the settings, for [`Family::read`].
    fn write(&self, fields: &mut Fields);

    /// The `count` in the header of a block with these contents.
    fn count(&self, data: &[u8]) -> usize {
        data.len()
    }

    fn encode(&self, data: &[u8], aids: Aids<'_>) -> Result<Vec<u8>>;

    fn decode(&self, body: &[u8], count: usize, sample: Option<&Sample>) -> Result<Vec<u8>>;

    /// Whether it learns a sample first. Only then is it sure to be given one.
    fn uses_sample(&self) -> bool {
        false
    }

    /// A generous guess at the memory that decoding takes, output included.
    fn footprint(&self, count: usize) -> usize {
        2 * count
    }
}

/// What encoding has beside the data.
#[derive(Clone, Copy)]
pub(crate) struct Aids<'a> {
    pub sample: Option<&'a Sample>,
    /// To be told, every [`Self::STEP_BYTES`] or so, how many more bytes are done.
    pub advance: &'a (dyn Fn(usize) + Sync),
}

impl Aids<'_> {
    pub const STEP_BYTES: usize = 1 << 16;

    /// Writes `data` to a compressor in steps.
    pub fn feed(self, data: &[u8], compressor: &mut impl std::io::Write) -> Result<()> {
        for step in data.chunks(Self::STEP_BYTES) {
            compressor.write_all(step)?;
            (self.advance)(step.len());
            Stop::check()?;
        }
        Ok(())
    }
}

/// What settings are chosen for.
#[derive(Clone, Copy)]
pub(crate) struct ModelInput<'a> {
    /// The contents of one block.
    pub data: &'a [u8],
    pub symbols: Symbols,
    /// Those of the section that the block is in.
    pub counts: &'a Counts,
    pub sample: Option<&'a Sample>,
}

/// A kind of model.
pub(crate) struct Family {
    pub method: Method,
    /// What stands for it in a header.
    pub number: u64,
    /// The most bytes of contents in a block. A section is cut into equal blocks of no more.
    pub block_bytes: usize,
    /// Whether it predicts symbols from those before them, and so can beat the entropy bound.
    pub uses_context: bool,
    pub read: fn(&mut FieldReader) -> Result<Box<dyn Model>>,
    /// The settings that the method uses when it is asked for by name.
    pub fit: fn(ModelInput<'_>) -> Box<dyn Model>,
    /// Others for `best`. It always tries the first, and the rest if the model comes close.
    pub variants: fn(ModelInput<'_>) -> Vec<Box<dyn Model>>,
}

/// The range coders of LZMA and PPMd both begin with a zero byte, which need not be sent.
pub(super) fn without_leading_zero(mut body: Vec<u8>) -> Vec<u8> {
    let first = body.remove(0);
    debug_assert_eq!(first, 0);
    body
}

pub(super) fn with_leading_zero(body: &[u8]) -> std::io::Chain<&[u8], &[u8]> {
    std::io::Read::chain(&[0][..], body)
}
