//! From any basis to an optimal one: the dual method for feasibility, on shifted costs if need be, then the
//! primal method for optimality. A stall is broken by perturbing the data, which is undone in the end.

use super::Simplex;
use super::shortlist::Shortlist;
use crate::error::Halt;

/// Smaller entries of the tableau are never pivots.
pub(super) const LEAST_PIVOT: f64 = 1e-9;
/// Pivots in a row that gain nothing, before the data are perturbed.
const STALL: usize = 40;
/// After this many fresh starts the methods are chasing rounding errors, and the tolerances double.
const CHANGES_PER_DOUBLING: usize = 6;
const MOST_CHANGES: usize = 60;
/// A scaled violation below this that no pivot can remove is rounding error.
const EXCUSABLE: f64 = 1e-6;

pub(super) enum Pivoting {
    Moved,
    Stalled,
    /// No violation is left.
    Done,
    /// Nothing limits the step for this variable, with this violation: the model seems to have no optimum.
    Unblocked(usize, f64),
}

/// A perturbation for variable `j`, in tolerances: well above one, and different for each.
pub(super) fn jitter(j: usize) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    20.0 * (1.0 + (j as f64 * GOLDEN).fract())
}

impl Simplex<'_> {
    /// Pivots until the basis is optimal, and says whether it became so before [`Simplex::work`] passed
    /// `most_work`. It proves no other status.
    pub fn clean_up(&mut self, most_work: usize) -> Result<bool, Halt> {
        let variables = self.x.len();
        let (mut shortlist, mut method, mut changes) = (Shortlist::new(variables), None, 0);
        self.restore();
        while self.work() <= most_work && changes < MOST_CHANGES {
            self.refresh_factor()?;
            self.compute_values();
            self.compute_reduced_costs();
            if !self.x.iter().chain(&self.z).all(|value| value.is_finite()) {
                break;
            }
            let dual = self.basic.iter().any(|&j| self.primal_violation(j as usize) != 0.0);
            let primal = !dual && (0..variables).any(|j| self.dual_violation(j) != 0.0);
            if !(dual || primal) {
                if !self.restore() {
                    return Ok(true);
                }
                method = None;
                continue;
            }
            // A method that was done, and yet has violations anew, meets rounding errors too.
            if method.replace(dual) != Some(dual) || shortlist.len() == 0 {
                shortlist = Shortlist::new(variables);
                changes += 1;
                if changes % CHANGES_PER_DOUBLING == 0 {
                    self.scale_tolerances(2.0);
                }
            }
            if dual {
                self.force_dual_feasibility();
            }
            (0..variables).for_each(|j| shortlist.add(j));
            if !self.pivot_while_fresh(dual, &mut shortlist, most_work)? {
                break;
            }
        }
        Ok(false)
    }

    /// Pivots until the method is done or a new factor is due. Returns whether there is hope of an optimum.
    fn pivot_while_fresh(
        &mut self,
        dual: bool,
        shortlist: &mut Shortlist,
        most_work: usize,
    ) -> Result<bool, Halt> {
        let mut stalled = 0;
        while !self.is_worn() && self.work() <= most_work {
            self.pool.check()?;
            self.work += shortlist.len();
            let outcome = if dual { self.dual_pivot(shortlist) } else { self.primal_pivot(shortlist) };
            match outcome {
                Pivoting::Moved => stalled = 0,
                Pivoting::Stalled => stalled += 1,
                Pivoting::Done => break,
                Pivoting::Unblocked(..) if !self.lu.is_fresh() => self.must_refactor = true,
                Pivoting::Unblocked(_, violation) if violation > EXCUSABLE => return Ok(false),
                Pivoting::Unblocked(j, violation) if dual => self.primal_tolerance[j] = 2.0 * violation,
                Pivoting::Unblocked(j, violation) => self.dual_tolerance[j] = 2.0 * violation,
            }
            if stalled == STALL {
                stalled = 0;
                for j in 0..self.x.len() {
                    match (dual, self.is_basic(j)) {
                        (true, false) => self.perturb_cost(j),
                        (false, true) => self.perturb_bounds(j),
                        _ => {}
                    }
                }
            }
        }
        Ok(true)
    }

    /// Undoes all perturbations, puts each nonbasic variable on a bound, and says whether that changed anything.
    fn restore(&mut self) -> bool {
        let mut changed = self.data != self.model.data;
        if changed {
            self.data.clone_from(&self.model.data);
        }
        for j in 0..self.x.len() {
            let bound = self.model.nearest_bound(j, self.x[j]);
            if !self.is_basic(j) && self.x[j] != bound {
                (self.x[j], changed) = (bound, true);
            }
        }
        changed
    }
}
