//! The program as the method sees it: equilibrated so that the norm of its matrix is at most one.

use super::parameters::RUIZ_PASSES;
use crate::linalg::sliced::Sliced;
use crate::linalg::sparse::inverse;
use crate::model::{Errors, Lp, Point, paired_bound, project};
use crate::runtime::ThreadPool;

/// The columns or the rows, in the method's order.
pub(super) struct Axis {
    pub lines: Sliced,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The model's number of each, and the factor by which its entries have been multiplied.
    origin: Vec<u32>,
    scale: Vec<f64>,
}

pub(super) struct Scaled {
    pub cost: Vec<f64>,
    pub cols: Axis,
    pub rows: Axis,
    offset: f64,
    has_costs: bool,
}

/// How good a point is, in the units of the model.
#[derive(Clone, Copy, Default)]
pub(crate) struct Quality {
    pub primal_objective: f64,
    pub dual_objective: f64,
    pub errors: Errors,
}

impl Axis {
    /// `bounds(k, factor)` are those of the model's line `k` once its entries have been multiplied by that factor.
    fn new(
        lines: Sliced,
        origin: Vec<u32>,
        scale: Vec<f64>,
        bounds: impl Fn(usize, f64) -> [f64; 2],
    ) -> Self {
        let (lower, upper) =
            origin.iter().zip(&scale).map(|(&k, &scale)| bounds(k as usize, scale).into()).collect();
        Self { lines, lower, upper, origin, scale }
    }

    /// The product of each line with `vector`, and the sum of the magnitudes of its terms.
    fn products_and_sizes<'s>(
        &self,
        vector: &[f64],
        scratch: &'s mut [Vec<f64>; 2],
        pool: &ThreadPool,
    ) -> [&'s [f64]; 2] {
        let [sums, sizes] = scratch.each_mut().map(|items| &mut items[..self.origin.len()]);
        self.lines.fold(vector, [sums, sizes], |[sum, size], term| [sum + term, size + term.abs()], pool);
        [sums, sizes]
    }

    /// The model's items for these, where they are values of the columns or duals of the rows.
    fn unscale(&self, items: &[f64]) -> Vec<f64> {
        let mut own = vec![0.0; items.len()];
        for ((&k, scale), item) in self.origin.iter().zip(&self.scale).zip(items) {
            own[k as usize] = item * scale;
        }
        own
    }
}

impl Scaled {
    pub fn new(lp: &Lp, pool: &ThreadPool) -> Self {
        let by_rows = lp.matrix.transposed_by(pool);
        let [col_order, row_order] = [&lp.matrix, &by_rows].map(Sliced::best_order);
        let (mut of_cols, mut of_rows) = pool.join(
            || Sliced::new(&lp.matrix, &col_order, &inverse(&row_order), pool),
            || Sliced::new(&by_rows, &row_order, &inverse(&col_order), pool),
        );
        drop(by_rows);
        let [col_scale, row_scale] = equilibrate([&of_cols, &of_rows], [lp.cols(), lp.rows()], pool);
        pool.join(
            || of_cols.scale(&col_scale, &row_scale, pool),
            || of_rows.scale(&row_scale, &col_scale, pool),
        );
        let cols =
            Axis::new(of_cols, col_order, col_scale, |j, scale| [lp.lower[j] / scale, lp.upper[j] / scale]);
        let rows = Axis::new(of_rows, row_order, row_scale, |i, scale| {
            [lp.row_lower[i] * scale, lp.row_upper[i] * scale]
        });
        let cost =
            cols.origin.iter().zip(&cols.scale).map(|(&j, scale)| lp.cost[j as usize] * scale).collect();
        Self { cost, cols, rows, offset: lp.offset, has_costs: lp.has_costs() }
    }

    pub fn unscale(&self, Point { x, y }: &Point) -> Point {
        Point { x: self.cols.unscale(x), y: self.rows.unscale(y) }
    }

    /// The size of the costs over that of the sides, which is the first guess at that of the duals over the values.
    pub fn balance(&self) -> f64 {
        let side = |(lower, upper): (&f64, &f64)| {
            [lower, upper]
                .into_iter()
                .filter(|side| side.is_finite())
                .fold(0.0_f64, |most, side| most.max(side.abs()))
        };
        let sides: f64 = self.rows.lower.iter().zip(&self.rows.upper).map(|sides| side(sides).powi(2)).sum();
        let costs: f64 = self.cost.iter().map(|cost| cost * cost).sum();
        (1.0 + costs.sqrt()) / (1.0 + sides.sqrt())
    }

    /// Measures each line against its own terms, as the checker will. `scratch` has two items for each line.
    pub fn quality(&self, Point { x, y }: &Point, scratch: &mut [Vec<f64>; 2], pool: &ThreadPool) -> Quality {
        let Self { cols, rows, cost, .. } = self;
        let [activity, terms] = rows.products_and_sizes(x, scratch, pool);
        let [primal] = pool.maxima(
            [activity, terms, &rows.lower, &rows.upper, &rows.scale],
            |[activity, terms, lower, upper, scale]| {
                [(activity - project(activity, lower, upper)).abs() / (scale + terms)]
            },
        );
        let [of_rows, rows_worth] =
            pool.sums([activity, y, &rows.lower, &rows.upper], |[activity, y, lower, upper]| {
                let side = if y == 0.0 { 0.0 } else { paired_bound(y, lower, upper) };
                [y * side, (y * (activity - side)).abs()]
            });
        // With no costs, zero duals are exact.
        if !self.has_costs {
            let errors = Errors { primal, ..Errors::default() };
            return Quality { primal_objective: self.offset, dual_objective: self.offset, errors };
        }
        let [priced, terms] = cols.products_and_sizes(y, scratch, pool);
        let [dual] = pool.maxima(
            [cost, priced, terms, &cols.lower, &cols.upper, &cols.scale],
            |[cost, priced, terms, lower, upper, scale]| {
                let (z, size) = (cost - priced, scale + cost.abs() + terms);
                [if paired_bound(z, lower, upper).is_finite() { 0.0 } else { z.abs() / size }]
            },
        );
        let [of_cols, cols_worth] =
            pool.sums([cost, priced, x, &cols.lower, &cols.upper], |[cost, priced, x, lower, upper]| {
                let (z, bound) = (cost - priced, paired_bound(cost - priced, lower, upper));
                let bound = if bound.is_finite() { bound } else { 0.0 };
                [z * bound, (z * (x - bound)).abs()]
            });
        let primal_objective = self.offset + pool.dot(&self.cost, x);
        let gap = (rows_worth + cols_worth) / (1.0 + primal_objective.abs());
        Quality {
            primal_objective,
            dual_objective: self.offset + of_rows + of_cols,
            errors: Errors { primal, dual, gap },
        }
    }
}

/// Factors for the columns and the rows: Ruiz's, and then Pock and Chambolle's, which divide each line by the root of
/// its sum. The norm of the matrix is then at most one.
fn equilibrate(matrix: [&Sliced; 2], counts: [usize; 2], pool: &ThreadPool) -> [Vec<f64>; 2] {
    let mut scales = counts.map(|count| vec![1.0; count]);
    let mut next = scales.clone();
    let mut pass = |is_last: bool| {
        for (own, lines) in matrix.into_iter().enumerate() {
            let (crossing, sizes) = (&scales[1 - own], &mut next[own]);
            if is_last {
                lines.fold(crossing, [sizes], |[sum], term| [sum + term.abs()], pool);
            } else {
                lines.fold(
                    crossing,
                    [sizes],
                    |[most], term| [if term.abs() > most { term.abs() } else { most }],
                    pool,
                );
            }
            pool.update(
                sizes,
                [&scales[own]],
                |size, [scale]| if size > 0.0 { (scale / size).sqrt() } else { 1.0 },
            );
        }
        std::mem::swap(&mut scales, &mut next);
        scales != next
    };
    for _ in 0..RUIZ_PASSES {
        if !pass(false) {
            break;
        }
    }
    pass(true);
    scales
}
