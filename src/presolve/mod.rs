//! Reduces a model so that its Newton equations are cheaper, and restores points of what is left.

mod interval;
mod matrix;
mod parameters;
mod postsolve;
mod problem;
mod rules;
#[cfg(test)]
mod tests;

use parameters::rounds::{WORTH_ANOTHER_ROUND, WORTH_TIGHTENING_AGAIN};
use postsolve::Postsolve;
pub(crate) use problem::Leniency;
use problem::{Problem, Reducing};
use rules::*;

use crate::model::{Basic, Lp, Point};
use crate::runtime::ThreadPool;

/// A kind of reduction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rule {
    RedundantRow,
    SingletonRow,
    ForcingRow,
    Doubleton,
    FixedCol,
    DualFixing,
    ImpliedFreeSingleton,
    Slack,
    DominatedCols,
    ParallelRows,
    ParallelCols,
    DependentRows,
    RelaxBounds,
    EliminateFree,
    Sparsify,
    DominatingCols,
    DependentCols,
}

/// A set of rules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rules(u32);

impl Rules {
    pub const ALL: Self = Self(u32::MAX);
    pub const NONE: Self = Self(0);

    pub const fn with(self, rule: Rule, on: bool) -> Self {
        Self((self.0 & !(1 << rule as u32)) | ((on as u32) << rule as u32))
    }

    pub fn has(self, rule: Rule) -> bool {
        self.0 & (1 << rule as u32) != 0
    }
}

/// What the search for free columns achieved.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    pub bounds_relaxed: usize,
    pub free_eliminated: usize,
}

/// A model after presolve, with the way back.
pub(crate) struct Presolved<'a> {
    original: &'a Lp,
    reduced: Option<(Lp, Postsolve)>,
    pub counts: Counts,
}

impl<'a> Presolved<'a> {
    pub fn unreduced(original: &'a Lp) -> Self {
        Self { original, reduced: None, counts: Counts::default() }
    }

    /// Whether any rule was on.
    pub fn is_reduced(&self) -> bool {
        self.reduced.is_some()
    }

    pub fn lp(&self) -> &Lp {
        self.reduced.as_ref().map_or(self.original, |(lp, _)| lp)
    }

    /// Frees what only a solve of [`Presolved::lp`] needs, and the way back does not.
    pub fn forget_bounds(&mut self) {
        if let Some((lp, _)) = &mut self.reduced {
            (lp.lower, lp.upper, lp.row_lower, lp.row_upper) = Default::default();
        }
    }

    /// Of an item for each row and for each column of the original, those that are left.
    pub fn select(&self, [of_rows, of_cols]: [Vec<f64>; 2]) -> [Vec<f64>; 2] {
        let Some((_, Postsolve { rows, cols, .. })) = &self.reduced else { return [of_rows, of_cols] };
        [(rows, of_rows), (cols, of_cols)]
            .map(|(left, items)| left.iter().map(|&k| items[k as usize]).collect())
    }

    /// The point of the original model for a point of [`Presolved::lp`].
    pub fn restore(&self, point: Point) -> Point {
        match &self.reduced {
            Some((lp, postsolve)) => postsolve.restore(self.original, lp, &point),
            None => point,
        }
    }

    /// The same for a vertex.
    pub fn restore_vertex(&self, point: Point, basic: Basic) -> (Point, Basic) {
        match &self.reduced {
            Some((lp, postsolve)) => postsolve.restore_vertex(self.original, lp, (&point, &basic)),
            None => (point, basic),
        }
    }

    /// The same for a primal and a dual ray.
    pub fn restore_rays(&self, rays: Point) -> Point {
        match &self.reduced {
            Some((lp, postsolve)) => postsolve.restore_rays(self.original, lp, &rays),
            None => rays,
        }
    }
}

type LineRule = (Rule, fn(&mut Problem, usize) -> Reducing);
type Pass = (Rule, fn(&mut Problem) -> Reducing);

const ROW_RULES: [LineRule; 4] = [
    (Rule::RedundantRow, redundant_row::apply),
    (Rule::SingletonRow, singleton_row::apply),
    (Rule::ForcingRow, forcing_row::apply),
    (Rule::Doubleton, doubleton::apply),
];
const COL_RULES: [LineRule; 4] = [
    (Rule::FixedCol, fix_col::apply),
    (Rule::DualFixing, dual_fixing::apply),
    (Rule::ImpliedFreeSingleton, singleton_col::implied_free),
    (Rule::Slack, singleton_col::slack),
];
const PASSES: [Pass; 3] = [
    (Rule::ParallelRows, parallel_rows::apply),
    (Rule::ParallelCols, parallel_cols::apply),
    (Rule::DominatedCols, dominated_cols::apply),
];

/// Reduces `lp` by `rules`. If the pool is told to stop, it returns `lp` as it is.
/// At a sign that there is no optimum it fails with likely rays of `lp`, which have yet to be checked.
pub(crate) fn presolve<'a>(
    lp: &'a Lp,
    rules: Rules,
    leniency: Leniency,
    pool: &ThreadPool,
) -> Result<Presolved<'a>, Point> {
    if rules == Rules::NONE {
        return Ok(Presolved::unreduced(lp));
    }
    let mut run = Presolver {
        problem: Problem::new(lp, leniency, pool),
        rules,
        counts: Counts::default(),
        tightened_at: f64::INFINITY,
        pool,
    };
    let outcome = run.reduce();
    if outcome.is_ok() && pool.check().is_err() {
        return Ok(Presolved::unreduced(lp));
    }
    let Presolver { problem, counts, .. } = run;
    let (reduced, rows, cols) = problem.remainder(lp);
    pool.poll();
    let postsolve = Postsolve { trail: problem.into_trail(), rows, cols };
    pool.poll();
    match outcome {
        Ok(()) => Ok(Presolved { original: lp, reduced: Some((reduced, postsolve)), counts }),
        Err(sign) => Err(postsolve.rays_behind(lp, &reduced, sign)),
    }
}

struct Presolver<'a> {
    problem: Problem<'a>,
    rules: Rules,
    counts: Counts,
    /// The size at the last search for strictly implied bounds.
    tightened_at: f64,
    pool: &'a ThreadPool<'a>,
}

impl Presolver<'_> {
    fn size(&self) -> f64 {
        (self.problem.rows.count + self.problem.cols.count) as f64
    }

    fn may(&self, rule: Rule) -> bool {
        self.rules.has(rule) && self.pool.check().is_ok()
    }

    fn reduce(&mut self) -> Reducing {
        self.work_off_lists()?;
        self.pass((Rule::Sparsify, sparsify::apply))?;
        loop {
            let before = self.size();
            self.round()?;
            if self.size() >= (1.0 - WORTH_ANOTHER_ROUND) * before {
                break;
            }
        }
        self.pass((Rule::DependentRows, dependent::rows))?;
        self.pass((Rule::DependentCols, dependent::free_cols))?;
        if self.tighten() {
            self.counts.bounds_relaxed += relax::apply(&mut self.problem);
        }
        // More columns have no upper bound now.
        self.pass((Rule::DominatingCols, dominating_cols::apply))
    }

    /// Says whether bounds may be relaxed, and if so brings the marks on them roughly up to date.
    fn tighten(&mut self) -> bool {
        let allowed = self.may(Rule::RelaxBounds);
        if allowed && self.size() < (1.0 - WORTH_TIGHTENING_AGAIN) * self.tightened_at {
            self.tightened_at = self.size();
            relax::mark_strictly_implied(&mut self.problem);
        }
        allowed
    }

    /// The rules that look at the whole model, each followed by the cheap ones.
    fn round(&mut self) -> Reducing {
        PASSES.into_iter().try_for_each(|pass| self.pass(pass))?;
        if self.may(Rule::EliminateFree) {
            let hidden = self.tighten();
            eliminate::apply(&mut self.problem, hidden, &mut self.counts);
        }
        self.work_off_lists()
    }

    fn pass(&mut self, (rule, apply): Pass) -> Reducing {
        if self.may(rule) {
            apply(&mut self.problem)?;
        }
        self.work_off_lists()
    }

    /// Applies the cheap rules to changed rows and columns until none is left.
    fn work_off_lists(&mut self) -> Reducing {
        let mut looks = 0;
        loop {
            let before = looks;
            for (by_rows, rules) in [(true, &ROW_RULES), (false, &COL_RULES)] {
                for k in self.problem.lines(by_rows).take_changed() {
                    if self.pool.check_at(looks).is_err() {
                        return Ok(());
                    }
                    looks += 1;
                    for &(rule, apply) in rules {
                        if self.rules.has(rule) && self.problem.lines(by_rows).is_alive(k as usize) {
                            apply(&mut self.problem, k as usize)?;
                        }
                    }
                }
            }
            if looks == before && !self.problem.catch_up() {
                return Ok(());
            }
        }
    }
}
