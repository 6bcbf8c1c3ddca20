//! Telling a caller how far long work has come.

use std::{fmt, sync::Arc};

/// A part of the work that has its own measure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Compressing, in bytes of input.
    Coding,
    /// Writing packets or strands, in packets.
    Protecting,
    /// Sorting a sequencer's output by strand, in reads.
    Clustering,
    /// Correcting and decoding packets or strands, in packets.
    Mending,
}

/// How far a [`Stage`] has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// What is being done.
    pub stage: Stage,
    /// How much of it is done, in the stage's unit.
    pub done: u64,
    /// How much there is, if that is known.
    pub total: Option<u64>,
}

/// Where statuses go, from any thread. By default they go nowhere.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<dyn Fn(Status) + Send + Sync>>);

impl Progress {
    pub fn new(observer: impl Fn(Status) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(observer)))
    }

    pub fn report(&self, stage: Stage, done: u64, total: Option<u64>) {
        self.0.iter().for_each(|observer| observer(Status { stage, done, total }));
    }
}

// It holds no state of ours that a panic could break, and options were unwind-safe without it.
impl std::panic::UnwindSafe for Progress {}
impl std::panic::RefUnwindSafe for Progress {}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").finish_non_exhaustive()
    }
}
