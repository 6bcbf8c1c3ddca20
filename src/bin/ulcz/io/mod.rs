//! Files, pipes, signals and the progress bar.

mod feed;
mod input;
mod mapping;
mod output;
mod progress;
pub mod signals;

pub use feed::Feed;
pub use input::{Input, named};
pub use output::Output;
pub use progress::Progress;
