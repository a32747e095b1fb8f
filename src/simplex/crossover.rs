//! From an interior solution to a basis, by Megiddo's push phases.
//!
//! Each variable is first given either a bound or a zero reduced cost. The starting basis holds as many of
//! the second kind as it can. Then the reduced costs left in the basis are pushed to zero, and the values
//! left outside it to a bound. Neither phase changes what the other works on, and each push ends in at most
//! one pivot.

use super::parameters::crossover::{HARRIS_TOLERANCE, LEAST_PUSH_PIVOT, LEAST_STARTING_PIVOT};
use super::parameters::tolerances::{MOST_SCALED_TOLERANCE, NEGLIGIBLE, SINGULAR};
use super::ratio::harris;
use super::scaled::ScaledLp;
use super::{Reporter, Simplex};
use crate::error::Halt;
use crate::linalg::scale::centring_factor;
use crate::model::{Basic, paired_bound, project};

impl Simplex {
    /// Goes to a basis that is optimal but for the errors of the `values` and `multipliers`: the columns', then the
    /// rows'. If they are those of a vertex, `basic` tells which of its ties are basic. The pushes end early once
    /// [`Simplex::work`] passes `most_work`.
    pub fn cross_over(
        &mut self,
        values: [&[f64]; 2],
        multipliers: [&[f64]; 2],
        basic: Option<&Basic>,
        most_work: usize,
        reporter: &mut Reporter,
    ) -> Result<(), Halt> {
        let [values, multipliers] = [values, multipliers].map(|parts| parts.into_iter().flatten());
        self.x = values.zip(&self.lp.scale).map(|(x, scale)| x / scale).collect();
        self.z = multipliers.zip(&self.lp.scale).map(|(z, scale)| z * scale).collect();
        let (candidates, least_pivot) = match basic {
            Some(basic) => (partition_vertex(&self.lp, basic, &mut self.x, &mut self.z), LEAST_PUSH_PIVOT),
            None => (partition(&self.lp, &mut self.x, &mut self.z), LEAST_STARTING_PIVOT),
        };
        self.push_to_basis(&candidates, least_pivot, most_work, reporter)
    }

    /// Makes a basis of what deletions have left of one, if they have broken it, by pushes from its solution. Arbitrary
    /// logicals in the gaps would change all the duals, and dropping arbitrary columns all the values.
    pub(super) fn mend_basis(&mut self, most_work: usize, reporter: &mut Reporter) -> Result<(), Halt> {
        let Some(values) = self.broken_vertex.take() else { return Ok(()) };
        let (cols, variables) = (self.lp.cols, self.lp.variables());
        let y: Vec<f64> = self.z[cols..].iter().map(|z| -z).collect();
        for (j, &value) in values[..cols].iter().enumerate() {
            if self.is_basic(j) {
                self.x[j] = project(value, self.data.lower[j], self.data.upper[j]);
            } else {
                self.z[j] = self.data.cost[j] - self.lp.matrix().at(j).dot(&y);
            }
        }
        let logicals = self.lp.row_residuals(&self.x[..cols]);
        self.work += self.size();
        let candidates: Vec<u32> =
            (cols..variables).chain(0..cols).filter(|&j| self.is_basic(j)).map(|j| j as u32).collect();
        for j in candidates.iter().map(|&j| j as usize).take_while(|&j| j >= cols) {
            self.x[j] = project(logicals[j - cols].0, self.data.lower[j], self.data.upper[j]);
        }
        self.push_to_basis(&candidates, LEAST_PUSH_PIVOT, most_work, reporter)
    }

    /// Pushes from `x` and `z`, where only the `candidates` for the basis may be off their bounds.
    fn push_to_basis(
        &mut self,
        candidates: &[u32],
        least_pivot: f64,
        most_work: usize,
        reporter: &mut Reporter,
    ) -> Result<(), Halt> {
        (0..self.x.len()).for_each(|j| self.place(j, self.x[j]));
        self.set_candidates(candidates.to_vec());
        let outcome = self
            .factorize(least_pivot, reporter.pool)
            .and_then(|_| self.push_all(candidates, most_work, reporter));
        self.place_on_bounds();
        self.forget_solution();
        outcome
    }

    fn push_all(
        &mut self,
        candidates: &[u32],
        most_work: usize,
        reporter: &mut Reporter,
    ) -> Result<(), Halt> {
        self.prepare_to_pivot();
        let mut duals: Vec<u32> = self.basic.iter().copied().filter(|&j| self.z[j as usize] != 0.0).collect();
        let mut primals: Vec<u32> =
            candidates.iter().copied().filter(|&j| self.is_superbasic(j as usize)).collect();
        // Along a chain of rows, each push in order would undo the sparsity of the next. In a random order
        // the pieces stay short until the end.
        let mut rng = fastrand::Rng::with_seed(0);
        rng.shuffle(&mut duals);
        rng.shuffle(&mut primals);
        for (is_dual, pushes) in [(true, duals), (false, primals)] {
            for (done, j) in pushes.iter().map(|&j| j as usize).enumerate() {
                if self.work() > most_work {
                    return Ok(());
                }
                reporter.before_push(self, if is_dual { "dual" } else { "primal" }, pushes.len() - done)?;
                if self.needs_refactorization() {
                    self.factorize_in_order(SINGULAR, reporter.pool)?;
                    self.prepare_to_pivot();
                }
                if if is_dual { self.push_dual(j) } else { self.push_primal(j) } {
                    reporter.count_pivot();
                }
            }
        }
        Ok(())
    }

    fn is_superbasic(&self, j: usize) -> bool {
        !self.is_basic(j) && self.x[j] != self.lp.nearest_bound(j, self.x[j])
    }

    /// Brings the reduced cost of the basic variable `j` to zero. Says whether it has left the basis instead.
    fn push_dual(&mut self, j: usize) -> bool {
        if !self.is_basic(j) {
            return false;
        }
        let (position, direction) = (self.position[j] as usize, -self.z[j].signum());
        self.load_row(position);
        self.list_dual_breakpoints(direction, LEAST_PUSH_PIVOT);
        let Some(point) = harris(&self.breakpoints, HARRIS_TOLERANCE, self.z[j].abs()) else {
            self.move_dual(j, -self.z[j]);
            self.keep_dual_feasible();
            return false;
        };
        let entering = point.index as usize;
        self.load_column(entering);
        let pivot = self.column_entry(position);
        if !self.pivot_is_sound(self.inverse_entry(entering), pivot) {
            return false;
        }
        self.move_dual(j, direction * point.step().max(0.0));
        self.keep_dual_feasible();
        self.exchange(entering, position, pivot, self.basics[position].value);
        true
    }

    fn keep_dual_feasible(&mut self) {
        for k in 0..self.row.len() {
            let j = self.row[k].0 as usize;
            if self.can_move(j, -self.z[j]) {
                self.z[j] = 0.0;
            }
        }
    }

    /// Brings the nonbasic variable `j` to a bound. Says whether it has entered the basis instead.
    fn push_primal(&mut self, j: usize) -> bool {
        if !self.is_superbasic(j) {
            return false;
        }
        let target = self.lp.nearest_bound(j, self.x[j]);
        let (direction, range) = ((target - self.x[j]).signum(), (target - self.x[j]).abs());
        self.load_column(j);
        self.list_primal_breakpoints(direction, LEAST_PUSH_PIVOT);
        let point = harris(&self.breakpoints, HARRIS_TOLERANCE, range);
        let change = direction * point.map_or(range, |point| point.step().max(0.0));
        for &(position, entry) in &self.column {
            let basic = &mut self.basics[position as usize];
            basic.value = (basic.value - change * entry).min(basic.upper).max(basic.lower);
        }
        let Some(point) = point else {
            self.place(j, target);
            return false;
        };
        let position = point.index as usize;
        let pivot = self.column_entry(position);
        self.x[j] += change;
        self.exchange(
            j,
            position,
            pivot,
            self.bound_towards(self.basic[position] as usize, -direction * pivot),
        );
        true
    }
}

/// Makes `x` and `z` complementary, and returns the variables with no multiplier, by falling weight.
/// The weight is the method's own scaling: the distance to the bound over the multiplier.
fn partition(model: &ScaledLp, x: &mut [f64], z: &mut [f64]) -> Vec<u32> {
    let data = &model.data;
    let cost_size = 1.0 / centring_factor(data.cost.iter().copied());
    let balance = centring_factor(data.lower.iter().chain(&data.upper).copied()) * cost_size;
    let mut interior = Vec::new();
    for j in 0..x.len() {
        let (lower, upper) = (data.lower[j], data.upper[j]);
        let (bound, distance) = (paired_bound(z[j], lower, upper), (x[j] - lower).min(upper - x[j]));
        let has_multiplier = z[j].abs() > NEGLIGIBLE * cost_size;
        if lower == upper || (has_multiplier && balance * (x[j] - bound).abs() <= z[j].abs()) {
            (x[j], z[j]) = (bound, if has_multiplier { z[j] } else { 0.0 });
            continue;
        }
        if distance > NEGLIGIBLE {
            interior.push((distance / z[j].abs(), j as u32));
        } else {
            // With neither, as postsolve leaves many, a column may save a push. A row is basic by default.
            x[j] = model.nearest_bound(j, x[j]);
            interior.extend((j < model.cols).then_some((0.0, j as u32)));
        }
        z[j] = 0.0;
    }
    interior.sort_by(|a, b| b.0.total_cmp(&a.0));
    interior.into_iter().map(|(_, j)| j).collect()
}

/// The same at a vertex: the variables away from their bounds, and then the other `basic` ones.
fn partition_vertex(model: &ScaledLp, basic: &Basic, x: &mut [f64], z: &mut [f64]) -> Vec<u32> {
    let (mut interior, mut ties) = (Vec::new(), Vec::new());
    for (j, &is_basic) in basic.cols.iter().chain(&basic.rows).enumerate() {
        let bound = model.nearest_bound(j, x[j]);
        let is_away = (x[j] - bound).abs() > MOST_SCALED_TOLERANCE * (1.0 + bound.abs());
        if is_away || is_basic {
            z[j] = 0.0;
            if is_away { &mut interior } else { &mut ties }.push(j as u32);
        }
        if !is_away {
            x[j] = bound;
        }
    }
    interior.append(&mut ties);
    interior
}
