//! Why a model has no optimum, and how to mend it. Each answer comes from further linear programs.

mod confirm;
mod conflict;
mod deletion;
mod elastic;
mod extreme_ray;
mod repair;
mod search;
mod thin_ray;

pub(super) use conflict::find_conflict;
pub(super) use repair::find_repair;
pub(super) use thin_ray::thin_ray;

use super::kept::{Kept, Start};
use super::leniency::Leniency;
use super::purify::purify;
use crate::certify::parameters::{MOST_MISS, MOST_PLAIN_MISS};
use crate::certify::{Checker, Doubt, Side, Verdict};
use crate::model::{Lp, paired_bound};
use crate::normalize::Normalized;
use crate::runtime::{Runtime, ThreadPool};
use crate::{Basis, Model, Options, Result, Solution};

/// Solves a program that serves a diagnosis, under the clock and the observer of the whole.
fn solve_aside(
    model: &Model,
    start: Option<&Basis>,
    options: &Options,
    runtime: Runtime,
) -> Result<Solution> {
    runtime.monitor.aside(|| {
        let mut kept = Kept::default();
        kept.start =
            start.cloned().map_or(Start::Cold, |basis| Start::Basis { basis, mark: None, is_given: true });
        super::solve(model, &mut kept, &Options { cutoff: f64::INFINITY, ..options.clone() }, runtime)
    })
}

/// The ray of the given model that `guess` leads to, if the checker takes it and no leniency undoes it.
fn proof_from(
    model: &Normalized,
    side: Side,
    guess: &[f64],
    options: &Options,
    pool: &ThreadPool,
) -> Option<Vec<f64>> {
    let (lp, tolerance) = (&model.given, own_options(options, false).tolerance);
    let ray = purify(Checker { lp, units: &model.units, tolerance }, side, guess, pool)?;
    let mut leniency = Leniency::new(lp, &model.units, tolerance, None);
    let eased =
        if side == Side::Farkas { leniency.ease_bounds(lp, &ray) } else { leniency.ease_costs(lp, &ray) };
    (eased.is_none() && ray.verdict < Verdict::InDoubt(Doubt::Grave)).then_some(ray.items)
}

/// The multiplier `-A'y` of each column's bounds in the proof `y`. It is zero where it is only rounding, or has no bound.
fn bound_multipliers(lp: &Lp, y: &[f64]) -> Vec<f64> {
    let multiplier = |j: usize| {
        let (price, size) = lp.matrix.view().at(j).dot_and_size(y);
        let is_rounding = price.abs() <= (MOST_MISS * size).min(MOST_PLAIN_MISS * (1.0 + size));
        if is_rounding || paired_bound(-price, lp.lower[j], lp.upper[j]).is_infinite() { 0.0 } else { -price }
    };
    (0..lp.cols()).map(multiplier).collect()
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
