//! The `ans` method: an order-0 range coder of the asymmetric numeral system kind.

use super::{
    interface::{Aids, Family, Model},
    method::Method,
    sample::Sample,
};
use crate::{
    Error, Result,
    error::{at_most, invalid},
    fields::{FieldReader, Fields},
    table::{Counts, SECTION_BYTES, Symbols},
};

const MAX_TOTAL: usize = 1 << 26;
/// Once warmed up, the state stays between `total << PRECISION` and 256 times that.
const PRECISION: u32 = 24;
const PIECE: usize = 1 << 16;

pub(super) const FAMILY: Family = Family {
    method: Method::Ans,
    number: 1,
    block_bytes: SECTION_BYTES,
    uses_context: false,
    read: |fields| Ok(Box::new(Frequencies::read(fields)?)),
    fit: |source| Box::new(Frequencies::fit(source.symbols, source.counts)),
    variants: |_| Vec::new(),
};

/// Symbol frequencies.
///
/// A count is only known to about its square root anyway, so the table holds rounded square roots:
/// half the bits, for a quarter of a bit lost per distinct symbol.
struct Frequencies {
    kind: Symbols,
    symbols: Vec<u32>,
    /// Running sums of the squared roots, from zero to the total.
    starts: Vec<u64>,
}

impl Frequencies {
    fn fit(kind: Symbols, counts: &Counts) -> Self {
        let roots = counts.counts.iter().map(|&count| (4 * count).isqrt().div_ceil(2));
        Self::new(kind, counts.symbols.clone(), roots)
    }

    fn new(kind: Symbols, symbols: Vec<u32>, roots: impl Iterator<Item = u64>) -> Self {
        let sums = roots.scan(0, |sum, root| {
            *sum += root * root;
            Some(*sum)
        });
        Self { kind, symbols, starts: [0].into_iter().chain(sums).collect() }
    }

    fn read(fields: &mut FieldReader) -> Result<Self> {
        let kind = Symbols::read_kind(fields)?;
        let symbols = kind.read_set(fields)?;
        let order = fields.bits(3)? as u32;
        let mut root = |_| {
            Ok(at_most("a frequency's root", fields.number(order)? + 1, MAX_TOTAL.isqrt())? as u64)
        };
        let roots = symbols.iter().map(&mut root).collect::<Result<Vec<_>>>()?;
        let model = Self::new(kind, symbols, roots.into_iter());
        at_most("the sum of frequencies", model.total(), MAX_TOTAL)?;
        Ok(model)
    }

    fn total(&self) -> u64 {
        self.starts[self.symbols.len()]
    }

    fn slots(&self, number: usize) -> (u64, u64) {
        (self.starts[number], self.starts[number + 1] - self.starts[number])
    }
}

impl Model for Frequencies {
    fn write(&self, fields: &mut Fields) {
        self.kind.write_kind(fields);
        Symbols::write_set(&self.symbols, fields);
        let roots = || self.starts.windows(2).map(|pair| (pair[1] - pair[0]).isqrt() - 1);
        let size =
            |order: u32| roots().map(|root| 2 * ((root >> order) + 1).ilog2() + order).sum::<u32>();
        let order = (0..8).min_by_key(|&order| size(order)).unwrap_or(0);
        fields.bits(order.into(), 3);
        roots().for_each(|root| fields.number(root, order));
    }

    fn count(&self, data: &[u8]) -> usize {
        let mut count = 0;
        self.kind.for_each(data, |_| count += 1);
        count
    }

    /// Works backwards, so that decoding goes forwards. Starting from zero wastes no bits.
    fn encode(&self, data: &[u8], aids: Aids<'_>) -> Result<Vec<u8>> {
        let (mut state, mut body) = (0u64, Vec::new());
        for piece in self.kind.pieces(data, PIECE).into_iter().rev() {
            for symbol in self.kind.split(piece).iter().rev() {
                let number = self.symbols.binary_search(symbol).map_err(|_| Error::InputChanged)?;
                let (start, width) = self.slots(number);
                while state >= width << (PRECISION + 8) {
                    body.push(state as u8);
                    state >>= 8;
                }
                state = state / width * self.total() + start + state % width;
            }
            (aids.advance)(piece.len());
        }
        while state > 0 {
            body.push(state as u8);
            state >>= 8;
        }
        body.reverse();
        Ok(body)
    }

    fn decode(&self, mut body: &[u8], count: usize, _: Option<&Sample>) -> Result<Vec<u8>> {
        let packed: Vec<_> = self.symbols.iter().map(|&symbol| self.kind.packed(symbol)).collect();
        let (mut state, mut data, total) = (0u64, Vec::with_capacity(count), self.total());
        for done in (0..count).step_by(PIECE) {
            let symbols = (0..PIECE.min(count - done)).map(|_| {
                while state < total << PRECISION
                    && let Some(&byte) = body.split_off_first()
                {
                    state = state << 8 | u64::from(byte);
                }
                let slot = state % total;
                let number = self.starts.partition_point(|&start| start <= slot) - 1;
                let (start, width) = self.slots(number);
                state = state / total * width + slot - start;
                packed[number]
            });
            Symbols::unpack(symbols, &mut data);
            at_most("bytes in a block", data.len() as u64, SECTION_BYTES)?;
        }
        if state != 0 || !body.is_empty() {
            return Err(invalid("the ans data does not end where it should"));
        }
        Ok(data)
    }
}
