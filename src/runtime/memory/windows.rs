//! What Windows lets the process commit. It promises no more than it has, so past either figure an allocation fails.
#![allow(unsafe_code)]

use std::ptr::null_mut;

use windows_sys::Win32::System::JobObjects::{
    JOB_OBJECT_LIMIT_JOB_MEMORY, JOB_OBJECT_LIMIT_PROCESS_MEMORY, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectExtendedLimitInformation, QueryInformationJobObject,
};
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};
use windows_sys::Win32::System::Threading::GetCurrentProcess;

/// The bytes that memory and the paging files have left.
pub(super) fn machine_room(_wanted: f64) -> Option<f64> {
    let mut status = MEMORYSTATUSEX { dwLength: size_of::<MEMORYSTATUSEX>() as u32, ..Default::default() };
    // SAFETY: the call writes to `status`, which states its own size.
    (unsafe { GlobalMemoryStatusEx(&mut status) } != 0).then_some(status.ullAvailPageFile as f64)
}

/// The bytes that the limits of the process's job object leave, if it has any. What other processes of the job
/// have taken is not counted.
pub(super) fn process_room() -> Option<f64> {
    let mut job = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&job) as u32);
    // SAFETY: the call writes up to `size` bytes to `job`, which is of the type for `class`. A null handle is the
    // caller's own job. Outside a job the call fails, and `job` names no limit.
    unsafe { QueryInformationJobObject(null_mut(), class, (&raw mut job).cast(), size, null_mut()) };
    Some(least_limit(&job)? as f64 - committed() as f64)
}

fn least_limit(job: &JOBOBJECT_EXTENDED_LIMIT_INFORMATION) -> Option<usize> {
    let limits = [
        (JOB_OBJECT_LIMIT_PROCESS_MEMORY, job.ProcessMemoryLimit),
        (JOB_OBJECT_LIMIT_JOB_MEMORY, job.JobMemoryLimit),
    ];
    let flags = job.BasicLimitInformation.LimitFlags;
    limits.into_iter().filter_map(|(flag, limit)| (flags & flag != 0).then_some(limit)).min()
}

fn committed() -> usize {
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&counters) as u32;
    // SAFETY: the call writes up to `size` bytes to `counters`. A process's handle on itself is always valid.
    unsafe { K32GetProcessMemoryInfo(GetCurrentProcess(), &mut counters, size) };
    counters.PagefileUsage
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_limits_that_are_switched_on_count() {
        let with = |flags| {
            let mut job = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
            (job.BasicLimitInformation.LimitFlags, job.ProcessMemoryLimit, job.JobMemoryLimit) =
                (flags, 700, 500);
            least_limit(&job)
        };
        assert_eq!(with(0), None);
        assert_eq!(with(JOB_OBJECT_LIMIT_PROCESS_MEMORY), Some(700));
        assert_eq!(with(JOB_OBJECT_LIMIT_PROCESS_MEMORY | JOB_OBJECT_LIMIT_JOB_MEMORY), Some(500));
    }
}
