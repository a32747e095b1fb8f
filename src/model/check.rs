//! The checks that keep a model's invariants, and the wording of their errors.

use super::{Model, normalize_bound};
use crate::error::{Counted, Error, ErrorKind, Result};
use crate::runtime::memory::reserved;

/// Rows or columns, for code that treats both alike.
#[derive(Clone, Copy)]
pub(crate) enum Axis {
    Row,
    Col,
}

impl Axis {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Row => "row",
            Self::Col => "column",
        }
    }

    /// What the entries of a row or column are indexed by.
    pub(crate) fn across(self) -> Self {
        match self {
            Self::Row => Self::Col,
            Self::Col => Self::Row,
        }
    }

    /// Puts "row 3: " or "column 3: " before an error's message, unless there is no memory for that.
    pub(crate) fn locate(self, index: usize) -> impl Fn(Error) -> Error {
        move |error| {
            if error.kind() == ErrorKind::OutOfMemory {
                return error;
            }
            Error::indexed(error.kind(), |base| {
                format!("{} {}: {}", self.noun(), index + base, error.message_in_base(base))
            })
        }
    }

    #[cold]
    pub(super) fn bad_index(self, index: usize, fault: &str) -> Error {
        Error::indexed(ErrorKind::InvalidArgument, |base| {
            format!("{} index {}{fault}", self.noun(), index.saturating_add(base))
        })
    }
}

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}

#[inline]
pub(super) fn finite(what: &str, value: f64) -> Result<f64> {
    if value.is_finite() { Ok(value) } else { Err(not_finite(what, value)) }
}

#[cold]
fn not_finite(what: &str, value: f64) -> Error {
    invalid(format!("the {what} is {value}, but must be finite"))
}

/// The bounds as the model stores them. Crossed bounds pass: they make an infeasible model, not an error.
#[inline]
pub(crate) fn bounds(lower: f64, upper: f64) -> Result<(f64, f64)> {
    if lower.is_nan() || upper.is_nan() {
        return Err(invalid(if lower.is_nan() {
            "the lower bound is NaN"
        } else {
            "the upper bound is NaN"
        }));
    }
    Ok((normalize_bound(lower), normalize_bound(upper)))
}

impl Model {
    pub(crate) fn count(&self, axis: Axis) -> usize {
        match axis {
            Axis::Row => self.num_rows(),
            Axis::Col => self.num_cols(),
        }
    }

    #[inline]
    pub(crate) fn check_index(&self, axis: Axis, index: usize) -> Result<()> {
        if index < self.count(axis) { Ok(()) } else { Err(self.out_of_range(axis, index)) }
    }

    #[cold]
    fn out_of_range(&self, axis: Axis, index: usize) -> Error {
        axis.bad_index(index, &format!(", but the problem has {}", Counted(self.count(axis), axis.noun())))
    }

    /// For each row or column, whether it is missing from `indices`.
    pub(super) fn unlisted(&self, axis: Axis, indices: &[usize]) -> Result<Vec<bool>> {
        let mut unlisted = reserved("the deletion", self.count(axis))?;
        unlisted.resize(self.count(axis), true);
        for &index in indices {
            self.check_index(axis, index)?;
            if !std::mem::take(&mut unlisted[index]) {
                return Err(axis.bad_index(index, " is repeated"));
            }
        }
        Ok(unlisted)
    }
}
