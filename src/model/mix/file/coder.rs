//! A binary arithmetic coder without carries. Each string of decisions has just one body.

/// The numbers from `low` to `high`, which follow the bytes that are settled.
struct CoderRange {
    low: u32,
    high: u32,
}

impl CoderRange {
    const WHOLE: Self = Self { low: 0, high: u32::MAX };

    /// The last number that stands for `true`.
    fn middle(&self, chance: u16) -> u32 {
        self.low + ((u64::from(self.high - self.low) * u64::from(chance)) >> 16) as u32
    }

    /// Keeps the outcome's part, and gives `settled` each byte that all its numbers start with.
    fn narrow(&mut self, middle: u32, bit: bool, mut settled: impl FnMut(u8)) {
        (self.low, self.high) = if bit { (self.low, middle) } else { (middle + 1, self.high) };
        while (self.low ^ self.high) >> 24 == 0 {
            settled((self.low >> 24) as u8);
            (self.low, self.high) = (self.low << 8, self.high << 8 | 255);
        }
    }

    /// Followed by zeros, it is inside.
    fn last_byte(&self) -> u8 {
        (self.low >> 24) as u8 + 1
    }
}

pub(super) struct BitEncoder {
    interval: CoderRange,
    body: Vec<u8>,
}

impl BitEncoder {
    pub fn new() -> Self {
        Self { interval: CoderRange::WHOLE, body: Vec::new() }
    }

    pub fn put(&mut self, bit: bool, chance: u16) -> bool {
        self.interval.narrow(self.interval.middle(chance), bit, |byte| self.body.push(byte));
        bit
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.body.push(self.interval.last_byte());
        self.body
    }
}

pub(super) struct BitDecoder<'a> {
    interval: CoderRange,
    body: &'a [u8],
    settled: usize,
    /// The four bytes after those.
    point: u32,
}

impl<'a> BitDecoder<'a> {
    pub fn new(body: &'a [u8]) -> Self {
        let point = u32::from_be_bytes([0, 1, 2, 3].map(|at| body.get(at).copied().unwrap_or(0)));
        Self { interval: CoderRange::WHOLE, body, settled: 0, point }
    }

    pub fn take(&mut self, chance: u16) -> bool {
        let middle = self.interval.middle(chance);
        let bit = self.point <= middle;
        self.interval.narrow(middle, bit, |_| {
            let next = self.body.get(self.settled + 4).copied().unwrap_or(0);
            (self.point, self.settled) = (self.point << 8 | u32::from(next), self.settled + 1);
        });
        bit
    }

    /// Whether the decisions so far take more bytes than there are.
    pub fn has_overrun(&self) -> bool {
        self.settled >= self.body.len()
    }

    /// Whether the body is just what an encoder writes for the decisions so far.
    pub fn is_finished(&self) -> bool {
        self.body.get(self.settled..) == Some(&[self.interval.last_byte()])
    }
}
