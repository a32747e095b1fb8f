//! The optimality conditions.

use super::Tolerances;
use crate::model::{Errors, Point, paired_bound, project};
use crate::normalize::Normalized;
use crate::runtime::ThreadPool;

/// A bound this many times further from a value than the value is from zero is out of play.
/// A negligible multiplier on it is rounding noise, which the bound would magnify into a gap.
const OUT_OF_PLAY: f64 = 1e3;
/// A reduced cost below this share of its terms is noise too, even on a near bound.
const PRICE_ROUNDING: f64 = 1e-14;
/// An objective that may be rounded by more than this share is blurred.
const OBJECTIVE_ROUNDING: f64 = 1e-7;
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
    pub errors: Errors,
    /// Above 1 if the point is so large that rounding blurs its rows or its objective; and the objective alone.
    pub blur: f64,
    pub objective_blur: f64,
    /// Whether it is exactly complementary.
    pub exact: bool,
    /// Whether the rows, and the reduced costs, are met beyond what rounding could hide.
    pub primal_is_conclusive: bool,
    pub dual_is_conclusive: bool,
}

fn is_out_of_play(value: f64, bound: f64) -> bool {
    (value - bound).abs() > OUT_OF_PLAY * (1.0 + value.abs())
}

/// The parts of the duality gap `c'x - (dual objective) = sum of multiplier * (value - bound)`.
#[derive(Default)]
struct Gap {
    signed: f64,
    /// The positive terms of inequalities alone, which infeasibility must not cancel.
    complementarity: f64,
    /// The dual objective as a user would add it up, from the user's origin.
    support: f64,
    /// The size of the terms of both objectives, from that origin and from ours.
    users_terms: f64,
    terms: f64,
}

impl Gap {
    /// Adds the term of a `multiplier` whose bound is finite. Its line starts at `origin` for the user.
    fn add(&mut self, multiplier: f64, value: f64, [lower, upper]: [f64; 2], origin: f64) {
        let bound = paired_bound(multiplier, lower, upper);
        let term = multiplier * (value - bound);
        self.signed += term;
        self.support += multiplier * (bound + origin);
        self.users_terms += (multiplier * origin).abs();
        self.terms += (multiplier * bound).abs();
        if lower < upper {
            self.complementarity += term.max(0.0);
        }
    }
}

/// Completes `point` and measures it. Columns are moved into their bounds. Multipliers that belong to an
/// infinite bound become zero, as do negligible ones on a bound out of play. The errors count these changes.
pub(super) fn check(model: &Normalized, tolerances: &Tolerances, point: Point, pool: &ThreadPool) -> Checked {
    let (lp, tolerance, Point { mut x, mut y }) = (&model.lp, tolerances.relative, point);
    pool.poll();
    let finite = x.iter().chain(&y).all(|value| value.is_finite());
    let (mut activity, mut row_terms) = (vec![0.0; lp.rows()], vec![0.0; lp.rows()]);
    let (mut objective, mut cost_of_origin, mut gap) = (0.0, 0.0, Gap::default());
    for (j, x) in pool.polled(&mut x).enumerate() {
        *x = project(*x, lp.lower[j], lp.upper[j]);
        objective += lp.cost[j] * *x;
        cost_of_origin += lp.cost[j] * model.cols.origin(j);
        gap.terms += (lp.cost[j] * *x).abs();
        for (i, a) in lp.matrix.entries(j) {
            activity[i] += a * *x;
            row_terms[i] += (a * *x).abs();
        }
    }

    let mut errors = Errors::default();
    let (mut row_blur, mut col_blur) = (0.0_f64, 0.0_f64);
    let negligible_dual = tolerance * (1.0 + lp.cost.iter().fold(0.0_f64, |most, cost| most.max(cost.abs())));
    for (i, y) in y.iter_mut().enumerate() {
        let (value, lower, upper, terms) = (activity[i], lp.row_lower[i], lp.row_upper[i], row_terms[i]);
        let (excess, side) = ((lower - value).max(value - upper), paired_bound(*y, lower, upper));
        errors.primal = errors.primal.max(excess / tolerances.rows.size(i, terms));
        row_blur = row_blur.max(tolerances.rows.blur(i, excess, terms));
        if side.is_infinite() || (y.abs() <= negligible_dual && is_out_of_play(value, side)) {
            *y = 0.0;
        } else {
            gap.terms += y.abs() * terms;
            let value = if tolerances.rows_conflict { project(value, lower, upper) } else { value };
            gap.add(*y, value, [lower, upper], model.rows.origin(i));
        }
    }

    let columns = lp.matrix.view();
    let reduced_cost = |j: usize| {
        let (lower, upper, (priced, terms)) = (lp.lower[j], lp.upper[j], columns.dot_and_size(j, &y));
        let (z, terms) = (lp.cost[j] - priced, lp.cost[j].abs() + terms);
        let excess = |z: f64, bound: f64| if bound.is_finite() { f64::NEG_INFINITY } else { z };
        col_blur = col_blur.max(tolerances.cols.blur(j, excess(z, lower).max(excess(-z, upper)), terms));
        let (error, bound) = (z.abs() / tolerances.cols.size(j, terms), paired_bound(z, lower, upper));
        let is_noise = z.abs() <= PRICE_ROUNDING * terms && (x[j] - bound).abs() > x[j].abs();
        if bound.is_infinite() || (error <= tolerance && (is_noise || is_out_of_play(x[j], bound))) {
            errors.dual = errors.dual.max(error);
            gap.signed += z * x[j];
            return if error <= tolerance { 0.0 } else { z };
        }
        gap.add(z, x[j], [lower, upper], model.cols.origin(j));
        z
    };
    let z = pool.polled(0..lp.cols()).map(reduced_cost).collect();

    let (size, users_size) =
        (model.objective.size(objective), 1.0 + (model.objective.constant + objective).abs());
    let plain = (objective + cost_of_origin - gap.support).abs() / users_size;
    errors.gap = (gap.signed.abs().max(gap.complementarity) / size).max(plain / ROUGH_GAP);
    let rounding = f64::EPSILON * (gap.terms / size + gap.users_terms / users_size);
    if !(finite && objective.is_finite() && gap.signed.is_finite()) {
        errors.gap = f64::INFINITY;
    }
    Checked {
        x,
        y,
        z,
        activity,
        errors,
        blur: row_blur.max(rounding / OBJECTIVE_ROUNDING),
        objective_blur: rounding / OBJECTIVE_ROUNDING,
        exact: false,
        primal_is_conclusive: row_blur <= 1.0,
        dual_is_conclusive: col_blur <= 1.0,
    }
}
