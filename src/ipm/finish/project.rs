//! Projections onto the faces of a partition, by Newton solves.
//!
//! With `B` the interior columns and `N` the others, the right-hand side `(0, b - Ax)` gives the correction of
//! `x` that is least in the norm of `D`. As `D` is huge on `N`, nearly all of it falls on `B`. Likewise
//! `(c - A'y on B, 0)` gives the `dy` that prices `B` and changes the multipliers of `N` the least. What leaks
//! into `N` is left out, and the solve repeated. `N` keeps its place in the matrix, so the last iteration's
//! factor serves, and `B` may have any rank.

use crate::ipm::parameters::finish::{IRREDUCIBLE, MOST_SOLVES, OFF_THE_FACE, SLOW_PROJECTION};
use crate::ipm::standard::Standard;
use crate::newton::Newton;
use crate::runtime::ThreadPool;

pub(super) struct Projector<'a, 'n> {
    lp: &'a Standard,
    active: &'a [Option<f64>],
    newton: &'a mut Newton<'n>,
    pool: &'a ThreadPool<'a>,
    rhs: Vec<f64>,
    change: Vec<f64>,
}

impl<'a, 'n> Projector<'a, 'n> {
    pub fn new(
        lp: &'a Standard,
        active: &'a [Option<f64>],
        newton: &'a mut Newton<'n>,
        pool: &'a ThreadPool<'a>,
    ) -> Self {
        // Any positive diagonal gives a projection, so its regularisation needs no refinement.
        newton.weights.fill(0.0);
        let rhs = vec![0.0; lp.cols() + lp.rows()];
        Self { lp, active, newton, pool, change: rhs.clone(), rhs }
    }

    /// The values near `x` that have `N` on its bounds and meet the rows.
    pub fn values(&mut self, x: &[f64]) -> Option<Vec<f64>> {
        let Self { lp, active, pool, .. } = *self;
        let measure = |x: &[f64], rhs: &mut [f64], errors: &mut [f64]| {
            pool.per_line(&lp.matrix.rows, [&mut rhs[lp.cols()..], errors], |row, i| {
                let (activity, size) = row.dot_and_size(x);
                [lp.rhs[i] - activity, (lp.rhs[i] - activity).abs() / (lp.ones.row[i] + size)]
            });
        };
        let correct = |x: &mut [f64], change: &[f64]| {
            x.iter_mut().zip(change).zip(active).for_each(|((x, dx), bound)| *x = bound.unwrap_or(*x + dx));
        };
        let on_bounds = x.iter().zip(active).map(|(&x, bound)| bound.unwrap_or(x)).collect();
        self.converge(on_bounds, lp.rows(), measure, correct)
    }

    /// The duals near `y` that leave `B` no reduced costs.
    pub fn duals(&mut self, y: &[f64]) -> Option<Vec<f64>> {
        let Self { lp, active, pool, .. } = *self;
        let measure = |y: &[f64], rhs: &mut [f64], errors: &mut [f64]| {
            pool.per_line(&lp.matrix.cols, [&mut rhs[..lp.cols()], errors], |col, j| {
                if active[j].is_some() {
                    return [0.0; 2];
                }
                let (priced, size) = col.dot_and_size(y);
                [lp.cost[j] - priced, (lp.cost[j] - priced).abs() / (lp.ones.cost[j] + size)]
            });
        };
        let correct = |y: &mut [f64], change: &[f64]| pool.add_scaled(y, 1.0, &change[lp.cols()..]);
        self.converge(y.to_vec(), lp.cols(), measure, correct)
    }

    /// Corrects `vector` until its `equations` hold. `measure` writes their residuals into a right-hand side,
    /// and their relative errors.
    fn converge(
        &mut self,
        mut vector: Vec<f64>,
        equations: usize,
        measure: impl Fn(&[f64], &mut [f64], &mut [f64]),
        correct: impl Fn(&mut [f64], &[f64]),
    ) -> Option<Vec<f64>> {
        self.rhs.fill(0.0);
        let (mut errors, mut before) = (vec![0.0; equations], f64::INFINITY);
        for solves in 0.. {
            measure(&vector, &mut self.rhs, &mut errors);
            let [error] = self.pool.maxima([&errors], |error| error);
            if error <= IRREDUCIBLE
                || error > SLOW_PROJECTION * before
                || solves == MOST_SOLVES
                || self.pool.check().is_err()
            {
                return (error <= OFF_THE_FACE).then_some(vector);
            }
            // The first solve may raise the error of a small equation while it mends the large ones.
            if solves > 0 {
                before = error;
            }
            self.newton.solve(&self.rhs, &mut self.change, self.pool);
            correct(&mut vector, &self.change);
        }
        None
    }
}
