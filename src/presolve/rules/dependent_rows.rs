//! Equations that are combinations of others go, if a short elimination finds them and their right-hand
//! sides agree. The factorisation copes with any that are left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::linalg::sparse::MatrixBuilder;
use crate::presolve::matrix::DynamicMatrix;
use crate::presolve::problem::{NoOptimum, Problem, Reducing};

/// The most nonzeros searched: beyond this the search costs more than a few rows save.
const LARGEST_CORE: usize = 20_000;
/// The elimination gives up after this many operations for each nonzero.
const EFFORT: usize = 4;
/// The least pivot as a share of its column's largest entry, which keeps rounding from looking like rank.
const PIVOT_TOLERANCE: f64 = 0.1;

pub(in crate::presolve) fn apply(problem: &mut Problem) -> Reducing {
    let core = core_rows(problem);
    let nonzeros: usize = core.iter().map(|&i| problem.matrix.row_len(i)).sum();
    if core.is_empty() || nonzeros > LARGEST_CORE {
        return Ok(());
    }
    let mut rows = MatrixBuilder::new(problem.bounds.len(), nonzeros);
    core.iter()
        .for_each(|&i| rows.push(problem.matrix.row(i).iter().map(|entry| (entry.index(), entry.value))));
    let mut matrix = DynamicMatrix::from_cols(&rows.finish().transposed(), problem.pool);
    let mut rhs: Vec<f64> = core.iter().map(|&i| problem.sides[i].lower).collect();
    let mut terms: Vec<f64> = rhs.iter().map(|b| b.abs()).collect();

    let cols = (0..problem.bounds.len()).map(|j| Reverse((matrix.col(j).len(), j)));
    let mut queue: BinaryHeap<_> = cols.filter(|Reverse((len, _))| *len > 0).collect();
    let (mut effort, mut history) = (EFFORT * nonzeros, Vec::new());
    while let Some(Reverse((listed_len, j))) = queue.pop() {
        if matrix.col(j).len() > listed_len {
            queue.push(Reverse((matrix.col(j).len(), j)));
            continue;
        }
        let column = matrix.col(j).to_vec();
        let least = PIVOT_TOLERANCE * column.iter().fold(0.0_f64, |most, entry| most.max(entry.value.abs()));
        let stable = column.iter().filter(|entry| entry.value.abs() >= least);
        let Some(pivot) = stable.min_by_key(|entry| matrix.row_len(entry.index())) else { continue };
        matrix.clear_col(j);
        let (i, row) = (pivot.index(), matrix.row(pivot.index()).to_vec());
        let Some(left) = effort.checked_sub(row.len() * (column.len() - 1)) else { break };
        effort = left;
        matrix.clear_row(i);
        for target in column.iter().filter(|entry| entry.index() != i) {
            let (k, multiple) = (target.index(), target.value / pivot.value);
            for entry in &row {
                matrix.add(k, entry.index(), -multiple * entry.value);
            }
            history.push((k, multiple, i));
            rhs[k] -= multiple * rhs[i];
            terms[k] += multiple.abs() * terms[i];
            if matrix.row_len(k) == 0 {
                if rhs[k].abs() > problem.leniency.primal * (1.0 + terms[k]) {
                    return Err(contradiction(&core, &history, k, rhs[k]));
                }
                problem.drop_row(core[k]);
            }
        }
    }
    Ok(())
}

/// The combination of rows that left row `last` as `0 = rest`. Each item `(k, multiple, i)` of the
/// `history` took that multiple of row `i` from row `k`.
fn contradiction(core: &[usize], history: &[(usize, f64, usize)], last: usize, rest: f64) -> NoOptimum {
    let mut weights = vec![0.0; core.len()];
    weights[last] = rest.signum();
    history.iter().rev().for_each(|&(k, multiple, i)| weights[i] -= multiple * weights[k]);
    NoOptimum::Rows(core.iter().copied().zip(weights).collect())
}

/// The equations left after peeling off, again and again, those with a column of their own.
fn core_rows(problem: &Problem) -> Vec<usize> {
    let matrix = &problem.matrix;
    let mut equations = problem.rows.alive();
    equations.retain(|&i| problem.sides[i].is_point() && matrix.row_len(i) > 0);
    let mut in_core = vec![false; problem.sides.len()];
    equations.iter().for_each(|&i| in_core[i] = true);
    let in_equations = |j: usize| matrix.col(j).iter().filter(|entry| in_core[entry.index()]).count() as u32;
    let mut count = problem.pool.tabulate(problem.bounds.len(), in_equations);
    let mut singles: Vec<usize> = (0..count.len()).filter(|&j| count[j] == 1).collect();
    while let Some(j) = singles.pop() {
        let Some(i) = matrix.col(j).iter().map(|entry| entry.index()).find(|&i| in_core[i]) else { continue };
        in_core[i] = false;
        for entry in matrix.row(i) {
            count[entry.index()] -= 1;
            if count[entry.index()] == 1 {
                singles.push(entry.index());
            }
        }
    }
    equations.retain(|&i| in_core[i]);
    equations
}
