//! The primal-dual hybrid gradient method, with Halpern's iteration, reflection and restarts. It needs only products
//! with the matrix.
//!
//! The scaling, restarts and primal weight are those of Applegate and others, *Practical large-scale linear programming
//! using primal-dual hybrid gradient* (2021). The iteration is that of Lu and Yang, *Restarted Halpern PDHG for linear
//! programming* (2024). With the step `T`, it is `z = (k (2 T(z) - z) + anchor) / (k + 1)`, where
//!
//! ```text
//! x+ = the nearest within the bounds to x - tau (c - A'y)
//! y+ = sigma (the nearest within the sides to v, less v),      v = A (2 x+ - x) - y / sigma
//! ```

mod parameters;
mod scaled;
#[cfg(test)]
mod tests;

use parameters::{BYTES_EACH, LEAST_MOVE, RESTART, REVIEW, ROUND, STEP, STEP_WORK, WEIGHT_GAIN};
pub(crate) use scaled::Quality;
use scaled::Scaled;

use crate::error::Halt;
use crate::model::{Lp, Point};
use crate::runtime::ThreadPool;

pub(crate) struct Pdhg {
    lp: Scaled,
    /// The iterate `z`, room for the next, the point of the last restart, and `T(z)` as of the last look.
    iterate: Point,
    next: Point,
    anchor: Point,
    stepped: Point,
    /// `2 x+ - x`.
    reflected: Vec<f64>,
    scratch: [Vec<f64>; 2],
    /// The primal weight: `tau = STEP / weight`, and `sigma = STEP * weight`.
    weight: f64,
    steps: usize,
    steps_since_restart: usize,
    /// The distance at the last restart, and at the last look.
    distances: [f64; 2],
    step_work: usize,
}

/// Compiles to two instructions, as no argument is NaN.
#[inline(always)]
fn nearest(value: f64, lower: f64, upper: f64) -> f64 {
    let below = if value < upper { value } else { upper };
    if below > lower { below } else { lower }
}

impl Pdhg {
    /// The counted work of a step on `lp`.
    fn step_work(lp: &Lp) -> usize {
        (STEP_WORK.0 * lp.matrix.nonzeros() as f64 + STEP_WORK.1 * (lp.rows() + lp.cols()) as f64) as usize
            + 1
    }

    pub fn bytes(lp: &Lp) -> f64 {
        BYTES_EACH.0 * lp.matrix.nonzeros() as f64 + BYTES_EACH.1 * (lp.rows() + lp.cols()) as f64
    }

    pub fn new(given: &Lp, pool: &ThreadPool) -> Self {
        let (lp, mut start) = (Scaled::new(given, pool), given.origin());
        pool.fill(&mut start.x, [&lp.cols.lower, &lp.cols.upper], |[lower, upper]| {
            nearest(0.0, lower, upper)
        });
        let [iterate, next, anchor, stepped] = std::array::from_fn(|_| start.clone());
        Self {
            weight: lp.balance(),
            lp,
            iterate,
            next,
            anchor,
            stepped,
            reflected: start.x,
            scratch: std::array::from_fn(|_| vec![0.0; given.rows().max(given.cols())]),
            steps: 0,
            steps_since_restart: 0,
            distances: [f64::INFINITY; 2],
            step_work: Self::step_work(given),
        }
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    pub fn work(&self) -> usize {
        self.steps.saturating_mul(self.step_work)
    }

    /// The work of [`Self::advance`].
    pub fn round_work(&self) -> usize {
        ROUND * self.step_work
    }

    /// Takes a [`ROUND`] of steps, and measures the point that they reach.
    pub fn advance(&mut self, pool: &ThreadPool) -> Result<Quality, Halt> {
        for step in 1..=ROUND {
            self.step(pool);
            if step % REVIEW == 0 || self.steps_since_restart == 1 {
                let distance = self.measure_step(pool);
                self.review(distance, pool);
            }
            pool.check()?;
        }
        Ok(self.lp.quality(&self.stepped, &mut self.scratch, pool))
    }

    /// The point last measured.
    pub fn point(&self) -> Point {
        self.lp.unscale(&self.stepped)
    }

    /// Its step, which tends to a ray if there is no optimum.
    pub fn rays(&self) -> Point {
        let change = |to: &[f64], from: &[f64]| to.iter().zip(from).map(|(to, from)| to - from).collect();
        self.lp.unscale(&Point {
            x: change(&self.stepped.x, &self.next.x),
            y: change(&self.stepped.y, &self.next.y),
        })
    }

    /// Leaves the old iterate in `next`, and `y+` in `stepped`.
    fn step(&mut self, pool: &ThreadPool) {
        (self.steps, self.steps_since_restart) = (self.steps + 1, self.steps_since_restart + 1);
        let Self { lp, iterate: Point { x, y }, next, anchor, stepped, reflected, .. } = self;
        let (tau, sigma) = (STEP / self.weight, STEP * self.weight);
        let pull = 1.0 / (self.steps_since_restart + 1) as f64;
        let (x, y, cols, rows) = (&x[..], &y[..], &lp.cols, &lp.rows);
        // The products are apart from the rest, which can then use vector instructions.
        cols.lines.multiply(y, reflected, pool);
        let inputs = [x, &lp.cost, &cols.lower, &cols.upper, &anchor.x];
        pool.update_both(
            [&mut *reflected, &mut next.x],
            inputs,
            move |[priced, _], [x, cost, lower, upper, anchor]| {
                let reflected = 2.0 * nearest(x - tau * (cost - priced), lower, upper) - x;
                [reflected, reflected + pull * (anchor - reflected)]
            },
        );
        let (reflected, inverse_sigma) = (&reflected[..], 1.0 / sigma);
        rows.lines.multiply(reflected, &mut stepped.y, pool);
        let inputs = [y, &rows.lower, &rows.upper, &anchor.y];
        pool.update_both(
            [&mut stepped.y, &mut next.y],
            inputs,
            move |[activity, _], [y, lower, upper, anchor]| {
                let shifted = activity - y * inverse_sigma;
                let stepped = sigma * (nearest(shifted, lower, upper) - shifted);
                [stepped, (2.0 * stepped - y) + pull * (anchor - (2.0 * stepped - y))]
            },
        );
        std::mem::swap(&mut self.iterate, &mut self.next);
    }

    /// Completes `stepped`, and returns `|T(z) - z|` in the norm in which `T` does not expand.
    fn measure_step(&mut self, pool: &ThreadPool) -> f64 {
        let Self { lp, next: old, stepped, reflected, scratch: [dx, image], .. } = self;
        let inputs = [&reflected[..], &old.x, &lp.cols.lower, &lp.cols.upper];
        pool.fill(&mut stepped.x, inputs, |[reflected, x, lower, upper]| {
            nearest(0.5 * (reflected + x), lower, upper)
        });
        let (dx, image) = (&mut dx[..old.x.len()], &mut image[..old.y.len()]);
        pool.fill(dx, [&stepped.x, &old.x], |[new, old]| new - old);
        let dx = &*dx;
        lp.rows.lines.multiply(dx, image, pool);
        let [of_duals, across] = pool.sums([&stepped.y, &old.y, image], |[new, old, image]| {
            [(new - old) * (new - old), (new - old) * image]
        });
        (self.weight * pool.dot(dx, dx) + of_duals / self.weight + 2.0 * STEP * across).abs().sqrt()
    }

    /// Restarts from `T(z)` if that is due.
    fn review(&mut self, distance: f64, pool: &ThreadPool) {
        let [first, last] = self.distances;
        if self.steps_since_restart == 1 {
            return self.distances = [distance; 2];
        }
        self.distances[1] = distance;
        if distance > RESTART[0] * first
            && (distance > RESTART[1] * first || distance <= last)
            && (self.steps_since_restart as f64) < RESTART[2] * self.steps as f64
        {
            return;
        }
        let moved = |to: &[f64], from: &[f64]| {
            let [change, size] =
                pool.sums([to, from], |[to, from]| [(to - from) * (to - from), to * to]).map(f64::sqrt);
            if change > LEAST_MOVE * size { change } else { 0.0 }
        };
        let ratio = moved(&self.stepped.y, &self.anchor.y) / moved(&self.stepped.x, &self.anchor.x);
        if ratio.is_normal() {
            self.weight *= (ratio / self.weight).powf(WEIGHT_GAIN);
        }
        for point in [&mut self.iterate, &mut self.anchor] {
            point.x.copy_from_slice(&self.stepped.x);
            point.y.copy_from_slice(&self.stepped.y);
        }
        self.steps_since_restart = 0;
    }
}
