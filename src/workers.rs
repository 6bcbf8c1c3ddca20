//! Work spread over threads, with the results in order.

use std::{
    cell::OnceCell,
    collections::VecDeque,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::mpsc::{Receiver, sync_channel},
    thread,
};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::{Error, Result, Stop};

/// Each job in flight holds a block, so this also bounds memory.
const MAX_IN_FLIGHT: usize = 16;

/// Threads that start when there is first more than one job. If they cannot, jobs run in place.
pub(crate) struct Workers {
    /// Zero for one on each core.
    threads: usize,
    pool: OnceCell<Option<ThreadPool>>,
}

/// The result of a job that may still be running.
pub(crate) enum Pending<T> {
    Done(Result<T>),
    Running(Receiver<thread::Result<Result<T>>>),
}

impl<T> Pending<T> {
    /// A job's panic continues here, on the caller's thread, as if the job had run in place.
    pub fn wait(self) -> Result<T> {
        match self {
            Self::Done(result) => result,
            Self::Running(receiver) => match receiver.recv() {
                Ok(outcome) => outcome.unwrap_or_else(|panic| resume_unwind(panic)),
                Err(_) => Err(Error::AlreadyFailed),
            },
        }
    }

    /// A task that runs `job`, and the handle for its result.
    fn of(job: impl FnOnce() -> Result<T>) -> (impl FnOnce(), Self) {
        let ((sender, receiver), stop) = (sync_channel(1), Stop::current());
        let job = move || stop.run(|| unless_stopped(job));
        // A panic that reached the pool would abort the process. Sending fails, harmlessly, if the
        // caller has given up after an earlier job's error.
        let task = move || drop(sender.send(catch_unwind(AssertUnwindSafe(job))));
        (task, Self::Running(receiver))
    }
}

fn unless_stopped<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    Stop::check().and_then(|()| job())
}

impl Workers {
    pub fn new(threads: Option<usize>) -> Self {
        Self { threads: threads.unwrap_or(1), pool: OnceCell::new() }
    }

    fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            let cores = || thread::available_parallelism().map_or(1, usize::from);
            let threads = if self.threads == 0 { cores() } else { self.threads }.min(MAX_IN_FLIGHT);
            (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())?
        };
        self.pool.get_or_init(start).as_ref()
    }

    /// How many jobs should be in flight to keep every thread busy.
    pub fn appetite(&self) -> usize {
        self.pool().map_or(1, |pool| (4 * pool.current_num_threads()).min(MAX_IN_FLIGHT))
    }

    pub fn spawn<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Pending<T> {
        let Some(pool) = self.pool() else { return Pending::Done(unless_stopped(job)) };
        let (task, pending) = Pending::of(job);
        pool.spawn_fifo(task);
        pending
    }

    /// Gives `take`, on this thread, the result of `work` for each item in turn.
    pub fn for_each<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator>,
        work: impl Fn(I) -> Result<T> + Sync,
        take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        self.for_each_limited(MAX_IN_FLIGHT, items, work, take)
    }

    /// The same for work that takes much memory, with at most `limit` items in flight.
    pub fn for_each_limited<I: Send, T: Send>(
        &self,
        limit: usize,
        items: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator>,
        work: impl Fn(I) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let (mut items, work) = (items.into_iter(), &work);
        let Some(pool) = (items.len().min(limit) > 1).then(|| self.pool()).flatten() else {
            return items.try_for_each(|item| take(unless_stopped(|| work(item))?));
        };
        pool.in_place_scope_fifo(|scope| {
            let mut in_flight = VecDeque::new();
            loop {
                for item in items.by_ref().take(self.appetite().min(limit) - in_flight.len()) {
                    let (task, pending) = Pending::of(move || work(item));
                    scope.spawn_fifo(|_| task());
                    in_flight.push_back(pending);
                }
                match in_flight.pop_front() {
                    Some(pending) => take(pending.wait()?)?,
                    None => return Ok(()),
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_a_worker_reaches_the_caller_and_spares_the_pool() {
        let workers = Workers::new(Some(2));
        let job = |number: u32| if number == 3 { panic!("job 3") } else { Ok(number) };
        let spawned = || workers.spawn(move || job(3)).wait().map(drop);
        let scoped = || workers.for_each(0..8, job, |_| Ok(()));
        for run in [&spawned as &dyn Fn() -> Result<()>, &scoped] {
            let panic = catch_unwind(AssertUnwindSafe(run)).unwrap_err();
            assert_eq!(panic.downcast_ref(), Some(&"job 3"));
            assert_eq!(workers.spawn(move || job(4)).wait().unwrap(), 4);
        }
    }
}
