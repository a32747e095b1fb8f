//! Mészáros's regularisation: a positive diagonal for free columns, and a lift for tiny entries.

use crate::runtime::ThreadPool;

/// A pivot on the wrong side of zero by this share of its terms is more than rounding: errors have grown.
const UNSOUND_DAMAGE: f64 = 1e-8;
/// The guard starts just above rounding, and ends where refinement could no longer remove it.
const GUARD_RANGE: (f64, f64) = (1e-15, 1e-10);
/// A solve that needs fewer refinement steps than this gives no reason for a change.
const STEPS_WORTH_ADAPTING: usize = 2;
/// One solve is weak evidence, so it changes the share by at most this factor.
const MOST_CHANGE: f64 = 100.0;
/// From no effect at all to where refinement converges too slowly.
const SHARE_RANGE: (f64, f64) = (1e-16, 1e-1);
/// With these two, a row of typical interior columns is floored near the square root of rounding, where
/// the floor's own error and that of the growth it allows are equal.
const ROW_FLOOR: f64 = 3e-10;
const LARGEST_THETA: f64 = 20.0;
/// From just above rounding to where refinement converges too slowly.
const ROW_FLOOR_RANGE: (f64, f64) = (1e-14, 1e-7);
const FLOOR_PER_GUARD: f64 = 10.0;

/// How far the factorised system may be from the true one, and how hard to close the distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Regularization {
    /// `rtol` of (25): the threshold `delta` as a share of the typical interior column's entry.
    pub share: f64,
    /// The share of its terms by which each pivot is enlarged. Zero until a factorisation breaks down.
    pub guard: f64,
    /// The most refinement steps for one right-hand side.
    pub refinement_steps: usize,
}

/// What a back end does to its pivots.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Safeguards {
    /// As in [`Regularization`].
    pub guard: f64,
    /// A row eliminated before its columns may have nothing else on its diagonal. Its pivot is held above
    /// this share of the sum of their `a^2 / D`, which bounds the growth in their own pivots.
    pub row_floor: f64,
    /// The most that `1 / D` counts for in that sum, so that one huge column cannot swamp the row.
    pub largest_theta: f64,
}

impl Regularization {
    /// Mészáros's `rtol`, and the few steps that nearly all solves need.
    pub const STANDARD: Self = Self { share: 1e-6, guard: 0.0, refinement_steps: 5 };
    /// For recovery: enough steps for the Krylov method to find what the factor has lost.
    pub const PATIENT: Self = Self { refinement_steps: 20, ..Self::STANDARD };
    /// Also keeps pivots that would be dropped, so that refinement can act on their rows.
    pub const GUARDED: Self = Self { share: 1e-9, guard: 1e-15, ..Self::PATIENT };

    /// The floor is the rows' regularisation, so it moves against that of the columns. A breakdown may
    /// come from growth, so it also rises with the guard.
    pub(super) fn safeguards(self, typical_diagonal: f64) -> Safeguards {
        let floor = ROW_FLOOR * Self::STANDARD.share / self.share;
        let row_floor = floor.clamp(ROW_FLOOR_RANGE.0, ROW_FLOOR_RANGE.1) + FLOOR_PER_GUARD * self.guard;
        Safeguards { guard: self.guard, row_floor, largest_theta: LARGEST_THETA / typical_diagonal }
    }

    /// Raises the guard if a factorisation with this `damage` is unsound, and says whether it did.
    pub(super) fn guard_against(&mut self, damage: f64) -> bool {
        let raise = damage > UNSOUND_DAMAGE && self.guard < GUARD_RANGE.1;
        if raise {
            self.guard = (self.guard * 10.0).max(GUARD_RANGE.0);
        }
        raise
    }

    /// Balances the two errors of the last factor's `worst` solve. The error in the columns' equations
    /// is the regularisation itself; that in the rows' is rounding, which more of it reduces.
    pub(super) fn adapt(&mut self, worst: super::Refined) {
        if worst.steps < STEPS_WORTH_ADAPTING {
            return;
        }
        let [cols, rows] = worst.unrefined.map(|error| error.max(0.1));

        let factor = (rows / cols).sqrt().clamp(1.0 / MOST_CHANGE, MOST_CHANGE);
        if factor.is_finite() {
            self.share = (self.share * factor).clamp(SHARE_RANGE.0, SHARE_RANGE.1);
        }
    }

    /// Writes the regularised `diagonal`, whose zeros are the free columns, to `out`. Returns the
    /// typical entry of the interior columns, or zero if there are none.
    pub(super) fn apply(self, diagonal: &[f64], interior: &[f64], out: &mut [f64], pool: &ThreadPool) -> f64 {
        let [log_sum, count] = pool.sums([diagonal, interior], |[d, interior]| {
            let counted = if d > 0.0 { interior } else { 0.0 };
            [counted * rough_log2(d), counted]
        });
        let [inverse_least, inverse_least_of_all] = pool.maxima([diagonal, interior], |[d, interior]| {
            let inverse = if d > 0.0 { 1.0 / d } else { 0.0 };
            [interior * inverse, inverse]
        });
        // (25): delta = rtol * (geometric mean of D over the interior columns).
        // (26): epsilon = max(least D of the interior columns, delta).
        let (delta, epsilon) = if count > 0.0 {
            let delta = self.share * (log_sum / count).round().exp2();
            (delta, delta.max(1.0 / inverse_least))
        } else {
            // At a vertex made of free columns alone, they must outweigh all the others.
            (0.0, self.share / inverse_least_of_all.max(1.0))
        };
        let epsilon = (epsilon * (self.share / Self::STANDARD.share).min(1.0)).max(delta);

        // That lift leaves a very small entry small. As rounding drives the share to its limit, it becomes a floor.
        let least = delta * self.share / SHARE_RANGE.1;
        pool.fill(out, [diagonal], move |[d]| {
            let lifted = if d < delta { (d * delta).sqrt().max(least) } else { d };
            if d > 0.0 { lifted } else { epsilon }
        });
        delta / self.share
    }
}

/// `log2(value)` to within 0.09, read from the bits of a positive number.
#[inline(always)]
fn rough_log2(value: f64) -> f64 {
    f64::from((value.to_bits() >> 32) as i32) / f64::from(1 << 20) - 1023.0
}
