//! The three ways in which a line can be sent.

use super::{coder::LineCoder, options::Options};
use crate::{Alphabet, Codebook, Result, repair::line::LineCode};

pub(super) enum Scheme {
    Bare(Codebook),
    Plain(LineCoder),
    /// The coder writes bits, and the code turns those into letters.
    Repairable(LineCoder, LineCode),
}

impl Scheme {
    pub fn new(alphabet: &Alphabet, options: &Options) -> Result<Self> {
        Ok(match (&options.codebook, options.edits) {
            (Some(codebook), _) if options.is_bare => Self::Bare(codebook.clone()),
            (_, None) => Self::Plain(LineCoder::new(alphabet, alphabet, options)),
            (_, Some(edits)) => {
                let code = LineCode::new(alphabet, edits, 0)?;
                Self::Repairable(LineCoder::new(alphabet, &Alphabet::binary(), options), code)
            }
        })
    }
}
