//! The `.ulc` file.

use std::io::{self, BufRead, Read, Write};

use super::{
    block::{Block, Received, Sealed, extend_checksum, verify},
    channel::Channel,
    header::{Coding, HeaderReader, VERSION},
};
use crate::{
    Alphabet, Builder, Codebook, Damage, Decimal, Error, Letter, Location, Result, Symbols,
    alphabet::MAX_SIGNS,
    error::{at_most, invalid},
    fields::{FieldReader, MAX_HEADER_BYTES},
    kernel::{BitBuf, BitView, RUN_SYMBOLS, Runs},
    table::MAX_PAYLOAD_BITS,
};

/// Its first byte begins no text in UTF-8, so no letter text is taken for a container.
pub(crate) const MAGIC: [u8; 4] = *b"\x89ULC";
const MAX_DESCRIPTION_BYTES: usize = 16 << 20;

/// By their number in a file header.
const BUILDERS: [Builder; 4] =
    [Builder::Optimal, Builder::GolinLi, Builder::Mehlhorn, Builder::Alphabetic];
const SYMBOLS: [Symbols; 2] = [Symbols::Bytes, Symbols::Utf8];

/// What a file says of itself. Only the alphabet is needed to decode it.
#[derive(Clone)]
pub(crate) struct Description {
    pub alphabet: Alphabet,
    pub builder: Builder,
    pub symbols: Symbols,
}

fn put_size(out: &mut Vec<u8>, mut size: usize) {
    while size >= 0x80 {
        out.push(size as u8 | 0x80);
        size >>= 7;
    }
    out.push(size as u8);
}

fn put_sized(out: &mut Vec<u8>, bytes: &[u8]) {
    put_size(out, bytes.len());
    out.extend(bytes);
}

pub(crate) fn write_file_header(out: &mut impl Write, description: &Description) -> Result<()> {
    let Description { alphabet, builder, symbols } = description;
    let builder = BUILDERS.iter().position(|known| known == builder);
    let symbols = SYMBOLS.iter().position(|known| known == symbols);
    let mut fields = [builder, symbols].map(|number| number.unwrap_or(0) as u8).to_vec();
    put_sized(&mut fields, alphabet.name().as_bytes());
    for Letter { name, spelling, cost } in alphabet.custom_letters().unwrap_or_default() {
        [name, spelling, cost.to_string()]
            .iter()
            .for_each(|text| put_sized(&mut fields, text.as_bytes()));
    }
    at_most("bytes in a file header", fields.len() as u64, MAX_DESCRIPTION_BYTES)?;

    let mut header = [&MAGIC[..], &[VERSION as u8]].concat();
    put_sized(&mut header, &fields);
    header.extend(crc32fast::hash(&header).to_le_bytes());
    Ok(out.write_all(&header)?)
}

pub(crate) fn write_block(out: &mut impl Write, channel: &Channel, sealed: &Sealed) -> Result<()> {
    let Block { header, body } = &sealed.block;
    let mut extras = Vec::new();
    put_sized(&mut extras, header.codebook_id(channel).as_slice().as_flattened());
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

/// Takes bytes and sizes from a reader, and counts them.
struct Input<R> {
    reader: R,
    position: u64,
}

impl<R: BufRead> Input<R> {
    fn is_at_end(&mut self) -> io::Result<bool> {
        loop {
            match self.reader.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                buffer => return Ok(buffer?.is_empty()),
            }
        }
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.position += bytes.len() as u64;
        self.reader.read_exact(bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Damage::Truncated.into(),
            _ => error.into(),
        })
    }

    fn size(&mut self, what: &'static str, limit: usize) -> Result<usize> {
        let mut size = 0;
        for shift in (0..35).step_by(7) {
            let [byte] = self.array()?;
            size |= u64::from(byte & 0x7F) << shift;
            match byte {
                0 if shift > 0 => break,
                0..0x80 => return at_most(what, size, limit),
                _ => {}
            }
        }
        Err(invalid("a size is not in its shortest form"))
    }

    fn sized(&mut self, what: &'static str, limit: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.size(what, limit)?];
        self.fill(&mut bytes).map(|()| bytes)
    }
}

impl Input<&[u8]> {
    fn text(&mut self) -> Result<String> {
        let bytes = self.sized("bytes in a name", self.reader.len())?;
        String::from_utf8(bytes).map_err(|_| invalid("a name is not UTF-8"))
    }
}

/// Reads one or more joined `.ulc` files.
pub(crate) struct Reader<R> {
    input: Input<R>,
    codebook: Option<Codebook>,
    /// Of the file being read; `None` between files.
    headers: Option<HeaderReader>,
    pub description: Option<Description>,
}

impl<R: Read> Reader<io::BufReader<R>> {
    pub fn new(reader: R, codebook: Option<Codebook>) -> Self {
        let input = Input { reader: io::BufReader::with_capacity(512, reader), position: 0 };
        Self { input, codebook, headers: None, description: None }
    }

    /// `spare` is memory that may be used for the body.
    pub fn next_block(&mut self, spare: Vec<u8>) -> Result<Option<Received>> {
        let mut headers = match self.headers.take() {
            Some(headers) => headers,
            None if self.description.is_some() && self.input.is_at_end()? => return Ok(None),
            None => {
                let location = Location { block: None, byte: Some(self.input.position) };
                let description =
                    self.read_file_header().map_err(|error| error.located(location, None))?;
                let alphabet = self.description.insert(description).alphabet.clone();
                HeaderReader::new(Channel::new(alphabet, self.codebook.clone()))
            }
        };
        let location = Location { block: Some(headers.index + 1), byte: Some(self.input.position) };
        let received = self
            .read_block(&mut headers, location, spare)
            .map_err(|error| error.located(location, None))?;
        self.headers = Some(headers).filter(|_| !received.block.header.place.is_last);
        Ok(Some(received))
    }

    fn read_file_header(&mut self) -> Result<Description> {
        for expected in MAGIC {
            if self.input.array()? != [expected] {
                let is_first = self.description.is_none();
                return Err(if is_first {
                    invalid("not a .ulc file")
                } else {
                    Damage::Trailing.into()
                });
            }
        }
        let [version] = self.input.array()?;
        if u64::from(version) != VERSION {
            return Err(Damage::UnknownVersion(version.into()).into());
        }
        let fields = self.input.sized("bytes in a file header", MAX_DESCRIPTION_BYTES)?;
        let mut header = [&MAGIC[..], &[version]].concat();
        put_sized(&mut header, &fields);
        verify(u32::from_le_bytes(self.input.array()?), crc32fast::hash(&header))?;
        read_description(Input { reader: &fields, position: 0 })
    }

    fn read_block(
        &mut self,
        headers: &mut HeaderReader,
        location: Location,
        mut bytes: Vec<u8>,
    ) -> Result<Received> {
        let header_bytes = self.input.sized("bytes in a header", MAX_HEADER_BYTES)?;
        let codebook_id = self.input.sized("bytes in a codebook's identifier", 4)?;
        let mut source = (BitView::of_bytes(&header_bytes), 0);
        let channel = headers.channel.clone();
        let check_codebook = || check_codebook(&codebook_id, &channel);
        let header = headers.read(FieldReader::new(&mut source), check_codebook)?;
        if header.fields.view().bytes != header_bytes {
            return Err(invalid("the header has bits left over"));
        }
        if !codebook_id.is_empty() && !header.coding.names_codebook() {
            return Err(invalid("the block names a codebook that it does not use"));
        }

        let mut extras = Vec::new();
        put_sized(&mut extras, &codebook_id);
        let (mut len, mut ends) = (8 * header.shaped_bytes, Vec::new());
        if let Coding::Prefix(..) = header.coding {
            for _ in 0..header.symbols.div_ceil(RUN_SYMBOLS) {
                let run = self.input.size("bits in a run", MAX_PAYLOAD_BITS - len)?;
                put_size(&mut extras, run);
                len += run;
                ends.push(len);
            }
        }
        let checksum = u32::from_le_bytes(self.input.array()?);
        bytes.resize(len.div_ceil(8), 0);
        self.input.fill(&mut bytes)?;
        if len % 8 != 0 && bytes[len / 8] >> (len % 8) != 0 {
            return Err(invalid("the body is not padded with zeros"));
        }
        let block = Block { header, body: Runs { bits: BitBuf::from_bytes(bytes, len), ends } };
        Ok(Received { block, channel, checksum, extras, contents: None, location, hint: None })
    }
}

fn check_codebook(stored_id: &[u8], channel: &Channel) -> Result<()> {
    let stored = stored_id
        .try_into()
        .map_err(|_| invalid("the block does not say which codebook it uses"))?;
    let (expected, given) =
        (u32::from_le_bytes(stored), channel.codebook.as_ref().ok_or(Error::CodebookNeeded)?);
    if given.id() == expected && given.alphabet().id() == channel.alphabet.id() {
        Ok(())
    } else {
        Err(Error::WrongCodebook { expected, actual: given.id() })
    }
}

fn read_description(mut fields: Input<&[u8]>) -> Result<Description> {
    let [builder, symbols] = fields.array()?.map(usize::from);
    let builder = *BUILDERS.get(builder).ok_or_else(|| invalid("unknown builder"))?;
    let symbols = *SYMBOLS.get(symbols).ok_or_else(|| invalid("unknown kind of symbol"))?;
    let (name, mut letters) = (fields.text()?, Vec::new());
    while !fields.is_at_end()? {
        at_most("letters", letters.len() as u64 + 1, MAX_SIGNS)?;
        let (name, spelling, cost) = (fields.text()?, fields.text()?, fields.text()?);
        let cost = Decimal::parse(&cost).map_err(|_| invalid("a letter's cost is not a number"))?;
        letters.push(Letter { name, spelling, cost });
    }
    let alphabet =
        if letters.is_empty() { name.parse() } else { Alphabet::custom(name.clone(), letters) };
    let alphabet = alphabet.ok().filter(|alphabet| alphabet.name() == name);
    let alphabet =
        alphabet.ok_or_else(|| invalid("its alphabet is not one that this release knows"))?;
    Ok(Description { alphabet, builder, symbols })
}
