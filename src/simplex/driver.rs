//! From any basis to an optimal one or a ray. Each *round* runs one method: the primal one if the basis is primal
//! feasible, and otherwise the dual one. What its perturbation and its tolerances leave is for the next round.

use super::parameters::pivoting::{
    EXCUSABLE, HARRIS_TOLERANCE, LEAST_ENTRY, LOOSE_ROUNDS, MOST_REJECTED, MOST_ROUNDS, SAFE_PIVOT,
    SHIFTABLE, STALL,
};
use super::{Accuracy, Reporter, Simplex};
use crate::error::Halt;
use crate::runtime::ThreadPool;

/// When to end a search early.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// Of [`Simplex::work`].
    pub work: usize,
    /// Of the solve's count of them.
    pub pivots: usize,
    /// The objective from which the optimum is of no interest.
    pub cutoff: f64,
}

/// How a search has ended. Nothing in it has been checked.
pub(crate) enum End {
    Optimal,
    /// With a Farkas ray.
    Infeasible(Vec<f64>),
    /// With an improving ray from the present point.
    Unbounded(Vec<f64>),
    /// The dual method's objective has passed the cut-off.
    Cutoff,
    /// The work is spent. Another call goes on from here.
    Paused,
    Failed,
}

pub(super) enum Pivoting {
    Done {
        is_degenerate: bool,
    },
    /// The entering variable has gone to its other bound.
    Flipped,
    /// The pivot is too small or inaccurate.
    Rejected,
    /// Nothing limits the step, which gains at this rate.
    Ray(f64),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    Dual,
    Primal,
}

/// The state of the search for one optimum.
#[derive(Clone)]
pub(super) struct Search {
    /// That of the round under way.
    pub method: Option<Method>,
    rounds: usize,
    /// Whether a basis that is feasible for neither method is to go through phase 1, rather than have its costs shifted.
    pub wants_phase_one: bool,
    pub is_phase_one: bool,
    /// Whether the basis is not known to have been optimal. The next search then wants phase 1: if each of many short
    /// ones shifted the costs anew, they would get nowhere.
    pub is_unfinished: bool,
    /// Whether the checker has refused a ray.
    doubts_rays: bool,
    pub primal_slack: f64,
    pub dual_slack: f64,
    pub least_pivot: f64,
    /// Variables that are passed over until the basis has changed, and whether it has.
    rejected: Vec<u32>,
    has_moved: bool,
    /// The variable behind the latest ray, with its violation.
    ray: Option<(usize, f64)>,
    degenerate_pivots: usize,
    pub perturbs_costs: bool,
    pub perturbs_bounds: bool,
    pub has_shifted_costs: bool,
    pub has_shifted_bounds: bool,
    pub typical_cost: Option<f64>,
    pub typical_bound: Option<f64>,
    /// Whether the engine's `feasible_duals` are of this search.
    pub has_feasible_duals: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            method: None,
            rounds: 0,
            wants_phase_one: false,
            is_phase_one: false,
            is_unfinished: false,
            doubts_rays: false,
            primal_slack: HARRIS_TOLERANCE[0],
            dual_slack: HARRIS_TOLERANCE[0],
            least_pivot: SAFE_PIVOT,
            rejected: Vec::new(),
            has_moved: false,
            ray: None,
            degenerate_pivots: 0,
            perturbs_costs: false,
            perturbs_bounds: false,
            has_shifted_costs: false,
            has_shifted_bounds: false,
            typical_cost: None,
            typical_bound: None,
            has_feasible_duals: false,
        }
    }
}

impl Search {
    pub fn begin_anew(&mut self) {
        let is_unfinished = self.is_unfinished;
        *self = Self { wants_phase_one: is_unfinished, is_unfinished, ..Self::default() };
    }
}

impl Simplex {
    /// Pivots until there is an answer or a limit is reached.
    pub fn optimize(&mut self, limits: Limits, reporter: &mut Reporter) -> Result<End, Halt> {
        self.mend_basis(limits.work, reporter)?;
        loop {
            self.bring_up_to_date(reporter.pool)?;
            let Some(method) = self.search.method else {
                match self.begin_round() {
                    Some(end) => return Ok(end),
                    None => continue,
                }
            };
            match method {
                Method::Dual => self.force_dual_feasibility(),
                Method::Primal => self.force_primal_feasibility(),
            }
            if self.values == Accuracy::Stale {
                self.refine_values();
            }
            if let Some(end) = self.iterate(method, limits, reporter)? {
                return Ok(end);
            }
        }
    }

    /// Makes a factor if one is due, and a solution that is fit to pivot on.
    pub(super) fn bring_up_to_date(&mut self, pool: &ThreadPool) -> Result<(), Halt> {
        let needs_refactorization = self.needs_refactorization();
        if needs_refactorization {
            self.refactorize(pool)?;
        }
        if needs_refactorization || self.values == Accuracy::Stale {
            self.refine_values();
        }
        if needs_refactorization || self.duals == Accuracy::Stale {
            self.refine_duals();
        }
        Ok(())
    }

    /// Chooses the method of the next round, unless the search is at its end or needs a better solution to tell.
    fn begin_round(&mut self) -> Option<End> {
        let is_primal_feasible = self.basics.iter().all(|basic| basic.violation() == 0.0);
        let is_dual_feasible = (0..self.z.len()).all(|j| self.dual_violation(j) == 0.0);
        self.work += self.z.len();
        if is_primal_feasible && is_dual_feasible {
            if (self.values, self.duals) == (Accuracy::Refined, Accuracy::Refined) {
                self.search.is_unfinished = false;
                return Some(End::Optimal);
            }
            self.refine();
            return None;
        }
        let search = &mut self.search;
        search.rounds += 1;
        if search.rounds > MOST_ROUNDS {
            return Some(End::Failed);
        }
        let slack = HARRIS_TOLERANCE[usize::from(search.rounds > LOOSE_ROUNDS)];
        (search.primal_slack, search.dual_slack, search.degenerate_pivots) = (slack, slack, 0);
        search.method = Some(if is_primal_feasible { Method::Primal } else { Method::Dual });
        search.rejected.clear();
        let cannot_flip = |j: usize| {
            self.dual_violation(j).abs() > SHIFTABLE
                && (self.data.upper[j] - self.data.lower[j]).is_infinite()
        };
        if !is_primal_feasible && self.search.wants_phase_one && (0..self.z.len()).any(cannot_flip) {
            self.begin_phase_one();
        }
        self.search.wants_phase_one = false;
        None
    }

    pub(super) fn refine(&mut self) {
        if self.values != Accuracy::Refined {
            self.refine_values();
        }
        if self.duals != Accuracy::Refined {
            self.refine_duals();
        }
    }

    /// Pivots until the round or the search ends, or a new factor is due.
    fn iterate(
        &mut self,
        method: Method,
        limits: Limits,
        reporter: &mut Reporter,
    ) -> Result<Option<End>, Halt> {
        self.store_values();
        self.objective = self.data.cost.iter().zip(&self.x).map(|(cost, x)| cost * x).sum();
        if !(self.objective.is_finite() && self.y.iter().all(|y| y.is_finite())) {
            self.forget_solution();
            return Ok(Some(End::Failed));
        }
        self.prepare_to_pivot();
        self.feasible_duals.resize(self.y.len(), 0.0);
        self.search.rejected.reserve(MOST_REJECTED);
        self.readmit(method, false);
        while !self.needs_refactorization() {
            let Some((index, variable, violation)) = self.choose(method) else {
                if self.search.rejected.is_empty() {
                    self.end_round();
                    break;
                }
                if self.readmit(method, true) {
                    continue;
                }
                return Ok(Some(End::Failed));
            };
            if method == Method::Dual && self.objective > limits.cutoff && !self.search.is_phase_one {
                return Ok(Some(End::Cutoff));
            }
            if self.work() > limits.work || reporter.monitor.pivots() >= limits.pivots {
                return Ok(Some(End::Paused));
            }
            reporter.before_pivot(self, violation)?;
            let pivoting = match method {
                Method::Dual => self.dual_pivot(index),
                Method::Primal => self.primal_pivot(index),
            };
            match pivoting {
                Pivoting::Done { is_degenerate } => {
                    reporter.count_pivot();
                    self.note_pivot(method, is_degenerate);
                }
                Pivoting::Flipped => self.values = Accuracy::Updated,
                Pivoting::Rejected if self.has_factor => self.search.rejected.push(variable as u32),
                Pivoting::Rejected => {}
                Pivoting::Ray(rate) => {
                    self.search.ray = Some((variable, violation.abs()));
                    if (rate > EXCUSABLE || !self.search.doubts_rays) && !self.search.is_phase_one {
                        return Ok(self.ray(method, index));
                    }
                    self.pass_over_ray(true);
                    self.rate(method, index);
                }
            }
        }
        Ok(None)
    }

    /// The best candidate that is not rejected: its index in the pricer, its variable and its violation.
    #[inline]
    fn choose(&mut self, method: Method) -> Option<(usize, usize, f64)> {
        while self.search.rejected.len() < MOST_REJECTED {
            let pricer = if method == Method::Dual { &mut self.row_pricer } else { &mut self.col_pricer };
            let index = pricer.choose()?;
            let (variable, violation) = match method {
                Method::Dual => (self.basic[index] as usize, self.basics[index].violation()),
                Method::Primal => (index, self.z[index]),
            };
            if !self.search.rejected.contains(&(variable as u32)) {
                return Some((index, variable, violation));
            }
            pricer.rate(index, 0.0);
        }
        None
    }

    fn rate(&mut self, method: Method, index: usize) {
        match method {
            Method::Dual => self.row_pricer.rate(index, self.basics[index].violation()),
            Method::Primal => self.col_pricer.rate(index, self.dual_violation(index)),
        }
    }

    /// Rates all candidates anew. The rejected ones come back if the basis has changed. If it has not and they
    /// `are_all`, they come back with a lower limit on the pivot; it says whether there was one.
    fn readmit(&mut self, method: Method, are_all: bool) -> bool {
        let search = &mut self.search;
        if std::mem::take(&mut search.has_moved) {
            search.rejected.clear();
            search.least_pivot = SAFE_PIVOT;
        } else if are_all {
            if search.least_pivot == LEAST_ENTRY {
                return false;
            }
            search.rejected.clear();
            search.least_pivot = LEAST_ENTRY;
        }
        match method {
            Method::Dual => self.price_rows(),
            Method::Primal => self.price_cols(),
        }
        true
    }

    #[inline]
    fn note_pivot(&mut self, method: Method, is_degenerate: bool) {
        (self.values, self.duals, self.search.has_moved) = (Accuracy::Updated, Accuracy::Updated, true);
        let search = &mut self.search;
        let is_perturbed = match method {
            Method::Dual => {
                self.col_pricer.invalidate();
                search.perturbs_costs
            }
            Method::Primal => {
                self.row_pricer.invalidate();
                search.perturbs_bounds
            }
        };
        if is_degenerate {
            search.degenerate_pivots += 1;
        } else if is_perturbed {
            search.degenerate_pivots = 0;
        }
        if search.degenerate_pivots < STALL[usize::from(is_perturbed)] {
            return;
        }
        search.degenerate_pivots = 0;
        match method {
            Method::Dual => self.perturb_costs(),
            Method::Primal => self.perturb_all_bounds(),
        }
    }

    fn end_round(&mut self) {
        self.search.method = None;
        self.remove_perturbation();
    }

    /// The end of the search at a ray, unless its point is feasible only for perturbed bounds.
    fn ray(&mut self, method: Method, index: usize) -> Option<End> {
        if method == Method::Dual {
            return Some(End::Infeasible(self.dual_ray(index)));
        }
        if self.search.has_shifted_bounds {
            self.search.ray = None;
            self.end_round();
            return None;
        }
        let ray = self.primal_ray(index);
        self.refine_values();
        Some(End::Unbounded(ray))
    }

    /// Goes on as if the latest ray were none: with a new factor, or else without its variable.
    fn pass_over_ray(&mut self, is_excusable: bool) {
        let Some((j, violation)) = self.search.ray.take() else { return };
        if !self.lu.is_fresh() {
            self.has_factor = false;
        } else if !is_excusable {
            self.search.rejected.push(j as u32);
        } else if self.is_basic(j) {
            self.primal_tolerance[j] = 2.0 * violation;
            self.basics[self.position[j] as usize].tolerance = 2.0 * violation;
        } else {
            self.dual_tolerance[j] = 2.0 * violation;
        }
    }

    /// Prepares to go on after the checker has refused a ray. Says whether that is of any use.
    pub fn doubt_ray(&mut self) -> bool {
        let is_excusable = self.search.ray.is_some_and(|(_, violation)| violation < 10.0 * EXCUSABLE);
        self.pass_over_ray(is_excusable);
        self.search.doubts_rays = true;
        self.search.rounds += 1;
        self.search.rounds <= MOST_ROUNDS
    }

    /// The variable behind the ray at which the search has ended: a basic one for a Farkas ray, else a nonbasic one.
    pub fn ray_variable(&self) -> Option<usize> {
        self.search.ray.map(|(j, _)| j)
    }

    /// Leaves a search that has not reached an optimum, with the solution of its basis for the model's own data.
    /// Returns earlier duals that were feasible, as those may no longer be.
    pub fn settle(&mut self) -> Option<Vec<f64>> {
        self.end_round();
        self.search.is_unfinished = true;
        // This must come about even if the solve has been told to stop.
        _ = self.bring_up_to_date(&ThreadPool::new(1, None));
        if self.has_factor && self.duals != Accuracy::Refined {
            self.refine_duals();
        }
        self.search.has_feasible_duals.then(|| self.unscaled_duals(&self.feasible_duals))
    }
}
