//! The iterative back end: conjugate gradients for as long as they are the cheaper, and then the factorisation.

use std::time::Instant;

use crate::error::Halt;
use crate::linalg::cholesky::SOLVES_PER_FACTOR;
use crate::linalg::sparse::TwoWay;
use crate::newton::iterative::{ConjugateGradients, Side};
use crate::newton::{BackEnd, Effort, Pace, Plan, Safeguards};
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;

/// Directions by conjugate gradients have fewer correctors, so an iteration must take this share of a direct one.
const WORTH_GOING_ON: f64 = 0.7;
/// An iteration under way is given up at this many times that. A factorisation would have to follow it anyway.
const OVERRUN: f64 = 2.0;
/// A search for a better order seldom leaves less than this share of the time, so it waits until then.
const LEAST_AFTER_SEARCH: f64 = 0.4;
/// The first failure may be the regularisation's, which then changes.
const MOST_FAILURES: usize = 2;

enum State<'a> {
    Iterating(Box<ConjugateGradients<'a>>),
    Direct(Box<dyn BackEnd + 'a>),
    /// Between the two, so that they never take memory together.
    Neither,
}

pub(in crate::newton) struct Handover<'a> {
    matrix: &'a TwoWay,
    plan: &'a Plan,
    budget: Budget,
    state: State<'a>,
    /// What an iteration may take, in predicted nanoseconds, and whether that rests on the final order.
    most_time: f64,
    is_searched: bool,
    /// The preconditioners in a row that have left an error which refinement could not mend.
    failures: usize,
    weights: Vec<f64>,
    effort: Effort,
}

impl<'a> Handover<'a> {
    /// If `least_time` is more than a direct iteration takes, an iteration may take that.
    pub fn new(matrix: &'a TwoWay, plan: &'a Plan, (side, least_time): (Side, f64), budget: Budget) -> Self {
        Self {
            matrix,
            plan,
            budget,
            state: State::Iterating(Box::new(ConjugateGradients::new(matrix, side))),
            most_time: least_time.max(WORTH_GOING_ON * plan.pace.iteration_time()),
            is_searched: least_time > 0.0,
            failures: 0,
            weights: Vec::new(),
            effort: Effort::default(),
        }
    }

    fn timed<T>(&mut self, work: impl FnOnce(&Self) -> T) -> T {
        let (began, result) = (Instant::now(), work(self));
        self.effort.analysis_seconds += began.elapsed().as_secs_f64();
        result
    }

    /// Whether the last iteration was worth its `time`.
    fn is_worth(&mut self, time: f64, pool: &ThreadPool) -> Result<bool, Halt> {
        if !self.is_searched && time > LEAST_AFTER_SEARCH * self.most_time {
            self.is_searched = true;
            match self.timed(|own| own.plan.direct(own.budget, pool)) {
                Ok(direct) => self.most_time = WORTH_GOING_ON * direct.pace.iteration_time(),
                // With no room for the factor, any convergence is better than none.
                Err(Halt::Failed(_)) => self.most_time /= LEAST_AFTER_SEARCH,
                Err(halt) => return Err(halt),
            }
        }
        Ok(time <= self.most_time && self.failures < MOST_FAILURES)
    }
}

impl BackEnd for Handover<'_> {
    fn factor(&mut self, d: &[f64], safeguards: Safeguards, pool: &ThreadPool) -> Result<f64, Halt> {
        if let State::Iterating(iterating) = &self.state {
            let time = if iterating.effort.cg_steps == 0 { 0.0 } else { iterating.time() };
            if self.is_worth(time, pool)?
                && let State::Iterating(iterating) = &mut self.state
                && iterating.prepare([d, &self.weights], safeguards, self.most_time, self.budget, pool)?
            {
                return Ok(0.0);
            }
            (self.effort, self.state, self.weights) = (self.effort(), State::Neither, Vec::new());
        }
        if let State::Neither = self.state {
            let (matrix, plan, budget) = (self.matrix, self.plan, self.budget);
            let direct = self.timed(|_| plan.direct(budget, pool))?;
            self.effort.note_factor(direct.size);
            self.state = State::Direct(self.timed(|_| direct.back_end(matrix, pool))?);
        }
        let State::Direct(direct) = &mut self.state else { return Err(Halt::Stopped) };
        direct.factor(d, safeguards, pool)
    }

    fn solve(
        &mut self,
        rhs: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    ) {
        match &mut self.state {
            State::Iterating(iterating) => {
                iterating.solve(rhs, solution, priced, OVERRUN * self.most_time, pool)
            }
            State::Direct(direct) => direct.solve(rhs, solution, priced, pool),
            State::Neither => {}
        }
    }

    fn review(&mut self, was_harmful: bool, weights: &[f64]) -> bool {
        let State::Iterating(iterating) = &self.state else { return true };
        self.failures = if was_harmful { self.failures + 1 } else { 0 };
        self.weights.clear();
        self.weights.extend_from_slice(weights);
        iterating.time() < OVERRUN * self.most_time
    }

    fn pace(&self) -> Option<Pace> {
        match &self.state {
            State::Iterating(iterating) => Some(Pace {
                is_iterative: true,
                factor_to_solve: 0.0,
                direction_time: iterating.time() / SOLVES_PER_FACTOR,
            }),
            _ => self.plan.known_direct().map(|direct| direct.pace),
        }
    }

    fn effort(&self) -> Effort {
        match &self.state {
            State::Iterating(iterating) => self.effort + iterating.effort,
            _ => self.effort,
        }
    }
}
