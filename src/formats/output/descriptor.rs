//! Paths such as `/dev/stdout` and `/dev/fd/3`, which stand for a descriptor that the process has open.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::{FromRawFd, RawFd};
use std::path::Path;

/// The directories that list the process's descriptors.
const LISTS: [&str; 3] = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];

/// The descriptor that `path` itself names. `/dev/stdout` is a link to such a path.
pub(super) fn named_by(path: &Path) -> Option<RawFd> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let directory = fs::canonicalize(Path::new(".").join(path).parent()?).ok()?;
    LISTS.iter().any(|list| fs::canonicalize(list).is_ok_and(|list| list == directory)).then_some(number)
}

/// A second handle on the descriptor. It shares the position in the file, which opening the path does not.
#[allow(unsafe_code)]
pub(super) fn duplicate(number: RawFd) -> io::Result<File> {
    if number == libc::STDOUT_FILENO {
        io::stdout().flush()?;
    }
    // SAFETY: the call takes no pointer, and refuses a number that is not open.
    match unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 0) } {
        -1 => Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}
