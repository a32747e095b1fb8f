//! `--conflict` and `--repair`: the members and the moves, with each row as a person would write it.

use std::path::PathBuf;

use freepath::{Conflict, ErrorKind, Model, Repair, Sides, Solution, Solver, Status, Weights};
use wildmatch::WildMatch;

use crate::exit::{Exit, Failure};
use crate::interrupt::Interrupt;
use crate::proof::name;
use crate::report::{self, count, rounded};

/// The terms of a row that are shown. A file holds them all.
const SHOWN_TERMS: usize = 12;

/// What the command line asks for.
#[derive(Default)]
pub struct Request {
    pub conflict: bool,
    pub repair: bool,
    pub write_conflict: Option<PathBuf>,
    pub write_repair: Option<PathBuf>,
    /// Patterns of names, each with its weight. A later one overrides an earlier one.
    pub row_weights: Vec<(String, f64)>,
    pub bound_weights: Vec<(String, f64)>,
}

impl Request {
    /// Fails for a pattern that matches nothing, which is likely a slip.
    pub fn weights(&self, model: &Model) -> Result<Weights, Failure> {
        let of = |noun: &str, patterns: &[(String, f64)], names: &[String]| {
            let mut weights = vec![(1.0, 1.0); names.len()];
            for (pattern, weight) in patterns {
                let wanted = WildMatch::new(pattern);
                let matching = (0..names.len()).filter(|&k| wanted.matches(&name(names, k)));
                if matching.map(|k| weights[k] = (*weight, *weight)).count() == 0 {
                    return Err(Failure::usage(format!("no {noun} has a name like '{pattern}'")));
                }
            }
            Ok(weights)
        };
        Ok(Weights {
            cols: of("column", &self.bound_weights, model.col_names())?,
            rows: of("row", &self.row_weights, model.row_names())?,
        })
    }

    pub fn run(
        &self,
        solver: &Solver,
        model: &Model,
        weights: &Weights,
        solution: &mut Solution,
    ) -> Result<(), Failure> {
        if solution.status != Status::Infeasible {
            if self.conflict || self.repair {
                report::notices(&[format!(
                    "the status is {}, so there is no conflict or repair",
                    solution.status
                )]);
            }
            return Ok(());
        }
        if self.conflict {
            let conflict = solver.find_conflict_observed(model, solution, &mut Interrupt::catch())?;
            report::print(&members(model, &conflict)?)?;
            if let Some(path) = &self.write_conflict {
                report::notices(&conflict.to_model(model)?.write(path)?);
            }
        }
        if self.repair {
            let repair =
                solver.find_repair_observed(model, weights, &mut Interrupt::catch()).map_err(|error| {
                    match error.kind() {
                        ErrorKind::NotAvailable => {
                            Failure { exit: Exit::NoRepair, message: error.to_string() }
                        }
                        _ => error.into(),
                    }
                })?;
            report::print(&moves(model, &repair)?)?;
            if let Some(path) = &self.write_repair {
                let mut repaired = model.clone();
                repair.apply(&mut repaired)?;
                report::notices(&repaired.write(path)?);
            }
        }
        Ok(())
    }
}

/// A side as it is written, such as `demand: pipe + 2 well >= 100`.
struct Side {
    is_row: bool,
    index: usize,
    is_upper: bool,
    text: String,
    value: f64,
}

/// The sides for which `chosen(is_row, index)` says so, lower and upper: those of the rows, then the bounds.
fn sides(model: &Model, chosen: impl Fn(bool, usize) -> [bool; 2]) -> freepath::Result<Vec<Side>> {
    let mut terms = vec![Vec::new(); model.num_rows()];
    for j in 0..model.num_cols() {
        let entries = model.col(j)?.into_iter().filter(|&(i, _)| chosen(true, i) != [false; 2]);
        entries.for_each(|(i, a)| terms[i].push((j, a)));
    }
    let rows = (0..model.num_rows()).map(|i| (true, i, [model.row_lower()[i], model.row_upper()[i]]));
    let cols = (0..model.num_cols()).map(|j| (false, j, [model.col_lower()[j], model.col_upper()[j]]));
    let mut sides = Vec::new();
    for (is_row, index, values) in rows.chain(cols) {
        for is_upper in
            [false, true].into_iter().filter(|&is_upper| chosen(is_row, index)[usize::from(is_upper)])
        {
            let left = if is_row {
                format!("{}: {}", name(model.row_names(), index), sum(model, &terms[index]))
            } else {
                name(model.col_names(), index)
            };
            let (relation, value) = (if is_upper { "<=" } else { ">=" }, values[usize::from(is_upper)]);
            sides.push(Side {
                is_row,
                index,
                is_upper,
                text: format!("{left} {relation} {}", rounded(value)),
                value,
            });
        }
    }
    Ok(sides)
}

fn sum(model: &Model, terms: &[(usize, f64)]) -> String {
    let term = |(place, &(j, a)): (usize, &(usize, f64))| {
        let sign = [["", "-"], [" + ", " - "]][usize::from(place > 0)][usize::from(a < 0.0)];
        let factor = if a.abs() == 1.0 { String::new() } else { rounded(a.abs()) + " " };
        format!("{sign}{factor}{}", name(model.col_names(), j))
    };
    let shown: String = terms.iter().take(SHOWN_TERMS).enumerate().map(term).collect();
    match terms.len() {
        0 => "0".into(),
        1..=SHOWN_TERMS => shown,
        len => format!("{shown} + ({})", count(len - SHOWN_TERMS, "more term")),
    }
}

fn members(model: &Model, conflict: &Conflict) -> freepath::Result<String> {
    let members = sides(model, |is_row, k| {
        let own = if is_row { conflict.rows[k] } else { conflict.cols[k] };
        [Sides::Lower, Sides::Upper].map(|side| own == side || own == Sides::Both)
    })?;
    let rows = conflict.rows.iter().filter(|&&sides| sides != Sides::Neither).count();
    let bounds = members.iter().filter(|side| !side.is_row).count();
    let known = if conflict.is_minimal {
        "Without any one of them, the others can be met"
    } else {
        "It is not known to be irreducible"
    };
    let lines: String = members.iter().map(|side| format!("  {}\n", side.text)).collect();
    Ok(format!(
        "\nA conflict of {} and {}. {known}:\n{lines}",
        count(rows, "row"),
        count(bounds, "column bound")
    ))
}

fn moves(model: &Model, repair: &Repair) -> freepath::Result<String> {
    let of = |is_row: bool, k: usize| <[f64; 2]>::from(if is_row { repair.rows[k] } else { repair.cols[k] });
    let moved = sides(model, |is_row, k| of(is_row, k).map(|amount| amount != 0.0))?;
    let line = |side: &Side| {
        let amount = of(side.is_row, side.index)[usize::from(side.is_upper)];
        format!("  {} moves by {} to {}\n", side.text, rounded(amount), rounded(side.value + amount))
    };
    let outcome = match repair.solution.status {
        Status::Optimal => format!("The best objective is then {}.", rounded(repair.solution.objective)),
        Status::Unbounded => "The objective is then unbounded.".into(),
        status => format!("The search for the best objective then ended with the status {status}."),
    };
    let (change, lines): (_, String) = (rounded(repair.change), moved.iter().map(line).collect());
    Ok(format!(
        "\nThe least change that makes the model feasible is {change}, in {}:\n{lines}{outcome}\n",
        count(moved.len(), "side")
    ))
}
