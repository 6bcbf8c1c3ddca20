//! What both formats share: a block's header, its codewords and its checksum.

use crate::alphabet::Alphabet;
use crate::fields::{Fields, to_bytes};
use crate::table::{Codebook, Table};
use crate::{Decoded, Feature, Result, require};

pub struct Header {
    /// The method is `prefix`, and not `raw`.
    pub prefix: bool,
    pub last: bool,
    pub count: usize,
    pub codebook_identifier: Option<u32>,
    padded: Vec<u8>,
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
    codebook: Option<&'a Codebook>,
    table: Option<Table>,
    pub number: u64,
    pub output: &'a mut Decoded,
}

impl<'a> Blocks<'a> {
    pub fn new(
        alphabet: &'a Alphabet,
        codebook: Option<&'a Codebook>,
        output: &'a mut Decoded,
    ) -> Self {
        Self { alphabet, codebook, table: None, number: 0, output }
    }

    pub fn read_header(&mut self, input: &mut impl Fields) -> Result<Header> {
        let mut input = Recorder(input, Vec::new());
        let (method, last, count) = (input.bits(3)?, input.flag()?, input.number(7)?);
        require(method == 0 || method == 4, "the method is neither prefix nor raw")?;
        require(count <= 1 << 19, "a block is too long")?;
        require(count > 0 || (last && self.number == 0), "an empty block among others")?;
        let prefix = method == 0;
        let codebook_identifier =
            if prefix && count > 0 { self.read_table(&mut input)? } else { None };
        Ok(Header { prefix, last, count, codebook_identifier, padded: to_bytes(&input.1) })
    }

    /// Returns the codebook's identifier if the origin calls for it.
    fn read_table(&mut self, input: &mut impl Fields) -> Result<Option<u32>> {
        let (table, feature, identifier) = match input.bits(2)? {
            0 => (self.table.take().ok_or("no table to keep")?, Feature::KeptTable, None),
            1 => Table::read(input, self.alphabet).map(|(table, form)| (table, form, None))?,
            origin => {
                let codebook = self.codebook.ok_or("a codebook is needed")?;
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
        self.table = Some(table);
        Ok(identifier)
    }

    pub fn read_word(&mut self, next_sign: impl FnMut() -> Result<usize>) -> Result<()> {
        let table = self.table.as_ref().expect("a header with codewords gives a table");
        self.output.contents.extend(table.read_word(next_sign)?);
        Ok(())
    }

    /// Checks the block and moves on. The container's checksum also covers its `framing`.
    pub fn finish(&mut self, header: &Header, body: &[u8], framing: &[u8], crc: u32) -> Result<()> {
        let mut covered = self.alphabet.identifier().to_le_bytes().to_vec();
        covered.extend(header.codebook_identifier.into_iter().flat_map(u32::to_le_bytes));
        covered.extend(self.number.to_le_bytes());
        covered.extend([&header.padded, body, framing].concat());
        self.number += 1;
        self.output.blocks += 1;
        require(crc32fast::hash(&covered) == crc, "a block's checksum is wrong")
    }
}
