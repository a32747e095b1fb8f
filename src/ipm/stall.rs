//! Tells when more iterations will not help.

use super::residuals::Quality;

/// Progress is a fall of some measure to this share of its least value so far.
const PROGRESS: f64 = 0.9;
/// Iterations without progress that make a stall.
const PATIENCE: usize = 10;
/// The same once the complementarity is negligible: the iterate can then hardly move.
const PATIENCE_WHEN_CONVERGED: usize = 3;
/// It is negligible below this share of what the tolerance asks of it.
const CONVERGED: f64 = 1e-4;
/// The embedding has nothing more to give when it has fallen by this factor.
const EMBEDDING_CONVERGED: f64 = 1e-40;
/// The plain method diverges when it has grown by this factor from its least.
const DIVERGED: f64 = 1e8;

pub(super) struct StallWatch {
    tolerance: f64,
    first_complementarity: Option<f64>,
    /// The least so far of the complementarity, of the worst error, and of the worse residual.
    least: [f64; 3],
    idle: usize,
}

impl StallWatch {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, first_complementarity: None, least: [f64::INFINITY; 3], idle: 0 }
    }

    /// Takes the next iterate, which has been divided by `tau`.
    pub fn has_stalled(&mut self, quality: &Quality, tau: f64) -> bool {
        let (errors, complementarity) = (quality.errors, quality.complementarity * tau * tau);
        let first = *self.first_complementarity.get_or_insert(complementarity);
        let converged = quality.complementarity <= CONVERGED * self.tolerance * quality.objective_size
            || complementarity <= EMBEDDING_CONVERGED * first;
        let diverged = complementarity > DIVERGED * self.least[0];
        let measures = [
            if converged { f64::INFINITY } else { complementarity },
            errors.worst(),
            errors.primal.max(errors.dual),
        ];
        self.idle += 1;
        for (least, measure) in self.least.iter_mut().zip(measures) {
            if measure < PROGRESS * *least {
                (*least, self.idle) = (measure, 0);
            }
        }
        diverged
            || errors.worst().is_infinite()
            || self.idle >= if converged { PATIENCE_WHEN_CONVERGED } else { PATIENCE }
    }
}
