//! The auxiliary problems, whose solutions are certificates for the user's model.

use std::borrow::Cow;

use crate::certify::{Goal, NaturalSizes};
use crate::linalg::sparse::MatrixBuilder;
use crate::model::Lp;

/// Which data an attempt sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Data {
    All,
    /// Far bounds are dropped, and columns of far cost are fixed. Both draw the iterates out to where sums
    /// lose their digits, and rarely matter to the answer.
    Near,
}

/// The program to solve for `goal`. Its first columns, and its rows, are those of `model`.
pub(super) fn formulate<'a, 's>(
    goal: Goal,
    data: Data,
    model: &'a Lp,
    sizes: impl Fn() -> &'s NaturalSizes,
) -> Cow<'a, Lp> {
    let mut lp = Cow::Borrowed(model);
    // A Farkas ray holds only if no bound was added, and an improving one only if none was dropped.
    if data == Data::Near && goal != Goal::ImprovingRay {
        sizes().drop_far_bounds(lp.to_mut());
    }
    if data == Data::Near && matches!(goal, Goal::Optimum | Goal::ImprovingRay) {
        sizes().fix_dear_cols(lp.to_mut());
    }
    match goal {
        Goal::Optimum => {}
        Goal::FeasiblePoint => drop_costs(lp.to_mut()),
        Goal::FarkasRay => allow_violations(lp.to_mut(), sizes()),
        Goal::ImprovingRay => keep_directions(lp.to_mut(), sizes()),
    }
    lp
}

fn drop_costs(lp: &mut Lp) {
    lp.cost.fill(0.0);
    lp.offset = 0.0;
}

/// Gives each side of a row a column that makes up for its violation, and makes their sum the objective.
/// That program has an optimum, an interior and full row rank. If the sum is positive, its duals are a Farkas ray.
fn allow_violations(lp: &mut Lp, sizes: &NaturalSizes) {
    drop_costs(lp);
    let mut matrix = MatrixBuilder::new(lp.rows(), lp.matrix.nonzeros() + 2 * lp.rows());
    (0..lp.cols()).for_each(|j| matrix.push(lp.matrix.entries(j)));
    for i in 0..lp.rows() {
        for (side, sign) in [(lp.row_lower[i], 1.0), (lp.row_upper[i], -1.0)] {
            if side.is_finite() {
                matrix.push([(i, sign * sizes.row[i])]);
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
fn keep_directions(lp: &mut Lp, sizes: &NaturalSizes) {
    lp.offset = 0.0;
    lp.row_lower
        .iter_mut()
        .chain(&mut lp.row_upper)
        .filter(|side| side.is_finite())
        .for_each(|side| *side = 0.0);
    for j in 0..lp.cols() {
        for bound in [&mut lp.lower[j], &mut lp.upper[j]] {
            *bound = if bound.is_finite() { 0.0 } else { bound.signum() / sizes.cost[j] };
        }
    }
}
