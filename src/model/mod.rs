//! Bytes to bits and back, behind one interface.
//!
//! A block's bytes go in, and a smaller body comes out, which the shaper then turns into letters.
//! Read `interface` first. A model is a file that implements [`Model`], and a line in [`FAMILIES`],
//! from which headers, planning and reports learn of it.

mod ans;
mod interface;
mod lzma;
mod method;
mod mix;
mod ppmd;
mod sample;

pub(crate) use interface::{Aids, Family, Model, ModelInput};
pub use method::Method;
pub(crate) use mix::LineModel;
pub use sample::Sample;

/// In the order in which `best` prefers them on a tie.
pub(crate) static FAMILIES: &[Family] = &[lzma::FAMILY, ppmd::FAMILY, ans::FAMILY, mix::FAMILY];

impl Method {
    /// The model behind it, if it has one.
    pub(crate) fn family(self) -> Option<&'static Family> {
        FAMILIES.iter().find(|family| family.method == self)
    }
}
