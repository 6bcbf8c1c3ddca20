//! Header fields: flags and numbers, packed bit by bit.

use crate::{
    Damage, Error, Result,
    error::{at_most, invalid},
    kernel::{BitBuf, BitView, CHUNK_BITS},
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

    /// A truncated binary code for each number, all being less than `count`.
    pub fn choices(&mut self, values: &[u32], count: u32) {
        let (len, short) = truncated_binary(count.into());
        let mut writer = self.0.writer(values.len() * (len as usize + 1));
        for value in values.iter().map(|&value| u64::from(value)) {
            let long = ((value + short) / 2) | (((value + short) % 2) << len);
            let (bits, len) = if value < short { (value, len) } else { (long, len + 1) };
            writer.push(bits, len);
        }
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

    /// Takes bits in large pieces, but never one that may belong to another field.
    pub fn choices(&mut self, how_many: usize, count: u32) -> Result<Vec<u32>> {
        let (len, short) = truncated_binary(count.into());
        let (mut values, mut held, mut held_len) = (vec![0; how_many], 0, 0);
        for (value, later) in values.iter_mut().zip((0..how_many as u64).rev()) {
            let mut take = |wanted: u32| {
                if held_len < wanted {
                    let certain = u64::from(wanted) + later * u64::from(len);
                    let more = certain.min(CHUNK_BITS.into()) as u32 - held_len;
                    (held, held_len) = (held | self.bits(more)? << held_len, held_len + more);
                }
                let bits = held & ((1 << wanted) - 1);
                (held, held_len) = (held >> wanted, held_len - wanted);
                Ok::<_, Error>(bits)
            };
            let first = take(len)?;
            let more = u32::from(first >= short);
            *value = ((first << more) + take(more)? - short * u64::from(more)) as u32;
        }
        Ok(values)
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
            fields.choices(&[value as u32 / 2, value as u32], value as u32 + 1);
        }
        let mut source = (fields.view(), 0);
        let mut reader = FieldReader::new(&mut source);
        for value in 0..300 {
            assert_eq!(reader.number(value as u32 % 8).unwrap(), value * value);
            let value = value as u32;
            assert_eq!(reader.choices(2, value + 1).unwrap(), [value / 2, value]);
        }
        assert!(reader.flag().is_err());
        assert_eq!(reader.into_seen().view().bytes, fields.view().bytes);
    }

    #[test]
    fn choices_together_are_the_same_bits_as_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in (1..70).chain([1_000_000]) {
            let values: Vec<_> = (0..rng.usize(..99)).map(|_| rng.u32(..count)).collect();
            let (mut singly, mut together) = (Fields::default(), Fields::default());
            values.iter().for_each(|&value| singly.choices(&[value], count));
            together.choices(&values, count);
            assert_eq!(singly.0, together.0);
            let mut source = (together.view(), 0);
            assert_eq!(FieldReader::new(&mut source).choices(values.len(), count).unwrap(), values);
            assert_eq!(source.1, together.0.len());
        }
    }
}
