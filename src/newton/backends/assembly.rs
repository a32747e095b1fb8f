//! The matrix that the sparse back ends factorise. With the columns `S` eliminated and `K` kept it is
//!
//! ```text
//! [ A_S D_S^-1 A_S'   A_K ]
//! [ A_K'             -D_K ]
//! ```
//!
//! with a node for each row of `A`, then one for each kept column. Its columns are computed straight
//! into the factor, so it is never stored.

use crate::error::Halt;
use crate::linalg::cholesky::{Graph, Pivot, Source};
use crate::linalg::sparse::{Lists, TwoWay, inverse};
use crate::runtime::ThreadPool;

/// Entries visited between looks at the clock: some milliseconds.
const CHECK_INTERVAL: usize = 4_000_000;

/// The node of each kept column; zero for the eliminated ones.
fn nodes_of_kept(matrix: &TwoWay, kept: &[u32]) -> Vec<u32> {
    let mut node = vec![0; matrix.cols.lines()];
    kept.iter().zip(matrix.rows.lines() as u32..).for_each(|(&j, k)| node[j as usize] = k);
    node
}

/// The pattern of the matrix, or `None` if it has more than `most_edges` entries.
pub(in crate::newton) fn pattern(
    matrix: &TwoWay,
    kept: &[u32],
    most_edges: usize,
    pool: &ThreadPool,
) -> Result<Option<Graph>, Halt> {
    let (node_of, cols) = (nodes_of_kept(matrix, kept), matrix.cols.view());
    let rows = matrix.rows.lines();
    let mut graph = Graph::new();
    let (mut seen_by, mut found, mut visited) = (vec![u32::MAX; rows], vec![0; rows], 0);
    for i in 0..rows {
        seen_by[i] = i as u32;
        let mut count = 0;
        for &j in matrix.rows.line(i).0 {
            if node_of[j as usize] != 0 {
                graph.items.push(node_of[j as usize]);
                continue;
            }
            let column = cols.line(j as usize).0;
            visited += column.len();
            for &other in column {
                found[count] = other;
                count += usize::from(std::mem::replace(&mut seen_by[other as usize], i as u32) != i as u32);
            }
        }
        graph.items.extend_from_slice(&found[..count]);
        graph.close();
        if graph.items.len() > most_edges {
            return Ok(None);
        }
        if visited >= CHECK_INTERVAL {
            visited = 0;
            pool.check()?;
        }
    }
    for &j in kept {
        graph.items.extend_from_slice(cols.line(j as usize).0);
        graph.close();
    }
    Ok(Some(graph))
}

/// The entries of an eliminated column of `A` from one row on, in the factor's order.
#[derive(Clone, Copy, Default)]
struct Tail {
    first: usize,
    len: u32,
    col: u32,
}

/// `A` arranged for computing the matrix column by column in the factor's order.
pub(in crate::newton) struct Assembly {
    /// The entries of the eliminated columns of `A`, by the factor's row index.
    index: Vec<u32>,
    value: Vec<f64>,
    /// For each column of the factor, the tails that start on its diagonal.
    tails: Lists<Tail>,
    /// For each column of the factor, the entries of `A_K` below its diagonal.
    constants: Lists<(u32, f64)>,
}

impl Assembly {
    pub fn new(matrix: &TwoWay, kept: &[u32], order: &[u32]) -> Self {
        let (node_of, place) = (nodes_of_kept(matrix, kept), inverse(order));
        let start = matrix.cols.view().start;
        let mut next = start.to_vec();
        let (mut index, mut value) = (vec![0; matrix.cols.nonzeros()], vec![0.0; matrix.cols.nonzeros()]);
        let (mut tails, mut constants) = (Lists::new(), Lists::new());
        tails.items.reserve_exact(index.len());
        for (at, &node) in (0..).zip(order) {
            match (node as usize).checked_sub(matrix.rows.lines()) {
                Some(k) => {
                    let entries = matrix.cols.entries(kept[k] as usize).map(|(i, a)| (place[i], a));
                    constants.items.extend(entries.filter(|&(row, _)| row > at));
                }
                None => matrix.rows.entries(node as usize).for_each(|(j, a)| {
                    if node_of[j] == 0 {
                        let first = next[j];
                        (index[first], value[first], next[j]) = (at, a, first + 1);
                        tails.items.push(Tail { first, len: (start[j + 1] - first) as u32, col: j as u32 });
                    } else if place[node_of[j] as usize] > at {
                        constants.items.push((place[node_of[j] as usize], a));
                    }
                }),
            }
            tails.close();
            constants.close();
        }
        Self { index, value, tails, constants }
    }

    /// The matrix for `theta = D^-1`. `own(col)` gives the rest of a diagonal entry, and its pivot rule.
    pub fn with<'a>(
        &'a self,
        theta: &'a [f64],
        own: impl Fn(usize) -> (f64, Pivot) + Sync + 'a,
    ) -> impl Source + 'a {
        Assembled { assembly: self, theta, own }
    }
}

struct Assembled<'a, F> {
    assembly: &'a Assembly,
    theta: &'a [f64],
    own: F,
}

impl<F: Fn(usize) -> (f64, Pivot) + Sync> Source for Assembled<'_, F> {
    #[inline]
    fn add_column(&self, col: usize, place: &[u32], out: &mut [f64]) -> Pivot {
        let Assembly { index, value, tails, constants } = self.assembly;
        let (mut diagonal, pivot) = (self.own)(col);
        for tail in tails.of(col) {
            let below = tail.first + 1..tail.first + tail.len as usize;
            let weight = self.theta[tail.col as usize] * value[tail.first];
            diagonal += weight * value[tail.first];
            for (&row, a) in index[below.clone()].iter().zip(&value[below]) {
                out[place[row as usize] as usize] += weight * a;
            }
        }
        for &(row, a) in constants.of(col) {
            out[place[row as usize] as usize] += a;
        }
        out[place[col] as usize] += diagonal;
        pivot
    }
}
