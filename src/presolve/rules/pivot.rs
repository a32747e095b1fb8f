//! Gaussian elimination of a column whose bounds cannot bind, by (29) to (31) of Mészáros.
//!
//! With `s` the activity of the pivot row, `x_j = (s - rest of the row) / a` is substituted everywhere.
//! In an equation `s` is a constant. Otherwise it takes the place of column `j`, with the row's sides
//! as its bounds. Either way the row goes.

use crate::presolve::postsolve::{Restored, Saved};
use crate::presolve::problem::Problem;

pub(super) fn pivot(problem: &mut Problem, i: usize, j: usize, a: f64) {
    let (sides, cost) = (problem.sides[i], problem.cost[j]);
    let constant = sides.is_point().then_some(sides.lower);
    let row = problem.trail.save(problem.matrix.row(i), Some(j));
    let column = problem.trail.save(problem.matrix.col(j), Some(i));
    problem.trail.record(Pivoted { i, j, a, cost, constant, row, column });

    let column = problem.matrix.col(j).to_vec();
    problem.clear_col(j);
    problem.price_out(i, cost / a);
    let row = problem.matrix.row(i).to_vec();
    problem.drop_row(i);
    match constant {
        Some(value) => {
            problem.offset += cost / a * value;
            problem.drop_col(j);
        }
        None => {
            problem.cost[j] = cost / a;
            problem.set_bounds(j, sides);
            problem.cols.touch(j);
        }
    }
    for target in column.iter().filter(|entry| entry.index() != i) {
        let (k, multiple) = (target.index(), target.value / a);
        row.iter().for_each(|entry| problem.add_to_entry(k, entry.index(), -multiple * entry.value));
        match constant {
            Some(value) => problem.shift_sides(k, multiple * value),
            None => problem.add_to_entry(k, j, multiple),
        }
    }
}

pub(in crate::presolve) struct Pivoted {
    i: usize,
    j: usize,
    a: f64,
    cost: f64,
    constant: Option<f64>,
    row: Saved,
    column: Saved,
}

impl Pivoted {
    /// The row gives the column's value, and the column's zero reduced cost gives the row's dual.
    pub fn undo(&self, point: &mut Restored) {
        let activity = self.constant.map_or(point.x[self.j], |value| point.datum(value));
        point.x[self.j] = (activity - point.row_times_x(&self.row)) / self.a;
        point.y[self.i] = (point.datum(self.cost) - point.col_times_y(&self.column)) / self.a;
        point.z[self.j] = 0.0;
        point.basic.rows[self.i] = self.constant.is_none() && point.basic.cols[self.j];
        point.basic.cols[self.j] = true;
    }
}
