//! Stabilisation (Stojković and Stanimirović, Procedure 3.1 and Theorem 3.1).
//!
//! Near a degenerate optimum the columns with a large `s / z` do not span the rows, and what the others add
//! to `A D^-1 A'` drowns in their rounding. Gaussian elimination on the large columns leaves rows that are
//! free of them. It changes neither the values nor the pairs, and the duals follow it.

use super::{Reshaped, Reshaping};
use crate::ipm::parameters::stabilizing::{
    END_GAME, LEAST_GUARDED, MOST_COST_GROWTH, MOST_FILL, MOST_WORK, PIVOT_THRESHOLD,
};
use crate::ipm::standard::Standard;
use crate::ipm::{Ipm, Iterate};
use crate::linalg::parameters::CANCELLED;
use crate::linalg::sparse::{Lists, MatrixBuilder, TwoWay};
use crate::model::Point;
use crate::runtime::ThreadPool;

type Row = Vec<(u32, f64)>;

/// The eliminations made, in order.
#[derive(Default)]
pub(super) struct Stabilize {
    /// Each pivot's row, and the multiple of it that was taken from the costs.
    pivots: Vec<(usize, f64)>,
    /// For each pivot, the other rows and the multiples taken from them.
    multiples: Lists<(u32, f64)>,
    applied: bool,
}

/// The rows of `A` under elimination.
struct RowReduction {
    rows: Vec<Row>,
    /// For each column, the rows that have held an entry of it.
    holders: Vec<Vec<u32>>,
    is_pivot: Vec<bool>,
    spare_fill: usize,
    spare_work: usize,
}

fn difference(a: f64, b: f64) -> f64 {
    if (a - b).abs() <= CANCELLED * a.abs() { 0.0 } else { a - b }
}

impl RowReduction {
    fn new(matrix: &TwoWay) -> Self {
        let row = |i| matrix.rows.entries(i).map(|(j, a)| (j as u32, a)).collect();
        let size = matrix.rows.nonzeros().max(LEAST_GUARDED);
        Self {
            rows: (0..matrix.rows.lines()).map(row).collect(),
            holders: (0..matrix.cols.lines()).map(|j| matrix.cols.line(j).0.to_vec()).collect(),
            is_pivot: vec![false; matrix.rows.lines()],
            spare_fill: MOST_FILL * size,
            spare_work: MOST_WORK * size,
        }
    }

    /// The pivot of column `j` and the entries to eliminate with it, unless it has none or the guard objects.
    fn choose_pivot(&mut self, j: usize) -> Option<((u32, f64), Row)> {
        let mut holders = std::mem::take(&mut self.holders[j]);
        holders.retain(|&i| !self.is_pivot[i as usize]);
        holders.sort_unstable();
        holders.dedup();
        let row = |i: u32| &self.rows[i as usize];
        let entry = |i| Some((i, row(i)[row(i).binary_search_by_key(&(j as u32), |entry| entry.0).ok()?].1));
        let mut entries: Row = holders.into_iter().filter_map(entry).collect();
        let least = PIVOT_THRESHOLD * entries.iter().fold(0.0, |most, entry| entry.1.abs().max(most));
        let stable = (0..entries.len()).filter(|&k| entries[k].1.abs() >= least && entries[k].1 != 0.0);
        let pivot = entries.swap_remove(stable.min_by_key(|&k| row(entries[k].0).len())?);
        let fill = entries.len() * (row(pivot.0).len() - 1);
        let work = fill + entries.iter().map(|entry| row(entry.0).len()).sum::<usize>();
        if fill > self.spare_fill || work > self.spare_work {
            return None;
        }
        self.spare_work -= work;
        self.is_pivot[pivot.0 as usize] = true;
        Some((pivot, entries))
    }

    /// Takes `multiple` times the row `pivot` from row `i`.
    fn subtract(&mut self, i: usize, multiple: f64, pivot: usize) {
        let old = std::mem::take(&mut self.rows[i]);
        let mut new = Vec::with_capacity(old.len() + self.rows[pivot].len());
        let mut rest = old.iter().copied().peekable();
        for &(j, a) in &self.rows[pivot] {
            new.extend(std::iter::from_fn(|| rest.next_if(|entry| entry.0 < j)));
            let own = rest.next_if(|entry| entry.0 == j).map(|entry| entry.1);
            if own.is_none() {
                self.holders[j as usize].push(i as u32);
            }
            new.extend(
                Some((j, difference(own.unwrap_or(0.0), multiple * a))).filter(|entry| entry.1 != 0.0),
            );
        }
        new.extend(rest);
        self.spare_fill = self.spare_fill + old.len() - new.len();
        self.rows[i] = new;
    }

    fn into_matrix(self) -> TwoWay {
        let mut rows = MatrixBuilder::new(self.holders.len(), self.rows.iter().map(Vec::len).sum());
        self.rows.into_iter().for_each(|row| rows.push(row.into_iter().map(|(j, a)| (j as usize, a))));
        let rows = rows.finish();
        TwoWay { cols: rows.transposed(), rows }
    }
}

/// Step 1: the columns with `D <= 1`, the least `D` first.
fn large_columns(whole: &Standard, point: &Iterate) -> Vec<usize> {
    let diagonal = |j| (0..2).filter_map(|side| whole.pair(j, side)).map(|k| point.z[k] / point.s[k]).sum();
    let mut large: Vec<(f64, usize)> = (0..whole.cols()).map(|j| (diagonal(j), j)).collect();
    large.retain(|col| col.0 <= 1.0);
    large.sort_by(|a, b| a.0.total_cmp(&b.0));
    large.into_iter().map(|col| col.1).collect()
}

impl Stabilize {
    /// What Theorem 3.1 adds to the dual of the row of pivot `k`.
    fn dual_change(&self, k: usize, y: &[f64]) -> f64 {
        let of_rows: f64 = self.multiples.of(k).iter().map(|&(i, multiple)| multiple * y[i as usize]).sum();
        of_rows - self.pivots[k].1
    }
}

impl Reshaping for Stabilize {
    fn is_due(&mut self, _: &Standard, ipm: &Ipm, _: &ThreadPool) -> bool {
        let errors = ipm.quality.errors;
        !self.applied && errors.gap.max(errors.primal) <= END_GAME
    }

    fn apply(&mut self, whole: &Standard, mut point: Iterate) -> Reshaped {
        *self = Self { pivots: Vec::new(), multiples: Lists::new(), applied: true };
        let (mut form, mut reduction) = (whole.clone(), RowReduction::new(&whole.matrix));
        // Errors are still judged beside the terms that elimination cancels.
        form.row_limits.fill(f64::INFINITY);
        form.cost_limits.fill(f64::INFINITY);
        for (j, unit) in form.ones.cost.iter_mut().enumerate() {
            *unit += whole.cost[j].abs() + whole.matrix.cols.view().at(j).dot_and_size(&point.y).1;
        }
        let objective: f64 = whole.cost.iter().zip(&point.x).map(|(c, x)| c * x).sum();
        let objective_size = whole.ones.objective + (whole.offset + objective).abs();
        let large = large_columns(whole, &point);
        for &j in &large {
            let Some(((q, pivot), others)) = reduction.choose_pivot(j) else { continue };
            let (q, of_costs) = (q as usize, form.cost[j] / pivot);
            let is_tame = |&(col, a): &(u32, f64)| {
                let (col, term) = (col as usize, (of_costs * a).abs() / MOST_COST_GROWTH);
                term <= form.ones.cost[col] && term * point.x[col].abs() <= objective_size
            };
            let of_costs = if reduction.rows[q].iter().all(is_tame) { of_costs } else { 0.0 };
            for (i, a) in others {
                let multiple = a / pivot;
                reduction.subtract(i as usize, multiple, q);
                form.rhs[i as usize] = difference(form.rhs[i as usize], multiple * form.rhs[q]);
                self.multiples.items.push((i, multiple));
            }
            for &(col, a) in &reduction.rows[q] {
                form.cost[col as usize] = difference(form.cost[col as usize], of_costs * a);
            }
            form.offset += of_costs * form.rhs[q];
            self.multiples.close();
            self.pivots.push((q, of_costs));
            point.y[q] += self.dual_change(self.pivots.len() - 1, &point.y);
        }
        form.matrix = reduction.into_matrix();
        let (pivots, large, nonzeros) = (self.pivots.len(), large.len(), form.matrix.rows.nonzeros());
        let summary =
            format!("Stabilising by {pivots} pivots in {large} large columns leaves {nonzeros} nonzeros");
        Reshaped { form, point, same_rows: false, summary }
    }

    fn undo(&self, _: &Standard, x: &[f64], y: &[f64]) -> Point {
        let mut y = y.to_vec();
        for (k, &(q, _)) in self.pivots.iter().enumerate().rev() {
            y[q] -= self.dual_change(k, &y);
        }
        Point { x: x.to_vec(), y }
    }
}
