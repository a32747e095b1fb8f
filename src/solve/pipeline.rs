//! The way from a model to a certified point, for one attempt.

use std::sync::Arc;

use super::attempt::Attempt;
use super::auxiliary::{self, Scope};
use super::vertex::{self, Restored};
use crate::certify::{Certifier, Goal};
use crate::error::Halt;
use crate::ipm::{self, Standard, StoppingTest};
use crate::model::{Lp, Point, Statistics};
use crate::newton::{Choice, Plan, PlanCache};
use crate::options::Options;
use crate::presolve::{Leniency, Presolved, presolve};
use crate::runtime::{Monitor, Runtime, ThreadPool, timed};

#[derive(Default)]
pub(super) struct Outcome {
    /// The predicted nanoseconds of the iterations.
    pub time: f64,
    /// With `crossover`, if the attempt has found an optimum of a presolved model.
    pub vertex: Option<Restored>,
}

/// Formulates, presolves, scales, analyses and iterates. The points and rays found go back the same way,
/// to `certifier`.
pub(super) fn run(
    attempt: &Attempt,
    certifier: &mut Certifier,
    plans: &mut PlanCache,
    options: &Options,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Result<Outcome, Halt> {
    let Runtime { monitor, pool, budget, .. } = runtime;
    budget.admit_presolve()?;
    let lp = auxiliary::formulate(attempt.goal, attempt.scope, certifier);

    let presolving = || presolve_or_refute(&lp, attempt, certifier, runtime);
    let Some(mut presolved) = timed(&mut statistics.presolve_seconds, presolving) else {
        return Ok(Outcome::default());
    };
    record_presolve(&presolved, monitor, statistics);
    statistics.attempts += 1.0;
    let is_first = statistics.attempts == 1.0;

    pool.check()?;
    let mut form = Standard::new(presolved.lp(), attempt.scaling, options.free_variables, pool);
    if matches!(attempt.goal, Goal::Optimum | Goal::FeasiblePoint) {
        form = form.with_limits(presolved.select(certifier.limits()));
    }
    let crosses = options.crossover
        && presolved.is_reduced()
        && (attempt.goal, attempt.scope) == (Goal::Optimum, Scope::All);
    if !crosses {
        presolved.forget_bounds();
    }
    pool.check()?;
    let plan =
        timed(&mut statistics.analysis_seconds, || analyse(&form, attempt.system, is_first, plans, runtime))?;

    let settings = attempt.settings(options, certifier.model.objective, is_first);
    let mut test = Certification {
        form: &form,
        presolved: &presolved,
        pool,
        goal: attempt.goal,
        certifier,
        crosses,
        optimum: None,
    };
    let before = monitor.iterations();
    let report = ipm::solve(&form, &plan, settings, &mut test, runtime);
    record_iterations(&report, &plan, statistics);
    report.halt.map_or(Ok(()), Err)?;
    let optimum = test.optimum;
    drop(form);
    Ok(Outcome {
        time: (monitor.iterations() - before + 1) as f64 * plan.pace.iteration_time(),
        vertex: optimum.and_then(|point| vertex::of_presolved(&presolved, &point, runtime, statistics)),
    })
}

/// `None` if presolve meets a contradiction whose ray settles the attempt's goal. One whose ray does not may be
/// rounding in the data, so presolve then passes over the small ones, and at last is left out.
fn presolve_or_refute<'a>(
    lp: &'a Lp,
    attempt: &Attempt,
    certifier: &mut Certifier,
    Runtime { monitor, pool, .. }: Runtime,
) -> Option<Presolved<'a>> {
    for leniency in [Leniency::STRICT, Leniency::GENEROUS] {
        match presolve(lp, attempt.rules, leniency, pool) {
            Ok(presolved) => return Some(presolved),
            Err(rays) => certifier.offer_suspicion(&rays),
        }
        if !certifier.is_open(attempt.goal) {
            monitor.log(1, format_args!("Presolve finds that there is no optimum"));
            return None;
        }
        monitor.log(
            1,
            format_args!("Presolve meets a contradiction, but none that is proved to exceed the tolerance"),
        );
    }
    Some(Presolved::unreduced(lp))
}

/// The way back: unscales, postsolves, and certifies on the user's model.
struct Certification<'a, 'm> {
    form: &'a Standard,
    presolved: &'a Presolved<'a>,
    pool: &'a ThreadPool<'a>,
    goal: Goal,
    certifier: &'a mut Certifier<'m>,
    /// Whether to keep the presolved model's optimum, for crossover.
    crosses: bool,
    optimum: Option<Point>,
}

impl Certification<'_, '_> {
    fn restore(&self, x: &[f64], y: &[f64]) -> Point {
        self.pool.poll();
        let point = self.form.unscale(x, y);
        self.pool.poll();
        self.presolved.restore(point)
    }

    /// Notes the point that has just been offered, if it is the optimum.
    fn keep(&mut self, x: &[f64], y: &[f64]) {
        if self.crosses && self.is_met() && !self.has_ray() {
            self.optimum = Some(self.form.unscale(x, y));
        }
    }
}

impl StoppingTest for Certification<'_, '_> {
    fn offer_point(&mut self, x: &[f64], y: &[f64]) {
        self.certifier.offer(self.goal, self.restore(x, y));
        self.keep(x, y);
    }

    fn offer_rays(&mut self, x: &[f64], y: &[f64]) {
        let rays = self.form.unscale_rays(x, y);
        self.certifier.offer_rays(&self.presolved.restore_rays(rays));
    }

    fn offer_exact(&mut self, x: &[f64], y: &[f64]) -> bool {
        let is_exact = self.certifier.offer_exact(self.restore(x, y));
        if is_exact {
            self.keep(x, y);
        }
        is_exact
    }

    fn is_met(&self) -> bool {
        !self.certifier.is_open(self.goal)
    }

    fn has_ray(&self) -> bool {
        !self.certifier.may_have_an_optimum()
    }
}

/// Only the first attempt's plan is kept, as the next solve will begin with that attempt too.
fn analyse(
    form: &Standard,
    system: Choice,
    is_first: bool,
    plans: &mut PlanCache,
    Runtime { monitor, pool, budget, .. }: Runtime,
) -> Result<Arc<Plan>, Halt> {
    match plans.find(&form.matrix, system, pool)? {
        Some(plan) => {
            monitor.log(1, format_args!("The pattern is unchanged: reusing its analysis"));
            plan.admit(budget).map(|()| plan)
        }
        None if is_first => plans.replace(&form.matrix, system, budget, pool),
        None => Plan::new(&form.matrix, system, budget, pool).map(Arc::new),
    }
}

fn record_presolve(presolved: &Presolved, monitor: &Monitor, statistics: &mut Statistics) {
    let (lp, counts): (&Lp, _) = (presolved.lp(), presolved.counts);
    let (rows, cols, nonzeros) = (lp.rows(), lp.cols(), lp.matrix.nonzeros());
    let (relaxed, eliminated) = (counts.bounds_relaxed, counts.free_eliminated);
    let free = lp.lower.iter().zip(&lp.upper).filter(|(l, u)| l.is_infinite() && u.is_infinite()).count();
    statistics.presolved_rows = rows as f64;
    statistics.presolved_cols = cols as f64;
    statistics.bounds_relaxed = relaxed as f64;
    statistics.free_cols = (free + eliminated) as f64;
    statistics.free_eliminated = eliminated as f64;
    if presolved.is_reduced() {
        monitor.log(
            1,
            format_args!(
                "Presolve leaves {rows} rows, {cols} columns, {nonzeros} nonzeros; \
                 {relaxed} bounds relaxed, {eliminated} free columns eliminated, {free} left"
            ),
        );
    }
}

fn record_iterations(report: &ipm::Report, plan: &Plan, statistics: &mut Statistics) {
    let size = if report.effort.cg_steps > 0 { report.effort.factor_size } else { plan.size };
    (statistics.factor_nonzeros, statistics.factor_flops) = (size.nonzeros, size.flops);
    statistics.cg_steps += report.effort.cg_steps as f64;
    statistics.cols_dropped = report.cols_dropped as f64;
    statistics.refinement_steps += report.effort.refinement_steps as f64;
    statistics.analysis_seconds += report.effort.analysis_seconds;
    statistics.factor_seconds += report.effort.factor_seconds;
    statistics.direction_seconds += report.effort.solve_seconds;
}
