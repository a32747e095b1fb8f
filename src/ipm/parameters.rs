//! The tuning constants of the barrier.

/// Mehrotra's starting point.
pub mod start {
    /// The weight of a free column in the least-squares problems, in which the others have 1.
    pub const FREE_WEIGHT: f64 = 1e-2;
    /// A bound this many times further away than the largest value plays no part in the shifts.
    pub const IGNORED_DISTANCE: f64 = 10.0;
    /// The least shift, in scaled units, for when a least-squares solution is already complementary.
    pub const LEAST_SHIFT: f64 = 1e-2;
    /// Mehrotra's shift, as a multiple of the worst violation.
    pub const OVERSHOOT: f64 = 1.5;
}

/// Mehrotra's rule for the step length.
pub mod step {
    /// A step goes at least this share of the way to the boundary.
    pub const LEAST_SHARE: f64 = 0.9;
    /// It stops at least this share short of it, which keeps the blocking variable above rounding.
    pub const LEAST_MARGIN: f64 = 1e-8;
    /// The blocking pair's product is left at this share of mu.
    pub const BLOCKING_PRODUCT: f64 = 0.01;
}

/// Gondzio's centrality correctors.
pub mod correctors {
    /// Centrality correctors push products into this range around the target.
    pub const CENTRAL_RANGE: (f64, f64) = (0.1, 10.0);
    /// A corrector aims at a step of `ASPIRATION.0 * step + ASPIRATION.1`.
    pub const ASPIRATION: (f64, f64) = (2.0, 0.1);
    /// A corrector is followed by another only if it lengthened the steps by this factor.
    pub const LEAST_GAIN: f64 = 1.01;
    /// Steps this long leave a corrector nothing to gain.
    pub const LONG_ENOUGH: f64 = 0.9;
    /// Correctors worth trying when a factorisation costs one solve. Each doubling of its cost adds one.
    pub const BASE_CORRECTORS: f64 = 1.6;
    /// With conjugate gradients a corrector costs about half a predictor.
    pub const ITERATIVE_CORRECTORS: usize = 3;
    /// The weights that are tried for a corrector.
    pub const WEIGHT_TRIALS: usize = 5;
}

/// The error that a direction may have.
pub mod accuracy {
    /// A direction may leave an error of this share of the tolerance, or of the gap, in the residuals.
    pub const ERROR_OF_TOLERANCE: f64 = 0.1;
    pub const ERROR_OF_GAP: f64 = 1e-2;
    /// A ray has no gap to go by, and must be far more accurate than an optimum.
    pub const ERROR_OF_RAY: f64 = 1e-14;
    /// Times that an iteration starts again with another regularisation, if its direction is inaccurate.
    pub const RETRIES: usize = 1;

    /// Smaller prices and values than these, in the scaled form, say nothing of a column's scale.
    pub const LEAST_SCALE: (f64, f64) = (1e-3, 0.1);
    /// A direction may leave an error of this share of the present residual.
    pub const ERROR_OF_RESIDUAL: f64 = 0.05;
}

/// When iterates are offered to the checker, and when the method has stalled.
pub mod stopping {
    /// The method can only estimate the errors that the stopping test will find, so it offers its iterates a
    /// little early: when the gap and the residuals are within these factors of the tolerance.
    pub const GAP_WORTH_OFFERING: f64 = 2.0;
    pub const RESIDUALS_WORTH_OFFERING: f64 = 1e3;
    /// Where the test asks for more, it aims at this share of the errors that were refused, down to rounding.
    pub const AIM_AFTER_REFUSAL: f64 = 0.1;
    pub const LEAST_AIM: f64 = 1e-14;
    /// Along a ray the dual objective draws away from the primal one. While its lead falls to this share, none is sought.
    pub const FALLING: f64 = 0.9;

    /// Progress is a fall of some measure to this share of its least value so far.
    pub const PROGRESS: f64 = 0.9;
    /// Iterations without progress that make a stall.
    pub const PATIENCE: usize = 10;
    /// The same once the complementarity is negligible: the iterate can then hardly move.
    pub const PATIENCE_WHEN_CONVERGED: usize = 3;
    /// It is negligible below this share of what the tolerance asks of it.
    pub const CONVERGED: f64 = 1e-4;
    /// The embedding has nothing more to give when it has fallen by this factor. Without this and the next, the
    /// homogeneous method gives up about one random model in 600.
    pub const EMBEDDING_CONVERGED: f64 = 1e-40;
    /// The plain method diverges when it has grown by this factor from its least.
    pub const DIVERGED: f64 = 1e8;
}

/// The projection onto the optimal faces.
pub mod finish {
    /// An iterate with a larger error says too little about the optimal faces.
    pub const WORTH_TRYING: f64 = 1e-2;
    /// By then the iterations have reached rounding, and show nothing new.
    pub const MOST_TRIES: usize = 8;
    /// The accuracy that the further iterations aim for.
    pub const FURTHER_TOLERANCE: f64 = 1e-13;
    /// Unasked, the tries may take this share of the predicted time of the iterations, and these nanoseconds more,
    /// which no user will notice.
    pub const AFFORDABLE_SHARE: f64 = 0.05;
    pub const AFFORDABLE_TIME: f64 = 1e7;
    /// The directions that a try is worth, with its check.
    pub const DIRECTIONS_OF_TRY: f64 = 20.0;

    /// Errors relative to their terms: one that no solve can reduce, and one that shows a wrong guess.
    pub const IRREDUCIBLE: f64 = 1e-15;
    pub const OFF_THE_FACE: f64 = 1e-11;
    /// The solves end when one leaves more than this share of the error, or after this many.
    pub const SLOW_PROJECTION: f64 = 0.5;
    pub const MOST_SOLVES: usize = 12;
}

/// McShane's method.
pub mod mcshane {
    /// The paper's share of the way to the boundary.
    pub const STEP_SHARE: f64 = 0.999;
    /// The paper's `c_a` and `b_a` are this times `n^2` times the largest cost and right-hand side. Ours
    /// has `b_a` times `beta`, so that large costs cannot tighten the bound on the sum of the columns.
    pub const BIG: f64 = 10.0;
}

/// What shrinking and stabilising share.
pub mod reshaping {
    /// Up to this ratio of its time to a direction's, a factorisation is a small part of an iteration.
    pub const CHEAP_FACTOR: f64 = 4.0;

    /// A reshaped program is given up if its factorisation takes this many times the flops of the whole one's,
    /// or of one too small to matter.
    pub const MOST_FLOP_GROWTH: f64 = 10.0;
    pub const NEGLIGIBLE_FLOPS: f64 = 1e7;
}

/// Dropping the columns and rows that look inactive.
pub mod shrinking {
    use std::ops::Range;

    /// `auto` shrinks from this many columns for each row, and this many nonzeros. Below, we measured no gain.
    pub const LEAST_WIDTH: usize = 15;
    pub const LEAST_NONZEROS: usize = 50_000;

    /// The share of the last direction by which a dual may yet move.
    pub const OF_DIRECTION: f64 = 0.5;
    /// A column comes back with at least this share of its uncertainty as clearance; the larger if it had none.
    pub const LEAST_CLEARANCE: (f64, f64) = (0.03, 0.3);

    /// The errors of the iterate at which columns are dropped. Earlier, they carry so much of their rows that
    /// the steps shorten; later, too few iterations are left to gain from it.
    pub const DROPPING: Range<f64> = 1e-6..1e-1;
    /// The margins, in uncertainties, from which a column and a row are dropped.
    pub const COLUMN_MARGIN: f64 = 3.0;
    pub const ROW_MARGIN: f64 = 10.0;
    /// With a new program, whatever has fallen below this share of its margin comes back.
    pub const RETURN_SHARE: f64 = 0.5;
    /// The reserve of columns that stay in: this many for each row, and this share of all. Fewer would save
    /// little more, and would often leave the rows with no solution.
    pub const RESERVE_PER_ROW: usize = 3;
    pub const RESERVE_SHARE: f64 = 0.1;
    /// The margin that leaves the reserve is estimated from about this many columns.
    pub const SAMPLE: usize = 2000;
    /// A new program costs about an iteration, so it must leave at most this share of the present work.
    pub const WORTH_LEAVING: f64 = 0.4;
    /// Those two rules may leave a narrow model nothing to drop. From this error on it then does without a
    /// reserve and takes a smaller saving, but its margins are wider by this factor.
    pub const NARROW_ERROR: f64 = 1e-4;
    pub const NARROW_WORTH_LEAVING: f64 = 0.8;
    pub const NARROW_CAUTION: f64 = 5.0;
    /// Each time that something was dropped wrongly, all margins grow by this factor; and its own by this.
    pub const ALARM_CAUTION: f64 = 1.1;
    pub const RETURN_CAUTION: f64 = 3.0;
    /// After this many times, everything comes back for good.
    pub const MOST_ALARMS: i32 = 12;
    /// Rows go only if this share of them can, as the equations must then be ordered anew.
    pub const LEAST_ROW_SHARE: f64 = 0.1;
    /// The passes over a column's vectors cost as much as this many entries.
    pub const COLUMN_WORK: usize = 4;
}

/// Eliminating the large columns in the end game.
pub mod stabilizing {
    /// The error of the iterate at which the large columns have set themselves apart.
    pub const END_GAME: f64 = 1e-4;
    /// A cost is left in place if eliminating it would bring in terms this many times the present ones.
    pub const MOST_COST_GROWTH: f64 = 1e3;
    /// The pivot is in the shortest row whose entry is this share of the largest, which the paper takes.
    pub const PIVOT_THRESHOLD: f64 = 0.5;
    /// The guard: the entries that may be added, and those that may be visited, for each entry of `A`.
    pub const MOST_FILL: usize = 2;
    pub const MOST_WORK: usize = 100;
    /// A smaller matrix is guarded as if it had this many entries: its fill costs next to nothing.
    pub const LEAST_GUARDED: usize = 5000;
}
