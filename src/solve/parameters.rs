//! The tuning constants of the choice of method, the race, and what a doubt or a diagnosis may cost.

/// Threads, and which methods run.
pub mod choice {
    /// `threads=0` takes a thread for so many nonzeros, and at least the second number. More would not repay their start.
    pub const AUTOMATIC_THREADS: (usize, usize) = (5_000, 8);
    /// Models with fewer nonzeros are solved before a second thread would have started.
    pub const LEAST_SHARED_NONZEROS: usize = 2000;

    /// On a model with fewer nonzeros, rows and columns together, presolve and analysis cost more than all the pivots.
    pub const TINY_MODEL: usize = 2000;
    /// Passes over the model that the barrier takes beside its iterations: presolve, ordering and the check.
    pub const BARRIER_OVERHEAD: usize = 150;
    /// A guess at all that it takes, until it has run: so many passes, and one more for so many rows.
    pub const BARRIER_GUESS: (usize, usize) = (1500, 4);
    /// A start from a basis may cost this many runs of the barrier, and so may the crossover before it. Giving way costs
    /// a run of the barrier, and then a crossover to get a basis again.
    pub const BASIS_WORTH: usize = 2;
    /// After this many failures in a row, the wait for the next try doubles no more.
    pub const MOST_DOUBLINGS: u32 = 6;
    /// The barrier does not reckon with its rivals' memory. So one takes at most so many bytes.
    pub const MOST_RIVAL_BYTES: f64 = 5e8;

    /// Bytes for each nonzero and each variable: the engine, and a typical factor.
    pub const ENGINE_BYTES: (f64, f64) = (100.0, 350.0);
}

/// The turns of the barrier's rivals.
pub mod race {
    /// Predicted nanoseconds for a unit of work.
    pub const VISIT_TIME: f64 = 1.5;

    /// The iterations that the forecast of the barrier reckons with.
    pub const TYPICAL_ITERATIONS: f64 = 20.0;

    /// The barrier is taken to need at least so many passes over the model, as it does for most. Turns with no higher stake
    /// need no forecast, and so take place while presolve leaves a core idle.
    pub const LEAST_FORECAST: usize = 700;
    /// The same for a flow problem. Where the network method loses, as on chains and grids, the factor is very cheap.
    pub const LEAST_FLOW_FORECAST: usize = 450;

    /// A turn takes so many passes over the model, or this share of the rival's work so far if that is more.
    pub const TURN: (usize, f64) = (25, 0.15);
    /// The passes that the set-up of the engine or the first-order method takes, which they do not count.
    pub const SET_UP_PASSES: f64 = 40.0;
    /// The shares of the barrier's work that a rival may take: with no sign of success, for a first look at the first-order
    /// method, and as a favourite. The network method is one, as a pivot on a tree costs so little that it mostly wins.
    pub const BLIND_SHARE: f64 = 0.03;
    pub const FIRST_LOOK_SHARE: f64 = 0.18;
    pub const FAVOURITES_SHARE: f64 = 0.35;
    /// The first-order method is a favourite if there are no costs, and for so many steps once its residuals are this
    /// small. The models that it solves quickly are nearly feasible after one round, but their gap lags for several.
    pub const PROMISE: (usize, f64) = (320, 0.15);
    /// Its error says nothing of its rate before so many steps.
    pub const LEAST_TELLING_STEPS: usize = 120;
    /// A guess at the work that is left is multiplied by this, for the simplex and the first-order method. Pivots that remove
    /// violations make others, and grow dearer.
    pub const CAUTION: (f64, f64) = (5.0, 1.5);
    /// While the simplex method's violations reach no new low, this many times the work since the last one is added.
    pub const STALL_PENALTY: f64 = 2.0;
}

/// When the first-order method offers a point, and when it gives up.
pub mod first_order {
    /// After a refusal, the next offer waits until the error is down to this share.
    pub const AIM_AFTER_REFUSAL: f64 = 0.3;
    /// Convergence is linear in the end, so each doubling of the steps is taken to gain at least this many times the last.
    pub const LEAST_GROWTH: f64 = 1.2;
    /// The method has stalled if so many times the steps have not halved its error, and it has taken at least so many.
    pub const STALL: (usize, usize) = (4, 50_000);
    /// A method that needs more steps than this is the wrong one for the model.
    pub const MOST_STEPS: usize = 500_000;
}

/// The work that crossover and more precision may take.
pub mod effort {
    /// The clean-up after crossover may cost this many times the pushes and the barrier, and so many passes more.
    pub const CLEAN_UP_EFFORT: (usize, usize) = (10, 10_000);
    /// Work that no user will notice: a hundredth of a second. A rescue, and the doubt of a trial, may always take it.
    pub const UNNOTICED_WORK: usize = 10_000_000;

    /// A doubt may cost this many times the work so far, and so many passes over the model more.
    pub const DOUBT_EFFORT: (usize, usize) = (2, 300);
    /// The first solve of a model may always spend this on it: a few hundredths of a second.
    pub const FIRST_DOUBT_WORK: usize = 2 * UNNOTICED_WORK;
    /// The last search for an answer, and any doubt on a tiny model, may cost this many times the work so far, and this
    /// much more: about a minute.
    pub const LAST_EFFORT: (usize, usize) = (100, 40_000_000_000);
    /// An interior point is on the face of a vertex if it is within this share of each bound and of the least amount.
    pub const ON_THE_FACE: f64 = 1e-4;

    /// The passes over the model that a trial may spend on a doubt.
    pub const TRIAL_DOUBT_PASSES: usize = 1000;
}

/// Points and rays on their way to the checker.
pub mod candidates {
    /// A point within this error is worth pivoting from.
    pub const NEARLY_OPTIMAL: f64 = 1e-5;
    /// The most gap of a point on the optimal faces.
    pub const GAP_ON_FACES: f64 = 1e-11;

    /// Items below these shares of the largest are tried as zeros, in turn.
    pub const CUTOFFS: [f64; 5] = [1e-6, 1e-9, 1e-12, 1e-15, 0.0];
    /// Passes that clear the items behind a miss. Clearing one may uncover the next.
    pub const CLEARING_PASSES: usize = 8;

    /// A row this share of its terms away from a side is not on it, whatever postsolve has rounded.
    pub const OFF_THE_SIDE: f64 = 1e-9;

    /// At the same verdict, a nearer point must cut the terms of the objective by this factor: one more digit.
    pub const SHARPER: f64 = 10.0;

    /// The check is to catch a basis of another model, so it allows for the rounding of a new factorisation.
    pub const LEAST_TOLERANCE: f64 = 1e-6;
}

/// What rounding or an earlier solve may have left in the data.
pub mod leniency {
    /// Nobody types so many digits. A number that has them may be an earlier answer.
    pub const COMPUTED_DIGITS: u32 = 9;
    /// If it has been printed with fewer than all, it is out by at most so many units of its last digit.
    pub const ALL_DIGITS: u32 = 15;
    pub const LAST_DIGITS: f64 = 4.0;
    /// What an earlier solve leaves of a zero, as a share of the tolerance on its unit. A fixed column gets the whole.
    pub const STRAY_SHARE: f64 = 1e-4;
    /// Each easing is at least this many times the one before, so that there are few.
    pub const EASING_GROWTH: f64 = 16.0;
    /// Costs can be eased back and forth. After so many rounds the ray stands.
    pub const MOST_ROUNDS: usize = 20;
}

/// The search for a small conflict.
pub mod conflict {
    /// A conflict of this size is read at a glance, so no smaller one is sought.
    pub const SMALL_CONFLICT: f64 = 8.0;
    /// On a model of up to so many nonzeros and lines, further rounds take no noticeable time.
    pub const AFFORDABLE_MODEL: usize = 30_000;
    /// The rounds on such a model in search of a smaller ray, and of one that is not faint; then those on a larger model.
    pub const ROUNDS_FOR_SIZE: usize = 4;
    pub const ROUNDS_FOR_FAINTNESS: [usize; 2] = [12, 1];
    /// Each further round spreads the weights at random over this many doublings.
    pub const OCTAVES: f64 = 4.0;
    /// Shares of the largest multiplier, in the model's units: below the first a member gets heavier, and below
    /// the second it is faint.
    pub const SLIGHT: f64 = 1e-2;
    pub const FAINT: f64 = 1e-7;

    /// What a bound counts for beside a row, which is the harder to read.
    pub const BOUND_WEIGHT: f64 = 0.25;

    /// A pivot, and a bound's multiplier, are beyond doubt from these shares of the terms that they are made of.
    pub const CLEAR_PIVOT: f64 = 1e-7;
    pub const CLEAR_MULTIPLIER: f64 = 1e-9;

    /// A conflict of up to so many nonzeros is solved exactly in no noticeable time.
    pub const AFFORDABLE_CONFLICT: usize = 5000;
}

/// The least change that makes a model feasible.
pub mod repair {
    /// A violation below these shares of its terms and of its line's small amount is rounding, which needs no move.
    /// The second is what a vertex inherits from other lines, and a thousandth of what a ray must outweigh.
    pub const ROUNDING: (f64, f64) = (1e-13, 1e-11);
    /// A multiplier below this share of a typical weight is taken for zero, and the change may grow by this share for it.
    pub const NEGLIGIBLE: f64 = 1e-9;

    /// The shares by which the moves are enlarged in turn, where rounding has left the repaired model infeasible.
    pub const MARGINS: [f64; 3] = [0.0, 1e-13, 1e-9];
}
