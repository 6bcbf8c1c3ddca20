//! The shaper: any bits in, signs at the channel's capacity out. Read `shape.rs` first.
//!
//! It is an arithmetic *decoder* used as an encoder. The bits, scrambled, are read as a number
//! between 0 and 1. Each sign narrows an interval around that number by the sign's share, which is
//! `2^(-capacity * cost)`. Once the interval is so narrow that it fixes every bit, the signs have
//! cost `bits / capacity`, whatever the bits were. The [`Unshaper`] follows the same intervals, and
//! reads the bits off their ends.
//!
//! For speed, the interval is rescaled only after a *phrase* of several signs. A phrase is a leaf of
//! the tree in `tree.rs`. Short messages walk that tree sign by sign; long ones look whole phrases
//! up in a table. Both take the same steps in integers.

mod fraction;
mod phrases;
mod readings;
mod shape;
mod tree;
mod unshape;

pub(crate) use shape::Shaper;
pub(crate) use unshape::{SignSource, Unshaper};

#[cfg(test)]
mod tests;
