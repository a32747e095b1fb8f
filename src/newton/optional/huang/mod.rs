//! Spedicato and Bonomi's extended system, which never forms the normal matrix.
//!
//! With `W = D^(-1/2)` and `v = W A'dy`, the Newton equations split in two:
//!
//! ```text
//! A W (v - W f) = g    underdetermined: v is its solution of least norm, and dx = W (v - W f)
//! A'dy = v / W         overdetermined, but consistent
//! ```
//!
//! The condition of `AW` is the square root of the normal matrix's. The dependent rows and the search vectors
//! of the second system do not depend on `D`, so they are found once.

#[cfg(test)]
mod tests;
mod vectors;

use vectors::SearchVectors;

use crate::error::{Error, ErrorKind, Halt};
use crate::linalg::sparse::TwoWay;
use crate::newton::parameters::optional::{DEPENDENT, LOST, MOST_ENTRIES};
use crate::newton::{BackEnd, Safeguards};
use crate::runtime::ThreadPool;

/// What the method takes, if no step is zero.
#[derive(Debug)]
pub(in crate::newton) struct Cost {
    /// The entries of one set of search vectors, and the memory of both.
    pub entries: f64,
    pub bytes: f64,
    /// The operations that compute a set, and their ratio to those of a solve.
    pub flops: f64,
    pub factor_to_solve: f64,
}

/// Fails if `matrix` is too large.
pub(in crate::newton) fn predict(matrix: &TwoWay) -> Result<Cost, Error> {
    let (rows, cols) = (matrix.rows.lines() as f64, matrix.cols.lines() as f64);
    if rows * cols > MOST_ENTRIES {
        let message = format!(
            "system=huang is dense, and takes at most {MOST_ENTRIES} rows times columns, but the equations have \
             {rows} rows and {cols} columns, slacks included; use system=auto"
        );
        return Err(Error::new(ErrorKind::InvalidOption, message));
    }
    let rank = rows.min(cols);
    let entries = rank * cols;
    Ok(Cost { entries, bytes: 16.0 * entries, flops: 3.0 * rank * entries, factor_to_solve: 0.75 * rank })
}

pub(in crate::newton) struct Huang<'a> {
    matrix: &'a TwoWay,
    /// Workspace, for a caller that has no use for `A'dy`.
    priced: Vec<f64>,
    /// The search vectors of `A`, and of `AW`.
    plain: SearchVectors<'a>,
    weighted: SearchVectors<'a>,
}

impl<'a> Huang<'a> {
    pub fn new(matrix: &'a TwoWay, pool: &ThreadPool) -> Result<Self, Halt> {
        let rows = matrix.rows.lines();
        let mut plain = SearchVectors::new(&matrix.rows, rows.min(matrix.cols.lines()));
        plain.compute(0..rows, DEPENDENT, pool)?;
        let weighted = SearchVectors::new(&matrix.rows, plain.independent_rows().len());
        Ok(Self { matrix, priced: vec![0.0; matrix.cols.lines()], plain, weighted })
    }
}

impl BackEnd for Huang<'_> {
    fn factor(&mut self, d: &[f64], _: Safeguards, pool: &ThreadPool) -> Result<f64, Halt> {
        pool.fill(&mut self.weighted.scale, [d], |[d]| 1.0 / d.sqrt());
        self.weighted.compute(self.plain.independent_rows(), LOST, pool).map(|()| 0.0)
    }

    fn solve(
        &mut self,
        [f, g]: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    ) {
        let priced = priced.unwrap_or(&mut self.priced);
        let w = &self.weighted.scale[..];
        let (dx, dy) = solution.split_at_mut(w.len());
        pool.fill(dx, [w, f], |[w, f]| -w * f);
        self.weighted.meet_rows(dx, g, pool);
        pool.fill(priced, [dx, w, f], |[moved, w, f]| moved / w + f);
        self.plain.combine_rows(priced, dy, pool);
        pool.update(dx, [w], |moved, [w]| w * moved);
        let dy = &*dy;
        pool.per_line(&self.matrix.cols, [priced], |col, _| [col.dot(dy)]);
    }
}
