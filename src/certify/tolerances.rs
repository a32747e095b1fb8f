//! How far each row and each reduced cost may be out. Both points and rays are held to these.

use std::borrow::Cow;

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
pub(crate) struct LineTolerances<'a> {
    tolerance: f64,
    units: &'a [f64],
    /// A unit counts as at least this, or as its datum if that is less and not zero.
    least_unit: f64,
    /// Each side nearest to zero, or each cost.
    data: Cow<'a, [f64]>,
    /// What is uncertain in those data. Empty if nothing is.
    uncertain: Vec<f64>,
    /// Whether each line is held to what a ray would ask of it.
    tightened: Vec<bool>,
}

pub(crate) struct Tolerances<'a> {
    /// The option `tolerance`.
    pub relative: f64,
    /// Whether the rows are known to contradict each other within their tolerances. The gap then leaves out
    /// the cost of their violation, which no point can avoid.
    pub rows_conflict: bool,
    pub rows: LineTolerances<'a>,
    pub cols: LineTolerances<'a>,
}

impl<'a> Tolerances<'a> {
    pub fn new(model: &'a Normalized, tolerance: f64) -> Self {
        let (lp, units): (&Lp, _) = (&model.lp, &model.units);
        let lines = |units: &'a [f64], least_unit, data, uncertain| LineTolerances {
            tolerance,
            units,
            least_unit,
            data,
            uncertain,
            tightened: vec![false; units.len()],
        };
        let side = |i| project(0.0, lp.row_lower[i], lp.row_upper[i]).abs();
        // Values fixed at an earlier answer leave their rows out by as much as that answer was allowed to.
        let uncertain = |i: usize| {
            let terms = if model.fixed_terms[i] > 0.0 { model.fixed_terms[i] + side(i) } else { 0.0 };
            model.side_rounding[i] + tolerance * terms.min(MOST_UNITS * units.row[i])
        };
        Self {
            relative: tolerance,
            rows_conflict: false,
            rows: lines(
                &units.row,
                0.0,
                (0..lp.rows()).map(side).collect(),
                (0..lp.rows()).map(uncertain).collect(),
            ),
            cols: lines(&units.cost, LEAST_COST_UNIT, Cow::Borrowed(&lp.cost), Vec::new()),
        }
    }
}

impl LineTolerances<'_> {
    fn unit(&self, k: usize) -> f64 {
        self.unit_if(self.tightened[k], k)
    }

    fn unit_if(&self, for_rays: bool, k: usize) -> f64 {
        let datum = self.data[k].abs();
        let unit = self.units[k].max(if datum == 0.0 { self.least_unit } else { datum.min(self.least_unit) });
        if for_rays { unit.min(1.0 + datum).min(LARGEST_UNIT_FOR_RAYS) } else { unit }
    }

    fn uncertain(&self, k: usize) -> f64 {
        self.uncertain.get(k).copied().unwrap_or(0.0)
    }

    fn limit(&self, k: usize) -> f64 {
        (MOST_UNITS * self.unit(k)).min(MOST_TERMS_OF_DATUM * (1.0 + self.data[k].abs()))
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
        let allowed = self.tolerance.max(CONCLUSIVE) * self.unit(k) + ARITHMETIC * self.data[k].abs();
        (excess + f64::EPSILON * terms) / (allowed + self.uncertain(k))
    }

    /// A ray proves a status only if it still holds with each line relaxed by this.
    pub fn for_rays(&self, k: usize) -> f64 {
        self.tolerance * self.unit_if(true, k) + self.uncertain(k)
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
        self.tightened.iter_mut().zip(ray).for_each(|(tightened, &item)| *tightened |= item != 0.0);
    }
}
