//! The Newton equations of an iteration, once the slacks and their multipliers are eliminated (`ipm/linearize.rs`
//! has the whole system):
//!
//! ```text
//! [ -D  A' ] [dx]   [f]
//! [  A  0  ] [dy] = [g]
//! ```
//!
//! A back end solves them for a positive diagonal. [`Newton`] regularises the true diagonal, which is
//! zero on free columns, and refines the error away. Vectors hold the column part, then the row part.

mod analysis;
mod backends;
mod iterative;
mod optional;
mod parameters;
mod refine;
mod regularize;
#[cfg(test)]
mod tests;

use std::ops::Add;
use std::time::Instant;

pub(crate) use analysis::{Choice, CostModel, Plan, PlanCache};
pub(crate) use optional::schur::Schur;
use parameters::regularization::{HARMFUL_ERROR, TRUSTED_ERROR};
use refine::{Refined, Refiner};
pub(crate) use regularize::{Regularization, Safeguards};

use crate::error::Halt;
use crate::linalg::cholesky::Elimination;
use crate::linalg::sparse::TwoWay;
use crate::runtime::memory::Budget;
use crate::runtime::{Factorizer, ThreadPool};

/// A way to solve the Newton equations.
pub(crate) trait BackEnd {
    /// Prepares for solves with the positive diagonal `d`. Returns the share of its terms by which any
    /// pivot had the wrong sign.
    fn factor(&mut self, d: &[f64], safeguards: Safeguards, pool: &ThreadPool) -> Result<f64, Halt>;

    /// Solves for `rhs = [f, g]`, and leaves `A'dy` in `priced`.
    fn solve(
        &mut self,
        rhs: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    );

    /// Before each factorisation, hears whether the last one led to a harmful error, and the weights by which the
    /// next errors will be judged. Says whether the last errors tell anything of the regularisation.
    fn review(&mut self, _was_harmful: bool, _weights: &[f64], _pool: &ThreadPool) -> bool {
        true
    }

    /// Its cost model, if that is not the plan's.
    fn cost_model(&self) -> Option<CostModel> {
        None
    }

    /// What it has spent that the plan does not tell.
    fn effort(&self) -> Effort {
        Effort::default()
    }
}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) struct FactorSize {
    pub nonzeros: f64,
    pub flops: f64,
}

impl From<&Elimination> for FactorSize {
    fn from(elimination: &Elimination) -> Self {
        Self { nonzeros: elimination.nonzeros(), flops: elimination.flops() }
    }
}

/// What a [`Newton`] has spent.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    pub refinement_steps: usize,
    pub cg_steps: usize,
    /// The largest factor that a back end has made of its own accord.
    pub factor_size: FactorSize,
    pub analysis_seconds: f64,
    pub factor_seconds: f64,
    pub solve_seconds: f64,
}

impl Effort {
    fn note_factor(&mut self, size: FactorSize) {
        if size > self.factor_size {
            self.factor_size = size;
        }
    }
}

impl Add for Effort {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.note_factor(other.factor_size);
        Self {
            factor_size: self.factor_size,
            cg_steps: self.cg_steps + other.cg_steps,
            refinement_steps: self.refinement_steps + other.refinement_steps,
            analysis_seconds: self.analysis_seconds + other.analysis_seconds,
            factor_seconds: self.factor_seconds + other.factor_seconds,
            solve_seconds: self.solve_seconds + other.solve_seconds,
        }
    }
}

/// Solves the unregularised Newton equations.
pub(crate) struct Newton<'a> {
    matrix: &'a TwoWay,
    plan: &'a Plan,
    back_end: Box<dyn BackEnd + 'a>,
    regularization: Regularization,
    refiner: Refiner,
    /// The true diagonal, for the caller to fill before [`Newton::factor`].
    pub diagonal: Vec<f64>,
    /// Solves are refined until the residual times these weights has a norm of at most one.
    pub weights: Vec<f64>,
    /// The natural size of each entry of the diagonal, to which its regularisation is proportional.
    pub scale: Vec<f64>,
    regularized: Vec<f64>,
    /// The least accurate solve with the present factor.
    worst: Refined,
    /// Whether the present factor has proved so accurate that its solves need no check.
    trusted: bool,
    effort: Effort,
}

impl<'a> Newton<'a> {
    pub fn new(
        matrix: &'a TwoWay,
        plan: &'a Plan,
        regularization: Regularization,
        factorizer: Option<&'a dyn Factorizer>,
        budget: Budget,
        pool: &ThreadPool,
    ) -> Result<Self, Halt> {
        let began = Instant::now();
        let (cols, size) = (matrix.cols.lines(), matrix.cols.lines() + matrix.rows.lines());
        Ok(Self {
            matrix,
            plan,
            back_end: plan.back_end(matrix, factorizer, budget, pool)?,
            regularization,
            refiner: Refiner::new(size, regularization.refinement_steps),
            diagonal: vec![0.0; cols],
            weights: vec![0.0; size],
            scale: vec![1.0; cols],
            regularized: vec![0.0; cols],
            worst: Refined::default(),
            trusted: false,
            effort: Effort { analysis_seconds: began.elapsed().as_secs_f64(), ..Effort::default() },
        })
    }

    /// Factorises. `interior` is 1 for the columns expected to end away from their bounds, else 0.
    pub fn factor(&mut self, interior: &[f64], pool: &ThreadPool) -> Result<(), Halt> {
        let began = Instant::now();
        self.trusted = false;
        self.refiner.forget();
        let (was_harmful, worst) = (self.wants_refactoring(), std::mem::take(&mut self.worst));
        if self.back_end.review(was_harmful, &self.weights, pool) {
            self.regularization.adapt(worst);
        }
        self.regularization.apply([&self.diagonal, &self.scale, interior], &mut self.regularized, pool);
        let mut outcome;
        loop {
            outcome = self.back_end.factor(&self.regularized, self.regularization.safeguards, pool);
            if !outcome.as_ref().is_ok_and(|&sign_error| self.regularization.raise_static_share(sign_error)) {
                break;
            }
        }
        self.effort.factor_seconds += began.elapsed().as_secs_f64();
        outcome.map(drop)
    }

    /// Solves for `rhs`.
    pub fn solve(&mut self, rhs: &[f64], solution: &mut [f64], pool: &ThreadPool) {
        let began = Instant::now();
        let (matrix, diagonal, back_end) = (self.matrix, &self.diagonal, &mut self.back_end);
        if self.trusted {
            back_end.solve(rhs.split_at(diagonal.len()).into(), solution, None, pool);
            self.effort.solve_seconds += began.elapsed().as_secs_f64();
            return;
        }
        let solve_and_multiply = |rhs: &[f64], solution: &mut [f64], image: &mut [f64]| {
            let (top, bottom) = image.split_at_mut(diagonal.len());
            back_end.solve(rhs.split_at(diagonal.len()).into(), solution, Some(top), pool);
            let dx = &solution[..diagonal.len()];
            pool.update(top, [diagonal, dx], |priced, [d, dx]| priced - d * dx);
            pool.per_line(&matrix.rows, [bottom], |row, _| [row.dot(dx)]);
        };
        let refined = self.refiner.solve(
            solve_and_multiply,
            rhs,
            &self.weights,
            [diagonal, &self.regularized],
            solution,
            pool,
        );
        if (refined.error.max(1.0), refined.steps) > (self.worst.error.max(1.0), self.worst.steps) {
            self.worst = refined;
        }
        self.trusted = self.worst.steps == 0 && refined.error <= TRUSTED_ERROR;
        self.effort.refinement_steps += refined.steps;
        self.effort.solve_seconds += began.elapsed().as_secs_f64();
    }

    /// Solves for an `rhs` so unlike the earlier ones that their accuracy says nothing of its own.
    pub fn solve_checked(&mut self, rhs: &[f64], solution: &mut [f64], pool: &ThreadPool) {
        self.trusted = false;
        self.solve(rhs, solution, pool);
    }

    pub fn cost_model(&self) -> CostModel {
        self.back_end.cost_model().unwrap_or(self.plan.cost_model)
    }

    pub fn effort(&self) -> Effort {
        let within = self.back_end.effort();
        // A back end analyses in the course of a factorisation.
        Effort { factor_seconds: self.effort.factor_seconds - within.analysis_seconds, ..self.effort }
            + within
    }

    /// The regularisation as it has been adapted so far.
    pub fn regularization(&self) -> Regularization {
        self.regularization
    }

    /// Whether a solve with this factor was so inaccurate that another regularisation should be tried.
    pub fn wants_refactoring(&self) -> bool {
        self.worst.error > HARMFUL_ERROR
    }
}
