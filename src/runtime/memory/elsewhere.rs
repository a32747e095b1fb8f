//! Other systems are not asked for their memory, so there only `memory_limit` and a refused allocation stop a solve.

pub(super) fn machine_room(_wanted: f64) -> Option<f64> {
    None
}

pub(super) fn process_room() -> Option<f64> {
    None
}
