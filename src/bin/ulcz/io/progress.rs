//! A progress bar, on a terminal and for long work only.

use std::{
    io::{self, IsTerminal, Read},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use ulcz::{Stage, Status};

use super::input::Input;

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Clears itself when dropped.
pub struct ProgressDisplay(Option<ProgressBar>);

impl ProgressDisplay {
    pub fn new(input: &Input, quiet: bool) -> Self {
        if quiet || input.is_terminal() || !io::stderr().is_terminal() {
            return Self(None);
        }
        let bar = ProgressBar::with_draw_target(input.size(), ProgressDrawTarget::hidden());
        let drawn = bar.clone();
        // Without the thread there is merely no bar.
        drop(std::thread::Builder::new().spawn(move || {
            std::thread::sleep(DELAY);
            while !drawn.is_finished() {
                drawn.set_style(style(&drawn));
                if drawn.is_hidden() {
                    drawn.set_draw_target(ProgressDrawTarget::stderr());
                }
                drawn.tick();
                std::thread::sleep(TICK);
            }
        }));
        Self(Some(bar))
    }

    /// Shows how far the library has come. Coding moves the bar; other stages are named beside it.
    pub fn observer(&self) -> impl Fn(Status) + Send + Sync + use<> {
        let bar = self.0.clone();
        move |Status { stage, done, total, .. }| {
            let Some(bar) = &bar else { return };
            let of_total = total.map(|total| format!(" of {total}")).unwrap_or_default();
            match stage {
                Stage::Coding => bar.set_position(done),
                Stage::Protecting => bar.set_message(format!("{done}{of_total} packets written, ")),
                Stage::Clustering => bar.set_message(format!("{done}{of_total} reads sorted, ")),
                _ => bar.set_message(format!("{done}{of_total} packets read, ")),
            }
        }
    }

    /// Moves the bar by what is read from `input`.
    pub fn follow(&self, input: Input) -> Box<dyn Read> {
        match &self.0 {
            Some(bar) => Box::new(bar.wrap_read(input)),
            None => Box::new(input),
        }
    }
}

/// Work can go on after the last byte is read, and a full bar would say that it is over.
fn style(bar: &ProgressBar) -> ProgressStyle {
    let template = match bar.length() {
        Some(size) if bar.position() < size => {
            "{spinner} [{wide_bar}] {bytes} of {total_bytes}, {msg}{elapsed}"
        }
        Some(_) => "{spinner} still working, {msg}{elapsed}",
        None => "{spinner} {bytes}, {msg}{elapsed}",
    };
    ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> ")
}

impl Drop for ProgressDisplay {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
