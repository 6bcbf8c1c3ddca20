//! Ending long work early, from another thread.

use std::{
    cell::RefCell,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use crate::{Error, Result};

thread_local! {
    /// The innermost [`Stop::run`] on this thread.
    static CURRENT: RefCell<Option<Stop>> = const { RefCell::new(None) };
}

/// A way to end this crate's long work early, as on Ctrl-C. Clones share one request.
///
/// After a request, the work under [`Stop::run`] fails with [`Error::Stopped`] at its next
/// checkpoint, on every thread that it uses.
///
/// ```
/// use ulcz::{Builder, Code, Error, Stop};
///
/// let (alphabet, stop) = ("costs:1,3.14159".parse()?, Stop::new());
/// stop.request(); // Usually on a clone, from another thread.
/// let code = stop.run(|| Code::build(&alphabet, &[5, 3, 2, 1], Builder::Optimal));
/// assert!(matches!(code, Err(Error::Stopped)));
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// One that has not been requested.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to end. This cannot be taken back.
    pub fn request(&self) {
        self.0.store(true, Relaxed);
    }

    /// Calls `work` on this thread, and lets a request end what this crate does for it.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        let _outer = Restore(CURRENT.replace(Some(self.clone())));
        work()
    }

    /// The one that this thread's work runs under. A job for another thread should `run` under it.
    pub(crate) fn current() -> Self {
        CURRENT.with_borrow(Clone::clone).unwrap_or_default()
    }

    pub(crate) fn is_requested(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// A checkpoint for long loops.
    pub(crate) fn check() -> Result<()> {
        let is_requested =
            CURRENT.with_borrow(|stop| stop.as_ref().is_some_and(Self::is_requested));
        if is_requested { Err(Error::Stopped) } else { Ok(()) }
    }
}

/// Puts the outer [`Stop`] back, even after a panic.
struct Restore(Option<Stop>);

impl Drop for Restore {
    fn drop(&mut self) {
        CURRENT.set(self.0.take());
    }
}
