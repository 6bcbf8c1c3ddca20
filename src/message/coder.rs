//! A line and its check, to signs and back.

use bitvec::{slice::BitSlice, vec::BitVec};
use crc32fast::Hasher;

use super::{
    interval::Interval,
    options::Options,
    predictor::LinePredictor,
    signs::{LUCK_BITS, Numerals, SignRank},
};
use crate::{Alphabet, Result};

const EVEN: u16 = 1 << 15;

pub(super) struct LineCoder {
    predictor: LinePredictor,
    pub numerals: Numerals,
    pub check_bits: u32,
    /// The checksum of all that both ends must agree on.
    agreement: Hasher,
}

impl LineCoder {
    /// The signs are those of `written`, which under repair is not the channel's alphabet.
    pub fn new(channel: &Alphabet, written: &Alphabet, options: &Options) -> Self {
        let ((predictor, [kind, id]), check_bits) =
            (LinePredictor::new(options), options.check_bits());
        let mut agreement = Hasher::new();
        for number in [channel.id(), kind, id, check_bits] {
            agreement.update(&number.to_le_bytes());
        }
        Self { predictor, numerals: Numerals::new(written), check_bits, agreement }
    }

    fn check(&self, line: &[u8]) -> impl Iterator<Item = bool> + use<> {
        let mut crc = self.agreement.clone();
        crc.update(line);
        let crc = crc.finalize();
        (0..self.check_bits).map(move |bit| crc >> bit & 1 == 1)
    }

    /// The line's signs, with their cost.
    pub fn encode(&mut self, line: &[u8]) -> Result<(u128, Vec<SignRank>)> {
        let mut interval = Interval::new();
        let mut decide = |is_true, chance| interval.narrow(interval.size.outcome(is_true, chance));
        self.predictor.encode(line, &mut decide);
        self.check(line).for_each(|bit| decide(bit, EVEN));
        self.numerals.cheapest(&interval)
    }

    /// The same over `binary`, as bits.
    pub fn encode_bits(&mut self, line: &[u8]) -> Result<BitVec<u8>> {
        Ok(self.encode(line)?.1.into_iter().map(|sign| sign == 1).collect())
    }

    pub fn decode_bits(&mut self, bits: &BitSlice<u8>) -> Option<Vec<u8>> {
        self.decode(&bits.iter().by_vals().map(SignRank::from).collect::<Vec<_>>())
    }

    /// The line, if its check holds and these are the very signs that stand for it.
    pub fn decode(&mut self, signs: &[SignRank]) -> Option<Vec<u8>> {
        let written = self.numerals.interval(signs)?;
        let (point, mut interval) = (written.point(), Interval::new());
        let mut depth = point.depth();
        let mut decide = |chance| {
            let is_true = depth < interval.size.split(chance);
            let part = interval.size.outcome(is_true, chance);
            depth = point.depth_in(part, interval.size, depth);
            interval.narrow(part);
            (interval.size.position <= written.size.position + LUCK_BITS).then_some(is_true)
        };
        let line = self.predictor.decode(&mut decide)?;
        let is_checked = self.check(&line).all(|bit| decide(EVEN) == Some(bit));
        (is_checked && self.numerals.cheapest(&interval).ok()?.1 == signs).then_some(line)
    }
}
