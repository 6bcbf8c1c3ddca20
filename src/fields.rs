//! Header fields: flags and numbers, packed bit by bit.

use crate::{
    Damage, Result,
    error::{at_most, invalid},
    kernel::{BitBuf, BitView},
};

pub(crate) const MAX_HEADER_BYTES: usize = 8 << 20;
/// No field needs more, and arithmetic on such numbers cannot overflow.
const MAX_NUMBER_BITS: u32 = 40;

/// Fields that have been written.
#[derive(Debug, Clone, Default)]
pub(crate) struct Fields(BitBuf);

impl Fields {
    /// The bits, padded with zeros.
    pub fn view(&self) -> BitView<'_> {
        self.0.view()
    }

    /// The lowest `len` bits of `value`.
    pub fn bits(&mut self, value: u64, len: u32) {
        self.0.push_lowest(value, len);
    }

    pub fn flag(&mut self, value: bool) {
        self.bits(value.into(), 1);
    }

    /// An exponential Golomb code: numbers under `2^order` take `order + 1` bits.
    pub fn number(&mut self, value: u64, order: u32) {
        let high = (value >> order) + 1;
        self.bits(1 << high.ilog2(), high.ilog2() + 1);
        self.bits(high, high.ilog2());
        self.bits(value, order);
    }

    /// A truncated binary code for a number less than `count`.
    pub fn choice(&mut self, value: u64, count: u64) {
        let (len, short) = truncated_binary(count);
        let long = ((value + short) / 2) | (((value + short) % 2) << len);
        self.bits(if value < short { value } else { long }, len + u32::from(value >= short));
    }

    pub fn append(&mut self, other: &Self) {
        self.0.extend(other.view(), 0..other.0.len());
    }
}

/// The shorter length, and how many values have it.
fn truncated_binary(count: u64) -> (u32, u64) {
    (count.ilog2(), (2 << count.ilog2()) - count)
}

/// Somewhere to take bits from.
pub(crate) trait BitSource {
    /// The next 1 to 56 bits.
    fn take(&mut self, len: u32) -> Result<u64>;
}

/// A bit string and a position in it.
impl BitSource for (BitView<'_>, usize) {
    fn take(&mut self, len: u32) -> Result<u64> {
        let (view, at) = self;
        let start = std::mem::replace(at, *at + len as usize);
        if *at > view.len {
            return Err(Damage::Invalid("the header is longer than its stated size").into());
        }
        Ok(view.peek(start) & ((1 << len) - 1))
    }
}

/// Reads what [`Fields`] wrote, and keeps a copy for the checksum.
pub(crate) struct FieldReader<'a> {
    source: &'a mut dyn BitSource,
    seen: BitBuf,
}

impl<'a> FieldReader<'a> {
    pub fn new(source: &'a mut dyn BitSource) -> Self {
        Self { source, seen: BitBuf::default() }
    }

    pub fn into_seen(self) -> Fields {
        Fields(self.seen)
    }

    pub fn bits(&mut self, len: u32) -> Result<u64> {
        let value = if len == 0 { 0 } else { self.source.take(len)? };
        self.seen.push(value, len);
        at_most("bytes in a header", self.seen.len().div_ceil(8) as u64, MAX_HEADER_BYTES)?;
        Ok(value)
    }

    pub fn flag(&mut self) -> Result<bool> {
        Ok(self.bits(1)? == 1)
    }

    pub fn number(&mut self, order: u32) -> Result<u64> {
        let mut len = 0;
        while !self.flag()? {
            len += 1;
            if len + order > MAX_NUMBER_BITS {
                return Err(invalid("a number in the header is too long"));
            }
        }
        let high = (1 << len | self.bits(len)?) - 1;
        Ok(high << order | self.bits(order)?)
    }

    pub fn choice(&mut self, count: u64) -> Result<u64> {
        let (len, short) = truncated_binary(count);
        let value = self.bits(len)?;
        Ok(if value < short { value } else { 2 * value + self.bits(1)? - short })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_come_back_and_are_recorded() {
        let mut fields = Fields::default();
        for value in 0..300 {
            fields.number(value * value, value as u32 % 8);
            fields.choice(value / 2, value + 1);
            fields.choice(value, value + 1);
        }
        let mut source = (fields.view(), 0);
        let mut reader = FieldReader::new(&mut source);
        for value in 0..300 {
            assert_eq!(reader.number(value as u32 % 8).unwrap(), value * value);
            assert_eq!(reader.choice(value + 1).unwrap(), value / 2);
            assert_eq!(reader.choice(value + 1).unwrap(), value);
        }
        assert!(reader.flag().is_err());
        assert_eq!(reader.into_seen().view().bytes, fields.view().bytes);
    }
}
