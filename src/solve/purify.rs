//! From a guess at a ray, such as an iterate that runs away along it, to one that the checker takes.

use super::parameters::candidates::{CLEARING_PASSES, CUTOFFS};
use crate::certify::{Checker, Ray, Side};
use crate::linalg::normalize;
use crate::model::Lp;
use crate::runtime::ThreadPool;

/// A ray near the direction of `guess`, if one passes.
pub(super) fn purify(checker: Checker, side: Side, guess: &[f64], pool: &ThreadPool) -> Option<Ray> {
    let allowed = |(k, &item): (usize, &f64)| if checker.allows(side, k, item) { item } else { 0.0 };
    let (guess, mut tried) = (normalized(guess.iter().enumerate().map(allowed).collect())?, None);
    for cutoff in CUTOFFS {
        let items: Vec<f64> =
            guess.iter().map(|&item| if item.abs() < cutoff { 0.0 } else { item }).collect();
        let count = items.iter().filter(|&&item| item != 0.0).count();
        let mut next = (tried.replace(count) != Some(count)).then_some(items);
        for _ in 0..CLEARING_PASSES {
            let Some(items) = next else { break };
            pool.poll();
            let ray = checker.ray(side, items);
            if ray.verdict.passes() {
                return Some(ray);
            }
            next = (ray.margin > 0.0 && !ray.misses.is_empty())
                .then(|| cleared(checker.lp, side, ray))
                .flatten();
        }
    }
    None
}

/// The ray without the items whose terms have the sign of a miss.
fn cleared(lp: &Lp, side: Side, Ray { mut items, misses, .. }: Ray) -> Option<Vec<f64>> {
    if side == Side::Farkas {
        for (j, miss) in misses {
            for (i, a) in lp.matrix.entries(j) {
                items[i] *= f64::from(a * items[i] * miss.signum() >= 0.0);
            }
        }
    } else {
        let mut signs = vec![0.0; lp.rows()];
        misses.into_iter().for_each(|(i, miss)| signs[i] = miss.signum());
        for (j, step) in items.iter_mut().enumerate() {
            *step *= f64::from(lp.matrix.entries(j).all(|(i, a)| a * *step * signs[i] <= 0.0));
        }
    }
    normalized(items)
}

fn normalized(mut ray: Vec<f64>) -> Option<Vec<f64>> {
    (normalize(&mut ray).is_normal() && ray.iter().all(|item| item.is_finite())).then_some(ray)
}
