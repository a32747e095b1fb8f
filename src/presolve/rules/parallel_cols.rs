//! Columns that are multiples of each other become one if their costs agree, which also rejoins a
//! split free variable. Otherwise the cheaper one replaces the dearer as far as the bounds allow.

use super::fix_col::fix;
use super::hashing::{Parallels, suspects};
use crate::presolve::interval::Interval;
use crate::presolve::matrix::cancel;
use crate::presolve::postsolve::Restored;
use crate::presolve::problem::{NoOptimum, Problem, Reducing};

pub(in crate::presolve) fn apply(problem: &mut Problem) -> Reducing {
    let suspects = suspects(&problem.cols.alive(), |j| problem.matrix.col(j), problem.pool);
    let mut parallels = Parallels::new(suspects.len(), problem.sides.len());
    for suspect @ (k, _) in problem.pool.polled(suspects) {
        let Some((class, multiple)) = parallels.find(suspect, |j| problem.matrix.col(j)) else { continue };
        let j = *class as usize;
        let (own, other) = (problem.bounds[j], problem.bounds[k]);
        // Raising x_k by t and lowering x_j by multiple * t changes only the objective, by excess * t.
        let excess = cancel(problem.cost[k], -multiple * problem.cost[j]);
        if excess.abs() <= problem.leniency.dual {
            problem.trail.record(MergedCols { kept: j, gone: k, multiple, own, other });
            problem.drop_col(k);
            problem.set_bounds(j, own.plus(other.times(multiple)));
            continue;
        }
        let end_of_k = if excess > 0.0 { other.lower } else { other.upper };
        let end_of_j = if excess * multiple > 0.0 { own.upper } else { own.lower };
        if end_of_j.is_infinite() && end_of_k.is_infinite() {
            return Err(NoOptimum::Cols(vec![(k, -excess), (j, excess * multiple)]));
        } else if end_of_j.is_infinite() {
            fix(problem, k, end_of_k)?;
        } else if end_of_k.is_infinite() {
            fix(problem, j, end_of_j)?;
            *class = k as u32;
        }
    }
    Ok(())
}

pub(in crate::presolve) struct MergedCols {
    kept: usize,
    gone: usize,
    /// Column `gone` is this multiple of column `kept`, which now holds `x_kept + multiple * x_gone`.
    multiple: f64,
    own: Interval,
    other: Interval,
}

impl MergedCols {
    pub fn undo(&self, point: &mut Restored) {
        let (sum, own) = (point.x[self.kept], point.interval(self.own));
        let allowed = Interval { lower: sum - own.upper, upper: sum - own.lower }.over(self.multiple);
        point.x[self.gone] = point.interval(self.other).project(allowed.project(0.0));
        point.x[self.kept] = sum - self.multiple * point.x[self.gone];
        if self.other.lower < point.x[self.gone] && point.x[self.gone] < self.other.upper {
            point.basic.cols.swap(self.kept, self.gone);
        }
        point.z[self.gone] = self.multiple * point.z[self.kept];
    }
}
