//! The method `ans`.

use crate::fields::Fields;
use crate::symbols::{bytes_of, symbol_set};
use crate::{Result, require};

struct Span {
    symbol: u32,
    start: u64,
    width: u64,
}

pub struct Spans {
    pub unicode: bool,
    spans: Vec<Span>,
    total: u64,
}

impl Spans {
    pub fn read(input: &mut impl Fields) -> Result<Self> {
        let unicode = input.flag()?;
        let symbols = symbol_set(input, unicode)?;
        let order = input.bits(3)?;
        let (mut spans, mut total) = (Vec::new(), 0);
        for symbol in symbols {
            let width = (input.number(order)? as u64 + 1).saturating_pow(2);
            require(width <= (1 << 26) - total, "the widths are too large")?;
            spans.push(Span { symbol, start: total, width });
            total += width;
        }
        Ok(Self { unicode, spans, total })
    }

    pub fn decode(&self, mut body: &[u8], count: usize) -> Result<Vec<u8>> {
        let (mut x, mut contents) = (0, Vec::new());
        for _ in 0..count {
            while x < self.total << 24
                && let Some(&byte) = body.split_off_first()
            {
                x = 256 * x + u64::from(byte);
            }
            let rest = x % self.total;
            let span = &self.spans[self.spans.partition_point(|span| span.start <= rest) - 1];
            x = x / self.total * span.width + rest - span.start;
            contents.extend(bytes_of(span.symbol, self.unicode)?);
        }
        require(contents.len() <= 1 << 24, "a block is too long")?;
        require(x == 0 && body.is_empty(), "an ans body ends wrongly")?;
        Ok(contents)
    }
}
