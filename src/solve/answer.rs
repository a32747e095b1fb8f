//! What a search has proved, in the terms of the user's model.

use std::sync::Arc;

use super::findings::Kind;
use super::kept::{Feasible, Interior, Start};
use super::leniency::Leniency;
use super::pipeline::Search;
use crate::certify::{Checked, Checker, Doubt, Verdict};
use crate::error::Counted;
use crate::linalg::wide::Wide;
use crate::model::{Completed, Point};
use crate::runtime::{Monitor, Progress, Stop};
use crate::{Exact, Result, Sense, Solution, Status};

impl Search<'_, '_> {
    /// The solution of the user's model, which the `leniency` may have eased. What the next solve may start from is kept.
    pub fn answer(mut self, leniency: Option<&Leniency>) -> Result<Solution> {
        let (model, sign, monitor) = (self.model, self.findings.model.sign, self.runtime.monitor);
        let status = self.findings.status().map_or(unproved(monitor), |found| found.0);
        let is_lost = status == Status::NumericalTrouble && self.findings.near_optimum().is_none();
        if let Some(error) = self.refusal.take().filter(|_| is_lost) {
            return Err(error);
        }
        self.keep_start();
        self.keep_feasible_point(status);
        let Self { mut findings, mut statistics, kept, has_rival_won, .. } = self;
        let (bound, is_vertex) = (sign * findings.bound(), findings.has(Kind::Vertex));
        statistics.exact_finish = f64::from(findings.has(Kind::OnFaces));
        let (mut checked, given) =
            (findings.take_point(), leniency.map_or(findings.checker.lp, |leniency| &leniency.given));
        if let Some(leniency) = leniency {
            statistics.relaxation = leniency.largest_change(findings.checker.lp, &checked.point.z);
        }
        if let Some(leniency) = leniency.filter(|_| statistics.relaxation > 0.0) {
            let Completed { x, y, .. } = checked.point;
            checked = Checker { lp: &leniency.given, ..findings.checker }.point(Point { x, y });
            (findings.exact, findings.rounded, statistics.exact_finish) = (None, None, 0.0);
        }
        // Crossed bounds are their own proof.
        let mut exact = findings
            .exact
            .take()
            .or((findings.is_crossed() && self.options.exact != Some(false)).then(Exact::default));
        exact.iter_mut().filter(|_| model.sense == Sense::Maximize).for_each(Exact::negate_objective);
        let objective = match findings.rounded.filter(|rounded| rounded.1.is_finite()) {
            Some((_, objective)) => sign * objective + 0.0,
            None => objective_at(model.offset, &model.cost, &checked.point.x),
        };
        let mut basis = kept.engine.as_ref().filter(|_| is_vertex).map(|(engine, _)| engine.basis());
        basis.iter_mut().for_each(|basis| basis.fit_bounds(|k| given.bounds_of(k)));
        if is_vertex || has_rival_won {
            report_answer(objective, &checked, monitor);
        }
        self.runtime.pool.poll();
        let Checked { point, errors, .. } = checked;
        (statistics.primal_residual, statistics.dual_residual, statistics.gap) =
            (errors.primal, errors.dual, errors.gap);
        statistics.exact = f64::from(exact.is_some());
        statistics.iterations = monitor.iterations() as f64;
        statistics.pivots = monitor.pivots() as f64;
        statistics.seconds = monitor.seconds();
        // Adding zero turns -0 into 0.
        let Completed { x, y, z, activity } = point.map(|_, value| value + 0.0, sign);
        Ok(Solution {
            status,
            objective,
            objective_bound: if status == Status::Optimal { objective } else { bound },
            col_values: x,
            row_values: activity,
            row_duals: y,
            reduced_costs: z,
            dual_ray: findings.farkas.map(|ray| ray.items),
            primal_ray: findings.improving.filter(|_| status == Status::Unbounded).map(|ray| ray.items),
            basis,
            exact,
            statistics,
            stopped_by: monitor.stopped().map(|_| unproved(monitor)),
        })
    }

    fn keep_feasible_point(&mut self, status: Status) {
        let is_sure = |verdict| status == Status::Unbounded && verdict <= Verdict::InDoubt(Doubt::Faint);
        let point = self.findings.feasible.as_ref().filter(|point| is_sure(point.1));
        self.kept.feasible =
            point.map(|(x, verdict)| Arc::new(Feasible::new(x.clone(), *verdict, self.findings.checker)));
    }

    /// After the barrier, keeps what it has cost, and its optimum unless a vertex has followed.
    fn keep_start(&mut self) {
        let (model, normalized, monitor) = (self.model, self.findings.model, self.runtime.monitor);
        if self.barrier_work == 0 {
            return;
        }
        self.kept.experience.note_barrier(self.barrier_work, model);
        if !self.findings.is_optimal() || self.findings.has(Kind::Vertex) {
            return;
        }
        let point = self.choice.resumes_from_interior.then(|| self.findings.near_optimum()).flatten();
        self.kept.engine = None;
        self.kept.start = point.map_or(Start::Cold, |point| {
            let row_zeros = (0..model.num_rows()).map(|i| normalized.row_zero(i)).collect();
            Start::Interior(Arc::new(Interior {
                lp: normalized.lp.clone(),
                row_zeros,
                point,
                mark: model.mark(),
            }))
        });
        if self.choice.wants_vertex {
            let (cause, pivots) = (
                monitor.stopped().map_or("has failed", |_| "was interrupted"),
                Counted(monitor.pivots(), "pivot"),
            );
            monitor.log(1, format_args!("Crossover {cause} after {pivots}; the interior solution stands"));
        }
    }
}

fn objective_at(offset: f64, costs: &[f64], x: &[f64]) -> f64 {
    let mut sum = Wide::from(offset);
    costs.iter().zip(x).filter(|(_, x)| **x != 0.0).for_each(|(&cost, &x)| sum.add_product(cost, x));
    0.0 + if sum.high.is_finite() { sum.value() } else { sum.high }
}

/// The observer's last report is of the answer, as it is after the barrier.
fn report_answer(objective: f64, point: &Checked, monitor: &Monitor) {
    monitor.report(Progress {
        iteration: monitor.iterations() + monitor.pivots(),
        seconds: monitor.seconds(),
        primal_objective: objective,
        dual_objective: objective,
        primal_residual: point.errors.primal,
        dual_residual: point.errors.dual,
        gap: point.errors.gap,
    });
}

/// The status of a solve that has proved nothing.
pub(super) fn unproved(monitor: &Monitor) -> Status {
    match monitor.stopped() {
        Some(Stop::IterationLimit) => Status::IterationLimit,
        Some(Stop::TimeLimit) => Status::TimeLimit,
        Some(Stop::Interrupted) => Status::Interrupted,
        None => Status::NumericalTrouble,
    }
}
