//! The primal simplex method.

use super::Simplex;
use super::clean_up::{LEAST_PIVOT, Pivoting, jitter};
use super::ratio::harris;
use super::shortlist::Shortlist;

impl Simplex<'_> {
    /// Widens the bounds of a basic variable a little.
    pub(super) fn perturb_bounds(&mut self, j: usize) {
        let widening = jitter(j) * self.primal_tolerance[j];
        self.data.lower[j] -= widening;
        self.data.upper[j] += widening;
    }

    pub(super) fn primal_pivot(&mut self, shortlist: &mut Shortlist) -> Pivoting {
        let Some(entering) = shortlist.choose(|j| self.dual_violation(j)) else { return Pivoting::Done };
        let direction = -self.z[entering].signum();
        let bound = self.bound_towards(entering, direction);
        self.load_column(entering);
        let Some(blocker) =
            harris(self.primal_blockers(direction, LEAST_PIVOT), (bound - self.x[entering]).abs())
        else {
            if bound.is_infinite() {
                return Pivoting::Unblocked(entering, self.z[entering].abs());
            }
            self.move_primal(entering, bound - self.x[entering]);
            self.x[entering] = bound;
            return Pivoting::Moved;
        };
        let leaving = blocker.variable;
        self.load_row(leaving);
        if !self.pivot_is_sound(entering, leaving) {
            return Pivoting::Stalled;
        }
        let pivot = self.column_entry(leaving);
        self.move_primal(entering, direction * blocker.step.max(0.0));
        // One that is just beyond its bound stays there until the end, or the basic values would be off.
        if blocker.step > 0.0 {
            self.x[leaving] = self.bound_towards(leaving, -direction * pivot);
        }
        self.move_dual(leaving, -self.z[entering] / pivot);
        self.z[entering] = 0.0;
        let others = || self.row.iter().map(|&(j, entry)| (j as usize, entry));
        shortlist.reweigh(entering, leaving, pivot, others());
        others().filter(|&(j, _)| self.dual_violation(j) != 0.0).for_each(|(j, _)| shortlist.add(j));
        shortlist.add(leaving);
        self.exchange(entering, leaving);
        if blocker.step * blocker.size > self.primal_tolerance[leaving] {
            Pivoting::Moved
        } else {
            Pivoting::Stalled
        }
    }
}
