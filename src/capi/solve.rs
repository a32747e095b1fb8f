//! Calls that solve and give the results.

use std::ffi::{c_char, c_int};

use super::codes::{FREEPATH_NOT_SOLVED, status_code};
use super::pointers::{Output, put, query, read, text, write};
use super::problem::Problem;
use crate::{Error, ErrorKind, Result, Solution, Status};

unsafe fn get_vector(
    problem: *const Problem,
    out: *mut f64,
    length: c_int,
    pick: fn(&Solution) -> Result<&[f64]>,
) -> c_int {
    read(problem, |state| {
        let values = pick(state.solution()?)?;
        Output::array("out", out, length, values.len())?.fill(values.iter().copied());
        Ok(())
    })
}

/// The error for a ray that comes only with the status `needed`.
fn no_ray(kind: &str, status: Status, needed: Status) -> Error {
    let cause = if status == needed {
        "the bounds of a row or column are crossed, which needs no other proof".into()
    } else {
        format!("the status is {status}, not {needed}")
    };
    Error::new(ErrorKind::NotAvailable, format!("there is no {kind} ray: {cause}"))
}

/// Solves the model. An infeasible model or a limit reached is no error: the call returns 0, and
/// `freepath_get_status` tells how the solve ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_solve(problem: *mut Problem) -> c_int {
    write(problem, |state| {
        let hooked = state.callbacks.hook.in_call(state.base(), state.callbacks.host_mode);
        let factorizer = hooked.as_ref().map(|hooked| hooked as _);
        state.solution = Some(state.solver.solve_with(&state.model, &mut state.callbacks, factorizer)?);
        state.conflict = None;
        Ok(())
    })
}

/// The status, such as FREEPATH_OPTIMAL; -1 if `problem` is NULL or busy.
///
/// While it is FREEPATH_NOT_SOLVED, the calls that give results fail with FREEPATH_ERROR_NOT_AVAILABLE.
/// Otherwise they describe the best point found, which is an optimum only for FREEPATH_OPTIMAL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_status(problem: *const Problem) -> c_int {
    let status = query(problem, |state| Ok(state.solution.as_ref().map(|solution| solution.status)));
    status.map_or(-1, |status| status.map_or(FREEPATH_NOT_SOLVED, status_code))
}

/// Gives the objective value c'x + offset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_objective(problem: *const Problem, out: *mut f64) -> c_int {
    read(problem, |state| put(out, state.solution()?.objective))
}

/// Gives x, one value per column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_col_values(
    problem: *const Problem,
    out: *mut f64,
    length: c_int,
) -> c_int {
    get_vector(problem, out, length, |solution| Ok(&solution.col_values))
}

/// Gives Ax, one value per row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_row_values(
    problem: *const Problem,
    out: *mut f64,
    length: c_int,
) -> c_int {
    get_vector(problem, out, length, |solution| Ok(&solution.row_values))
}

/// Gives y, one value per row: the change of the objective per unit of the row's active bound,
/// for either sense.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_row_duals(
    problem: *const Problem,
    out: *mut f64,
    length: c_int,
) -> c_int {
    get_vector(problem, out, length, |solution| Ok(&solution.row_duals))
}

/// Gives z = c - A'y, one value per column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_reduced_costs(
    problem: *const Problem,
    out: *mut f64,
    length: c_int,
) -> c_int {
    get_vector(problem, out, length, |solution| Ok(&solution.reduced_costs))
}

/// Gives the proof of FREEPATH_INFEASIBLE: a Farkas ray y, one value per row, for which the rows' bounds
/// force y'Ax above all that the columns' bounds allow it. For either sense, a positive value belongs to
/// the row's lower bound and a negative one to its upper bound. Fails with FREEPATH_ERROR_NOT_AVAILABLE
/// for any other status, and if the bounds of a row or column are crossed, which needs no ray.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_dual_ray(
    problem: *const Problem,
    out: *mut f64,
    length: c_int,
) -> c_int {
    get_vector(problem, out, length, |solution| {
        solution.dual_ray.as_deref().ok_or_else(|| no_ray("dual", solution.status, Status::Infeasible))
    })
}

/// Gives the proof of FREEPATH_UNBOUNDED: a direction, one value per column, in which the point of
/// `freepath_get_col_values` stays feasible and the objective improves without end. It moves few columns.
/// Fails with FREEPATH_ERROR_NOT_AVAILABLE for any other status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_primal_ray(
    problem: *const Problem,
    out: *mut f64,
    length: c_int,
) -> c_int {
    get_vector(problem, out, length, |solution| {
        solution.primal_ray.as_deref().ok_or_else(|| no_ray("primal", solution.status, Status::Unbounded))
    })
}

/// Gives a statistic of the solve, such as "iterations" or "seconds".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn freepath_get_stat(
    problem: *const Problem,
    name: *const c_char,
    out: *mut f64,
) -> c_int {
    read(problem, |state| put(out, state.solution()?.statistics.get(text("name", name)?)?))
}
