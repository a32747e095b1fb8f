//! Keeps a plan for later attempts and solves that meet the same pattern.

use std::fmt;
use std::sync::Arc;

use super::{Choice, Plan};
use crate::error::Halt;
use crate::linalg::sparse::TwoWay;
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;

struct Entry {
    rows: usize,
    start: Vec<usize>,
    index: Vec<u32>,
    plan: Arc<Plan>,
}

/// A plan follows from the pattern alone, so using a kept one changes no result.
#[derive(Clone, Default)]
pub(crate) struct PlanCache(Option<Arc<Entry>>);

impl PlanCache {
    /// The kept plan, if it is that of `matrix`.
    pub fn find(&self, matrix: &TwoWay, choice: Choice) -> Option<Arc<Plan>> {
        let (entry, cols) = (self.0.as_ref()?, matrix.cols.view());
        let same = (entry.rows, entry.plan.choice) == (matrix.rows.lines(), choice)
            && entry.start == cols.start
            && entry.index == cols.index;
        same.then(|| Arc::clone(&entry.plan))
    }

    /// Makes a plan, and keeps it in the place of the old one.
    pub fn replace(
        &mut self,
        matrix: &TwoWay,
        choice: Choice,
        budget: Budget,
        pool: &ThreadPool,
    ) -> Result<Arc<Plan>, Halt> {
        self.0 = None;
        let (plan, cols) = (Arc::new(Plan::new(matrix, choice, budget, pool)?), matrix.cols.view());
        let (start, index) = (cols.start.to_vec(), cols.index.to_vec());
        self.0 = Some(Arc::new(Entry { rows: matrix.rows.lines(), start, index, plan: Arc::clone(&plan) }));
        Ok(plan)
    }
}

impl fmt::Debug for PlanCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PlanCache").finish_non_exhaustive()
    }
}
