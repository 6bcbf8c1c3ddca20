//! What every model offers.

use super::method::Method;
use crate::{
    Result,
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

    fn encode(&self, data: &[u8]) -> Result<Vec<u8>>;

    fn decode(&self, body: &[u8], count: usize) -> Result<Vec<u8>>;

    /// A generous guess at the memory that decoding takes, output included.
    fn footprint(&self, count: usize) -> usize {
        2 * count
    }
}

/// What settings are chosen for.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    /// The contents of one block.
    pub data: &'a [u8],
    pub symbols: Symbols,
    /// Those of the section that the block is in.
    pub counts: &'a Counts,
}

/// A kind of model.
pub(crate) struct Family {
    pub method: Method,
    /// What stands for it in a header.
    pub number: u64,
    /// Whether it predicts symbols from those before them, and so can beat the entropy bound.
    pub uses_context: bool,
    pub read: fn(&mut FieldReader) -> Result<Box<dyn Model>>,
    /// The settings that the method uses when it is asked for by name.
    pub fit: fn(Source<'_>) -> Box<dyn Model>,
    /// Others that `best` tries.
    pub variants: fn(Source<'_>) -> Vec<Box<dyn Model>>,
}
