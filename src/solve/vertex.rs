//! The two ways to a basic solution: crossover from an interior one, and a start from an earlier basis.

use crate::Basis;
use crate::certify::{Certifier, Checked};
use crate::error::Halt;
use crate::model::{Basic, Lp, Point, Statistics};
use crate::normalize::Normalized;
use crate::presolve::Presolved;
use crate::runtime::memory::Budget;
use crate::runtime::{Monitor, Runtime, ThreadPool, timed};
use crate::simplex::{Simplex, Tableau};

/// Passes over the model that a start from a basis may cost: about what the interior-point method would.
const WARM_PASSES: usize = 1500;
/// The clean-up may cost this many times the pushes, and so many passes more.
const CLEAN_UP_EFFORT: (usize, usize) = (30, 100_000);
/// Predicted nanoseconds for an entry that the simplex method visits.
const VISIT_TIME: f64 = 2.0;
/// A rescue may always take this many, which no user will notice.
const LEAST_RESCUE_TIME: f64 = 2e7;
/// If the model's own check fails, the simplex method goes on more strictly, up to this many rounds in all.
const CLEAN_UP_ROUNDS: usize = 4;
/// Bytes for each nonzero and each variable: the tableau, and a typical factor.
const BYTES: (f64, f64) = (100.0, 250.0);

/// A basis whose solution has passed the check on the user's model.
pub(super) struct Vertex {
    pub basis: Basis,
    pub point: Checked,
}

/// A vertex of the presolved model, brought back to the whole one.
pub(super) struct Restored {
    point: Point,
    basic: Basic,
}

pub(super) fn tableau(model: &Normalized, budget: Budget, pool: &ThreadPool) -> crate::Result<Tableau> {
    tableau_of(&model.lp, |i| -model.rows.origin(i), budget, pool)
}

fn tableau_of(
    lp: &Lp,
    row_zero: impl Fn(usize) -> f64,
    budget: Budget,
    pool: &ThreadPool,
) -> crate::Result<Tableau> {
    let bytes = BYTES.0 * lp.matrix.nonzeros() as f64 + BYTES.1 * (lp.rows() + lp.cols()) as f64;
    budget.factorizing((lp.rows() as f64).powi(3)).admit("the basis", bytes)?;
    Ok(Tableau::new(lp, (0..lp.rows()).map(row_zero), pool))
}

/// Crosses over on the `presolved` model, from its optimal `point`.
pub(super) fn of_presolved(
    presolved: &Presolved,
    point: &Point,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Option<Restored> {
    timed_search(runtime.monitor, statistics, |pivots| {
        let (tableau, [activity, z]) = (
            tableau_of(presolved.lp(), |_| 0.0, runtime.budget, runtime.pool)?,
            presolved.lp().images(point),
        );
        let mut simplex = Simplex::cross_over(
            &tableau,
            [&point.x, &activity],
            [&z, &point.y],
            None,
            usize::MAX,
            runtime.pool,
        )?;
        runtime
            .monitor
            .log(1, format_args!("Crossover: {} pivots in the presolved model's pushes", simplex.pivots));
        let is_optimal = simplex.clean_up(clean_up_work(&simplex, &tableau));
        *pivots += simplex.pivots as f64;
        let vertex =
            is_optimal?.then(|| presolved.restore_vertex(simplex.point(), Basic::from(&simplex.basis())));
        Ok(vertex.map(|(point, basic)| Restored { point, basic }))
    })
}

/// The work at which the clean-up after these pushes is given up.
fn clean_up_work(simplex: &Simplex, tableau: &Tableau) -> usize {
    CLEAN_UP_EFFORT.0 * simplex.work() + CLEAN_UP_EFFORT.1 * tableau.size()
}

/// An optimal vertex that is quickly reached from `start`, if there is one.
pub(super) fn from_basis(
    certifier: &Certifier,
    start: &Basis,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Option<Vertex> {
    let found = timed_search(runtime.monitor, statistics, |pivots| {
        let tableau = tableau(certifier.model, runtime.budget, runtime.pool)?;
        let simplex = Simplex::from_basis(&tableau, start, runtime.pool)?;
        let most_work = simplex.work() + WARM_PASSES * tableau.size();
        finish(certifier, simplex, most_work, pivots)
    });
    // A huge point can pass the check on a model with no optimum.
    let found = found.filter(|vertex| vertex.point.primal_is_conclusive && vertex.point.dual_is_conclusive);
    let outcome = if found.is_some() { "led to an optimal vertex" } else { "is given up" };
    runtime.monitor.log(1, format_args!("The starting basis {outcome} after {} pivots", statistics.pivots));
    found
}

/// An optimal vertex near the `restored` one or else the optimal `point`, unless crossover fails or is stopped.
pub(super) fn cross_over(
    certifier: &Certifier,
    restored: Option<Restored>,
    point: &Checked,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Option<Vertex> {
    let mut from = |point: &Checked, basic: Option<&Basic>| {
        push_and_clean(certifier, point, basic, usize::MAX, runtime, statistics)
    };
    let found = restored.and_then(|Restored { point, basic }| from(&certifier.check(point), Some(&basic)));
    let found = found.or_else(|| from(point, None));
    let outcome =
        if found.is_some() { "an optimal vertex" } else { "no basis; the interior solution stands" };
    runtime.monitor.log(1, format_args!("Crossover: {outcome}, after {} pivots in all", statistics.pivots));
    found
}

/// Pivots from a point that just misses the tolerance, or is blurred. That is often cheaper than starting
/// again, and does not suffer from the ill-conditioned equations that stopped the iterations. While another
/// attempt could take its place, it gets only `most_time`, in predicted nanoseconds.
pub(super) fn rescue(
    certifier: &mut Certifier,
    most_time: Option<f64>,
    runtime: Runtime,
    statistics: &mut Statistics,
) {
    let near = certifier.take_near_miss(most_time.is_none());
    let Some(near) = near.filter(|_| runtime.monitor.stopped().is_none()) else { return };
    runtime
        .monitor
        .log(1, format_args!("No certificate yet. Seeking an optimum by crossover from the best point"));
    let most_work = most_time.map_or(usize::MAX, |time| (time.max(LEAST_RESCUE_TIME) / VISIT_TIME) as usize);
    if let Some(Vertex { point, .. }) = push_and_clean(certifier, &near, None, most_work, runtime, statistics)
    {
        certifier.offer_vertex(point);
    }
}

fn push_and_clean(
    certifier: &Certifier,
    point: &Checked,
    basic: Option<&Basic>,
    most_work: usize,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Option<Vertex> {
    timed_search(runtime.monitor, statistics, |pivots| {
        let tableau = tableau(certifier.model, runtime.budget, runtime.pool)?;
        let (values, multipliers) = ([&point.x[..], &point.activity], [&point.z[..], &point.y]);
        let simplex = Simplex::cross_over(&tableau, values, multipliers, basic, most_work, runtime.pool)?;
        runtime.monitor.log(1, format_args!("Crossover: {} pivots in the pushes", simplex.pivots));
        let enough = clean_up_work(&simplex, &tableau);
        finish(certifier, simplex, most_work.min(enough), pivots)
    })
}

/// Times `search`, which adds up its pivots. Its failure loses nothing, as the interior-point method gives an answer.
fn timed_search<T>(
    monitor: &Monitor,
    statistics: &mut Statistics,
    search: impl FnOnce(&mut f64) -> Result<Option<T>, Halt>,
) -> Option<T> {
    let found = timed(&mut statistics.crossover_seconds, || search(&mut statistics.pivots));
    if let Err(Halt::Failed(error)) = &found {
        monitor.log(1, format_args!("{error}"));
    }
    found.ok().flatten()
}

fn finish(
    certifier: &Certifier,
    mut simplex: Simplex,
    most_work: usize,
    pivots: &mut f64,
) -> Result<Option<Vertex>, Halt> {
    let mut search = || {
        for _ in 0..CLEAN_UP_ROUNDS {
            if !simplex.clean_up(most_work)? {
                break;
            }
            let point = certifier.check(simplex.point());
            if point.errors.worst() <= certifier.tolerance() {
                return Ok(Some(Vertex { basis: simplex.basis(), point }));
            }
            simplex.tighten();
        }
        Ok(None)
    };
    let found = search();
    *pivots += simplex.pivots as f64;
    found
}
