//! Changing a model. Each call checks all of its input before it changes anything.

use super::capacity::grow;
use super::check::{bounds, finite};
use super::columns::place;
use super::{Axis, Model, Sense};
use crate::error::Result;
use crate::runtime::memory::collected;

/// Editing. A call that fails changes nothing.
///
/// A bound of magnitude 1e20 or more is infinite, and crossed bounds make the model infeasible. NaN, an
/// infinite cost or coefficient, and an index that is out of range or repeated are errors. Entries are
/// `(index, coefficient)` pairs in any order; zeros are dropped.
///
/// ```
/// # fn main() -> freepath::Result<()> {
/// let mut model = freepath::Model::new();
/// let x = model.add_col(3.0, 0.0, 4.0, &[])?;
/// let y = model.add_col(2.0, 0.0, f64::INFINITY, &[])?;
/// let demand = model.add_row(5.0, f64::INFINITY, &[(x, 1.0), (y, 0.5)])?;
/// assert_eq!(model.coefficient(demand, y)?, 0.5);
/// # Ok(())
/// # }
/// ```
impl Model {
    /// Adds a column with `entries` in existing rows, and returns its index.
    pub fn add_col(&mut self, cost: f64, lower: f64, upper: f64, entries: &[(usize, f64)]) -> Result<usize> {
        let col = self.num_cols();
        let here = Axis::Col.locate(col);
        finite("cost", cost).map_err(&here)?;
        let (lower, upper) = bounds(lower, upper).map_err(&here)?;
        let entries = self.checked_entries(Axis::Row, entries).map_err(&here)?;
        self.reserve(0, 1)?;
        self.columns.push(entries)?;
        self.cost.push(cost);
        self.col_lower.push(lower);
        self.col_upper.push(upper);
        self.col_names.push_blank();
        Ok(col)
    }

    /// Adds a row with `entries` in existing columns, and returns its index.
    pub fn add_row(&mut self, lower: f64, upper: f64, entries: &[(usize, f64)]) -> Result<usize> {
        let row = self.num_rows();
        let here = Axis::Row.locate(row);
        let (lower, upper) = bounds(lower, upper).map_err(&here)?;
        let entries = self.checked_entries(Axis::Col, entries).map_err(&here)?;
        self.reserve(1, 0)?;
        if !entries.is_empty() {
            let columns = self.columns.loosened()?;
            entries.iter().try_for_each(|&(col, _)| grow(&mut columns[col as usize], 1))?;
            entries.into_iter().for_each(|(col, value)| columns[col as usize].push((row as u32, value)));
        }
        self.row_lower.push(lower);
        self.row_upper.push(upper);
        self.row_names.push_blank();
        Ok(row)
    }

    /// Sets whether the objective is minimised or maximised.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// Sets the constant term of the objective.
    pub fn set_offset(&mut self, offset: f64) -> Result<()> {
        self.offset = finite("offset", offset)?;
        Ok(())
    }

    /// Sets a column's objective coefficient.
    pub fn set_cost(&mut self, col: usize, cost: f64) -> Result<()> {
        self.check_index(Axis::Col, col)?;
        self.cost[col] = finite("cost", cost).map_err(Axis::Col.locate(col))?;
        Ok(())
    }

    /// Sets a column's bounds.
    pub fn set_col_bounds(&mut self, col: usize, lower: f64, upper: f64) -> Result<()> {
        self.check_index(Axis::Col, col)?;
        (self.col_lower[col], self.col_upper[col]) = bounds(lower, upper).map_err(Axis::Col.locate(col))?;
        Ok(())
    }

    /// Sets a row's bounds.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) -> Result<()> {
        self.check_index(Axis::Row, row)?;
        (self.row_lower[row], self.row_upper[row]) = bounds(lower, upper).map_err(Axis::Row.locate(row))?;
        Ok(())
    }

    /// Replaces all of a column's entries.
    pub fn set_col(&mut self, col: usize, entries: &[(usize, f64)]) -> Result<()> {
        self.check_index(Axis::Col, col)?;
        self.columns.loosened()?[col] =
            self.checked_entries(Axis::Row, entries).map_err(Axis::Col.locate(col))?;
        Ok(())
    }

    /// Sets one coefficient; zero removes the entry.
    pub fn set_coefficient(&mut self, row: usize, col: usize, value: f64) -> Result<()> {
        self.coefficient(row, col)?;
        finite("coefficient", value).map_err(Axis::Row.locate(row)).map_err(Axis::Col.locate(col))?;
        let column = &mut self.columns.loosened()?[col];
        match place(column, row) {
            Ok(at) if value == 0.0 => _ = column.remove(at),
            Ok(at) => column[at].1 = value,
            Err(_) if value == 0.0 => {}
            Err(at) => {
                grow(column, 1)?;
                column.insert(at, (row as u32, value));
            }
        }
        Ok(())
    }

    /// Deletes the listed columns. The others keep their order and are renumbered.
    pub fn delete_cols(&mut self, cols: &[usize]) -> Result<()> {
        let kept = self.unlisted(Axis::Col, cols)?;
        retain(self.columns.loosened()?, &kept);
        retain(&mut self.cost, &kept);
        retain(&mut self.col_lower, &kept);
        retain(&mut self.col_upper, &kept);
        self.col_names.retain(&kept);
        Ok(())
    }

    /// Deletes the listed rows, in one pass over the matrix. The others keep their order and are renumbered.
    pub fn delete_rows(&mut self, rows: &[usize]) -> Result<()> {
        let kept = self.unlisted(Axis::Row, rows)?;
        let mut numbers = 0u32..;
        let number = |&keep: &bool| Ok(if keep { numbers.next() } else { None });
        let renumbered = collected("the deletion", kept.iter().map(number))?;
        for column in self.columns.loosened()? {
            column.retain_mut(|(row, _)| renumbered[*row as usize].map(|new| *row = new).is_some());
        }
        retain(&mut self.row_lower, &kept);
        retain(&mut self.row_upper, &kept);
        self.row_names.retain(&kept);
        Ok(())
    }
}

pub(super) fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}
