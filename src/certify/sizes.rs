//! The natural size of each quantity of a model, whatever units it was written in.
//!
//! An error relative to its own terms says little when the terms are huge: far enough out, a point of an
//! infeasible model meets every row to any number of digits. So errors are also held against the data.
//! The data that count are the *demands*: bounds that forbid a zero value, and costs that forbid zero duals.

use super::{Checked, paired_bound};
use crate::model::{Lp, project};

/// A bound or a cost is far from this many times its natural size.
const FAR: f64 = 1e4;
/// A point proves feasibility if no condition is out by more than this share of its natural size.
const ABSOLUTE_TOLERANCE: f64 = 1e-6;

/// The scaled bounds, or the scaled costs, of a block.
#[derive(Clone, Copy)]
struct Magnitudes {
    demands: u32,
    exponents: i64,
    least: f64,
}

impl Magnitudes {
    const NONE: Self = Self { demands: 0, exponents: 0, least: f64::INFINITY };

    fn add(&mut self, datum: f64, is_demand: bool) {
        if datum.is_normal() {
            self.least = self.least.min(datum.abs());
            self.demands += u32::from(is_demand);
            self.exponents += i64::from(is_demand) * (datum.abs().to_bits() >> 52) as i64;
        }
    }

    /// The geometric mean of the demands as a power of two, or else the least of the data.
    fn typical(self) -> f64 {
        match self.exponents.checked_div(self.demands.into()) {
            Some(exponent) => f64::from_bits((exponent as u64) << 52),
            None if self.least.is_finite() => self.least,
            None => 1.0,
        }
    }
}

pub(crate) struct NaturalSizes {
    /// The natural size of each row's activity, each column's value and each reduced cost.
    pub row: Vec<f64>,
    pub value: Vec<f64>,
    pub cost: Vec<f64>,
    /// What such a point may be out by. There is no limit in a block that makes no demand.
    row_limits: Vec<f64>,
    col_limits: Vec<f64>,
}

impl NaturalSizes {
    /// The factors bring the entries `row_scale[i] * a[i][j] * col_scale[j]` near one.
    pub fn new(lp: &Lp, (row_scale, col_scale): (Vec<f64>, Vec<f64>)) -> Self {
        let (row_blocks, col_blocks, count) = blocks(lp);
        let (mut bounds, mut costs) = (vec![Magnitudes::NONE; count], vec![Magnitudes::NONE; count]);
        let mut add_bounds = |block: usize, lower: f64, upper: f64| {
            bounds[block].add(lower, lower > 0.0);
            bounds[block].add(upper, upper < 0.0);
        };
        for (i, (&block, scale)) in row_blocks.iter().zip(&row_scale).enumerate() {
            add_bounds(block, lp.row_lower[i] * scale, lp.row_upper[i] * scale);
        }
        for (j, (&block, scale)) in col_blocks.iter().zip(&col_scale).enumerate() {
            add_bounds(block, lp.lower[j] / scale, lp.upper[j] / scale);
            costs[block]
                .add(lp.cost[j] * scale, paired_bound(lp.cost[j], lp.lower[j], lp.upper[j]).is_infinite());
        }

        let sizes = |data: &[Magnitudes], blocks: &[usize], scales: &[f64], unscale: fn(f64, f64) -> f64| {
            let typical: Vec<f64> = data.iter().map(|data| data.typical()).collect();
            blocks
                .iter()
                .zip(scales)
                .map(|(&block, &scale)| unscale(typical[block], scale))
                .collect::<Vec<_>>()
        };
        let row = sizes(&bounds, &row_blocks, &row_scale, |size, scale| size / scale);
        let value = sizes(&bounds, &col_blocks, &col_scale, |size, scale| size * scale);
        let cost = sizes(&costs, &col_blocks, &col_scale, |size, scale| size / scale);
        let limit = |data: Magnitudes, size: f64| {
            if data.demands > 0 { ABSOLUTE_TOLERANCE * size } else { f64::INFINITY }
        };
        let side = |i: usize| project(0.0, lp.row_lower[i], lp.row_upper[i]).abs();
        Self {
            row_limits: (0..lp.rows()).map(|i| limit(bounds[row_blocks[i]], row[i] + side(i))).collect(),
            col_limits: (0..lp.cols())
                .map(|j| limit(costs[col_blocks[j]], cost[j] + lp.cost[j].abs()))
                .collect(),
            row,
            value,
            cost,
        }
    }

    pub fn has_far_bounds(&self, lp: &Lp) -> bool {
        let mut near = lp.clone();
        self.drop_far_bounds(&mut near);
        [&near.lower, &near.upper, &near.row_lower, &near.row_upper]
            != [&lp.lower, &lp.upper, &lp.row_lower, &lp.row_upper]
    }

    pub fn drop_far_bounds(&self, lp: &mut Lp) {
        let drop = |lower: &mut f64, upper: &mut f64, unit: f64| {
            if *lower < -FAR * unit && *upper > *lower / 2.0 {
                *lower = f64::NEG_INFINITY;
            }
            if *upper > FAR * unit && *lower < *upper / 2.0 {
                *upper = f64::INFINITY;
            }
        };
        (0..lp.rows()).for_each(|i| drop(&mut lp.row_lower[i], &mut lp.row_upper[i], self.row[i]));
        (0..lp.cols()).for_each(|j| drop(&mut lp.lower[j], &mut lp.upper[j], self.value[j]));
    }

    pub fn fix_dear_cols(&self, lp: &mut Lp) {
        for j in (0..lp.cols()).filter(|&j| lp.cost[j].abs() > FAR * self.cost[j]).collect::<Vec<_>>() {
            let bound = if lp.cost[j] > 0.0 { lp.lower[j] } else { lp.upper[j] };
            if bound.is_finite() {
                (lp.lower[j], lp.upper[j]) = (bound, bound);
            }
        }
    }

    /// Whether `point` shows, beyond what its size could hide, that the model has a feasible point.
    pub fn is_primal_feasible(&self, point: &Checked) -> bool {
        point.row_violations.iter().zip(&self.row_limits).all(|(violation, limit)| violation <= limit)
    }

    /// The same for the dual, which rules out an improving ray.
    pub fn is_dual_feasible(&self, point: &Checked) -> bool {
        point.col_violations.iter().zip(&self.col_limits).all(|(violation, limit)| violation <= limit)
    }
}

/// The block of each row and of each column, and the number of blocks. Blocks share no entry, so scaling
/// cannot relate the units of one to those of another.
fn blocks(lp: &Lp) -> (Vec<usize>, Vec<usize>, usize) {
    // Each row points to an earlier one of its block, or to itself if it is the first.
    let mut earlier: Vec<usize> = (0..lp.rows()).collect();
    let first = |earlier: &mut [usize], mut i: usize| {
        while earlier[i] != i {
            earlier[i] = earlier[earlier[i]];
            i = earlier[i];
        }
        i
    };
    for j in 0..lp.cols() {
        let Some((&top, rest)) = lp.matrix.line(j).0.split_first() else { continue };
        rest.iter().fold(first(&mut earlier, top as usize), |joined, &i| {
            let other = first(&mut earlier, i as usize);
            earlier[joined.max(other)] = joined.min(other);
            joined.min(other)
        });
    }
    let mut count = 0;
    let mut new_block = || {
        count += 1;
        count - 1
    };
    let mut rows = Vec::with_capacity(lp.rows());
    for (i, &earlier) in earlier.iter().enumerate() {
        rows.push(if earlier == i { new_block() } else { rows[earlier] });
    }
    let block = |j: usize| lp.matrix.line(j).0.first().map_or_else(&mut new_block, |&i| rows[i as usize]);
    let cols = (0..lp.cols()).map(block).collect();
    (rows, cols, count)
}
