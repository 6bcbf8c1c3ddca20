//! Bytes as binary decisions, and the contexts in which they are made.

mod history;
mod model;
mod profile;
mod prose;
mod tree;

pub(super) use model::ByteModel;
pub(super) use profile::Profile;
pub(super) use tree::Tree;
