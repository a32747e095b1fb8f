//! A row that holds only at its least or its most activity fixes all its columns.

use super::fix_col::fix;
use crate::presolve::postsolve::{Restored, Saved};
use crate::presolve::problem::{NoOptimum, Problem, Reducing};

pub(in crate::presolve) fn apply(problem: &mut Problem, i: usize) -> Reducing {
    let (sides, activity) = (problem.sides[i], *problem.activity(i));
    // `direction` is where the row must go: +1 to its most, which only just reaches the lower side.
    let (direction, side, limit) = if sides.lower.is_finite() && activity.most.within(sides.lower, 1.0) {
        (1.0, sides.lower, activity.most)
    } else if sides.upper.is_finite() && activity.least.within(sides.upper, -1.0) {
        (-1.0, sides.upper, activity.least)
    } else {
        return Ok(());
    };
    if limit.misses(side, direction, problem.leniency.primal) {
        return Err(NoOptimum::Rows(vec![(i, direction)]));
    }
    let row = problem.matrix.row(i).to_vec();
    let entries = problem.trail.save(&row, None);
    problem.trail.record(Forced { row: i, direction, entries });
    problem.drop_row(i);
    row.iter().try_for_each(|entry| {
        let bounds = problem.bounds[entry.index()];
        fix(problem, entry.index(), if direction * entry.value > 0.0 { bounds.upper } else { bounds.lower })
    })
}

pub(in crate::presolve) struct Forced {
    row: usize,
    direction: f64,
    entries: Saved,
}

impl Forced {
    /// The least dual of the right sign that gives each `z - a y` the sign of its column's bound.
    pub fn undo(&self, point: &mut Restored) {
        let entries = point.line(&self.entries);
        let needs = entries.iter().map(|&(j, a)| (self.direction * point.z[j] / a, j));
        let (size, j) = needs.fold((0.0, 0), |most, need| if need.0 > most.0 { need } else { most });
        if size > 0.0 {
            point.exchange(j, self.row);
        }
        point.y[self.row] = self.direction * size;
        entries.iter().for_each(|&(j, a)| point.z[j] -= a * self.direction * size);
    }
}
