//! The coefficients of a model, as `(row, value)` by strictly increasing row, with no zero value.

use std::fmt;
use std::sync::Arc;

use super::capacity::grow;
use crate::error::Result;
use crate::linalg::sparse::{Compressed, Matrix, MatrixBuilder};
use crate::runtime::memory::collected;

pub(crate) type Column = Vec<(u32, f64)>;

pub(crate) enum Columns {
    /// While columns have only been appended. A solve shares these arrays, and has let go of them when it returns.
    Packed(Arc<Compressed>),
    /// One vector a column, so that adding rows one at a time costs only their own entries.
    Loose(Vec<Column>),
}

/// Fewer columns take too little memory to be worth a second form.
const LEAST_PACKED: usize = 1024;

impl Columns {
    pub fn len(&self) -> usize {
        match self {
            Self::Packed(packed) => packed.start.len() - 1,
            Self::Loose(columns) => columns.len(),
        }
    }

    pub fn nonzeros(&self) -> usize {
        match self {
            Self::Packed(packed) => packed.index.len(),
            Self::Loose(columns) => columns.iter().map(Vec::len).sum(),
        }
    }

    pub fn get(&self, col: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + Clone + '_ {
        let ((index, value), loose) = match self {
            Self::Packed(packed) => (packed.view().line(col), &[][..]),
            Self::Loose(columns) => (Default::default(), &columns[col][..]),
        };
        (0..index.len() + loose.len())
            .map(move |k| loose.get(k).copied().unwrap_or_else(|| (index[k], value[k])))
    }

    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = (u32, f64)> + Clone + '_> {
        (0..self.len()).map(|col| self.get(col))
    }

    /// The coefficient in that place, if there is one.
    pub fn find(&self, row: usize, col: usize) -> Option<f64> {
        match self {
            Self::Packed(packed) => {
                let (index, value) = packed.view().line(col);
                index.binary_search(&(row as u32)).ok().map(|at| value[at])
            }
            Self::Loose(columns) => place(&columns[col], row).ok().map(|at| columns[col][at].1),
        }
    }

    pub fn matrix(&self, rows: usize) -> Matrix {
        if let Self::Packed(packed) = self {
            return Matrix::new(rows, Arc::clone(packed));
        }
        let mut matrix = MatrixBuilder::new(rows, self.nonzeros());
        self.iter().for_each(|column| matrix.push(column.map(|(row, value)| (row as usize, value))));
        matrix.finish()
    }

    /// The columns in the form that allows any change.
    pub fn loosened(&mut self) -> Result<&mut Vec<Column>> {
        match self {
            Self::Loose(columns) => Ok(columns),
            Self::Packed(_) => {
                let copies = self.iter().map(|column| collected("the model", column.map(Ok)));
                *self = Self::Loose(collected("the model", copies)?);
                self.loosened()
            }
        }
    }

    pub fn reserve(&mut self, more: usize) -> Result<()> {
        match self {
            Self::Packed(packed) => grow(&mut Arc::make_mut(packed).start, more),
            Self::Loose(columns) => grow(columns, more),
        }
    }

    /// Appends a column, for which room has been reserved.
    pub fn push(&mut self, column: Column) -> Result<()> {
        match self {
            Self::Loose(columns) if columns.len() == LEAST_PACKED => {
                let mut packed = Compressed { start: Vec::new(), index: Vec::new(), value: Vec::new() };
                grow(&mut packed.start, columns.capacity() + 1)?;
                packed.start.push(0);
                columns.iter().chain([&column]).try_for_each(|column| append(&mut packed, column))?;
                *self = Self::Packed(Arc::new(packed));
            }
            Self::Loose(columns) => columns.push(column),
            Self::Packed(packed) => append(Arc::make_mut(packed), &column)?,
        }
        Ok(())
    }

    /// Takes back the columns after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        match self {
            Self::Packed(packed) => {
                let Compressed { start, index, value } = Arc::make_mut(packed);
                start.truncate(count + 1);
                index.truncate(start[start.len() - 1]);
                value.truncate(index.len());
            }
            Self::Loose(columns) => columns.truncate(count),
        }
    }

    /// Takes back the rows after the first `count`. A row that came with entries has loosened the columns.
    pub fn truncate_rows(&mut self, count: usize) {
        if let Self::Loose(columns) = self {
            columns
                .iter_mut()
                .for_each(|column| column.truncate(place(column, count).unwrap_or_else(|at| at)));
        }
    }

    pub fn shrink_to_fit(&mut self) {
        match self {
            Self::Packed(packed) => {
                let Compressed { start, index, value } = Arc::make_mut(packed);
                start.shrink_to_fit();
                index.shrink_to_fit();
                value.shrink_to_fit();
            }
            Self::Loose(columns) => columns.shrink_to_fit(),
        }
    }
}

fn append(packed: &mut Compressed, column: &Column) -> Result<()> {
    grow(&mut packed.index, column.len())?;
    grow(&mut packed.value, column.len())?;
    packed.index.extend(column.iter().map(|entry| entry.0));
    packed.value.extend(column.iter().map(|entry| entry.1));
    packed.start.push(packed.index.len());
    Ok(())
}

/// Where the entry of `row` stands in `column`, or else would stand.
pub(super) fn place(column: &Column, row: usize) -> std::result::Result<usize, usize> {
    column.binary_search_by_key(&row, |&(row, _)| row as usize)
}

impl Default for Columns {
    fn default() -> Self {
        Self::Loose(Vec::new())
    }
}

/// A copy shares nothing, so that a later change to either needs no allocation that could abort.
impl Clone for Columns {
    fn clone(&self) -> Self {
        match self {
            Self::Packed(packed) => Self::Packed(Arc::new(Compressed::clone(packed))),
            Self::Loose(columns) => Self::Loose(columns.clone()),
        }
    }
}

impl PartialEq for Columns {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().zip(other.iter()).all(|(own, other)| own.eq(other))
    }
}

impl fmt::Debug for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(Vec::from_iter)).finish()
    }
}
