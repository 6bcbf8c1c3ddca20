//! The builders, by name.

use crate::{Alphabet, Error, Result, choice::choice};

choice! {
    /// A way to build a prefix-free code.
    pub enum Builder as "builder" {
        /// The cheapest code, with a proof where one is in reach. Never worse than `GolinLi`.
        #[default]
        Optimal = "optimal",
        /// Golin and Li's procedure, in O(n log n) for any alphabet.
        GolinLi = "golin-li",
        /// Mehlhorn's procedure of 1980, for finite alphabets.
        Mehlhorn = "mehlhorn",
        /// The cheapest code whose words sort in the symbols' order, for finite alphabets.
        Alphabetic = "alphabetic",
    }
}

impl Builder {
    pub(crate) fn check_fits(self, alphabet: &Alphabet) -> Result<()> {
        if matches!(self, Self::Mehlhorn | Self::Alphabetic) && alphabet.letter_count().is_none() {
            return Err(Error::options(format!(
                "the {self} builder needs a finite alphabet, and {alphabet} is infinite; \
                 use optimal or golin-li"
            )));
        }
        Ok(())
    }
}
