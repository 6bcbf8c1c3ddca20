//! The fields that strings of bits and the container's bytes are made of.

use crate::{Result, require};

/// Anything that yields a string of bits.
pub trait Fields {
    fn flag(&mut self) -> Result<bool>;

    fn bits(&mut self, n: usize) -> Result<usize> {
        (0..n).try_fold(0, |value, i| Ok(value | usize::from(self.flag()?) << i))
    }

    fn number(&mut self, k: usize) -> Result<usize> {
        let mut zeros = 0;
        while !self.flag()? {
            zeros += 1;
            require(zeros + k <= 40, "a number is too long")?;
        }
        let (high, low) = (self.bits(zeros)?, self.bits(k)?);
        Ok((((1 << zeros) + high - 1) << k) + low)
    }

    fn choice(&mut self, n: usize) -> Result<usize> {
        let width = n.ilog2() as usize;
        let short = (2 << width) - n;
        let value = self.bits(width)?;
        Ok(if value < short { value } else { 2 * value + self.bits(1)? - short })
    }
}

/// Stores bits in bytes, padded with zeros.
pub fn to_bytes(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8).map(byte).collect()
}

/// Reads the bits that are stored in bytes.
pub struct Bits<'a> {
    bytes: &'a [u8],
    pub position: usize,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    pub fn expect_only_padding(mut self) -> Result<()> {
        require(self.position.div_ceil(8) == self.bytes.len(), "bytes are left over")?;
        require(self.bits(8 * self.bytes.len() - self.position)? == 0, "padding is not zero")
    }
}

impl Fields for Bits<'_> {
    fn flag(&mut self) -> Result<bool> {
        let byte = self.bytes.get(self.position / 8).ok_or("the bits end early")?;
        let bit = byte >> (self.position % 8) & 1;
        self.position += 1;
        Ok(bit == 1)
    }
}

/// The bytes of a container that are still to be read.
#[derive(Clone, Copy)]
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    pub fn take(&mut self, n: usize) -> Result<&'a [u8]> {
        self.0.split_off(..n).ok_or("the bytes end early")
    }

    pub fn u32(&mut self) -> Result<u32> {
        Ok(Bits::new(self.take(4)?).bits(32)? as u32)
    }

    pub fn size(&mut self) -> Result<usize> {
        let mut size = 0;
        for i in 0..5 {
            let byte = self.take(1)?[0];
            size |= usize::from(byte & 0x7F) << (7 * i);
            if byte < 0x80 {
                require(i == 0 || byte != 0, "a size has more bytes than it needs")?;
                return Ok(size);
            }
        }
        Err("a size is too long")
    }

    pub fn sized(&mut self) -> Result<&'a [u8]> {
        let size = self.size()?;
        self.take(size)
    }

    pub fn text(&mut self) -> Result<&'a str> {
        str::from_utf8(self.sized()?).map_err(|_| "a text is not UTF-8")
    }

    pub fn read_since(self, earlier: Self) -> &'a [u8] {
        &earlier.0[..earlier.0.len() - self.0.len()]
    }
}
