//! The clock, the limits and the observer of one solve.

use std::fmt;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock};
use std::time::Instant;

use super::pool::{Watch, lock};
use super::{Observer, Progress};
use crate::options::Options;

/// Seconds after which the observer is due again inside a long phase. It waits until the next poll too.
const HEARTBEAT: f64 = 0.05;

/// Adds the time that `work` takes to `seconds`.
pub(crate) fn timed<T>(seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let (began, result) = (Instant::now(), work());
    *seconds += began.elapsed().as_secs_f64();
    result
}

/// What ends a solve early.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    IterationLimit,
    TimeLimit,
    Interrupted,
}

pub(crate) struct Monitor<'a> {
    began: Instant,
    time_limit: f64,
    iteration_limit: usize,
    log_level: usize,
    iterations: AtomicUsize,
    stopped: OnceLock<Stop>,
    /// The observer, and what it was last told.
    observer: Mutex<(&'a mut dyn Observer, Progress)>,
}

impl<'a> Monitor<'a> {
    pub fn new(options: &Options, observer: &'a mut dyn Observer) -> Self {
        let unknown = Progress {
            iteration: 0,
            seconds: 0.0,
            primal_objective: f64::NAN,
            dual_objective: f64::NAN,
            primal_residual: f64::NAN,
            dual_residual: f64::NAN,
            gap: f64::NAN,
        };
        Self {
            began: Instant::now(),
            time_limit: options.time_limit,
            iteration_limit: options.iteration_limit,
            log_level: options.log,
            iterations: AtomicUsize::new(0),
            stopped: OnceLock::new(),
            observer: Mutex::new((observer, unknown)),
        }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    pub fn iterations(&self) -> usize {
        self.iterations.load(Relaxed)
    }

    /// The limit or request that ended the solve, if any has.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped.get().copied()
    }

    pub fn logs(&self, level: usize) -> bool {
        self.log_level >= level
    }

    pub fn log(&self, level: usize, line: fmt::Arguments<'_>) {
        if self.logs(level) {
            lock(&self.observer).0.log(&line.to_string());
        }
    }

    /// Tells the observer of an iterate.
    pub fn report(&self, progress: Progress) {
        let mut guard = lock(&self.observer);
        guard.1 = progress;
        if guard.0.progress(&progress).is_break() {
            self.stop(Stop::Interrupted);
        }
    }

    /// Whether another iteration may begin.
    pub fn may_iterate(&self) -> bool {
        if self.iterations() >= self.iteration_limit {
            self.stop(Stop::IterationLimit);
        }
        !self.should_stop(true)
    }

    pub fn count_iteration(&self) {
        self.iterations.fetch_add(1, Relaxed);
    }

    /// The first reason to stop is the one that counts.
    fn stop(&self, reason: Stop) {
        self.stopped.get_or_init(|| reason);
    }
}

impl Watch for Monitor<'_> {
    fn should_stop(&self, on_caller: bool) -> bool {
        let seconds = self.seconds();
        if seconds >= self.time_limit {
            self.stop(Stop::TimeLimit);
        }
        if on_caller && self.stopped().is_none() {
            let last = lock(&self.observer).1;
            if seconds - last.seconds >= HEARTBEAT {
                self.report(Progress { seconds, ..last });
            }
        }
        self.stopped().is_some()
    }
}
