//! Files, pipes, signals and the progress bar.
//!
//! Paths go in, and an [`Input`] to read and an [`Output`] to write come out. An output gets its
//! name only once it is whole. Read `input.rs` and `output.rs` first.

mod feed;
mod input;
mod mapping;
mod memory;
mod output;
mod progress;
pub mod signals;
mod staging;

pub use feed::Feed;
pub use input::{Input, is_same_file, is_unchanged, named};
pub use output::{Exists, Output, is_closed_pipe};
pub use progress::ProgressDisplay;
