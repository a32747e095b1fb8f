//! Sensitivity ranges in the terms of the user's model.

use super::vertex::tableau;
use crate::certify::check;
use crate::error::Halt;
use crate::model::Lp;
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;
use crate::simplex::Simplex;
use crate::{Basis, BasisStatus, Error, ErrorKind, Model, Options, Ranges, Result, Sense};

/// The check is to catch a basis of another model, so it allows for the rounding of a new factorisation.
const LEAST_TOLERANCE: f64 = 1e-6;

pub(super) fn ranges(model: &Model, basis: &Basis, options: &Options) -> Result<Ranges> {
    let refuse = |why: &str| Error::new(ErrorKind::InvalidArgument, format!("no ranges: the basis {why}"));
    let (rows, cols) = (model.num_rows(), model.num_cols());
    if (basis.rows.len(), basis.cols.len()) != (rows, cols) {
        return Err(refuse("is not of the model's size"));
    }
    let budget = Budget::new(options.memory_limit, 1, model.num_nonzeros(), rows + cols);
    budget.admit_presolve()?;
    let (lp, pool) = (Lp::new(model), ThreadPool::new(1, None));
    let failure = |halt| match halt {
        Halt::Failed(error) => error,
        Halt::Stopped => Error::new(ErrorKind::Internal, "ranging was stopped"),
    };
    let tableau = tableau(&lp, budget)?;
    let mut simplex = Simplex::from_basis(&tableau, basis, &pool).map_err(failure)?;
    let [mut costs, mut col_bounds] = simplex.ranges().map_err(failure)?;
    let basic = |basis: &Basis| -> Vec<bool> {
        basis.cols.iter().chain(&basis.rows).map(|&status| status == BasisStatus::Basic).collect()
    };
    let tolerance = options.tolerance.max(LEAST_TOLERANCE);
    if lp.has_crossed_bounds()
        || basic(&simplex.basis()) != basic(basis)
        || check(&lp, simplex.point(), tolerance).errors.worst() > tolerance
    {
        return Err(refuse("is not optimal"));
    }
    if model.sense() == Sense::Maximize {
        costs.iter_mut().for_each(|range| *range = (-range.1, -range.0));
    }
    // Adding zero turns -0 into 0.
    costs.iter_mut().chain(&mut col_bounds).for_each(|range| *range = (range.0 + 0.0, range.1 + 0.0));
    let row_bounds = col_bounds.split_off(cols);
    Ok(Ranges { costs, col_bounds, row_bounds })
}
