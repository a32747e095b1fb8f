//! The engine's scaled copy of the model, which follows its edits.

use super::parameters::tolerances::SCALE_DRIFT;
use crate::linalg::scale::{Scaling, factors, power_of_two};
use crate::linalg::sparse::{Compressed, Lines, Matrix};
use crate::model::Edits;
use crate::runtime::ThreadPool;

/// The number of a row or column that has been deleted.
pub(super) const DELETED: u32 = u32::MAX;

/// An item for each variable.
#[derive(Clone, Default)]
pub(super) struct Data {
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

#[derive(Clone, Default)]
pub(super) struct ScaledLp {
    /// `[A I]`, by columns.
    matrix: Compressed,
    pub rows: usize,
    pub cols: usize,
    pub data: Data,
    /// A column's value, or a row's activity, over its variable. Each is a power of two, negative for a row.
    pub scale: Vec<f64>,
    /// Where the logical of each row stands if it is free and nonbasic.
    pub row_zeros: Vec<f64>,
    /// The entries that edits may still add or change before all is scaled anew.
    entries_to_rescale: usize,
}

/// How an edited matrix relates to the one before it.
pub(super) struct Succession {
    /// The new number of each old variable, or [`DELETED`].
    pub renumbered: Vec<u32>,
    /// For each new column, whether it has the old one's entries in all the rows that both matrices have.
    pub is_unchanged: Vec<bool>,
    /// The first row that is new.
    pub first_new_row: usize,
}

impl ScaledLp {
    pub fn variables(&self) -> usize {
        self.cols + self.rows
    }

    #[inline]
    pub fn matrix(&self) -> Lines<'_> {
        self.matrix.view()
    }

    #[inline]
    pub fn entries(&self, j: usize) -> impl Iterator<Item = (u32, f64)> + Clone + '_ {
        let (index, value) = self.matrix().line(j);
        index.iter().copied().zip(value.iter().copied())
    }

    /// `-[A I] x` for each row, with the size of its terms. The variables past the end of `x` are zero.
    pub fn row_residuals(&self, x: &[f64]) -> Vec<(f64, f64)> {
        let mut sums = vec![(0.0, 0.0); self.rows];
        for (j, &x) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
            for (i, a) in self.entries(j) {
                let (sum, terms) = &mut sums[i as usize];
                (*sum, *terms) = (*sum - a * x, *terms + (a * x).abs());
            }
        }
        sums
    }

    /// The work of a pass over everything, in entries visited.
    pub fn size(&self) -> usize {
        self.matrix.index.len() + 2 * self.variables()
    }

    /// The value of variable `j` that is zero to the user.
    pub fn zero(&self, j: usize) -> f64 {
        j.checked_sub(self.cols).map_or(0.0, |i| self.row_zeros[i])
    }

    /// The bound of variable `j` nearest to `value`; the user's zero if it has none.
    pub fn nearest_bound(&self, j: usize, value: f64) -> f64 {
        let (lower, upper) = (self.data.lower[j], self.data.upper[j]);
        let bound = if value - lower <= upper - value { lower } else { upper };
        if bound.is_finite() { bound } else { self.zero(j) }
    }

    /// Takes `matrix`, which came of the present one by `edits`. The data are left to the caller.
    pub fn take_matrix(&mut self, matrix: &Matrix, edits: &Edits, pool: &ThreadPool) -> Succession {
        let (rows, cols) = (matrix.depth(), matrix.lines());
        let (new_rows, first_new_row) = renumbering(edits.kept_rows.as_deref(), self.rows, rows);
        let (mut renumbered, _) = renumbering(edits.kept_cols.as_deref(), self.cols, cols);
        let mut is_unchanged = vec![false; cols];
        let mut changed_entries = matrix.nonzeros();
        let (mut row_scale, mut col_scale) = (vec![0.0; rows], vec![0.0; cols]);
        for (&i, scale) in new_rows.iter().zip(&self.scale[self.cols..]).filter(|(i, _)| **i != DELETED) {
            row_scale[i as usize] = -1.0 / scale;
        }
        for (old, j) in renumbered.iter().enumerate().filter(|(_, j)| **j != DELETED) {
            let j = *j as usize;
            col_scale[j] = self.scale[old];
            let survivors = self.entries(old).map(|(i, a)| (new_rows[i as usize] as usize, a));
            let mut entries = matrix.entries(j).take_while(|&(i, _)| i < first_new_row);
            let mut count = 0;
            is_unchanged[j] = survivors.filter(|&(i, _)| i != DELETED as usize).all(|entry| {
                count += 1;
                entries.next().map(|(i, a)| (i, row_scale[i] * a * col_scale[j])) == Some(entry)
            }) && entries.next().is_none();
            changed_entries -= if is_unchanged[j] { count } else { 0 };
        }

        if changed_entries >= self.entries_to_rescale {
            (row_scale, col_scale) = factors(matrix, Scaling::Balanced, pool);
            self.entries_to_rescale = 2 * matrix.nonzeros() + 1;
            is_unchanged.fill(false);
        } else {
            self.entries_to_rescale -= changed_entries;
            scale_new_rows(matrix, &col_scale, &mut row_scale, first_new_row);
            for j in (0..cols).filter(|&j| !is_unchanged[j]) {
                let largest =
                    matrix.entries(j).fold(0.0_f64, |most, (i, a)| most.max(a.abs() * row_scale[i]));
                if !(1.0 / SCALE_DRIFT..=SCALE_DRIFT).contains(&(largest * col_scale[j])) {
                    col_scale[j] = power_of_two(1.0 / largest);
                }
            }
        }
        self.fill(matrix, &row_scale, col_scale);
        renumbered.extend(new_rows.iter().map(|&i| i.saturating_add(cols as u32)));
        Succession { renumbered, is_unchanged, first_new_row }
    }

    fn fill(&mut self, matrix: &Matrix, row_scale: &[f64], col_scale: Vec<f64>) {
        let (given, Compressed { start, index, value }) = (matrix.view(), &mut self.matrix);
        (self.rows, self.cols) = (matrix.depth(), matrix.lines());
        start.clear();
        start.extend(given.start.iter().copied().chain((1..=self.rows).map(|i| matrix.nonzeros() + i)));
        index.clear();
        index.extend(given.index.iter().copied().chain(0..self.rows as u32));
        value.clear();
        value.reserve(index.len());
        for (j, scale) in col_scale.iter().enumerate() {
            value.extend(matrix.entries(j).map(|(i, a)| row_scale[i] * a * scale));
        }
        value.resize(index.len(), 1.0);
        self.scale = col_scale;
        self.scale.extend(row_scale.iter().map(|scale| -1.0 / scale));
    }
}

/// The new number of each of `old` lines, of which those that are `kept` come first among `new`; and their count.
fn renumbering(kept: Option<&[bool]>, old: usize, new: usize) -> (Vec<u32>, usize) {
    let mut count = 0;
    let number = |k: usize| {
        let is_kept = count < new && kept.is_none_or(|kept| kept[k]);
        count += usize::from(is_kept);
        if is_kept { count as u32 - 1 } else { DELETED }
    };
    ((0..old).map(number).collect(), count)
}

/// Brings the largest entry of each row from `first` on to one. A new column counts as it is written.
fn scale_new_rows(matrix: &Matrix, col_scale: &[f64], row_scale: &mut [f64], first: usize) {
    if first == row_scale.len() {
        return;
    }
    for (j, &scale) in col_scale.iter().enumerate() {
        let (index, value) = matrix.line(j);
        for (&i, a) in index.iter().zip(value).rev().take_while(|(i, _)| **i as usize >= first) {
            let largest = &mut row_scale[i as usize];
            *largest = largest.max(a.abs() * if scale == 0.0 { 1.0 } else { scale });
        }
    }
    row_scale[first..].iter_mut().for_each(|largest| *largest = power_of_two(1.0 / *largest));
}
