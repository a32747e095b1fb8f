//! The feasible primal-dual method of McShane, Monma and Shanno, as Gondzio and Tachat set it up:
//!
//! ```text
//! minimise c'x + c_a x_a   subject to   Ax + d x_a = b,   h'x + x_b = b_a,   x_a, x_b >= 0
//! ```
//!
//! The artificial column `d` and row `h` make the start feasible, and the large `c_a` and `b_a` drive
//! `x_a` and the row's dual `-z_b` to zero. Both border the Newton equations of the program itself.
//! `(x_a, z_a)` and `(x_b, z_b)` are the iterate's last two pairs, and stand in for `c_a` and `b_a`.

use crate::error::Halt;
use crate::ipm::iterate::{Iterate, PrimalDual};
use crate::ipm::linearize::Conditions;
use crate::ipm::parameters::mcshane::{BIG, STEP_SHARE};
use crate::ipm::predictor_corrector::PredictorCorrector;
use crate::ipm::residuals::Quality;
use crate::ipm::scheme::Scheme;
use crate::ipm::standard::Standard;
use crate::ipm::step::{longest, steepest};
use crate::linalg::sparse::MatrixBuilder;
use crate::newton::Schur;
use crate::runtime::ThreadPool;

pub(in crate::ipm) struct McShane {
    /// The lines `(0, d)` and `(-h, 0)`.
    border: Schur,
}

impl McShane {
    /// The paper's start: each column one unit inside its bounds, `y = 0`, and `x_a = z_b = 1`.
    pub fn start(lp: &Standard, pool: &ThreadPool) -> Result<(Iterate, Self), Halt> {
        let largest = |values: &[f64]| pool.maxima([values], |[value]| [value.abs()])[0].max(1.0);
        let (free, [lower, upper]) = (lp.free_cols(), &lp.sides);
        let beta = 2.0 * largest(&lp.cost);
        let (mut x, mut s, mut z) = (vec![0.0; lp.cols()], lp.bounds.clone(), lp.bounds.clone());
        // A free column has no multiplier to take up its cost, so the row does. A boxed one needs no row.
        let mut h: Vec<f64> = lp.cost[..free].iter().map(|cost| -cost).collect();
        h.resize(upper.cols.start, beta);
        for (j, pair) in lower.cols.clone().zip(lower.pairs.clone()) {
            (s[pair], z[pair]) = (1.0, lp.cost[j] + beta);
            if upper.cols.contains(&j) {
                let other = upper.pairs.start + (j - upper.cols.start);
                let range = lp.bounds[other] - lp.bounds[pair];
                s[pair] = (range / 2.0).min(1.0);
                (s[other], z[other]) = (range - s[pair], beta);
            }
            x[j] = lp.bounds[pair] + s[pair];
        }
        let mut d = vec![0.0; lp.rows()];
        pool.per_line(&lp.matrix.rows, [&mut d], |row, i| [lp.rhs[i] - row.dot(&x)]);

        let big = BIG * (lp.cols().max(1) as f64).powi(2);
        s.extend([1.0, big * beta * largest(&lp.rhs)]);
        z.extend([big * largest(&lp.cost), 1.0]);
        let mut lines = MatrixBuilder::new(lp.cols() + lp.rows(), h.len() + d.len());
        lines.push((lp.cols()..).zip(d));
        lines.push(h.into_iter().map(|h| -h).enumerate());
        let point = Iterate { x, y: vec![0.0; lp.rows()], s, z };
        Ok((point, Self { border: Schur::new(lines.finish(), pool)? }))
    }
}

impl Scheme for McShane {
    // With the relative changes u_a = dx_a / x_a and v_b = dz_b / z_b, and the pairs' targets t:
    //   A dx + x_a d u_a = 0              x_a d'dy - x_a z_a u_a = -x_a z_a t_a
    //   A'dy + dz - z_b h v_b = 0        -z_b h'dx + x_b z_b v_b =  x_b z_b t_b
    fn search(
        &mut self,
        mut conditions: Conditions,
        _: &Quality,
        search: &mut PredictorCorrector,
        pool: &ThreadPool,
    ) -> Result<usize, Halt> {
        let Conditions { lp, point, .. } = conditions;
        let (a, b) = (lp.bounds.len(), lp.bounds.len() + 1);
        let PredictorCorrector { products, direction, .. } = search;
        pool.fill(products, [&point.s, &point.z], |[s, z]| s * z);
        // The products add up to the duality gap, and the paper's barrier parameter is that over n^2.
        let n = products.len() as f64;
        let barrier = pool.sums([products], |product| product)[0] / (n * n);
        pool.fill(&mut direction.v, [products], move |[product]| barrier / product - 1.0);

        let border = &mut self.border;
        border.scales.copy_from_slice(&[point.s[a], point.z[b]]);
        border.corner.copy_from_slice(&[-products[a], products[b]]);
        // What the artificials do not explain of the residuals is rounding, which the step removes.
        conditions.set_rhs(1.0, direction, pool);
        border.subtract(&[1.0; 2], conditions.rhs);
        let mut edge = [-products[a] * direction.v[a], products[b] * direction.v[b]];
        let mut inner =
            |rhs: &[f64], solution: &mut [f64]| conditions.newton.solve_checked(rhs, solution, pool);
        border.factor(&mut inner, pool)?;
        border.solve(inner, [conditions.rhs, &mut edge], &mut direction.xy, pool);
        conditions.complete(1.0, direction, pool);
        (direction.u[a], direction.v[a]) = (edge[0], direction.v[a] - edge[0]);
        (direction.u[b], direction.v[b]) = (direction.v[b] - edge[1], edge[1]);
        search.mark_interior(lp, pool);
        Ok(0)
    }

    fn step_length(&self, search: &PredictorCorrector, pool: &ThreadPool) -> PrimalDual {
        steepest(&search.direction, pool).map(|fall| longest(fall / STEP_SHARE))
    }

    fn artificial_products(&self, point: &Iterate) -> f64 {
        point.s.iter().zip(&point.z).rev().take(2).map(|(s, z)| s * z).sum()
    }
}
