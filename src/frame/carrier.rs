//! Blocks as the bytes that repairable text carries.
//!
//! Repair chooses the channel's letters itself, so the blocks under it are made to be small, not
//! cheap: their letters are bits. Only a codebook's words keep the letters that they have.

use std::io::Read;

use super::{channel::Shared, container};
use crate::{Alphabet, Error, Result, error::invalid, lookahead::Lookahead};

/// The letters of the carried blocks. It is the first byte, and the blocks follow as in a `.ulc` file.
#[derive(Clone, Copy)]
pub(crate) enum Carrier {
    Bits = 0,
    ChannelLetters = 1,
}

impl Carrier {
    pub fn for_writing(shared: &Shared) -> Self {
        if shared.codebook.is_some() { Self::ChannelLetters } else { Self::Bits }
    }

    pub fn alphabet(self, channel: &Alphabet) -> Alphabet {
        match self {
            Self::Bits => Alphabet::binary(),
            Self::ChannelLetters => channel.clone(),
        }
    }

    pub fn open<R: Read>(
        mut bytes: R,
        channel: &Alphabet,
        shared: Shared,
    ) -> Result<(Self, container::ContainerReader<R>)> {
        let mut first = [0];
        let carrier = match (bytes.read(&mut first).map_err(Error::from)?, first) {
            (1, [0]) => Self::Bits,
            (1, [1]) => Self::ChannelLetters,
            _ => return Err(invalid("the repaired data is of no kind that this release knows")),
        };
        let alphabet = carrier.alphabet(channel);
        Ok((
            carrier,
            container::ContainerReader::of_blocks(Lookahead::new(bytes), alphabet, shared),
        ))
    }
}
