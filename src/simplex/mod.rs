//! Vertices of the user's own model: crossover, the simplex method that cleans up after it or starts from a
//! given basis, and ranging.
//!
//! The model is scaled, and written `Ax + s = 0` with bounds on the *variables* `x` and `s`. A nonbasic
//! variable may stand anywhere; its value says which ways it can move.

mod algebra;
mod clean_up;
mod crossover;
mod dual;
mod primal;
mod ranging;
mod ratio;
mod shortlist;

use crate::error::Halt;
use crate::linalg::lu::{Lu, Sparse};
use crate::linalg::scale::{Scaling, factors};
use crate::linalg::sparse::{MatrixBuilder, TwoWay};
use crate::model::{Basis, BasisStatus, Lp, Point};
use crate::runtime::ThreadPool;

const NONBASIC: u32 = u32::MAX;
/// The infeasibility allowed in the model's units, and at most that in the scaled ones.
const INFEASIBILITY: f64 = 3e-9;
const MOST_SCALED_TOLERANCE: f64 = 1e-8;
/// A column whose pivot would be smaller depends on the others of the basis.
const SINGULAR: f64 = 1e-10;

/// The data that the simplex method perturbs for a while.
#[derive(Clone, PartialEq)]
struct Data {
    cost: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
}

/// The scaled model. Its variables are the columns, then the rows.
pub(crate) struct Tableau {
    /// `[A I]`.
    matrix: TwoWay,
    data: Data,
    /// A column's value, or a row's activity, over its variable.
    scale: Vec<f64>,
    /// Where the variable of each row stands if it is free and nonbasic. A free column stands at zero.
    row_zeros: Vec<f64>,
}

/// A basis, with values and reduced costs that are kept up to date through its changes.
pub(crate) struct Simplex<'a> {
    model: &'a Tableau,
    pool: &'a ThreadPool<'a>,
    data: Data,
    x: Vec<f64>,
    z: Vec<f64>,
    primal_tolerance: Vec<f64>,
    dual_tolerance: Vec<f64>,
    /// The variable in each position, and the position of each variable.
    basic: Vec<u32>,
    position: Vec<u32>,
    lu: Lu,
    /// Set by an inaccurate update.
    must_refactor: bool,
    /// A column of `B^-1 [A I]` by positions, and a row of it for the variables that are free to enter.
    column: Sparse,
    row: Sparse,
    /// Workspace: a row of `B^-1`, and a vector of zeros for the variables.
    inverse_row: Sparse,
    zeros: Vec<f64>,
    /// Entries visited outside the present factor.
    work: usize,
    pub pivots: usize,
}

impl Tableau {
    /// `row_zeros` are the activities that are zero to the user.
    pub fn new(lp: &Lp, row_zeros: impl Iterator<Item = f64>, pool: &ThreadPool) -> Self {
        let (row_scale, mut scale) = factors(&lp.matrix, Scaling::Balanced, pool);
        let mut matrix = MatrixBuilder::new(lp.rows(), lp.matrix.nonzeros() + lp.rows());
        for (j, scale) in pool.polled(&scale).enumerate() {
            matrix.push(lp.matrix.entries(j).map(|(i, a)| (i, row_scale[i] * a * scale)));
        }
        (0..lp.rows()).for_each(|i| matrix.push([(i, 1.0)]));
        let mut cost: Vec<f64> = lp.cost.iter().zip(&scale).map(|(cost, scale)| cost * scale).collect();
        scale.extend(row_scale.iter().map(|scale| -1.0 / scale));
        cost.resize(scale.len(), 0.0);
        let bounds = lp.lower.iter().zip(&lp.upper).chain(lp.row_lower.iter().zip(&lp.row_upper));
        let (lower, upper) = bounds.zip(&scale).map(|((l, u), scale)| ordered(l / scale, u / scale)).unzip();
        let row_zeros = row_zeros.zip(&scale[lp.cols()..]).map(|(zero, scale)| zero / scale).collect();
        Self {
            row_zeros,
            matrix: TwoWay::from_cols(matrix.finish()),
            data: Data { cost, lower, upper },
            scale,
        }
    }

    fn rows(&self) -> usize {
        self.matrix.rows.lines()
    }

    fn variables(&self) -> usize {
        self.scale.len()
    }

    fn cols(&self) -> usize {
        self.variables() - self.rows()
    }

    /// The work of a pass over everything, in entries visited.
    pub fn size(&self) -> usize {
        self.matrix.cols.nonzeros() + 2 * self.variables()
    }

    /// The bound of variable `j` nearest to `value`; the user's zero if it has none.
    fn nearest_bound(&self, j: usize, value: f64) -> f64 {
        let (lower, upper) = (self.data.lower[j], self.data.upper[j]);
        let bound = if value - lower <= upper - value { lower } else { upper };
        if bound.is_finite() { bound } else { j.checked_sub(self.cols()).map_or(0.0, |i| self.row_zeros[i]) }
    }
}

fn ordered(a: f64, b: f64) -> (f64, f64) {
    (a.min(b), a.max(b))
}

impl<'a> Simplex<'a> {
    /// Takes into the basis those `candidates` that have a pivot of `least_pivot`, and rows for the rest.
    fn new(
        model: &'a Tableau,
        (x, z): (Vec<f64>, Vec<f64>),
        candidates: &[u32],
        least_pivot: f64,
        pool: &'a ThreadPool<'a>,
    ) -> Result<Self, Halt> {
        let (lu, members) = Lu::new(model.matrix.cols.view(), model.rows(), candidates, least_pivot, pool)?;
        let tolerances = |unit: fn(f64) -> f64| {
            model
                .scale
                .iter()
                .map(|scale| (INFEASIBILITY * unit(scale.abs())).min(MOST_SCALED_TOLERANCE))
                .collect()
        };
        let mut simplex = Self {
            model,
            pool,
            data: model.data.clone(),
            x,
            z,
            primal_tolerance: tolerances(f64::recip),
            dual_tolerance: tolerances(|scale| scale),
            basic: Vec::new(),
            position: vec![NONBASIC; model.variables()],
            lu,
            must_refactor: false,
            column: Sparse::new(),
            row: Sparse::new(),
            inverse_row: Sparse::new(),
            zeros: vec![0.0; model.variables()],
            work: 0,
            pivots: 0,
        };
        simplex.adopt(&members);
        Ok(simplex)
    }

    /// Starts from `basis`, repairing it if it is singular. Further columns are nonbasic, further rows basic.
    pub fn from_basis(model: &'a Tableau, basis: &Basis, pool: &'a ThreadPool<'a>) -> Result<Self, Halt> {
        use std::iter::repeat;
        let cols = basis.cols.iter().copied().chain(repeat(BasisStatus::AtLower)).take(model.cols());
        let rows = basis.rows.iter().copied().chain(repeat(BasisStatus::Basic)).take(model.rows());
        let (mut x, mut candidates) = (Vec::with_capacity(model.variables()), Vec::new());
        for (j, status) in cols.chain(rows).enumerate() {
            let at_upper = (status == BasisStatus::AtUpper) == (model.scale[j] > 0.0);
            let bound = if at_upper { model.data.upper[j] } else { model.data.lower[j] };
            x.push(if bound.is_finite() { bound } else { model.nearest_bound(j, 0.0) });
            if status == BasisStatus::Basic {
                candidates.push(j as u32);
            }
        }
        Self::new(model, (x, vec![0.0; model.variables()]), &candidates, SINGULAR, pool)
    }

    pub fn basis(&self) -> Basis {
        let status = |j: usize| {
            let (Data { lower, upper, .. }, x) = (&self.data, self.x[j]);
            let at_lower = if lower[j] == upper[j] { self.z[j] >= 0.0 } else { x == lower[j] };
            match at_lower == (self.model.scale[j] > 0.0) {
                _ if self.is_basic(j) => BasisStatus::Basic,
                _ if x != lower[j] && x != upper[j] => BasisStatus::Free,
                true => BasisStatus::AtLower,
                false => BasisStatus::AtUpper,
            }
        };
        let cols = self.model.cols();
        Basis { cols: (0..cols).map(status).collect(), rows: (cols..self.x.len()).map(status).collect() }
    }

    /// The values and duals in the model's units. Adding zero turns -0 into 0.
    pub fn point(&self) -> Point {
        let (cols, scale) = (self.model.cols(), &self.model.scale);
        Point {
            x: (0..cols).map(|j| self.x[j] * scale[j] + 0.0).collect(),
            y: (cols..scale.len()).map(|j| self.z[j] / scale[j]).collect(),
        }
    }

    /// Asks more of the next clean-up: smaller tolerances, and a factor free of the updates' errors.
    pub fn tighten(&mut self) {
        const TIGHTENING: f64 = 0.03;
        self.scale_tolerances(TIGHTENING);
        self.must_refactor |= !self.lu.is_fresh();
    }

    fn scale_tolerances(&mut self, factor: f64) {
        self.primal_tolerance.iter_mut().chain(&mut self.dual_tolerance).for_each(|t| *t *= factor);
    }

    /// The entries visited so far.
    pub fn work(&self) -> usize {
        self.work + self.lu.work()
    }

    #[inline]
    fn is_basic(&self, j: usize) -> bool {
        self.position[j] != NONBASIC
    }

    /// Whether variable `j` has room to move with the sign of `direction`.
    #[inline]
    fn can_move(&self, j: usize, direction: f64) -> bool {
        if direction > 0.0 { self.x[j] < self.data.upper[j] } else { self.x[j] > self.data.lower[j] }
    }

    /// The bound that variable `j` meets when it moves with the sign of `direction`.
    #[inline]
    fn bound_towards(&self, j: usize, direction: f64) -> f64 {
        if direction > 0.0 { self.data.upper[j] } else { self.data.lower[j] }
    }

    /// How far variable `j` is above its bounds, or below them if negative; zero within the tolerance.
    #[inline]
    fn primal_violation(&self, j: usize) -> f64 {
        let excess = self.x[j] - self.x[j].min(self.data.upper[j]).max(self.data.lower[j]);
        if excess.abs() > self.primal_tolerance[j] { excess } else { 0.0 }
    }

    /// The reduced cost of variable `j` if moving it would gain; zero within the tolerance.
    #[inline]
    fn dual_violation(&self, j: usize) -> f64 {
        let z = self.z[j];
        if z.abs() > self.dual_tolerance[j] && self.can_move(j, -z) { z } else { 0.0 }
    }
}
