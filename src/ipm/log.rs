//! The method's lines in the log, and its progress reports.

use super::iteration::StepTaken;
use super::{Ipm, Standard};
use crate::newton::{FactorSize, Plan};
use crate::runtime::{Monitor, Progress};

pub(super) fn header(monitor: &Monitor, form: &Standard, plan: &Plan) {
    if !monitor.logs(1) {
        return;
    }
    let system = plan.describe(form.rows());
    let FactorSize { nonzeros, flops } = plan.size;
    monitor.log(1, format_args!("{system}: factor of {nonzeros} nonzeros, {flops:.1e} flops"));
    let detail = if monitor.logs(2) { "  p.step  d.step  corr  refined    potential" } else { "" };
    monitor.log(
        1,
        format_args!(
            "iter  primal objective    dual objective   p.resid   d.resid       gap  seconds{detail}"
        ),
    );
}

/// Reports an iterate, and counts the `step` that led to it.
pub(super) fn iteration(monitor: &Monitor, ipm: &Ipm, step: Option<StepTaken>) {
    if step.is_some() {
        monitor.count_iteration();
    }
    let (quality, iteration, seconds) = (&ipm.quality, monitor.iterations(), monitor.seconds());
    let [primal_objective, dual_objective] = [quality.primal_objective, quality.dual_objective]
        .map(|objective| ipm.settings.objective.for_user(objective));
    let (primal_residual, dual_residual, gap) =
        (quality.errors.primal, quality.errors.dual, quality.errors.gap);
    if monitor.logs(1) {
        let detail = step.filter(|_| monitor.logs(2)).map_or(String::new(), |step| {
            let StepTaken { length, correctors, refinement_steps } = step;
            let (primal, dual, potential) =
                (length.primal, length.dual, ipm.point.potential(ipm.point.rho()));
            format!("{primal:8.4}{dual:8.4}{correctors:6}{refinement_steps:9}{potential:13.4e}")
        });
        monitor.log(
            1,
            format_args!(
                "{iteration:4}{primal_objective:18.9e}{dual_objective:18.9e}\
                 {primal_residual:10.1e}{dual_residual:10.1e}{gap:10.1e}{seconds:9.3}{detail}"
            ),
        );
    }
    monitor.report(Progress {
        iteration,
        seconds,
        primal_objective,
        dual_objective,
        primal_residual,
        dual_residual,
        gap,
    });
}
