//! What branch and cut asks of a basis: its statuses, its matrix, and trials of other bounds.

use super::answer::unproved;
use super::findings::Findings;
use super::kept::{Kept, Start};
use super::ladder::{PrecisionGoal, climb};
use super::methods::{Ending, simplex};
use super::parameters::effort::{TRIAL_DOUBT_PASSES, UNNOTICED_WORK};
use super::referee::Postsolver;
use super::{DefaultObserver, Solver, with_runtime};
use crate::certify::{Doubt, Verdict};
use crate::error::Halt;
use crate::model::{Axis, Lp, bounds, invalid, normalize_bound};
use crate::normalize::Normalized;
use crate::presolve::Presolved;
use crate::runtime::{Monitor, Runtime};
use crate::simplex::{Limits, Reporter, Simplex};
use crate::{Basis, BasisStatus, Error, ErrorKind, Model, Observer, Result, Status};

/// The factorised basis matrix `B` of a model, from [`Solver::tableau`].
///
/// The *variables* are the columns and then the rows. Their matrix is `[A I]`, so a row's variable is minus its
/// activity. `B` has the columns of the basic variables, each in its *position*.
pub struct Tableau<'a> {
    engine: &'a mut Simplex,
}

/// The outcome of one trial of [`Solver::try_bounds`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// How the trial ended.
    pub status: Status,
    /// As [`Solution::objective_bound`](crate::Solution::objective_bound).
    pub objective_bound: f64,
}

impl Tableau<'_> {
    /// The variable in each position.
    pub fn basic_variables(&self) -> Vec<usize> {
        self.engine.basic_variables().iter().map(|&j| j as usize).collect()
    }

    /// The solution of `Bx = rhs`, by positions. `rhs` has an item for each row.
    pub fn solve(&mut self, rhs: &[f64]) -> Result<Vec<f64>> {
        self.check(rhs).map(|()| self.engine.basis_solve(rhs))
    }

    /// The solution of `B'y = rhs`, by rows. `rhs` has an item for each position.
    pub fn solve_transposed(&mut self, rhs: &[f64]) -> Result<Vec<f64>> {
        self.check(rhs).map(|()| self.engine.basis_solve_transposed(rhs))
    }

    /// The row of `B^-1 [A I]` in `position`, with an item for each variable.
    pub fn row(&mut self, position: usize) -> Result<Vec<f64>> {
        let rows = self.engine.basic_variables().len();
        if position >= rows {
            return Err(invalid(format!("position {position}, but the basis has {rows}")));
        }
        Ok(self.engine.tableau_row(position))
    }

    fn check(&self, rhs: &[f64]) -> Result<()> {
        let rows = self.engine.basic_variables().len();
        if rhs.len() != rows {
            return Err(invalid(format!("the right-hand side has length {}, but needs {rows}", rhs.len())));
        }
        rhs.iter()
            .all(|item| item.is_finite())
            .then_some(())
            .ok_or_else(|| invalid("the right-hand side is not finite"))
    }
}

impl Solver {
    /// The basis that the solver has for `model`: that of the last solve or of [`Solver::set_basis`], as the edits
    /// since then have left it. As many are basic as there are rows.
    pub fn basis(&self, model: &Model) -> Result<Basis> {
        let mut basis = self.kept.basis_for(model).ok_or_else(no_basis)?;
        let basics =
            basis.cols.iter().chain(&basis.rows).filter(|&&status| status == BasisStatus::Basic).count();
        if basics != model.num_rows() {
            basis = self.clone().tableau(model)?.engine.basis();
        }
        basis.fit(model);
        Ok(basis)
    }

    /// The matrix of that basis. It is factorised if need be, and repaired if it is singular.
    pub fn tableau(&mut self, model: &Model) -> Result<Tableau<'_>> {
        let is_ready = |(engine, mark): &(Box<Simplex>, _)| engine.has_factor() && model.has_matrix_of(mark);
        if !(matches!(self.kept.start, Start::Engine) && self.kept.engine.as_ref().is_some_and(is_ready)) {
            with_runtime(model, &self.options, &mut DefaultObserver, |runtime| {
                factorize(&mut self.kept, model, runtime).map(drop)
            })?;
        }
        self.kept.engine.as_mut().map(|(engine, _)| Tableau { engine }).ok_or_else(no_basis)
    }

    /// Strong branching. Each of the `trials` gives one column other bounds, as `(column, lower, upper)`, and makes up
    /// to `pivot_limit` pivots from the solver's basis. That basis stays as it is. `cutoff` applies to each trial,
    /// and `time_limit` to all together.
    pub fn try_bounds(
        &mut self,
        model: &Model,
        trials: &[(usize, f64, f64)],
        pivot_limit: usize,
    ) -> Result<Vec<Trial>> {
        self.try_bounds_observed(model, trials, pivot_limit, &mut DefaultObserver)
    }

    /// The same, with `observer` asked several times a second whether to go on.
    pub fn try_bounds_observed(
        &mut self,
        model: &Model,
        trials: &[(usize, f64, f64)],
        pivot_limit: usize,
        observer: &mut dyn Observer,
    ) -> Result<Vec<Trial>> {
        for &(j, lower, upper) in trials {
            model.check_index(Axis::Col, j)?;
            bounds(lower, upper).map_err(Axis::Col.locate(j))?;
        }
        let options = &self.options;
        with_runtime(model, options, observer, |runtime| {
            let (mut normalized, engine) = factorize(&mut self.kept, model, runtime)?;
            engine.prepare_trials(runtime.pool).map_err(|halt| failure(halt, runtime.monitor))?;
            let try_one = |&(j, lower, upper): &(usize, f64, f64)| {
                let before = normalized.replace_bounds(j, [lower, upper].map(normalize_bound));
                let findings = Findings::new(&normalized, options.tolerance, options.cutoff, runtime.pool);
                let trial = runtime.monitor.aside(|| attempt(engine.clone(), findings, pivot_limit, runtime));
                normalized.replace_bounds(j, before);
                trial
            };
            trials.iter().map(try_one).collect()
        })
    }
}

/// Brings the engine to `model` and to the starting basis, with a factor.
fn factorize<'k>(
    kept: &'k mut Kept,
    model: &Model,
    runtime: Runtime,
) -> Result<(Normalized, &'k mut Simplex)> {
    let follows = matches!(kept.start, Start::Engine) && kept.has_seen(model);
    let basis = if follows { None } else { Some(kept.basis_for(model).ok_or_else(no_basis)?) };
    let normalized = kept.normalize(model, Lp::new(model), runtime.pool);
    let engine = kept.load_engine(model, &normalized, basis.as_ref(), runtime)?;
    // The pushes that mend a broken basis are no solve, so `pivot_limit` does not hold them back.
    runtime
        .monitor
        .aside(|| engine.ensure_factor(&mut Reporter::unseen(runtime)))
        .map_err(|halt| failure(halt, runtime.monitor))?;
    Ok((normalized, engine))
}

fn attempt(mut engine: Simplex, mut findings: Findings, pivots: usize, runtime: Runtime) -> Result<Trial> {
    let (normalized, mut status) = (findings.model, None);
    if !findings.has_answer() {
        engine.load_data(&normalized.lp, |i| normalized.row_zero(i));
        let whole = Presolved::unreduced(&normalized.lp);
        let limits = Limits { work: usize::MAX, pivots, cutoff: normalized.own_objective(findings.cutoff) };
        let (referee, reporter) =
            (&mut Postsolver::new(&whole, &mut findings), &mut Reporter::new(runtime, normalized.objective));
        let outcome = match simplex::run(&mut engine, limits, referee, reporter) {
            Ok(Ending::OutOfWork) => {
                simplex::offer_progress(&mut engine, referee);
                status = Some(Status::IterationLimit);
                Ok(())
            }
            Ok(_) => {
                let most_work = TRIAL_DOUBT_PASSES * engine.size() + UNNOTICED_WORK;
                let goal = PrecisionGoal {
                    enough: Verdict::InDoubt(Doubt::Faint),
                    needs_vertex: false,
                    exact: None,
                    most_work,
                };
                climb(&mut engine, &mut findings, goal, runtime)
            }
            Err(halt) => Err(halt),
        };
        if let Err(Halt::Failed(error)) = outcome {
            return Err(error);
        }
    }
    let status =
        findings.status().map(|found| found.0).or(status).unwrap_or_else(|| unproved(runtime.monitor));
    Ok(Trial { status, objective_bound: normalized.sign * findings.bound() })
}

fn failure(halt: Halt, monitor: &Monitor) -> Error {
    match halt {
        Halt::Failed(error) => error,
        Halt::Stopped => monitor.missing("factor of the basis"),
    }
}

fn no_basis() -> Error {
    let message = "there is no basis: set one, or solve with crossover=on or method=simplex";
    Error::new(ErrorKind::NotAvailable, message)
}
