//! The format that blocks are read from, which its first bytes tell.

use std::io::Read;

use super::{
    decoder_options::DecoderOptions,
    detection::{self, DETECTION_BYTES, not_text},
};
use crate::{
    Alphabet, Error, Result,
    encoding::Utf8Reader,
    frame::{Carrier, Description, MAGIC, ReceivedBlock, container, letter_stream},
    lookahead::{Lookahead, Rewind},
    repair::{self, Detected, Mended, Repair},
    table::agreed_alphabet,
    text::dialects::alphabet_in_title,
};

/// How far a FASTA title is searched for an alphabet.
const TITLE_BYTES: usize = 1 << 10;

pub(super) struct BlockSource<R> {
    format: FormatReader<Rewind<R>>,
    /// The first block of letter text, if it was read to see whether the text has repair.
    first: Option<Result<Option<ReceivedBlock>>>,
    max_output: u64,
    /// A block has at least a byte for each symbol that its header promises.
    promised: u64,
}

enum FormatReader<R> {
    Container(Box<container::ContainerReader<R>>),
    Letters(Box<letter_stream::LetterReader<R>>),
    Repaired(Box<Repaired<R>>),
}

pub(super) struct Repaired<R> {
    blocks: container::ContainerReader<repair::RepairReader<Lookahead<R>>>,
    pub carrier: Carrier,
    /// The channel's, which need not be that of the blocks.
    pub alphabet: Alphabet,
    pub repair: Repair,
    is_detected: bool,
}

impl<R> BlockSource<R> {
    pub fn get_ref(&self) -> &R {
        let input = match &self.format {
            FormatReader::Container(reader) => reader.get_ref(),
            FormatReader::Letters(reader) => reader.get_ref(),
            FormatReader::Repaired(reader) => reader.blocks.get_ref().get_ref().get_ref(),
        };
        input.get_ref()
    }

    pub fn get_mut(&mut self) -> &mut R {
        let input = match &mut self.format {
            FormatReader::Container(reader) => reader.get_mut(),
            FormatReader::Letters(reader) => reader.get_mut(),
            FormatReader::Repaired(reader) => reader.blocks.get_mut().get_mut().get_mut(),
        };
        input.get_mut()
    }

    pub fn into_inner(self) -> R {
        let input = match self.format {
            FormatReader::Container(reader) => reader.into_inner(),
            FormatReader::Letters(reader) => reader.into_inner(),
            FormatReader::Repaired(reader) => reader.blocks.into_inner().into_inner().into_inner(),
        };
        input.into_inner()
    }

    /// What a `.ulc` file says of itself.
    pub fn description(&self) -> Option<&Description> {
        match &self.format {
            FormatReader::Container(reader) => reader.description(),
            FormatReader::Letters(_) | FormatReader::Repaired(_) => None,
        }
    }

    pub fn repaired(&self) -> Option<&Repaired<Rewind<R>>> {
        if let FormatReader::Repaired(repaired) = &self.format { Some(repaired) } else { None }
    }
}

impl<R: Read> BlockSource<R> {
    pub fn mended(&self) -> Option<Mended> {
        let Repaired { blocks, alphabet, repair, is_detected, .. } = self.repaired()?;
        let detected =
            is_detected.then(|| Detected { alphabet: alphabet.clone(), repair: repair.clone() });
        Some(Mended { detected, ..blocks.get_ref().mended() })
    }

    pub fn open(reader: R, options: &DecoderOptions) -> Result<Self> {
        let may_rewind = options.detect_repair && options.repair.is_none();
        let mut input = Lookahead::new(Rewind::new(reader, may_rewind.then_some(DETECTION_BYTES)));
        let start = input.peek(MAGIC.len())?;
        let is_empty_text = start.is_empty() && options.alphabet.is_some();
        if MAGIC.starts_with(start) && !is_empty_text {
            input.get_mut().release();
            let files = container::ContainerReader::of_files(input, options.shared.clone());
            return Ok(Self::of(FormatReader::Container(files.into()), options));
        }
        let (alphabet, repair) = match (text_alphabet(&mut input, options)?, &options.repair) {
            (Some(alphabet), None) => return Self::open_letters(input, alphabet, options),
            (alphabet, repair) => (alphabet, repair.clone()),
        };
        let detected = match options.detect_repair {
            true => detection::of_pool(&mut input, alphabet.as_ref(), repair.as_ref())?,
            false => None,
        };
        let given = alphabet.zip(repair);
        let is_detected = detected.is_some() && detected != given;
        match detected.or(given) {
            Some((alphabet, repair)) => {
                Self::open_repaired(input, alphabet, repair, is_detected, options)
            }
            None if options.detect_repair => {
                Err(not_text(input.peek(DETECTION_BYTES)?, None).unwrap_or(Error::AlphabetNeeded))
            }
            None => Err(Error::AlphabetNeeded),
        }
    }

    /// Letter text with no repair, unless its first block fails and repair is then detected.
    fn open_letters(
        mut input: Lookahead<Rewind<R>>,
        alphabet: Alphabet,
        options: &DecoderOptions,
    ) -> Result<Self> {
        if options.detect_repair
            && let Some(repair) = detection::before_reading(&mut input, &alphabet, &options.shared)?
        {
            return Self::open_repaired(input, alphabet, repair, true, options);
        }
        let (text, shared) = (Utf8Reader::new(input)?, options.shared.clone());
        let mut letters =
            Box::new(letter_stream::LetterReader::new(text, alphabet.clone(), shared));
        let mut first = options.detect_repair.then(|| {
            let block = letters.next_block()?;
            block.as_ref().map_or(Ok(()), ReceivedBlock::verify).map(|()| block)
        });
        if let Some(Err(error @ (Error::Text { .. } | Error::Damaged { .. }))) = &mut first
            && letters.get_mut().rewind()
        {
            let mut start = vec![];
            letters.get_mut().take(DETECTION_BYTES as u64).read_to_end(&mut start)?;
            if let Some(repair) = detection::after_failure(&start, &alphabet) {
                letters.get_mut().rewind();
                let input = Lookahead::new(letters.into_inner());
                return Self::open_repaired(input, alphabet, repair, true, options);
            }
            if let Some(cause) = not_text(&start, Some(&alphabet)) {
                *error = cause;
            }
        }
        letters.get_mut().release();
        Ok(Self { first, ..Self::of(FormatReader::Letters(letters), options) })
    }

    fn open_repaired(
        mut input: Lookahead<Rewind<R>>,
        alphabet: Alphabet,
        repair: Repair,
        is_detected: bool,
        options: &DecoderOptions,
    ) -> Result<Self> {
        input.get_mut().release();
        let (threads, progress) = (options.threads, options.progress.clone());
        let bytes = repair::RepairReader::new(input, &alphabet, &repair, threads, progress)?;
        let (carrier, blocks) =
            Carrier::open(bytes, &alphabet, options.shared.clone()).map_err(|mut error| {
                if is_detected && let Error::Unrecoverable { cause, .. } = &mut error {
                    let detected = Detected { alphabet: alphabet.clone(), repair: repair.clone() };
                    *cause += &format!("; it was written with {detected}");
                }
                error
            })?;
        let repaired = Repaired { blocks, carrier, alphabet, repair, is_detected };
        Ok(Self::of(FormatReader::Repaired(repaired.into()), options))
    }

    fn of(format: FormatReader<Rewind<R>>, options: &DecoderOptions) -> Self {
        Self {
            format,
            first: None,
            max_output: options.max_output.unwrap_or(u64::MAX),
            promised: 0,
        }
    }

    /// A block that would pass the limit on output is refused here, before it is decoded.
    ///
    /// `spare` is memory that may be used for the body.
    pub fn next_block(&mut self, spare: Vec<u8>) -> Result<Option<ReceivedBlock>> {
        let next = match &mut self.format {
            FormatReader::Container(reader) => reader.next_block(spare),
            FormatReader::Letters(reader) => {
                self.first.take().unwrap_or_else(|| reader.next_block())
            }
            FormatReader::Repaired(reader) => reader.blocks.next_block(spare),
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

/// The alphabet that is given, or else the one in a FASTA title.
fn text_alphabet(
    input: &mut Lookahead<impl Read>,
    options: &DecoderOptions,
) -> Result<Option<Alphabet>> {
    let given = agreed_alphabet(options.alphabet.as_ref(), options.shared.codebook.as_ref())?;
    if given.is_some() {
        return Ok(given);
    }
    let mut start = Vec::new();
    Utf8Reader::new(Lookahead::new(input.peek(TITLE_BYTES)?))?.read_to_end(&mut start)?;
    Ok(alphabet_in_title(&String::from_utf8_lossy(&start)))
}
