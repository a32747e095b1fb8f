//! A small irreducible infeasible subset.
//!
//! The Farkas rays form a cone, and the members of each extreme ray are such a subset (Gleeson and Ryan, 1990).

use super::deletion::delete_needless;
use super::own_options;
use super::search::smallest_extreme_ray;
use crate::certify::{Certifier, bound_multipliers};
use crate::model::{are_crossed, invalid};
use crate::normalize::Normalized;
use crate::runtime::Runtime;
use crate::{Conflict, Error, ErrorKind, Model, Options, Result, Sides, Solution, Status};

pub(in crate::solve) fn find_conflict(
    model: &Model,
    solution: &Solution,
    options: &Options,
    runtime: Runtime,
) -> Result<Conflict> {
    if solution.status != Status::Infeasible {
        let message = format!("there is no conflict: the status is {}, not infeasible", solution.status);
        return Err(Error::new(ErrorKind::NotAvailable, message));
    }
    runtime.monitor.beat();
    if let Some(conflict) = of_crossed_sides(model) {
        return Ok(conflict);
    }
    let normalized = Normalized::new(model, runtime.pool);
    let certifier = Certifier::new(&normalized, own_options(options, false).tolerance, runtime.pool);
    let given = solution.dual_ray.as_ref().filter(|ray| ray.len() == model.num_rows());
    let proof = given.and_then(|ray| certifier.farkas_ray(ray));
    let proof = proof
        .ok_or_else(|| invalid("there is no conflict: the solution does not prove this model infeasible"))?;
    let ray = smallest_extreme_ray(&certifier, proof, options, runtime)?;
    let conflict =
        delete_needless(model, (&bound_multipliers(&normalized.lp, &ray), &ray), options, runtime)?;
    let [rows, bounds] = [&conflict.rows, &conflict.cols]
        .map(|all| all.iter().filter(|&&sides| sides != Sides::Neither).count());
    let known = if conflict.is_minimal { "irreducible" } else { "not known to be irreducible" };
    runtime.monitor.log(1, format_args!("Conflict of {rows} rows and {bounds} bounds, {known}"));
    Ok(conflict)
}

/// The first column, or else row, whose own sides leave it no value.
fn of_crossed_sides(model: &Model) -> Option<Conflict> {
    let all = model.lines().map(|(axis, k)| model.sides(axis, k));
    let (line, (lower, upper)) = all.enumerate().find(|&(_, (lower, upper))| are_crossed(lower, upper))?;
    let mut cols = vec![Sides::Neither; model.num_cols() + model.num_rows()];
    cols[line] = match (lower, upper) {
        (f64::INFINITY, _) => Sides::Lower,
        (_, f64::NEG_INFINITY) => Sides::Upper,
        _ => Sides::Both,
    };
    Some(Conflict { rows: cols.split_off(model.num_cols()), cols, is_minimal: true })
}
