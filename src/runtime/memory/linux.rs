//! The memory that Linux has for the process, from the kernel's tables.

use std::fs::read_to_string;
use std::path::Path;

use super::can_allocate;

const KIB: f64 = 1024.0;

/// The files of one version of control groups.
struct Hierarchy {
    controller: &'static str,
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The items of `memory.stat` that count cached files, which the kernel gives back on demand.
    cached: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        mount: "/sys/fs/cgroup",
        limit: "memory.max",
        usage: "memory.current",
        cached: ["inactive_file", "active_file"],
    },
    Hierarchy {
        controller: "memory",
        mount: "/sys/fs/cgroup/memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cached: ["total_inactive_file", "total_active_file"],
    },
];

type Reader<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The bytes that can be touched before Linux kills the process: the machine's, and its control group's. Past those
/// that are `wanted`, it may tell too few.
pub(super) fn machine_room(wanted: f64) -> Option<f64> {
    can_look().then(|| room_by(wanted, &|path| read_to_string(path).ok()))?
}

/// What `RLIMIT_AS` and `RLIMIT_DATA` leave; `None`, for the price of two system calls, if neither is set.
pub(super) fn process_room() -> Option<f64> {
    let limits = limits();
    if limits.iter().all(Option::is_none) {
        return None;
    }
    if !can_look() {
        return Some(0.0);
    }
    let status = read_to_string("/proc/self/status").unwrap_or_default();
    let left = |(limit, key): (Option<f64>, _)| Some(limit? - KIB * figure(&status, key).unwrap_or(0.0));
    limits.into_iter().zip(["VmSize:", "VmData:"]).filter_map(left).reduce(f64::min)
}

#[allow(unsafe_code)]
fn limits() -> [Option<f64>; 2] {
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the call writes to `limit` and nowhere else. If it fails, that stays infinite.
        unsafe { libc::getrlimit(resource, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as f64)
    })
}

/// Whether there is the little memory that reading the kernel's tables takes.
fn can_look() -> bool {
    can_allocate(32 * 1024)
}

/// The number after `key` in a table of the kernel's, such as `MemAvailable:  1024 kB`.
fn figure(table: &str, key: &str) -> Option<f64> {
    table.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        (words.next()? == key).then(|| words.next()?.parse().ok())?
    })
}

fn room_by(wanted: f64, read: Reader) -> Option<f64> {
    let machine = read("/proc/meminfo".as_ref()).and_then(|table| {
        Some(KIB * (figure(&table, "MemAvailable:")? + figure(&table, "SwapFree:").unwrap_or(0.0)))
    });
    let groups = read("/proc/self/cgroup".as_ref()).unwrap_or_default();
    let in_groups = HIERARCHIES.iter().filter_map(|hierarchy| hierarchy.room(wanted, &groups, read));
    in_groups.chain(machine).reduce(f64::min)
}

impl Hierarchy {
    /// The least room in the process's group and those above it. In a container the top of the mount is
    /// the container's own group, and the paths below it may not exist.
    fn room(&self, wanted: f64, groups: &str, read: Reader) -> Option<f64> {
        let own = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|name| name == self.controller).then_some(path)
        })?;
        let room_in = |group: &Path| {
            let file = |name| read(&Path::new(self.mount).join(group).join(name));
            let number = |name| file(name)?.trim().parse::<f64>().ok();
            let left = number(self.limit)? - number(self.usage)?;
            // The kernel takes long to make this table.
            let table = (left < wanted).then(|| file("memory.stat")).flatten().unwrap_or_default();
            Some(left + self.cached.iter().filter_map(|key| figure(&table, key)).sum::<f64>())
        };
        Path::new(own).ancestors().filter_map(room_in).reduce(f64::min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_with(files: &[(&str, &str)]) -> Option<f64> {
        let machine = [("/proc/meminfo", "MemFree: 1 kB\nMemAvailable:   90 kB\nSwapFree: 10 kB\n")];
        room_by(f64::INFINITY, &|path| {
            files.iter().chain(&machine).find(|file| path == file.0).map(|file| file.1.into())
        })
    }

    #[test]
    fn the_tightest_of_the_machine_and_the_groups_counts() {
        assert_eq!(room_by(f64::INFINITY, &|_| None), None);
        assert_eq!(room_with(&[]), Some(102_400.0));
        let limited_parent = [
            ("/proc/self/cgroup", "0::/jobs/one\n"),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/one/memory.current", "100\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "5000\n"),
            ("/sys/fs/cgroup/jobs/memory.current", "4000\n"),
            ("/sys/fs/cgroup/jobs/memory.stat", "anon 3700\ninactive_file 200\nactive_file 100\n"),
        ];
        assert_eq!(room_with(&limited_parent), Some(1300.0));
        let old_container = [
            ("/proc/self/cgroup", "5:cpu,cpuacct:/\n4:memory:/docker/abc\n0::/\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "2000\n"),
        ];
        assert_eq!(room_with(&old_container), Some(7000.0));
    }

    #[test]
    fn cached_files_are_looked_up_only_if_the_room_is_short() {
        let read = |path: &Path| {
            Some(String::from(match path.to_str()? {
                "/proc/self/cgroup" => "0::/\n",
                "/sys/fs/cgroup/memory.max" => "5000\n",
                "/sys/fs/cgroup/memory.current" => "4000\n",
                "/sys/fs/cgroup/memory.stat" => "inactive_file 200\n",
                _ => return None,
            }))
        };
        assert_eq!(room_by(1000.0, &read), Some(1000.0));
        assert_eq!(room_by(1001.0, &read), Some(1200.0));
    }
}
