//! What `RLIMIT_AS` and `RLIMIT_DATA` leave of the address space, on Linux. They count untouched pages too.

use std::fs::read_to_string;

use super::{can_look, figure};

const KIB: f64 = 1024.0;
const MIB: f64 = KIB * KIB;
/// A thread's stack and workspace, and its heap: glibc maps 128 MiB in order to keep an aligned half.
pub(super) const THREAD_BYTES: f64 = 132.0 * MIB;
/// Kept back for what no prediction counts: the stack's growth, workspace, and the heap's own padding.
const UNCOUNTED_BYTES: f64 = 2.0 * MIB;
/// Assumed where the size of the largest cache cannot be learned.
const LARGE_CACHE: f64 = 64.0 * MIB;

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

/// The buffer that faer's matrix product maps on each thread's first use of it, and aborts without:
/// twice all third-level caches, taken as at least four times the second level. Little of it is touched.
pub(super) fn kernel_buffer_bytes() -> f64 {
    let read = |file: &str| read_to_string(format!("/sys/devices/system/cpu/{file}")).ok();
    let size = |index: usize| {
        let kibibytes = read(&format!("cpu0/cache/index{index}/size"))?;
        Some(KIB * kibibytes.trim().strip_suffix('K')?.parse::<f64>().ok()?)
    };
    let third_level = || {
        let sharing = count_listed(&read("cpu0/cache/index3/shared_cpu_list")?)?;
        Some(size(3)? * (count_listed(&read("online")?)? / sharing).ceil())
    };
    if !can_look() {
        return 2.0 * LARGE_CACHE;
    }
    2.0 * third_level().unwrap_or(LARGE_CACHE).max(4.0 * size(2).unwrap_or(MIB))
}

/// The processors in a list such as `0-3,8`.
fn count_listed(list: &str) -> Option<f64> {
    let count = |range: &str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        Some(last.parse::<f64>().ok()? - first.parse::<f64>().ok()? + 1.0)
    };
    list.trim().split(',').map(count).sum()
}

#[cfg(test)]
mod tests {
    #[test]
    fn processors_are_counted() {
        assert_eq!(super::count_listed("0-3,8,10-11\n"), Some(7.0));
        assert_eq!(super::count_listed(""), None);
    }
}
