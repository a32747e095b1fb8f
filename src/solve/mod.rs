//! From a model to its solution. `pipeline` is one attempt, and `recovery` the loop over attempts.

mod attempt;
mod auxiliary;
mod diagnosis;
mod pipeline;
mod recovery;
mod sensitivity;
mod vertex;

use vertex::Vertex;

use crate::certify::{Certificate, Certifier, Checked};
use crate::error::Halt;
use crate::newton::PlanCache;
use crate::normalize::Normalized;
use crate::runtime::memory::Budget;
use crate::runtime::{Factorizer, Monitor, Runtime, Stop, ThreadPool};
use crate::{
    Basis, Conflict, Model, Observer, Options, Ranges, Repair, Result, Solution, Statistics, Status, Weights,
};

/// `threads=0` takes a thread for so many nonzeros, and at least the second number. More would not repay their start.
const AUTOMATIC_THREADS: (usize, usize) = (5_000, 8);
/// Models with fewer nonzeros are solved before a second thread would have started.
const LEAST_SHARED_NONZEROS: usize = 2000;

/// Solves models under a set of options. It keeps the analysis of the last model, and with `crossover` its basis,
/// which saves time when only costs or bounds have changed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Solver {
    /// The options of the next solve.
    pub options: Options,
    plans: PlanCache,
    given_basis: Option<Basis>,
    last_basis: Option<Basis>,
}

struct DefaultObserver;

impl Observer for DefaultObserver {}

impl Solver {
    /// A solver with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves `model`. An infeasible model or a limit reached is no error: the status tells.
    pub fn solve(&mut self, model: &Model) -> Result<Solution> {
        self.solve_observed(model, &mut DefaultObserver)
    }

    /// Solves `model`, sending the log and the progress to `observer`.
    pub fn solve_observed(&mut self, model: &Model, observer: &mut dyn Observer) -> Result<Solution> {
        self.solve_with(model, observer, None)
    }

    /// The same with the caller's own factorisation, if it has one.
    pub(crate) fn solve_with(
        &mut self,
        model: &Model,
        observer: &mut dyn Observer,
        factorizer: Option<&dyn Factorizer>,
    ) -> Result<Solution> {
        let options = &self.options;
        let start = self.given_basis.as_ref().or(self.last_basis.as_ref().filter(|_| options.crossover));
        let solution = with_runtime(model, options, observer, |runtime| {
            let runtime = Runtime { factorizer, ..runtime };
            let normalized = Normalized::new(model, runtime.pool);
            let mut solution = solve(model, &normalized, start, &mut self.plans, options, runtime)?;
            if let Some(ray) = &mut solution.primal_ray {
                diagnosis::thin_ray(&normalized, ray, options, runtime);
                solution.statistics.seconds = runtime.monitor.seconds();
            }
            Ok(solution)
        })?;
        self.given_basis = None;
        if solution.basis.is_some() {
            self.last_basis.clone_from(&solution.basis);
        }
        Ok(solution)
    }

    /// Makes the next solve start from `basis` with the simplex method, and go over to the interior-point method
    /// if that is slow. A singular basis is repaired. Columns beyond its end start nonbasic, and rows basic; it is
    /// ignored if it has more of either than the model. `None` forgets any basis, that of the last solve too.
    pub fn set_basis(&mut self, basis: Option<Basis>) {
        (self.given_basis, self.last_basis) = (basis, None);
    }

    /// The sensitivity ranges of `model` at `basis`, which must be optimal for it.
    pub fn ranges(&self, model: &Model, basis: &Basis) -> Result<Ranges> {
        self.ranges_observed(model, basis, &mut DefaultObserver)
    }

    /// The same, with `observer` asked several times a second whether to go on. If it says no, or `time_limit`
    /// passes, the ranges are not available.
    pub fn ranges_observed(
        &self,
        model: &Model,
        basis: &Basis,
        observer: &mut dyn Observer,
    ) -> Result<Ranges> {
        sensitivity::ranges(model, basis, &self.options, &Monitor::new(&self.options, observer))
    }

    /// A small conflict of `model`, whose `solution` must be infeasible. It sets that solution's statistic
    /// `conflict_minimal`. At `time_limit` it returns the infeasible subset reached so far.
    pub fn find_conflict(&self, model: &Model, solution: &mut Solution) -> Result<Conflict> {
        self.find_conflict_observed(model, solution, &mut DefaultObserver)
    }

    /// The same, with `observer` asked several times a second whether to go on.
    pub fn find_conflict_observed(
        &self,
        model: &Model,
        solution: &mut Solution,
        observer: &mut dyn Observer,
    ) -> Result<Conflict> {
        let options = &self.options;
        let conflict = with_runtime(model, options, observer, |runtime| {
            diagnosis::find_conflict(model, solution, options, runtime)
        })?;
        solution.statistics.conflict_minimal = f64::from(conflict.is_minimal);
        Ok(conflict)
    }

    /// The least change to the sides of `model` that makes it feasible, and among such changes the one with the
    /// best objective. There is none if the sides that must not move conflict, or if a limit comes before
    /// the least change is known.
    pub fn find_repair(&self, model: &Model, weights: &Weights) -> Result<Repair> {
        self.find_repair_observed(model, weights, &mut DefaultObserver)
    }

    /// The same, with `observer` asked several times a second whether to go on.
    pub fn find_repair_observed(
        &self,
        model: &Model,
        weights: &Weights,
        observer: &mut dyn Observer,
    ) -> Result<Repair> {
        weights.check(model)?;
        with_runtime(model, &self.options, observer, |runtime| {
            diagnosis::find_repair(model, weights, &self.options, runtime)
        })
    }
}

/// Runs `work` on `model` with its clock, its threads and its memory budget.
fn with_runtime<T>(
    model: &Model,
    options: &Options,
    observer: &mut dyn Observer,
    work: impl FnOnce(Runtime) -> Result<T>,
) -> Result<T> {
    let monitor = &Monitor::new(options, observer);
    let (nonzeros, lines) = (model.num_nonzeros(), model.num_rows() + model.num_cols());
    let budget = Budget::new(options.memory_limit, thread_count(options, nonzeros), nonzeros, lines);
    budget.admit_presolve()?;
    work(Runtime { monitor, pool: &ThreadPool::new(budget.threads, Some(monitor)), budget, factorizer: None })
}

fn solve(
    model: &Model,
    normalized: &Normalized,
    start: Option<&Basis>,
    plans: &mut PlanCache,
    options: &Options,
    runtime: Runtime,
) -> Result<Solution> {
    let (monitor, mut statistics) = (runtime.monitor, Statistics::default());
    let (certificate, point, basis) = find(normalized, start, plans, options, runtime, &mut statistics)?;
    runtime.pool.poll();
    statistics.iterations = monitor.iterations() as f64;
    statistics.seconds = monitor.seconds();
    let unproved = match monitor.stopped() {
        Some(Stop::IterationLimit) => Status::IterationLimit,
        Some(Stop::TimeLimit) => Status::TimeLimit,
        Some(Stop::Interrupted) => Status::Interrupted,
        None => Status::NumericalTrouble,
    };
    Ok(Solution { basis, ..solution(certificate, unproved, point, model, normalized, statistics) })
}

/// What can be proved of `model`, its best point, and that point's basis if it is a vertex.
fn find(
    model: &Normalized,
    start: Option<&Basis>,
    plans: &mut PlanCache,
    options: &Options,
    runtime: Runtime,
    statistics: &mut Statistics,
) -> Result<(Option<Certificate>, Checked, Option<Basis>)> {
    let (lp, mut certifier) = (&model.lp, Certifier::new(model, options.tolerance, runtime.pool));
    let optimal = |Vertex { basis, point }| (Some(Certificate::Optimal), point, Some(basis));
    let fits = |start: &&Basis| {
        start.cols.len() <= lp.cols() && start.rows.len() <= lp.rows() && !lp.has_crossed_bounds()
    };
    if let Some(vertex) =
        start.filter(fits).and_then(|start| vertex::from_basis(&certifier, start, runtime, statistics))
    {
        return Ok(optimal(vertex));
    }
    let restored = match recovery::run(&mut certifier, plans, options, runtime, statistics) {
        Err(Halt::Failed(error)) => return Err(error),
        outcome => outcome.ok().flatten(),
    };
    let (certificate, point) = certifier.verdict();
    let crosses = options.crossover && matches!(certificate, Some(Certificate::Optimal));
    let vertex =
        crosses.then(|| vertex::cross_over(&certifier, restored, &point, runtime, statistics)).flatten();
    Ok(vertex.map_or((certificate, point, None), optimal))
}

fn thread_count(options: &Options, nonzeros: usize) -> usize {
    match options.threads {
        _ if nonzeros < LEAST_SHARED_NONZEROS => 1,
        0 => {
            let useful = (nonzeros / AUTOMATIC_THREADS.0).max(AUTOMATIC_THREADS.1);
            std::thread::available_parallelism().map_or(1, |cores| cores.get().min(useful))
        }
        threads => threads,
    }
}

/// The solution in the terms of the user's model. Without a certificate, its status is `unproved`.
fn solution(
    certificate: Option<Certificate>,
    unproved: Status,
    point: Checked,
    model: &Model,
    normalized: &Normalized,
    mut statistics: Statistics,
) -> Solution {
    let (status, dual_ray, primal_ray) = match certificate {
        Some(Certificate::Optimal) => (Status::Optimal, None, None),
        Some(Certificate::CrossedBounds) => (Status::Infeasible, None, None),
        Some(Certificate::Infeasible(ray)) => (Status::Infeasible, Some(ray), None),
        Some(Certificate::Unbounded(ray)) => (Status::Unbounded, None, Some(ray)),
        None => (unproved, None, None),
    };
    // Adding zero turns -0 into 0.
    let restore_price = |price: f64| price / normalized.cost_factor + 0.0;
    let col_values: Vec<f64> = (0..).zip(point.x).map(|(j, x)| normalized.col_value(model, j, x)).collect();
    statistics.primal_residual = point.errors.primal;
    statistics.dual_residual = point.errors.dual;
    statistics.exact_finish = f64::from(point.exact && status == Status::Optimal);
    statistics.gap = point.errors.gap;
    Solution {
        status,
        objective: model.offset + model.cost.iter().zip(&col_values).map(|(c, x)| c * x).sum::<f64>() + 0.0,
        col_values,
        row_values: (0..)
            .zip(point.activity)
            .map(|(i, value)| normalized.row_value(model, i, value))
            .collect(),
        row_duals: point.y.into_iter().map(restore_price).collect(),
        reduced_costs: point.z.into_iter().map(restore_price).collect(),
        dual_ray,
        primal_ray,
        basis: None,
        statistics,
    }
}
