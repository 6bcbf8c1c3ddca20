//! What can go wrong, as types.

use std::{fmt, io};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation failed.
///
/// [`Encoder`](crate::Encoder) and [`Decoder`](crate::Decoder) have to return [`io::Error`] from
/// their trait methods. `Error::from` takes the typed error back out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The underlying reader or writer failed.
    #[error(transparent)]
    Io(io::Error),

    /// A description of an alphabet is not valid.
    #[error("{cause}; a valid form is {example}")]
    #[non_exhaustive]
    Alphabet {
        /// What is wrong with it.
        cause: String,
        /// A valid description of the same kind.
        example: String,
    },

    /// A table of weights is not valid.
    #[error("{}{cause}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
    #[non_exhaustive]
    Weights {
        /// The line at fault, from 1, if one is.
        line: Option<u64>,
        /// What is wrong with it.
        cause: String,
    },

    /// A codebook is not valid.
    #[error("not a valid codebook: {cause}")]
    #[non_exhaustive]
    Codebook {
        /// What is wrong with it.
        cause: String,
    },

    /// The options contradict each other.
    #[error("{cause}")]
    #[non_exhaustive]
    Options {
        /// How they do.
        cause: String,
    },

    /// Something is larger than its documented limit.
    #[error("{what}: {actual} is over the limit of {limit}")]
    #[non_exhaustive]
    Limit {
        /// The quantity.
        what: &'static str,
        /// Its value.
        actual: u64,
        /// The largest value allowed.
        limit: u64,
    },

    /// Letter text holds something that the channel cannot have sent.
    #[error("line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Text {
        /// The line, from 1.
        line: u64,
        /// The character in that line, from 1.
        column: u64,
        /// What is wrong there.
        cause: String,
    },

    /// Compressed data cannot be read.
    #[error("{location}: {damage}{}", hint.as_ref().map(|hint| format!(" ({hint})")).unwrap_or_default())]
    #[non_exhaustive]
    Damaged {
        /// What was found.
        damage: Damage,
        /// Where it was found.
        location: Location,
        /// A likely cause other than a faulty medium.
        hint: Option<String>,
    },

    /// The input is not a `.ulc` file, and no alphabet was given to read it as letter text.
    #[error("not a .ulc file; to read it as letter text, its alphabet is needed")]
    AlphabetNeeded,

    /// The data was written with a codebook, and none was given.
    #[error("written with a codebook; to read it, give the same codebook")]
    CodebookNeeded,

    /// The data was written with another codebook than the one given.
    #[error(
        "wrong codebook: written with codebook {expected:08x}, but this one is {actual:08x}; give the original"
    )]
    #[non_exhaustive]
    WrongCodebook {
        /// The identifier in the file.
        expected: u32,
        /// The identifier of the codebook given.
        actual: u32,
    },

    /// The data was written with a sample, and none was given.
    #[error("written with a sample; to read it, give the same sample")]
    SampleNeeded,

    /// The data was written with another sample than the one given.
    #[error(
        "wrong sample: written with sample {expected:08x}, but this one is {actual:08x}; give the original"
    )]
    #[non_exhaustive]
    WrongSample {
        /// The identifier in the file.
        expected: u32,
        /// The identifier of the sample given.
        actual: u32,
    },

    /// Symbols or letters that were given to a [`Code`](crate::Code) do not fit it.
    #[error("at position {position}: {fault}")]
    #[non_exhaustive]
    Word {
        /// Where in what was given, from 0.
        position: usize,
        /// What is wrong there.
        fault: WordFault,
    },

    /// A line cannot be sent, or a line of letters stands for no message. Other lines are not affected.
    #[error("{cause}")]
    #[non_exhaustive]
    Message {
        /// What is wrong, or the likely causes.
        cause: String,
    },

    /// Too little of a repairable text or pool could be read.
    #[error("cannot be repaired: {}; {cause}", shortfall(*is_pool, *found, *needed))]
    #[non_exhaustive]
    Unrecoverable {
        /// Whether the numbers are of strands, and not of a text's packets.
        is_pool: bool,
        /// How many were read.
        found: u64,
        /// How many are needed, at least.
        needed: u64,
        /// What is known of why, and what may help.
        cause: String,
    },

    /// The output would pass [`DecoderOptions::max_output`](crate::DecoderOptions::max_output).
    #[error(
        "the output is larger than the {limit} bytes allowed; if you trust the data, raise the limit"
    )]
    #[non_exhaustive]
    OutputLimit {
        /// The number of bytes allowed.
        limit: u64,
    },

    /// No prefix-free code for so many symbols keeps every word within the cost that was allowed.
    #[error(
        "{symbols} symbols do not fit in words that cost at most {max_cost}; \
         raise the limit to at least {least}"
    )]
    #[non_exhaustive]
    MaxCost {
        /// The number of symbols.
        symbols: usize,
        /// The limit that was given.
        max_cost: crate::Decimal,
        /// The least limit for which there is a code.
        least: crate::Decimal,
    },

    /// The caller asked for the work to be ended early.
    #[error("stopped on request")]
    Stopped,

    /// Input changed between being counted and being coded, as a mapped file can.
    #[error("the input changed while it was being read; try again when nothing is writing to it")]
    InputChanged,

    /// An encoder or decoder was used again after it had failed.
    #[error("the stream has already failed; start a new one")]
    AlreadyFailed,
}

/// What is wrong with compressed data.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// The data ends too early.
    #[error("the data ends too early")]
    Truncated,
    /// Something follows the end of the stream.
    #[error("something follows the end of the stream")]
    Trailing,
    /// A CRC-32 does not match.
    #[error("checksum mismatch: stored {stored:08x}, computed {computed:08x}")]
    #[non_exhaustive]
    Checksum {
        /// The value in the data.
        stored: u32,
        /// The value computed from the data.
        computed: u32,
    },
    /// A format version that this release does not know.
    #[error("unknown format version {0}; this release reads version 1, so try a newer one")]
    UnknownVersion(u64),
    /// A method that this release does not know.
    #[error("unknown method {0}; this release knows 0 to 5, so try a newer one")]
    UnknownMethod(u64),
    /// A size is over the format's limit.
    #[error("{what}: {actual} is over the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// The quantity.
        what: &'static str,
        /// Its value.
        actual: u64,
        /// The largest value allowed.
        limit: u64,
    },
    /// The data breaks a rule of the format.
    #[error("{0}")]
    Invalid(&'static str),
}

/// Why symbols or letters do not fit a [`Code`](crate::Code).
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WordFault {
    /// The code has no symbol of this number.
    #[error("the code has no symbol {0}")]
    UnknownSymbol(usize),
    /// The alphabet has no letter of this index.
    #[error("the alphabet has no letter {0}")]
    UnknownLetter(u32),
    /// No word continues with this letter.
    #[error("no word continues with the letter {0}")]
    DeadEnd(u32),
    /// The letters end inside a word.
    #[error("the letters end inside a word")]
    Unfinished,
}

/// A place in compressed data.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The block, from 1; `None` outside any block.
    pub block: Option<u64>,
    /// Where the block or header starts in a `.ulc` file; `None` in letter text.
    pub byte: Option<u64>,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.block, self.byte) {
            (Some(block), Some(byte)) => write!(f, "block {block} at byte {byte}"),
            (Some(block), None) => write!(f, "block {block}"),
            (None, Some(byte)) => write!(f, "file header at byte {byte}"),
            (None, None) => f.write_str("letter text"),
        }
    }
}

impl Error {
    pub(crate) fn codebook(cause: String) -> Self {
        Self::Codebook { cause }
    }

    pub(crate) fn options(cause: String) -> Self {
        Self::Options { cause }
    }

    /// Says where damage was found, which the code that finds it does not know.
    pub(crate) fn located(self, location: Location, hint: Option<&'static str>) -> Self {
        let hint = hint.map(String::from);
        match self {
            Self::Damaged { damage, hint: own, .. } => {
                Self::Damaged { damage, location, hint: hint.or(own) }
            }
            Self::Limit { what, actual, limit } => {
                Self::Damaged { damage: Damage::TooLarge { what, actual, limit }, location, hint }
            }
            other => other,
        }
    }
}

/// Passes `actual` through if it is at most `limit`.
pub(crate) fn at_most(what: &'static str, actual: u64, limit: usize) -> Result<usize> {
    match usize::try_from(actual) {
        Ok(actual) if actual <= limit => Ok(actual),
        _ => Err(Error::Limit { what, actual, limit: limit as u64 }),
    }
}

/// The error for data that breaks a rule of the format.
pub(crate) fn invalid(rule: &'static str) -> Error {
    Damage::Invalid(rule).into()
}

/// A user's text as it may stand in a one-line message: quoted, escaped and short.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Another crate's message, which may echo a user's text, with control characters escaped.
pub(crate) fn one_line(message: impl fmt::Display) -> String {
    let escape = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
    message.to_string().trim().chars().take(300).map(escape).collect()
}

fn shortfall(is_pool: bool, found: u64, needed: u64) -> String {
    let unit = if is_pool { "strand" } else { "packet" };
    match (found, needed) {
        (0, ..=1) => format!("no {unit}s found"),
        (1, _) => format!("found 1 {unit}, but at least {needed} are needed"),
        _ => format!("found {found} {unit}s, but at least {needed} are needed"),
    }
}

impl From<Damage> for Error {
    fn from(damage: Damage) -> Self {
        Self::Damaged { damage, location: Location::default(), hint: None }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(error) => error,
            other => Self::new(io::ErrorKind::InvalidData, other),
        }
    }
}
