//! Where threads wait: a short spin, then sleep.
//!
//! An iteration hands out a hundred jobs of some ten microseconds each, less than it takes to wake a thread,
//! so a thread spins first. Any longer, and it would take time from the thread that it waits for, on a busy
//! machine or under a CPU quota.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Condvar, Mutex};
use std::time::{Duration, Instant};

use super::lock;

/// A few times what it costs to fall asleep and be woken.
pub(super) const SPIN_TIME: Duration = Duration::from_micros(150);
const SPINS_BETWEEN_CLOCKS: usize = 32;

#[derive(Default)]
struct Bed {
    is_asleep: AtomicBool,
    door: Mutex<()>,
    bell: Condvar,
}

/// One bed for each thread.
pub(super) struct Beds {
    beds: Vec<Bed>,
    sleepers: AtomicUsize,
}

impl Beds {
    pub fn new(threads: usize) -> Self {
        Self { beds: (0..threads).map(|_| Bed::default()).collect(), sleepers: AtomicUsize::new(0) }
    }

    /// Returns once `is_ready`, or when `thread` is woken, or after `longest`. Whoever makes it ready must then
    /// wake the thread, if that is not to be missed.
    pub fn wait(&self, thread: usize, longest: Duration, is_ready: impl Fn() -> bool) {
        let spin = || {
            (0..SPINS_BETWEEN_CLOCKS).any(|_| {
                std::hint::spin_loop();
                is_ready()
            })
        };
        if is_ready() || spin() {
            return;
        }
        let began = Instant::now();
        while began.elapsed() < SPIN_TIME {
            if spin() {
                return;
            }
        }
        let bed = &self.beds[thread];
        self.sleepers.fetch_add(1, SeqCst);
        bed.is_asleep.store(true, SeqCst);
        if !is_ready() {
            drop(bed.bell.wait_timeout_while(lock(&bed.door), longest, |()| bed.is_asleep.load(SeqCst)));
        }
        self.get_up(bed);
    }

    /// Says whether `thread` was asleep.
    pub fn wake(&self, thread: usize) -> bool {
        let bed = &self.beds[thread];
        let was_asleep = bed.is_asleep.load(SeqCst) && self.get_up(bed);
        if was_asleep {
            // A sleeper holds the door from its last look at the flag until it listens for the bell.
            drop(lock(&bed.door));
            bed.bell.notify_one();
        }
        was_asleep
    }

    pub fn wake_one(&self) {
        if self.sleepers.load(SeqCst) > 0 {
            (0..self.beds.len()).any(|thread| self.wake(thread));
        }
    }

    fn get_up(&self, bed: &Bed) -> bool {
        let was_asleep = bed.is_asleep.swap(false, SeqCst);
        self.sleepers.fetch_sub(usize::from(was_asleep), SeqCst);
        was_asleep
    }
}
