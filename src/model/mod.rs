//! Bytes to bits and back, behind one interface.
//!
//! A model is a file that implements [`Model`], and a line in [`FAMILIES`]. Headers, planning and
//! reports learn of it from there.

mod ans;
mod interface;
mod leading_zero;
mod lzma;
mod method;
mod mix;
mod ppmd;
mod sample;

pub(crate) use interface::{Aids, Family, Model, Source};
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
