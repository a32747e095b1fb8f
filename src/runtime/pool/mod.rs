//! The thread pool of one solve.
//!
//! Sums are always cut into the same parts and combined in the same order, whatever the number of
//! threads, so that results repeat bit for bit.

mod graph;
mod parking;
pub mod recording;
mod spin;
#[cfg(test)]
mod tests;
mod workers;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::parameters::threads::{LEAST_TABULATED, PARTS_PER_THREAD, STEPS_BETWEEN_CHECKS};
use crate::error::Halt;
pub(crate) use graph::{Agenda, GraphBuilder, TaskGraph};
use workers::{Workers, this_thread};

/// Says whether the work should be given up.
pub(crate) trait Watch: Sync {
    /// `on_caller` is true on the thread that owns the pool.
    fn should_stop(&self, on_caller: bool) -> bool;

    /// Makes it say so from now on.
    fn interrupt(&self);
}

/// The calling thread and its helpers. The helpers start on first use and end with the pool.
pub(crate) struct ThreadPool<'a> {
    threads: usize,
    workers: OnceLock<Workers>,
    watch: Option<&'a dyn Watch>,
    /// The predicted nanoseconds that have been counted.
    counted: AtomicU64,
    is_abandoned: AtomicBool,
}

impl<'a> ThreadPool<'a> {
    pub fn new(threads: usize, watch: Option<&'a dyn Watch>) -> Self {
        Self {
            threads: threads.max(1),
            workers: OnceLock::new(),
            watch,
            counted: 0.into(),
            is_abandoned: false.into(),
        }
    }

    /// A pool of one thread under the same watch, for the side work of [`Self::beside`].
    pub fn lone(&self) -> Self {
        Self::new(1, self.watch)
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Into how many parts to cut work that has room for `most`, where the result does not depend on the cut.
    pub fn share_count(&self, most: usize) -> usize {
        let even = if most < self.threads { most } else { most / self.threads * self.threads };
        even.clamp(1, PARTS_PER_THREAD * self.threads)
    }

    /// Fails once the work should be given up. Long loops call this every few milliseconds.
    pub fn check(&self) -> Result<(), Halt> {
        let stop = self.watch.is_some_and(|watch| watch.should_stop(this_thread() == 0));
        if stop || self.is_abandoned.load(Relaxed) { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Makes every later check fail.
    pub fn interrupt(&self) {
        self.watch.inspect(|watch| watch.interrupt());
    }

    /// Counts work of so many predicted nanoseconds. Unlike the clock, the count is the same in every run.
    pub fn count(&self, time: u64) {
        self.counted.fetch_add(time, Relaxed);
    }

    pub fn counted(&self) -> u64 {
        self.counted.load(Relaxed)
    }

    /// Makes the checks of this pool alone fail, or lets them pass again.
    pub fn set_abandoned(&self, is_abandoned: bool) {
        self.is_abandoned.store(is_abandoned, Relaxed);
    }

    /// Runs `own` on this thread. A helper that is free calls `side` first, and then helps. So `side` is called any number
    /// of times, also on several threads at once, and must return at once if it has nothing to do.
    pub fn beside<T>(&self, own: impl FnOnce() -> T, side: impl Fn() + Sync) -> T {
        if self.is_serial() {
            return own();
        }
        let (mut own, mut result) = (Some(own), None);
        let mut run_own = || {
            self.call_helper();
            result = own.take().map(|own| own());
        };
        self.workers().run_after(&mut run_own, &|_| side(), &|| self.poll());
        result.expect("the own work has run")
    }

    /// Has a helper look at the side work of [`Self::beside`] again.
    pub fn call_helper(&self) {
        let workers = self.workers();
        workers.announce();
        workers.recruit();
    }

    /// A check at every few thousandth `step` of a loop whose steps take about a microsecond.
    #[inline]
    pub fn check_at(&self, step: usize) -> Result<(), Halt> {
        if (step + 1).is_multiple_of(STEPS_BETWEEN_CHECKS) { self.check() } else { Ok(()) }
    }

    /// Keeps the watch in work that cannot be given up halfway. The next check acts on what it finds.
    pub fn poll(&self) {
        _ = self.check();
    }

    /// `items`, with a poll at every few thousandth.
    #[inline]
    pub fn polled<I: IntoIterator>(&self, items: I) -> impl Iterator<Item = I::Item> {
        items.into_iter().enumerate().map(|(step, item)| {
            _ = self.check_at(step);
            item
        })
    }

    /// Runs `task(thread, item)` for every item; free threads take the items in order. A task may start such a
    /// job itself.
    pub fn for_each<I>(&self, items: I, task: impl Fn(usize, I::Item) + Sync)
    where
        I: Iterator + Send,
    {
        let is_single = items.size_hint().1.is_some_and(|most| most <= 1);
        // A part that touches fresh memory can be slow, so the caller keeps the watch before each.
        let task = |thread, item| {
            if thread == 0 && !is_single {
                self.poll();
            }
            task(thread, item);
        };
        if self.is_serial() || is_single {
            let _job = (!is_single).then(|| recording::job(None));
            return items.for_each(|item| {
                let _task = (!is_single).then(recording::task);
                task(this_thread(), item);
            });
        }
        let (items, workers) = (Mutex::new(items), self.workers());
        let work = |thread| {
            loop {
                let mut rest = lock(&items);
                let Some(item) = rest.next() else { break };
                let is_any_left = rest.size_hint().1 != Some(0);
                drop(rest);
                if is_any_left {
                    workers.recruit();
                }
                task(thread, item);
            }
        };
        workers.run(&work, &|| self.poll());
    }

    /// Runs `first` and `second` side by side.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let (mut tasks, mut results) = ((Some(first), Some(second)), (None, None));
        let both: [&mut (dyn FnMut() + Send); 2] =
            [&mut || results.0 = tasks.0.take().map(|task| task()), &mut || {
                results.1 = tasks.1.take().map(|task| task())
            }];
        self.for_each(both.into_iter(), |_, task| task());
        results.0.zip(results.1).expect("both tasks have run")
    }

    /// `item(k)` for each `k` below `count`, where each is about the work of a line of a matrix.
    pub fn tabulate<T: Clone + Default + Send>(
        &self,
        count: usize,
        item: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        let mut items = vec![T::default(); count];
        let len = count.div_ceil(self.share_count(count / LEAST_TABULATED)).max(1);
        self.for_each(items.chunks_mut(len).enumerate(), |_, (part, items)| {
            self.polled(items).zip(part * len..).for_each(|(out, k)| *out = item(k));
        });
        items
    }

    /// The results of `task` for every item, in order.
    pub fn map<I, R: Send>(&self, items: I, task: impl Fn(I::Item) -> R + Sync) -> Vec<R>
    where
        I: ExactSizeIterator + Send,
    {
        let mut results: Vec<_> = (0..items.len()).map(|_| None).collect();
        self.for_each(items.zip(&mut results), |_, (item, result)| *result = Some(task(item)));
        results.into_iter().flatten().collect()
    }

    /// The same, or the first of its failures.
    pub fn try_map<I, R: Send>(
        &self,
        items: I,
        task: impl Fn(I::Item) -> Result<R, Halt> + Sync,
    ) -> Result<Vec<R>, Halt>
    where
        I: ExactSizeIterator + Send,
    {
        self.map(items, |item| self.check().and_then(|()| task(item))).into_iter().collect()
    }

    /// A recording cuts the work for all threads, and runs it on one.
    pub fn is_serial(&self) -> bool {
        self.threads == 1 || recording::is_on()
    }

    fn workers(&self) -> &Workers {
        self.workers.get_or_init(|| Workers::new(self.threads))
    }
}

/// Locks `mutex`. A panic elsewhere is already on its way to the caller, so poison is ignored.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
