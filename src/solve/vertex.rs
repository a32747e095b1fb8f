//! The engine's parts in a solve: the simplex method on the whole or the presolved model, and crossover.

use super::choice::Experience;
use super::findings::{Findings, Kind};
use super::kept::{Start, admit_engine};
use super::ladder::climb;
use super::methods::{Ending, simplex};
use super::parameters::effort::{CLEAN_UP_EFFORT, UNNOTICED_WORK};
use super::pipeline::Search;
use super::referee::Postsolver;
use crate::error::{Counted, Halt};
use crate::model::{Basic, Completed, Lp, Objective, Point};
use crate::presolve::Presolved;
use crate::runtime::Runtime;
use crate::simplex::{Limits, Reporter, Simplex};
use crate::{Basis, BasisStatus};

/// An amount of work that is never spent, and to which more can be added.
pub(super) const NO_LIMIT: usize = usize::MAX / 4;

/// The solution of a basis of the presolved model, brought back to the whole one.
pub(super) struct Restored {
    point: Point,
    basic: Basic,
    is_optimal: bool,
}

impl Search<'_, '_> {
    /// The handle's engine on the whole model, at `basis` or else where it was.
    pub fn load_engine(&mut self, basis: Option<&Basis>) -> Result<&mut Simplex, Halt> {
        Ok(self.kept.load_engine(self.model, self.findings.model, basis, self.runtime)?)
    }

    /// A new one, at a crash basis.
    pub fn crash(&mut self) -> Result<(), Halt> {
        self.kept.retire_engine();
        self.load_engine(None).map(Simplex::crash)
    }

    /// Runs the simplex method on the whole model, from where the engine stands. A basis that leaves doubt then gets
    /// more precision.
    pub fn pivot(&mut self, most_work: usize) -> Result<Ending, Halt> {
        let Some((engine, _)) = &mut self.kept.engine else { return Ok(Ending::Failed) };
        let (whole, before) = (Presolved::unreduced(&self.findings.model.lp), engine.work());
        let ending = pivot_on(engine, &whole, &mut self.findings, most_work, self.runtime)?;
        self.engine_work += engine.work() - before;
        if ending != Ending::OutOfWork || self.choice.is_tiny {
            self.climb()?;
        }
        Ok(ending)
    }

    /// Gives the engine's basis the precision that it is worth.
    pub fn climb(&mut self) -> Result<(), Halt> {
        let goal = self.precision_goal(true);
        let Some((engine, _)) = &mut self.kept.engine else { return Ok(()) };
        self.has_climbed = true;
        climb(engine, &mut self.findings, goal, self.runtime)
    }

    /// Runs the simplex method from a crash basis of the `presolved` model.
    pub fn run_simplex(&mut self, presolved: &Presolved) -> Result<Option<Restored>, Halt> {
        let restored = self.timed(|search| {
            if !presolved.is_reduced() {
                search.crash()?;
                return search.pivot(NO_LIMIT).map(|_| None);
            }
            let mut engine = new_engine(presolved.lp(), search.runtime)?;
            engine.crash();
            let ending = pivot_on(&mut engine, presolved, &mut search.findings, NO_LIMIT, search.runtime);
            search.engine_work += engine.work();
            match ending {
                Err(Halt::Failed(error)) => Err(Halt::Failed(error)),
                ending => {
                    let is_optimal =
                        matches!(ending, Ok(Ending::Answered)) && search.findings.may_have_an_optimum();
                    Ok(Some(restore(&mut engine, presolved, is_optimal)))
                }
            }
        })?;
        Ok(restored.flatten())
    }

    /// Leaves a basis though presolve has found a ray. An improving one needs a feasible point too.
    pub fn follow_presolves_ray(&mut self) -> Result<(), Halt> {
        self.kept.start = Start::Logicals;
        if !self.findings.has_answer() {
            self.timed(|search| search.crash().and_then(|()| search.pivot(NO_LIMIT)))?;
        }
        Ok(())
    }

    /// Crosses over on the `presolved` model, from its optimal `point`.
    pub fn cross_over_presolved(
        &mut self,
        presolved: &Presolved,
        point: &Point,
    ) -> Result<Option<Restored>, Halt> {
        let restored = self.timed(|search| {
            let (mut engine, [activity, z]) =
                (new_engine(presolved.lp(), search.runtime)?, presolved.lp().images(point));
            let mut reporter = Reporter::new(search.runtime, Objective::UNCHANGED);
            engine.cross_over([&point.x, &activity], [&z, &point.y], None, NO_LIMIT, &mut reporter)?;
            let most_work = search.clean_up_work(engine.work());
            let ending = pivot_on(&mut engine, presolved, &mut search.findings, most_work, search.runtime)?;
            search.engine_work += engine.work();
            Ok((ending == Ending::Answered && search.findings.may_have_an_optimum())
                .then(|| restore(&mut engine, presolved, true)))
        })?;
        Ok(restored.flatten())
    }

    /// Goes on from a basis of the presolved model to one of the whole.
    pub fn finish_restored(&mut self, Restored { point, basic, is_optimal }: Restored) -> Result<(), Halt> {
        let lp = &self.findings.model.lp;
        let [activity, z] = lp.images(&point);
        let point = Completed { x: point.x, y: point.y, z, activity };
        if is_optimal {
            let monitor = self.runtime.monitor;
            monitor
                .log(1, format_args!("Postsolve takes a basis after {}", Counted(monitor.pivots(), "pivot")));
            return self.timed(|search| search.push_and_clean(&point, Some(&basic), NO_LIMIT)).map(drop);
        }
        let basis = basis_near(lp, &point, &basic);
        self.kept.start =
            Start::Basis { basis: basis.clone(), mark: Some(self.model.mark()), is_given: false };
        if !self.precision_goal(true).is_met(&self.findings) && self.runtime.monitor.stopped().is_none() {
            self.timed(|search| {
                search.load_engine(Some(&basis)).map(drop).and_then(|()| search.pivot(NO_LIMIT))
            })?;
        }
        Ok(())
    }

    /// Goes from an interior optimum to a vertex, unless there is one already.
    pub fn cross_over(&mut self) -> Result<(), Halt> {
        let (monitor, is_interior) =
            (self.runtime.monitor, self.findings.is_optimal() && !self.findings.has(Kind::Vertex));
        let crossing = match is_interior.then(|| self.findings.near_optimum()).flatten() {
            Some(point) => self.timed(|search| search.push_and_clean(&point, None, NO_LIMIT)).map(drop),
            None => Ok(()),
        };
        if self.barrier_work > 0 && self.findings.has(Kind::Vertex) {
            monitor.log(
                1,
                format_args!(
                    "Crossover: an optimal vertex, after {} in all",
                    Counted(monitor.pivots(), "pivot")
                ),
            );
        }
        crossing
    }

    /// Pivots from a point that just misses the tolerance, for as much work as the barrier has taken. That is often
    /// cheaper than starting again, and does not suffer from the ill-conditioned equations that stopped the iterations.
    pub fn rescue(&mut self) -> Result<(), Halt> {
        let monitor = self.runtime.monitor;
        let is_needed = !self.findings.has_answer() && monitor.stopped().is_none();
        let Some(near) = is_needed.then(|| self.findings.near_optimum()).flatten() else { return Ok(()) };
        monitor
            .log(1, format_args!("No certificate yet. Seeking an optimum by crossover from the best point"));
        let most_work = self.barrier_work.max(UNNOTICED_WORK);
        self.timed(|search| search.push_and_clean(&near, None, most_work)).map(drop)
    }

    pub fn push_and_clean(
        &mut self,
        point: &Completed,
        basic: Option<&Basic>,
        most_work: usize,
    ) -> Result<(), Halt> {
        let runtime = self.runtime;
        self.kept.retire_engine();
        let engine = self.load_engine(None)?;
        push(engine, point, basic, most_work, runtime)?;
        let spent = engine.work();
        self.engine_work += spent;
        self.pivot(self.clean_up_work(spent).min(most_work.saturating_sub(spent))).map(drop)
    }

    /// The work at which the clean-up after these `pushes` is given up.
    fn clean_up_work(&self, pushes: usize) -> usize {
        if self.barrier_work == 0 || self.is_last {
            return NO_LIMIT;
        }
        let before = pushes.saturating_add(self.barrier_work).min(NO_LIMIT / CLEAN_UP_EFFORT.0);
        CLEAN_UP_EFFORT.0 * before + CLEAN_UP_EFFORT.1 * Experience::pass(self.model)
    }

    /// Times some `work` of the engine's. `None` if it has failed, which loses nothing while the barrier can answer.
    pub fn timed<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Halt>) -> Result<Option<T>, Halt> {
        let monitor = self.runtime.monitor;
        let (began, result) = (monitor.seconds(), work(self));
        self.statistics.crossover_seconds += monitor.seconds() - began;
        match result {
            Err(Halt::Failed(error)) => self.note_refusal(error),
            result => return result.map(Some),
        }
        Ok(None)
    }
}

fn new_engine(lp: &Lp, Runtime { budget, pool, .. }: Runtime) -> Result<Simplex, Halt> {
    admit_engine(lp, budget)?;
    Ok(Simplex::new(lp, |_| 0.0, pool))
}

/// Runs the simplex method on the model that `engine` has, which is the `presolved` one, for `most_work` more.
pub(super) fn pivot_on(
    engine: &mut Simplex,
    presolved: &Presolved,
    findings: &mut Findings,
    most_work: usize,
    runtime: Runtime,
) -> Result<Ending, Halt> {
    let (lp, objective) = (presolved.lp(), findings.model.objective);
    let limits = Limits {
        work: engine.work_after(most_work),
        pivots: usize::MAX,
        cutoff: findings.model.own_objective(findings.cutoff) - lp.offset,
    };
    let mut reporter =
        Reporter::new(runtime, Objective { constant: objective.constant + lp.offset, ..objective });
    simplex::run(engine, limits, &mut Postsolver::new(presolved, findings), &mut reporter)
}

/// Makes the pushes from `point`. Says whether `most_work` was enough.
pub(super) fn push(
    engine: &mut Simplex,
    point: &Completed,
    basic: Option<&Basic>,
    most_work: usize,
    runtime: Runtime,
) -> Result<bool, Halt> {
    let (values, multipliers) = ([&point.x[..], &point.activity], [&point.z[..], &point.y]);
    let (end, mut reporter) =
        (engine.work() + most_work.min(NO_LIMIT), Reporter::new(runtime, Objective::UNCHANGED));
    engine.cross_over(values, multipliers, basic, end, &mut reporter)?;
    Ok(engine.work() <= end)
}

fn restore(engine: &mut Simplex, presolved: &Presolved, is_optimal: bool) -> Restored {
    if !is_optimal {
        engine.settle();
    }
    let (point, basic) = presolved.restore_vertex(engine.point(), Basic::from(&engine.basis()));
    Restored { point, basic, is_optimal }
}

/// The `basic` variables, with each other one on the bound that is nearer to `point`.
fn basis_near(lp: &Lp, point: &Completed, basic: &Basic) -> Basis {
    let statuses = |basic: &[bool], values: &[f64], lower: &[f64], upper: &[f64]| {
        let status = |k: usize| match basic[k] {
            true => BasisStatus::Basic,
            false if values[k] - lower[k] <= upper[k] - values[k] => BasisStatus::AtLower,
            false => BasisStatus::AtUpper,
        };
        (0..basic.len()).map(status).collect()
    };
    Basis {
        cols: statuses(&basic.cols, &point.x, &lp.lower, &lp.upper),
        rows: statuses(&basic.rows, &point.activity, &lp.row_lower, &lp.row_upper),
    }
}
