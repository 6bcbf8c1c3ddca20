//! A progress bar, on a terminal and for long work only.

use std::{
    io::{self, IsTerminal, Read},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::input::Input;

const DELAY: Duration = Duration::from_millis(500);

/// Clears itself when dropped.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new(input: &Input, quiet: bool) -> Self {
        if quiet || input.is_terminal() || !io::stderr().is_terminal() {
            return Self(None);
        }
        let template = match input.size() {
            Some(_) => "{spinner} [{wide_bar}] {bytes} of {total_bytes} read, {elapsed}",
            None => "{spinner} {bytes} read, {elapsed}",
        };
        let style = ProgressStyle::with_template(template)
            .expect("the templates are valid")
            .progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(input.size(), ProgressDrawTarget::hidden())
            .with_style(style);
        let later = bar.clone();
        // Without the thread there is merely no bar.
        drop(std::thread::Builder::new().spawn(move || {
            std::thread::sleep(DELAY);
            if !later.is_finished() {
                later.set_draw_target(ProgressDrawTarget::stderr());
                later.enable_steady_tick(Duration::from_millis(100));
            }
        }));
        Self(Some(bar))
    }

    pub fn add(&self, bytes: usize) {
        self.0.iter().for_each(|bar| bar.inc(bytes as u64));
    }

    /// Counts what is read from `input`.
    pub fn follow(&self, input: Input) -> Box<dyn Read> {
        match &self.0 {
            Some(bar) => Box::new(bar.wrap_read(input)),
            None => Box::new(input),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
