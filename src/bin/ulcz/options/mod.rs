//! Arguments that several commands take: words from the command line in, the library's options out.
//! Read `coding.rs` first.

mod coding;
mod common;
mod files;
mod load;
mod messaging;
mod names;
mod reading;
mod repairing;
mod values;

pub use coding::{CodingArgs, DesignArgs};
pub use common::Common;
pub use files::{Files, for_each_file};
pub use load::load_alphabet;
pub use messaging::Messaging;
pub use names::{OutputKind, check_name};
pub use reading::ReadingArgs;
