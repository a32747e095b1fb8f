//! Floors for the pivots of rows that are eliminated before some of their columns.

use crate::linalg::sparse::TwoWay;
use crate::newton::Safeguards;
use crate::newton::parameters::regularization::LARGEST_THETA;
use crate::runtime::ThreadPool;

pub(in crate::newton) struct RowFloors {
    /// `D^-1`, but zero for all columns but the late ones.
    late_theta: Vec<f64>,
}

impl RowFloors {
    pub fn new(matrix: &TwoWay) -> Self {
        Self { late_theta: vec![0.0; matrix.cols.lines()] }
    }

    /// Takes the `late` columns out of `theta`, and writes the `floors` that they call for.
    pub fn set(
        &mut self,
        (matrix, late): (&TwoWay, &[u32]),
        theta: &mut [f64],
        safeguards: Safeguards,
        floors: &mut [f64],
        pool: &ThreadPool,
    ) {
        for &j in late {
            self.late_theta[j as usize] = std::mem::take(&mut theta[j as usize]).min(LARGEST_THETA);
        }
        let late_theta = &self.late_theta;
        pool.per_line(&matrix.rows, [floors], |row, _| [safeguards.row_floor * row.squares_dot(late_theta)]);
    }
}
