//! The values, the duals and the rays of a basis, each by a step of iterative refinement from what is there.
//! An equation that holds to rounding is left alone, so a small edit needs only a sparse solve.

use super::parameters::tolerances::{CANCELLED_BY_CORRECTION, ROUNDING, UNCERTAINTY};
use super::{Accuracy, NONBASIC, Simplex};
use crate::linalg::lu::Sparse;

impl Simplex {
    /// One step for `Ax + s = 0` in the basic values.
    pub(super) fn refine_values(&mut self) {
        self.store_values();
        let (residual, size) = significant(self.lp.row_residuals(&self.x).into_iter());
        self.lu.ftran(residual.iter().copied(), &mut self.column);
        for &(position, change) in &self.column {
            let basic = &mut self.basics[position as usize];
            basic.value = corrected(basic.value, size * change);
        }
        // A value that has once been huge must not keep the tolerance that it had then.
        for (basic, &j) in self.basics.iter_mut().zip(&self.basic) {
            basic.tolerance = self.primal_tolerance[j as usize].max(UNCERTAINTY * basic.value.abs());
        }
        self.work += self.size();
        self.values = self.values.after_step(&residual);
    }

    /// One step for `B'y = c` in the duals. The reduced costs are computed anew.
    pub(super) fn refine_duals(&mut self) {
        let (matrix, cols) = (self.lp.matrix(), self.lp.cols);
        let reduced_cost = |j: usize, y: &[f64]| {
            let (priced, terms) = matrix.at(j).dot_and_size(y);
            (self.data.cost[j] - priced, terms)
        };
        let (residual, size) = significant(self.basic.iter().map(|&j| reduced_cost(j as usize, &self.y)));
        self.lu.btran(&residual, &mut self.inverse_row);
        for &(i, change) in &self.inverse_row {
            self.y[i as usize] = corrected(self.y[i as usize], size * change);
        }
        for (i, y) in self.y.iter_mut().enumerate().filter(|(i, _)| self.position[cols + i] != NONBASIC) {
            *y = self.data.cost[cols + i];
        }
        let lines = self.z.iter_mut().zip(&mut self.dual_tolerance).zip(&self.position);
        for (j, ((z, tolerance), &position)) in lines.enumerate() {
            let terms;
            (*z, terms) = if position == NONBASIC { reduced_cost(j, &self.y) } else { (0.0, 0.0) };
            if UNCERTAINTY * terms > *tolerance {
                *tolerance = UNCERTAINTY * terms;
            }
        }
        self.work += self.size();
        self.duals = self.duals.after_step(&residual);
    }

    /// The Farkas ray, in the model's units, of a violation in `position` that no pivot can remove.
    pub(super) fn dual_ray(&mut self, position: usize) -> Vec<f64> {
        let (mut ray, sign) = (vec![0.0; self.lp.rows], self.basics[position].violation().signum());
        self.inverse_row.iter().for_each(|&(i, entry)| ray[i as usize] = sign * entry);
        let (residual, size) = significant(self.basic.iter().enumerate().map(|(own, &j)| {
            let (priced, terms) = self.lp.matrix().at(j as usize).dot_and_size(&ray);
            (if own == position { sign - priced } else { -priced }, terms)
        }));
        self.lu.btran(&residual, &mut self.inverse_row);
        for &(i, change) in &self.inverse_row {
            ray[i as usize] = corrected(ray[i as usize], size * change);
        }
        self.unscaled_duals(&ray)
    }

    /// The improving ray of the nonbasic variable `j`, whose column is loaded and which nothing stops.
    pub(super) fn primal_ray(&mut self, j: usize) -> Vec<f64> {
        let (mut ray, sign) = (vec![0.0; self.lp.variables()], -self.z[j].signum());
        ray[j] = sign;
        self.column
            .iter()
            .for_each(|&(position, entry)| ray[self.basic[position as usize] as usize] = -sign * entry);
        let (residual, size) = significant(self.lp.row_residuals(&ray).into_iter());
        self.lu.ftran(residual.into_iter(), &mut self.column);
        for &(position, change) in &self.column {
            let step = &mut ray[self.basic[position as usize] as usize];
            *step = corrected(*step, size * change);
        }
        ray[..self.lp.cols].iter().zip(&self.lp.scale).map(|(step, scale)| step * scale).collect()
    }
}

impl Accuracy {
    fn after_step(self, residual: &Sparse) -> Self {
        if self == Self::Stale && !residual.is_empty() { Self::Updated } else { Self::Refined }
    }
}

#[inline]
fn corrected(value: f64, change: f64) -> f64 {
    if (value + change).abs() < CANCELLED_BY_CORRECTION * change.abs() { 0.0 } else { value + change }
}

/// Of `residuals`, each with its terms, those that are more than rounding. Small ones are scaled up, exactly, so that
/// a solve drops none as negligible. Also returns the inverse of that factor.
fn significant(residuals: impl Iterator<Item = (f64, f64)>) -> (Sparse, f64) {
    let is_significant = |&(_, (residual, terms)): &(u32, (f64, f64))| residual.abs() > ROUNDING * terms;
    let mut vector: Sparse =
        (0..).zip(residuals).filter(is_significant).map(|(k, item)| (k, item.0)).collect();
    let largest = vector.iter().fold(0.0_f64, |most, item| most.max(item.1.abs()));
    let size = crate::linalg::scale::power_of_two(largest.min(1.0));
    vector.iter_mut().for_each(|item| item.1 /= size);
    (vector, size)
}
