//! A side that the row's activity cannot pass goes, and so does a row with no side or no entry left.

use crate::presolve::interval::Interval;
use crate::presolve::problem::{NoOptimum, Problem, Reducing};

pub(in crate::presolve) fn apply(problem: &mut Problem, i: usize) -> Reducing {
    let (sides, activity) = (problem.sides[i], *problem.activity(i));
    // A shift that overflows can leave a side NaN. Every changed row comes here, and presolve gives up.
    for (limit, side, direction) in [(activity.least, sides.upper, -1.0), (activity.most, sides.lower, 1.0)] {
        if side.is_nan() || limit.misses(side, direction, problem.leniency.primal) {
            return Err(NoOptimum::Rows(vec![(i, direction)]));
        }
    }
    let needed = Interval {
        lower: if activity.least.within(sides.lower, -1.0) { f64::NEG_INFINITY } else { sides.lower },
        upper: if activity.most.within(sides.upper, 1.0) { f64::INFINITY } else { sides.upper },
    };
    if needed == Interval::ALL || problem.matrix.row_len(i) == 0 {
        problem.drop_row(i);
    } else if needed != sides && !sides.is_point() {
        problem.set_sides(i, needed);
    }
    Ok(())
}
