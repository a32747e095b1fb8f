//! The least change to the sides that makes a model feasible.
//!
//! In the elastic program, each side that may move has a column for how far it does. The first solve finds the least
//! weighted sum of those. The second keeps to that optimal face, and goes for the model's own objective. Both end at
//! a vertex, which moves few sides. The repaired model is then solved like any other, so its status is proved.

use super::{own_options, solve_aside};
use crate::linalg::scale::geometric_mean;
use crate::model::{Axis, paired_bound};
use crate::normalize::Normalized;
use crate::runtime::Runtime;
use crate::{
    Basis, BasisStatus, Error, ErrorKind, Model, Options, Repair, Result, Sense, Solution, Status, Weights,
};

/// A violation below these shares of its terms and of its line's small amount is rounding, which needs no move.
/// The second is what a vertex inherits from other lines, and a thousandth of what a ray must outweigh.
const ROUNDING: (f64, f64) = (1e-13, 1e-11);
/// A multiplier below this share of a typical weight is taken for zero, and the change may grow by this share for it.
const NEGLIGIBLE: f64 = 1e-9;

/// A column of the elastic program.
struct Move {
    /// Among the model's columns and then its rows.
    line: usize,
    is_upper: bool,
    side: f64,
    weight: f64,
    /// The row or column of the program that has the side.
    holder: (Axis, usize),
}

struct Elastic<'a> {
    model: &'a Model,
    program: Model,
    /// Their columns follow the model's own.
    moves: Vec<Move>,
}

pub(in crate::solve) fn find_repair(
    model: &Model,
    weights: &Weights,
    options: &Options,
    runtime: Runtime,
) -> Result<Repair> {
    runtime.monitor.beat();
    let (mut elastic, to_vertex) = (Elastic::new(model, weights)?, own_options(options, true));
    let least = solve_aside(&elastic.program, None, &to_vertex, runtime)?;
    match least.status {
        Status::Optimal => {}
        Status::Infeasible => {
            return Err(Error::new(
                ErrorKind::NotAvailable,
                "no repair: the sides that must not move conflict",
            ));
        }
        _ => return Err(runtime.monitor.missing("repair")),
    }
    let mut best = None;
    if least.objective > 0.0 && model.cost.iter().any(|&cost| cost != 0.0) {
        elastic.seek_objective(&least)?;
        best = Some(solve_aside(&elastic.program, least.basis.as_ref(), &to_vertex, runtime)?);
    }
    // Where the objective is unbounded, it is so after any of the least changes.
    let found = best.filter(|best| best.status == Status::Optimal).unwrap_or(least);
    let repair = elastic.repair_at(&found, options, runtime)?;
    if repair.solution.status == Status::Infeasible {
        return Err(runtime.monitor.missing("repair"));
    }
    runtime.monitor.log(1, format_args!("Repair by a change of {:e}", repair.change));
    Ok(repair)
}

impl<'a> Elastic<'a> {
    fn new(model: &'a Model, weights: &Weights) -> Result<Self> {
        let mut program = Model { sense: Sense::Minimize, offset: 0.0, ..model.clone() };
        program.cost.fill(0.0);
        let mut moves = Vec::new();
        for (line, (axis, k)) in model.lines().enumerate() {
            let ((lower, upper), [lower_weight, upper_weight]) = (model.sides(axis, k), weights.of(axis, k));
            if lower == f64::INFINITY || upper == f64::NEG_INFINITY {
                let cause = "no repair: no finite move mends a side that is infinite the wrong way";
                return Err(axis.locate(k)(Error::new(ErrorKind::NotAvailable, cause)));
            }
            let of_upper = if lower > upper { split_upper(&mut program, axis, k)? } else { (axis, k) };
            for (holder, side, is_upper, weight) in
                [((axis, k), lower, false, lower_weight), (of_upper, upper, true, upper_weight)]
            {
                if side.is_finite() && weight.is_finite() {
                    moves.push(Move { line, is_upper, side, weight, holder });
                }
            }
        }
        for own in &moves {
            // A column's value is its old one plus the moves. A row's activity less the moves is within its sides.
            let mut entries = match own.holder {
                (Axis::Col, j) => program.col(j)?,
                (Axis::Row, i) => vec![(i, -1.0)],
            };
            entries.iter_mut().for_each(|entry| entry.1 *= own.sign());
            program.add_col(own.weight, 0.0, f64::INFINITY, &entries)?;
        }
        Ok(Self { model, program, moves })
    }

    /// Keeps to the optimal face of the `least` change, and takes the model's objective.
    fn seek_objective(&mut self, least: &Solution) -> Result<()> {
        let Self { model, program, moves } = self;
        let (cols, weights) = (model.num_cols(), moves.iter().map(|own| own.weight));
        let negligible = NEGLIGIBLE * geometric_mean(weights.clone()).unwrap_or(1.0);
        for ((axis, k), &multiplier) in
            program.lines().zip(least.reduced_costs.iter().chain(&least.row_duals))
        {
            let (lower, upper) = program.sides(axis, k);
            let side = paired_bound(multiplier, lower, upper);
            // Only a vertex has exact zeros.
            if least.basis.is_some() && multiplier.abs() > negligible && side.is_finite() {
                program.set_sides(axis, k, (side, side))?;
            }
        }
        let most = (1.0 + NEGLIGIBLE) * least.objective;
        program.add_row(f64::NEG_INFINITY, most, &Vec::from_iter((cols..).zip(weights)))?;
        program.sense = model.sense;
        program.cost[..cols].copy_from_slice(&model.cost);
        for (cost, own) in program.cost[cols..].iter_mut().zip(moves) {
            *cost = if let (Axis::Col, j) = own.holder { own.sign() * model.cost[j] } else { 0.0 };
        }
        Ok(())
    }

    /// The moves that make the point `found` feasible, and what a solve of the model makes of them. They are measured
    /// at that point, since the program's own may fall short by its tolerance.
    fn repair_at(&self, found: &Solution, options: &Options, runtime: Runtime) -> Result<Repair> {
        let (model, (x, amounts)) = (self.model, found.col_values.split_at(self.model.num_cols()));
        // Each column's value and each row's activity, with the size of its terms.
        let mut values: Vec<(f64, f64)> = x.iter().map(|&x| (x, x.abs())).collect();
        for (own, amount) in self.moves.iter().zip(amounts) {
            if let (Axis::Col, j) = own.holder {
                values[j].0 += own.sign() * amount;
            }
        }
        values.resize(x.len() + model.num_rows(), (0.0, 0.0));
        for (j, column) in model.columns.iter().enumerate() {
            for (i, a) in column {
                let (row, term) = (x.len() + i as usize, a * values[j].0);
                values[row] = (values[row].0 + term, values[row].1 + term.abs());
            }
        }
        let (mut cols, mut change) = (vec![(0.0, 0.0); values.len()], 0.0);
        let small = Normalized::new(model, runtime.pool).small_amounts();
        let is_at_side = |own: &Move, (value, terms): (f64, f64)| {
            (value - own.side).abs() <= ROUNDING.0 * terms + ROUNDING.1 * small[own.line]
        };
        // A value at a side is put on it exactly, so that of crossed sides only the other one moves.
        for own in &self.moves {
            if is_at_side(own, values[own.line]) {
                values[own.line].0 = own.side;
            }
        }
        for own in &self.moves {
            let ((value, _), (down, up)) = (values[own.line], &mut cols[own.line]);
            let violation = own.sign() * (value - own.side);
            if violation > 0.0 {
                *if own.is_upper { up } else { down } = value - own.side;
                change += own.weight * violation;
            }
        }
        let (rows, mut repaired) = (cols.split_off(self.model.num_cols()), self.model.clone());
        repaired.move_sides([&cols, &rows]);
        let start = found.basis.as_ref().map(|basis| self.models_basis(basis));
        Ok(Repair { change, cols, rows, solution: solve_aside(&repaired, start.as_ref(), options, runtime)? })
    }

    /// The repaired model's basis at the same point: a line is basic in the place of its move.
    fn models_basis(&self, basis: &Basis) -> Basis {
        let (cols, of_moves) = basis.cols.split_at(self.model.num_cols());
        let mut lines = [cols, &basis.rows[..self.model.num_rows()]].concat();
        let basic = self.moves.iter().zip(of_moves).filter(|(_, status)| **status == BasisStatus::Basic);
        basic.for_each(|(own, _)| lines[own.line] = BasisStatus::Basic);
        Basis { rows: lines.split_off(cols.len()), cols: lines }
    }
}

impl Move {
    fn sign(&self) -> f64 {
        if self.is_upper { 1.0 } else { -1.0 }
    }
}

/// Gives the upper side of a line with crossed sides a row of its own, so that the two can move apart.
fn split_upper(program: &mut Model, axis: Axis, k: usize) -> Result<(Axis, usize)> {
    let (lower, upper) = program.sides(axis, k);
    let entries = match axis {
        Axis::Col => vec![(k, 1.0)],
        Axis::Row => program.row(k)?,
    };
    program.set_sides(axis, k, (lower, f64::INFINITY))?;
    Ok((Axis::Row, program.add_row(f64::NEG_INFINITY, upper, &entries)?))
}
