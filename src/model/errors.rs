//! How far a point is from optimal.

/// Violations of the optimality conditions, each relative to one plus the size of its own terms.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Errors {
    pub primal: f64,
    pub dual: f64,
    pub gap: f64,
}

impl Errors {
    /// The largest of the three; infinite if any is NaN.
    pub fn worst(&self) -> f64 {
        let all = [self.primal, self.dual, self.gap];
        if all.iter().any(|error| error.is_nan()) {
            f64::INFINITY
        } else {
            all.into_iter().fold(0.0, f64::max)
        }
    }
}
