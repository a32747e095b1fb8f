//! The tuning constants of the simplex method. Unless it says otherwise, a value is of the scaled model.

/// What counts as feasible, as a pivot, and as zero.
pub mod tolerances {
    /// The infeasibility allowed in the model's units, and the least and the most that this comes to in scaled ones.
    pub const INFEASIBILITY: f64 = 1e-9;
    pub const LEAST_SCALED_TOLERANCE: f64 = 1e-10;
    pub const MOST_SCALED_TOLERANCE: f64 = 1e-8;

    /// A column whose pivot would be smaller depends on the others of the basis.
    pub const SINGULAR: f64 = 1e-10;
    /// The most relative difference between the pivot in its row and in its column: after updates, and on a new factor.
    pub const PIVOT_AGREEMENT: [f64; 2] = [1e-7, 1e-3];

    /// An entry of the pivot row, a distance or a multiplier below this is rounding error.
    pub const NEGLIGIBLE: f64 = 1e-13;
    /// Once the rows that take part have an entry for so many columns, a pass over all beats a list of those touched.
    pub const COLS_PER_ENTRY: usize = 3;

    /// A residual below this share of its terms is their rounding.
    pub const ROUNDING: f64 = 2.0 * f64::EPSILON;
    /// A value or a reduced cost is uncertain by this share of its terms, so no tolerance is held below that.
    pub const UNCERTAINTY: f64 = 1e-13;
    /// What a correction leaves of a number is zero if it is below this share of the correction.
    pub const CANCELLED_BY_CORRECTION: f64 = 1e-11;

    /// An edited column keeps its scale while its largest entry stays within this factor of one.
    pub const SCALE_DRIFT: f64 = 8.0;
}

/// Pricing, the ratio test, and the rounds of the two methods.
pub mod pivoting {
    /// Smaller entries of the pivot row or column are taken for zero in a ratio test.
    pub const LEAST_ENTRY: f64 = 1e-9;
    /// A smaller pivot is rejected while there is another candidate.
    pub const SAFE_PIVOT: f64 = 1e-6;
    /// A list of rejected candidates this long shows that there is no better one.
    pub const MOST_REJECTED: usize = 32;
    /// Harris's tolerance in the first rounds, where it buys large pivots, and in the others, which are to leave nothing.
    pub const HARRIS_TOLERANCE: [f64; 2] = [1e-7, 5e-11];
    pub const LOOSE_ROUNDS: usize = 2;
    /// Degenerate pivots in a round before its data are perturbed, and in a row before they are perturbed again.
    pub const STALL: [usize; 2] = [20, 1000];
    /// After this many rounds the methods are chasing rounding errors, and the search has failed.
    pub const MOST_ROUNDS: usize = 50;
    /// A wrong reduced cost this small is what a perturbation has left, and is not worth phase 1.
    pub const SHIFTABLE: f64 = 20.0 * PERTURBATION;
    /// A scaled violation below this that no pivot can remove is rounding error, unless the checker takes its ray.
    pub const EXCUSABLE: f64 = 1e-7;

    /// The bound of a free nonbasic variable in phase 1. It is wide, so that such a variable enters the basis and stays.
    pub const FREE_BOX: f64 = 1000.0;

    /// A perturbation is one to two times this share of its datum and of a typical one.
    pub const PERTURBATION: f64 = 5e-7;

    /// The merits are in blocks, of which only those that have changed are searched again.
    pub const MERIT_BLOCK: usize = 64;
    /// The signs of a short row can cancel in every lane.
    pub const LEAST_WEIGHT: f32 = 1e-3;

    /// A pivot below this share of one passed is not worth the longer step.
    pub const WORTHY_PIVOT: f64 = 0.1;
    /// The factor by which the long step widens its search.
    pub const WIDENING: f64 = 6.0;

    /// The method is going in circles once it has taken so many passes for each variable, and at least so much work.
    pub const CIRCLING: (usize, usize) = (200, 10_000_000);
    /// Bytes for each entry of the matrix, by columns and by rows, and for each variable.
    pub const BYTES_EACH: (usize, usize) = (24, 300);

    /// The observer hears of each of so many first pivots.
    pub const REPORTED_PIVOTS: usize = 16;
}

/// Megiddo's pushes.
pub mod crossover {
    /// A column with a smaller pivot stays out of the starting basis. A push brings it in if it is needed.
    pub const LEAST_STARTING_PIVOT: f64 = 1e-3;
    /// Smaller entries block no push. What that leaves is for the clean-up.
    pub const LEAST_PUSH_PIVOT: f64 = 1e-6;
    /// Harris's tolerance in a push.
    pub const HARRIS_TOLERANCE: f64 = 0.5 * super::tolerances::MOST_SCALED_TOLERANCE;
}
