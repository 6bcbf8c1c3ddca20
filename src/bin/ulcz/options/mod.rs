//! Arguments that several commands take.

mod coding;
mod common;
mod files;
mod load;
mod reading;
mod values;

pub use coding::{Coding, Design};
pub use common::Common;
pub use files::Files;
pub use load::load_alphabet;
pub use reading::Reading;
