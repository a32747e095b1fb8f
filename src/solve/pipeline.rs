//! The way from a model to a proved status. [`Search::run`] is the whole of it.

use std::borrow::Cow;

use super::attempt::{self, Attempt, Peer};
use super::choice::Choice;
use super::findings::Findings;
use super::kept::Kept;
use super::methods::barrier;
use super::methods::first_order::FirstOrder;
use super::race::Herald;
use super::referee::Postsolver;
use super::vertex::Restored;
use crate::error::{Error, Halt};
use crate::ipm::Standard;
use crate::linalg::scale::Scaling;
use crate::model::{Lp, Model, Statistics};
use crate::options::{Options, Variant};
use crate::presolve::{Leniency, Presolved, presolve};
use crate::runtime::{Runtime, timed};

/// One solve.
pub(super) struct Search<'a, 'o> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub choice: Choice,
    pub runtime: Runtime<'a, 'o>,
    pub kept: &'a mut Kept,
    pub findings: Findings<'a>,
    pub statistics: Statistics,
    /// The work so far of the barrier or a method in its place, and of the engine.
    pub barrier_work: usize,
    pub engine_work: usize,
    /// Whether the answer is that of a basis which has had all the precision that it is worth.
    pub has_climbed: bool,
    /// Whether the answer is that of a method which has raced the barrier.
    pub has_rival_won: bool,
    /// Whether nothing is left to try after the engine.
    pub is_last: bool,
    /// Why a method could not run, which is the outcome if no other does better.
    pub refusal: Option<Error>,
}

impl Search<'_, '_> {
    /// Goes on until there is an answer, a limit is reached, or nothing is left to try.
    ///
    /// ```text
    ///                        barrier --> crossover
    ///                      /                       \
    /// model --> presolve ------- simplex ------------ postsolve --+--> check --> more precision,
    ///   |                  \                       /              |              from a basis
    ///   |                    first-order ---------                |
    ///   +--> the barrier's rivals in a race ----------------------+
    ///   +--> edits --> the handle's simplex engine ---------------+
    /// ```
    pub fn run(&mut self) -> Result<(), Halt> {
        let monitor = self.runtime.monitor;
        if !self.findings.has_answer() {
            self.resume()?;
        }
        let attempts = if self.findings.has_answer() {
            Vec::new()
        } else {
            attempt::allowed(self.options, self.choice, self.runtime.factorizer.is_some())
        };
        for (number, attempt) in attempts.iter().enumerate() {
            if self.findings.has_answer() || attempt.seeks_point != self.findings.improving.is_some() {
                continue;
            }
            if number > 0 {
                if !monitor.may_iterate() {
                    break;
                }
                monitor.log(1, format_args!("No certificate yet. Seeking {}", attempt.name));
            }
            self.kept.retire_engine();
            self.has_climbed = false;
            let outcome = if number == 0 {
                self.race(|search, herald| search.attempt(attempt, herald))
            } else {
                self.attempt(attempt, &|_| ())
            };
            match outcome {
                Err(Halt::Failed(error)) if number == 0 && self.choice.races => {
                    self.do_without_factor(error)?
                }
                // Another attempt may need less memory, and the best point so far stands in any case.
                Err(Halt::Failed(error)) if self.findings.best.is_some() => self.note_refusal(error),
                Err(halt) => return Err(halt),
                Ok(Some(restored)) => self.finish_restored(restored)?,
                Ok(None) if attempt.method != Peer::Simplex => self.rescue()?,
                Ok(None) => {}
            }
        }
        if self.choice.wants_vertex {
            self.cross_over()?;
        }
        self.settle_doubt()
    }

    /// Turns to the first-order method, as the barrier lacks memory. If that finds no point either, the `refusal` stands.
    fn do_without_factor(&mut self, refusal: Error) -> Result<(), Halt> {
        self.note_refusal(refusal.clone());
        match self.attempt(&attempt::first_order(self.options), &|_| ()) {
            Err(Halt::Stopped) => Err(Halt::Stopped),
            _ if self.findings.has_answer() || self.findings.best.is_some() => Ok(()),
            _ => Err(Halt::Failed(refusal)),
        }
    }

    pub fn note_refusal(&mut self, error: Error) {
        self.runtime.monitor.log(1, format_args!("{error}"));
        self.refusal.get_or_insert(error);
    }

    /// Presolves the model, and runs a method on it. Returns the vertex that was reached on the way, if any.
    fn attempt(&mut self, attempt: &Attempt, herald: Herald) -> Result<Option<Restored>, Halt> {
        self.runtime.budget.admit_presolve()?;
        let mut lp = Cow::Borrowed(&self.findings.model.lp);
        if attempt.seeks_point {
            lp.to_mut().cost.to_mut().fill(0.0);
        }
        let presolving = || presolve_or_refute(&lp, attempt, &mut self.findings, self.runtime);
        let Some(mut presolved) = timed(&mut self.statistics.presolve_seconds, presolving) else {
            return if attempt.method == Peer::Simplex {
                self.follow_presolves_ray().map(|()| None)
            } else {
                Ok(None)
            };
        };
        self.runtime.pool.check()?;
        self.record_presolve(&presolved);
        match attempt.method {
            Peer::Simplex => self.run_simplex(&presolved),
            Peer::FirstOrder => self.run_first_order(&presolved).map(|()| None),
            Peer::Barrier(variant) => self.run_barrier(&mut presolved, (attempt, variant), herald),
        }
    }

    fn run_first_order(&mut self, presolved: &Presolved) -> Result<(), Halt> {
        let (objective, tolerance) = (self.findings.model.objective, self.options.tolerance);
        let mut method = FirstOrder::new(presolved.lp(), objective, tolerance, self.runtime)?;
        let ending =
            method.run(usize::MAX, &mut Postsolver::new(presolved, &mut self.findings), self.runtime);
        self.statistics.pdhg_steps += method.steps() as f64;
        self.barrier_work = self.barrier_work.saturating_add(method.work());
        ending.map(drop)
    }

    fn run_barrier(
        &mut self,
        presolved: &mut Presolved,
        (attempt, variant): (&Attempt, Variant),
        herald: Herald,
    ) -> Result<Option<Restored>, Halt> {
        let Self { options, runtime, findings, statistics, .. } = self;
        let form = Standard::new(presolved.lp(), Scaling::Balanced, options.free_variables, runtime.pool)
            .with_limits(presolved.select(findings.model.limits()));
        let crosses = self.choice.wants_vertex && presolved.is_reduced() && !attempt.seeks_point;
        if !crosses {
            presolved.forget_bounds();
        }
        let settings =
            attempt.settings(variant, options, findings.model.objective, statistics.attempts == 0.0);
        let mut referee = Postsolver::new(presolved, findings);
        referee.keeps_optimum = crosses;
        let (how, plans) = ((attempt.system, settings), &mut self.kept.plans);
        let work = barrier::run(&form, how, herald, &mut referee, plans, *runtime, statistics)?;
        self.barrier_work = self.barrier_work.saturating_add(work);
        drop(form);
        referee.optimum.map_or(Ok(None), |optimum| self.cross_over_presolved(presolved, &optimum))
    }

    fn record_presolve(&mut self, presolved: &Presolved) {
        let (lp, counts, statistics): (&Lp, _, _) = (presolved.lp(), presolved.counts, &mut self.statistics);
        let (rows, cols, nonzeros) = (lp.rows(), lp.cols(), lp.matrix.nonzeros());
        let (relaxed, eliminated) = (counts.bounds_relaxed, counts.free_eliminated);
        let free = lp.lower.iter().zip(&lp.upper).filter(|(l, u)| l.is_infinite() && u.is_infinite()).count();
        statistics.presolved_rows = rows as f64;
        statistics.presolved_cols = cols as f64;
        statistics.bounds_relaxed = relaxed as f64;
        statistics.free_cols = (free + eliminated) as f64;
        statistics.free_eliminated = eliminated as f64;
        if presolved.is_reduced() {
            self.runtime.monitor.log(
                1,
                format_args!(
                    "Presolve leaves {rows} rows, {cols} columns, {nonzeros} nonzeros; \
                     {relaxed} bounds relaxed, {eliminated} free columns eliminated, {free} left"
                ),
            );
        }
    }
}

/// `None` if presolve meets a contradiction whose ray settles the attempt's goal. One whose ray does not may be
/// rounding in the data, so presolve then passes over the small ones, and at last is left out.
fn presolve_or_refute<'a>(
    lp: &'a Lp,
    attempt: &Attempt,
    findings: &mut Findings,
    Runtime { monitor, pool, .. }: Runtime,
) -> Option<Presolved<'a>> {
    for leniency in [Leniency::STRICT, Leniency::GENEROUS] {
        match presolve(lp, attempt.rules, leniency, pool) {
            Ok(presolved) => return Some(presolved),
            Err(rays) => findings.offer_rays(&rays),
        }
        if findings.has_answer() || findings.improving.is_some() != attempt.seeks_point {
            monitor.log(1, format_args!("Presolve finds that there is no optimum"));
            return None;
        }
        monitor.log(1, format_args!("Presolve meets a contradiction, but cannot prove it"));
    }
    Some(Presolved::unreduced(lp))
}
