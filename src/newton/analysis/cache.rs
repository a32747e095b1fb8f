//! Keeps a plan for later attempts and solves that meet the same pattern.

use std::fmt;
use std::sync::Arc;

use super::selection::differences;
use super::{Choice, Plan};
use crate::error::Halt;
use crate::linalg::sparse::TwoWay;
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;

struct Entry {
    rows: usize,
    start: Vec<usize>,
    index: Vec<u32>,
    values: u64,
    plan: Arc<Plan>,
}

/// A plan follows from the matrix alone, so using a kept one changes no result.
#[derive(Clone, Default)]
pub(crate) struct PlanCache(Option<Arc<Entry>>);

impl PlanCache {
    /// The kept plan, if it is that of `matrix`. New values matter only where rows are alike, then or now.
    pub fn find(
        &self,
        matrix: &TwoWay,
        choice: Choice,
        pool: &ThreadPool,
    ) -> Result<Option<Arc<Plan>>, Halt> {
        let cols = matrix.cols.view();
        let has_pattern = |entry: &&Arc<Entry>| {
            (entry.rows, entry.plan.choice) == (matrix.rows.lines(), choice)
                && entry.start == cols.start
                && entry.index == cols.index
        };
        let Some(entry) = self.0.as_ref().filter(has_pattern) else { return Ok(None) };
        let same = entry.values == fingerprint(cols.value)
            || (!entry.plan.has_differences() && differences(matrix, choice, pool)?.is_none());
        Ok(same.then(|| Arc::clone(&entry.plan)))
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
        self.0 = Some(Arc::new(Entry {
            rows: matrix.rows.lines(),
            start,
            index,
            values: fingerprint(cols.value),
            plan: Arc::clone(&plan),
        }));
        Ok(plan)
    }
}

fn fingerprint(values: &[f64]) -> u64 {
    values
        .iter()
        .fold(0, |hash, value| (hash.rotate_left(29) ^ value.to_bits()).wrapping_mul(0x9E37_79B9_7F4A_7C15))
}

impl fmt::Debug for PlanCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PlanCache").finish_non_exhaustive()
    }
}
