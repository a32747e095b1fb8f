//! Exact complementarity after postsolve.
//!
//! A point is on the optimal faces if each value is within its bounds, each multiplier is zero or has its value on the
//! bound that it belongs to, bit for bit, and only `Ax = activity` and `A'y + z = c` carry an error, of rounding.

use super::parameters::candidates::OFF_THE_SIDE;
use crate::linalg::parameters::CANCELLED;
use crate::model::SOLVE_ROUNDING;
use crate::model::{Completed, Lp, Point, paired_bound, project};
use crate::runtime::ThreadPool;

/// Clears `point` of the rounding that postsolve leaves on zeros and bounds. Returns it if its rows then agree.
pub(super) fn onto_faces(lp: &Lp, mut point: Point, pool: &ThreadPool) -> Option<Completed> {
    let (activity, sizes) = row_terms(lp, &point.x);
    clear_duals(lp, &mut point.y, &activity, &sizes);
    pool.poll();
    let z = snap_cols(lp, &mut point, &sizes);
    pool.poll();
    let activity = snap_rows(lp, &point)?;
    Some(Completed { x: point.x, y: point.y, z, activity })
}

/// Zeroes the duals of slack rows, and those too small for any column to feel.
fn clear_duals(lp: &Lp, y: &mut [f64], activity: &[f64], row_sizes: &[f64]) {
    let mut felt = vec![false; lp.rows()];
    for j in 0..lp.cols() {
        let noise = CANCELLED * reduced_cost(lp, j, y).1;
        lp.matrix.entries(j).for_each(|(i, a)| felt[i] |= (a * y[i]).abs() > noise);
    }
    for (i, y) in y.iter_mut().enumerate() {
        let side = paired_bound(*y, lp.row_lower[i], lp.row_upper[i]);
        if !felt[i] || (activity[i] - side).abs() > OFF_THE_SIDE * row_sizes[i] {
            *y = 0.0;
        }
    }
}

/// Puts a column on a bound if its reduced cost says so, or if no row would feel the move. Returns the reduced
/// costs, with zeros for rounding.
fn snap_cols(lp: &Lp, Point { x, y }: &mut Point, row_sizes: &[f64]) -> Vec<f64> {
    let snap = |(j, x): (usize, &mut f64)| {
        let (lower, upper) = (lp.lower[j], lp.upper[j]);
        let (z, size) = reduced_cost(lp, j, y);
        let nearest = if *x - lower <= upper - *x { lower } else { upper };
        let unfelt = |(i, a): (usize, f64)| (a * (*x - nearest)).abs() <= CANCELLED * row_sizes[i];
        if z.abs() > SOLVE_ROUNDING * size {
            *x = paired_bound(z, lower, upper);
        } else if lp.matrix.len_of(j) > 0 && lp.matrix.entries(j).all(unfelt) {
            *x = nearest;
        }
        *x = project(*x, lower, upper);
        if *x == paired_bound(z, lower, upper) && z.abs() > CANCELLED * size { z } else { 0.0 }
    };
    x.iter_mut().enumerate().map(snap).collect()
}

/// The activities, each within its sides and on the one that its dual belongs to, if rounding explains the moves.
fn snap_rows(lp: &Lp, point: &Point) -> Option<Vec<f64>> {
    let (activity, sizes) = row_terms(lp, &point.x);
    let snap = |(i, value): (usize, f64)| {
        let (y, lower, upper) = (point.y[i], lp.row_lower[i], lp.row_upper[i]);
        let near = [lower, upper].into_iter().find(|side| (value - side).abs() <= CANCELLED * sizes[i]);
        let snapped = if y == 0.0 {
            near.unwrap_or(project(value, lower, upper))
        } else {
            paired_bound(y, lower, upper)
        };
        ((snapped - value).abs() <= SOLVE_ROUNDING * sizes[i]).then_some(snapped)
    };
    activity.into_iter().enumerate().map(snap).collect()
}

/// `Ax`, and one plus the size of each row's terms.
fn row_terms(lp: &Lp, x: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let (mut activity, mut sizes) = (vec![0.0; lp.rows()], vec![1.0; lp.rows()]);
    for (j, x) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
        for (i, a) in lp.matrix.entries(j) {
            activity[i] += a * x;
            sizes[i] += (a * x).abs();
        }
    }
    (activity, sizes)
}

/// `c - A'y` for column `j`, and one plus the size of its terms.
fn reduced_cost(lp: &Lp, j: usize, y: &[f64]) -> (f64, f64) {
    let (priced, size) = lp.matrix.view().at(j).dot_and_size(y);
    (lp.cost[j] - priced, 1.0 + lp.cost[j].abs() + size)
}
