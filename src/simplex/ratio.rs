//! Harris's ratio test: of the variables that block within the tolerance, that of the largest pivot.

use super::Simplex;

/// A variable that ends a step.
#[derive(Clone, Copy)]
pub(super) struct Blocker {
    pub variable: usize,
    /// The step that brings it to its limit; negative if it is just beyond.
    pub step: f64,
    /// The step that takes it beyond by the tolerance.
    pub relaxed: f64,
    /// The magnitude of its pivot.
    pub size: f64,
}

impl Blocker {
    #[inline]
    fn new(variable: usize, distance: f64, tolerance: f64, size: f64) -> Self {
        // Half the tolerance, so that rounding does not turn the step's own result into a violation.
        Self { variable, step: distance / size, relaxed: (distance + 0.5 * tolerance).max(0.0) / size, size }
    }
}

/// The blocker of a step of at most `longest`, if it has one.
#[inline]
pub(super) fn harris(blockers: impl Iterator<Item = Blocker> + Clone, longest: f64) -> Option<Blocker> {
    let limit = blockers
        .clone()
        .fold(longest, |limit, blocker| if blocker.relaxed < limit { blocker.relaxed } else { limit });
    if limit >= longest {
        return None;
    }
    blockers
        .filter(|blocker| blocker.step <= limit)
        .reduce(|best, next| if next.size > best.size { next } else { best })
}

impl Simplex<'_> {
    /// The basic variables that near a bound as the loaded column's variable moves in `direction`, 1 or -1.
    #[inline]
    pub(super) fn primal_blockers(
        &self,
        direction: f64,
        least_pivot: f64,
    ) -> impl Iterator<Item = Blocker> + Clone {
        self.column.iter().filter(move |item| item.1.abs() >= least_pivot).filter_map(
            #[inline(always)]
            move |&(position, entry)| {
                let (j, motion) = (self.basic[position as usize] as usize, -direction * entry);
                let distance = (self.bound_towards(j, motion) - self.x[j]) * motion.signum();
                distance.is_finite().then(|| Blocker::new(j, distance, self.primal_tolerance[j], entry.abs()))
            },
        )
    }

    /// The variables whose reduced costs near a wrong sign as that of the loaded row's moves in `direction`.
    #[inline]
    pub(super) fn dual_blockers(
        &self,
        direction: f64,
        least_pivot: f64,
    ) -> impl Iterator<Item = Blocker> + Clone {
        self.row.iter().filter(move |item| item.1.abs() >= least_pivot).filter_map(
            #[inline(always)]
            move |&(j, entry)| {
                let (j, fall) = (j as usize, -direction * entry);
                self.can_move(j, fall)
                    .then(|| Blocker::new(j, self.z[j] * fall.signum(), self.dual_tolerance[j], entry.abs()))
            },
        )
    }
}
