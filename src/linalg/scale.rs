//! Row and column scaling by powers of two, which change no digit of the data.

use super::parameters::scaling::{BALANCED_SPREAD, GEOMETRIC_PASSES, LARGEST_FACTOR};
use crate::linalg::sparse::{Line, Matrix};
use crate::runtime::ThreadPool;

/// Which magnitude of each row and column is brought to one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scaling {
    /// The geometric mean of the extremes. It undoes any choice of units, but a tiny entry that means
    /// nothing distorts it.
    Geometric,
    /// The same, but deaf to entries far below the largest.
    Balanced,
}

/// The power of two nearest to `factor`; 1 if it is zero or not finite.
pub(crate) fn power_of_two(factor: f64) -> f64 {
    const MANTISSA: u64 = (1 << 52) - 1;
    if !factor.is_normal() {
        return 1.0;
    }
    f64::from_bits(
        (factor.clamp(1.0 / LARGEST_FACTOR, LARGEST_FACTOR) * std::f64::consts::SQRT_2).to_bits() & !MANTISSA,
    )
}

/// Factors `(r, c)` that bring the entries `r[i] * a[i][j] * c[j]` near one, with the largest of each
/// column about one, as Mészáros's choice of epsilon assumes.
pub(crate) fn factors(cols: &Matrix, scaling: Scaling, pool: &ThreadPool) -> (Vec<f64>, Vec<f64>) {
    let spread = if scaling == Scaling::Balanced { BALANCED_SPREAD } else { 0.0 };
    let (mut row_scale, mut col_scale) = (vec![1.0; cols.depth()], vec![1.0; cols.lines()]);
    let lines = cols.view();
    if lines.value.iter().all(|a| a.abs() == 1.0) {
        return (row_scale, col_scale);
    }
    let widen = |(least, most): (f64, f64), a: f64| {
        (if a < least { a } else { least }, if a > most { a } else { most })
    };
    let extent = |Line { index, value }: Line, row_scale: &[f64]| {
        index
            .iter()
            .zip(value)
            .map(|(&i, a)| a.abs() * row_scale[i as usize])
            .fold((f64::INFINITY, 0.0), widen)
    };
    let centre = |(least, most): (f64, f64)| power_of_two(1.0 / (least.max(most * spread) * most).sqrt());
    let len = cols.depth().div_ceil(cols.crossing_parts(pool)).max(1);
    for pass in 0..GEOMETRIC_PASSES {
        if pass > 0 {
            pool.per_line(cols, [&mut col_scale], |col, _| [centre(extent(col, &row_scale))]);
        }
        let has_changed = pool.map(row_scale.chunks_mut(len).enumerate(), |(part, scales)| {
            let rows = part * len..part * len + scales.len();
            let mut extents = vec![(f64::INFINITY, 0.0); rows.len()];
            for (j, scale) in pool.polled(&col_scale).enumerate() {
                let (index, value) = lines.within(j, &rows);
                for (&i, a) in index.iter().zip(value) {
                    let extent = &mut extents[i as usize - rows.start];
                    *extent = widen(*extent, a.abs() * scale);
                }
            }
            let changes =
                scales.iter_mut().zip(extents).map(|(old, new)| std::mem::replace(old, centre(new)) != *old);
            changes.filter(|&has_changed| has_changed).count() > 0
        });
        if pass > 0 && !has_changed.contains(&true) {
            break;
        }
    }
    pool.per_line(cols, [&mut col_scale], |col, _| [power_of_two(1.0 / extent(col, &row_scale).1)]);
    (row_scale, col_scale)
}

/// The geometric mean of the finite nonzero `values`, as a power of two.
pub(crate) fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let exponents =
        values.filter(|value| value.is_normal()).map(|value| (value.abs().to_bits() >> 52) as i64 - 1023);
    let (sum, count) = exponents.fold((0, 0), |(sum, count), exponent| (sum + exponent, count + 1));
    sum.checked_div(count).map(|exponent| 2_f64.powi(exponent as i32))
}

/// The factor that brings that mean to one.
pub(crate) fn centring_factor(values: impl Iterator<Item = f64>) -> f64 {
    geometric_mean(values).map_or(1.0, |mean| power_of_two(1.0 / mean))
}
