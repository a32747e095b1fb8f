//! The way back from a point of the reduced model.
//!
//! A positive multiplier belongs to a lower bound and a negative one to an upper bound. Each step
//! goes by those signs alone, and keeps both objectives and dual feasibility as they are, so it works
//! on an interior point as well as on a vertex. At a vertex each step also says which of its row and columns
//! are basic. In a tie it may be wrong, which costs crossover on the whole model a push.

use std::ops::Range;

use super::interval::Interval;
use super::matrix::Entry;
use super::problem::NoOptimum;
use super::rules::{
    absorb::Absorbed, fix_col::Fixed, forcing_row::Forced, parallel_cols::MergedCols,
    parallel_rows::MergedRows, pivot::Pivoted, singleton_row::BoundFromRow, sparsify::Subtracted,
};
use crate::model::{Basic, Lp, Point};

/// A point in the original numbering, complete for the model as it was at some step.
pub(super) struct Restored<'a> {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub z: Vec<f64>,
    pub is_vertex: bool,
    /// Meaningful only at a vertex.
    pub basic: Basic,
    saved: &'a [(usize, f64)],
    /// 1 for a point. 0 for rays, which solve the model with all costs and finite bounds zero.
    weight: f64,
}

impl<'a> Restored<'a> {
    /// A cost, side or bound of the model, as it counts here.
    pub fn datum(&self, value: f64) -> f64 {
        if value.is_finite() { self.weight * value } else { value }
    }

    pub fn interval(&self, interval: Interval) -> Interval {
        Interval { lower: self.datum(interval.lower), upper: self.datum(interval.upper) }
    }

    pub fn line(&self, line: &Saved) -> &'a [(usize, f64)] {
        &self.saved[line.0.clone()]
    }

    /// Makes column `j` basic in the place of row `i`.
    pub fn exchange(&mut self, j: usize, i: usize) {
        (self.basic.cols[j], self.basic.rows[i]) = (true, false);
    }

    pub fn row_times_x(&self, row: &Saved) -> f64 {
        self.line(row).iter().map(|&(j, a)| a * self.x[j]).sum()
    }

    pub fn col_times_y(&self, col: &Saved) -> f64 {
        self.line(col).iter().map(|&(i, a)| a * self.y[i]).sum()
    }
}

/// A row or column as it was when a step was recorded.
pub(super) struct Saved(Range<usize>);

macro_rules! steps {
    ($($step:ident),*) => {
        pub(super) enum Step {
            $($step($step),)*
        }

        $(impl From<$step> for Step {
            fn from(step: $step) -> Self {
                Self::$step(step)
            }
        })*

        impl Step {
            fn undo(&self, point: &mut Restored) {
                match self {
                    $(Self::$step(step) => step.undo(point),)*
                }
            }
        }
    };
}

steps!(Absorbed, BoundFromRow, Fixed, Forced, MergedCols, MergedRows, Pivoted, Subtracted);

/// The steps taken so far.
#[derive(Default)]
pub(super) struct Trail {
    steps: Vec<Step>,
    saved: Vec<(usize, f64)>,
}

impl Trail {
    pub fn record(&mut self, step: impl Into<Step>) {
        self.steps.push(step.into());
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Keeps a copy of `line`, without the entry at `except`.
    pub fn save(&mut self, line: &[Entry], except: Option<usize>) -> Saved {
        let first = self.saved.len();
        self.saved
            .extend(line.iter().map(|entry| (entry.index(), entry.value)).filter(|e| Some(e.0) != except));
        Saved(first..self.saved.len())
    }
}

/// Turns points of the reduced model into points of the original.
pub(super) struct Postsolve {
    pub(super) trail: Trail,
    /// The original number of each remaining row and column.
    pub(super) rows: Vec<u32>,
    pub(super) cols: Vec<u32>,
}

impl Postsolve {
    pub fn restore(&self, original: &Lp, reduced: &Lp, point: &Point) -> Point {
        self.undo_all(original, reduced, (point, None), 1.0).0
    }

    pub fn restore_vertex(
        &self,
        original: &Lp,
        reduced: &Lp,
        (point, basic): (&Point, &Basic),
    ) -> (Point, Basic) {
        self.undo_all(original, reduced, (point, Some(basic)), 1.0)
    }

    pub fn restore_rays(&self, original: &Lp, reduced: &Lp, rays: &Point) -> Point {
        self.undo_all(original, reduced, (rays, None), 0.0).0
    }

    /// The rays of the original model that come of the `sign` at which presolve stopped.
    pub(super) fn rays_behind(&self, original: &Lp, reduced: &Lp, sign: NoOptimum) -> Point {
        let mut rays = reduced.origin();
        let (ray, numbers, items) = match sign {
            NoOptimum::Rows(items) => (&mut rays.y, &self.rows, items),
            NoOptimum::Cols(items) => (&mut rays.x, &self.cols, items),
        };
        for (number, item) in items {
            if let Ok(place) = numbers.binary_search(&(number as u32)) {
                ray[place] = item;
            }
        }
        self.restore_rays(original, reduced, &rays)
    }

    fn undo_all(
        &self,
        original: &Lp,
        reduced: &Lp,
        (point, left): (&Point, Option<&Basic>),
        weight: f64,
    ) -> (Point, Basic) {
        let Point { x, y } = original.origin();
        let mut basic = Basic { cols: vec![false; x.len()], rows: vec![true; y.len()] };
        if let Some(left) = left {
            self.rows.iter().zip(&left.rows).for_each(|(&i, &is_basic)| basic.rows[i as usize] = is_basic);
            self.cols.iter().zip(&left.cols).for_each(|(&j, &is_basic)| basic.cols[j as usize] = is_basic);
        }
        let is_vertex = left.is_some();
        let mut full =
            Restored { z: vec![0.0; x.len()], x, y, is_vertex, basic, saved: &self.trail.saved, weight };
        self.rows.iter().zip(&point.y).for_each(|(&i, &y)| full.y[i as usize] = y);
        let columns = reduced.matrix.view();
        for (k, j) in self.cols.iter().map(|&j| j as usize).enumerate() {
            full.x[j] = point.x[k];
            full.z[j] = weight * reduced.cost[k] - columns.at(k).dot(&point.y);
        }
        self.trail.steps.iter().rev().for_each(|step| step.undo(&mut full));
        (Point { x: full.x, y: full.y }, full.basic)
    }
}
