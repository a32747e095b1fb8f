//! The loop around the pipeline: what one attempt leaves unproved chooses the next.

use super::pipeline::{self, Ended};
use super::{attempt, vertex};
use crate::certify::{Certifier, Goal};
use crate::error::Halt;
use crate::model::Statistics;
use crate::newton::PlanCache;
use crate::options::Options;
use crate::runtime::Runtime;

/// Makes attempts until `certifier` has a certificate, a limit is reached, or none is left.
pub(super) fn run(
    certifier: &mut Certifier,
    plans: &mut PlanCache,
    options: &Options,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Result<(), Halt> {
    let (monitor, mut left, mut is_first) = (runtime.monitor, attempt::allowed(options, certifier.lp), true);
    while let Some(next) = left.iter().position(|attempt| certifier.wants(attempt.goal)) {
        let attempt = left.remove(next);
        if !std::mem::take(&mut is_first) {
            if !monitor.may_iterate() {
                break;
            }
            monitor.log(1, format_args!("No certificate yet. Seeking {}", attempt.name));
        }
        if pipeline::run(&attempt, certifier, plans, options, runtime, statistics)? == Ended::InPresolve {
            left.retain(|other| !other.presolves_the_same(&attempt));
        }
        if attempt.goal == Goal::Optimum {
            vertex::rescue(certifier, runtime, statistics);
        }
        if monitor.stopped().is_none() && left.iter().all(|other| other.goal != attempt.goal) {
            certifier.exhaust(attempt.goal);
        }
    }
    Ok(())
}
