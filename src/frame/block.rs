//! A block: its checksum, its cost on the channel, and the way back to its contents.

use std::sync::Arc;

use crc32fast::Hasher;

use super::{
    channel::Channel,
    header::{Coding, Header, VERSION},
};
use crate::{
    Damage, Location, Result, Symbols,
    alphabet::Label,
    fields::Fields,
    kernel::{BitBuf, BitView, Runs},
    report::Price,
};

/// Shaped letters up to this size are kept for the writer. Longer ones are shaped again as they
/// are written, since a very lopsided alphabet can take thousands of letters for a bit.
const KEPT_LETTER_BITS: usize = 1 << 24;

pub(crate) struct Block {
    pub header: Header,
    /// Packed letters in runs for `prefix`; else the bytes to shape, and no runs.
    pub body: Runs,
}

/// A block that is ready to be written in either format.
pub(crate) struct SealedBlock {
    pub block: Block,
    pub checksum: u32,
    /// Of its shaped part. Words that are letters already are priced from their counts.
    pub price: Price,
    pub letters: Option<BitBuf>,
}

impl Block {
    pub fn of_bytes(header: Header, bytes: Vec<u8>) -> Self {
        let len = 8 * bytes.len();
        Self { header, body: Runs { bits: BitBuf::from_bytes(bytes, len), ends: Vec::new() } }
    }

    /// Covers what both ends must agree on too, so that a wrong alphabet, codebook or sample, or a block
    /// out of order, is found at no cost in letters.
    pub fn checksum(&self, channel: &Channel) -> u32 {
        let mut crc = Hasher::new();
        crc.update(&channel.alphabet_id.to_le_bytes());
        if let Some(id) = self.header.aid_id(channel) {
            crc.update(&id);
        }
        crc.update(&self.header.place.index.to_le_bytes());
        crc.update(self.header.fields.view().bytes);
        crc.update(self.body.bits.view().bytes);
        crc.finalize()
    }

    /// Emits the labels of the block's shaped part: all of it but words that are letters already.
    pub fn shape(&self, channel: &Channel, checksum: u32, emit: impl FnMut(Label)) -> Price {
        let (mut version, mut check) = (Fields::default(), Fields::default());
        if self.header.place.index == 0 {
            version.number(VERSION - 1, 0);
        }
        check.bits(checksum.into(), 32);
        let padded_body = BitView::of_bytes(self.body.bits.view().bytes);
        let parts = [version.view(), self.header.fields.view(), check.view(), padded_body];
        let framing: usize = parts[..3].iter().map(|part| part.len).sum();
        let body = 8 * self.header.shaped_bytes;
        let total = channel.shaper.shape(&parts[..3 + usize::from(body > 0)], emit);
        // No letter belongs to the header or the body alone, so they share the cost by size.
        let payload = total * body as u128 / (framing + body) as u128;
        Price { payload, overhead: total - payload }
    }

    pub fn seal(self, channel: &Channel, keep_letters: bool) -> SealedBlock {
        let checksum = self.checksum(channel);
        let mut letters = BitBuf::default();
        let price = if keep_letters {
            self.shape(channel, checksum, |label| {
                if letters.len() < KEPT_LETTER_BITS {
                    letters.push(label.bits, label.len);
                }
            })
        } else {
            self.shape(channel, checksum, |_| ())
        };
        let is_whole = keep_letters && letters.len() < KEPT_LETTER_BITS;
        SealedBlock { block: self, checksum, price, letters: is_whole.then_some(letters) }
    }

    /// `spare` is memory that may be used for the result.
    fn decode(&self, channel: &Channel, mut spare: Vec<u8>) -> Result<Vec<u8>> {
        let (symbols, body) = (self.header.symbols, self.body.bits.view());
        match &self.header.coding {
            Coding::Empty(_) | Coding::Raw => {
                body.bytes.clone_into(&mut spare);
                Ok(spare)
            }
            Coding::Prefix(table, _) => {
                table.decode(body, &self.body.ends, symbols, &mut spare).map(|()| spare)
            }
            Coding::Modelled(_, model) => {
                model.decode(body.bytes, symbols, channel.shared.sample.as_ref())
            }
        }
    }
}

/// A block as it was read, not yet checked.
pub(crate) struct ReceivedBlock {
    pub block: Block,
    pub channel: Arc<Channel>,
    pub checksum: u32,
    /// What the format adds to the block, which the stored checksum goes on to cover.
    pub extras: Vec<u8>,
    /// Letter text has to be decoded to find where a prefix block ends.
    pub contents: Option<Vec<u8>>,
    pub location: Location,
    pub hint: Option<&'static str>,
}

impl ReceivedBlock {
    pub fn verify(&self) -> Result<()> {
        let computed = extend_checksum(self.block.checksum(&self.channel), &self.extras);
        verify(self.checksum, computed).map_err(|error| error.located(self.location, self.hint))
    }

    /// Itself, if its checksum holds.
    pub fn verified(self) -> Result<Self> {
        self.verify().map(|()| self)
    }

    /// The block's contents, if its checksum holds. `spare` is memory that may be used for them.
    pub fn open(&mut self, spare: Vec<u8>) -> Result<Vec<u8>> {
        self.verify()?;
        let contents = self.contents.take();
        (contents.map_or_else(|| self.block.decode(&self.channel, spare), Ok))
            .map_err(|error| error.located(self.location, self.hint))
    }

    /// A generous guess at the memory that opening it takes.
    pub fn footprint(&self) -> usize {
        let header = &self.block.header;
        let working = match &header.coding {
            Coding::Prefix(table, _) if table.kind == Symbols::Utf8 => {
                8 * header.symbols + table.footprint()
            }
            Coding::Modelled(_, model) => model.footprint(header.symbols),
            _ => 2 * header.symbols,
        };
        working + self.block.body.bits.len() / 8
    }
}

pub(crate) fn extend_checksum(checksum: u32, more: &[u8]) -> u32 {
    let mut crc = Hasher::new_with_initial(checksum);
    crc.update(more);
    crc.finalize()
}

pub(crate) fn verify(stored: u32, computed: u32) -> Result<()> {
    // A fuzzer cannot guess checksums, and should reach what lies behind them.
    if stored == computed || cfg!(fuzzing) {
        Ok(())
    } else {
        Err(Damage::Checksum { stored, computed }.into())
    }
}
