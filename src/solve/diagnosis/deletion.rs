//! The deletion filter (Chinneck and Dravnieks, 1991): a member is needed if the others can be met without it.
//!
//! One factorisation mostly settles all deletions at once. If the rows have only one combination in which the
//! columns with no bound cancel, that is the only Farkas ray, and none is left once a member is gone. Where rounding
//! leaves that in doubt, members are deleted one by one, and the rest is solved.

use super::{bound_multipliers, own_options, solve_aside};
use crate::linalg::lu::{Lu, Member};
use crate::linalg::sparse::MatrixBuilder;
use crate::model::{Axis, Lp};
use crate::runtime::{Runtime, ThreadPool};
use crate::solve::parameters::conflict::{CLEAR_MULTIPLIER, CLEAR_PIVOT};
use crate::{Conflict, Model, Options, Result, Sides, Status};

/// The members of a proof, with the multipliers `z` of the columns and `y` of the rows, less the needless ones.
pub(super) fn delete_needless(
    model: &Model,
    (z, y): (&[f64], &[f64]),
    options: &Options,
    runtime: Runtime,
) -> Result<Conflict> {
    let sides = |multipliers: &[f64]| multipliers.iter().copied().map(Sides::of).collect();
    let mut conflict = Conflict { cols: sides(z), rows: sides(y), is_minimal: false };
    let (part, rows, cols) = conflict.part_of(model)?;
    let multipliers: Vec<f64> = cols.iter().map(|&j| z[j]).chain(rows.iter().map(|&i| y[i])).collect();
    let mut filter = Filter { is_settled: vec![false; multipliers.len()], part, multipliers };
    conflict.is_minimal = filter.run(&own_options(options, false), runtime)?;
    let (z, y) = filter.multipliers.split_at(cols.len());
    cols.iter().zip(z).for_each(|(&j, &z)| conflict.cols[j] = Sides::of(z));
    rows.iter().zip(y).for_each(|(&i, &y)| conflict.rows[i] = Sides::of(y));
    Ok(conflict)
}

/// Its lines are the columns, then the rows.
struct Filter {
    /// Each line has the side of its multiplier alone.
    part: Model,
    /// Those of the latest proof.
    multipliers: Vec<f64>,
    /// Whether a deletion has been tried, or is known to leave the rest feasible.
    is_settled: Vec<bool>,
}

impl Filter {
    /// Says whether all the members that are left are known to be needed.
    fn run(&mut self, options: &Options, runtime: Runtime) -> Result<bool> {
        let mut is_minimal = true;
        'shrunk: while runtime.pool.check().is_ok() {
            let lp = Lp::new(&self.part);
            self.settle_by_rank(&lp, runtime.pool);
            for line in self.doubtful(lp.cols()) {
                if runtime.pool.check().is_err() {
                    return Ok(false);
                }
                let (axis, k) = line.checked_sub(lp.cols()).map_or((Axis::Col, line), |i| (Axis::Row, i));
                let sides = self.part.sides(axis, k);
                self.part.set_sides(axis, k, Sides::Neither.keep(sides.0, sides.1))?;
                let rest = solve_aside(&self.part, None, options, runtime)?;
                if let Some(ray) = rest.dual_ray {
                    self.shrink_to(ray)?;
                    continue 'shrunk;
                }
                self.part.set_sides(axis, k, sides)?;
                self.is_settled[line] = true;
                is_minimal &= rest.status == Status::Optimal;
            }
            return Ok(is_minimal);
        }
        Ok(false)
    }

    /// The members that are not settled: the rows before the bounds, and the least multipliers first.
    fn doubtful(&self, cols: usize) -> Vec<usize> {
        let all = 0..self.multipliers.len();
        let mut lines: Vec<usize> =
            all.filter(|&k| self.multipliers[k] != 0.0 && !self.is_settled[k]).collect();
        lines.sort_by_key(|&k| (k < cols, self.multipliers[k].abs().to_bits()));
        lines
    }

    /// Deletes all that the Farkas `ray` does without.
    fn shrink_to(&mut self, ray: Vec<f64>) -> Result<()> {
        self.multipliers = [bound_multipliers(&Lp::new(&self.part), &ray), ray].concat();
        for ((axis, k), &multiplier) in self.part.lines().zip(&self.multipliers) {
            let (lower, upper) = self.part.sides(axis, k);
            self.part.set_sides(axis, k, Sides::of(multiplier).keep(lower, upper))?;
        }
        Ok(())
    }

    /// Settles the rows and the clear bounds, if the columns with no bound leave room for one ray alone. Each row is
    /// scaled by its multiplier, so that one which only rounding ties to the others lowers the rank.
    fn settle_by_rank(&mut self, lp: &Lp, pool: &ThreadPool) {
        let ((z, y), columns) = (self.multipliers.split_at(lp.cols()), lp.matrix.view());
        let sizes: Vec<f64> = (0..lp.cols()).map(|j| columns.at(j).dot_and_size(y).1).collect();
        let mut terms = MatrixBuilder::new(lp.rows(), 0);
        for j in (0..lp.cols()).filter(|&j| z[j] == 0.0 && sizes[j] > 0.0) {
            terms.push(
                lp.matrix.entries(j).filter(|&(i, _)| y[i] != 0.0).map(|(i, a)| (i, a * y[i] / sizes[j])),
            );
        }
        let terms = terms.finish();
        let candidates: Vec<u32> = (0..terms.lines() as u32).collect();
        let Ok((_, members)) = Lu::new(terms.view(), lp.rows(), &candidates, CLEAR_PIVOT, pool) else {
            return;
        };
        let spare_rows =
            members.iter().filter(|member| matches!(member, Member::Unit(i) if y[*i as usize] != 0.0));
        if spare_rows.count() <= 1 {
            let (of_cols, of_rows) = self.is_settled.split_at_mut(lp.cols());
            (0..lp.cols()).for_each(|j| of_cols[j] |= z[j].abs() >= CLEAR_MULTIPLIER * sizes[j]);
            of_rows.fill(true);
        }
    }
}
