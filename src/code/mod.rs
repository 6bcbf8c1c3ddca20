//! Weights go in, and a prefix-free code comes out. There is no I/O.
//!
//! Read `prefix_code` first: it is the public [`Code`]. `design` runs the builder that was chosen
//! (`optimal`, `split` or `alphabetic`), which gives a `tree`. `top_down` and `lexicon` turn symbols
//! into letters or text and back. `entropy` and `bounds` say how good a code can be and must be.

mod alphabetic;
mod bounds;
mod builder;
mod comparison;
mod design;
mod entropy;
mod huffman;
mod levels;
mod lexicon;
mod optimal;
mod prefix_code;
mod ranked;
mod top_down;

mod split;
mod tree;

pub use bounds::Bounds;
pub(crate) use bounds::Guarantees;
pub use builder::{Builder, Effort};
pub use comparison::{Comparison, ComparisonRow, Guarantee};
pub(crate) use design::{Design, MAX_WORDS};
pub(crate) use entropy::{entropy_bits, simple_lower_bound};
pub(crate) use levels::{Uses, grow};
pub use lexicon::Joining;
pub use prefix_code::{Code, Codeword};
pub(crate) use ranked::{Weight, partition_point};
pub(crate) use top_down::{TopDownTree, TreeEdge};
pub(crate) use tree::{Tree, Trie};
