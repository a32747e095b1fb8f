//! Bordered equations (Gondzio and Tachat, section 2.4). Given a way to solve with `M`,
//!
//! ```text
//! [ M   B ] [u]   [f]
//! [ B'  C ] [v] = [h]
//! ```
//!
//! is solved through the small dense Schur complement `C - B' M^-1 B`. `C` is diagonal: negative for a
//! column that borders `A`, and positive for a row.

use std::sync::Arc;

use crate::error::Halt;
use crate::linalg::cholesky::{Elimination, Factor, Factorization, Graph, Pivot, Source, Symbolic};
use crate::linalg::parameters::LEAST_STATIC_SHARE;
use crate::linalg::sparse::Matrix;
use crate::runtime::ThreadPool;

pub(crate) struct Schur {
    lines: Matrix,
    /// The columns of `B` are the lines times these. For the caller to fill, like `corner`.
    pub scales: Vec<f64>,
    /// The diagonal of `C`.
    pub corner: Vec<f64>,
    /// The lower triangle of the complement, in a square.
    complement: Vec<f64>,
    factor: Factor,
    /// A column of `B`, and its solution.
    work: [Vec<f64>; 2],
}

impl Schur {
    pub fn new(lines: Matrix, pool: &ThreadPool) -> Result<Self, Halt> {
        let size = lines.lines();
        let (nodes, mut graph) = (0..size as u32, Graph::new());
        for node in nodes.clone() {
            graph.items.extend(nodes.clone().filter(|&other| other != node));
            graph.close();
        }
        let symbolic = Symbolic::new(&graph, &Elimination::new(&graph, nodes.collect(), pool), pool)?;
        debug_assert!(symbolic.order().is_sorted(), "a full matrix keeps its order");
        Ok(Self {
            scales: vec![1.0; size],
            corner: vec![0.0; size],
            complement: vec![0.0; size * size],
            factor: Factor::new(Arc::new(symbolic))?,
            work: [(); 2].map(|()| vec![0.0; lines.depth()]),
            lines,
        })
    }

    /// Forms and factorises the complement, with one `inner(rhs, solution)` by `M` for each line.
    /// Returns the sign error, as [`Factor::compute`] does.
    pub fn factor(
        &mut self,
        mut inner: impl FnMut(&[f64], &mut [f64]),
        pool: &ThreadPool,
    ) -> Result<f64, Halt> {
        let (size, lines, [line, solved]) = (self.corner.len(), self.lines.view(), &mut self.work);
        for k in 0..size {
            pool.check()?;
            line.fill(0.0);
            self.lines.entries(k).for_each(|(i, b)| line[i] = self.scales[k] * b);
            inner(line, solved);
            for other in k..size {
                self.complement[k * size + other] = -self.scales[other] * lines.at(other).dot(solved);
            }
        }
        self.factor.compute(&Complement { corner: &self.corner, rest: &self.complement }, pool)
    }

    /// Solves for `f` and `h`. `f` is spoilt, and `h` becomes `v`. A second solve by `M` spares storing
    /// the dense `M^-1 B`.
    pub fn solve(
        &mut self,
        mut inner: impl FnMut(&[f64], &mut [f64]),
        [f, h]: [&mut [f64]; 2],
        u: &mut [f64],
        pool: &ThreadPool,
    ) {
        inner(f, u);
        for (k, (h, scale)) in h.iter_mut().zip(&self.scales).enumerate() {
            *h -= scale * self.lines.view().at(k).dot(u);
        }
        self.factor.solve(h, pool);
        self.subtract(h, f);
        inner(f, u);
    }

    /// `f -= B v`.
    pub fn subtract(&self, v: &[f64], f: &mut [f64]) {
        for (k, (v, scale)) in v.iter().zip(&self.scales).enumerate() {
            self.lines.entries(k).for_each(|(i, b)| f[i] -= scale * v * b);
        }
    }
}

struct Complement<'a> {
    corner: &'a [f64],
    rest: &'a [f64],
}

impl Source for Complement<'_> {
    fn add_column(&self, col: usize, place: &[u32], out: &mut [f64]) -> Pivot {
        let (size, corner) = (self.corner.len(), self.corner[col]);
        (col..size).for_each(|row| out[place[row] as usize] += self.rest[col * size + row]);
        out[place[col] as usize] += corner;
        // Elimination only ever moves a pivot further from zero than its entry of `C`.
        Pivot::new(corner.signum(), corner.abs(), LEAST_STATIC_SHARE)
    }
}
