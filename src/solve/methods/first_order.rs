//! The first-order method: steps until the referee accepts a point or a ray.

use super::{Ending, Referee};
use crate::error::Halt;
use crate::model::{Lp, Objective};
use crate::pdhg::{Pdhg, Quality};
use crate::runtime::parameters::LOG_INTERVAL;
use crate::runtime::{Monitor, Progress, Runtime};
use crate::solve::parameters::first_order::{AIM_AFTER_REFUSAL, LEAST_GROWTH, MOST_STEPS, STALL};

pub(in crate::solve) struct FirstOrder {
    method: Pdhg,
    objective: Objective,
    tolerance: f64,
    /// The error at which a point is worth offering.
    aim: f64,
    /// The least error so far, after each round of steps.
    least_errors: Vec<f64>,
    /// The same of the residuals alone, without the gap, as of now.
    pub least_residual: f64,
    logged_at: f64,
}

impl FirstOrder {
    /// `objective` turns that of `lp` into the user's.
    pub fn new(lp: &Lp, objective: Objective, tolerance: f64, runtime: Runtime) -> Result<Self, Halt> {
        runtime.budget.admit("the first-order method", Pdhg::bytes(lp))?;
        let (method, logged_at) = (Pdhg::new(lp, runtime.pool), f64::NEG_INFINITY);
        Ok(Self {
            method,
            objective,
            tolerance,
            aim: tolerance,
            least_errors: Vec::new(),
            least_residual: f64::INFINITY,
            logged_at,
        })
    }

    pub fn steps(&self) -> usize {
        self.method.steps()
    }

    pub fn work(&self) -> usize {
        self.method.work()
    }

    /// Takes a round of steps, and more within `most_work`. Unless it is out of work, the referee gets its last point.
    pub fn run(
        &mut self,
        most_work: usize,
        referee: &mut dyn Referee,
        runtime: Runtime,
    ) -> Result<Ending, Halt> {
        let ending = self.pursue(most_work, referee, runtime);
        if !referee.is_met() && !matches!(ending, Ok(Ending::OutOfWork)) {
            referee.offer_point(self.method.point());
        }
        ending
    }

    fn pursue(
        &mut self,
        most_work: usize,
        referee: &mut dyn Referee,
        runtime: Runtime,
    ) -> Result<Ending, Halt> {
        loop {
            let quality = self.method.advance(runtime.pool)?;
            let error = quality.errors.worst();
            self.least_errors.push(self.least_errors.last().map_or(error, |least| least.min(error)));
            self.least_residual = self.least_residual.min(quality.errors.primal.max(quality.errors.dual));
            self.report(quality, runtime.monitor);
            let rounds = self.least_errors.len();
            if error <= self.aim {
                referee.offer_point(self.method.point());
                self.aim = AIM_AFTER_REFUSAL * error;
            } else if rounds.is_power_of_two() && !self.has_halved_since(rounds / 2) {
                referee.offer_rays(self.method.rays());
            }
            if referee.is_convinced() {
                return Ok(Ending::Answered);
            }
            let has_stalled = self.steps() >= STALL.1 && !self.has_halved_since(rounds / STALL.0);
            if error.is_infinite() || has_stalled || self.steps() >= MOST_STEPS {
                return Ok(Ending::Failed);
            }
            if self.work() + self.method.round_work() > most_work {
                return Ok(Ending::OutOfWork);
            }
        }
    }

    fn has_halved_since(&self, round: usize) -> bool {
        2.0 * self.least_errors[self.least_errors.len() - 1] < self.least_errors[round]
    }

    /// The work that is left if the error goes on as it has. The fall of its logarithm in each doubling of the steps
    /// doubles too where convergence is linear, and stays the same where it is sublinear.
    pub fn work_left(&self) -> f64 {
        let Some(last) = self.least_errors.len().checked_sub(1) else { return 0.0 };
        let [early, middle, now] = [last / 4, last / 2, last].map(|round| self.least_errors[round]);
        let (fall, needed) = ((middle / now).ln(), (now / self.tolerance).ln().max(1.0));
        let growth =
            if early > middle { (fall / (early / middle).ln()).clamp(LEAST_GROWTH, 2.0) } else { 2.0 };
        let doublings = (needed * (growth - 1.0) / (growth * fall)).ln_1p() / growth.ln();
        self.work() as f64 * (doublings.exp2() - 1.0)
    }

    fn report(&mut self, Quality { primal_objective, dual_objective, errors }: Quality, monitor: &Monitor) {
        let progress = Progress {
            iteration: monitor.iterations() + self.steps(),
            seconds: monitor.seconds(),
            primal_objective: self.objective.for_user(primal_objective),
            dual_objective: self.objective.for_user(dual_objective),
            primal_residual: errors.primal,
            dual_residual: errors.dual,
            gap: errors.gap,
        };
        if self.least_errors.len().is_power_of_two() {
            monitor.report(progress)
        } else {
            monitor.note(progress)
        }
        if monitor.logs(2) || progress.seconds >= self.logged_at + LOG_INTERVAL {
            let Progress { seconds, primal_objective: objective, .. } = progress;
            let (steps, error) = (self.steps(), errors.worst());
            self.logged_at = seconds;
            monitor.log(
                1,
                format_args!("First-order method: objective {objective:.9e}, error {error:.1e} after {steps} steps, {seconds:.3} s"),
            );
        }
    }
}
