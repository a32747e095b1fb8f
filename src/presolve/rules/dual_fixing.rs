//! A column that neither its cost nor any row holds back goes to its bound. That covers empty columns.

use super::absorb;
use super::fix_col::{fix, is_safe_choice};
use crate::presolve::problem::{Problem, Reducing};

pub(in crate::presolve) fn apply(problem: &mut Problem, j: usize) -> Reducing {
    let cost = if problem.cost[j].abs() <= problem.leniency.dual { 0.0 } else { problem.cost[j] };
    let bounds = problem.bounds[j];
    let (mut may_fall, mut may_rise) = (cost >= 0.0, cost <= 0.0);
    for entry in problem.matrix.col(j) {
        let room = problem.sides[entry.index()].times(entry.value.signum());
        may_fall &= room.lower.is_infinite();
        may_rise &= room.upper.is_infinite();
        if !(may_fall || may_rise) {
            return Ok(());
        }
    }
    let end = if may_fall { bounds.lower } else { bounds.upper };
    if may_fall && may_rise {
        fix(problem, j, bounds.project(0.0))
    } else if cost != 0.0 || is_safe_choice(end) {
        fix(problem, j, end)
    } else if end.is_finite() {
        Ok(())
    } else {
        // At no cost, the column can go far enough to satisfy each of its rows.
        while let Some(&entry) = problem.matrix.col(j).last() {
            absorb::record(problem, entry.index(), j, entry.value);
            problem.drop_row(entry.index());
        }
        fix(problem, j, bounds.project(0.0))
    }
}
