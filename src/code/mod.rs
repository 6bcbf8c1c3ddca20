//! Weights in, prefix-free code out. No I/O.

mod alphabetic;
mod bounds;
mod builder;
mod comparison;
mod design;
mod effort;
mod entropy;
mod huffman;
mod levels;
mod optimal;
mod prefix_code;
mod ranked;
mod split;
mod transcribe;
mod tree;

pub use bounds::Bounds;
pub(crate) use bounds::Guarantees;
pub use builder::Builder;
pub use comparison::{Comparison, ComparisonRow, Guarantee};
pub(crate) use design::{Design, MAX_WORDS};
pub use effort::Effort;
pub(crate) use entropy::{entropy_bits, simple_lower_bound};
pub(crate) use levels::{Uses, grow};
pub use prefix_code::{Code, Codeword};
pub(crate) use ranked::{Weight, partition_point};
pub(crate) use tree::{Tree, Trie};
