//! What turns a line into decisions, each with its chance.

use super::{
    options::{MAX_LINE_BYTES, Options},
    words::WordModel,
};
use crate::model::LineModel;

pub(super) enum LinePredictor {
    Mixing(Box<LineModel>),
    Words(WordModel),
}

impl LinePredictor {
    /// With what names it in a check: a kind, and an identifier. Kind 0 is the built-in texts.
    pub fn new(options: &Options) -> (Self, [u32; 2]) {
        match (&options.sample, &options.codebook) {
            (None, None) => (Self::Mixing(LineModel::english().into()), [0, 0]),
            (Some(sample), _) => (Self::Mixing(LineModel::primed(sample).into()), [1, sample.id()]),
            (_, Some(codebook)) => (Self::Words(WordModel::new(codebook)), [2, codebook.id()]),
        }
    }

    pub fn encode(&mut self, line: &[u8], coder: &mut impl FnMut(bool, u16)) {
        match self {
            Self::Mixing(model) => model.encode(line, coder),
            Self::Words(model) => model.encode(line, coder),
        }
    }

    pub fn decode(&mut self, coder: &mut impl FnMut(u16) -> Option<bool>) -> Option<Vec<u8>> {
        match self {
            Self::Mixing(model) => model.decode(MAX_LINE_BYTES, coder),
            Self::Words(model) => model.decode(coder),
        }
    }
}
