//! Floors for the pivots of rows that are eliminated before some of their columns.

use crate::linalg::sparse::{Matrix, MatrixBuilder, TwoWay};
use crate::newton::Safeguards;
use crate::runtime::ThreadPool;

/// The most that `1 / D` counts for in a floor, so that one huge column cannot swamp the row. A floor is an error
/// in the row's equation that refinement removes only slowly.
pub(in crate::newton) const LARGEST_THETA: f64 = 1e3;

pub(in crate::newton) struct RowFloors {
    /// The squares of the late columns' entries, by rows.
    squares: Matrix,
    late_theta: Vec<f64>,
}

impl RowFloors {
    pub fn new(matrix: &TwoWay, late: &[u32]) -> Self {
        let mut squares = MatrixBuilder::new(matrix.rows.lines(), 0);
        late.iter().for_each(|&j| squares.push(matrix.cols.entries(j as usize).map(|(i, a)| (i, a * a))));
        Self { squares: squares.finish().transposed(), late_theta: vec![0.0; late.len()] }
    }

    /// Takes the `late` columns out of `theta`, and writes the `floors` that they call for.
    pub fn set(
        &mut self,
        late: &[u32],
        theta: &mut [f64],
        safeguards: Safeguards,
        floors: &mut [f64],
        pool: &ThreadPool,
    ) {
        for (late_theta, &j) in self.late_theta.iter_mut().zip(late) {
            *late_theta = std::mem::take(&mut theta[j as usize]).min(LARGEST_THETA);
        }
        let late_theta = &self.late_theta;
        pool.per_line(&self.squares, [floors], |squares, i| {
            [safeguards.row_floor * squares.dot(i, late_theta)]
        });
    }
}
