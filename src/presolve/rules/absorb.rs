//! The undo step of a column that takes up whatever its row leaves.

use crate::presolve::interval::Interval;
use crate::presolve::postsolve::{Restored, Saved};
use crate::presolve::problem::Problem;

/// Records that column `j` will be moved as far as row `i`, in which it has the coefficient `a`,
/// needs.
pub(super) fn record(problem: &mut Problem, i: usize, j: usize, a: f64) {
    let row = problem.trail.save(problem.matrix.row(i), Some(j));
    problem.trail.record(Absorbed { i, j, a, sides: problem.sides[i], bounds: problem.bounds[j], row });
}

pub(in crate::presolve) struct Absorbed {
    i: usize,
    j: usize,
    a: f64,
    sides: Interval,
    bounds: Interval,
    row: Saved,
}

impl Absorbed {
    pub fn undo(&self, point: &mut Restored) {
        let (rest, sides) = (point.row_times_x(&self.row), point.interval(self.sides));
        let allowed = Interval { lower: sides.lower - rest, upper: sides.upper - rest }.over(self.a);
        point.x[self.j] = point.interval(self.bounds).project(allowed.project(point.x[self.j]));
        if point.basic.rows[self.i]
            && self.bounds.lower < point.x[self.j]
            && point.x[self.j] < self.bounds.upper
        {
            point.exchange(self.j, self.i);
        }
        point.z[self.j] = -self.a * point.y[self.i];
    }
}
