//! One formulation of the Newton equations, and its predicted time.

use super::dense::Treatment;
use crate::error::Halt;
use crate::linalg::cholesky::{Ordered, SOLVES_PER_FACTOR};
use crate::linalg::sparse::TwoWay;
use crate::newton::backends::assembly::pattern;
use crate::runtime::ThreadPool;

/// The plain normal equations are the most stable formulation, so any other must be this much faster.
const HANDICAP: f64 = 2.0;
/// Predicted nanoseconds for an entry of a sparse product.
pub(super) const ENTRY_TIME: f64 = 1.0;
/// Likewise for the factor of a full matrix, over the cube of its size.
const CUBE_TIME: f64 = 0.01;
/// Columns are not worth keeping while they cause less than this share of the normal equations' time.
const SLIGHT_SHARE: f64 = 0.25;

/// An ordered formulation of the equations.
pub(super) struct Formulation {
    pub treatment: Treatment,
    /// The columns that keep a node of their own; none in the normal equations.
    pub kept: Vec<u32>,
    pub ordered: Ordered,
    assembly_time: f64,
    /// The time of a product with the border, if there is one.
    border_time: f64,
}

impl Formulation {
    /// `None` if the pattern has more than `most_edges` entries.
    pub fn new(
        matrix: &TwoWay,
        kept: Vec<u32>,
        most_edges: f64,
        pool: &ThreadPool,
    ) -> Result<Option<Self>, Halt> {
        let Some(graph) = pattern(matrix, &kept, most_edges as usize, pool)? else { return Ok(None) };
        let ordered = Ordered::new(graph, bare_rows(matrix, &kept), pool)?;
        let assembly_time = assembly_time(matrix, &kept);
        Ok(Some(Self { treatment: Treatment::Untreated, kept, ordered, assembly_time, border_time: 0.0 }))
    }

    /// This formulation, given that its matrix is `original` after `treatment`.
    pub fn treated(self, original: &TwoWay, treatment: Treatment) -> Self {
        let entries: usize = treatment.bordered().iter().map(|&j| original.cols.len_of(j as usize)).sum();
        Self { treatment, border_time: ENTRY_TIME * entries as f64, ..self }
    }

    /// Each column of a border costs a solve, and a product with half of the others.
    pub fn factor_time(&self) -> f64 {
        let (elimination, border) = (&self.ordered.elimination, self.treatment.bordered().len() as f64);
        let each = elimination.solve_time() + self.border_time / 2.0 + CUBE_TIME * border * border;
        elimination.factor_time() + self.assembly_time + border * each
    }

    pub fn solve_time(&self) -> f64 {
        let passes = if self.treatment.bordered().is_empty() { 1.0 } else { 2.0 };
        passes * (self.ordered.elimination.solve_time() + self.border_time)
    }

    /// What the formulations are compared by.
    pub fn time(&self) -> f64 {
        let handicap = if self.is_plain() { 1.0 } else { HANDICAP };
        handicap * (self.factor_time() + SOLVES_PER_FACTOR * self.solve_time())
    }

    fn is_plain(&self) -> bool {
        self.kept.is_empty() && matches!(self.treatment, Treatment::Untreated)
    }

    /// Whether this is the plain normal equations, and the rows of `columns` take little of their time.
    pub fn is_unhurt_by(&self, matrix: &TwoWay, columns: &[u32]) -> bool {
        let mut touched = vec![false; self.ordered.graph.count()];
        columns
            .iter()
            .flat_map(|&j| matrix.cols.line(j as usize).0)
            .for_each(|&i| touched[i as usize] = true);
        self.is_plain() && self.ordered.elimination.factor_share(&touched) < SLIGHT_SHARE
    }
}

/// For each node, whether it is a row with kept columns alone, and so with a zero diagonal at first.
fn bare_rows(matrix: &TwoWay, kept: &[u32]) -> Vec<bool> {
    let mut in_kept = vec![0; matrix.rows.lines() + kept.len()];
    kept.iter().flat_map(|&j| matrix.cols.line(j as usize).0).for_each(|&i| in_kept[i as usize] += 1);
    in_kept.into_iter().enumerate().map(|(i, count)| count > 0 && count == matrix.rows.len_of(i)).collect()
}

pub(super) fn assembly_time(matrix: &TwoWay, kept: &[u32]) -> f64 {
    let product = |j: usize| (matrix.cols.len_of(j) as f64).powi(2) / 2.0;
    let all: f64 = (0..matrix.cols.lines()).map(product).sum();
    ENTRY_TIME * (all - kept.iter().map(|&j| product(j as usize)).sum::<f64>())
}

/// Whether `columns` add little to the product.
pub(super) fn are_slight(matrix: &TwoWay, columns: &[u32]) -> bool {
    assembly_time(matrix, columns) > (1.0 - SLIGHT_SHARE) * assembly_time(matrix, &[])
}

/// The pattern has no more entries than this.
pub(super) fn edge_bound(matrix: &TwoWay, kept: &[u32]) -> f64 {
    2.0 * (assembly_time(matrix, kept) / ENTRY_TIME + matrix.cols.nonzeros() as f64)
}
