//! A part of a model that is infeasible by itself.

use super::{Model, invalid};
use crate::error::Result;

/// The sides of a row, or the bounds of a column, that belong to a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sides {
    /// It is no member.
    Neither,
    /// Its lower side.
    Lower,
    /// Its upper side.
    Upper,
    /// Both, as they are crossed.
    Both,
}

/// Sides of rows and bounds of columns that no point meets together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// One item a column.
    pub cols: Vec<Sides>,
    /// One item a row.
    pub rows: Vec<Sides>,
    /// Whether it is known to be irreducible: without any one member, the others can be met.
    pub is_minimal: bool,
}

impl Sides {
    /// The side that a `multiplier` belongs to.
    pub(crate) fn of(multiplier: f64) -> Self {
        match multiplier {
            0.0 => Self::Neither,
            ..0.0 => Self::Upper,
            _ => Self::Lower,
        }
    }

    /// These of `lower` and `upper`, with the others infinite.
    pub(crate) fn keep(self, lower: f64, upper: f64) -> (f64, f64) {
        match self {
            Self::Neither => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Lower => (lower, f64::INFINITY),
            Self::Upper => (f64::NEG_INFINITY, upper),
            Self::Both => (lower, upper),
        }
    }
}

impl Conflict {
    /// The members as a model of their own, with no objective. Its rows and columns keep their order and their
    /// names. Those with no name get the one that they have in a file of `model`, such as `R7` or `C12`.
    pub fn to_model(&self, model: &Model) -> Result<Model> {
        if (self.rows.len(), self.cols.len()) != (model.num_rows(), model.num_cols()) {
            return Err(invalid("the conflict is not of the model's size"));
        }
        let (mut part, rows, cols) = self.part_of(model)?;
        let name = |own: &str, stem: &str, k: usize| {
            if own.is_empty() { format!("{stem}{}", k + 1) } else { own.into() }
        };
        for (row, i) in rows.into_iter().enumerate() {
            part.set_row_name(row, name(model.row_names.get(i), "R", i))?;
        }
        for (col, j) in cols.into_iter().enumerate() {
            part.set_col_name(col, name(model.col_names.get(j), "C", j))?;
        }
        part.set_name(model.name());
        Ok(part)
    }

    /// The same without names, and the place in `model` of each of its rows and columns.
    pub(crate) fn part_of(&self, model: &Model) -> Result<(Model, Vec<usize>, Vec<usize>)> {
        let rows: Vec<usize> = (0..self.rows.len()).filter(|&i| self.rows[i] != Sides::Neither).collect();
        let (mut part, mut cols, mut row_of) = (Model::new(), Vec::new(), vec![None; self.rows.len()]);
        for &i in &rows {
            let (lower, upper) = self.rows[i].keep(model.row_lower[i], model.row_upper[i]);
            row_of[i] = Some(part.add_row(lower, upper, &[])?);
        }
        for (j, column) in model.columns.iter().enumerate() {
            let entries: Vec<_> = column.filter_map(|(i, a)| Some((row_of[i as usize]?, a))).collect();
            if !entries.is_empty() || self.cols[j] != Sides::Neither {
                let (lower, upper) = self.cols[j].keep(model.col_lower[j], model.col_upper[j]);
                part.add_col(0.0, lower, upper, &entries)?;
                cols.push(j);
            }
        }
        Ok((part, rows, cols))
    }
}
