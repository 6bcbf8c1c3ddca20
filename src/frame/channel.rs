//! What both ends know before the first block.

use crate::{Alphabet, Codebook, Sample, shaper::Shaper};

/// What both ends have, and a block may depend on.
#[derive(Debug, Clone, Default)]
pub(crate) struct Shared {
    pub codebook: Option<Codebook>,
    pub sample: Option<Sample>,
}

/// One of the things that are [`Shared`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aid {
    Codebook,
    Sample,
}

impl Shared {
    pub fn id(&self, aid: Aid) -> Option<u32> {
        match aid {
            Aid::Codebook => self.codebook.as_ref().map(Codebook::id),
            Aid::Sample => self.sample.as_ref().map(Sample::id),
        }
    }
}

pub(crate) struct Channel {
    pub alphabet: Alphabet,
    pub alphabet_id: u32,
    /// That of the tables in block headers.
    pub table_alphabet: Alphabet,
    pub shared: Shared,
    pub shaper: Shaper,
}

impl Channel {
    pub fn new(alphabet: Alphabet, shared: Shared) -> Self {
        let (shaper, table_alphabet) = (Shaper::new(&alphabet), alphabet.for_tables());
        Self { shaper, alphabet_id: alphabet.id(), table_alphabet, alphabet, shared }
    }
}
