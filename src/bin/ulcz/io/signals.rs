//! Removes an unfinished file when the process is told to end, or cannot go on.
//!
//! The handler does the work itself, so that it needs no thread and no memory.
#![allow(unsafe_code)]

use std::{
    ffi::{CString, c_char, c_int},
    os::unix::ffi::OsStrExt,
    path::Path,
    ptr,
    sync::atomic::{AtomicPtr, Ordering::SeqCst},
};

use libc::{SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

const ENDING: [c_int; 9] =
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGABRT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];

/// Null, or a path that is never freed: a handler on another thread may be reading it.
static DOOMED_FILE: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

/// Has `path` removed if the process ends early. Once a file is renamed, that does nothing.
pub fn doom(path: &Path) {
    let path = CString::new(path.as_os_str().as_bytes());
    DOOMED_FILE.store(path.map_or(ptr::null_mut(), CString::into_raw), SeqCst);
    // SAFETY: all zeros is a valid `sigaction`, and the handler calls only what is
    // async-signal-safe.
    unsafe {
        // The write that passes a limit on file sizes then fails like any other.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        for signal in ENDING {
            let mut current: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut current);
            // `nohup` and shells ignore signals on purpose.
            if current.sa_sigaction != libc::SIG_IGN {
                libc::signal(signal, on_signal as *const () as usize);
            }
        }
    }
}

pub(super) fn remove_doomed_file() {
    let path = DOOMED_FILE.load(SeqCst);
    if !path.is_null() {
        // SAFETY: it came from a `CString` that is never freed.
        unsafe { libc::unlink(path) };
    }
}

extern "C" fn on_signal(signal: c_int) {
    remove_doomed_file();
    end_as_if_by(signal);
}

/// Lets the parent see the signal, which is how a shell knows to stop a loop.
pub fn end_as_if_by(signal: c_int) -> ! {
    // SAFETY: these calls are async-signal-safe, and `sigemptyset` makes the set valid.
    unsafe {
        let mut set: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&mut set);
        libc::sigaddset(&mut set, signal);
        libc::signal(signal, libc::SIG_DFL);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &set, ptr::null_mut());
        libc::raise(signal);
        libc::_exit(128 + signal)
    }
}
