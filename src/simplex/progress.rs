//! The engine's lines in the log, its progress reports, and its looks at the limits of the solve.

use super::Simplex;
use super::driver::Method;
use super::parameters::pivoting::REPORTED_PIVOTS;
use crate::error::{Counted, Halt};
use crate::model::Objective;
use crate::runtime::parameters::{LOG_INTERVAL, WORK_BETWEEN_CHECKS};
use crate::runtime::{Monitor, Progress, Runtime, ThreadPool};

pub(crate) struct Reporter<'a, 'o> {
    pub monitor: &'a Monitor<'o>,
    pub pool: &'a ThreadPool<'a>,
    objective: Objective,
    is_unseen: bool,
    /// The work at the next look at the clock, and the time of the last line.
    next_check: usize,
    logged_at: Option<f64>,
}

impl<'a, 'o> Reporter<'a, 'o> {
    /// `objective` turns the engine's into the user's.
    pub fn new(Runtime { monitor, pool, .. }: Runtime<'a, 'o>, objective: Objective) -> Self {
        Self { monitor, pool, objective, is_unseen: false, next_check: 0, logged_at: None }
    }

    /// For pivots on a program whose objective means nothing to the user.
    pub fn unseen(runtime: Runtime<'a, 'o>) -> Self {
        Self { is_unseen: true, ..Self::new(runtime, Objective::UNCHANGED) }
    }

    /// Fails if the solve is to stop. `violation` is that of the variable chosen for the pivot.
    #[inline]
    pub(super) fn before_pivot(&mut self, simplex: &Simplex, violation: f64) -> Result<(), Halt> {
        let pivots = self.monitor.admit_pivot()?;
        // The observer hears of a short solve too, but not of every pivot of a long one.
        let is_due = pivots < REPORTED_PIVOTS || pivots.is_power_of_two();
        if !is_due && simplex.work() < self.next_check {
            return Ok(());
        }
        if self.is_unseen {
            return self.check(simplex, |_| ());
        }
        let is_primal = simplex.search.method == Some(Method::Primal);
        let objective = self.objective.for_user(simplex.objective);
        let [primal_residual, dual_residual] =
            if is_primal { [0.0, violation.abs()] } else { [violation.abs(), 0.0] };
        let progress = Progress {
            iteration: self.monitor.iterations() + pivots,
            seconds: self.monitor.seconds(),
            primal_objective: objective,
            dual_objective: objective,
            primal_residual,
            dual_residual,
            gap: 1.0,
        };
        if is_due {
            self.monitor.report(progress)
        } else {
            self.monitor.note(progress)
        }
        self.check(simplex, |monitor| {
            let method = match (is_primal, simplex.search.is_phase_one) {
                (true, _) => format!("Primal simplex: objective {objective:.9e}"),
                (_, true) => "Dual simplex: phase 1".into(),
                _ => format!("Dual simplex: objective {objective:.9e}"),
            };
            monitor.log(
                1,
                format_args!("{method} after {}, {:.3} s", Counted(pivots, "pivot"), progress.seconds),
            );
        })
    }

    /// The same in crossover, with so many variables `left` to look at in the pushes of this `kind`.
    #[inline]
    pub(super) fn before_push(&mut self, simplex: &Simplex, kind: &str, left: usize) -> Result<(), Halt> {
        let pivots = self.monitor.admit_pivot()?;
        if simplex.work() < self.next_check {
            return Ok(());
        }
        self.check(simplex, |monitor| {
            let (pivots, seconds) = (Counted(pivots, "pivot"), monitor.seconds());
            monitor
                .log(1, format_args!("Crossover: {left} {kind} pushes left after {pivots}, {seconds:.3} s"));
        })
    }

    #[inline]
    pub(super) fn count_pivot(&self) {
        self.monitor.count_pivot();
    }

    fn check(&mut self, simplex: &Simplex, log: impl FnOnce(&Monitor)) -> Result<(), Halt> {
        self.next_check = simplex.work() + WORK_BETWEEN_CHECKS;
        if self.monitor.logs(1)
            && self.logged_at.is_none_or(|last| self.monitor.seconds() >= last + LOG_INTERVAL)
        {
            self.logged_at = Some(self.monitor.seconds());
            log(self.monitor);
        }
        self.pool.check()
    }
}
