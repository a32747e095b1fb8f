//! A change of the sides that makes a model feasible, and what each side's move costs.

use super::{Axis, Model, Solution, invalid, normalize_bound};
use crate::error::Result;

/// What a repair pays for each unit by which it moves a lower and an upper side. A weight is positive. From 1e20
/// on, it holds its side in place. An empty list stands for weights of 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weights {
    /// One pair a column.
    pub cols: Vec<(f64, f64)>,
    /// One pair a row.
    pub rows: Vec<(f64, f64)>,
}

/// How far each side must move for a model to be feasible.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Repair {
    /// The weighted sum of the moves' magnitudes, which is the least possible.
    pub change: f64,
    /// What is added to each column's lower bound, which is never positive, and to its upper, never negative.
    pub cols: Vec<(f64, f64)>,
    /// The same for each row.
    pub rows: Vec<(f64, f64)>,
    /// That of the repaired model. It is optimal or unbounded, unless a limit or numerical trouble ended it.
    pub solution: Solution,
}

impl Weights {
    pub(crate) fn check(&self, model: &Model) -> Result<()> {
        for (axis, weights) in [(Axis::Col, &self.cols), (Axis::Row, &self.rows)] {
            let (given, needed) = (weights.len(), model.count(axis));
            if given != 0 && given != needed {
                return Err(invalid(format!("there are {given} {} weights, not {needed}", axis.noun())));
            }
            let all = weights.iter().enumerate().flat_map(|(k, pair)| [(k, pair.0), (k, pair.1)]);
            if let Some((k, weight)) = all.into_iter().find(|(_, weight)| weight.is_nan() || *weight <= 0.0) {
                return Err(axis.locate(k)(invalid(format!("the weight is {weight}, but must be positive"))));
            }
        }
        Ok(())
    }

    /// Infinite for a side that must not move.
    pub(crate) fn of(&self, axis: Axis, k: usize) -> [f64; 2] {
        let weights = match axis {
            Axis::Row => &self.rows,
            Axis::Col => &self.cols,
        };
        weights.get(k).map_or([1.0; 2], |&pair| <[f64; 2]>::from(pair).map(normalize_bound))
    }
}

impl Repair {
    /// Moves the sides of `model`, which is the one that was repaired.
    pub fn apply(&self, model: &mut Model) -> Result<()> {
        if (self.rows.len(), self.cols.len()) != (model.num_rows(), model.num_cols()) {
            return Err(invalid("the repair is not of the model's size"));
        }
        if !self.cols.iter().chain(&self.rows).all(|(down, up)| down.is_finite() && up.is_finite()) {
            return Err(invalid("a move of the repair is not finite"));
        }
        model.move_sides([&self.cols, &self.rows]);
        Ok(())
    }
}

impl Model {
    /// Adds the finite moves of the columns and of the rows to their sides.
    pub(crate) fn move_sides(&mut self, [cols, rows]: [&[(f64, f64)]; 2]) {
        let cols = self.col_lower.iter_mut().zip(&mut self.col_upper).zip(cols);
        let rows = self.row_lower.iter_mut().zip(&mut self.row_upper).zip(rows);
        for ((lower, upper), (down, up)) in cols.chain(rows).filter(|(_, moves)| **moves != (0.0, 0.0)) {
            (*lower, *upper) = (normalize_bound(*lower + down), normalize_bound(*upper + up));
            // Sides that were crossed, and are to meet, may still miss each other by rounding.
            if *down == 0.0 { *upper = upper.max(*lower) } else { *lower = lower.min(*upper) }
        }
    }
}
