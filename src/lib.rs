//! Compression for channels whose letters have unequal costs: a dash lasts twice a dot, a long run
//! on a disk takes more cells, a DNA base takes more synthesis cycles.
//!
//! - An [`Alphabet`] describes the channel.
//! - [`Code`] builds a prefix-free code for weights, by default the proved optimum, and can limit
//!   the cost of a word. [`Weights`] reads them from a table or counts them in a sample.
//! - [`Encoder`] and [`Decoder`] stream data to and from a `.ulc` file or the channel's own
//!   letters; [`compress`] and [`decompress`] do it in memory.
//! - A [`Report`] compares the cost with the entropy bound.
//! - [`message`] sends short lines, one at a time. [`repair`] makes letters survive noise.
//! - A [`Stop`] ends long work early.
//!
//! ```
//! use ulcz::{Alphabet, DecoderOptions, Format, Options};
//!
//! let alphabet: Alphabet = "telegraph".parse()?;
//! let options = Options::new().alphabet(alphabet.clone()).format(Format::Letters);
//! let (sent, report) = ulcz::compress(b"what hath god wrought", &options)?;
//!
//! let count = |letter| sent.iter().filter(|&&byte| byte == letter).count() as u64;
//! assert_eq!(report.total_cost, (count(b'.') + 2 * count(b'-')).into());
//!
//! let received = ulcz::decompress(&sent, &DecoderOptions::new().alphabet(alphabet))?;
//! assert_eq!(received, b"what hath god wrought");
//! # Ok::<(), ulcz::Error>(())
//! ```
//!
//! The default `cli` feature builds the `ulcz` command. Turn it off to use only the library.

mod alphabet;
mod choice;
mod code;
mod decimal;
mod encoding;
mod error;
mod fields;
mod frame;
mod kernel;
mod lookahead;
pub mod message;
mod model;
mod picture;
mod printable;
mod progress;
pub mod repair;
mod report;
mod shaper;
mod stop;
mod stream;
mod table;
mod text;
#[cfg(feature = "unstable-bench")]
#[doc(hidden)]
pub mod unstable_bench;
mod weights;
mod workers;

pub use alphabet::{Alphabet, AlphabetBuilder, Letter, LetterRule, State, Transition};
pub use code::{
    Bounds, Builder, Code, Codeword, Comparison, ComparisonRow, Effort, Guarantee, Joining,
};
pub use decimal::{Decimal, DecimalError};
pub use error::{Damage, Error, Location, Result, WordFault};
pub use model::{Method, Sample};
pub use printable::printable;
pub use progress::{Stage, Status};
pub use report::{Protection, Report, SymbolRow, TableRange};
pub use stop::Stop;
pub use stream::{
    Decoder, DecoderOptions, Encoder, Format, Options, Tables, compress, decompress, inspect,
    is_ulc,
};
pub use table::{Codebook, Symbols};
pub use weights::{Columns, Entry, Guess, Listing, Weights};
