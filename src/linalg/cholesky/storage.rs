//! The factor's values while threads fill them: each panel is written once, then only read.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::slice;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU8};

use super::symbolic::Panel;
use crate::runtime::wait_until;

const UNTOUCHED: u8 = 0;
const CLAIMED: u8 = 1;
const FINISHED: u8 = 2;

/// Shares one allocation among threads, panel by panel, at the cost of one load per read. A lock
/// per panel would cost more than most updates do.
pub(super) struct SharedPanels<'a> {
    panels: &'a [Panel],
    values: *mut f64,
    state: &'a [AtomicU8],
    abandoned: AtomicBool,
    borrow: PhantomData<&'a mut [f64]>,
}

// SAFETY: `state` gives each panel to one writer, and to readers only after it has finished.
unsafe impl Sync for SharedPanels<'_> {}

impl<'a> SharedPanels<'a> {
    pub fn new(panels: &'a [Panel], values: &'a mut [f64], state: &'a mut [AtomicU8]) -> Self {
        // The safety of `write` and `read` rests on the panels being disjoint and in bounds.
        let end =
            panels.iter().try_fold(0, |end, panel| (panel.values == end).then(|| panel.value_range().end));
        assert!(end == Some(values.len()), "the panels must tile the values");
        state.iter_mut().for_each(|state| *state.get_mut() = UNTOUCHED);
        let values = values.as_mut_ptr();
        Self { panels, values, state, abandoned: AtomicBool::new(false), borrow: PhantomData }
    }

    /// Lets `fill` write panel `k`, and publishes it unless `fill` gives up.
    #[inline(always)]
    pub fn write(&self, k: usize, fill: impl FnOnce(&mut [f64]) -> Option<()>) -> Option<()> {
        self.state[k].compare_exchange(UNTOUCHED, CLAIMED, Relaxed, Relaxed).ok()?;
        let range = self.panels[k].value_range();
        // SAFETY: the range is in bounds and overlaps no other panel. The exchange above succeeds for
        // one caller only, and no reader gets the panel before the store below.
        fill(unsafe { slice::from_raw_parts_mut(self.values.add(range.start), range.len()) })?;
        self.state[k].store(FINISHED, Release);
        Some(())
    }

    /// Panel `k`, once it is finished; `None` if the factorisation is abandoned first.
    #[inline(always)]
    pub fn read(&self, k: usize) -> Option<&[f64]> {
        let finished = || self.state[k].load(Acquire) == FINISHED;
        if !finished() {
            wait_until(|| finished() || self.is_abandoned());
            finished().then_some(())?;
        }
        let range = self.panels[k].value_range();
        // SAFETY: the range is in bounds, and a finished panel is never written again.
        Some(unsafe { slice::from_raw_parts(self.values.add(range.start), range.len()) })
    }

    pub fn is_abandoned(&self) -> bool {
        self.abandoned.load(Relaxed)
    }

    /// Runs `task`. If it gives up or panics, threads that wait for its panels are released.
    pub fn or_abandon(&self, task: impl FnOnce() -> Option<()>) {
        struct Guard<'a>(&'a AtomicBool);
        impl Drop for Guard<'_> {
            fn drop(&mut self) {
                self.0.store(true, Relaxed);
            }
        }
        let guard = Guard(&self.abandoned);
        if task().is_some() {
            std::mem::forget(guard);
        }
    }
}

/// Asks for huge pages under `values`. An update strides over hundreds of columns, each on a small page
/// of its own.
#[cfg(target_os = "linux")]
pub(super) fn prefer_huge_pages(values: &mut [f64]) {
    const HUGE_PAGE: usize = 2 << 20;
    let skip = values.as_ptr().align_offset(HUGE_PAGE).min(values.len());
    let pages = &mut values[skip..];
    let bytes = size_of_val(pages) / HUGE_PAGE * HUGE_PAGE;
    if bytes > 0 {
        // SAFETY: the range lies within `values`, and the advice changes no content. A refusal is harmless.
        unsafe { libc::madvise(pages.as_mut_ptr().cast(), bytes, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn prefer_huge_pages(_: &mut [f64]) {}
