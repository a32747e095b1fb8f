//! What `RLIMIT_AS` and `RLIMIT_DATA` leave of the address space, on Linux. They count untouched pages too.

use std::fs::read_to_string;

use super::{can_look, figure};

const KIB: f64 = 1024.0;
const MIB: f64 = KIB * KIB;
/// A thread's stack and workspace, and its heap: glibc maps 128 MiB in order to keep an aligned half.
pub(super) const THREAD_BYTES: f64 = 132.0 * MIB;
/// Kept back for what no prediction counts: the stack's growth, workspace, and the heap's own padding.
const UNCOUNTED_BYTES: f64 = 2.0 * MIB;
/// The buffer that faer's matrix product maps on each thread's first use of it, with a page to align it. The
/// process aborts if that fails. Little of it is touched.
pub(super) const KERNEL_BUFFER_BYTES: f64 = 4.0 * MIB + 8.0 * KIB;

/// The bytes that can still be mapped; `None`, for the price of two system calls, if there is no limit.
pub(super) fn room() -> Option<f64> {
    let limits = limits().filter(|limits| limits.iter().any(Option::is_some))?;
    if !can_look() {
        return Some(0.0);
    }
    let status = read_to_string("/proc/self/status").unwrap_or_default();
    let left = |(limit, key): (Option<f64>, _)| Some(limit? - KIB * figure(&status, key).unwrap_or(0.0));
    let least = limits.into_iter().zip(["VmSize:", "VmData:"]).filter_map(left).reduce(f64::min)?;
    Some((least - UNCOUNTED_BYTES).max(0.0))
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn limits() -> Option<[Option<f64>; 2]> {
    Some([libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the call writes to `limit` and nowhere else. If it fails, that stays infinite.
        unsafe { libc::getrlimit(resource, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as f64)
    }))
}

#[cfg(not(target_os = "linux"))]
fn limits() -> Option<[Option<f64>; 2]> {
    None
}
