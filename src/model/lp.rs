//! The compact form of a model that the phases of a solve hand to each other.

use super::Model;
use crate::linalg::shared::Shared;
use crate::linalg::sparse::Matrix;

/// Minimise `cost'x + offset` subject to `row_lower <= Ax <= row_upper`, `lower <= x <= upper`.
/// Its clones share whatever they do not change.
#[derive(Clone, Debug)]
pub(crate) struct Lp {
    /// `A`, by columns.
    pub matrix: Matrix,
    pub cost: Shared,
    pub offset: f64,
    pub lower: Shared,
    pub upper: Shared,
    pub row_lower: Shared,
    pub row_upper: Shared,
}

/// Column values and row duals of an [`Lp`]; all else follows from them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Point {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
}

/// A [`Point`] with its reduced costs and its rows' activities.
#[derive(Clone, Debug)]
pub(crate) struct Completed {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub z: Vec<f64>,
    pub activity: Vec<f64>,
}

impl Completed {
    /// With each value replaced by `value(k, it)`, where the rows follow the columns, and each multiplier times `factor`.
    pub fn map(mut self, value: impl Fn(usize, f64) -> f64, factor: f64) -> Self {
        self.x.iter_mut().chain(&mut self.activity).enumerate().for_each(|(k, item)| *item = value(k, *item));
        self.y.iter_mut().chain(&mut self.z).for_each(|item| *item = *item * factor + 0.0);
        self
    }
}

/// What more precision than a double's has shown, rounded to doubles. The largest item of a ray is one.
pub(crate) enum Proof {
    Optimal { point: Completed, objective: f64 },
    Infeasible { ray: Vec<f64>, margin: f64 },
    Unbounded { ray: Vec<f64>, margin: f64, x: Vec<f64> },
}

/// The user's objective is `(constant + that of an Lp) / factor`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Objective {
    pub constant: f64,
    pub factor: f64,
    /// The least that it counts for in [`Objective::size`].
    pub least_size: f64,
}

impl Objective {
    pub const UNCHANGED: Self = Self { constant: 0.0, factor: 1.0, least_size: 0.0 };

    pub fn for_user(self, objective: f64) -> f64 {
        (self.constant + objective) / self.factor
    }

    /// What a gap is measured against. A constant may ask for more digits, but never excuses any.
    pub fn size(self, objective: f64) -> f64 {
        1.0 + objective.abs().max(self.least_size).min((self.constant + objective).abs())
    }
}

impl Lp {
    /// `model`, with its objective negated if it is to be maximised.
    pub fn new(model: &Model) -> Self {
        let sign = model.sense.sign();
        Self {
            matrix: model.columns.matrix(model.num_rows()),
            cost: model.cost.iter().map(|cost| sign * cost).collect(),
            offset: sign * model.offset,
            lower: model.col_lower[..].into(),
            upper: model.col_upper[..].into(),
            row_lower: model.row_lower[..].into(),
            row_upper: model.row_upper[..].into(),
        }
    }

    pub fn rows(&self) -> usize {
        self.row_lower.len()
    }

    pub fn cols(&self) -> usize {
        self.cost.len()
    }

    pub fn has_costs(&self) -> bool {
        self.cost.iter().any(|&cost| cost != 0.0)
    }

    /// The bounds of column `k`, or of a row after the columns.
    #[inline]
    pub fn bounds_of(&self, k: usize) -> [f64; 2] {
        match k.checked_sub(self.cols()) {
            None => [self.lower[k], self.upper[k]],
            Some(i) => [self.row_lower[i], self.row_upper[i]],
        }
    }

    /// The point with all values and duals zero.
    pub fn origin(&self) -> Point {
        Point { x: vec![0.0; self.cols()], y: vec![0.0; self.rows()] }
    }

    /// The activities and the reduced costs at `point`.
    pub fn images(&self, point: &Point) -> [Vec<f64>; 2] {
        let (mut activity, columns) = (vec![0.0; self.rows()], self.matrix.view());
        for (j, x) in point.x.iter().enumerate() {
            self.matrix.entries(j).for_each(|(i, a)| activity[i] += a * x);
        }
        [activity, (0..self.cols()).map(|j| self.cost[j] - columns.at(j).dot(&point.y)).collect()]
    }

    /// Gives column `j` these `bounds`, and returns its old ones.
    pub fn replace_bounds(&mut self, j: usize, [lower, upper]: [f64; 2]) -> [f64; 2] {
        [
            std::mem::replace(&mut self.lower.to_mut()[j], lower),
            std::mem::replace(&mut self.upper.to_mut()[j], upper),
        ]
    }

    /// Whether the bounds of some row or column leave it no finite value.
    pub fn has_crossed_bounds(&self) -> bool {
        let mut bounds = self.lower.iter().zip(&self.upper).chain(self.row_lower.iter().zip(&self.row_upper));
        bounds.any(|(&lower, &upper)| are_crossed(lower, upper))
    }
}

/// Whether these bounds leave no finite value.
pub(crate) fn are_crossed(lower: f64, upper: f64) -> bool {
    lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY
}

/// The bound that `multiplier` belongs to.
pub(crate) fn paired_bound(multiplier: f64, lower: f64, upper: f64) -> f64 {
    if multiplier > 0.0 { lower } else { upper }
}

/// The value nearest to `value` in `[lower, upper]`. Unlike `clamp`, it accepts crossed bounds.
pub(crate) fn project(value: f64, lower: f64, upper: f64) -> f64 {
    value.min(upper).max(lower)
}
