//! Chooses the formulation of the Newton equations by predicted time, with a quick order of each that may win.

use super::dense::{Choice, Treatment, dense_cols, longer_than};
use super::formulation::{Formulation, are_slight, assembly_time, edge_bound};
use crate::error::Halt;
use crate::linalg::sparse::TwoWay;
use crate::options::{DenseColumns, System};
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;

/// Eliminating a column this short adds no more entries than it removes.
const ALWAYS_ELIMINATED: usize = 3;
/// Formulations are ordered side by side from this many entries, if none has this many times those of the first.
const LEAST_SIDE_BY_SIDE: f64 = 50_000.0;
const SIDE_BY_SIDE_RATIO: f64 = 5.0;
/// Bytes for each entry of a pattern while it is ordered.
const PATTERN_BYTES: f64 = 16.0;
/// A border is the augmented system in one particular order, and a split column is a chain in the place
/// of its one node, so they seldom beat it. They are tried against it only where ordering costs next to
/// nothing: if this many rounds of a search would pay, and on at most this many times its entries.
const ROUNDS_WORTH_TREATING: usize = 3;
const TREATED_RATIO: f64 = 2.0;

/// The memory that a pattern may take: what `budget` leaves beside `fixed_bytes`.
#[derive(Clone, Copy)]
pub(super) struct PatternBudget {
    pub fixed_bytes: f64,
    pub budget: Budget,
}

impl PatternBudget {
    fn granted_edges(self, wanted: f64) -> f64 {
        let needed = self.fixed_bytes + PATTERN_BYTES * wanted;
        wanted - (needed - self.budget.granted(needed)) / PATTERN_BYTES
    }
}

/// The formulation of least predicted time among those that `choice` allows.
pub(super) fn choose(
    matrix: &TwoWay,
    choice: Choice,
    memory: PatternBudget,
    pool: &ThreadPool,
) -> Result<Formulation, Halt> {
    let mut selection = Selection { matrix, memory, pool, best: None, doubtful: None };
    let dense = dense_cols(matrix);
    let matter = !dense.is_empty() && !are_slight(matrix, &dense);
    let treatments = || [Treatment::border(matrix, dense.clone()), Treatment::Split(dense.clone())];
    match (choice.system, choice.dense_columns) {
        (System::Augmented, _) => selection.run(vec![longer_than(matrix, 1)])?,
        (_, DenseColumns::Split) if !dense.is_empty() => {
            selection.try_treated(Treatment::Split(dense), f64::INFINITY)?;
        }
        (_, DenseColumns::Border) if !dense.is_empty() => {
            selection.try_treated(Treatment::border(matrix, dense), f64::INFINITY)?;
        }
        (_, DenseColumns::Off) if !dense.is_empty() => selection.run(vec![Vec::new()])?,
        (System::Auto, _) => {
            selection.run(kept_sets(matrix, dense.clone()))?;
            let ordered = selection.best.as_ref().map(|best| &best.ordered);
            if let Some(dear) =
                ordered.filter(|best| matter && best.worthwhile_rounds() >= ROUNDS_WORTH_TREATING)
            {
                let most_edges = TREATED_RATIO * dear.graph.items.len() as f64;
                treatments()
                    .into_iter()
                    .try_for_each(|treatment| selection.try_treated(treatment, most_edges))?;
            }
        }
        _ => {
            if matter {
                treatments()
                    .into_iter()
                    .try_for_each(|treatment| selection.try_treated(treatment, f64::INFINITY))?;
            }
            selection.try_treated(Treatment::Untreated, f64::INFINITY)?;
        }
    }
    selection.best.ok_or_else(|| memory.budget.exceeded("the pattern of the Newton equations"))
}

/// The sets of columns that are worth keeping out of the product, the largest first.
fn kept_sets(matrix: &TwoWay, dense: Vec<u32>) -> Vec<Vec<u32>> {
    let long = Some(longer_than(matrix, ALWAYS_ELIMINATED)).filter(|long| long.len() < matrix.rows.lines());
    let mut kept_sets: Vec<_> = long.into_iter().chain([dense, Vec::new()]).collect();
    kept_sets.dedup();
    kept_sets
}

/// Takes from `kept_sets` those that can be ordered side by side with no limit on their size.
fn take_alike(kept_sets: &mut Vec<Vec<u32>>, matrix: &TwoWay, memory: PatternBudget) -> Vec<Vec<u32>> {
    let least = edge_bound(matrix, &kept_sets[0]);
    let count =
        kept_sets.iter().take_while(|kept| edge_bound(matrix, kept) <= SIDE_BY_SIDE_RATIO * least).count();
    let edges = kept_sets[..count].iter().map(|kept| edge_bound(matrix, kept)).sum();
    let alike = least >= LEAST_SIDE_BY_SIDE && memory.granted_edges(edges) >= edges;
    if alike { kept_sets.drain(..count).collect() } else { Vec::new() }
}

struct Selection<'a> {
    matrix: &'a TwoWay,
    memory: PatternBudget,
    pool: &'a ThreadPool<'a>,
    best: Option<Formulation>,
    /// A formulation that is tried last, unless the normal equations rule it out.
    doubtful: Option<Vec<u32>>,
}

impl Selection<'_> {
    /// Tries `kept_sets`, each a set of columns to keep.
    fn run(&mut self, mut kept_sets: Vec<Vec<u32>>) -> Result<(), Halt> {
        let Self { matrix, pool, .. } = *self;
        let slight = kept_sets.len().checked_sub(2).filter(|&at| are_slight(matrix, &kept_sets[at]));
        self.doubtful = slight.map(|at| kept_sets.remove(at));
        let alike = take_alike(&mut kept_sets, matrix, self.memory);
        let ordered =
            pool.try_map(alike.into_iter(), |kept| Formulation::new(matrix, kept, f64::INFINITY, pool))?;
        ordered.into_iter().for_each(|formulation| self.consider(formulation));
        let mut kept_sets = kept_sets.into_iter();
        while let Some(kept) = kept_sets.next().or_else(|| self.doubtful.take()) {
            self.consider(self.order(matrix, kept, f64::INFINITY)?);
        }
        Ok(())
    }

    /// Tries the normal equations after `treatment`, if they have at most `most_edges` entries.
    fn try_treated(&mut self, treatment: Treatment, most_edges: f64) -> Result<(), Halt> {
        let formulation = self.order(&treatment.recast(self.matrix), Vec::new(), most_edges)?;
        self.consider(formulation.map(|formulation| formulation.treated(self.matrix, treatment)));
        Ok(())
    }

    /// Orders a formulation, but abandons its pattern once that is too dense to win or to fit.
    fn order(&self, matrix: &TwoWay, kept: Vec<u32>, most_edges: f64) -> Result<Option<Formulation>, Halt> {
        let spare_time =
            self.best.as_ref().map_or(f64::INFINITY, Formulation::time) - assembly_time(matrix, &kept);
        // An entry of the pattern, which holds each twice, costs at least a few nanoseconds.
        let wanted = (spare_time / 4.0).min(edge_bound(matrix, &kept)).min(most_edges);
        if spare_time > 0.0 {
            Formulation::new(matrix, kept, self.memory.granted_edges(wanted), self.pool)
        } else {
            Ok(None)
        }
    }

    fn consider(&mut self, formulation: Option<Formulation>) {
        let Some(formulation) = formulation else { return };
        self.doubtful.take_if(|kept| formulation.is_unhurt_by(self.matrix, kept));
        if self.best.as_ref().is_none_or(|best| formulation.time() < best.time()) {
            self.best = Some(formulation);
        }
    }
}
