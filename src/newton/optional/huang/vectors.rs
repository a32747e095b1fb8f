//! The modified Huang algorithm of the ABS class, on the rows `a` of `A` with its columns scaled.
//!
//! The search vector of a row is `p = H(Ha)`, where `H` projects out the search vectors so far. They are
//! kept, with length one, in the place of `H`. A row with no `Ha` left depends on the earlier ones.

use crate::error::Halt;
use crate::linalg::sparse::Matrix;
use crate::runtime::ThreadPool;

pub(super) struct SearchVectors<'a> {
    rows: &'a Matrix,
    /// The factor of each column, for the caller to fill before [`SearchVectors::compute`].
    pub scale: Vec<f64>,
    /// Each independent row, with its `a'p`.
    pivots: Vec<(usize, f64)>,
    /// Their search vectors, end to end.
    vectors: Vec<f64>,
}

impl<'a> SearchVectors<'a> {
    /// Room for up to `rank` vectors.
    pub fn new(rows: &'a Matrix, rank: usize) -> Self {
        let cols = rows.depth();
        Self {
            rows,
            scale: vec![1.0; cols],
            pivots: Vec::with_capacity(rank),
            vectors: vec![0.0; rank * cols],
        }
    }

    /// Finds the vectors of the `candidates`, passing over a row that has at most the share `noise` left.
    pub fn compute(
        &mut self,
        candidates: impl Iterator<Item = usize>,
        noise: f64,
        pool: &ThreadPool,
    ) -> Result<(), Halt> {
        let cols = self.scale.len();
        self.pivots.clear();
        for i in candidates {
            pool.check()?;
            let (earlier, rest) = self.vectors.split_at_mut(self.pivots.len() * cols);
            let Some(p) = rest.get_mut(..cols).filter(|_| cols > 0) else { break };
            p.fill(0.0);
            self.rows.entries(i).for_each(|(j, a)| p[j] = a * self.scale[j]);
            let whole = pool.dot(p, p).sqrt();
            for q in earlier.chunks(cols) {
                subtract(p, scaled_dot(self.rows, i, &self.scale, q), q, pool);
            }
            for q in earlier.chunks(cols) {
                subtract(p, pool.dot(p, q), q, pool);
            }
            let left = pool.dot(p, p).sqrt();
            if left > noise * whole {
                pool.update(p, [], move |p, []| p / left);
                self.pivots.push((i, left));
            }
        }
        Ok(())
    }

    pub fn independent_rows(&self) -> impl ExactSizeIterator<Item = usize> {
        self.pivots.iter().map(|pivot| pivot.0)
    }

    /// Moves `x` the least distance that makes the independent rows meet `rhs`.
    pub fn meet_rows(&self, x: &mut [f64], rhs: &[f64], pool: &ThreadPool) {
        for (&(i, pivot), p) in self.each() {
            subtract(x, (scaled_dot(self.rows, i, &self.scale, x) - rhs[i]) / pivot, p, pool);
        }
    }

    /// The `weights` with which the independent rows add up to `target`, which is left holding the residual.
    pub fn combine_rows(&self, target: &mut [f64], weights: &mut [f64], pool: &ThreadPool) {
        weights.fill(0.0);
        for (&(i, pivot), p) in self.each().rev() {
            weights[i] = pool.dot(p, target) / pivot;
            self.rows.entries(i).for_each(|(j, a)| target[j] -= weights[i] * a * self.scale[j]);
        }
    }

    fn each(&self) -> impl DoubleEndedIterator<Item = (&(usize, f64), &[f64])> {
        self.pivots.iter().zip(self.vectors.chunks(self.scale.len().max(1)))
    }
}

fn scaled_dot(rows: &Matrix, i: usize, scale: &[f64], x: &[f64]) -> f64 {
    rows.entries(i).map(|(j, a)| a * scale[j] * x[j]).sum()
}

/// `x -= step * p`. Sparse rows make many steps zero.
fn subtract(x: &mut [f64], step: f64, p: &[f64], pool: &ThreadPool) {
    if step != 0.0 {
        pool.add_scaled(x, -step, p);
    }
}
