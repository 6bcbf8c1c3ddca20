//! x
#![allow(dead_code, unused_imports)]
mod alphabet; mod choice; mod code; mod decimal; mod error; mod text; pub mod kernel;
pub use alphabet::{Alphabet, Letter};
pub use code::{Bounds, Builder, Code, Codeword, Effort};
pub use decimal::Decimal;
pub use error::{Damage, Error, Location, Result};
