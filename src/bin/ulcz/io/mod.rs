//! Files, pipes, signals and the progress bar.

mod feed;
mod input;
mod mapping;
mod memory;
mod output;
mod progress;
pub mod signals;
mod staging;

pub use feed::Feed;
pub use input::{Input, is_unchanged, named};
pub use output::{Exists, Output, is_closed_pipe};
pub use progress::Progress;
