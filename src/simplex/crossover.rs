//! From an interior solution to a basis, by Megiddo's push phases.
//!
//! Each variable is first given either a bound or a zero reduced cost. The starting basis holds as many of
//! the second kind as it can. Then the reduced costs left in the basis are pushed to zero, and the values
//! left outside it to a bound. Neither phase changes what the other works on, and each push ends in at most
//! one pivot.

use super::ratio::harris;
use super::{MOST_SCALED_TOLERANCE, Simplex, Tableau};
use crate::error::Halt;
use crate::linalg::scale::centring_factor;
use crate::model::{Basic, paired_bound};
use crate::runtime::ThreadPool;

/// A column with a smaller pivot stays out of the starting basis. A push brings it in if it is needed.
const LEAST_STARTING_PIVOT: f64 = 1e-3;
/// Smaller entries block no push. What that leaves is for the clean-up.
const LEAST_PUSH_PIVOT: f64 = 1e-6;
/// A scaled distance or multiplier this small is none.
const NEGLIGIBLE: f64 = 1e-12;
/// A repair of the basis makes new pushes necessary.
const PUSH_ROUNDS: usize = 3;

impl<'a> Simplex<'a> {
    /// A basis that is optimal but for the errors of the `values` and `multipliers`: the columns', then the rows'.
    /// If they are those of a vertex, `basic` tells which of its ties are basic. The pushes end early once
    /// [`Simplex::work`] passes `most_work`.
    pub fn cross_over(
        model: &'a Tableau,
        values: [&[f64]; 2],
        multipliers: [&[f64]; 2],
        basic: Option<&Basic>,
        most_work: usize,
        pool: &'a ThreadPool<'a>,
    ) -> Result<Self, Halt> {
        let [values, multipliers] = [values, multipliers].map(|parts| parts.into_iter().flatten());
        let mut x: Vec<f64> = values.zip(&model.scale).map(|(x, scale)| x / scale).collect();
        let mut z: Vec<f64> = multipliers.zip(&model.scale).map(|(z, scale)| z * scale).collect();
        let (candidates, least_pivot) = match basic {
            Some(basic) => (partition_vertex(model, basic, &mut x, &mut z), LEAST_PUSH_PIVOT),
            None => (partition(model, &mut x, &mut z), LEAST_STARTING_PIVOT),
        };
        let mut simplex = Self::new(model, (x, z), &candidates, least_pivot, pool)?;
        for _ in 0..PUSH_ROUNDS {
            let mut basic: Vec<usize> = simplex.basic.iter().map(|&j| j as usize).collect();
            basic.retain(|&j| simplex.z[j] != 0.0);
            basic.sort_by(|&a, &b| simplex.z[b].abs().total_cmp(&simplex.z[a].abs()));
            let duals = basic.into_iter().map(|j| (j, true));
            for (j, is_dual) in duals.chain(candidates.iter().rev().map(|&j| (j as usize, false))) {
                if simplex.work() > most_work {
                    return Ok(simplex);
                }
                if is_dual { simplex.push_dual(j)? } else { simplex.push_primal(j)? }
            }
        }
        Ok(simplex)
    }

    fn push_dual(&mut self, j: usize) -> Result<(), Halt> {
        self.refresh_factor()?;
        if !self.is_basic(j) {
            return Ok(());
        }
        self.pool.check()?;
        self.load_row(j);
        let direction = -self.z[j].signum();
        let Some(blocker) = harris(self.dual_blockers(direction, LEAST_PUSH_PIVOT), self.z[j].abs()) else {
            self.move_dual(j, -self.z[j]);
            self.keep_dual_feasible();
            return Ok(());
        };
        self.load_column(blocker.variable);
        if self.pivot_is_sound(blocker.variable, j) {
            self.move_dual(j, direction * blocker.step.max(0.0));
            self.z[blocker.variable] = 0.0;
            self.keep_dual_feasible();
            self.exchange(blocker.variable, j);
        }
        Ok(())
    }

    fn keep_dual_feasible(&mut self) {
        for k in 0..self.row.len() {
            let j = self.row[k].0 as usize;
            if self.can_move(j, -self.z[j]) {
                self.z[j] = 0.0;
            }
        }
    }

    fn push_primal(&mut self, j: usize) -> Result<(), Halt> {
        let target = self.model.nearest_bound(j, self.x[j]);
        if self.is_basic(j) || self.x[j] == target {
            return Ok(());
        }
        self.pool.check()?;
        self.refresh_factor()?;
        self.load_column(j);
        let change = target - self.x[j];
        let blocker = harris(self.primal_blockers(change.signum(), LEAST_PUSH_PIVOT), change.abs());
        self.move_primal(j, blocker.map_or(change, |blocker| change.signum() * blocker.step.max(0.0)));
        for &(position, _) in &self.column {
            let k = self.basic[position as usize] as usize;
            self.x[k] = self.x[k].min(self.data.upper[k]).max(self.data.lower[k]);
        }
        match blocker {
            Some(blocker) => {
                let leaving = blocker.variable;
                self.x[leaving] = self.bound_towards(leaving, -change * self.column_entry(leaving));
                self.exchange(j, leaving);
            }
            None => self.x[j] = target,
        }
        Ok(())
    }
}

/// Makes `x` and `z` complementary, and returns the variables with no multiplier, by falling weight.
/// The weight is the method's own scaling: the distance to the bound over the multiplier.
fn partition(model: &Tableau, x: &mut [f64], z: &mut [f64]) -> Vec<u32> {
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
            interior.extend((j < model.cols()).then_some((0.0, j as u32)));
        }
        z[j] = 0.0;
    }
    interior.sort_by(|a, b| b.0.total_cmp(&a.0));
    interior.into_iter().map(|(_, j)| j).collect()
}

/// The same at a vertex: the variables away from their bounds, and then the other `basic` ones.
fn partition_vertex(model: &Tableau, basic: &Basic, x: &mut [f64], z: &mut [f64]) -> Vec<u32> {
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
