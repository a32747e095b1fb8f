//! Sparse matrices and their factorisations. Knows no LP.

pub(crate) mod arena;
mod assemble;
pub(crate) mod cholesky;
pub(crate) mod differences;
pub(crate) mod lu;
pub(crate) mod prefetch;
mod product;
pub(crate) mod scale;
pub(crate) mod sparse;
mod vector;

pub(crate) use vector::{add_multiple, vectorized};
