//! Iterative refinement against the unregularised system (Mészáros, Theorem 4.3).
//!
//! Each step solves the regularised system for the residual, as in the theorem. The corrections are
//! then combined to give the least weighted residual (the generalised conjugate residual method),
//! which is never worse than adding them up, and removes a few slow components in as many steps.

use crate::runtime::ThreadPool;

/// Refinement ends after two steps in a row that each leave more than this share of the residual.
const SLOW: f64 = 0.7;

/// A correction, and its image under the true matrix.
struct Correction {
    change: Vec<f64>,
    image: Vec<f64>,
    /// The squared weighted norm of `image`.
    size: f64,
}

/// The weighted norms of a solve's residual.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Refined {
    /// Before refinement: in the columns' equations, and in the rows'.
    pub unrefined: [f64; 2],
    pub error: f64,
    pub steps: usize,
}

pub(super) struct Refiner {
    residual: Vec<f64>,
    corrections: Vec<Correction>,
}

impl Refiner {
    pub fn new(size: usize, most_steps: usize) -> Self {
        let correction = |_| Correction { change: vec![0.0; size], image: vec![0.0; size], size: 0.0 };
        Self { residual: vec![0.0; size], corrections: (0..most_steps).map(correction).collect() }
    }

    pub fn scratch(&mut self, len: usize) -> &mut [f64] {
        &mut self.residual[..len]
    }

    /// Solves for `rhs`, whose first `cols` items belong to the columns.
    /// `approximate(rhs, x, image)` solves roughly for `x`, and multiplies it by the true matrix.
    pub fn solve(
        &mut self,
        mut approximate: impl FnMut(&[f64], &mut [f64], &mut [f64]),
        rhs: &[f64],
        weights: &[f64],
        cols: usize,
        solution: &mut [f64],
        pool: &ThreadPool,
    ) -> Refined {
        let inner = |a: &[f64], b: &[f64]| pool.sums([a, b, weights], |[a, b, w]| [(a * w) * (b * w)])[0];
        let residual = &mut self.residual[..];
        approximate(rhs, solution, residual);
        pool.update(residual, [rhs], |image, [rhs]| rhs - image);
        let norm = |r: &[f64], w: &[f64]| pool.sums([r, w], |[r, w]| [(r * w) * (r * w)])[0].sqrt();
        let unrefined =
            [norm(&residual[..cols], &weights[..cols]), norm(&residual[cols..], &weights[cols..])];
        let mut error = unrefined[0].hypot(unrefined[1]);
        let (mut steps, mut slow_steps) = (0, 0);
        while error > 1.0 && steps < self.corrections.len() && slow_steps < 2 && pool.check().is_ok() {
            let (earlier, rest) = self.corrections.split_at_mut(steps);
            let new = &mut rest[0];
            steps += 1;
            approximate(residual, &mut new.change, &mut new.image);
            for old in earlier {
                let overlap = inner(&new.image, &old.image) / old.size;
                pool.add_scaled(&mut new.image, -overlap, &old.image);
                pool.add_scaled(&mut new.change, -overlap, &old.change);
            }
            new.size = inner(&new.image, &new.image);
            let length = inner(residual, &new.image) / new.size;
            if !(length.is_finite() && new.size.is_finite()) {
                break;
            }
            pool.add_scaled(solution, length, &new.change);
            pool.add_scaled(residual, -length, &new.image);
            let before = std::mem::replace(&mut error, inner(residual, residual).sqrt());
            slow_steps = if error > SLOW * before { slow_steps + 1 } else { 0 };
        }
        Refined { unrefined, error, steps }
    }
}
