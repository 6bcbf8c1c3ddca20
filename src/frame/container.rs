//! The `.ulc` file.

use std::{
    collections::VecDeque,
    io::{Read, Write},
    sync::Arc,
};

pub(crate) use super::description::write_file_header;
use super::{
    block::{Block, ReceivedBlock, SealedBlock, extend_checksum},
    channel::{Aid, Channel, Shared},
    description::{Description, MAGIC, read_description, read_file_header},
    header::{Coding, HeaderReader},
    sizes::{ByteFields, put_size, put_sized},
};
use crate::{
    Alphabet, Codebook, Damage, Error, Location, Result,
    error::invalid,
    fields::{FieldReader, MAX_HEADER_BYTES},
    kernel::{BitBuf, BitView, RUN_SYMBOLS, Runs},
    lookahead::{Lookahead, reader_accessors},
    table::MAX_PAYLOAD_BITS,
};

/// So many descriptions of joined files are remembered, if they are short.
const KNOWN_FILES: usize = 8;
const KNOWN_BYTES: usize = 1 << 10;

pub(crate) fn write_block(
    out: &mut impl Write,
    channel: &Channel,
    sealed: &SealedBlock,
) -> Result<()> {
    let Block { header, body } = &sealed.block;
    let mut extras = Vec::new();
    put_sized(&mut extras, header.aid_id(channel).as_slice().as_flattened());
    let mut start = 0;
    body.ends
        .iter()
        .for_each(|&end| put_size(&mut extras, end - std::mem::replace(&mut start, end)));

    let mut front = Vec::new();
    put_sized(&mut front, header.fields.view().bytes);
    front.extend(&extras);
    front.extend(extend_checksum(sealed.checksum, &extras).to_le_bytes());
    out.write_all(&front)?;
    Ok(out.write_all(body.bits.view().bytes)?)
}

/// Reads one or more joined `.ulc` files, or the blocks of one without its file header.
pub(crate) struct ContainerReader<R> {
    input: ByteFields<Lookahead<R>>,
    headers: HeaderReader,
    /// Whether a block comes next, rather than a file header or the end.
    is_inside: bool,
    /// The latest first, each with its bytes. There are none if there are no file headers.
    files: VecDeque<(Vec<u8>, Description, Arc<Channel>)>,
}

impl<R> ContainerReader<R> {
    reader_accessors!(input.reader);

    /// What the file being read says of itself.
    pub fn description(&self) -> Option<&Description> {
        self.files.front().map(|file| &file.1)
    }
}

impl<R: Read> ContainerReader<R> {
    pub fn of_files(reader: Lookahead<R>, shared: Shared) -> Self {
        Self { is_inside: false, ..Self::of_blocks(reader, Alphabet::default(), shared) }
    }

    pub fn of_blocks(reader: Lookahead<R>, alphabet: Alphabet, shared: Shared) -> Self {
        Self {
            input: ByteFields { reader, position: 0 },
            headers: HeaderReader::new(Arc::new(Channel::new(alphabet, shared))),
            is_inside: true,
            files: VecDeque::new(),
        }
    }

    /// `spare` is memory that may be used for the body.
    pub fn next_block(&mut self, spare: Vec<u8>) -> Result<Option<ReceivedBlock>> {
        if !self.is_inside {
            if self.input.position > 0 && self.input.is_at_end()? {
                return Ok(None);
            }
            let location = Location { block: None, byte: Some(self.input.position) };
            self.start_file().map_err(|error| error.located(location, None))?;
        }
        let location =
            Location { block: Some(self.headers.index + 1), byte: Some(self.input.position) };
        let received =
            self.read_block(location, spare).map_err(|error| error.located(location, None))?;
        self.is_inside = !received.block.header.place.is_last;
        Ok(Some(received))
    }

    fn start_file(&mut self) -> Result<()> {
        let start = self.input.position;
        for expected in MAGIC {
            if self.input.array()? != [expected] || start > 0 && self.files.is_empty() {
                return Err(if start == 0 {
                    invalid("not a .ulc file")
                } else {
                    Damage::Trailing.into()
                });
            }
        }
        let bytes = read_file_header(&mut self.input)?;
        self.headers.allowance.earn((self.input.position - start) as usize, 0);
        let known = self.files.iter().position(|file| file.0 == bytes);
        let file = match known.and_then(|at| self.files.remove(at)) {
            Some(file) => file,
            None => {
                let description = read_description(&bytes)?;
                self.headers.allowance.spend_on_alphabet(&description.alphabet)?;
                let shared = self.headers.channel.shared.clone();
                let channel = Arc::new(Channel::new(description.alphabet.clone(), shared));
                (bytes, description, channel)
            }
        };
        self.headers.restart(file.2.clone());
        self.files.retain(|file| file.0.len() <= KNOWN_BYTES);
        self.files.truncate(KNOWN_FILES - 1);
        self.files.push_front(file);
        Ok(())
    }

    fn read_block(&mut self, location: Location, mut bytes: Vec<u8>) -> Result<ReceivedBlock> {
        let header_bytes = self.input.sized("bytes in a header", MAX_HEADER_BYTES)?;
        let aid_id = self.input.sized("bytes in an identifier", 4)?;
        let mut source = (BitView::of_bytes(&header_bytes), 0);
        let channel = self.headers.channel.clone();
        let check = |aid| check_aid(aid, &aid_id, &channel);
        let header = self.headers.read(FieldReader::new(&mut source), check)?;
        if header.fields.view().bytes != header_bytes {
            return Err(invalid("the header has bits left over"));
        }
        if !aid_id.is_empty() && header.coding.depends_on().is_none() {
            return Err(invalid("the block names a codebook or sample that it does not use"));
        }

        let mut extras = Vec::new();
        put_sized(&mut extras, &aid_id);
        let (mut len, mut ends) = (8 * header.shaped_bytes, Vec::new());
        if let Coding::Prefix(..) = header.coding {
            len = 0;
            for _ in 0..header.symbols.div_ceil(RUN_SYMBOLS) {
                let run = self.input.size("bits in a run", MAX_PAYLOAD_BITS - len)?;
                put_size(&mut extras, run);
                len += run;
                ends.push(len);
            }
            if header.shaped_bytes > 0 && header.shaped_bytes != len.div_ceil(8) {
                return Err(invalid("the runs do not add up to the body's size"));
            }
        }
        let checksum = u32::from_le_bytes(self.input.array()?);
        bytes.resize(len.div_ceil(8), 0);
        self.input.fill(&mut bytes)?;
        if len % 8 != 0 && bytes[len / 8] >> (len % 8) != 0 {
            return Err(invalid("the body is not padded with zeros"));
        }
        let block = Block { header, body: Runs { bits: BitBuf::from_bytes(bytes, len), ends } };
        Ok(ReceivedBlock { block, channel, checksum, extras, contents: None, location, hint: None })
    }
}

fn check_aid(aid: Aid, stored_id: &[u8], channel: &Channel) -> Result<()> {
    let stored = stored_id
        .try_into()
        .map_err(|_| invalid("the block does not say which codebook or sample it uses"))?;
    let (expected, actual) = (u32::from_le_bytes(stored), channel.shared.id(aid).unwrap_or(0));
    let fits = |codebook: &Codebook| codebook.alphabet().id() == channel.alphabet_id;
    match aid {
        Aid::Codebook if expected != actual || !channel.shared.codebook.iter().all(fits) => {
            Err(Error::WrongCodebook { expected, actual })
        }
        Aid::Sample if expected != actual => Err(Error::WrongSample { expected, actual }),
        _ => Ok(()),
    }
}
