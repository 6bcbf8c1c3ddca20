//! The `ulcz` command.

mod commands;
mod export;
mod io;
mod options;
mod print;
mod usage;

use std::process::ExitCode;

use crate::{
    commands::Cli,
    io::{is_closed_pipe, signals},
    usage::Usage,
};

fn main() -> ExitCode {
    let Err(error) = Cli::from_command_line().run() else { return ExitCode::SUCCESS };
    if is_closed_pipe(&error) {
        signals::end_as_if_by(libc::SIGPIPE);
    }
    print::error(&error);
    ExitCode::from(if error.chain().any(is_wrong_usage) { 2 } else { 1 })
}

fn is_wrong_usage(cause: &(dyn std::error::Error + 'static)) -> bool {
    cause.is::<Usage>() || matches!(cause.downcast_ref(), Some(ulcz::Error::Alphabet { .. }))
}
