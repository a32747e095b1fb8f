//! Checks on the user's own model: the only source of a proved status. Here are the optimality conditions.

mod certifier;
mod exact;
mod rays;
mod sizes;

pub(crate) use certifier::{Certificate, Certifier, Goal};
use exact::check_exact;
pub(crate) use sizes::NaturalSizes;

use crate::model::{Errors, Lp, Point, project};

/// A bound this many times further from a value than the value is from zero is out of play.
/// A negligible multiplier on it is rounding noise, which the bound would magnify into a gap.
const OUT_OF_PLAY: f64 = 1e3;
/// The plain difference of the two objectives may be this many times the tolerance.
/// Beyond that the multipliers are too large for anyone to check.
const ROUGH_GAP: f64 = 50.0;

/// A point with everything that follows from it, and how far it is from optimal.
#[derive(Clone, Debug)]
pub(crate) struct Checked {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub z: Vec<f64>,
    pub activity: Vec<f64>,
    pub objective: f64,
    pub errors: Errors,
    /// The rounding error that either objective may carry, relative to `1 + |objective|`.
    pub rounding: f64,
    /// Whether it has passed [`check_exact`].
    pub exact: bool,
    /// By how much each row and each reduced cost may be out, rounding included, in absolute terms.
    row_violations: Vec<f64>,
    col_violations: Vec<f64>,
}

impl Checked {
    /// The most that any row may be out, in the user's units.
    pub fn worst_row_violation(&self) -> f64 {
        self.row_violations.iter().copied().fold(0.0, f64::max)
    }
}

/// The bound that `multiplier` belongs to.
fn paired_bound(multiplier: f64, lower: f64, upper: f64) -> f64 {
    if multiplier > 0.0 { lower } else { upper }
}

fn is_far(value: f64, bound: f64) -> bool {
    (value - bound).abs() > OUT_OF_PLAY * (1.0 + value.abs())
}

/// The parts of the duality gap `c'x - (dual objective) = sum of multiplier * (value - bound)`.
#[derive(Default)]
struct Gap {
    signed: f64,
    /// The positive terms of inequalities alone, which infeasibility must not cancel.
    complementarity: f64,
    /// The dual objective as a user would add it up, and the size of its terms.
    support: f64,
    support_size: f64,
}

impl Gap {
    /// Adds one term, and returns the part of `multiplier` whose bound is infinite.
    fn add(&mut self, multiplier: f64, value: f64, lower: f64, upper: f64) -> f64 {
        let bound = paired_bound(multiplier, lower, upper);
        if bound.is_infinite() {
            self.signed += multiplier * value;
            return multiplier.abs();
        }
        let term = multiplier * (value - bound);
        self.signed += term;
        self.support += multiplier * bound;
        self.support_size += (multiplier * bound).abs();
        if lower < upper {
            self.complementarity += term.max(0.0);
        }
        0.0
    }
}

/// Completes `point` and measures it. Columns are moved into their bounds, and multipliers below
/// `tolerance` that belong to a far or infinite bound become zero; the errors count both changes.
pub(crate) fn check(lp: &Lp, point: Point, tolerance: f64) -> Checked {
    let Point { mut x, mut y } = point;
    let finite = x.iter().chain(&y).all(|value| value.is_finite());
    let mut activity = vec![0.0; lp.rows()];
    let mut row_size = vec![1.0; lp.rows()];
    let (mut objective, mut objective_size) = (lp.offset, 0.0);
    for (j, x) in x.iter_mut().enumerate() {
        *x = project(*x, lp.lower[j], lp.upper[j]);
        objective += lp.cost[j] * *x;
        objective_size += (lp.cost[j] * *x).abs();
        for (i, a) in lp.matrix.entries(j) {
            activity[i] += a * *x;
            row_size[i] += (a * *x).abs();
        }
    }

    let (mut errors, mut gap) = (Errors::default(), Gap::default());
    let cost_size = 1.0 + lp.cost.iter().fold(0.0_f64, |most, cost| most.max(cost.abs()));
    let (mut row_violations, mut col_violations) =
        (Vec::with_capacity(lp.rows()), Vec::with_capacity(lp.cols()));
    let violation = |excess: f64, size: f64| (excess + f64::EPSILON * (size - 1.0)).max(0.0);
    for (i, y) in y.iter_mut().enumerate() {
        let (value, lower, upper) = (activity[i], lp.row_lower[i], lp.row_upper[i]);
        let excess = (lower - value).max(value - upper);
        errors.primal = errors.primal.max(excess / row_size[i]);
        row_violations.push(violation(excess, row_size[i]));
        if y.abs() <= tolerance * cost_size && is_far(value, paired_bound(*y, lower, upper)) {
            *y = 0.0;
        }
        objective_size += y.abs() * (row_size[i] - 1.0);
        errors.dual = errors.dual.max(gap.add(*y, value, lower, upper) / cost_size);
    }

    let columns = lp.matrix.view();
    let reduced_cost = |j: usize| {
        let (lower, upper) = (lp.lower[j], lp.upper[j]);
        let (priced, size) = columns.dot_and_size(j, &y);
        let (z, size) = (lp.cost[j] - priced, 1.0 + lp.cost[j].abs() + size);
        let excess = |z: f64, bound: f64| if bound.is_finite() { f64::NEG_INFINITY } else { z };
        col_violations.push(violation(excess(z, lower).max(excess(-z, upper)), size));
        if z.abs() <= tolerance * size && is_far(x[j], paired_bound(z, lower, upper)) {
            errors.dual = errors.dual.max(z.abs() / size);
            gap.signed += z * x[j];
            return 0.0;
        }
        errors.dual = errors.dual.max(gap.add(z, x[j], lower, upper) / size);
        z
    };
    let z = (0..lp.cols()).map(reduced_cost).collect();
    let plain = (objective - lp.offset - gap.support).abs();
    let rounding = f64::EPSILON * (objective_size + gap.support_size) / (1.0 + objective.abs());
    errors.gap = gap.signed.abs().max(gap.complementarity).max(plain / ROUGH_GAP) / (1.0 + objective.abs());
    if !(finite && objective.is_finite() && gap.signed.is_finite()) {
        errors.gap = f64::INFINITY;
    }
    Checked { x, y, z, activity, objective, errors, rounding, exact: false, row_violations, col_violations }
}
