//! Takes out of a model what depends only on how it was written, and puts it back into the answer.
//!
//! The origin moves to the nearest point within the columns' bounds, which takes out the fixed columns too.
//! The objective loses its constant. Amounts and costs that are counted in too large a unit are multiplied by
//! a power of two. So in all later stages, 1 is no larger than the model's typical data.

mod units;

pub(crate) use units::Units;

use crate::linalg::scale::geometric_mean;
use crate::model::{Lp, Model, Objective, project};
use crate::runtime::ThreadPool;

/// The share of its terms by which a side that a program has summed up may be out.
const SIDE_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Times any finite bound, and summed over any row, this stays finite.
const LARGEST_MOVED_ENTRY: f64 = 1e270;
/// Amounts or costs whose typical size is below this are raised to the next two. That leaves digits for the smaller
/// data, and for an objective whose terms cancel. Penalties make costs spread the more widely.
const LEAST_TYPICAL: f64 = 0.125;
const RAISED_AMOUNT: f64 = 64.0;
const RAISED_COST: f64 = 4096.0;
/// The origin may be optimal. The objective from there then counts as this share of a typical term.
const LEAST_SHARE_OF_TERM: f64 = 1e-3;

pub(crate) struct Normalized {
    pub lp: Lp,
    pub units: Units,
    pub objective: Objective,
    /// For each row, the size of its terms from columns fixed at other than whole numbers, as an earlier solve
    /// leaves them, and the rounding that its sides may carry.
    pub fixed_terms: Vec<f64>,
    pub side_rounding: Vec<f64>,
    pub cols: Change,
    pub rows: Change,
    /// A cost here over the user's, negative if the user maximises.
    pub cost_factor: f64,
}

/// A value here is `factor * (the user's - origin)`.
pub(crate) struct Change {
    origin: Vec<f64>,
    factor: f64,
}

impl Normalized {
    pub fn new(model: &Model, pool: &ThreadPool) -> Self {
        let mut lp = Lp::new(model);
        // Rounding must not mend crossed bounds, nor a sum overflow.
        let moves =
            !lp.has_crossed_bounds() && lp.matrix.view().value.iter().all(|a| a.abs() < LARGEST_MOVED_ENTRY);
        let nearest = |j| if moves { project(0.0, lp.lower[j], lp.upper[j]) } else { 0.0 };
        // Zeros that are never written take no memory.
        let mut origin = vec![0.0; lp.cols()];
        pool.polled(0..lp.cols()).filter(|&j| nearest(j) != 0.0).for_each(|j| origin[j] = nearest(j));
        let cost_of_origin: f64 = lp.cost.iter().zip(&origin).map(|(c, x)| c * x).sum();
        let constant = std::mem::take(&mut lp.offset) + cost_of_origin;
        let Moved { activity, mut fixed_terms, mut side_rounding } = move_origin(&mut lp, &origin);

        let mut units = Units::new(&lp, &fixed_terms, pool);
        let values = (0..lp.cols()).map(|j| units.value(j));
        let amount = raising_factor(units.row.iter().copied().chain(values), RAISED_AMOUNT);
        // Small costs beside ordinary ones break ties, and need no more digits than their own.
        let has_ordinary_cost = lp.cost.iter().any(|cost| cost.abs() >= 1.0);
        let price =
            raising_factor(units.cost.iter().copied(), if has_ordinary_cost { 1.0 } else { RAISED_COST });
        let bounds = [&mut lp.lower, &mut lp.upper, &mut lp.row_lower, &mut lp.row_upper];
        let sizes = [&mut units.row, &mut fixed_terms, &mut side_rounding];
        bounds
            .into_iter()
            .chain(sizes)
            .flatten()
            .filter(|value| **value != 0.0)
            .for_each(|value| *value *= amount);
        pool.poll();
        lp.cost.iter_mut().chain(&mut units.cost).for_each(|cost| *cost *= price);

        let cost_factor = model.sense.sign() * price;
        units.term *= amount * price;
        let least_size = (LEAST_SHARE_OF_TERM * units.term).min(cost_of_origin.abs() * amount * price);
        Self {
            lp,
            units,
            objective: Objective {
                constant: constant * amount * price,
                factor: amount * cost_factor,
                least_size,
            },
            fixed_terms,
            side_rounding,
            cols: Change { origin, factor: amount },
            rows: Change { origin: activity, factor: amount },
            cost_factor,
        }
    }

    /// For each column and then each row, an amount in the user's terms that is no larger than its typical value.
    pub fn small_amounts(&self) -> Vec<f64> {
        let units = (0..self.lp.cols()).map(|j| self.units.value(j)).chain(self.units.row.iter().copied());
        units.map(|unit| unit.min(1.0) / self.cols.factor).collect()
    }

    /// The value in `model` of column `j`, for its `value` here.
    pub fn col_value(&self, model: &Model, j: usize, value: f64) -> f64 {
        self.cols.restore(
            j,
            value,
            [self.lp.lower[j], self.lp.upper[j]],
            [model.col_lower[j], model.col_upper[j]],
        )
    }

    /// The same for the activity of row `i`.
    pub fn row_value(&self, model: &Model, i: usize, value: f64) -> f64 {
        let own = [self.lp.row_lower[i], self.lp.row_upper[i]];
        self.rows.restore(i, value, own, [model.row_lower[i], model.row_upper[i]])
    }
}

impl Change {
    /// The user's origin of line `k`, in the units here.
    pub fn origin(&self, k: usize) -> f64 {
        self.factor * self.origin[k]
    }

    /// The user's value of line `k`, whose bounds are `own` here and `users` there. A bound maps to the bound.
    fn restore(&self, k: usize, value: f64, own: [f64; 2], users: [f64; 2]) -> f64 {
        // Adding zero turns -0 into 0.
        let restored = self.origin[k] + value / self.factor + 0.0;
        match own.iter().position(|&bound| value == bound) {
            Some(side) => users[side] + 0.0,
            None if own[0] < value && value < own[1] => project(restored, users[0], users[1]),
            None => restored,
        }
    }
}

/// What the move of the origin has taken out of each row.
struct Moved {
    activity: Vec<f64>,
    fixed_terms: Vec<f64>,
    side_rounding: Vec<f64>,
}

fn move_origin(lp: &mut Lp, origin: &[f64]) -> Moved {
    let [mut activity, mut lost, mut fixed_terms, mut side_rounding] = [(); 4].map(|()| vec![0.0; lp.rows()]);
    for (j, &x) in origin.iter().enumerate().filter(|(_, x)| **x != 0.0) {
        let is_inexact = lp.lower[j] == lp.upper[j] && x.fract() != 0.0;
        for (i, a) in lp.matrix.entries(j) {
            // Knuth's two-sum keeps what the addition rounds away.
            let (term, before) = (a * x, activity[i]);
            activity[i] += term;
            let added: f64 = activity[i] - before;
            lost[i] += (before - (activity[i] - added)) + (term - added);
            side_rounding[i] += SIDE_ROUNDING * term.abs();
            fixed_terms[i] += if is_inexact { term.abs() } else { 0.0 };
        }
        lp.lower[j] -= x;
        lp.upper[j] -= x;
    }
    for sides in [&mut lp.row_lower, &mut lp.row_upper] {
        for (i, side) in sides.iter_mut().enumerate().filter(|(_, side)| side.is_finite()) {
            let moved = (*side - activity[i]) - lost[i];
            *side = if moved.abs() <= side_rounding[i] { 0.0 } else { moved };
        }
    }
    Moved { activity, fixed_terms, side_rounding }
}

/// The power of two by which to multiply data of these `units`.
fn raising_factor(units: impl Iterator<Item = f64>, raised: f64) -> f64 {
    geometric_mean(units).filter(|&typical| typical < LEAST_TYPICAL).map_or(1.0, |typical| raised / typical)
}
