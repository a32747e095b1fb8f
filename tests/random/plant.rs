//! Small models whose status is known by construction.
//!
//! Each is built in whole numbers around an optimal point, so nothing is rounded. It may also hold a
//! Farkas ray of margin zero, which leaves it no interior, and a ray of cost zero, which makes its optimal
//! set unbounded. Moving one side then makes it infeasible, and moving one cost makes it unbounded.

use fastrand::Rng;

use crate::lp::{Bounds, Col, INF, Lp, Truth};
use crate::matrix::{Matrix, chance, dot, nonzero, pick};
use crate::transform::{in_units, shuffled};

/// What a model is made to have.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    infeasible: bool,
    /// Unbounded, unless it is infeasible too.
    dual_infeasible: bool,
    no_interior: bool,
    unbounded_face: bool,
    rank_deficient: bool,
    degenerate: bool,
    big_m: bool,
    /// Some bounds from 1e6 to 1e15 stand where there would be none.
    huge_bounds: bool,
    /// Each row and column is scaled by a power of two up to this, up or down.
    octaves: i32,
}

impl Traits {
    pub fn is_well_scaled(self) -> bool {
        self.octaves <= 3 && !self.big_m
    }

    fn random(rng: &mut Rng) -> Self {
        let kind = rng.u32(..20);
        let (infeasible, dual_infeasible) = ((10..16).contains(&kind), kind >= 14);
        Self {
            infeasible,
            dual_infeasible,
            no_interior: infeasible || chance(rng, 0.3),
            unbounded_face: dual_infeasible || chance(rng, 0.2),
            rank_deficient: chance(rng, 0.3),
            degenerate: chance(rng, 0.4),
            big_m: chance(rng, 0.1),
            huge_bounds: chance(rng, 0.15),
            octaves: pick(rng, &[0, 0, 0, 0, 0, 3, 7, 10, 13, 17]),
        }
    }
}

/// The shares of each kind of bound among the rows, or among the columns.
struct Habits {
    fixed: f64,
    active: f64,
    /// Of the sides that are not active, those that are finite.
    bounded: f64,
    huge: f64,
    /// Of the active bounds, those with no multiplier.
    degenerate: f64,
    largest: i64,
}

impl Habits {
    fn random(rng: &mut Rng, traits: Traits, fixed: &[f64]) -> Self {
        Self {
            fixed: pick(rng, fixed),
            active: if traits.degenerate { pick(rng, &[0.2, 0.8, 0.95]) } else { 0.5 },
            bounded: pick(rng, &[0.0, 0.3, 0.6, 1.0]),
            huge: if traits.huge_bounds { pick(rng, &[0.2, 1.0]) } else { 0.0 },
            degenerate: if traits.degenerate { pick(rng, &[0.3, 0.7, 1.0]) } else { 0.0 },
            largest: pick(rng, &[3, 10, 100]),
        }
    }

    /// Bounds and a multiplier under which `value` is optimal. The Farkas ray uses the lower bound if
    /// `farkas` is positive, and the other ray moves the value by `step`; one of the two is zero.
    fn bounds_around(&self, rng: &mut Rng, value: i64, farkas: i64, step: i64) -> (Bounds, i64) {
        assert_eq!(farkas * step, 0);
        if step == 0 && chance(rng, self.fixed) {
            let multiplier = if chance(rng, self.degenerate) { 0 } else { nonzero(rng, self.largest) };
            return (Bounds { lower: exact(value), upper: exact(value) }, multiplier);
        }
        let active = match farkas + step {
            _ if farkas == 0 && !chance(rng, self.active) => 0,
            0 => pick(rng, &[1, 1, -1]),
            forced => forced.signum(),
        };
        let mut side = |outwards: i64| match () {
            _ if active == -outwards => exact(value),
            _ if step.signum() == outwards => INF * exact(outwards),
            _ if chance(rng, self.bounded) => exact(value + outwards * rng.i64(1..=self.largest)),
            _ if chance(rng, self.huge) => exact(outwards * (10_i64.pow(rng.u32(6..=15)) + value.abs())),
            _ => INF * exact(outwards),
        };
        let bounds = Bounds { lower: side(-1), upper: side(1) };
        let binds = step == 0 && !chance(rng, self.degenerate);
        (bounds, if binds { active * rng.i64(1..=self.largest) } else { 0 })
    }
}

fn exact(value: i64) -> f64 {
    assert!(value.abs() < 1 << f64::MANTISSA_DIGITS);
    value as f64
}

/// Zeros, or if `wanted` a ray whose last item is 1 or -1.
fn ray(rng: &mut Rng, len: usize, wanted: bool) -> Vec<i64> {
    let density = if wanted { pick(rng, &[0.2, 0.5, 1.0]) } else { 0.0 };
    let item = |k: usize| match () {
        _ if wanted && k + 1 == len => nonzero(rng, 1),
        _ if chance(rng, density) => nonzero(rng, 4),
        _ => 0,
    };
    (0..len).map(item).collect()
}

/// The matrix by rows, a Farkas ray `y` and a direction `d`, with `Ad = 0` wherever `y` is not zero and
/// `A'y = 0` wherever `d` is not.
fn skeleton(rng: &mut Rng, traits: Traits) -> (Matrix, Vec<i64>, Vec<i64>) {
    let (least, most) = pick(rng, &[(0, 4), (2, 12), (5, 20), (10, 30), (10, 30), (20, 50)]);
    let rows = rng.u32(least.max(traits.no_interior.into())..=most) as usize;
    let cols = rng.u32(least.max(traits.unbounded_face.into())..=most + most / 2) as usize;
    let mut matrix = Matrix::random(rng, rows, cols);
    if traits.big_m {
        matrix.add_big_m(rng);
    }
    for _ in 0..2 {
        if traits.rank_deficient && chance(rng, 0.7) {
            matrix.lower_rank(rng);
        }
        matrix = matrix.transposed();
    }
    let (y, d) = (ray(rng, rows, traits.no_interior), ray(rng, cols, traits.unbounded_face));
    for (wanted, ray, other) in [(traits.unbounded_face, &d, &y), (traits.no_interior, &y, &d)] {
        let share = pick(rng, &[0.0, 0.5, 0.9, 1.0]);
        matrix.annul(ray, |k| wanted && (other[k] != 0 || chance(rng, share)));
        matrix = matrix.transposed();
    }
    (matrix, y, d)
}

/// From a ten-thousandth of a proof's `terms` to all of them, so that no tolerance can excuse it.
fn margin(rng: &mut Rng, terms: f64) -> f64 {
    (terms / exact(10_i64.pow(rng.u32(0..=4)))).floor() + 1.0
}

/// The model of `seed`, the same on every machine.
pub fn plant(seed: u64) -> (Lp, Traits) {
    let rng = &mut Rng::with_seed(seed);
    let traits = Traits::random(rng);
    let (by_rows, farkas, direction) = skeleton(rng, traits);
    let by_cols = by_rows.transposed();

    let habits = Habits::random(rng, traits, &[0.0, 0.0, 0.1, 0.3]);
    let zeros = pick(rng, &[0.0, 0.5, 0.9]);
    let value = |_| if chance(rng, zeros) { 0 } else { nonzero(rng, habits.largest) };
    let x: Vec<i64> = direction.iter().map(value).collect();
    let col = |j: usize| habits.bounds_around(rng, x[j], -dot(&by_cols.lines[j], &farkas), direction[j]);
    let (bounds, z): (Vec<Bounds>, Vec<i64>) = (0..x.len()).map(col).unzip();

    let habits = Habits::random(rng, traits, &[0.0, 0.3, 0.7, 1.0]);
    let (activity, steps) = (by_rows.times(&x), by_rows.times(&direction));
    let row = |i: usize| habits.bounds_around(rng, activity[i], farkas[i], steps[i]);
    let (rows, y): (Vec<Bounds>, Vec<i64>) = (0..farkas.len()).map(row).unzip();

    let costs: Vec<i64> = by_cols.times(&y).iter().zip(&z).map(|(price, z)| price + z).collect();
    let col = |j: usize| {
        let entries = by_cols.lines[j].iter().map(|&a| exact(a)).enumerate().filter(|entry| entry.1 != 0.0);
        Col { cost: exact(costs[j]), bounds: bounds[j], entries: entries.collect() }
    };
    let offset = pick(rng, &[0, 0, 7, -1000]);
    let (cols, truth) = ((0..x.len()).map(col).collect(), Truth::Optimal(exact(dot(&costs, &x) + offset)));
    let mut lp = Lp { sense: 1.0, offset: exact(offset), rows, cols, truth };

    let [x, y, farkas, direction] =
        [x, y, farkas, direction].map(|vector| vector.into_iter().map(exact).collect::<Vec<_>>());
    let terms = |lines: Vec<(f64, f64)>, ray: &[f64]| -> f64 {
        lines.iter().zip(ray).map(|((_, size), item)| size * item.abs()).sum()
    };
    if traits.dual_infeasible {
        let (last, gain) = (x.len() - 1, margin(rng, terms(lp.prices(&y), &direction)));
        lp.cols[last].cost -= gain * direction[last];
        lp.truth = Truth::Unbounded;
    }
    if traits.infeasible {
        let (last, shift) = (y.len() - 1, margin(rng, terms(lp.times(&x), &farkas)));
        lp.rows[last] = lp.rows[last].map(|side| side + shift * farkas[last]);
        lp.truth = Truth::Infeasible;
    }
    let octaves = traits.octaves;
    let lp = in_units(&lp, || 2_f64.powi(rng.i32(-octaves..=octaves)) * pick(rng, &[1.0, 1.0, -1.0]));
    (shuffled(&lp, rng), traits)
}
