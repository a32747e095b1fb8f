//! Why a model has no optimum, and how to mend it. Each answer comes from further linear programs.

mod conflict;
mod deletion;
mod extreme_ray;
mod repair;
mod search;
mod thin_ray;

pub(super) use conflict::find_conflict;
pub(super) use repair::find_repair;
pub(super) use thin_ray::thin_ray;

use crate::newton::PlanCache;
use crate::normalize::Normalized;
use crate::runtime::Runtime;
use crate::{Basis, Model, Options, Result, Solution};

/// Solves a program that serves a diagnosis, under the clock and the observer of the whole.
fn solve_aside(
    model: &Model,
    start: Option<&Basis>,
    options: &Options,
    runtime: Runtime,
) -> Result<Solution> {
    runtime.monitor.aside(|| {
        let normalized = Normalized::new(model, runtime.pool);
        super::solve(model, &normalized, start, &mut PlanCache::default(), options, runtime)
    })
}

/// The options for such a program. The user's methods were chosen for another, and a rough answer is of no use.
fn own_options(users: &Options, crossover: bool) -> Options {
    let defaults = Options::default();
    Options { tolerance: users.tolerance.min(defaults.tolerance), crossover, ..defaults }
}

/// The number of items in a ray.
fn support(ray: &[f64]) -> usize {
    ray.iter().filter(|&&item| item != 0.0).count()
}
