//! What both formats share: a block's header, its body and its checksum.

use crate::alphabet::Alphabet;
use crate::fields::{Bits, Fields, to_bytes};
use crate::mix::block::{Lesson, Settings};
use crate::table::Table;
use crate::{Decoded, Feature, Given, Result, ans, require};

/// A method, with what the header says of it.
enum Method<'a> {
    Prefix,
    Ans(ans::Spans),
    /// `lzma` or `ppmd`, whose bodies are specified elsewhere.
    Foreign,
    Raw,
    Mix(Settings<'a>),
}

pub struct Header<'a> {
    method: Method<'a>,
    pub last: bool,
    pub count: usize,
    /// `None` if the body is codewords in the channel's own letters.
    pub body_bytes: Option<usize>,
    /// Of the codebook or sample that the block rests on.
    pub identifier: Option<u32>,
    padded: Vec<u8>,
}

impl Header<'_> {
    pub fn is_prefix(&self) -> bool {
        matches!(self.method, Method::Prefix)
    }
}

/// Keeps the bits that pass through, since the checksum covers the header's.
struct Recorder<'a, F>(&'a mut F, Vec<bool>);

impl<F: Fields> Fields for Recorder<'_, F> {
    fn flag(&mut self) -> Result<bool> {
        self.0.flag().inspect(|&bit| self.1.push(bit))
    }
}

/// The state that lasts from one block of a stream to the next.
pub struct Blocks<'a> {
    alphabet: &'a Alphabet,
    given: Given<'a>,
    table: Option<Table>,
    pub number: u64,
    output: &'a mut Decoded,
}

impl<'a> Blocks<'a> {
    pub fn new(alphabet: &'a Alphabet, given: Given<'a>, output: &'a mut Decoded) -> Self {
        Self { alphabet, given, table: None, number: 0, output }
    }

    pub fn read_header(&mut self, input: &mut impl Fields) -> Result<Header<'a>> {
        let input = &mut Recorder(input, Vec::new());
        let (method, last, count) = (input.bits(3)?, input.flag()?, input.number(7)?);
        let count_bits = [19, 24, 24, 24, 19, 22].get(method).ok_or("a reserved method")?;
        require(count <= 1 << count_bits, "a block is too long")?;
        require(count > 0 || (last && self.number == 0), "an empty block among others")?;

        let (method, identifier) =
            if count == 0 { (Method::Raw, None) } else { self.read_method(method, input)? };
        let body_bytes = match method {
            Method::Prefix if !self.table().is_shaped => None,
            Method::Raw => Some(count),
            _ => Some(input.number(7)?),
        };
        require(body_bytes.is_none_or(|bytes| bytes <= 20 << 20), "a body is too long")?;
        Ok(Header { method, last, count, body_bytes, identifier, padded: to_bytes(&input.1) })
    }

    /// Also returns the identifier of the codebook or sample, if one is called for.
    fn read_method(
        &mut self,
        number: usize,
        input: &mut impl Fields,
    ) -> Result<(Method<'a>, Option<u32>)> {
        let features = &mut self.output.features;
        match number {
            0 => Ok((Method::Prefix, self.read_table(input)?)),
            1 => {
                let spans = ans::Spans::read(input)?;
                features.insert(if spans.unicode { Feature::UnicodeAns } else { Feature::Ans });
                Ok((Method::Ans(spans), None))
            }
            2 => {
                let (lc, lp, pb) = (input.bits(3)?, input.bits(3)?, input.bits(3)?);
                let window_bits = input.bits(4)? + 12;
                require(lc + lp <= 4 && pb <= 4 && window_bits <= 24, "bad lzma settings")?;
                features.insert(Feature::Lzma);
                Ok((Method::Foreign, None))
            }
            3 => {
                let (_order, memory_bits) = (input.bits(5)? + 2, input.bits(3)? + 20);
                require(memory_bits <= 26, "bad ppmd settings")?;
                features.insert(Feature::Ppmd);
                Ok((Method::Foreign, None))
            }
            4 => Ok((Method::Raw, None)),
            _ => {
                let settings = Settings::read(input, self.given.sample)?;
                features.extend(settings.features());
                let identifier = match settings.lesson {
                    Lesson::Sample(sample) => Some(crc32fast::hash(sample)),
                    _ => None,
                };
                Ok((Method::Mix(settings), identifier))
            }
        }
    }

    /// Returns the codebook's identifier if the origin calls for it.
    fn read_table(&mut self, input: &mut impl Fields) -> Result<Option<u32>> {
        let (table, feature, identifier) = match input.bits(2)? {
            0 => (self.table.take().ok_or("no table to keep")?, Feature::KeptTable, None),
            1 => Table::read(input, self.alphabet).map(|(table, form)| (table, form, None))?,
            origin => {
                let codebook = self.given.codebook.ok_or("a codebook is needed")?;
                let mut table = codebook.table.clone();
                if origin == 3 {
                    table.read_escapes(input, self.alphabet)?;
                }
                let feature = if origin == 3 { Feature::Escapes } else { Feature::Codebook };
                (table, feature, Some(codebook.identifier))
            }
        };
        self.output.features.insert(feature);
        if table.unicode {
            self.output.features.insert(Feature::Unicode);
        }
        if table.is_shaped {
            self.output.features.insert(Feature::ShapedBody);
        }
        self.table = Some(table);
        Ok(identifier)
    }

    fn table(&self) -> &Table {
        self.table.as_ref().expect("a header with codewords gives a table")
    }

    pub fn read_word(&mut self, next_sign: impl FnMut() -> Result<usize>) -> Result<()> {
        let bytes = self.table().read_word(next_sign)?;
        self.output.contents.extend(bytes);
        Ok(())
    }

    pub fn read_packed_word(&mut self, packed: &mut Bits) -> Result<()> {
        let (alphabet, is_shaped) = (self.alphabet, self.table().is_shaped);
        // A sign of `binary` is its own label.
        self.read_word(|| if is_shaped { packed.bits(1) } else { unpack_sign(packed, alphabet) })
    }

    /// Checks the block, decodes its body unless that is codewords, and moves on. The container's
    /// checksum also covers its `framing`.
    pub fn finish(&mut self, header: &Header, body: &[u8], framing: &[u8], crc: u32) -> Result<()> {
        let mut covered = self.alphabet.identifier().to_le_bytes().to_vec();
        covered.extend(header.identifier.into_iter().flat_map(u32::to_le_bytes));
        covered.extend(self.number.to_le_bytes());
        covered.extend([&header.padded, body, framing].concat());
        require(crc32fast::hash(&covered) == crc, "a block's checksum is wrong")?;

        match &header.method {
            Method::Prefix => {}
            Method::Ans(spans) => self.output.contents.extend(spans.decode(body, header.count)?),
            Method::Foreign => self.output.passed_over += header.count,
            Method::Raw => self.output.contents.extend(body),
            Method::Mix(mix) => self.output.contents.extend(mix.decode(body, header.count)?),
        }
        self.number += 1;
        self.output.blocks += 1;
        Ok(())
    }
}

fn unpack_sign(packed: &mut Bits, alphabet: &Alphabet) -> Result<usize> {
    // Every cut has two sides, so any bits lead to some label.
    let mut label = Vec::new();
    loop {
        label.push(packed.flag()?);
        if let Some(rank) = alphabet.signs.iter().position(|sign| sign.label == label) {
            return Ok(rank);
        }
    }
}
