//! The checks that keep a model's invariants, and the wording of their errors.

use super::{Model, normalize_bound};
use crate::error::{Error, ErrorKind, Result};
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

    fn bad_index(self, index: usize, fault: &str) -> Error {
        Error::indexed(ErrorKind::InvalidArgument, |base| {
            format!("{} index {}{fault}", self.noun(), index.saturating_add(base))
        })
    }
}

pub(crate) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}

pub(super) fn finite(what: &str, value: f64) -> Result<f64> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(invalid(format!("the {what} is {value}, but must be finite")))
    }
}

/// The bounds as the model stores them. Crossed bounds pass: they make an infeasible model, not an error.
pub(super) fn bounds(lower: f64, upper: f64) -> Result<(f64, f64)> {
    if lower.is_nan() || upper.is_nan() {
        return Err(invalid(format!("the {} bound is NaN", if lower.is_nan() { "lower" } else { "upper" })));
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

    pub(crate) fn check_index(&self, axis: Axis, index: usize) -> Result<()> {
        let count = self.count(axis);
        if index < count {
            return Ok(());
        }
        let plural = if count == 1 { "" } else { "s" };
        Err(axis.bad_index(index, &format!(", but the problem has {count} {}{plural}", axis.noun())))
    }

    /// `entries`, whose indices run along `axis`, as the model stores them: sorted and without zeros.
    pub(super) fn checked_entries(&self, axis: Axis, entries: &[(usize, f64)]) -> Result<Vec<(u32, f64)>> {
        let mut sorted = reserved("the model", entries.len())?;
        for &(index, value) in entries {
            self.check_index(axis, index)?;
            finite("coefficient", value).map_err(axis.locate(index))?;
            sorted.push((index as u32, value));
        }
        sorted.sort_unstable_by_key(|&(index, _)| index);
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(axis.bad_index(pair[0].0 as usize, " is repeated"));
        }
        sorted.retain(|&(_, value)| value != 0.0);
        Ok(sorted)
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
