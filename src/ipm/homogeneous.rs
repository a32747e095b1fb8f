//! The homogeneous self-dual embedding (Xu, Hung and Ye, 1996), on the same Newton equations.
//!
//! All data are multiplied by `tau`, and `kappa = dual objective - primal objective` joins the
//! conditions; `(tau, kappa)` is one more pair. The iterate is divided by `tau` after each step, so it
//! is always a point of the program itself. With no optimum, it grows along a ray.
//!
//! A direction is written `d + dtau * (iterate + q)`, where `d` is the ordinary direction, and `q` the one
//! that removes the residuals with the target -2. That keeps bounds and costs out of the right-hand sides.

use super::iterate::{Direction, Iterate, PrimalDual};
use super::linearize::{Conditions, Linearization};
use super::predictor_corrector::PredictorCorrector;
use super::residuals::Quality;
use super::scheme::Scheme;
use super::step;
use crate::error::Halt;
use crate::ipm::standard::Standard;
use crate::runtime::ThreadPool;

struct Embedded<'a, 'n> {
    conditions: Conditions<'a, 'n>,
    /// `iterate + q`.
    per_tau: &'a Direction,
    /// The residual of the equation for `kappa`, and the coefficient of `dtau` in its linearisation.
    residual: f64,
    slope: f64,
}

impl<'a, 'n> Embedded<'a, 'n> {
    /// `excess` is the dual objective less the primal one. `per_tau` is workspace.
    fn new(
        mut conditions: Conditions<'a, 'n>,
        excess: f64,
        per_tau: &'a mut Direction,
        pool: &ThreadPool,
    ) -> Self {
        per_tau.v.fill(-2.0);
        conditions.solve(1.0, per_tau, pool);
        let (point, kappa) = (conditions.point, conditions.point.z[conditions.lp.bounds.len()]);
        let slope = change_of_excess(&conditions, per_tau, pool) + excess + kappa;
        let (dx, dy) = per_tau.xy.split_at_mut(point.x.len());
        pool.add_scaled(dx, 1.0, &point.x);
        pool.add_scaled(dy, 1.0, &point.y);
        pool.update(&mut per_tau.u, [], |u, []| u + 1.0);
        pool.update(&mut per_tau.v, [], |v, []| v + 1.0);
        Self { conditions, per_tau, residual: kappa - excess, slope }
    }
}

fn change_of_excess(conditions: &Conditions, direction: &Direction, pool: &ThreadPool) -> f64 {
    let Conditions { lp, point, .. } = conditions;
    let (dx, dy) = direction.xy.split_at(lp.cols());
    let by_bounds = lp.sides.iter().map(|side| {
        let inputs = [&lp.bounds, &point.z, &direction.v].map(|vector| &vector[side.pairs.clone()]);
        side.sign * pool.sums(inputs, |[bound, z, v]| [bound * z * v])[0]
    });
    pool.dot(&lp.rhs, dy) + by_bounds.sum::<f64>() - pool.dot(&lp.cost, dx)
}

impl Linearization for Embedded<'_, '_> {
    const COUPLED: bool = true;

    fn solve(&mut self, share: f64, direction: &mut Direction, pool: &ThreadPool) {
        let last = self.conditions.lp.bounds.len();
        let (kappa, target) = (self.conditions.point.z[last], direction.v[last]);
        self.conditions.solve(share, direction, pool);
        let wanted = share * self.residual + kappa * target;
        let dtau = (wanted - change_of_excess(&self.conditions, direction, pool)) / self.slope;
        pool.add_scaled(&mut direction.xy, dtau, &self.per_tau.xy);
        pool.add_scaled(&mut direction.u, dtau, &self.per_tau.u);
        pool.add_scaled(&mut direction.v, dtau, &self.per_tau.v);
        (direction.u[last], direction.v[last]) = (dtau, target - dtau);
    }
}

pub(super) struct Homogeneous {
    per_tau: Direction,
}

impl Homogeneous {
    /// Adds the pair `(tau, kappa)` to `point`, on the central path.
    pub fn embed(lp: &Standard, point: &mut Iterate, pool: &ThreadPool) -> Self {
        let mu = if point.s.is_empty() { 1.0 } else { pool.dot(&point.s, &point.z) / point.s.len() as f64 };
        point.s.push(1.0);
        point.z.push(mu);
        Self { per_tau: Direction::zero(lp, point.s.len()) }
    }
}

impl Scheme for Homogeneous {
    fn search(
        &mut self,
        conditions: Conditions,
        quality: &Quality,
        search: &mut PredictorCorrector,
        pool: &ThreadPool,
    ) -> Result<usize, Halt> {
        let Conditions { lp, point, .. } = conditions;
        Ok(search.run(
            lp,
            point,
            &mut Embedded::new(conditions, quality.excess, &mut self.per_tau, pool),
            pool,
        ))
    }

    fn step_length(&self, search: &PredictorCorrector, pool: &ThreadPool) -> PrimalDual {
        step::mehrotra(&search.products, &search.direction, true, pool)
    }

    fn normalize(&mut self, point: &mut Iterate, pool: &ThreadPool) -> f64 {
        let tau = point.s[point.s.len() - 1];
        for vector in [&mut point.x, &mut point.y, &mut point.s, &mut point.z] {
            pool.update(vector, [], move |value, []| value / tau);
        }
        tau
    }

    fn follows_rays(&self) -> bool {
        true
    }
}
