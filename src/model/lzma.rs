//! The `lzma` method.

use std::io::Read;

use lzma_rust2::{LzmaOptions, LzmaReader, LzmaWriter};

use super::{
    interface::{Aids, Family, Model, with_leading_zero, without_leading_zero},
    method::Method,
    sample::Sample,
};
use crate::{
    Result,
    error::{at_most, invalid},
    fields::{FieldReader, Fields},
    table::SECTION_BYTES,
};

const MIN_WINDOW_LOG: u32 = 12;
const MAX_WINDOW_LOG: u32 = SECTION_BYTES.ilog2();

pub(super) const FAMILY: Family = Family {
    method: Method::Lzma,
    number: 2,
    block_bytes: SECTION_BYTES,
    uses_context: true,
    read: |fields| Ok(Box::new(LzmaSettings::read(fields)?)),
    fit: |source| Box::new(LzmaSettings::standard(source.data.len())),
    variants: |source| LzmaSettings::variants(source.data.len()).map(|it| Box::new(it) as _).into(),
};

/// LZMA's own parameters: `lc`, `lp`, `pb` and the dictionary size.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct LzmaSettings {
    context_bits: u32,
    position_bits: u32,
    match_position_bits: u32,
    window_log: u32,
}

impl LzmaSettings {
    /// The encoder takes twelve times its window, and has to fit 128 MiB with its input.
    fn standard(len: usize) -> Self {
        Self::new(len.min(4 << 20), (3, 0, 2))
    }

    /// Others worth trying: for text, for little data, and for records of 2, 4 and 8 bytes.
    fn variants(len: usize) -> [Self; 7] {
        let bits = [(3, 0, 2), (3, 0, 0), (4, 0, 0), (0, 0, 0), (1, 1, 1), (0, 2, 2), (0, 3, 3)];
        bits.map(|bits| Self::new(len, bits))
    }

    fn new(
        window: usize,
        (context_bits, position_bits, match_position_bits): (u32, u32, u32),
    ) -> Self {
        let window_log = window.next_power_of_two().ilog2().max(MIN_WINDOW_LOG);
        Self { context_bits, position_bits, match_position_bits, window_log }
    }

    fn read(fields: &mut FieldReader) -> Result<Self> {
        let (context_bits, position_bits) = (fields.bits(3)?, fields.bits(3)?);
        at_most("lzma's lc plus lp", context_bits + position_bits, 4)?;
        let match_position_bits = at_most("lzma's pb", fields.bits(3)?, 4)? as u32;
        let window_log = fields.bits(4)? + u64::from(MIN_WINDOW_LOG);
        at_most("lzma's window in bytes", 1 << window_log, 1 << MAX_WINDOW_LOG)?;
        Ok(Self::new(
            1 << window_log,
            (context_bits as u32, position_bits as u32, match_position_bits),
        ))
    }
}

impl Model for LzmaSettings {
    fn write(&self, fields: &mut Fields) {
        for bits in [self.context_bits, self.position_bits, self.match_position_bits] {
            fields.bits(bits.into(), 3);
        }
        fields.bits((self.window_log - MIN_WINDOW_LOG).into(), 4);
    }

    fn encode(&self, data: &[u8], aids: Aids<'_>) -> Result<Vec<u8>> {
        let options = LzmaOptions {
            dict_size: (1 << self.window_log).min(data.len().max(1 << MIN_WINDOW_LOG) as u32),
            lc: self.context_bits,
            lp: self.position_bits,
            pb: self.match_position_bits,
            // The settings of `xz -e`.
            nice_len: LzmaOptions::NICE_LEN_MAX,
            depth_limit: 512,
            ..LzmaOptions::with_preset(9)
        };
        let mut writer = LzmaWriter::new_no_header(Vec::new(), &options, false)?;
        aids.feed(data, &mut writer)?;
        Ok(without_leading_zero(writer.finish()?))
    }

    fn decode(&self, body: &[u8], len: usize, _: Option<&Sample>) -> Result<Vec<u8>> {
        let Self { context_bits: lc, position_bits: lp, match_position_bits: pb, window_log } =
            *self;
        let (mut data, mut source) = (vec![0; len], with_leading_zero(body));
        let read = LzmaReader::new(&mut source, len as u64, lc, lp, pb, 1 << window_log, None)
            .and_then(|mut reader| {
                // So it leaves an end mark unread, as it does junk.
                reader.set_relaxed_end_condition(true);
                reader.read_exact(&mut data).map(|()| reader.into_parts().1)
            });
        let read_ahead = read.map_err(|_| invalid("the lzma data is not valid"))?;
        if !read_ahead.is_empty() || !source.get_ref().1.is_empty() {
            return Err(invalid("the lzma data does not end where it should"));
        }
        Ok(data)
    }

    fn footprint(&self, count: usize) -> usize {
        3 * count
    }
}
