//! Collects points and rays, checks each on the user's own model, and says what they prove.

use std::cell::OnceCell;

use super::{Checked, NaturalSizes, check, check_exact, rays};
use crate::linalg::scale::{Scaling, factors};
use crate::linalg::sparse::Matrix;
use crate::model::{Lp, Point};

/// The share of its terms by which an item of a ray's image may miss. It does not follow the option
/// `tolerance`: a rough optimum is of use, but a rough proof is none.
const RAY_TOLERANCE: f64 = 1e-10;
/// Rows that are out by no more than this in the user's units hide nothing behind their size.
const SMALL_VIOLATION: f64 = 1e-6;
/// An optimum whose objective may be rounded by more than this share is kept only if no other is found.
const SMALL_ROUNDING: f64 = 1e-7;

/// A point within the first error bounds the optimum from the side on which it is within the second.
const NEARLY_OPTIMAL: f64 = 1e-5;
const EXACTLY_FEASIBLE: f64 = 1e-12;

/// What is sought for a certificate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Optimum,
    FeasiblePoint,
    /// Or else a feasible point, which rules one out.
    FarkasRay,
    /// Or else feasible duals.
    ImprovingRay,
}

/// What has been proved.
#[derive(Clone, Debug)]
pub(crate) enum Certificate {
    Optimal,
    CrossedBounds,
    Infeasible(Vec<f64>),
    Unbounded(Vec<f64>),
}

pub(crate) struct Certifier<'a> {
    pub lp: &'a Lp,
    pub tolerance: f64,
    rows: OnceCell<Matrix>,
    sizes: OnceCell<NaturalSizes>,
    crossed: bool,
    farkas: Option<Vec<f64>>,
    improving: Option<Vec<f64>>,
    /// The point nearest to optimal.
    best: Option<Checked>,
    best_is_new: bool,
    /// The least and the most that the optimum can be, by the points that were feasible to rounding.
    bracket: (f64, f64),
    /// Values that meet the rows to the tolerance, and the most that a row may be out there.
    feasible: Option<(Vec<f64>, f64)>,
    /// Whether a Farkas ray, and an improving one, have been ruled out by a feasible point or sought in vain.
    primal_trusted: bool,
    dual_trusted: bool,
}

impl<'a> Certifier<'a> {
    pub fn new(lp: &'a Lp, tolerance: f64) -> Self {
        Self {
            lp,
            tolerance,
            rows: OnceCell::new(),
            sizes: OnceCell::new(),
            crossed: lp.has_crossed_bounds(),
            farkas: None,
            improving: None,
            best: None,
            best_is_new: false,
            bracket: (f64::NEG_INFINITY, f64::INFINITY),
            feasible: None,
            primal_trusted: false,
            dual_trusted: false,
        }
    }

    pub fn sizes(&self) -> &NaturalSizes {
        self.sizes.get_or_init(|| NaturalSizes::new(self.lp, factors(&self.lp.matrix, Scaling::Geometric)))
    }

    /// The best point, once, if it is nearly optimal and yet the search must go on.
    pub fn take_near_miss(&mut self) -> Option<Checked> {
        let near = |best: &&Checked| {
            best.errors.worst() <= NEARLY_OPTIMAL && !self.meets_tolerance() && self.is_open(Goal::Optimum)
        };
        let best = self.best.as_ref().filter(|_| self.best_is_new).filter(near).cloned();
        self.best_is_new = false;
        best
    }

    /// Whether `point` is too small to pass the check on a model with no optimum.
    pub fn rules_out_rays(&self, point: &Checked) -> bool {
        self.sizes().is_primal_feasible(point) && self.sizes().is_dual_feasible(point)
    }

    /// Takes a point of the auxiliary problem for `goal`.
    pub fn offer(&mut self, goal: Goal, mut point: Point) {
        point.x.truncate(self.lp.cols());
        match goal {
            Goal::FarkasRay => self.offer_farkas(&point.y),
            Goal::ImprovingRay => self.offer_improving(&point.x),
            Goal::Optimum | Goal::FeasiblePoint => {}
        }
        // With no costs, zero duals are exact.
        if self.lp.cost.iter().all(|&cost| cost == 0.0) {
            point.y.fill(0.0);
        }
        self.consider(check(self.lp, point, self.tolerance));
    }

    /// Takes a point on the optimal faces. Says whether the best point is now exact.
    pub fn offer_exact(&mut self, point: Point) -> bool {
        if let Some(checked) = check_exact(self.lp, point, self.tolerance) {
            self.consider(checked);
        }
        self.best.as_ref().is_some_and(|best| best.exact)
    }

    fn consider(&mut self, checked: Checked) {
        if checked.errors.gap.is_finite() {
            self.narrow_bracket(&checked);
            if checked.errors.primal <= self.tolerance && !self.is_feasible() {
                let (proves, violation) =
                    (self.sizes().is_primal_feasible(&checked), checked.worst_row_violation());
                if proves || self.feasible.as_ref().is_none_or(|&(_, least)| violation < least) {
                    self.feasible = Some((checked.x.clone(), violation));
                }
                self.primal_trusted |= proves;
            }
            if checked.errors.dual <= self.tolerance && !self.dual_trusted {
                self.dual_trusted = self.sizes().is_dual_feasible(&checked);
            }
        }
        if checked.errors.worst().is_finite()
            && self.best.as_ref().is_none_or(|best| self.rank(&checked) < self.rank(best))
        {
            (self.best, self.best_is_new) = (Some(checked), true);
        }
    }

    /// Tries the duals of `rays` as a proof of infeasibility, then its values as an improving ray.
    pub fn offer_rays(&mut self, rays: &Point) {
        self.offer_farkas(&rays.y);
        self.offer_improving(&rays.x[..self.lp.cols()]);
    }

    fn offer_farkas(&mut self, y: &[f64]) {
        if self.farkas.is_none() {
            self.farkas = rays::infeasibility(self.lp, y, RAY_TOLERANCE);
        }
    }

    fn offer_improving(&mut self, x: &[f64]) {
        if self.farkas.is_none() && self.improving.is_none() {
            let rows = self.rows.get_or_init(|| self.lp.matrix.transposed());
            self.improving = rays::improvement(self.lp, rows, x, RAY_TOLERANCE);
        }
    }

    /// Notes that no more attempts will be made at `goal`. A point that is feasible only beside its own terms stands once the
    /// ray that would refute it has been sought in vain: some models do have huge solutions. But far bounds
    /// can both draw a point out and, by magnifying rounding, spoil that ray.
    pub fn exhaust(&mut self, goal: Goal) {
        if goal == Goal::FarkasRay && !self.primal_trusted {
            self.primal_trusted =
                self.feasible.as_ref().is_some_and(|&(_, violation)| violation <= SMALL_VIOLATION)
                    || !self.sizes().has_far_bounds(self.lp);
        }
        self.dual_trusted |= goal == Goal::ImprovingRay;
    }

    fn narrow_bracket(&mut self, point: &Checked) {
        if point.rounding > SMALL_ROUNDING || point.errors.worst() > NEARLY_OPTIMAL {
            return;
        }
        if point.errors.dual <= EXACTLY_FEASIBLE {
            self.bracket.0 =
                self.bracket.0.max(point.objective - point.errors.gap * (1.0 + point.objective.abs()));
        }
        if point.errors.primal <= EXACTLY_FEASIBLE {
            self.bracket.1 = self.bracket.1.min(point.objective);
        }
    }

    /// How far the objective may be off although the conditions hold: by its rounding, or because the model is so
    /// sensitive that the tolerance lets it leave the bracket.
    fn doubt(&self, point: &Checked) -> f64 {
        let outside = (self.bracket.0 - point.objective).max(point.objective - self.bracket.1);
        point.rounding.max(outside / (1.0 + point.objective.abs()) - self.tolerance)
    }

    /// Lower is better: points that meet the tolerance, those with the least doubt first and exact ones
    /// among equals, then the rest.
    fn rank(&self, point: &Checked) -> (f64, f64, bool, f64) {
        let error = point.errors.worst();
        (error.max(self.tolerance), self.doubt(point).max(SMALL_ROUNDING), !point.exact, error)
    }

    fn has_digits(&self) -> bool {
        self.best.as_ref().is_some_and(|best| self.doubt(best) <= SMALL_ROUNDING)
    }

    fn is_feasible(&self) -> bool {
        self.feasible.is_some() && self.primal_trusted
    }

    fn meets_tolerance(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.errors.worst() <= self.tolerance)
    }

    fn is_optimal(&self) -> bool {
        self.meets_tolerance() && self.is_feasible() && self.dual_trusted
    }

    /// Whether nothing has been found that rules an optimum out.
    pub fn may_have_an_optimum(&self) -> bool {
        !self.crossed && self.farkas.is_none() && self.improving.is_none()
    }

    /// Whether an attempt at `goal` still has something to find.
    pub fn is_open(&self, goal: Goal) -> bool {
        let open = match goal {
            Goal::Optimum => self.improving.is_none() && !(self.is_optimal() && self.has_digits()),
            Goal::FeasiblePoint => self.improving.is_some() && !self.is_feasible(),
            Goal::FarkasRay => !self.is_feasible(),
            Goal::ImprovingRay => self.improving.is_none() && !self.dual_trusted,
        };
        open && !self.crossed && self.farkas.is_none()
    }

    /// Whether to begin an attempt at `goal`. An optimum in doubt needs no second one.
    pub fn wants(&self, goal: Goal) -> bool {
        self.is_open(goal) && !(goal == Goal::Optimum && self.meets_tolerance() && self.has_digits())
    }

    /// What is proved, and the point to go with it.
    pub fn into_verdict(self) -> (Option<Certificate>, Checked) {
        let (feasible, optimal) = (self.is_feasible(), self.is_optimal());
        let at = |x: Vec<f64>| check(self.lp, Point { x, ..self.lp.origin() }, self.tolerance);
        let proof = match (self.farkas, self.improving, self.feasible) {
            _ if self.crossed => Some(Certificate::CrossedBounds),
            (Some(ray), ..) => Some(Certificate::Infeasible(ray)),
            (_, Some(ray), Some((x, _))) if feasible => return (Some(Certificate::Unbounded(ray)), at(x)),
            (_, Some(_), _) => None,
            _ => optimal.then_some(Certificate::Optimal),
        };
        (proof, self.best.unwrap_or_else(|| at(self.lp.origin().x)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;

    #[test]
    fn a_point_below_a_known_dual_bound_does_not_end_the_search() {
        // The row is so small that zero meets it to the tolerance, but the optimum is one.
        let mut model = Model::new();
        model.add_row(1e-9, f64::INFINITY, &[]).unwrap();
        model.add_col(1.0, 0.0, f64::INFINITY, &[(0, 1e-9)]).unwrap();
        let lp = Lp::new(&model);
        let mut certifier = Certifier::new(&lp, 1e-8);
        certifier.offer(Goal::Optimum, Point { x: vec![1.000_001], y: vec![1e9] });
        certifier.offer(Goal::Optimum, lp.origin());
        assert!(certifier.meets_tolerance() && certifier.wants(Goal::Optimum));
        certifier.offer(Goal::Optimum, Point { x: vec![1.0], y: vec![1e9] });
        assert!(!certifier.wants(Goal::Optimum));
        assert_eq!(certifier.into_verdict().1.objective, 1.0);
    }
}
