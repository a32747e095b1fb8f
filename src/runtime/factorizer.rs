//! A factorisation that the caller brings in the place of the library's own.

use crate::error::Halt;

/// Factorises symmetric matrices, one at a time. It is called on the solver's calling thread alone.
/// [`Halt::Stopped`] from any method ends the solve.
pub(crate) trait Factorizer {
    /// Takes the pattern of a lower triangle, by columns that begin with their diagonal entries, for matrices
    /// with so many `negative` eigenvalues.
    fn analyse(&self, start: &[usize], index: &[u32], negative: usize) -> Result<(), Halt>;

    /// Gives the number of negative pivots, or `None` if the matrix is singular to it.
    fn factorize(&self, values: &[f64], negative: usize) -> Result<Option<usize>, Halt>;

    fn solve(&self, rhs: &mut [f64]) -> Result<(), Halt>;
}
