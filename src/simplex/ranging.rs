//! How far a single cost or bound may move before the basis stops being optimal.

use super::ratio::Blocker;
use super::{Simplex, ordered};
use crate::error::Halt;

/// Smaller entries of the tableau are rounding error, and limit no range.
const LEAST_ENTRY: f64 = 1e-9;

fn first_step(blockers: impl Iterator<Item = Blocker>) -> f64 {
    blockers.fold(f64::INFINITY, |least, blocker| least.min(blocker.step)).max(0.0)
}

impl Simplex<'_> {
    /// For each column the range of its cost, when minimising. Then for each variable that of a bound.
    pub fn ranges(&mut self) -> Result<[Vec<(f64, f64)>; 2], Halt> {
        self.compute_values();
        self.compute_reduced_costs();
        let (mut costs, mut bounds) = (Vec::new(), Vec::new());
        for (j, &scale) in self.model.scale.iter().enumerate() {
            self.pool.check()?;
            if j < self.model.cols() {
                let (least, most) = self.cost_range(j);
                costs.push((least / scale, most / scale));
            }
            let (least, most) = self.bound_range(j);
            bounds.push(ordered(least * scale, most * scale));
        }
        Ok([costs, bounds])
    }

    fn cost_range(&mut self, j: usize) -> (f64, f64) {
        let cost = self.data.cost[j];
        if self.is_basic(j) {
            // To bring its reduced cost back to zero, that must move against the cost.
            self.load_row(j);
            let [fall, rise] =
                [1.0, -1.0].map(|direction| first_step(self.dual_blockers(direction, LEAST_ENTRY)));
            return (cost - fall, cost + rise);
        }
        let most_change = |direction: f64| {
            if self.can_move(j, direction) { (direction * self.z[j]).max(0.0) } else { f64::INFINITY }
        };
        (cost - most_change(1.0), cost + most_change(-1.0))
    }

    /// For a nonbasic variable, the range of the bound that it stands on; for a basic one, of its nearer bound.
    fn bound_range(&mut self, j: usize) -> (f64, f64) {
        let (x, lower, upper) = (self.x[j], self.data.lower[j], self.data.upper[j]);
        if lower.is_infinite() && upper.is_infinite() {
            return (lower, upper);
        }
        if self.is_basic(j) {
            return match x - lower <= upper - x {
                _ if lower == upper => (lower, upper),
                true => (f64::NEG_INFINITY, x.max(lower)),
                false => (x.min(upper), f64::INFINITY),
            };
        }
        self.load_column(j);
        let [fall, rise] =
            [-1.0, 1.0].map(|direction| first_step(self.primal_blockers(direction, LEAST_ENTRY)));
        // Equal bounds move together. Otherwise one cannot pass the other.
        match x == lower {
            _ if lower == upper => (x - fall, x + rise),
            true => (x - fall, upper.min(x + rise)),
            false => (lower.max(x - fall), x + rise),
        }
    }
}
