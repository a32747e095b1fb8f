//! Guesses which columns end on a bound.

use crate::ipm::Iterate;
use crate::ipm::standard::Standard;

/// The bound on which each column ends, if it ends on one. `earlier` is `D` before the last step.
///
/// `z / s` grows without end at an active bound and vanishes at any other. Tapia's indicator, whether the step
/// raised it, does not depend on the column's scale. But it says nothing after a short step, so the size of
/// `z / s` has a small vote too: its fourth root.
pub(super) fn guess(lp: &Standard, point: &Iterate, earlier: &[f64]) -> Vec<Option<f64>> {
    let (mut active, mut diagonal) = (vec![None; lp.cols()], vec![0.0; lp.cols()]);
    for side in &lp.sides {
        for (j, pair) in side.cols.clone().zip(side.pairs.clone()) {
            let ratio = point.z[pair] / point.s[pair];
            if ratio > diagonal[j] {
                active[j] = Some(lp.bounds[pair]);
            }
            diagonal[j] += ratio;
        }
    }
    for ((bound, now), &earlier) in active.iter_mut().zip(&diagonal).zip(earlier) {
        bound.take_if(|_| now * now.sqrt().sqrt() <= earlier);
    }
    active
}
