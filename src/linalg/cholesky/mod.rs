//! Sparse supernodal `LDL'` of symmetric quasi-definite matrices. Knows no LP.
//!
//! [`Ordered`] holds an elimination order for a [`Graph`], [`Symbolic`] lays the factor out, and
//! [`Factor`] fills it as often as the values change.

mod columns;
mod dense;
mod numeric;
mod ordering;
mod pivot;
mod solve;
mod storage;
mod supernodes;
mod symbolic;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use numeric::{Factor, Source};
pub(crate) use ordering::Ordered;
pub(crate) use pivot::Pivot;
pub(crate) use symbolic::Symbolic;
pub(crate) use tree::Elimination;

/// The pattern of a symmetric matrix: each node's neighbours, itself left out.
pub(crate) type Graph = crate::linalg::sparse::Lists<u32>;

/// Solves that a factorisation typically serves.
pub(crate) const SOLVES_PER_FACTOR: f64 = 4.0;

/// No node.
const NONE: u32 = u32::MAX;
