//! The format that blocks are read from, which its first bytes tell.

use std::io::Read;

use super::decoder_options::DecoderOptions;
use crate::{
    Alphabet, Error, Result,
    encoding::Utf8Reader,
    frame::{Carrier, Description, MAGIC, Received, container, letter_stream},
    lookahead::Lookahead,
    repair::{self, Mended},
    table::agreed_alphabet,
    text::fasta,
};

/// How far a FASTA title is searched for an alphabet.
const TITLE_BYTES: usize = 1 << 10;

pub(super) struct Source<R> {
    format: Reader<R>,
    max_output: u64,
    /// A block has at least a byte for each symbol that its header promises.
    promised: u64,
}

enum Reader<R> {
    Container(Box<container::Reader<R>>),
    Letters(Box<letter_stream::Reader<R>>),
    Repaired(Box<Repaired<R>>),
}

pub(super) struct Repaired<R> {
    blocks: container::Reader<repair::Reader<Lookahead<R>>>,
    pub carrier: Carrier,
    /// The channel's, which need not be that of the blocks.
    pub alphabet: Alphabet,
}

impl<R> Source<R> {
    pub fn get_ref(&self) -> &R {
        match &self.format {
            Reader::Container(reader) => reader.get_ref(),
            Reader::Letters(reader) => reader.get_ref(),
            Reader::Repaired(reader) => reader.blocks.get_ref().get_ref().get_ref(),
        }
    }

    pub fn get_mut(&mut self) -> &mut R {
        match &mut self.format {
            Reader::Container(reader) => reader.get_mut(),
            Reader::Letters(reader) => reader.get_mut(),
            Reader::Repaired(reader) => reader.blocks.get_mut().get_mut().get_mut(),
        }
    }

    pub fn into_inner(self) -> R {
        match self.format {
            Reader::Container(reader) => reader.into_inner(),
            Reader::Letters(reader) => reader.into_inner(),
            Reader::Repaired(reader) => reader.blocks.into_inner().into_inner().into_inner(),
        }
    }

    /// What a `.ulc` file says of itself.
    pub fn description(&self) -> Option<&Description> {
        match &self.format {
            Reader::Container(reader) => reader.description(),
            Reader::Letters(_) | Reader::Repaired(_) => None,
        }
    }

    pub fn repaired(&self) -> Option<&Repaired<R>> {
        if let Reader::Repaired(repaired) = &self.format { Some(repaired) } else { None }
    }
}

impl<R: Read> Source<R> {
    pub fn mended(&self) -> Option<Mended> {
        self.repaired().map(|repaired| repaired.blocks.get_ref().mended())
    }

    pub fn open(reader: R, options: &DecoderOptions) -> Result<Self> {
        let (mut input, shared) = (Lookahead::new(reader), options.shared.clone());
        let start = input.peek(MAGIC.len())?;
        let is_empty_text = start.is_empty() && options.alphabet.is_some();
        let format = if MAGIC.starts_with(start) && !is_empty_text {
            Reader::Container(Box::new(container::Reader::of_files(input, shared)))
        } else if let Some(repair) = &options.repair {
            let alphabet = text_alphabet(&mut input, options)?;
            let (threads, progress) = (options.threads, options.progress.clone());
            let bytes = repair::Reader::new(input, &alphabet, repair, threads, progress)?;
            let (carrier, blocks) = Carrier::open(bytes, &alphabet, shared)?;
            Reader::Repaired(Box::new(Repaired { blocks, carrier, alphabet }))
        } else {
            let alphabet = text_alphabet(&mut input, options)?;
            let text = Utf8Reader::new(input)?;
            Reader::Letters(Box::new(letter_stream::Reader::new(text, alphabet, shared)))
        };
        Ok(Self { format, max_output: options.max_output.unwrap_or(u64::MAX), promised: 0 })
    }

    /// A block that would pass the limit on output is refused here, before it is decoded.
    ///
    /// `spare` is memory that may be used for the body.
    pub fn next_block(&mut self, spare: Vec<u8>) -> Result<Option<Received>> {
        let next = match &mut self.format {
            Reader::Container(reader) => reader.next_block(spare),
            Reader::Letters(reader) => reader.next_block(),
            Reader::Repaired(reader) => reader.blocks.next_block(spare),
        }?;
        if let Some(received) = &next {
            self.promised += received.block.header.symbols as u64;
            // A damaged count should be called damage.
            self.admit(self.promised).or_else(|error| received.verify().and(Err(error)))?;
        }
        Ok(next)
    }

    /// Checks a size of the output so far.
    pub fn admit(&self, bytes: u64) -> Result<()> {
        if bytes > self.max_output {
            Err(Error::OutputLimit { limit: self.max_output })
        } else {
            Ok(())
        }
    }
}

fn text_alphabet(input: &mut Lookahead<impl Read>, options: &DecoderOptions) -> Result<Alphabet> {
    if let Some(given) =
        agreed_alphabet(options.alphabet.as_ref(), options.shared.codebook.as_ref())?
    {
        return Ok(given);
    }
    let mut start = Vec::new();
    Utf8Reader::new(Lookahead::new(input.peek(TITLE_BYTES)?))?.read_to_end(&mut start)?;
    fasta::named_alphabet(&String::from_utf8_lossy(&start)).ok_or(Error::AlphabetNeeded)
}
