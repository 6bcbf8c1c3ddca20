//! A codebook beside an alphabet that was given too.

use super::codebook::Codebook;
use crate::{Alphabet, Error, Result};

/// The alphabet given, or the codebook's; if both are there, they must have the same costs.
pub(crate) fn agreed_alphabet(
    given: Option<&Alphabet>,
    codebook: Option<&Codebook>,
) -> Result<Option<Alphabet>> {
    match (given, codebook.map(Codebook::alphabet)) {
        (Some(given), Some(other)) if given.id() != other.id() => Err(Error::options(format!(
            "the codebook is for the alphabet {other}, whose costs are not those of the {given} given"
        ))),
        (given, other) => Ok(given.or(other).cloned()),
    }
}
