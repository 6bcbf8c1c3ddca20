//! What both ends know before the first block.

use crate::{Alphabet, Codebook, shaper::Shaper};

pub(crate) struct Channel {
    pub alphabet: Alphabet,
    pub alphabet_id: u32,
    pub codebook: Option<Codebook>,
    pub shaper: Shaper,
}

impl Channel {
    pub fn new(alphabet: Alphabet, codebook: Option<Codebook>) -> Self {
        Self { shaper: Shaper::new(&alphabet), alphabet_id: alphabet.id(), alphabet, codebook }
    }
}
