//! The `ulcz` command.

mod commands;
mod export;
mod io;
mod options;
mod print;
mod usage;

use std::process::ExitCode;

use clap::Parser;

use crate::{commands::Cli, io::signals, usage::Usage};

fn main() -> ExitCode {
    let Err(error) = Cli::parse().run() else { return ExitCode::SUCCESS };
    if error.chain().any(is_closed_pipe) {
        signals::end_as_if_by(signal_hook::consts::SIGPIPE);
    }
    print::error(&error);
    ExitCode::from(if error.chain().any(is_wrong_usage) { 2 } else { 1 })
}

fn is_closed_pipe(cause: &(dyn std::error::Error + 'static)) -> bool {
    let io_error = match cause.downcast_ref() {
        Some(ulcz::Error::Io(error)) => Some(error),
        _ => cause.downcast_ref::<std::io::Error>(),
    };
    io_error.is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
}

fn is_wrong_usage(cause: &(dyn std::error::Error + 'static)) -> bool {
    cause.is::<Usage>() || matches!(cause.downcast_ref(), Some(ulcz::Error::Alphabet { .. }))
}
