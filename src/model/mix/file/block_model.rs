//! The two models that a block can have, behind one type.

use super::coder::BitDecoder;
use crate::{
    Result, Stop,
    error::invalid,
    model::{
        interface::Aids,
        mix::{bitmap::BitmapModel, bytes::ByteModel, predict::Coder},
    },
};

pub(super) enum BlockModel {
    Bytes(Box<ByteModel>),
    Bitmap(BitmapModel),
}

impl BlockModel {
    pub fn code(&mut self, byte: u8, coder: Coder<'_>) -> u8 {
        match self {
            Self::Bytes(model) => model.code(byte, coder),
            Self::Bitmap(model) => model.code(byte, coder),
        }
    }

    /// Decodes `count` bytes, which the model remembers.
    pub fn decode(&mut self, body: &[u8], count: usize) -> Result<()> {
        let mut decoder = BitDecoder::new(body);
        for done in 0..count {
            if done.is_multiple_of(Aids::STEP_BYTES) {
                Stop::check()?;
            }
            self.code(0, &mut |_, chance| decoder.take(chance));
            if decoder.has_overrun() {
                break;
            }
        }
        decoder
            .is_finished()
            .then_some(())
            .ok_or_else(|| invalid("the mix data does not end where it should"))
    }

    /// The last `count` bytes that were coded.
    pub fn last(&self, count: usize) -> &[u8] {
        let bytes = match self {
            Self::Bytes(model) => model.bytes(),
            Self::Bitmap(model) => model.bytes(),
        };
        &bytes[bytes.len() - count..]
    }

    /// The same, without a copy.
    pub fn into_last(self, count: usize) -> Vec<u8> {
        let mut bytes = match self {
            Self::Bytes(model) => model.into_bytes(),
            Self::Bitmap(model) => model.into_bytes(),
        };
        bytes.drain(..bytes.len() - count);
        bytes
    }

    /// Makes the present state the one that [`Self::rewind`] restores.
    pub fn mark(&mut self) {
        match self {
            Self::Bytes(model) => model.mark(),
            Self::Bitmap(model) => model.mark(),
        }
    }

    pub fn rewind(&mut self) {
        match self {
            Self::Bytes(model) => model.rewind(),
            Self::Bitmap(model) => model.rewind(),
        }
    }
}
