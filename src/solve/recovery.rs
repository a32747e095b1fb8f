//! The loop around the pipeline: what one attempt leaves unproved chooses the next.

use super::{attempt, pipeline, vertex};
use crate::certify::{Certifier, Goal};
use crate::error::Halt;
use crate::model::Statistics;
use crate::newton::PlanCache;
use crate::options::Options;
use crate::runtime::Runtime;

/// Makes attempts until `certifier` has a certificate, a limit is reached, or none is left. Returns the
/// vertex that crossover has reached on a presolved model, if any.
pub(super) fn run(
    certifier: &mut Certifier,
    plans: &mut PlanCache,
    options: &Options,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Result<Option<vertex::Restored>, Halt> {
    let (monitor, mut left) = (runtime.monitor, attempt::allowed(options, runtime.factorizer.is_some()));
    let (mut is_first, mut time_so_far, mut restored) = (true, 0.0, None);
    while let Some(next) = left.iter().position(|attempt| attempt.is_of_use(certifier)) {
        let attempt = left.remove(next);
        if !std::mem::take(&mut is_first) {
            if !monitor.may_iterate() {
                break;
            }
            monitor.log(1, format_args!("No certificate yet. Seeking {}", attempt.name));
        }
        match pipeline::run(&attempt, certifier, plans, options, runtime, statistics) {
            // Another attempt may need less memory, and the best point so far stands in any case.
            Err(Halt::Failed(error)) if certifier.has_point() => {
                monitor.log(1, format_args!("{error}"));
                continue;
            }
            Err(halt) => return Err(halt),
            Ok(outcome) => {
                (time_so_far, restored) = (time_so_far + outcome.time, outcome.vertex.or(restored))
            }
        }
        let is_last = monitor.stopped().is_none()
            && left.iter().all(|other| other.goal != attempt.goal || !other.is_of_use(certifier));
        if attempt.goal == Goal::Optimum {
            vertex::rescue(certifier, (!is_last).then_some(time_so_far), runtime, statistics);
        }
        if is_last {
            certifier.exhaust(attempt.goal);
        }
    }
    Ok(restored)
}
