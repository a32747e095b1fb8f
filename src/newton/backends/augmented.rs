//! The quasi-definite augmented system. Short columns are eliminated beforehand, as any ordering would
//! do; the others keep a node of their own, so that a dense column never forms a dense product.

use super::assembly::Assembly;
use super::floors::RowFloors;
use super::normal::{eliminate, substitute};
use crate::error::Halt;
use crate::linalg::cholesky::{Factor, Pivot};
use crate::linalg::sparse::TwoWay;
use crate::newton::{BackEnd, Safeguards};
use crate::runtime::ThreadPool;

/// Pivots of both signs cancel more than those of one, so all are guarded: a little above rounding.
pub(in crate::newton) const LEAST_GUARD: f64 = 1e-15;

pub(in crate::newton) struct Augmented<'a> {
    matrix: &'a TwoWay,
    kept: &'a [u32],
    order: &'a [u32],
    floors: RowFloors,
    assembly: Assembly,
    factor: Factor,
    /// `D^-1`, but zero for the kept columns.
    theta: Vec<f64>,
    /// An item for each node.
    nodes: Vec<f64>,
}

impl<'a> Augmented<'a> {
    pub fn new(
        matrix: &'a TwoWay,
        kept: &'a [u32],
        order: &'a [u32],
        assembly: Assembly,
        factor: Factor,
    ) -> Self {
        let (theta, nodes) = (vec![0.0; matrix.cols.lines()], vec![0.0; order.len()]);
        Self { matrix, kept, order, floors: RowFloors::new(matrix, kept), assembly, factor, theta, nodes }
    }
}

impl BackEnd for Augmented<'_> {
    fn factor(&mut self, d: &[f64], safeguards: Safeguards, pool: &ThreadPool) -> Result<f64, Halt> {
        let (rows, guard) = (self.matrix.rows.lines(), safeguards.guard.max(LEAST_GUARD));
        pool.fill(&mut self.theta, [d], |[d]| 1.0 / d);
        self.floors.set(self.kept, &mut self.theta, safeguards, &mut self.nodes[..rows], pool);
        let own = |col: usize| match self.order[col] as usize {
            row if row < rows => (0.0, Pivot::new(1.0, self.nodes[row], guard)),
            node => {
                let d = d[self.kept[node - rows] as usize];
                (-d, Pivot::new(-1.0, d, guard))
            }
        };
        self.factor.compute(&self.assembly.with(&self.theta, own), pool)
    }

    fn solve(&mut self, rhs: &[f64], solution: &mut [f64], priced: &mut [f64], pool: &ThreadPool) {
        let (dx, dy) = solution.split_at_mut(self.theta.len());
        let (row_part, kept_part) = self.nodes.split_at_mut(dy.len());
        eliminate(self.matrix, &self.theta, rhs, dx, row_part, pool);
        kept_part.iter_mut().zip(self.kept).for_each(|(node, &j)| *node = rhs[j as usize]);
        self.factor.solve(&mut self.nodes, pool);
        let (row_part, kept_part) = self.nodes.split_at(dy.len());
        dy.copy_from_slice(row_part);
        substitute(self.matrix, &self.theta, rhs, dy, [dx, priced], pool);
        kept_part.iter().zip(self.kept).for_each(|(&node, &j)| dx[j as usize] = node);
    }
}
