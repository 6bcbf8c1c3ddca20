//! Signs, and how they make letters.

use crate::Decimal;

/// A cost, as a whole number of the alphabet's smallest decimal place.
pub(crate) type Ticks = u64;

pub(crate) const MAX_SIGNS: usize = 1 << 16;

/// One letter of an [`Alphabet`](crate::Alphabet).
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Letter {
    /// What the letter is called.
    pub name: String,
    /// How it is written. A DNA letter is shown as it is written after a `T`.
    pub spelling: String,
    /// What it costs to send.
    pub cost: Decimal,
}

impl Letter {
    pub(crate) fn new(name: impl Into<String>, spelling: impl Into<String>, cost: Decimal) -> Self {
        Self { name: name.into(), spelling: spelling.into(), cost }
    }
}

#[derive(PartialEq)]
pub(crate) struct Sign {
    pub given: Letter,
    /// Its place in the order that the alphabet was given.
    pub index: u32,
    pub ticks: Ticks,
    /// Whether a letter ends with it, under [`Grammar::Ending`].
    pub terminal: bool,
}

/// How signs make letters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grammar {
    /// Each sign is a letter.
    Finite = 0,
    /// A letter ends at its first terminal sign.
    Ending = 1,
    /// A letter ends as soon as it has as many of sign 0 as of sign 1.
    Balanced = 2,
    /// The channel has memory, and a letter ends when it is back in the home state.
    Returns = 3,
}
