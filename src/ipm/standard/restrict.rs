//! A standard form without some of its rows and columns.

use super::{Ones, Side, Standard};
use crate::linalg::sparse::{MatrixBuilder, TwoWay};

/// The items of `values` at `indices`.
pub(crate) fn gather<T: Copy>(values: &[T], indices: &[u32]) -> Vec<T> {
    indices.iter().map(|&k| values[k as usize]).collect()
}

impl Standard {
    /// The pair of column `j` on the lower (0) or the upper (1) `side`, if that bound is finite.
    #[inline]
    pub fn pair(&self, j: usize, side: usize) -> Option<usize> {
        let Side { cols, pairs, .. } = &self.sides[side];
        cols.contains(&j).then(|| pairs.start + j - cols.start)
    }

    /// The pairs of `cols`, in order.
    pub fn pairs_of(&self, cols: &[u32]) -> Vec<u32> {
        let of_side = |side| cols.iter().filter_map(move |&j| self.pair(j as usize, side));
        of_side(0).chain(of_side(1)).map(|pair| pair as u32).collect()
    }

    /// The form of the ascending `rows` and `cols` alone. The other columns stay at their value in `held`,
    /// which is zero for these.
    pub fn restricted(&self, rows: &[u32], cols: &[u32], held: &[f64]) -> Self {
        let (mut rhs, mut row_ones, mut offset) = (self.rhs.clone(), self.ones.row.clone(), self.offset);
        for (j, &value) in held.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
            offset += self.cost[j] * value;
            for (i, a) in self.matrix.cols.entries(j) {
                rhs[i] -= a * value;
                // Still one of the terms against which the row's error is judged.
                row_ones[i] += (a * value).abs();
            }
        }
        let mut row_of = vec![None; self.rows()];
        rows.iter().zip(0_u32..).for_each(|(&i, row)| row_of[i as usize] = Some(row));
        let nonzeros = cols.iter().map(|&j| self.matrix.cols.len_of(j as usize)).sum();
        let mut matrix = MatrixBuilder::new(rows.len(), nonzeros);
        for &j in cols {
            let entries = self.matrix.cols.entries(j as usize);
            matrix.push(entries.filter_map(|(i, a)| Some((row_of[i]? as usize, a))));
        }
        let [free, unboxed] =
            self.sides.each_ref().map(|side| cols.partition_point(|&j| (j as usize) < side.cols.start));
        Self {
            matrix: TwoWay::from_cols(matrix.finish()),
            cost: gather(&self.cost, cols),
            rhs: gather(&rhs, rows),
            offset,
            bounds: gather(&self.bounds, &self.pairs_of(cols)),
            sides: Side::both(free, unboxed, cols.len()),
            ones: Ones {
                row: gather(&row_ones, rows),
                value: self.ones.value,
                cost: gather(&self.ones.cost, cols),
                objective: self.ones.objective,
            },
            row_limits: gather(&self.row_limits, rows),
            cost_limits: gather(&self.cost_limits, cols),
            variables: gather(&self.variables, cols),
            col_scale: gather(&self.col_scale, cols),
            unscaled_size: self.unscaled_size,
            fixed: self.fixed.clone(),
            row_scale: gather(&self.row_scale, rows),
            row_origins: gather(&self.row_origins, rows),
            dual_scale: self.dual_scale,
        }
    }
}
