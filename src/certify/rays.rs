//! Proofs of infeasibility and of unboundedness on the user's own model.
//!
//! A ray `v` and its image must each keep to one side of zero wherever a bound is missing. An item of
//! the image may miss by a tiny share of its own terms and no more, so the proof is exact for a matrix
//! that differs by that share in each entry. A large solution can never pass for a ray under that test.
//! The margin must outlast the relaxation of every line by its tolerance: then no point meets the tolerance.

use super::tolerances::LineTolerances;
use crate::linalg::sparse::Matrix;
use crate::model::{Lp, paired_bound};
use crate::runtime::ThreadPool;

/// The share of its terms by which an item of the image may miss. It does not follow the option `tolerance`:
/// a rough optimum is of use, but a rough proof is none.
const MOST_MISS: f64 = 1e-10;
/// Items of an iterate's ray below these shares of the largest are tried as zeros, in turn.
const CUTOFFS: [f64; 5] = [1e-6, 1e-9, 1e-12, 1e-15, 0.0];
/// Passes that clear the items behind a miss. Clearing one may uncover the next.
const CLEARING_PASSES: usize = 8;
/// With the largest item at one, a miss must also be below this share of one plus its terms: mere rounding.
const MOST_PLAIN_MISS: f64 = 5e-13;
/// The share of its terms by which the margin may be rounded.
const MARGIN_ROUNDING: f64 = 1e-13;

/// What a guess at a ray has led to.
pub(super) enum Evidence {
    /// With its largest item one.
    Proof(Vec<f64>),
    /// A ray that would be a proof, but for the rounding in its image, which huge bounds magnify.
    Suspicion,
    /// A ray whose margin is within the tolerances.
    Slight,
    Nothing,
}

impl Evidence {
    pub fn proof(self) -> Option<Vec<f64>> {
        if let Self::Proof(ray) = self { Some(ray) } else { None }
    }
}

/// The multiplier `-A'y` of each column's bounds in the proof `y`. It is zero where the proof holds without them.
pub(crate) fn bound_multipliers(lp: &Lp, y: &[f64]) -> Vec<f64> {
    let multiplier = |j: usize| {
        let (price, size) = lp.matrix.view().dot_and_size(j, y);
        let is_rounding = price.abs() <= (MOST_MISS * size).min(MOST_PLAIN_MISS * (1.0 + size));
        if is_rounding || !Farkas(lp).allows_image(j, price) { 0.0 } else { -price }
    };
    (0..lp.cols()).map(multiplier).collect()
}

/// Limits on the signs of a ray and its image, and how much the ray proves.
trait Cone {
    /// The image has an item for each line.
    fn lines(&self) -> &Matrix;
    fn allows(&self, k: usize, item: f64) -> bool;
    fn allows_image(&self, k: usize, item: f64) -> bool;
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

    /// The least of `y'Ax` by the rows' sides, less its most by the columns' bounds.
    fn margin(&self, y: &[f64], prices: &[f64]) -> impl Iterator<Item = f64> {
        let lp = self.0;
        let rows = y.iter().enumerate().map(|(i, &y)| y * paired_bound(y, lp.row_lower[i], lp.row_upper[i]));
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

    fn margin(&self, ray: &[f64], _: &[f64]) -> impl Iterator<Item = f64> {
        ray.iter().zip(&self.0.cost).map(|(step, cost)| -step * cost)
    }
}

/// A Farkas ray near the direction of `y`.
pub(super) fn infeasibility(lp: &Lp, y: &[f64], tolerances: &LineTolerances, pool: &ThreadPool) -> Evidence {
    prove(&Farkas(lp), y, tolerances, pool)
}

/// Likewise a ray along which the objective falls. `rows` is the matrix of `lp` by rows.
pub(super) fn improvement(
    lp: &Lp,
    rows: &Matrix,
    x: &[f64],
    tolerances: &LineTolerances,
    pool: &ThreadPool,
) -> Evidence {
    prove(&Improving(lp, rows), x, tolerances, pool)
}

fn normalize(ray: &mut [f64]) -> Option<()> {
    let largest = ray.iter().fold(0.0_f64, |most, item| most.max(item.abs()));
    ray.iter_mut().for_each(|item| *item /= largest);
    (largest.is_normal() && ray.iter().all(|item| item.is_finite())).then_some(())
}

fn prove(cone: &impl Cone, guess: &[f64], tolerances: &LineTolerances, pool: &ThreadPool) -> Evidence {
    let allowed = |(k, &item): (usize, &f64)| if cone.allows(k, item) { item } else { 0.0 };
    let (mut guess, mut evidence): (Vec<f64>, _) =
        (guess.iter().enumerate().map(allowed).collect(), Evidence::Nothing);
    if normalize(&mut guess).is_none() {
        return evidence;
    }
    let mut images = [(); 2].map(|()| vec![0.0; cone.lines().lines()]);
    let mut tried = None;
    for cutoff in CUTOFFS {
        let mut ray: Vec<f64> =
            guess.iter().map(|&item| if item.abs() < cutoff { 0.0 } else { item }).collect();
        let items = ray.iter().filter(|&&item| item != 0.0).count();
        if tried.replace(items) == Some(items) {
            continue;
        }
        for _ in 0..CLEARING_PASSES {
            pool.poll();
            match examine(cone, &mut ray, &mut images, tolerances) {
                Finding::Proof => return Evidence::Proof(ray),
                Finding::Cleared if normalize(&mut ray).is_some() => continue,
                Finding::Suspicion => evidence = Evidence::Suspicion,
                Finding::Slight if matches!(evidence, Evidence::Nothing) => evidence = Evidence::Slight,
                Finding::Cleared | Finding::Slight | Finding::Nothing => {}
            }
            break;
        }
    }
    evidence
}

enum Finding {
    Proof,
    Suspicion,
    Slight,
    /// Some items of the ray were set to zero, as they caused a miss.
    Cleared,
    Nothing,
}

/// `images` are workspace, for the image and for the same without the items that are negligible.
fn examine(
    cone: &impl Cone,
    ray: &mut [f64],
    [image, clean]: &mut [Vec<f64>; 2],
    tolerances: &LineTolerances,
) -> Finding {
    let lines = cone.lines().view();
    let (mut cleared, mut worst_miss, mut worst_share) = (false, 0.0_f64, 0.0_f64);
    for (k, (item, clean)) in image.iter_mut().zip(clean.iter_mut()).enumerate() {
        let size;
        (*item, size) = lines.dot_and_size(k, ray);
        *clean = if item.abs() <= MOST_MISS * size { 0.0 } else { *item };
        if *item == 0.0 || cone.allows_image(k, *item) {
            continue;
        }
        if *clean == 0.0 {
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
    if cleared {
        return if cone.margin(ray, image).sum::<f64>() > 0.0 { Finding::Cleared } else { Finding::Nothing };
    }
    // The margin must outweigh what a change of the data as large as the misses could take from it.
    let exceeds = |image: &[f64], least: f64| {
        let terms = cone.margin(ray, image);
        let (margin, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        margin > least.max(size * (100.0 * worst_share).max(MARGIN_ROUNDING))
    };
    let tolerance = ray.iter().enumerate().map(|(k, item)| item.abs() * tolerances.for_rays(k)).sum();
    if worst_miss <= MOST_PLAIN_MISS && exceeds(image, tolerance) {
        Finding::Proof
    } else if exceeds(clean, tolerance) {
        Finding::Suspicion
    } else if exceeds(clean, 0.0) {
        Finding::Slight
    } else {
        Finding::Nothing
    }
}
