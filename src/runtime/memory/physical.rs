//! The memory that the machine can still give.

use super::{MEGABYTE, system};

/// On Linux, asking takes a dozen small files, which only a solve of some size does not feel.
const WORTH_ASKING: f64 = 16.0 * MEGABYTE;

/// The bytes that are free now, or at least `bytes` of them; `None` where that cannot be learned, or `bytes` are too few to ask.
pub(super) fn room_for(bytes: f64) -> Option<f64> {
    (bytes >= WORTH_ASKING).then(|| system::machine_room(bytes))?
}
