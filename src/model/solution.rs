//! What a solve returns.

use std::fmt;

use super::{Basis, Statistics};

/// How a solve ended. It displays as a lower-case word, such as `time_limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The point meets the optimality conditions of the user's own model.
    Optimal,
    /// No point meets the constraints.
    Infeasible,
    /// The objective improves without end.
    Unbounded,
    /// `iteration_limit` was reached.
    IterationLimit,
    /// `time_limit` was reached.
    TimeLimit,
    /// The observer asked to stop.
    Interrupted,
    /// The iterations stalled short of the tolerance.
    NumericalTrouble,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::IterationLimit => "iteration_limit",
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::NumericalTrouble => "numerical_trouble",
        })
    }
}

/// The status and the best point found, in the terms of the user's model.
///
/// The vectors have one item per row or column whatever the status.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended.
    pub status: Status,
    /// `c'x + offset`.
    pub objective: f64,
    /// `x`.
    pub col_values: Vec<f64>,
    /// `Ax`.
    pub row_values: Vec<f64>,
    /// `y`: the change of the objective per unit of each row's active bound, for either sense.
    pub row_duals: Vec<f64>,
    /// `z = c - A'y`.
    pub reduced_costs: Vec<f64>,
    /// When infeasible, a Farkas ray `y`, one item a row: the rows' sides force `y'Ax` above all that the
    /// columns' bounds allow it. `y[i] > 0` belongs to the lower side, for either sense. Where bounds are
    /// crossed there is none.
    pub dual_ray: Option<Vec<f64>>,
    /// When unbounded, a direction, one item a column, in which `col_values` stays feasible and improves.
    /// It moves few columns.
    pub primal_ray: Option<Vec<f64>>,
    /// The basis, when the point is an optimal vertex: after crossover, or a start from a basis.
    pub basis: Option<Basis>,
    /// Counts, residuals and times.
    pub statistics: Statistics,
}
