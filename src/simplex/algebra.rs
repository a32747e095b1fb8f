//! Rows and columns of the tableau, steps along them, and changes of the basis.

use super::{NONBASIC, SINGULAR, Simplex};
use crate::error::Halt;
use crate::linalg::lu::{Lu, Member, Sparse};

/// Entries of the tableau below this are rounding error.
const NEGLIGIBLE: f64 = 1e-13;
/// The second solve refines the first.
const REFINING_SOLVES: usize = 2;
/// A reduced cost is uncertain by this share of its terms, so no tolerance is held below that.
const REDUCED_COST_ROUNDING: f64 = 1e-13;

impl Simplex<'_> {
    pub(super) fn adopt(&mut self, members: &[Member]) {
        self.basic.drain(..).for_each(|j| self.position[j as usize] = NONBASIC);
        for (position, member) in (0..).zip(members) {
            let j = match *member {
                Member::Column(j) => j,
                Member::Unit(row) => self.model.cols() as u32 + row,
            };
            self.basic.push(j);
            self.position[j as usize] = position;
        }
    }

    pub(super) fn is_worn(&self) -> bool {
        self.must_refactor || self.lu.is_worn()
    }

    /// Factorises the basis anew if that is due. Positions change, and rows replace dependent columns.
    pub(super) fn refresh_factor(&mut self) -> Result<(), Halt> {
        if self.is_worn() {
            let (matrix, rows) = (self.model.matrix.cols.view(), self.model.rows());
            self.work += self.lu.work();
            // In the order of the matrix, with the unit columns first.
            let (cols, all) = (self.model.cols() as u32, self.x.len() as u32);
            let basic: Vec<u32> = (cols..all).chain(0..cols).filter(|&j| self.is_basic(j as usize)).collect();
            let members;
            (self.lu, members) = Lu::new(matrix, rows, &basic, SINGULAR, self.pool)?;
            self.adopt(&members);
            self.must_refactor = false;
        }
        Ok(())
    }

    pub(super) fn load_column(&mut self, j: usize) {
        self.column.clear();
        self.column.extend(self.model.matrix.cols.entries(j).map(|(i, a)| (i as u32, a)));
        self.lu.solve(&mut self.column);
    }

    /// Loads the row of the basic variable `j`, through the rows of the matrix if few take part.
    pub(super) fn load_row(&mut self, j: usize) {
        self.inverse_row.clear();
        self.inverse_row.push((self.position[j], 1.0));
        self.lu.solve_transposed(&mut self.inverse_row);
        let Self { model, data, position, row, inverse_row, zeros, .. } = self;
        let (rows, cols) = (model.matrix.rows.view(), model.matrix.cols.view());
        let may_enter = |j: usize| position[j] == NONBASIC && data.lower[j] < data.upper[j];
        let entries: usize = inverse_row.iter().map(|&(i, _)| rows.line(i as usize).0.len()).sum();
        self.work += entries;
        row.clear();
        if 2 * entries > cols.index.len() {
            inverse_row.iter().for_each(|&(i, value)| zeros[i as usize] = value);
            let products =
                (0..position.len()).filter(|&j| may_enter(j)).map(|j| (j as u32, cols.dot(j, zeros)));
            row.extend(products.filter(|item| item.1.abs() > NEGLIGIBLE));
            inverse_row.iter().for_each(|&(i, _)| zeros[i as usize] = 0.0);
            return;
        }
        for &(i, weight) in &*inverse_row {
            let (index, value) = rows.line(i as usize);
            for (&j, a) in index.iter().zip(value) {
                if zeros[j as usize] == 0.0 {
                    row.push((j, 0.0));
                }
                zeros[j as usize] += weight * a;
            }
        }
        row.retain_mut(|(j, value)| {
            *value = std::mem::take(&mut zeros[*j as usize]);
            value.abs() > NEGLIGIBLE && may_enter(*j as usize)
        });
    }

    /// The entry of the loaded column for the basic variable `j`.
    pub(super) fn column_entry(&self, j: usize) -> f64 {
        entry(&self.column, self.position[j])
    }

    /// Moves the variable `j` of the loaded column by `change`, and the basic ones with it.
    pub(super) fn move_primal(&mut self, j: usize, change: f64) {
        self.x[j] += change;
        self.follow_column(change);
    }

    pub(super) fn follow_column(&mut self, change: f64) {
        self.work += 3 * self.column.len();
        for &(position, entry) in &self.column {
            self.x[self.basic[position as usize] as usize] -= change * entry;
        }
    }

    /// Changes the reduced cost of the basic variable `j` of the loaded row, and the others with it.
    pub(super) fn move_dual(&mut self, j: usize, change: f64) {
        self.work += 3 * self.row.len();
        self.z[j] += change;
        self.row.iter().for_each(|&(other, entry)| self.z[other as usize] += change * entry);
    }

    /// Puts `entering`, whose column is loaded, in the place of `leaving`.
    pub(super) fn exchange(&mut self, entering: usize, leaving: usize) {
        let pivot = self.column_entry(leaving);
        let position = std::mem::replace(&mut self.position[leaving], NONBASIC);
        (self.basic[position as usize], self.position[entering]) = (entering as u32, position);
        self.must_refactor |= !self.lu.update(position, pivot);
        self.pivots += 1;
    }

    /// Whether the loaded row and column agree on their common entry. If not, a new factor is due; with a
    /// new one already, the column's is taken, unless it is of another sign or size altogether.
    pub(super) fn pivot_is_sound(&mut self, entering: usize, leaving: usize) -> bool {
        const AGREEMENT: [f64; 2] = [1e-7, 1e-2];
        let (by_row, by_column) = (entry(&self.row, entering as u32), self.column_entry(leaving));
        let sound = (by_row - by_column).abs() < AGREEMENT[usize::from(self.lu.is_fresh())] * by_column.abs();
        self.must_refactor |= !sound;
        sound
    }

    /// Computes the basic values from the nonbasic ones.
    pub(super) fn compute_values(&mut self) {
        let rows = self.model.matrix.rows.view();
        self.basic.iter().for_each(|&j| self.x[j as usize] = 0.0);
        for _ in 0..REFINING_SOLVES {
            self.column.clear();
            let residuals = (0..self.basic.len()).map(|i| (i as u32, rows.dot(i, &self.x)));
            self.column.extend(residuals.filter(|item| item.1 != 0.0));
            let size = normalize(&mut self.column);
            self.lu.solve(&mut self.column);
            self.follow_column(size);
        }
        self.work += self.model.size();
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        let (cols, mut y) = (self.model.matrix.cols.view(), vec![0.0; self.basic.len()]);
        for _ in 0..REFINING_SOLVES {
            let residual = |j: usize| self.data.cost[j] - cols.dot(j, &y);
            let residuals = (0..).zip(&self.basic).map(|(position, &j)| (position, residual(j as usize)));
            self.inverse_row.clear();
            self.inverse_row.extend(residuals.filter(|item| item.1 != 0.0));
            let size = normalize(&mut self.inverse_row);
            self.lu.solve_transposed(&mut self.inverse_row);
            self.inverse_row.iter().for_each(|&(i, change)| y[i as usize] += size * change);
        }
        for j in 0..self.z.len() {
            let (priced, size) = cols.dot_and_size(j, &y);
            self.z[j] = if self.is_basic(j) { 0.0 } else { self.data.cost[j] - priced };
            self.dual_tolerance[j] = self.dual_tolerance[j].max(REDUCED_COST_ROUNDING * size);
        }
        self.work += self.model.size();
    }
}

fn entry(vector: &Sparse, index: u32) -> f64 {
    vector.iter().find(|item| item.0 == index).map_or(0.0, |item| item.1)
}

/// Scales a small `vector` up, exactly, so that a solve drops none of it as negligible. Returns the inverse factor.
fn normalize(vector: &mut Sparse) -> f64 {
    let largest = vector.iter().fold(f64::MIN_POSITIVE, |most, item| most.max(item.1.abs()));
    let size = largest.log2().floor().clamp(-200.0, 0.0).exp2();
    vector.iter_mut().for_each(|item| item.1 /= size);
    size
}
