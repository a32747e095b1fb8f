//! Helper threads that join a job within a microsecond.
//!
//! An iteration hands out a hundred jobs of some ten microseconds each, less than it takes to wake
//! a sleeping thread, so helpers spin for a while between jobs.
#![allow(unsafe_code)]

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use super::lock;

/// Spins before a waiting thread starts to offer its core to others: about ten microseconds.
const SPINS: u32 = 400;
/// Offers of the core before an idle helper sleeps: about a millisecond.
const YIELDS: u32 = 3000;

type Job<'a> = &'a (dyn Fn(usize) + Sync);

thread_local! {
    static IS_HELPER: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn on_helper() -> bool {
    IS_HELPER.get()
}

/// Waits actively for another thread to make `ready` true.
#[inline]
pub(crate) fn wait_until(mut ready: impl FnMut() -> bool) {
    let mut spins = 0;
    while !ready() {
        if spins < SPINS {
            spins += 1;
            std::hint::spin_loop();
        } else {
            thread::yield_now();
        }
    }
}

#[derive(Default)]
struct Shared {
    /// The address of the open [`Job`], or null.
    job: AtomicPtr<()>,
    /// Counts the jobs posted.
    posted: AtomicUsize,
    /// Helpers that may be using the job.
    inside: AtomicUsize,
    /// Set from posting a job until the last helper has left it.
    busy: AtomicBool,
    dismissed: AtomicBool,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

impl Shared {
    fn serve(&self, thread: usize) {
        IS_HELPER.set(true);
        let mut seen = 0;
        while !self.dismissed.load(SeqCst) {
            let mut waited = 0;
            wait_until(|| {
                waited += 1;
                if waited > SPINS + YIELDS {
                    thread::park();
                }
                self.posted.load(SeqCst) != seen
            });
            seen = self.posted.load(SeqCst);
            self.inside.fetch_add(1, SeqCst);
            // SAFETY: a non-null pointer is to the `job` of a call of `Workers::run` that has not yet
            // cleared it. That call then waits for `inside`, raised above, to fall to zero before it
            // returns or unwinds, so the job outlives this use. The job is `Sync`.
            if let Some(job) = unsafe { self.job.load(SeqCst).cast::<Job<'_>>().as_ref() }
                && let Err(panic) = catch_unwind(AssertUnwindSafe(|| job(thread)))
            {
                *lock(&self.panic) = Some(panic);
            }
            self.inside.fetch_sub(1, SeqCst);
        }
    }
}

pub(super) struct Workers {
    shared: Arc<Shared>,
    helpers: Vec<JoinHandle<()>>,
}

impl Workers {
    /// Starts as many of `count` helpers as the system allows.
    pub fn new(count: usize) -> Self {
        let shared = Arc::new(Shared::default());
        let start = |thread| {
            let shared = Arc::clone(&shared);
            thread::Builder::new().name("freepath".into()).spawn(move || shared.serve(thread)).ok()
        };
        Self { helpers: (1..=count).map_while(start).collect(), shared }
    }

    /// Runs `job(0)` here, and `job(k)` on each helper `k` that turns up before that has returned.
    /// A job started from inside another runs on its own thread alone.
    pub fn run(&self, job: Job<'_>, while_waiting: &dyn Fn()) {
        let shared = &*self.shared;
        if shared.busy.swap(true, SeqCst) {
            return job(0);
        }
        shared.job.store(std::ptr::from_ref(&job).cast_mut().cast(), SeqCst);
        self.call_helpers();
        let mut outcome = catch_unwind(AssertUnwindSafe(|| job(0)));
        shared.job.store(std::ptr::null_mut(), SeqCst);
        let mut waited = 0;
        wait_until(|| {
            waited = (waited + 1) % YIELDS;
            if waited == 0 && outcome.is_ok() {
                outcome = catch_unwind(AssertUnwindSafe(while_waiting));
            }
            shared.inside.load(SeqCst) == 0
        });
        let helper_panic = lock(&shared.panic).take();
        shared.busy.store(false, SeqCst);
        if let Some(panic) = outcome.err().or(helper_panic) {
            resume_unwind(panic);
        }
    }

    fn call_helpers(&self) {
        self.shared.posted.fetch_add(1, SeqCst);
        self.helpers.iter().for_each(|helper| helper.thread().unpark());
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.shared.dismissed.store(true, SeqCst);
        self.call_helpers();
        // Helpers catch their own panics, so a join has nothing to report.
        self.helpers.drain(..).for_each(|helper| drop(helper.join()));
    }
}
