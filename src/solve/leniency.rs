//! The one leniency: a contradiction that rounding or an earlier solve could have left in the sides, bounds and costs
//! is passed over. The model is then eased by about as little as it takes, and solved again.

use super::parameters::leniency::{
    ALL_DIGITS, COMPUTED_DIGITS, EASING_GROWTH, LAST_DIGITS, MOST_ROUNDS, STRAY_SHARE,
};
use crate::certify::Ray;
use crate::model::{
    Completed, Decimal, Lp, MOST_UNITS, Point, SUM_ROUNDING, has_few_bits, is_rounding_residue, is_whole,
    project,
};
use crate::normalize::Units;

/// How far each datum of a model may be out, and how much of that has been used.
pub(super) struct Leniency {
    /// The model as the user gave it.
    pub given: Lp,
    /// For the lower and the upper bound of each column, and then of each row.
    of_bounds: Vec<[f64; 2]>,
    of_costs: Vec<f64>,
    /// The shares in use: of the bounds', and of the costs'.
    used: [f64; 2],
    rounds: usize,
}

/// How far `value` may be out, if an earlier solve can have left an error of `error` in it.
fn uncertainty(value: f64, error: f64) -> f64 {
    if is_whole(value) || has_few_bits(value) && !is_rounding_residue(value) {
        return 0.0;
    }
    let decimal = Decimal::of(value);
    let of_solve = match decimal.digits() {
        ..COMPUTED_DIGITS => 0.0,
        COMPUTED_DIGITS..ALL_DIGITS => error.min(LAST_DIGITS * 10_f64.powi(decimal.exponent)),
        _ => error,
    };
    of_solve + value.abs() * if is_rounding_residue(value) { 1.0 } else { SUM_ROUNDING }
}

impl Leniency {
    /// `point` is where the search has ended, if that is known.
    pub fn new(lp: &Lp, units: &Units, tolerance: f64, point: Option<&Completed>) -> Self {
        let error =
            |size: f64, unit: f64, share: f64| tolerance * size.max(share * unit.min(units.one_amount));
        // A side may have been summed from the columns' origins. A fixed column's error goes to its rows.
        let (mut of_bounds, mut rows) = (Vec::new(), vec![(0.0, false, 0.0); lp.rows()]);
        for j in 0..lp.cols() {
            let (origin, most) = (project(0.0, lp.lower[j], lp.upper[j]), MOST_UNITS * units.value(j));
            let share = if lp.lower[j] == lp.upper[j] { 1.0 } else { STRAY_SHARE };
            let own = lp
                .bounds_of(j)
                .map(|bound| uncertainty(bound, error(bound.abs().min(most), units.value(j), share)));
            let fixed = if lp.lower[j] == lp.upper[j] { own[0] } else { 0.0 };
            of_bounds.push(own.map(|own| own - fixed));
            for (i, a) in lp.matrix.entries(j).filter(|_| origin != 0.0) {
                let (terms, has_fraction, error) = &mut rows[i];
                (*terms, *error) = (*terms + (a * origin).abs(), *error + a.abs() * fixed);
                *has_fraction |= !(is_whole(a) && is_whole(origin));
            }
        }
        let [of_rows, of_cols] =
            point.map_or([vec![0.0; lp.rows()], vec![0.0; lp.cols()]], |point| computed_terms(lp, point));
        let of_sum = |terms: f64| (SUM_ROUNDING * terms).min(tolerance);
        for (i, (terms, has_fraction, fixed)) in rows.into_iter().enumerate() {
            of_bounds.push(lp.bounds_of(lp.cols() + i).map(|side| {
                let rounding = if has_fraction || !is_whole(side) { SUM_ROUNDING * terms } else { 0.0 };
                let size = side.abs().min(units.side[i] + fixed / tolerance);
                uncertainty(side, error(size, units.row[i], STRAY_SHARE))
                    + rounding
                    + fixed
                    + of_sum(of_rows[i])
            }));
        }
        let of_cost = |(&cost, terms): (&f64, f64)| uncertainty(cost, tolerance * cost.abs()) + of_sum(terms);
        let of_costs = lp.cost.iter().zip(of_cols).map(of_cost).collect();
        Self { given: lp.clone(), of_bounds, of_costs, used: [0.0; 2], rounds: 0 }
    }

    /// Whether the margin of a ray is far too large for the leniency, which takes only one pass to tell.
    pub fn is_out_of_reach(lp: &Lp, farkas: &Ray, tolerance: f64) -> bool {
        let size = |k: usize| {
            let fractions = lp.bounds_of(k).into_iter().filter(|&bound| !is_whole(bound));
            fractions.fold(0.0, |most, bound| (1.0 + bound.abs()).max(most))
        };
        let of_rows = farkas.items.iter().enumerate().map(|(i, y)| y.abs() * (1.0 + size(lp.cols() + i)));
        let of_cols = (0..lp.cols()).map(|j| {
            let weight = size(j) + SUM_ROUNDING / tolerance * project(0.0, lp.lower[j], lp.upper[j]).abs();
            if weight == 0.0 { 0.0 } else { weight * lp.matrix.view().at(j).dot_and_size(&farkas.items).1 }
        });
        farkas.margin > 2.0 * (tolerance + SUM_ROUNDING) * of_rows.chain(of_cols).sum::<f64>()
    }

    /// The same for an improving ray.
    pub fn gains_too_much(lp: &Lp, improving: &Ray, tolerance: f64) -> bool {
        let terms = improving.items.iter().zip(&lp.cost).map(|(step, cost)| step.abs() * (1.0 + cost.abs()));
        improving.margin > 2.0 * (tolerance + SUM_ROUNDING) * terms.sum::<f64>()
    }

    /// What the whole leniency takes from the margin of a Farkas ray.
    pub fn reach(&self, farkas: &[f64]) -> f64 {
        let images = (0..self.given.cols()).map(|j| -self.given.matrix.view().at(j).dot(farkas));
        let multipliers = images.chain(farkas.iter().copied()).zip(&self.of_bounds);
        multipliers.map(|(multiplier, own)| multiplier.abs() * own[usize::from(multiplier < 0.0)]).sum()
    }

    /// Uses more of share `which`, if what is left of its `reach` covers `margin`. Returns the increase.
    fn take(&mut self, which: usize, margin: f64, reach: f64) -> Option<f64> {
        let before = self.used[which];
        self.rounds += 1;
        if !(margin <= (1.0 - before) * reach * (1.0 + SUM_ROUNDING)
            && reach > 0.0
            && self.rounds <= MOST_ROUNDS)
        {
            return None;
        }
        self.used[which] = (before + 2.0 * margin / reach).max(EASING_GROWTH * before).min(1.0);
        Some(self.used[which] - before).filter(|&more| more > 0.0)
    }

    /// `lp` with wider bounds, if they may be wide enough to undo its `farkas` ray.
    pub fn ease_bounds(&mut self, lp: &Lp, farkas: &Ray) -> Option<Lp> {
        self.take(0, farkas.margin, self.reach(&farkas.items))?;
        let mut eased = lp.clone();
        let lower = eased.lower.to_mut().iter_mut().chain(eased.row_lower.to_mut());
        for (k, (lower, upper)) in
            lower.zip(eased.upper.to_mut().iter_mut().chain(eased.row_upper.to_mut())).enumerate()
        {
            let ([given_lower, given_upper], [down, up]) = (self.given.bounds_of(k), self.of_bounds[k]);
            // A free column that easing the costs has fixed stays so.
            if given_lower.is_finite() {
                *lower = moved(given_lower, -self.used[0] * down);
            }
            if given_upper.is_finite() {
                *upper = moved(given_upper, self.used[0] * up);
            }
        }
        Some(eased)
    }

    /// `lp` with costs that undo its `improving` ray, if they may.
    pub fn ease_costs(&mut self, lp: &Lp, improving: &Ray) -> Option<Lp> {
        let (ray, mut eased) = (&improving.items, lp.clone());
        let reach = |j: usize| ray[j].abs() * self.of_costs[j];
        let (total, loosest) =
            ((0..lp.cols()).map(reach).sum(), (0..lp.cols()).max_by(|&a, &b| reach(a).total_cmp(&reach(b)))?);
        // Along a whole line no cost but zero has an optimum, and any point of it is as good as another.
        let [change, _] = lp.images(&Point { x: ray.clone(), y: vec![0.0; lp.rows()] });
        let moving = ray
            .iter()
            .chain(&change)
            .enumerate()
            .filter(|(_, step)| step.abs() > SUM_ROUNDING * lp.cols() as f64);
        if improving.margin <= total
            && moving.map(|(k, _)| lp.bounds_of(k)).all(|bounds| bounds.iter().all(|b| b.is_infinite()))
        {
            return (eased.replace_bounds(loosest, [0.0; 2]) == [f64::NEG_INFINITY, f64::INFINITY])
                .then_some(eased);
        }
        self.take(1, improving.margin, total)?;
        for (j, cost) in eased.cost.to_mut().iter_mut().enumerate() {
            let only_way =
                f64::from(i8::from(lp.upper[j].is_infinite()) - i8::from(lp.lower[j].is_infinite()));
            if let way @ (..0.0 | 1.0..) = if ray[j] == 0.0 { only_way } else { ray[j].signum() } {
                *cost = moved(self.given.cost[j], way * self.used[1] * self.of_costs[j]);
            }
        }
        Some(eased)
    }

    /// The most that a side, a bound or a cost of the `eased` model has been moved, or that the reduced cost `z` of a
    /// free column that it has fixed is out.
    pub fn largest_change(&self, eased: &Lp, z: &[f64]) -> f64 {
        let given = &self.given;
        let bounds = (0..self.of_bounds.len()).flat_map(|k| {
            let of_line = move |(given, eased): (f64, f64)| match given.is_finite() {
                true => eased - given,
                false => z.get(k).copied().filter(|_| eased.is_finite()).unwrap_or(0.0),
            };
            given.bounds_of(k).into_iter().zip(eased.bounds_of(k)).map(of_line)
        });
        bounds
            .chain(given.cost.iter().zip(&eased.cost).map(|(a, b)| a - b))
            .fold(0.0, |most, change| change.abs().max(most))
    }
}

/// The size of the terms at `point` that have a computed entry, in each row and in each reduced cost. A side or a cost
/// that was meant to balance such terms does so only to their rounding.
fn computed_terms(lp: &Lp, point: &Completed) -> [Vec<f64>; 2] {
    let (mut of_rows, mut of_cols) = (vec![0.0; lp.rows()], vec![0.0; lp.cols()]);
    for (j, of_col) in of_cols.iter_mut().enumerate() {
        for (i, a) in lp.matrix.entries(j).filter(|&(i, _)| point.x[j] != 0.0 || point.y[i] != 0.0) {
            if !has_few_bits(a) && !is_whole(a) && Decimal::of(a).digits() >= ALL_DIGITS {
                of_rows[i] += (a * point.x[j]).abs();
                *of_col += (a * point.y[i]).abs();
            }
        }
    }
    [of_rows, of_cols]
}

/// `value + step`, but at least the next double that way.
fn moved(value: f64, step: f64) -> f64 {
    match step {
        0.0 => value,
        ..0.0 => (value + step).min(value.next_down()),
        _ => (value + step).max(value.next_up()),
    }
}
