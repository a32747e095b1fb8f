//! The normal equations: `(A D^-1 A') dy = g + A D^-1 f`, then `dx = D^-1 (A'dy - f)`.

use super::assembly::Assembly;
use crate::error::Halt;
use crate::linalg::cholesky::{Factorization, Pivot};
use crate::linalg::sparse::TwoWay;
use crate::newton::{BackEnd, Safeguards};
use crate::runtime::ThreadPool;

pub(in crate::newton) struct Normal<'a> {
    matrix: &'a TwoWay,
    assembly: Assembly,
    factor: Box<dyn Factorization + 'a>,
    theta: Vec<f64>,
}

impl<'a> Normal<'a> {
    pub fn new(matrix: &'a TwoWay, (assembly, factor): (Assembly, Box<dyn Factorization + 'a>)) -> Self {
        Self { matrix, assembly, factor, theta: vec![0.0; matrix.cols.lines()] }
    }
}

impl BackEnd for Normal<'_> {
    fn factor(
        &mut self,
        d: &[f64],
        Safeguards { static_share, .. }: Safeguards,
        pool: &ThreadPool,
    ) -> Result<f64, Halt> {
        pool.fill(&mut self.theta, [d], |[d]| 1.0 / d);
        let own = |_| (0.0, Pivot::new(1.0, 0.0, static_share));
        self.factor.compute(&self.assembly.with(&self.theta, own, pool)?, pool)
    }

    fn solve(
        &mut self,
        rhs: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    ) {
        let (dx, dy) = solution.split_at_mut(self.theta.len());
        eliminate(self.matrix, &self.theta, rhs, dx, dy, pool);
        self.factor.solve(dy, pool);
        substitute(self.matrix, &self.theta, rhs[0], dy, (dx, priced), pool);
    }
}

/// `reduced = g + A theta f`. `scratch` has an item for each column.
pub(in crate::newton) fn eliminate(
    matrix: &TwoWay,
    theta: &[f64],
    [f, g]: [&[f64]; 2],
    scratch: &mut [f64],
    reduced: &mut [f64],
    pool: &ThreadPool,
) {
    pool.fill(scratch, [theta, f], |[theta, f]| theta * f);
    let scaled = &*scratch;
    pool.per_line(&matrix.rows, [reduced], |row, i| [g[i] + row.dot(scaled)]);
}

/// `dx = theta (A'dy - f)`, and `priced = A'dy`.
pub(in crate::newton) fn substitute(
    matrix: &TwoWay,
    theta: &[f64],
    f: &[f64],
    dy: &[f64],
    (dx, priced): (&mut [f64], Option<&mut [f64]>),
    pool: &ThreadPool,
) {
    match priced {
        Some(priced) => pool.per_line(&matrix.cols, [dx, priced], |col, j| {
            let priced = col.dot(dy);
            [theta[j] * (priced - f[j]), priced]
        }),
        None => pool.per_line(&matrix.cols, [dx], |col, j| [theta[j] * (col.dot(dy) - f[j])]),
    }
}
