//! A multiple of an equation is subtracted from each row in which most of its entries then cancel.

use crate::presolve::matrix::{Entry, cancel};
use crate::presolve::parameters::sparsification::{EFFORT, LARGEST_MULTIPLE, LEAST_CANCELLED};
use crate::presolve::postsolve::Restored;
use crate::presolve::problem::{Problem, Reducing};

pub(in crate::presolve) fn apply(problem: &mut Problem) -> Reducing {
    let (mut dense, mut effort) = (vec![0.0; problem.bounds.len()], EFFORT * problem.matrix.nonzeros());
    for equation in problem.pool.polled(problem.rows.alive()) {
        let (matrix, sides) = (&problem.matrix, problem.sides[equation]);
        let row = matrix.row(equation);
        if !sides.is_point() || row.len() < LEAST_CANCELLED.1 {
            continue;
        }
        // A row that gains is likely to have the equation's rarest column.
        let shared = row.iter().filter(|entry| matrix.col(entry.index()).len() > 1);
        let Some(rarest) = shared.min_by_key(|entry| matrix.col(entry.index()).len()) else { continue };
        let Some(left) = effort.checked_sub(matrix.col(rarest.index()).len()) else { continue };
        effort = left;
        row.iter().for_each(|entry| dense[entry.index()] = entry.value);
        let (mut targets, least) = (Vec::new(), (LEAST_CANCELLED.0 * row.len() as f64).ceil() as usize);
        for other in matrix.col(rarest.index()).iter().filter(|other| other.index() != equation) {
            let (target, multiple) = (matrix.row(other.index()), other.value / rarest.value);
            let is_fair = (1.0 / LARGEST_MULTIPLE..=LARGEST_MULTIPLE).contains(&multiple.abs());
            if is_fair && (least..=effort).contains(&target.len()) {
                effort -= target.len();
                let cancels = |entry: &&Entry| cancel(entry.value, -multiple * dense[entry.index()]) == 0.0;
                if target.iter().filter(cancels).count() >= least {
                    targets.push((other.index(), multiple));
                }
            }
        }
        row.iter().for_each(|entry| dense[entry.index()] = 0.0);
        let row = if targets.is_empty() { continue } else { row.to_vec() };
        for (target, multiple) in targets {
            problem.trail.record(Subtracted { equation, target, multiple });
            row.iter().for_each(|entry| problem.add_to_entry(target, entry.index(), -multiple * entry.value));
            problem.shift_sides(target, multiple * sides.lower);
        }
    }
    Ok(())
}

pub(in crate::presolve) struct Subtracted {
    equation: usize,
    target: usize,
    multiple: f64,
}

impl Subtracted {
    pub fn undo(&self, point: &mut Restored) {
        point.y[self.equation] -= self.multiple * point.y[self.target];
    }
}
