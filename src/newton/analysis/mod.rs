//! The analysis of the chosen formulation of the Newton equations, and its back end.

mod cache;
mod dense;
mod formulation;
mod selection;

use std::sync::Arc;

pub(crate) use cache::PlanCache;
pub(crate) use dense::Choice;

use super::BackEnd;
use super::backends::assembly::Assembly;
use super::backends::augmented::Augmented;
use super::backends::normal::Normal;
use super::optional::border::Border;
use super::optional::huang::{self, Huang};
use super::optional::split::Split;
use crate::error::Halt;
use crate::linalg::cholesky::{Factor, Ordered, SOLVES_PER_FACTOR, Symbolic};
use crate::linalg::sparse::TwoWay;
use crate::options::System;
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;
use dense::Treatment;
use formulation::{ENTRY_TIME, Formulation};
use selection::{PatternBudget, choose};

/// Predicted nanoseconds for a column in a direction.
const COLUMN_TIME: f64 = 12.0;
/// Bytes for each entry of a pattern while it is dissected.
const SEARCH_BYTES: f64 = 80.0;
/// Bytes for each entry of `A`, in all its copies.
const MATRIX_BYTES: f64 = 64.0;
/// Bytes for each entry of a border's Schur complement.
const COMPLEMENT_BYTES: f64 = 20.0;
/// Bytes of the vectors kept for each row and column.
const LINE_BYTES: f64 = 400.0;

/// The analysed Newton equations of one pattern of `A`.
pub(crate) struct Plan {
    pub choice: Choice,
    treatment: Treatment,
    kept: Vec<u32>,
    /// None for Huang's method, which has no sparse factor.
    symbolic: Option<Arc<Symbolic>>,
    bytes: f64,
    pub factor_nonzeros: f64,
    pub factor_flops: f64,
    /// The predicted time of a factorisation over that of a direction.
    pub factor_to_solve: f64,
    /// The predicted nanoseconds of a direction.
    pub direction_time: f64,
}

impl Plan {
    pub fn new(matrix: &TwoWay, choice: Choice, budget: Budget, pool: &ThreadPool) -> Result<Self, Halt> {
        let lines = (matrix.cols.lines() + matrix.rows.lines()) as f64;
        let fixed_bytes = MATRIX_BYTES * matrix.cols.nonzeros() as f64 + LINE_BYTES * lines;
        budget.admit("the model", fixed_bytes)?;
        if choice.system == System::Huang {
            return Self::huang(matrix, choice, fixed_bytes, budget);
        }
        let mut best = choose(matrix, choice, PatternBudget { fixed_bytes, budget }, pool)?;
        let fixed_bytes = fixed_bytes + COMPLEMENT_BYTES * (best.treatment.bordered().len() as f64).powi(2);
        let rounds = best.ordered.worthwhile_rounds();
        let search_bytes = fixed_bytes + SEARCH_BYTES * best.ordered.graph.items.len() as f64;
        if rounds > 0 && budget.granted(search_bytes) >= search_bytes {
            best.ordered.search(rounds, pool)?;
        }
        let (factor_time, solve_time) = (best.factor_time(), best.solve_time());
        let Formulation { treatment, kept, ordered: Ordered { graph, elimination, .. }, .. } = best;
        let factor_nonzeros = elimination.nonzeros();
        let budget = budget.factorizing(elimination.flops());
        budget.admit("the factor", fixed_bytes + 8.0 * factor_nonzeros)?;
        // Its panels hold some zeros too.
        let symbolic = Arc::new(Symbolic::new(&graph, &elimination));
        let bytes = fixed_bytes + 8.0 * symbolic.entries() as f64;
        budget.admit("the factor", bytes)?;
        let direction_time =
            solve_time + 3.0 * ENTRY_TIME * matrix.cols.nonzeros() as f64 + COLUMN_TIME * lines;
        Ok(Self {
            choice,
            treatment,
            kept,
            symbolic: Some(symbolic),
            bytes,
            factor_nonzeros,
            factor_flops: elimination.flops(),
            factor_to_solve: factor_time / direction_time.max(1.0),
            direction_time,
        })
    }

    fn huang(matrix: &TwoWay, choice: Choice, fixed_bytes: f64, budget: Budget) -> Result<Self, Halt> {
        let huang::Cost { entries, bytes, flops, factor_to_solve } = huang::predict(matrix)?;
        let plan = Self {
            choice,
            treatment: Treatment::Untreated,
            kept: Vec::new(),
            symbolic: None,
            bytes: fixed_bytes + bytes,
            factor_nonzeros: entries,
            factor_flops: flops,
            factor_to_solve,
            direction_time: ENTRY_TIME * entries,
        };
        plan.admit(budget).map(|()| plan)
    }

    /// The predicted nanoseconds of an iteration.
    pub fn iteration_time(&self) -> f64 {
        (self.factor_to_solve + SOLVES_PER_FACTOR) * self.direction_time
    }

    /// Fails if there is no longer room to carry this plan out.
    pub fn admit(&self, budget: Budget) -> Result<(), Halt> {
        Ok(budget.factorizing(self.factor_flops).admit("the factor", self.bytes)?)
    }

    /// The formulation of the equations of a matrix of `rows` rows, in words.
    pub fn describe(&self, rows: usize) -> String {
        let Some(symbolic) = &self.symbolic else { return format!("Extended system of {rows} rows") };
        match (&self.treatment, self.kept.len()) {
            (Treatment::Split(dense), _) => {
                format!(
                    "Normal equations of {} rows, with {} columns split",
                    symbolic.order().len(),
                    dense.len()
                )
            }
            (Treatment::Border(dense), _) => {
                format!("Normal equations of {rows} rows, bordered by {} columns", dense.len())
            }
            (Treatment::Untreated, 0) => format!("Normal equations of {rows} rows"),
            (Treatment::Untreated, kept) => format!("Augmented system of {rows} rows and {kept} columns"),
        }
    }

    /// Whether this plan also serves a matrix of the same rows and only some of the columns.
    pub fn serves_fewer_cols(&self) -> bool {
        matches!(self.treatment, Treatment::Untreated) && self.kept.is_empty()
    }

    /// A back end for `matrix`, which has the pattern that was analysed.
    pub fn back_end<'a>(
        &'a self,
        matrix: &'a TwoWay,
        pool: &ThreadPool,
    ) -> Result<Box<dyn BackEnd + 'a>, Halt> {
        let Some(symbolic) = &self.symbolic else { return Ok(Box::new(Huang::new(matrix, pool)?)) };
        let order = symbolic.order();
        let factor = Factor::new(Arc::clone(symbolic), pool)?;
        let assembly = Assembly::new(&self.treatment.recast(matrix), &self.kept, order);
        Ok(match &self.treatment {
            Treatment::Split(dense) => Box::new(Split::new(matrix, dense, (assembly, factor))),
            Treatment::Border(dense) => {
                Box::new(Border::new(matrix, dense, order, (assembly, factor), pool)?)
            }
            Treatment::Untreated if self.kept.is_empty() => Box::new(Normal::new(matrix, assembly, factor)),
            Treatment::Untreated => Box::new(Augmented::new(matrix, &self.kept, order, assembly, factor)),
        })
    }
}
