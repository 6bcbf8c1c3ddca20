//! The format that blocks are written in.

use std::io::Write;

use super::options::{Format, Options};
use crate::{
    Alphabet, Result, Symbols,
    frame::{Carrier, Channel, Description, SealedBlock, container, letter_stream},
    repair::{self, Written},
    text::Speller,
};

pub(super) enum Sink {
    /// With the file header, until that is written.
    Container(Option<Description>),
    Letters(Speller),
    /// With the bytes that are still to go in front of the next block.
    Repairable(Box<repair::Writer>, Vec<u8>),
}

impl Sink {
    pub fn new(alphabet: &Alphabet, symbols: Symbols, options: &Options) -> Result<Self> {
        let is_fasta = options.resolved_format() == Format::Fasta;
        Ok(match (&options.repair, options.resolved_format()) {
            (Some(repair), _) => {
                let (threads, progress) = (options.threads, options.progress.clone());
                let writer = repair::Writer::new(alphabet, repair, is_fasta, threads, progress)?;
                Self::repairable(writer, Carrier::for_writing(&options.shared))
            }
            (None, Format::Ulc) => {
                let (alphabet, builder) = (alphabet.clone(), options.builder);
                Self::Container(Some(Description { alphabet, builder, symbols }))
            }
            (None, _) => Self::Letters(Speller::new(alphabet, is_fasta)),
        })
    }

    pub fn repairable(writer: repair::Writer, carrier: Carrier) -> Self {
        Self::Repairable(Box::new(writer), vec![carrier as u8])
    }

    pub fn write(
        &mut self,
        out: &mut impl Write,
        channel: &Channel,
        sealed: &SealedBlock,
    ) -> Result<()> {
        match self {
            Self::Container(description) => {
                if let Some(description) = description.take() {
                    container::write_file_header(out, &description)?;
                }
                container::write_block(out, channel, sealed)
            }
            Self::Letters(speller) => letter_stream::write_block(out, speller, channel, sealed),
            Self::Repairable(writer, bytes) => {
                container::write_block(bytes, channel, sealed)?;
                writer.write(out, &std::mem::take(bytes))
            }
        }
    }

    /// Returns what repair wrote, if there is repair.
    pub fn finish(self, out: &mut impl Write) -> Result<Option<Written>> {
        match self {
            Self::Container(_) => Ok(None),
            Self::Letters(mut speller) => speller.finish(out).map(|()| None),
            Self::Repairable(mut writer, _) => writer.finish(out).map(Some),
        }
    }
}
