//! Proofs of infeasibility and of unboundedness on the user's own model.
//!
//! A ray `v` and its image must each keep to one side of zero wherever a bound is missing. An item of
//! the image may miss by `tolerance` times its own terms and no more, so the proof is exact for a matrix
//! that differs by that share in each entry. A large solution can never pass for a ray under that test.

use crate::linalg::sparse::Matrix;
use crate::model::{Lp, project};

/// Items of an iterate's ray below these shares of the largest are tried as zeros, in turn.
const CUTOFFS: [f64; 5] = [1e-6, 1e-9, 1e-12, 1e-15, 0.0];
/// Passes that clear the items behind a miss. Clearing one may uncover the next.
const CLEARING_PASSES: usize = 8;
/// With the largest item at one, a miss must also be below this share of the margin, or be mere rounding.
const OF_MARGIN: f64 = 1e-7;
const RAY_ROUNDING: f64 = 1e-13;

/// Limits on the signs of a ray and its image, and how much the ray proves.
trait Cone {
    /// The image has an item for each line.
    fn lines(&self) -> &Matrix;
    fn allows(&self, k: usize, item: f64) -> bool;
    fn allows_image(&self, k: usize, item: f64) -> bool;
    /// The least magnitude that an item of the image is multiplied by in the margin.
    fn leverage(&self, k: usize) -> f64;
    /// The terms of the margin, whose sum is positive in a proof.
    fn margin(&self, ray: &[f64], image: &[f64]) -> impl Iterator<Item = f64>;
}

struct Farkas<'a>(&'a Lp);

impl Cone for Farkas<'_> {
    fn lines(&self) -> &Matrix {
        &self.0.matrix
    }

    fn allows(&self, i: usize, y: f64) -> bool {
        if y > 0.0 { self.0.row_lower[i] } else { self.0.row_upper[i] }.is_finite()
    }

    fn allows_image(&self, j: usize, price: f64) -> bool {
        if price > 0.0 { self.0.upper[j] } else { self.0.lower[j] }.is_finite()
    }

    fn leverage(&self, j: usize) -> f64 {
        project(0.0, self.0.lower[j], self.0.upper[j]).abs()
    }

    /// The least of `y'Ax` by the rows' sides, less its most by the columns' bounds.
    fn margin(&self, y: &[f64], prices: &[f64]) -> impl Iterator<Item = f64> {
        let lp = self.0;
        let rows =
            y.iter().enumerate().map(|(i, &y)| y * if y > 0.0 { lp.row_lower[i] } else { lp.row_upper[i] });
        let cols =
            prices.iter().enumerate().map(|(j, &p)| -p * if p > 0.0 { lp.upper[j] } else { lp.lower[j] });
        rows.chain(cols).filter(|term| term.is_finite())
    }
}

struct Improving<'a>(&'a Lp, &'a Matrix);

impl Cone for Improving<'_> {
    fn lines(&self) -> &Matrix {
        self.1
    }

    fn allows(&self, j: usize, step: f64) -> bool {
        if step > 0.0 { self.0.upper[j] } else { self.0.lower[j] }.is_infinite()
    }

    fn allows_image(&self, i: usize, change: f64) -> bool {
        if change > 0.0 { self.0.row_upper[i] } else { self.0.row_lower[i] }.is_infinite()
    }

    fn leverage(&self, _: usize) -> f64 {
        0.0
    }

    fn margin(&self, ray: &[f64], _: &[f64]) -> impl Iterator<Item = f64> {
        ray.iter().zip(&self.0.cost).map(|(step, cost)| -step * cost)
    }
}

/// A Farkas ray near the direction of `y`, with its largest item one, if there is any.
pub(crate) fn infeasibility(lp: &Lp, y: &[f64], tolerance: f64) -> Option<Vec<f64>> {
    prove(&Farkas(lp), y, tolerance)
}

/// Likewise a ray along which the objective falls. `rows` is the matrix of `lp` by rows.
pub(crate) fn improvement(lp: &Lp, rows: &Matrix, x: &[f64], tolerance: f64) -> Option<Vec<f64>> {
    prove(&Improving(lp, rows), x, tolerance)
}

fn normalize(ray: &mut [f64]) -> Option<()> {
    let largest = ray.iter().fold(0.0_f64, |most, item| most.max(item.abs()));
    ray.iter_mut().for_each(|item| *item /= largest);
    (largest.is_normal() && ray.iter().all(|item| item.is_finite())).then_some(())
}

fn prove(cone: &impl Cone, guess: &[f64], tolerance: f64) -> Option<Vec<f64>> {
    let allowed = |(k, &item): (usize, &f64)| if cone.allows(k, item) { item } else { 0.0 };
    let mut guess: Vec<f64> = guess.iter().enumerate().map(allowed).collect();
    normalize(&mut guess)?;
    let mut image = vec![0.0; cone.lines().lines()];
    CUTOFFS.into_iter().find_map(|cutoff| {
        let mut ray: Vec<f64> =
            guess.iter().map(|&item| if item.abs() < cutoff { 0.0 } else { item }).collect();
        for _ in 0..CLEARING_PASSES {
            match examine(cone, &mut ray, &mut image, tolerance) {
                Finding::Proof => return Some(ray),
                Finding::Cleared => normalize(&mut ray)?,
                Finding::Nothing => break,
            }
        }
        None
    })
}

enum Finding {
    Proof,
    /// Some items of the ray were set to zero, as they caused a miss.
    Cleared,
    Nothing,
}

fn examine(cone: &impl Cone, ray: &mut [f64], image: &mut [f64], tolerance: f64) -> Finding {
    let lines = cone.lines().view();
    let (mut cleared, mut worst_miss, mut worst_share) = (false, 0.0_f64, 0.0_f64);
    // The terms that cancel within the image, as they would count in the margin.
    let mut hidden = 0.0;
    for (k, item) in image.iter_mut().enumerate() {
        let size;
        (*item, size) = lines.dot_and_size(k, ray);
        hidden += size * cone.leverage(k);
        if *item == 0.0 || cone.allows_image(k, *item) {
            continue;
        }
        if item.abs() <= tolerance * size {
            worst_miss = worst_miss.max(item.abs() / (1.0 + size));
            worst_share = worst_share.max(item.abs() / size);
        } else {
            cleared = true;
            for (at, a) in cone.lines().entries(k) {
                if a * ray[at] * item.signum() > 0.0 {
                    ray[at] = 0.0;
                }
            }
        }
    }
    let (margin, size) =
        cone.margin(ray, image).fold((0.0, hidden), |(sum, size), term| (sum + term, size + term.abs()));
    // The margin must outweigh what a change of the data as large as the misses could take from it.
    let clear = margin > size * (100.0 * worst_share).max(100.0 * RAY_ROUNDING);
    match (cleared, clear && worst_miss <= RAY_ROUNDING.max(OF_MARGIN * margin.min(1.0))) {
        (true, _) if margin > 0.0 => Finding::Cleared,
        (false, true) => Finding::Proof,
        _ => Finding::Nothing,
    }
}
