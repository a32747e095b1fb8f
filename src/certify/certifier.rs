//! Collects points and rays, checks each on the user's own model, and says what they prove.

use std::cell::OnceCell;

use super::exact::check_exact;
use super::optimality::{Checked, check};
use super::rays::Evidence;
use super::{Tolerances, rays};
use crate::linalg::sparse::Matrix;
use crate::model::{Lp, Point};
use crate::normalize::Normalized;
use crate::runtime::ThreadPool;

/// A point within this error is worth pivoting from.
const NEARLY_OPTIMAL: f64 = 1e-5;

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
    pub model: &'a Normalized,
    lp: &'a Lp,
    pool: &'a ThreadPool<'a>,
    tolerances: Tolerances<'a>,
    rows: OnceCell<Matrix>,
    crossed: bool,
    farkas: Option<Vec<f64>>,
    improving: Option<Vec<f64>>,
    /// The point nearest to optimal.
    best: Option<Checked>,
    /// Whether it has changed since [`Certifier::take_near_miss`].
    best_is_new: bool,
    /// Values that meet the rows to the tolerance.
    feasible: Option<Vec<f64>>,
    /// Whether a Farkas ray, and an improving one, have been ruled out by a feasible point or sought in vain.
    primal_trusted: bool,
    dual_trusted: bool,
    /// Whether one has nearly been proved.
    primal_suspected: bool,
    dual_suspected: bool,
}

impl<'a> Certifier<'a> {
    pub fn new(model: &'a Normalized, tolerance: f64, pool: &'a ThreadPool<'a>) -> Self {
        let lp = &model.lp;
        Self {
            model,
            tolerances: Tolerances::new(model, tolerance),
            lp,
            pool,
            rows: OnceCell::new(),
            crossed: lp.has_crossed_bounds(),
            farkas: None,
            improving: None,
            best: None,
            best_is_new: false,
            feasible: None,
            primal_trusted: false,
            dual_trusted: false,
            primal_suspected: false,
            dual_suspected: false,
        }
    }

    pub fn tolerance(&self) -> f64 {
        self.tolerances.relative
    }

    /// How far the terms of each row, and of each reduced cost, count towards its tolerance.
    pub fn limits(&self) -> [Vec<f64>; 2] {
        [self.tolerances.rows.limits(), self.tolerances.cols.limits()]
    }

    /// Whether the rows have been found to contradict each other, but within their tolerances.
    pub fn has_slight_conflict(&self) -> bool {
        self.tolerances.rows_conflict
    }

    /// Widens the rows of `lp` by nearly their tolerances. A ray of the result nearly proves the model infeasible.
    pub fn widen_rows(&self, lp: &mut Lp) {
        /// The rest is left for the error of the solve.
        const SHARE: f64 = 0.8;
        self.tolerances.rows.widen(SHARE, &mut lp.row_lower, &mut lp.row_upper);
    }

    /// Completes `point` and measures it.
    pub fn check(&self, point: Point) -> Checked {
        check(self.model, &self.tolerances, point, self.pool)
    }

    /// The best point, if it is nearly optimal and yet the search must go on. Unless asked `again`, only once.
    pub fn take_near_miss(&mut self, again: bool) -> Option<Checked> {
        let near = |best: &&Checked| best.errors.worst() <= NEARLY_OPTIMAL && self.is_open(Goal::Optimum);
        let best = self.best.as_ref().filter(|_| again || self.best_is_new).filter(near).cloned();
        self.best_is_new = false;
        best
    }

    /// Takes a point of the auxiliary problem for `goal`.
    pub fn offer(&mut self, goal: Goal, mut point: Point) {
        point.x.truncate(self.lp.cols());
        match goal {
            Goal::FarkasRay => self.offer_farkas(&point.y),
            Goal::ImprovingRay => self.offer_improving(&point.x),
            Goal::Optimum | Goal::FeasiblePoint => {}
        }
        self.consider(self.check(self.without_idle_duals(point)));
    }

    /// Takes a point on the optimal faces. Says whether the best point is now exact.
    pub fn offer_exact(&mut self, point: Point) -> bool {
        if let Some(checked) =
            check_exact(self.model, &self.tolerances, self.without_idle_duals(point), self.pool)
        {
            self.consider(checked);
        }
        self.best.as_ref().is_some_and(|best| best.exact)
    }

    /// Takes an optimal vertex. Its rows are as sharp as they can be, since it has not drifted along a face.
    pub fn offer_vertex(&mut self, vertex: Checked) {
        self.consider(Checked { blur: vertex.objective_blur, ..vertex });
    }

    /// With no costs, zero duals are exact.
    fn without_idle_duals(&self, mut point: Point) -> Point {
        if self.lp.cost.iter().all(|&cost| cost == 0.0) {
            point.y.fill(0.0);
        }
        point
    }

    fn consider(&mut self, checked: Checked) {
        if checked.errors.gap.is_finite() {
            if checked.errors.primal <= self.tolerance() && !self.is_feasible() {
                self.feasible = Some(checked.x.clone());
                self.primal_trusted |= checked.primal_is_conclusive;
            }
            self.dual_trusted |= checked.errors.dual <= self.tolerance() && checked.dual_is_conclusive;
        }
        if checked.errors.worst().is_finite()
            && self.best.as_ref().is_none_or(|best| self.rank(&checked) < self.rank(best))
        {
            (self.best, self.best_is_new) = (Some(checked), true);
        }
    }

    /// Tries the duals of `rays` as a proof of infeasibility, then its values as an improving ray.
    pub fn offer_rays(&mut self, rays: &Point) {
        if self.farkas.is_some() {
            return;
        }
        let (lp, tolerances, pool) = (self.lp, &self.tolerances, self.pool);
        let rows = self.improving.is_none().then(|| self.rows());
        let (farkas, improving) = pool.join(
            || rays::infeasibility(lp, &rays.y, &tolerances.rows, pool),
            || rows.map(|rows| rays::improvement(lp, rows, &rays.x[..lp.cols()], &tolerances.cols, pool)),
        );
        self.note_farkas(farkas);
        improving
            .filter(|_| self.farkas.is_none())
            .into_iter()
            .for_each(|evidence| self.note_improving(evidence));
    }

    fn offer_farkas(&mut self, y: &[f64]) {
        if self.farkas.is_none() {
            self.note_farkas(rays::infeasibility(self.lp, y, &self.tolerances.rows, self.pool));
        }
    }

    fn note_farkas(&mut self, evidence: Evidence) {
        match evidence {
            Evidence::Proof(ray) => self.farkas = Some(ray),
            Evidence::Suspicion => self.primal_suspected = true,
            Evidence::Slight => self.tolerances.rows_conflict = true,
            Evidence::Nothing => {}
        }
    }

    fn offer_improving(&mut self, x: &[f64]) {
        if self.farkas.is_none() && self.improving.is_none() {
            self.note_improving(rays::improvement(self.lp, self.rows(), x, &self.tolerances.cols, self.pool));
        }
    }

    fn note_improving(&mut self, evidence: Evidence) {
        match evidence {
            Evidence::Proof(ray) => self.improving = Some(ray),
            Evidence::Suspicion => self.dual_suspected = true,
            Evidence::Slight | Evidence::Nothing => {}
        }
    }

    /// The model's matrix by rows.
    pub fn rows(&self) -> &Matrix {
        self.rows.get_or_init(|| self.lp.matrix.transposed_by(self.pool))
    }

    /// The Farkas ray that `y` leads to, if any. Nothing is noted.
    pub fn farkas_ray(&self, y: &[f64]) -> Option<Vec<f64>> {
        rays::infeasibility(self.lp, y, &self.tolerances.rows, self.pool).proof()
    }

    /// Likewise the improving ray that `x` leads to.
    pub fn improving_ray(&self, x: &[f64]) -> Option<Vec<f64>> {
        rays::improvement(self.lp, self.rows(), x, &self.tolerances.cols, self.pool).proof()
    }

    /// Takes the `rays` behind a contradiction that presolve has met. If they prove nothing, only a point that
    /// refutes them will pass.
    pub fn offer_suspicion(&mut self, rays: &Point) {
        self.offer_rays(rays);
        self.primal_suspected |= rays.y.iter().any(|&item| item != 0.0);
        self.dual_suspected |= rays.x.iter().any(|&item| item != 0.0);
        self.tolerances.rows.tighten(&rays.y);
        self.tolerances.cols.tighten(&rays.x);
    }

    /// Notes that no more attempts will be made at `goal`. A point too large to be conclusive stands once the
    /// ray that would refute it has been sought in vain: some models do have huge solutions.
    pub fn exhaust(&mut self, goal: Goal) {
        self.primal_trusted |= goal == Goal::FarkasRay && !self.primal_suspected;
        self.dual_trusted |= goal == Goal::ImprovingRay && !self.dual_suspected;
    }

    /// Lower is better: points that meet the tolerance, the least blurred first and exact ones among equals,
    /// then the rest.
    fn rank(&self, point: &Checked) -> (f64, f64, bool, f64) {
        let error = point.errors.worst();
        (error.max(self.tolerance()), point.blur.max(1.0), !point.exact, error)
    }

    pub fn has_point(&self) -> bool {
        self.best.is_some()
    }

    fn is_feasible(&self) -> bool {
        self.feasible.is_some() && self.primal_trusted
    }

    fn meets_tolerance(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.errors.worst() <= self.tolerance())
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
            Goal::Optimum => {
                self.improving.is_none()
                    && !(self.meets_tolerance() && self.best.as_ref().is_some_and(|best| best.blur <= 1.0))
            }
            Goal::FeasiblePoint => self.improving.is_some() && !self.is_feasible(),
            Goal::FarkasRay => !self.is_feasible(),
            Goal::ImprovingRay => self.improving.is_none() && !self.dual_trusted,
        };
        open && !self.crossed && self.farkas.is_none()
    }

    /// What is proved, and the point to go with it. The certifier is left with neither.
    pub fn verdict(&mut self) -> (Option<Certificate>, Checked) {
        let (feasible, optimal) = (self.is_feasible(), self.is_optimal());
        let at =
            |x: Vec<f64>| check(self.model, &self.tolerances, Point { x, ..self.lp.origin() }, self.pool);
        let proof = match (self.farkas.take(), self.improving.take(), self.feasible.take()) {
            _ if self.crossed => Some(Certificate::CrossedBounds),
            (Some(ray), ..) => Some(Certificate::Infeasible(ray)),
            (_, Some(ray), Some(x)) if feasible => return (Some(Certificate::Unbounded(ray)), at(x)),
            (_, Some(_), _) => None,
            _ => optimal.then_some(Certificate::Optimal),
        };
        (proof, self.best.take().unwrap_or_else(|| at(self.lp.origin().x)))
    }
}
