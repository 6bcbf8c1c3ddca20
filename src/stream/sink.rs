//! The format that blocks are written in.

use std::io::Write;

use super::options::{Format, Options};
use crate::{
    Alphabet, Result, Symbols,
    frame::{Channel, Description, Sealed, container, letter_stream},
    text::Speller,
};

pub(super) enum Sink {
    /// With the file header, until that is written.
    Container(Option<Description>),
    Letters(Speller),
}

impl Sink {
    pub fn new(alphabet: &Alphabet, symbols: Symbols, options: &Options) -> Result<Self> {
        Ok(match options.format {
            Format::Ulc => {
                let (alphabet, builder) = (alphabet.clone(), options.builder);
                Self::Container(Some(Description { alphabet, builder, symbols }))
            }
            format => Self::Letters(Speller::new(alphabet, format == Format::Fasta)),
        })
    }

    pub fn write(
        &mut self,
        out: &mut impl Write,
        channel: &Channel,
        sealed: &Sealed,
    ) -> Result<()> {
        match self {
            Self::Container(description) => {
                if let Some(description) = description.take() {
                    container::write_file_header(out, &description)?;
                }
                container::write_block(out, channel, sealed)
            }
            Self::Letters(speller) => letter_stream::write_block(out, speller, channel, sealed),
        }
    }

    pub fn finish(self, out: &mut impl Write) -> Result<()> {
        match self {
            Self::Container(_) => Ok(()),
            Self::Letters(mut speller) => speller.finish(out),
        }
    }
}
