//! The residuals of an iterate, and their size in the units of the unscaled model.

use super::Settings;
use super::iterate::Iterate;
use super::parameters::accuracy::{ERROR_OF_RESIDUAL, LEAST_SCALE};
use crate::ipm::standard::Standard;
use crate::model::{Errors, Objective, line_size};
use crate::runtime::ThreadPool;

pub(super) struct Residuals {
    /// `b - Ax`.
    pub rows: Vec<f64>,
    /// `c - A'y - sum of sign * z`.
    pub cols: Vec<f64>,
    /// `|c| + |A'||y|`.
    col_terms: Vec<f64>,
    /// `|A||x|`.
    row_terms: Vec<f64>,
    objective: Objective,
    tolerance: f64,
}

/// How good an iterate is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quality {
    /// The objectives in the units of the unscaled model.
    pub primal_objective: f64,
    pub dual_objective: f64,
    pub errors: Errors,
    /// `s'z`, scaled.
    pub complementarity: f64,
    /// What the gap is relative to, scaled.
    pub objective_size: f64,
    /// The dual objective less the primal one, scaled.
    pub(super) excess: f64,
}

impl Quality {
    /// Weak duality keeps the dual objective below the primal one at feasible points. Along a ray of
    /// either side it passes it.
    pub fn may_hold_a_ray(&self) -> bool {
        self.excess > 0.0
    }
}

/// The residual of a pair, which is quicker to compute anew than to keep.
#[inline(always)]
pub(super) fn pair_residual(sign: f64, s: f64, x: f64, bound: f64) -> f64 {
    s - sign * (x - bound)
}

impl Residuals {
    pub fn new(lp: &Standard, Settings { objective, tolerance, .. }: Settings) -> Self {
        let (by_row, by_col) = (|| vec![0.0; lp.rows()], || vec![0.0; lp.cols()]);
        Self {
            row_terms: by_row(),
            col_terms: by_col(),
            objective,
            tolerance,
            rows: by_row(),
            cols: by_col(),
        }
    }

    pub fn update(&mut self, lp: &Standard, point: &Iterate, pool: &ThreadPool) -> Quality {
        let (Iterate { x, y, s, z }, tolerance) = (point, self.tolerance);
        pool.per_line(&lp.matrix.rows, [&mut self.rows, &mut self.row_terms], |row, i| {
            let (activity, terms) = row.dot_and_size(x);
            [lp.rhs[i] - activity, terms]
        });
        pool.per_line(&lp.matrix.cols, [&mut self.cols, &mut self.col_terms], |col, j| {
            let (priced, terms) = col.dot_and_size(y);
            [lp.cost[j] - priced, lp.cost[j].abs() + terms]
        });
        let worst = |lines: [&[f64]; 4]| {
            pool.maxima(lines, move |[r, one, limit, terms]| {
                [r.abs() / line_size(one, limit, terms, tolerance)]
            })[0]
        };
        let mut primal = worst([&self.rows, &lp.ones.row, &lp.row_limits, &self.row_terms]);
        let (mut dual_objective, mut complementarity) = (lp.offset + pool.dot(&lp.rhs, y), 0.0);
        for side in &lp.sides {
            let (cols, pairs, sign) = (side.cols.clone(), side.pairs.clone(), side.sign);
            let (x, s, z, bounds) =
                (&x[cols.clone()], &s[pairs.clone()], &z[pairs.clone()], &lp.bounds[pairs]);
            pool.add_scaled(&mut self.cols[cols.clone()], -sign, z);
            let (inputs, one) = ([bounds, x, s, &lp.col_scale[cols]], lp.ones.value);
            let error = move |[bound, x, s, scale]: [f64; 4]| {
                [(pair_residual(sign, s, x, bound) * scale).abs() / (one + (x.abs() + s) * scale.abs())]
            };
            primal = primal.max(pool.maxima(inputs, error)[0]);
            let [support, products] = pool.sums([s, z, bounds], |[s, z, bound]| [bound * z, s * z]);
            dual_objective += sign * support;
            complementarity += products;
        }
        let primal_objective = lp.offset + pool.dot(&lp.cost, x);
        let objective_size = lp.ones.objective * self.objective.size(primal_objective / lp.ones.objective);
        let difference = (primal_objective - dual_objective).abs();
        // Written so that a NaN difference stays NaN.
        let gap = if difference < complementarity { complementarity } else { difference } / objective_size;
        let dual = worst([&self.cols, &lp.ones.cost, &lp.cost_limits, &self.col_terms]);
        Quality {
            primal_objective: primal_objective / lp.ones.objective,
            dual_objective: dual_objective / lp.ones.objective,
            errors: Errors { primal, dual, gap },
            complementarity,
            objective_size,
            excess: dual_objective - primal_objective,
        }
    }

    /// Writes the natural size of each entry of the diagonal `z / s`: that of its prices over that of its value.
    pub fn set_scale(&self, point: &Iterate, scale: &mut [f64], pool: &ThreadPool) {
        pool.fill(scale, [&self.col_terms, &point.x], |[terms, x]| {
            (LEAST_SCALE.0 + terms) / (LEAST_SCALE.1 + x.abs())
        });
    }

    /// Sets the weights under which the error of a Newton direction may have norm one.
    ///
    /// An error becomes a residual of the next iterate. It counts relative to its equation's terms,
    /// or by its effect on the objective if that is more. It may be a small part of the present
    /// residual, or as much as `floor`.
    pub fn set_weights(
        &self,
        lp: &Standard,
        point: &Iterate,
        quality: &Quality,
        floor: f64,
        weights: &mut [f64],
        pool: &ThreadPool,
    ) {
        let (per_objective, tolerance) = (1.0 / quality.objective_size, self.tolerance);
        let (col_weights, row_weights) = weights.split_at_mut(self.cols.len());
        for (weights, residuals, lines) in [
            (col_weights, &self.cols, [&lp.ones.cost[..], &lp.cost_limits, &self.col_terms, &point.x]),
            (row_weights, &self.rows, [&lp.ones.row[..], &lp.row_limits, &self.row_terms, &point.y]),
        ] {
            pool.fill(weights, lines, move |[one, limit, terms, partner]| {
                1.0 / line_size(one, limit, terms, tolerance) + partner.abs() * per_objective
            });
            let present = pool.sums([weights, residuals], |[w, r]| [(w * r) * (w * r)])[0].sqrt();
            let inverse_allowance = 1.0 / floor.max(ERROR_OF_RESIDUAL * present);
            pool.update(weights, [], move |weight, []| weight * inverse_allowance);
        }
    }
}
