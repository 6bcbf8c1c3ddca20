//! Work that may take long.
//!
//! Python handles signals only on its main thread, and only when asked. So the work gets a thread of
//! its own, and the caller waits for it without the GIL and asks.

use std::{
    panic::resume_unwind,
    sync::{Mutex, MutexGuard, PoisonError, mpsc},
    thread,
    time::Duration,
};

use pyo3::prelude::*;
use ulcz::Stop;

use crate::values::exception;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// On Ctrl-C this returns at once, and the work ends at its next checkpoint.
pub fn interruptible<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> ulcz::Result<T> + Send + 'static,
) -> PyResult<T> {
    // Nothing is ever sent: the channel closes when the work ends, however it does.
    let (running, mut ended) = mpsc::channel::<()>();
    let stop = Stop::new();
    let workers_stop = stop.clone();
    let worker = thread::Builder::new().spawn(move || {
        let _running = running;
        workers_stop.run(work)
    })?;
    loop {
        let ended = &mut ended;
        if py.detach(move || ended.recv_timeout(SIGNAL_INTERVAL))
            != Err(mpsc::RecvTimeoutError::Timeout)
        {
            break;
        }
        py.check_signals().inspect_err(|_| stop.request())?;
    }
    worker.join().unwrap_or_else(|panic| resume_unwind(panic)).map_err(exception)
}

/// A panic has reached Python as an exception already, so a poisoned lock is not a second error.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
