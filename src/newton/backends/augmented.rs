//! The quasi-definite augmented system. Short columns are eliminated beforehand, as any ordering would do, and so
//! are short inequalities. The other columns keep a node of their own, so that a dense one never forms a dense
//! product. With all rows eliminated, this is the normal equations of the dual.

use std::borrow::Cow;

use super::assembly::Assembly;
use super::floors::RowFloors;
use super::nodes::{ELIMINATED, Nodes};
use crate::error::Halt;
use crate::linalg::cholesky::{Factorization, Pivot};
use crate::linalg::parameters::LEAST_STATIC_SHARE;
use crate::linalg::sparse::{Matrix, TwoWay};
use crate::newton::{BackEnd, Safeguards};
use crate::runtime::ThreadPool;

pub(in crate::newton) struct Augmented<'a> {
    matrix: Cow<'a, TwoWay>,
    /// The eliminated columns, by rows.
    short: Matrix,
    nodes: Cow<'a, Nodes>,
    order: Cow<'a, [u32]>,
    floors: RowFloors,
    assembly: Assembly,
    factor: Box<dyn Factorization + 'a>,
    /// Those of [`Assembly::with`], which are zero for the nodes.
    weights: Vec<f64>,
    /// An item for each row, and for each node.
    by_row: Vec<f64>,
    by_node: Vec<f64>,
}

impl<'a> Augmented<'a> {
    pub fn new(
        matrix: Cow<'a, TwoWay>,
        nodes: Cow<'a, Nodes>,
        (order, factor): (Cow<'a, [u32]>, Box<dyn Factorization + 'a>),
        pool: &ThreadPool,
    ) -> Result<Self, Halt> {
        let (rows, cols) = (matrix.rows.lines(), matrix.cols.lines());
        let entries = |i| matrix.rows.entries(i).filter(|&(j, _)| nodes.of_col[j] == ELIMINATED);
        let (short, assembly) = pool.join(
            || Matrix::from_lines((rows, cols), |i| entries(i).count(), entries, pool),
            || Assembly::new(&matrix, &nodes, &order, pool),
        );
        Ok(Self {
            short,
            floors: RowFloors::new(&matrix),
            assembly: assembly?,
            factor,
            weights: vec![0.0; cols + rows],
            by_row: vec![0.0; rows],
            by_node: vec![0.0; nodes.count()],
            matrix,
            nodes,
            order,
        })
    }
}

impl BackEnd for Augmented<'_> {
    fn factor(&mut self, d: &[f64], safeguards: Safeguards, pool: &ThreadPool) -> Result<f64, Halt> {
        let (nodes, order, static_share) =
            (&*self.nodes, &*self.order, safeguards.static_share.max(LEAST_STATIC_SHARE));
        let (theta, of_rows) = self.weights.split_at_mut(d.len());
        pool.fill(theta, [d], |[d]| 1.0 / d);
        self.floors.set((&self.matrix, &nodes.cols), theta, safeguards, &mut self.by_row, pool);
        let (theta, floors) = (&*theta, &self.by_row);
        pool.per_line(&self.short, [of_rows], |short, i| match nodes.of_row[i] {
            ELIMINATED => [-1.0 / short.squares_dot(theta).max(floors[i])],
            _ => [0.0],
        });
        let own = |col: usize| match (order[col] as usize).checked_sub(nodes.rows.len()) {
            None => (0.0, Pivot::new(1.0, floors[nodes.rows[order[col] as usize] as usize], static_share)),
            Some(k) => {
                let d = d[nodes.cols[k] as usize];
                (-d, Pivot::new(-1.0, d, static_share))
            }
        };
        self.factor.compute(&self.assembly.with(&self.weights, own, pool)?, pool)
    }

    fn solve(
        &mut self,
        [f, g]: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    ) {
        let (Nodes { rows, cols, of_row, of_col, .. }, columns) = (&*self.nodes, self.matrix.cols.view());
        let ((dx, dy), (theta, minus_w)) = (solution.split_at_mut(f.len()), self.weights.split_at(f.len()));
        // The solution as it would be if all nodes were zero. What it leaves of their equations is for the factor.
        pool.fill(dx, [theta, f], |[theta, f]| -theta * f);
        let start = &*dx;
        pool.per_line(&self.short, [&mut self.by_row, &mut *dy], |short, i| {
            let left = g[i] - short.dot(start);
            [left, -minus_w[i] * left]
        });
        let (left, start, eliminates_rows) = (&self.by_row, &*dy, self.nodes.eliminates_rows());
        pool.per_index(&mut self.by_node, |node| match node.checked_sub(rows.len()) {
            None => left[rows[node] as usize],
            Some(k) if eliminates_rows => f[cols[k] as usize] - columns.at(cols[k] as usize).dot(start),
            Some(k) => f[cols[k] as usize],
        });
        self.factor.solve(&mut self.by_node, pool);

        let found = &self.by_node;
        if eliminates_rows {
            cols.iter().zip(&found[rows.len()..]).for_each(|(&j, &value)| dx[j as usize] = value);
        }
        let so_far = &*dx;
        pool.per_line(&self.matrix.rows, [&mut *dy], |line, i| match of_row[i] {
            ELIMINATED => [minus_w[i] * (line.dot(so_far) - g[i])],
            node => [found[node as usize]],
        });
        let dy = &*dy;
        let value = |j: usize, priced: &dyn Fn() -> f64| match of_col[j] {
            ELIMINATED => theta[j] * (priced() - f[j]),
            node => found[node as usize],
        };
        match priced {
            Some(priced) => pool.per_line(&self.matrix.cols, [dx, priced], |col, j| {
                let priced = col.dot(dy);
                [value(j, &|| priced), priced]
            }),
            None => pool.per_index(dx, |j| value(j, &|| columns.at(j).dot(dy))),
        }
    }
}
