//! A block's header: the same bits in both formats.

use std::sync::Arc;

use super::{
    allowance::Allowance,
    channel::{Aid, Channel},
};
use crate::{
    Damage, Error, Method, Result,
    error::{at_most, invalid},
    fields::{FieldReader, Fields, MAX_HEADER_BYTES},
    model::{FAMILIES, Family, Model},
    table::{MAX_PAYLOAD_BITS, SECTION_BYTES, Table},
};

/// Of the container and of the letter stream.
pub(super) const VERSION: u64 = 1;
/// The most symbols in a `prefix` or `raw` block. The models take a whole section at once.
pub(crate) const BLOCK_SYMBOLS: usize = 512 << 10;
/// The models expand noise by a few percent.
const MAX_BODY_BYTES: usize = SECTION_BYTES + SECTION_BYTES / 4;

/// Sizes under 128 take one byte.
const SIZE_ORDER: u32 = 7;

/// Each method that a block can have, with its number in a header.
fn numbered_methods() -> impl Iterator<Item = (Method, u64)> {
    let modelled = FAMILIES.iter().map(|family| (family.method, family.number));
    [(Method::Prefix, 0), (Method::Raw, 4)].into_iter().chain(modelled)
}

/// Where a prefix block's table comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The last prefix block before it.
    Kept = 0,
    Stored = 1,
    Codebook = 2,
    /// The codebook, and a stored code for symbols that it lacks.
    Escaped = 3,
}

/// What decoding a body takes.
pub(crate) enum Coding {
    /// An empty stream's only block.
    Empty(Method),
    Prefix(Arc<Table>, Origin),
    Modelled(&'static Family, Box<dyn Model>),
    Raw,
}

impl Coding {
    pub fn method(&self) -> Method {
        match self {
            Self::Empty(method) => *method,
            Self::Prefix(..) => Method::Prefix,
            Self::Modelled(family, _) => family.method,
            Self::Raw => Method::Raw,
        }
    }

    pub fn depends_on(&self) -> Option<Aid> {
        match self {
            Self::Prefix(_, Origin::Codebook | Origin::Escaped) => Some(Aid::Codebook),
            Self::Modelled(_, model) if model.uses_sample() => Some(Aid::Sample),
            _ => None,
        }
    }
}

/// A block's place in its stream.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub index: u64,
    pub is_last: bool,
}

pub(crate) struct Header {
    pub place: Place,
    pub symbols: usize,
    pub coding: Coding,
    /// The size of the body if it is shaped; 0 for a `prefix` body that is letters already.
    pub shaped_bytes: usize,
    /// All of the above but the index, as written.
    pub fields: Fields,
}

impl Header {
    /// `table` is the stored form of a table whose origin calls for one.
    pub fn new(
        place: Place,
        symbols: usize,
        coding: Coding,
        shaped_bytes: usize,
        table: Option<&Fields>,
    ) -> Result<Self> {
        let mut fields = Fields::default();
        let method = numbered_methods().find(|known| known.0 == coding.method());
        fields.bits(method.map_or(0, |known| known.1), 3);
        fields.flag(place.is_last);
        fields.number(symbols as u64, SIZE_ORDER);
        match &coding {
            Coding::Empty(_) | Coding::Raw => {}
            Coding::Prefix(_, origin) => fields.bits(*origin as u64, 2),
            Coding::Modelled(_, model) => {
                model.write(&mut fields);
                at_most("bytes in a body", shaped_bytes as u64, MAX_BODY_BYTES)?;
                fields.number(shaped_bytes as u64, SIZE_ORDER);
            }
        }
        table.into_iter().for_each(|table| fields.append(table));
        if matches!(coding, Coding::Prefix(..)) && shaped_bytes > 0 {
            fields.number(shaped_bytes as u64, SIZE_ORDER);
        }
        at_most("bytes in a header", fields.view().bytes.len() as u64, MAX_HEADER_BYTES)?;
        Ok(Self { place, symbols, coding, shaped_bytes, fields })
    }

    /// The identifier of the codebook or sample that the block depends on, if it does.
    pub fn aid_id(&self, channel: &Channel) -> Option<[u8; 4]> {
        channel.shared.id(self.coding.depends_on()?).map(u32::to_le_bytes)
    }
}

/// Reads the headers of one stream in turn.
pub(crate) struct HeaderReader {
    pub channel: Arc<Channel>,
    /// The next block's.
    pub index: u64,
    /// The codebook or sample that a header last asked for.
    pub aid: Option<Aid>,
    pub(super) allowance: Allowance,
    table: Option<Arc<Table>>,
}

impl HeaderReader {
    pub fn new(channel: Arc<Channel>) -> Self {
        Self { channel, index: 0, aid: None, allowance: Allowance::new(), table: None }
    }

    /// Makes ready for another stream.
    pub fn restart(&mut self, channel: Arc<Channel>) {
        (self.channel, self.index, self.aid, self.table) = (channel, 0, None, None);
    }

    /// `check` is called once it is known that the block depends on a codebook or sample, and one was given.
    pub fn read(
        &mut self,
        mut fields: FieldReader,
        check: impl Fn(Aid) -> Result<()>,
    ) -> Result<Header> {
        let number = fields.bits(3)?;
        let method = numbered_methods().find(|known| known.1 == number);
        let (method, _) = method.ok_or(Damage::UnknownMethod(number))?;
        let place = Place { index: self.index, is_last: fields.flag()? };
        let limit = if method.family().is_some() { SECTION_BYTES } else { BLOCK_SYMBOLS };
        let symbols = at_most("symbols in a block", fields.number(SIZE_ORDER)?, limit)?;
        let coding = match method.family() {
            _ if symbols == 0 && place.index == 0 && place.is_last => Coding::Empty(method),
            _ if symbols == 0 => return Err(invalid("a block is empty")),
            Some(family) => Coding::Modelled(family, (family.read)(&mut fields)?),
            None if method == Method::Prefix => self.read_table(&mut fields, &check)?,
            None => Coding::Raw,
        };
        if coding.depends_on() == Some(Aid::Sample) {
            self.aid = Some(Aid::Sample);
            self.channel.shared.sample.as_ref().ok_or(Error::SampleNeeded)?;
            check(Aid::Sample)?;
        }
        let shaped_bytes = match &coding {
            Coding::Prefix(table, _) if table.has_shaped_body(&self.channel.alphabet) => {
                let bytes = fields.number(SIZE_ORDER)?;
                if bytes == 0 {
                    return Err(invalid("a block's words take no bytes"));
                }
                at_most("bytes in a body", bytes, MAX_PAYLOAD_BITS / 8)?
            }
            Coding::Empty(_) | Coding::Prefix(..) => 0,
            Coding::Raw => symbols,
            _ => at_most("bytes in a body", fields.number(SIZE_ORDER)?, MAX_BODY_BYTES)?,
        };
        self.index += 1;
        let fields = fields.into_seen();
        self.allowance.earn(fields.view().bytes.len(), symbols);
        if let Coding::Prefix(table, Origin::Stored | Origin::Escaped) = &coding {
            // A codebook is the reader's own, and however large it is, the data is not to blame.
            let own =
                self.channel.shared.codebook.as_ref().filter(|_| coding.depends_on().is_some());
            self.allowance.earn(0, own.map_or(0, |codebook| codebook.table().footprint() / 256));
            self.allowance.spend_on_table(&self.channel.table_alphabet, table)?;
        }
        Ok(Header { place, symbols, coding, shaped_bytes, fields })
    }

    fn read_table(
        &mut self,
        fields: &mut FieldReader,
        check: impl Fn(Aid) -> Result<()>,
    ) -> Result<Coding> {
        let origins = [Origin::Kept, Origin::Stored, Origin::Codebook, Origin::Escaped];
        let origin = origins[fields.bits(2)? as usize];
        // The old table goes first, since tables can be large.
        let kept = self.table.take().filter(|_| origin == Origin::Kept);
        let table = match origin {
            Origin::Kept => {
                kept.ok_or_else(|| invalid("a block keeps a table, but none came before"))?
            }
            Origin::Stored => Arc::new(Table::read(&self.channel.table_alphabet, fields)?),
            Origin::Codebook | Origin::Escaped => {
                self.aid = Some(Aid::Codebook);
                let codebook =
                    self.channel.shared.codebook.as_ref().ok_or(Error::CodebookNeeded)?;
                check(Aid::Codebook)?;
                if origin == Origin::Codebook {
                    codebook.table()
                } else {
                    Arc::new(codebook.read_escapes(fields)?)
                }
            }
        };
        self.table = Some(table.clone());
        Ok(Coding::Prefix(table, origin))
    }
}
