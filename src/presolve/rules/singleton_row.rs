//! A row with one entry is a bound.

use crate::presolve::interval::Interval;
use crate::presolve::postsolve::Restored;
use crate::presolve::problem::{NoOptimum, Problem, Reducing};

pub(in crate::presolve) fn apply(problem: &mut Problem, i: usize) -> Reducing {
    let &[entry] = problem.matrix.row(i) else { return Ok(()) };
    let implied = problem.sides[i].over(entry.value);
    take_bounds(problem, i, (entry.index(), entry.value), None, implied)?;
    problem.drop_row(i);
    Ok(())
}

/// Narrows the bounds of the column of `entry` to what `row` implies. The row is about to go, and
/// `partner` is its only other entry.
pub(super) fn take_bounds(
    problem: &mut Problem,
    row: usize,
    entry: (usize, f64),
    partner: Option<(usize, f64)>,
    implied: Interval,
) -> Reducing {
    let old = problem.bounds[entry.0];
    let (lower, upper) = (implied.lower > old.lower, implied.upper < old.upper);
    if lower || upper {
        let conflict = || NoOptimum::Rows(vec![(row, if lower { entry.1 } else { -entry.1 })]);
        let mut new = old.intersect(implied).settled(problem.leniency.primal).ok_or_else(conflict)?;
        if new.is_point() {
            new = Interval::point(old.project(new.lower));
        }
        problem.trail.record(BoundFromRow { row, entry, partner, old, lower, upper });
        problem.set_bounds(entry.0, new);
    }
    Ok(())
}

pub(in crate::presolve) struct BoundFromRow {
    row: usize,
    entry: (usize, f64),
    partner: Option<(usize, f64)>,
    old: Interval,
    /// Which bounds came from the row.
    lower: bool,
    upper: bool,
}

impl BoundFromRow {
    /// A multiplier on a bound that came from the row belongs to the row.
    pub fn undo(&self, point: &mut Restored) {
        let (j, a) = self.entry;
        let is_rows = if point.z[j] > 0.0 { self.lower } else { self.upper };
        let is_inside = self.old.lower < point.x[j] && point.x[j] < self.old.upper;
        if !point.basic.cols[j] && (is_inside || (is_rows && point.z[j] != 0.0)) {
            point.exchange(j, self.row);
            self.partner.iter().for_each(|&(k, _)| point.basic.cols[k] = false);
        }
        if is_rows {
            let change = std::mem::take(&mut point.z[j]) / a;
            point.y[self.row] += change;
            if let Some((k, a)) = self.partner {
                point.z[k] -= a * change;
            }
        }
    }
}
