//! The tuning constants of the first-order method.

/// `tau * sigma` is the square of this, which must be below the inverse of the matrix's norm.
pub const STEP: f64 = 0.998;
/// Steps between two measures of the point, each of which costs about three, and between two looks at whether to restart.
pub const ROUND: usize = 40;
pub const REVIEW: usize = 10;
/// A restart is due once the distance `|T(z) - z|` is down to the first share of what it was after the last one; or to
/// the second, and rising; or once the third share of all steps has gone by.
pub const RESTART: [f64; 3] = [0.2, 0.5, 0.36];
/// A restart moves the logarithm of the primal weight this share of the way to the ratio of the two sides' moves.
pub const WEIGHT_GAIN: f64 = 0.6;
/// A side that has moved by less than this share of its size has settled. Its rounding would drive the weight away.
pub const LEAST_MOVE: f64 = 1e-10;
/// The work of a step for each entry and each line.
pub const STEP_WORK: (f64, f64) = (0.6, 1.0);
/// Bytes for each entry, by rows and by columns, and for each line.
pub const BYTES_EACH: (f64, f64) = (24.0, 130.0);

/// Ruiz's passes, which bring the largest entry of each line towards one. Later ones change little.
pub const RUIZ_PASSES: usize = 5;
