//! The model's own units of amount and of cost: the typical size of its data once the matrix is equilibrated.

use crate::linalg::scale::{Scaling, factors, geometric_mean};
use crate::model::Lp;
use crate::runtime::ThreadPool;

/// A bound that allows the origin only limits, and is often a huge number that stands for none. It counts up
/// to this many times the typical demand.
const LARGEST_LIMIT: f64 = 1e3;
/// What a few roundings leave of numbers near one, as of 0.1 + 0.2 - 0.3. It grows with the largest datum, up
/// to this one.
const DUST: f64 = 4e-15;
const LARGEST_SOURCE_OF_DUST: f64 = 1e4;
/// What an inexact answer leaves of a side that it should meet, as a share of the other data.
const REMAINDER: f64 = 1e-6;

/// The typical size of each row's activity, each column's value and each reduced cost.
pub(crate) struct Units {
    pub row: Vec<f64>,
    pub cost: Vec<f64>,
    /// A column's value times its reduced cost, which is the same for all.
    pub term: f64,
}

/// The size of a bound or a cost, as written and after equilibration.
#[derive(Clone, Copy)]
struct Datum {
    written: f64,
    scaled: f64,
    /// Whether it forbids the origin.
    is_demand: bool,
    /// Whether inexact fixed values have gone into it.
    is_inexact: bool,
}

impl Datum {
    fn new(value: f64, scale: f64, is_demand: bool) -> Self {
        Self { written: value.abs(), scaled: value.abs() * scale, is_demand, is_inexact: false }
    }

    fn of_bounds(lower: f64, upper: f64, scale: f64) -> [Self; 2] {
        if lower == upper {
            [Self::new(lower, scale, true), Self::new(0.0, scale, false)]
        } else {
            [Self::new(lower, scale, lower > 0.0), Self::new(upper, scale, upper < 0.0)]
        }
    }
}

impl Units {
    pub fn value(&self, j: usize) -> f64 {
        self.term / self.cost[j]
    }

    /// `lp` has its origin within the bounds of its columns. Fixed columns, and rows of those alone, do not count.
    pub fn new(lp: &Lp, fixed_terms: &[f64], pool: &ThreadPool) -> Self {
        let (row_scale, col_scale) = factors(&lp.matrix, Scaling::Geometric, pool);
        let cols = (0..lp.cols()).filter(|&j| lp.lower[j] < lp.upper[j]);
        let mut counts = vec![false; lp.rows()];
        cols.clone().flat_map(|j| lp.matrix.line(j).0).for_each(|&i| counts[i as usize] = true);
        let sides = |counted: bool| {
            let rows = (0..lp.rows()).filter(|&i| counts[i] == counted).collect::<Vec<_>>().into_iter();
            rows.flat_map(|i| {
                let sides = Datum::of_bounds(lp.row_lower[i], lp.row_upper[i], row_scale[i]);
                sides.map(|side| Datum { is_inexact: fixed_terms[i] > 0.0, ..side })
            })
        };
        let bounds =
            cols.clone().flat_map(|j| Datum::of_bounds(lp.lower[j], lp.upper[j], 1.0 / col_scale[j]));
        let mut amounts = without_dust(pool.polled(sides(true).chain(bounds)));
        if !amounts.iter().any(|datum| datum.is_demand) {
            amounts.extend(without_dust(sides(false)));
        }
        let fixed = fixed_terms.iter().zip(&row_scale).map(|(terms, scale)| terms * scale);
        pool.poll();
        drop_remainders(&mut amounts, fixed.filter(|size| size.is_normal()).collect());
        let costs = without_dust(pool.polled(cols).map(|j| Datum::new(lp.cost[j], col_scale[j], true)));
        let (amount, cost) = (typical(&amounts), typical(&costs));
        pool.poll();
        Self {
            row: row_scale.iter().map(|scale| amount / scale).collect(),
            term: amount * cost,
            cost: col_scale.iter().map(|scale| cost / scale).collect(),
        }
    }
}

fn without_dust(data: impl Iterator<Item = Datum>) -> Vec<Datum> {
    let mut data: Vec<Datum> = data.filter(|datum| datum.scaled.is_normal()).collect();
    let largest = data.iter().fold(1.0_f64, |most, datum| most.max(datum.written.min(datum.scaled)));
    data.retain(|datum| datum.written.max(datum.scaled) > DUST * largest.min(LARGEST_SOURCE_OF_DUST));
    data
}

/// Drops what is left of sides that inexact values nearly meet: the data that are tiny beside many demands or
/// `fixed` terms. If the model has inexact fixed values, all its demands may be such, so its limits count too.
fn drop_remainders(data: &mut Vec<Datum>, fixed: Vec<f64>) {
    let (demands, limits) =
        (data.iter().filter(|datum| datum.is_demand), data.iter().filter(|datum| !datum.is_demand));
    let by_demands = quantile(demands.map(|datum| datum.scaled).chain(fixed.iter().copied()).collect(), 0.75);
    // A limit near the demands may be a remainder itself.
    let is_own = |limit: &&Datum| !limit.is_inexact || limit.scaled > LARGEST_LIMIT * by_demands;
    let own_limits = || limits.filter(is_own).map(|limit| limit.scaled).collect();
    let by_limits = if fixed.is_empty() { 0.0 } else { quantile(own_limits(), 0.25) };
    data.retain(|datum| {
        let reference = if datum.is_inexact {
            by_demands.max(by_limits)
        } else {
            by_demands * f64::from(datum.is_demand)
        };
        datum.scaled >= REMAINDER * reference
    });
}

/// Zero if there are no `values`.
fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let rank = (share * values.len() as f64) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f64::total_cmp).1 }
}

/// The geometric mean of the scaled `data`, without huge limits; 1 if there are none.
fn typical(data: &[Datum]) -> f64 {
    let demands = data.iter().filter(|datum| datum.is_demand).map(|datum| datum.scaled);
    let least = || LARGEST_LIMIT * data.iter().fold(f64::INFINITY, |least, datum| least.min(datum.scaled));
    let most = LARGEST_LIMIT * geometric_mean(demands).unwrap_or_else(least);
    let counted = data.iter().filter(|datum| datum.is_demand || datum.scaled <= most);
    geometric_mean(counted.map(|datum| datum.scaled)).unwrap_or(1.0)
}
