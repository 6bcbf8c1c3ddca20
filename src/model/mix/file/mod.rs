//! The `mix` method: a block under the model, with a binary arithmetic coder.
//! A block's bytes go in, and its body comes out. Read `block_model.rs` first.

mod block_model;
mod calls;
mod coder;
mod settings;
mod survey;

use settings::MixSettings;

use crate::model::{interface::Family, method::Method};

pub(in crate::model) const FAMILY: Family = Family {
    method: Method::Mix,
    number: 5,
    block_bytes: settings::BLOCK_BYTES,
    uses_context: true,
    read: |fields| Ok(Box::new(MixSettings::read(fields)?)),
    fit: |source| Box::new(survey::standard(source.data, source.sample.is_some())),
    variants: |source| {
        let variants = survey::variants(source.data, source.sample.is_some());
        variants.into_iter().map(|it| Box::new(it) as _).collect()
    },
};
