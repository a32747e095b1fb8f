//! The matrix that the sparse back ends factorise. With the columns `S` and the rows `R` eliminated, and the
//! columns `K` and the rows `N` kept, it is
//!
//! ```text
//! [ A_NS D_S^-1 A_NS'   A_NK                  ]
//! [ A_NK'              -D_K - A_RK' W A_RK    ]      W = (A_RS D_S^-1 A_RS')^-1, which is diagonal
//! ```
//!
//! Its columns are computed straight into the factor, so it is never stored.

use std::ops::Range;

use super::nodes::{ELIMINATED, Nodes};
use crate::error::Halt;
use crate::linalg::add_multiple;
use crate::linalg::cholesky::{Pivot, Source};
use crate::linalg::prefetch::prefetch;
use crate::linalg::sparse::{Lists, TwoWay, inverse, start_of_run};
use crate::newton::ENTRY_TIME;
use crate::runtime::ThreadPool;

/// The tails lie all over `A`, so each is asked for this many before its turn.
const LOOKAHEAD: usize = 12;
/// Fetching a tail takes as long as this many of its entries.
const TAIL_ENTRIES: usize = 6;

/// The entries of an eliminated line of `A` from one node on, in the factor's order.
#[derive(Clone, Copy, Default)]
struct Tail {
    first: usize,
    len: u32,
    /// Columns first, then rows.
    line: u32,
}

/// `A` arranged for computing the matrix column by column in the factor's order.
pub(in crate::newton) struct Assembly {
    /// The entries of the eliminated lines of `A`, by the factor's row index.
    index: Vec<u32>,
    value: Vec<f64>,
    /// For each column of the factor, the tails that start on its diagonal.
    tails: Lists<Tail>,
    /// For each column of the factor, the entries of `A_NK` below its diagonal.
    constants: Lists<(u32, f64)>,
}

impl Assembly {
    pub fn new(matrix: &TwoWay, nodes: &Nodes, order: &[u32], pool: &ThreadPool) -> Result<Self, Halt> {
        let (place, cols) = (inverse(order), matrix.cols.lines());
        let lens =
            [(&matrix.cols, &nodes.of_col, &nodes.of_row), (&matrix.rows, &nodes.of_row, &nodes.of_col)];
        let lens = lens.into_iter().flat_map(|(lines, own, crossing)| {
            let members = |k| lines.line(k).0.iter().filter(|&&c| crossing[c as usize] != ELIMINATED).count();
            (0..own.len()).map(move |k| if own[k] == ELIMINATED { members(k) as u32 } else { 0 })
        });
        // For each line, where its next entry goes and how many are to come.
        let mut total = 0;
        let after = |len: u32| {
            total += len as usize;
            (total - len as usize, len)
        };
        let mut rest: Vec<(usize, u32)> = pool.polled(lens).map(after).collect();
        let (mut index, mut value) = (vec![0; total], vec![0.0; total]);
        let (mut tails, mut constants) = (Lists::new(), Lists::new());
        tails.items.reserve_exact(index.len());
        for (at, &node) in (0..).zip(order) {
            pool.check_at(at as usize)?;
            let (axis, own) = nodes.line(matrix, node as usize);
            let (offset, (crossing, values)) =
                (if (node as usize) < nodes.rows.len() { 0 } else { cols as u32 }, axis.lines.line(own));
            for (&k, &a) in crossing.iter().zip(values) {
                match axis.node_of_crossing[k as usize] {
                    ELIMINATED => {
                        let (first, len) = rest[(offset + k) as usize];
                        (index[first], value[first]) = (at, a);
                        rest[(offset + k) as usize] = (first + 1, len - 1);
                        tails.items.push(Tail { first, len, line: offset + k });
                    }
                    other if place[other as usize] > at => constants.items.push((place[other as usize], a)),
                    _ => {}
                }
            }
            tails.close();
            constants.close();
        }
        constants.items.shrink_to_fit();
        Ok(Self { index, value, tails, constants })
    }

    /// The matrix for the `weights`: `D^-1` for each column, then `-W` for each row if any is eliminated.
    /// `own(col)` gives the rest of a diagonal entry, and its pivot rule.
    pub fn with<'a>(
        &'a self,
        weights: &'a [f64],
        own: impl Fn(usize) -> (f64, Pivot) + Sync + 'a,
    ) -> impl Source + 'a {
        Assembled { assembly: self, weights, own }
    }
}

struct Assembled<'a, F> {
    assembly: &'a Assembly,
    weights: &'a [f64],
    own: F,
}

impl<F: Fn(usize) -> (f64, Pivot) + Sync> Source for Assembled<'_, F> {
    #[inline]
    fn add_column(&self, col: usize, place: &[u32], out: &mut [f64]) -> Pivot {
        let Assembly { index, value, tails, constants } = self.assembly;
        let (mut diagonal, pivot) = (self.own)(col);
        for (at, tail) in (tails.start[col]..).zip(tails.of(col)) {
            if let Some(coming) = tails.items.get(at + LOOKAHEAD) {
                prefetch(self.weights, coming.line as isize);
                prefetch(index, coming.first as isize);
                prefetch(value, coming.first as isize);
                prefetch(value, (coming.first + coming.len as usize) as isize - 1);
            }
            let first = tail.first;
            let (below, weight) =
                (first + 1..first + tail.len as usize, self.weights[tail.line as usize] * value[first]);
            diagonal += weight * value[first];
            let (rows, values) = (&index[below.clone()], &value[below]);
            if let Some(first) = start_of_run(rows, place) {
                add_multiple(&mut out[first..], weight, values);
                continue;
            }
            for (&row, a) in rows.iter().zip(values) {
                out[place[row as usize] as usize] += weight * a;
            }
        }
        for &(row, a) in constants.of(col) {
            out[place[row as usize] as usize] += a;
        }
        out[place[col] as usize] += diagonal;
        pivot
    }

    fn time(&self, cols: Range<usize>) -> f64 {
        let tails = &self.assembly.tails;
        let own = &tails.items[tails.start[cols.start]..tails.start[cols.end]];
        ENTRY_TIME * own.iter().map(|tail| TAIL_ENTRIES + tail.len as usize).sum::<usize>() as f64
    }
}
