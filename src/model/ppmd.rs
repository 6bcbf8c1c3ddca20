//! The `ppmd` method: variant H, with the range coder of 7z.

use std::io::{self, Read};

use ppmd_rust::{Ppmd7Decoder, Ppmd7Encoder};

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

const MIN_ORDER: u32 = 2;
const MIN_MEMORY_LOG: u32 = 20;
const MAX_MEMORY_LOG: u32 = 26;

pub(super) const FAMILY: Family = Family {
    method: Method::Ppmd,
    number: 3,
    block_bytes: SECTION_BYTES,
    uses_context: true,
    read: |fields| Ok(Box::new(PpmdSettings::read(fields)?)),
    fit: |source| Box::new(PpmdSettings::standard(source.data.len())),
    variants: |source| PpmdSettings::variants(source.data.len()).map(|it| Box::new(it) as _).into(),
};

/// The longest context, and the size of the model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct PpmdSettings {
    order: u32,
    memory_log: u32,
}

impl PpmdSettings {
    fn standard(len: usize) -> Self {
        Self::new(len, 6)
    }

    fn variants(len: usize) -> [Self; 9] {
        [6, 2, 3, 4, 5, 8, 12, 16, 32].map(|order| Self::new(len, order))
    }

    fn new(len: usize, order: u32) -> Self {
        let ample = len.next_power_of_two().ilog2() + 8;
        Self { order, memory_log: ample.clamp(MIN_MEMORY_LOG, MAX_MEMORY_LOG) }
    }

    fn read(fields: &mut FieldReader) -> Result<Self> {
        let order = fields.bits(5)? as u32 + MIN_ORDER;
        let memory_log = fields.bits(3)? as u32 + MIN_MEMORY_LOG;
        at_most("ppmd's memory in bytes", 1 << memory_log, 1 << MAX_MEMORY_LOG)?;
        Ok(Self { order, memory_log })
    }
}

impl Model for PpmdSettings {
    fn write(&self, fields: &mut Fields) {
        fields.bits((self.order - MIN_ORDER).into(), 5);
        fields.bits((self.memory_log - MIN_MEMORY_LOG).into(), 3);
    }

    /// So much that it is never decoded beside another block.
    fn footprint(&self, _: usize) -> usize {
        usize::MAX / 64
    }

    fn encode(&self, data: &[u8], aids: Aids<'_>) -> Result<Vec<u8>> {
        let mut encoder = Ppmd7Encoder::new(Vec::new(), self.order, 1 << self.memory_log)
            .map_err(io::Error::other)?;
        aids.feed(data, &mut encoder)?;
        Ok(without_leading_zero(encoder.finish(false)?))
    }

    fn decode(&self, body: &[u8], len: usize, _: Option<&Sample>) -> Result<Vec<u8>> {
        let not_valid = || invalid("the ppmd data is not valid");
        let mut decoder =
            match Ppmd7Decoder::new(with_leading_zero(body), self.order, 1 << self.memory_log) {
                Err(ppmd_rust::Error::MemoryAllocation) => {
                    Err(io::Error::from(io::ErrorKind::OutOfMemory).into())
                }
                other => other.map_err(|_| not_valid()),
            }?;
        let mut data = vec![0; len];
        decoder.read_exact(&mut data).map_err(|_| not_valid())?;
        if !decoder.is_finished_ok() || !decoder.get_ref().get_ref().1.is_empty() {
            return Err(invalid("the ppmd data does not end where it should"));
        }
        Ok(data)
    }
}
