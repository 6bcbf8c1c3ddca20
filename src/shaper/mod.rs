//! The shaper: any bits in, signs at the channel's capacity out.
//!
//! It is an arithmetic *decoder*. The bits, scrambled, are read as a fraction, and each sign
//! narrows an interval around it by that sign's ideal probability, `2^(-c * cost)`. When the
//! interval is narrow enough to tell every bit, the signs have cost `bits / c`, whatever the bits
//! were. The [`Unshaper`] follows the same intervals.
//!
//! For speed, signs are grouped into *phrases*, the leaves of a tree of nested slot ranges, and the
//! interval is only rescaled after a whole phrase. Short messages walk that tree sign by sign;
//! long ones use a table of its leaves. Both take the same steps in integers.

mod closing;
mod fraction;
mod interval;
mod phrases;
mod readings;
mod shape;
mod tree;
mod unshape;

pub(crate) use shape::Shaper;
pub(crate) use unshape::{SignSource, Unshaper};

#[cfg(test)]
mod tests;
