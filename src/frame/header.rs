//! A block's header: the same bits in both formats.

use std::sync::Arc;

use super::block::Channel;
use crate::{
    Damage, Error, Method, Result,
    error::{at_most, invalid},
    method::{FieldReader, Fields, MAX_HEADER_BYTES, SECTION_BYTES, Table, ans, lzma, ppmd},
};

/// The most symbols in a `prefix` or `raw` block. The models take a whole section at once.
pub(crate) const BLOCK_SYMBOLS: usize = 512 << 10;
/// The models expand noise by a few percent.
const MAX_BODY_BYTES: usize = SECTION_BYTES + SECTION_BYTES / 4;

/// By their number in a header.
const METHODS: [Method; 5] = [Method::Prefix, Method::Ans, Method::Lzma, Method::Ppmd, Method::Raw];
/// Sizes under 128 take one byte.
const SIZE_ORDER: u32 = 7;

/// Where a prefix block's table comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The last prefix block before it.
    Kept = 0,
    Stored = 1,
    Codebook = 2,
    /// The codebook, and a stored code for symbols that it lacks.
    Escaped = 3,
}

/// What decoding a body takes.
pub(super) enum Coding {
    /// An empty stream's only block.
    Empty(Method),
    Prefix(Arc<Table>, Origin),
    Ans(ans::Model),
    Lzma(lzma::Settings),
    Ppmd(ppmd::Settings),
    Raw,
}

impl Coding {
    pub fn method(&self) -> Method {
        match self {
            Self::Empty(method) => *method,
            Self::Prefix(..) => Method::Prefix,
            Self::Ans(_) => Method::Ans,
            Self::Lzma(_) => Method::Lzma,
            Self::Ppmd(_) => Method::Ppmd,
            Self::Raw => Method::Raw,
        }
    }

    pub fn names_codebook(&self) -> bool {
        matches!(self, Self::Prefix(_, Origin::Codebook | Origin::Escaped))
    }
}

/// A block's place in its stream.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub index: u64,
    pub is_last: bool,
}

pub(super) struct Header {
    pub place: Place,
    pub symbols: usize,
    pub coding: Coding,
    /// The size of the body if it is shaped; 0 for `prefix`, whose body is letters already.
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
        let method = METHODS.iter().position(|&method| method == coding.method());
        fields.bits(method.unwrap_or(0) as u64, 3);
        fields.flag(place.is_last);
        fields.number(symbols as u64, SIZE_ORDER);
        match &coding {
            Coding::Empty(_) | Coding::Raw => {}
            Coding::Prefix(_, origin) => fields.bits(*origin as u64, 2),
            Coding::Ans(model) => model.write(&mut fields),
            Coding::Lzma(settings) => settings.write(&mut fields),
            Coding::Ppmd(settings) => settings.write(&mut fields),
        }
        if matches!(coding, Coding::Ans(_) | Coding::Lzma(_) | Coding::Ppmd(_)) {
            fields.number(
                at_most("bytes in a body", shaped_bytes as u64, MAX_BODY_BYTES)? as u64,
                SIZE_ORDER,
            );
        }
        table.into_iter().for_each(|table| fields.append(table));
        at_most("bytes in a header", fields.view().bytes.len() as u64, MAX_HEADER_BYTES)?;
        Ok(Self { place, symbols, coding, shaped_bytes, fields })
    }
}

/// Reads the headers of one stream in turn.
pub(super) struct HeaderReader {
    pub channel: Arc<Channel>,
    /// The next block's.
    pub index: u64,
    /// Whether a header so far has named the codebook.
    pub uses_codebook: bool,
    table: Option<Arc<Table>>,
}

impl HeaderReader {
    pub fn new(channel: Channel) -> Self {
        Self { channel: Arc::new(channel), index: 0, uses_codebook: false, table: None }
    }

    /// `check_codebook` is called once it is known that the block uses it.
    pub fn read(
        &mut self,
        mut fields: FieldReader,
        check_codebook: impl FnOnce() -> Result<()>,
    ) -> Result<Header> {
        let number = fields.bits(3)?;
        let method = *METHODS.get(number as usize).ok_or(Damage::UnknownMethod(number))?;
        let place = Place { index: self.index, is_last: fields.flag()? };
        let is_modelled = !matches!(method, Method::Prefix | Method::Raw);
        let limit = if is_modelled { SECTION_BYTES } else { BLOCK_SYMBOLS };
        let symbols = at_most("symbols in a block", fields.number(SIZE_ORDER)?, limit)?;
        let coding = match method {
            _ if symbols == 0 && place.index == 0 && place.is_last => Coding::Empty(method),
            _ if symbols == 0 => return Err(invalid("a block is empty")),
            Method::Prefix => self.read_table(&mut fields, check_codebook)?,
            Method::Ans => Coding::Ans(ans::Model::read(&mut fields)?),
            Method::Lzma => Coding::Lzma(lzma::Settings::read(&mut fields)?),
            Method::Ppmd => Coding::Ppmd(ppmd::Settings::read(&mut fields)?),
            Method::Raw | Method::Best => Coding::Raw,
        };
        let shaped_bytes = match coding {
            Coding::Empty(_) | Coding::Prefix(..) => 0,
            Coding::Raw => symbols,
            _ => at_most("bytes in a body", fields.number(SIZE_ORDER)?, MAX_BODY_BYTES)?,
        };
        self.index += 1;
        Ok(Header { place, symbols, coding, shaped_bytes, fields: fields.into_seen() })
    }

    fn read_table(
        &mut self,
        fields: &mut FieldReader,
        check_codebook: impl FnOnce() -> Result<()>,
    ) -> Result<Coding> {
        let origins = [Origin::Kept, Origin::Stored, Origin::Codebook, Origin::Escaped];
        let origin = origins[fields.bits(2)? as usize];
        // The old table goes first, since tables can be large.
        let kept = self.table.take().filter(|_| origin == Origin::Kept);
        let table = match origin {
            Origin::Kept => {
                kept.ok_or_else(|| invalid("a block keeps a table, but none came before"))?
            }
            Origin::Stored => Arc::new(Table::read(&self.channel.alphabet, fields)?),
            Origin::Codebook | Origin::Escaped => {
                self.uses_codebook = true;
                check_codebook()?;
                let codebook = self.channel.codebook.as_ref().ok_or(Error::CodebookNeeded)?;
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
