//! The search direction: Mehrotra's predictor and corrector (1992), then Gondzio's centrality correctors (1996),
//! each added with the weight that gives the longest step (Colombo and Gondzio, 2008).

use std::array::from_fn;

use super::iterate::{Direction, Iterate, PrimalDual};
use super::linearize::Linearization;
use super::parameters::correctors::{
    ASPIRATION, BASE_CORRECTORS, CENTRAL_RANGE, ITERATIVE_CORRECTORS, LEAST_GAIN, LONG_ENOUGH, WEIGHT_TRIALS,
};
use super::step::{longest, mu_after, steepest};
use crate::ipm::standard::Standard;
use crate::newton::CostModel;
use crate::runtime::ThreadPool;

pub(super) struct PredictorCorrector {
    pub direction: Direction,
    /// The complementarity products `s * z`. Their mean is mu.
    pub products: Vec<f64>,
    /// Mészáros's indicator: 1 for a column whose slacks the predictor changes relatively less than
    /// their multipliers, so that it is likely to end away from its bounds.
    pub interior: Vec<f64>,
    /// Whether the residuals are to fall no faster than mu. They then stand for columns that
    /// were dropped, whose values would have followed the central path.
    pub paced: bool,
    corrector: Direction,
    most_correctors: usize,
}

impl PredictorCorrector {
    pub fn new(lp: &Standard, pairs: usize) -> Self {
        Self {
            direction: Direction::zero(lp, pairs),
            products: vec![0.0; pairs],
            interior: vec![1.0; lp.cols()],
            paced: false,
            corrector: Direction::zero(lp, pairs),
            most_correctors: 0,
        }
    }

    /// The dearer a factorisation is against a solve, the more correctors are worth trying.
    pub fn set_pace(&mut self, cost_model: CostModel) {
        let affordable = (BASE_CORRECTORS + cost_model.factor_to_solve.max(1.0).log2()) as usize;
        self.most_correctors = if cost_model.is_iterative { ITERATIVE_CORRECTORS } else { affordable };
    }

    /// Computes [`PredictorCorrector::direction`], and returns the number of centrality correctors tried.
    pub fn run<L: Linearization>(
        &mut self,
        lp: &Standard,
        point: &Iterate,
        system: &mut L,
        pool: &ThreadPool,
    ) -> usize {
        pool.fill(&mut self.products, [&point.s, &point.z], |[s, z]| s * z);
        // The predictor, or affine-scaling direction, aims at products of zero.
        pool.fill(&mut self.direction.v, [], |[]| -1.0);
        system.solve(1.0, &mut self.direction, pool);
        if self.products.is_empty() {
            return 0;
        }
        self.mark_interior(lp, pool);

        let mut step = steepest(&self.direction, pool).map(longest).coupled_if(L::COUPLED);
        // The corrector aims at sigma * mu, less the predictor's second-order term.
        let mu = pool.sums([&self.products], |product| product)[0] / self.products.len() as f64;
        let mu_affine = mu_after(&self.products, &self.direction, step, pool);
        let sigma = (mu_affine / mu).min(1.0).powi(3);
        let target = sigma * mu;
        let inputs = [&self.products[..], &self.direction.u, &self.direction.v];
        pool.fill(&mut self.corrector.v, inputs, move |[product, u, v]| target / product - u * v);
        // The embedding needs its residuals to fall no faster than mu.
        system.solve(if L::COUPLED || self.paced { -sigma } else { 0.0 }, &mut self.corrector, pool);
        let weights;
        (weights, step) =
            self.best_weights::<L>(if !L::COUPLED { step.primal * step.dual } else { 1.0 }, pool);
        self.direction.add(weights, &self.corrector, lp.cols(), pool);

        for tried in 0..self.most_correctors {
            if step.least() >= LONG_ENOUGH || pool.check().is_err() {
                return tried;
            }
            self.aim_at_centre(target, step.map(|step| (ASPIRATION.0 * step + ASPIRATION.1).min(1.0)), pool);
            system.solve(0.0, &mut self.corrector, pool);
            let (mut weights, mut longer) = self.best_weights::<L>(step.primal * step.dual, pool);
            if longer.primal < step.primal {
                (weights.primal, longer.primal) = (0.0, step.primal);
            }
            if longer.dual < step.dual {
                (weights.dual, longer.dual) = (0.0, step.dual);
            }
            self.direction.add(weights, &self.corrector, lp.cols(), pool);
            if longer.primal + longer.dual < LEAST_GAIN * (step.primal + step.dual) {
                return tried + 1;
            }
            step = longer;
        }
        self.most_correctors
    }

    pub fn mark_interior(&mut self, lp: &Standard, pool: &ThreadPool) {
        pool.fill(&mut self.interior, [], |[]| 1.0);
        for side in &lp.sides {
            let changes = [&self.direction.u[side.pairs.clone()], &self.direction.v[side.pairs.clone()]];
            pool.update(&mut self.interior[side.cols.clone()], changes, |so_far, [u, v]| {
                // A NaN tells nothing, and with no interior column its retry would have no floor.
                if u.abs() > v.abs() { 0.0 } else { so_far }
            });
        }
    }

    /// Sets the corrector's target to what moves the products after `trial` into the central range.
    fn aim_at_centre(&mut self, target: f64, trial: PrimalDual, pool: &ThreadPool) {
        let (low, high) = (CENTRAL_RANGE.0 * target, CENTRAL_RANGE.1 * target);
        let inputs = [&self.products[..], &self.direction.u, &self.direction.v];
        pool.fill(&mut self.corrector.v, inputs, move |[product, u, v]| {
            let after = product * (1.0 + trial.primal * u) * (1.0 + trial.dual * v);
            let fall = if after > 2.0 * high { -high } else { high - after };
            let change = if after < low {
                low - after
            } else if after > high {
                fall
            } else {
                0.0
            };
            change / product
        });
    }

    /// The weights from `least` to 1 for the corrector that allow the longest steps, and those steps.
    fn best_weights<L: Linearization>(&self, least: f64, pool: &ThreadPool) -> (PrimalDual, PrimalDual) {
        let trials: [f64; WEIGHT_TRIALS] =
            from_fn(|k| 1.0 - (1.0 - least) * k as f64 / (WEIGHT_TRIALS - 1) as f64);
        let falls = |base: &[f64], change: &[f64]| -> [f64; WEIGHT_TRIALS] {
            pool.maxima([base, change], move |[base, change]| from_fn(|k| -(base + trials[k] * change)))
        };
        let (primal, dual) =
            (falls(&self.direction.u, &self.corrector.u), falls(&self.direction.v, &self.corrector.v));
        let steps: [PrimalDual; WEIGHT_TRIALS] =
            from_fn(|k| PrimalDual { primal: primal[k], dual: dual[k] }.map(longest).coupled_if(L::COUPLED));
        let best = |side: fn(PrimalDual) -> f64| {
            let candidates = trials.into_iter().zip(steps.map(side));
            candidates.fold((0.0, 0.0), |best, trial| if trial.1 > best.1 { trial } else { best })
        };
        let (primal, dual) = (best(|step| step.primal), best(|step| step.dual));
        (PrimalDual { primal: primal.0, dual: dual.0 }, PrimalDual { primal: primal.1, dual: dual.1 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::scale::Scaling;
    use crate::model::{Lp, Model};
    use crate::options::FreeVariables;

    #[test]
    fn a_predictor_that_is_not_a_number_leaves_its_columns_interior() {
        let (mut model, pool) = (Model::new(), ThreadPool::new(1, None));
        model.add_row(1.0, 1.0, &[]).unwrap();
        for _ in 0..3 {
            model.add_col(1.0, 0.0, f64::INFINITY, &[(0, 1.0)]).unwrap();
        }
        let lp = Standard::new(&Lp::new(&model), Scaling::Balanced, FreeVariables::Regularize, &pool);
        let mut search = PredictorCorrector::new(&lp, 3);
        (search.direction.u, search.direction.v) = (vec![-0.1, -0.9, f64::NAN], vec![-0.9, -0.1, f64::NAN]);
        search.mark_interior(&lp, &pool);
        assert_eq!(search.interior, [1.0, 0.0, 1.0]);
    }
}
