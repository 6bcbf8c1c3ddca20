//! Bytes as binary decisions, and the contexts in which they are made.
//!
//! Read `model` first. `tree` spells a byte as decisions, and `profile` makes their contexts from
//! what `prose` and `history` remember of the bytes before.

mod history;
mod model;
mod profile;
mod prose;
mod tree;

pub(super) use model::ByteModel;
pub(super) use profile::Profile;
pub(super) use tree::ByteTree;
