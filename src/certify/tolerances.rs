//! How far each row and each reduced cost may be out. Both points and rays are held to these.

use crate::model::{ARITHMETIC, Lp, MOST_UNITS, line_size, project};
use crate::normalize::Normalized;

/// A line's terms also count only up to this many times its own side or cost, plus one: in a model of large numbers,
/// small ones still mean what they say.
const MOST_TERMS_OF_DATUM: f64 = 1e4;
/// For the same reason, a ray need not outweigh a larger unit than this.
const LARGEST_UNIT_FOR_RAYS: f64 = 1e3;
/// Only values too large to check could gain from a smaller reduced cost than the tolerance of this unit.
const LEAST_COST_UNIT: f64 = 1e-3;
/// A point whose rounding may exceed this share of the units is too large to rule a ray out.
const CONCLUSIVE: f64 = 1e-6;

/// The tolerances of the rows, or of the columns.
pub(crate) struct LineTolerances {
    tolerance: f64,
    units: Vec<f64>,
    /// The size of each side nearest to zero, or of each cost.
    data: Vec<f64>,
    /// What is uncertain in those data. Empty if nothing is.
    uncertain: Vec<f64>,
}

pub(crate) struct Tolerances {
    /// The option `tolerance`.
    pub relative: f64,
    /// Whether the rows are known to contradict each other within their tolerances. The gap then leaves out
    /// the cost of their violation, which no point can avoid.
    pub rows_conflict: bool,
    pub rows: LineTolerances,
    pub cols: LineTolerances,
}

impl Tolerances {
    pub fn new(model: &Normalized, tolerance: f64) -> Self {
        let (lp, units): (&Lp, _) = (&model.lp, &model.units);
        let lines = |units: &[f64], data: Vec<f64>, uncertain| LineTolerances {
            tolerance,
            units: units.to_vec(),
            data,
            uncertain,
        };
        let side = |i| project(0.0, lp.row_lower[i], lp.row_upper[i]).abs();
        // Values fixed at an earlier answer leave their rows out by as much as that answer was allowed to.
        let uncertain = |i: usize| {
            let terms = if model.fixed_terms[i] > 0.0 { model.fixed_terms[i] + side(i) } else { 0.0 };
            model.side_rounding[i] + tolerance * terms.min(MOST_UNITS * units.row[i])
        };
        let sides = (0..lp.rows()).map(side);
        let cost_unit = |(&unit, &cost): (&f64, &f64)| {
            unit.max(if cost == 0.0 { LEAST_COST_UNIT } else { cost.abs().min(LEAST_COST_UNIT) })
        };
        let cost_units: Vec<f64> = units.cost.iter().zip(&lp.cost).map(cost_unit).collect();
        Self {
            relative: tolerance,
            rows_conflict: false,
            rows: lines(&units.row, sides.collect(), (0..lp.rows()).map(uncertain).collect()),
            cols: lines(&cost_units, lp.cost.iter().map(|cost| cost.abs()).collect(), Vec::new()),
        }
    }
}

impl LineTolerances {
    fn uncertain(&self, k: usize) -> f64 {
        self.uncertain.get(k).copied().unwrap_or(0.0)
    }

    fn limit(&self, k: usize) -> f64 {
        (MOST_UNITS * self.units[k]).min(MOST_TERMS_OF_DATUM * (1.0 + self.data[k]))
    }

    /// The `limit` of [`line_size`] for each line, with what is uncertain in it.
    pub fn limits(&self) -> Vec<f64> {
        (0..self.units.len()).map(|k| self.limit(k) + self.uncertain(k) / self.tolerance).collect()
    }

    /// What the violation of line `k` is relative to, where its terms add up to `terms` in magnitude.
    pub fn size(&self, k: usize, terms: f64) -> f64 {
        line_size(1.0, self.limit(k), terms, self.tolerance) + self.uncertain(k) / self.tolerance
    }

    /// At most 1 if line `k` is met beyond what the rounding of its `terms` could hide. `excess` is negative
    /// where it has slack.
    pub fn blur(&self, k: usize, excess: f64, terms: f64) -> f64 {
        let allowed = self.tolerance.max(CONCLUSIVE) * self.units[k] + ARITHMETIC * self.data[k];
        (excess + f64::EPSILON * terms) / (allowed + self.uncertain(k))
    }

    /// A ray proves a status only if it still holds with each line relaxed by this.
    pub fn for_rays(&self, k: usize) -> f64 {
        self.tolerance * self.unit_for_rays(k) + self.uncertain(k)
    }

    fn unit_for_rays(&self, k: usize) -> f64 {
        self.units[k].min(1.0 + self.data[k]).min(LARGEST_UNIT_FOR_RAYS)
    }

    /// `lower` and `upper`, each moved outwards by the `share` of what a ray must outweigh.
    pub fn widen(&self, share: f64, lower: &mut [f64], upper: &mut [f64]) {
        for (k, (lower, upper)) in lower.iter_mut().zip(upper).enumerate() {
            *lower -= share * self.for_rays(k);
            *upper += share * self.for_rays(k);
        }
    }

    /// Asks of the lines in `ray` all that a ray would, so that a point which passes refutes it.
    pub fn tighten(&mut self, ray: &[f64]) {
        for k in (0..self.units.len()).filter(|&k| ray[k] != 0.0) {
            self.units[k] = self.unit_for_rays(k);
        }
    }
}
