//! Removes an unfinished file when the process is told to end.

use std::{
    ffi::c_int,
    io::{self, IsTerminal},
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
};

use signal_hook::{
    consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ},
    iterator::Signals,
};

static DOOMED_FILE: Mutex<Option<PathBuf>> = Mutex::new(None);

/// The file to remove. Holding the guard while it is made or renamed makes a signal wait.
pub fn doomed_file() -> MutexGuard<'static, Option<PathBuf>> {
    DOOMED_FILE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn watch() -> io::Result<()> {
    // `nohup` takes the terminal away, and its wish that hang-ups be ignored should stand.
    let hang_up = io::stderr().is_terminal().then_some(SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGXFSZ].into_iter().chain(hang_up))?;
    std::thread::Builder::new().spawn(move || {
        // With SIGXFSZ caught, the write that passed the limit fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let doomed = doomed_file();
            doomed.iter().for_each(|path| drop(std::fs::remove_file(path)));
            end_as_if_by(signal);
        }
    })?;
    Ok(())
}

/// Lets the parent see the signal, which is how a shell knows to stop a loop.
pub fn end_as_if_by(signal: c_int) -> ! {
    drop(signal_hook::low_level::emulate_default_handler(signal));
    std::process::exit(128 + signal)
}
