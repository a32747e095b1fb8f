//! The auxiliary problems, whose solutions are certificates for the user's model.

use std::borrow::Cow;

use crate::certify::{Certifier, Goal};
use crate::linalg::sparse::MatrixBuilder;
use crate::model::{Lp, paired_bound};
use crate::normalize::Units;

/// A bound or a cost is far from this many units.
const FAR: f64 = 1e4;

/// Which data an attempt sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scope {
    All,
    /// Far bounds are dropped, and columns of far cost are fixed. Both draw the iterates out to where sums
    /// lose their digits, and rarely matter to the answer.
    Near,
    /// The rows are widened within their tolerances, which removes a slight contradiction among them.
    Widened,
}

/// The program to solve for `goal`. Its first columns, and its rows, are those of the certifier's model.
pub(super) fn formulate<'a>(goal: Goal, scope: Scope, certifier: &Certifier<'a>) -> Cow<'a, Lp> {
    let (mut lp, units) = (Cow::Borrowed(&certifier.model.lp), &certifier.model.units);
    if scope == Scope::Widened {
        certifier.widen_rows(lp.to_mut());
    }
    // A Farkas ray holds only if no bound was added, and an improving one only if none was dropped.
    if scope == Scope::Near && goal != Goal::ImprovingRay {
        drop_far_bounds(lp.to_mut(), units);
    }
    if scope == Scope::Near && matches!(goal, Goal::Optimum | Goal::ImprovingRay) {
        fix_dear_cols(lp.to_mut(), units);
    }
    match goal {
        Goal::Optimum => {}
        Goal::FeasiblePoint => lp.to_mut().cost.fill(0.0),
        Goal::FarkasRay => allow_violations(lp.to_mut(), units),
        Goal::ImprovingRay => keep_directions(lp.to_mut(), units),
    }
    lp
}

fn drop_far_bounds(lp: &mut Lp, units: &Units) {
    let drop = |lower: &mut f64, upper: &mut f64, unit: f64| {
        if *lower < -FAR * unit && *upper > *lower / 2.0 {
            *lower = f64::NEG_INFINITY;
        }
        if *upper > FAR * unit && *lower < *upper / 2.0 {
            *upper = f64::INFINITY;
        }
    };
    (0..lp.rows()).for_each(|i| drop(&mut lp.row_lower[i], &mut lp.row_upper[i], units.row[i]));
    (0..lp.cols()).for_each(|j| drop(&mut lp.lower[j], &mut lp.upper[j], units.value(j)));
}

fn fix_dear_cols(lp: &mut Lp, units: &Units) {
    for j in 0..lp.cols() {
        let bound = paired_bound(lp.cost[j], lp.lower[j], lp.upper[j]);
        if lp.cost[j].abs() > FAR * units.cost[j] && bound.is_finite() {
            (lp.lower[j], lp.upper[j]) = (bound, bound);
        }
    }
}

/// Gives each side of a row a column that makes up for its violation, and makes their sum the objective.
/// That program has an optimum, an interior and full row rank. If the sum is positive, its duals are a Farkas ray.
fn allow_violations(lp: &mut Lp, units: &Units) {
    lp.cost.fill(0.0);
    let mut matrix = MatrixBuilder::new(lp.rows(), lp.matrix.nonzeros() + 2 * lp.rows());
    (0..lp.cols()).for_each(|j| matrix.push(lp.matrix.entries(j)));
    for i in 0..lp.rows() {
        for (side, sign) in [(lp.row_lower[i], 1.0), (lp.row_upper[i], -1.0)] {
            if side.is_finite() {
                matrix.push([(i, sign * units.row[i])]);
                lp.cost.push(1.0);
                lp.lower.push(0.0);
                lp.upper.push(f64::INFINITY);
            }
        }
    }
    lp.matrix = matrix.finish();
}

/// Moves each finite bound to zero, and boxes the columns so that each can gain about one.
/// That program has an optimum and no free column. If its objective is negative, its values are an improving ray.
fn keep_directions(lp: &mut Lp, units: &Units) {
    lp.row_lower
        .iter_mut()
        .chain(&mut lp.row_upper)
        .filter(|side| side.is_finite())
        .for_each(|side| *side = 0.0);
    for j in 0..lp.cols() {
        for bound in [&mut lp.lower[j], &mut lp.upper[j]] {
            *bound = if bound.is_finite() { 0.0 } else { bound.signum() / units.cost[j] };
        }
    }
}
