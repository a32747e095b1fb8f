//! Iterative refinement of a linear program in wide numbers (Gleixner, Steffy and Wolter, 2016).
//!
//! Each round solves the engine's basis to about 30 digits. If that violates a bound or the sign of a reduced cost,
//! the origin moves to that solution, the violations are magnified to one, and the engine pivots on the result.

pub(crate) mod parameters;
mod program;
#[cfg(test)]
mod tests;

use crate::error::Halt;
use crate::linalg::normalize;
use crate::linalg::wide::Wide;
use crate::model::{BasisStatus, Completed, Lp, Proof, Reading};
use crate::simplex::{End, Limits, Reporter, Simplex};
use parameters::{MOST_MAGNIFIED, MOST_ROUNDS, ROUND_PASSES, SHARP};
use program::{Program, Refined};

pub(crate) enum Outcome {
    /// Right but for the rounding of wide numbers, which is negligible beside all data if it `is_sharp`.
    Proved {
        proof: Proof,
        is_sharp: bool,
    },
    /// The caller has taken a point.
    Taken,
    /// A ray of the engine's is false, and doubles cannot follow the pivot that shows it.
    FalseRay,
    Unsure,
}

/// Goes on from the engine's basis, which is of `lp` in other units. `takes` is offered the solution of each basis that
/// is not quite optimal. The engine must be given its data anew afterwards.
pub(crate) fn refine(
    engine: &mut Simplex,
    (lp, reading): (&Lp, Reading),
    most_work: usize,
    takes: &mut dyn FnMut(&Completed) -> bool,
    reporter: &mut Reporter,
) -> Result<Outcome, Halt> {
    let limits = Limits { work: engine.work_after(most_work), pivots: usize::MAX, cutoff: f64::INFINITY };
    let mut refiner =
        Refiner { program: Program::new(lp, reading), engine, statuses: Vec::new(), magnification: [0.0; 2] };
    let (mut improving, mut failure) = (None, Outcome::Unsure);
    for round in 0..MOST_ROUNDS {
        reporter.pool.check()?;
        refiner.engine.ensure_factor(reporter)?;
        refiner.take_basis();
        let Some(values) = refiner.values() else { break };
        match refiner.engine.ray_variable() {
            Some(k) if refiner.statuses[k] == BasisStatus::Basic => match refiner.farkas_ray(&values, k) {
                Some(outcome) => return Ok(outcome),
                None if round > 0 => return Ok(Outcome::FalseRay),
                None => failure = Outcome::FalseRay,
            },
            Some(k) => match refiner.improving_ray(k) {
                // All that is left to find is a feasible point.
                found @ Some(_) => {
                    improving = found;
                    refiner.program.cost.fill(Wide::default());
                }
                None if round > 0 => return Ok(Outcome::FalseRay),
                None => failure = Outcome::FalseRay,
            },
            None => {}
        }
        let Some(multipliers) = refiner.program.multipliers(refiner.engine, &refiner.program.cost) else {
            break;
        };
        let (point, violations) =
            (refiner.rounded(&values, &multipliers), refiner.violations(&values, &multipliers));
        if violations == [0.0; 2] {
            let is_sharp =
                refiner.is_sharp(&values, &multipliers) && improving.as_ref().is_none_or(|found| found.1);
            let proof = match improving {
                Some(((ray, margin), _)) => Proof::Unbounded { ray, margin, x: point.x },
                None => {
                    let terms = refiner.program.cost.iter().zip(&values.items);
                    let objective = terms.fold(reading.widen(lp.offset), |sum, (&cost, &x)| sum + cost * x);
                    Proof::Optimal { point, objective: objective.value() }
                }
            };
            return Ok(Outcome::Proved { proof, is_sharp });
        }
        if improving.is_none() && takes(&point) {
            return Ok(Outcome::Taken);
        }
        refiner.magnify(&values, &multipliers, violations);
        if matches!(refiner.engine.optimize(limits, reporter)?, End::Paused | End::Failed) {
            break;
        }
    }
    Ok(failure)
}

struct Refiner<'a> {
    program: Program<'a>,
    engine: &'a mut Simplex,
    statuses: Vec<BasisStatus>,
    /// Of the bounds and of the costs, in the last round.
    magnification: [f64; 2],
}

impl Refiner<'_> {
    fn take_basis(&mut self) {
        let basis = self.engine.basis();
        self.statuses = [basis.cols, basis.rows].concat();
    }

    fn values(&mut self) -> Option<Refined> {
        let value = |(status, bounds): (&BasisStatus, &[Wide; 2])| match status {
            BasisStatus::AtLower => bounds[0],
            BasisStatus::AtUpper => bounds[1],
            BasisStatus::Basic | BasisStatus::Free => Wide::default(),
        };
        self.program.values(self.engine, self.statuses.iter().zip(&self.program.bounds).map(value).collect())
    }

    /// The steps from the value of `k` to its bounds. Noise is none.
    fn room(&self, values: &Refined, k: usize) -> [f64; 2] {
        let step = |bound: Wide| (bound - values.items[k]).high;
        self.program.bounds[k].map(step).map(|step| significant(step, values.noise * self.engine.unit(k)))
    }

    fn multiplier(&self, multipliers: &Refined, k: usize) -> f64 {
        significant(multipliers.items[k].high, multipliers.noise / self.engine.unit(k))
    }

    /// Whether the nonbasic variable `k` can move against its reduced cost `z`.
    fn gains(&self, k: usize, z: f64) -> bool {
        let [lower, upper] = self.program.bounds[k];
        lower != upper
            && match self.statuses[k] {
                BasisStatus::AtLower => z < 0.0,
                BasisStatus::AtUpper => z > 0.0,
                BasisStatus::Free => z != 0.0,
                BasisStatus::Basic => false,
            }
    }

    /// The largest of a bound and of a reduced cost's sign, in the engine's scale.
    fn violations(&self, values: &Refined, multipliers: &Refined) -> [f64; 2] {
        (0..self.statuses.len()).fold([0.0; 2], |[primal, dual], k| {
            let ([down, up], z, unit) =
                (self.room(values, k), self.multiplier(multipliers, k), self.engine.unit(k));
            [primal.max(down.max(-up) / unit), if self.gains(k, z) { dual.max(z.abs() * unit) } else { dual }]
        })
    }

    fn rounded(&self, values: &Refined, multipliers: &Refined) -> Completed {
        let value = |k: usize| match self.room(values, k).iter().position(|&step| step == 0.0) {
            Some(side) => self.program.bounds[k][side].high,
            None => significant(values.items[k].high, values.noise * self.engine.unit(k)),
        };
        let (cols, rows) = (0..self.program.lp.cols(), self.program.lp.cols()..self.statuses.len());
        let [z, y] =
            [&cols, &rows].map(|lines| lines.clone().map(|k| self.multiplier(multipliers, k)).collect());
        Completed { x: cols.map(value).collect(), activity: rows.map(value).collect(), y, z }
    }

    fn is_sharp(&self, values: &Refined, multipliers: &Refined) -> bool {
        let exceeds = |datum: Wide, noise: f64| datum.high == 0.0 || SHARP * datum.high.abs() >= noise;
        values.is_clean()
            && multipliers.is_clean()
            && (0..self.statuses.len()).all(|k| {
                self.program.bounds[k].iter().all(|&bound| exceeds(bound, values.noise * self.engine.unit(k)))
                    && exceeds(self.program.cost[k], multipliers.noise / self.engine.unit(k))
            })
    }

    /// Gives the engine the program of the corrections. A magnification is kept while it can be, or else the pivots
    /// for one kind of violation would bring back the other.
    fn magnify(&mut self, values: &Refined, multipliers: &Refined, violations: [f64; 2]) {
        for ((own, violation), solved) in
            self.magnification.iter_mut().zip(violations).zip([values, multipliers])
        {
            *own =
                own.max(MOST_MAGNIFIED / if solved.largest > 0.0 { solved.largest } else { MOST_MAGNIFIED });
            if violation > 0.0 {
                *own = own.max(1.0 / violation).min(MOST_MAGNIFIED / violation);
            }
        }
        let [of_bounds, of_costs] = self.magnification;
        let correction = |k: usize| {
            (of_costs * self.multiplier(multipliers, k), self.room(values, k).map(|step| of_bounds * step))
        };
        let corrections: Vec<_> = (0..self.statuses.len()).map(correction).collect();
        self.engine.load_correction(&corrections, ROUND_PASSES);
    }

    /// The proof that the basic variable `k` cannot reach its bounds, if it cannot.
    fn farkas_ray(&mut self, values: &Refined, k: usize) -> Option<Outcome> {
        let ([down, up], mut costs) = (self.room(values, k), vec![Wide::default(); self.statuses.len()]);
        costs[k] = Wide::from(if up < 0.0 { 1.0 } else { -1.0 });
        let row = self.program.multipliers(self.engine, &costs)?;
        let mut margin = down.max(-up);
        for other in 0..costs.len() {
            let (z, [lower, upper]) = (self.multiplier(&row, other), self.program.bounds[other]);
            if self.gains(other, z) {
                margin -= z.abs() * (upper - lower).high;
            }
        }
        let ray = (self.program.lp.cols()..costs.len()).map(|i| self.multiplier(&row, i)).collect();
        // What is left after a subtraction of doubles must be more than its rounding.
        let is_sharp = row.is_clean() && SHARP * margin > values.noise * self.engine.unit(k);
        let (ray, margin) =
            normalized(ray, Some(margin).filter(|&left| left > SHARP * down.max(-up).max(0.0))?);
        Some(Outcome::Proved { proof: Proof::Infeasible { ray, margin }, is_sharp })
    }

    /// The ray of the nonbasic variable `k` with its gain, if nothing stops it, and whether that is sharp.
    fn improving_ray(&mut self, k: usize) -> Option<((Vec<f64>, f64), bool)> {
        let multipliers = self.program.multipliers(self.engine, &self.program.cost)?;
        let (z, mut steps) = (self.multiplier(&multipliers, k), vec![Wide::default(); self.statuses.len()]);
        steps[k] = Wide::from(-z.signum());
        let steps = self.program.values(self.engine, steps)?;
        let step = |k: usize| significant(steps.items[k].high, steps.noise * self.engine.unit(k));
        let is_free = |k: usize| {
            step(k) == 0.0 || self.program.bounds[k][usize::from(step(k) > 0.0)].high.is_infinite()
        };
        let is_ray = z != 0.0 && (0..self.statuses.len()).all(is_free);
        let is_sharp = steps.is_clean() && SHARP * z.abs() > multipliers.noise / self.engine.unit(k);
        is_ray.then(|| (normalized((0..self.program.lp.cols()).map(step).collect(), z.abs()), is_sharp))
    }
}

fn significant(value: f64, noise: f64) -> f64 {
    if value.abs() <= noise { 0.0 } else { value }
}

/// With the largest item at one.
fn normalized(mut ray: Vec<f64>, margin: f64) -> (Vec<f64>, f64) {
    let largest = normalize(&mut ray);
    (ray, margin / largest)
}
