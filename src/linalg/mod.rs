//! Sparse matrices and their factorisations. Knows no LP.

pub(crate) mod arena;
mod assemble;
pub(crate) mod cholesky;
pub(crate) mod differences;
pub(crate) mod gram;
pub(crate) mod lu;
pub(crate) mod pages;
pub(crate) mod parameters;
pub(crate) mod prefetch;
mod product;
pub(crate) mod scale;
pub(crate) mod shared;
pub(crate) mod sliced;
pub(crate) mod sparse;
pub(crate) mod twins;
mod vector;
pub(crate) mod wide;

pub(crate) use vector::{add_multiple, normalize, vectorized};

/// No index.
pub(crate) const NONE: u32 = u32::MAX;
/// The multipliers of a hash: those of SplitMix64, the first of which is 2^64 over the golden ratio.
pub(crate) const MIXERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xBF58_476D_1CE4_E5B9];
