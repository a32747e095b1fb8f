//! The basis matrix in the model's own units, for cutting planes.
//!
//! Its columns are those of `[A I]`. With the row scales `R` and the variables' scales `S`, the engine's basis is
//! `R B S`, so `B^-1 = S (R B S)^-1 R`.

use super::{Reporter, Simplex};
use crate::error::Halt;
use crate::linalg::lu::Sparse;
use crate::linalg::scale::power_of_two;
use crate::runtime::ThreadPool;

impl Simplex {
    /// Makes a factor if there is none. The positions then stay until the basis or the matrix changes.
    pub fn ensure_factor(&mut self, reporter: &mut Reporter) -> Result<(), Halt> {
        self.mend_basis(usize::MAX, reporter)?;
        if self.has_factor { Ok(()) } else { self.refactorize(reporter.pool) }
    }

    pub fn has_factor(&self) -> bool {
        self.has_factor
    }

    /// Does once what each of several copies would do before its first dual pivot.
    pub fn prepare_trials(&mut self, pool: &ThreadPool) -> Result<(), Halt> {
        self.bring_up_to_date(pool)?;
        self.prepare_to_pivot();
        self.price_rows();
        Ok(())
    }

    /// The variable in each position.
    pub fn basic_variables(&self) -> &[u32] {
        &self.basic
    }

    /// `B^-1 rhs`, from rows to positions.
    pub fn basis_solve(&mut self, rhs: &[f64]) -> Vec<f64> {
        let (rhs, size) = sparse(rhs.iter().enumerate().map(|(i, item)| item * self.row_scale(i)));
        self.lu.ftran(rhs.into_iter(), &mut self.column);
        self.dense(&self.column, |position| size * self.basic_scale(position))
    }

    /// `B^-T rhs`, from positions to rows.
    pub fn basis_solve_transposed(&mut self, rhs: &[f64]) -> Vec<f64> {
        let (rhs, size) =
            sparse(rhs.iter().enumerate().map(|(position, item)| item * self.basic_scale(position)));
        self.lu.btran(&rhs, &mut self.inverse_row);
        self.dense(&self.inverse_row, |i| size * self.row_scale(i))
    }

    /// The row of `B^-1 [A I]` in `position`. It has exact zeros and a one for the basic variables.
    pub fn tableau_row(&mut self, position: usize) -> Vec<f64> {
        self.prepare_to_pivot();
        self.lu.btran(&[(position as u32, 1.0)], &mut self.inverse_row);
        let is_nonbasic: Vec<u8> = (0..self.x.len()).map(|j| u8::from(!self.is_basic(j))).collect();
        self.row_wise.price(&self.inverse_row, &is_nonbasic, &mut self.row);
        let (mut row, scale) = (vec![0.0; self.x.len()], self.basic_scale(position));
        self.row
            .iter()
            .for_each(|&(j, entry)| row[j as usize] = scale * entry / self.lp.scale[j as usize].abs());
        row[self.basic[position] as usize] = 1.0;
        row
    }

    fn row_scale(&self, i: usize) -> f64 {
        -1.0 / self.lp.scale[self.lp.cols + i]
    }

    fn basic_scale(&self, position: usize) -> f64 {
        self.lp.scale[self.basic[position] as usize].abs()
    }

    fn dense(&self, items: &Sparse, scale: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut vector = vec![0.0; self.lp.rows];
        items.iter().for_each(|&(k, item)| vector[k as usize] = item * scale(k as usize));
        vector
    }
}

/// The nonzero `items` over a power of two near the largest, so that a solve drops only rounding; and that power.
fn sparse(items: impl Iterator<Item = f64>) -> (Sparse, f64) {
    let mut vector: Sparse = (0..).zip(items).filter(|item| item.1 != 0.0).collect();
    let size = power_of_two(vector.iter().fold(0.0, |most, item| item.1.abs().max(most)));
    vector.iter_mut().for_each(|item| item.1 /= size);
    (vector, size)
}
