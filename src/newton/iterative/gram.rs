//! The Newton equations reduced to one side, as a sum of outer products `M = diag(own) + sum of w a a'`.
//!
//! With the columns as the lines `a`, this is the normal equations for `dy`. With the rows, it is those of the
//! dual, for `-dx` less the slacks: `D + A'WA`, where `W` is the inverse of what the slacks give each row.

use std::borrow::Cow;

use crate::linalg::sparse::{Matrix, MatrixBuilder, TwoWay};
use crate::newton::Safeguards;
use crate::newton::backends::normal::{eliminate, substitute};
use crate::newton::parameters::iterative::HEAVIEST_EQUATION;
use crate::newton::parameters::regularization::LARGEST_THETA;
use crate::runtime::ThreadPool;

/// Whose equations are solved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::newton) enum Side {
    Rows,
    Cols,
}

impl Side {
    /// The side with the fewer unknowns. Equations count twice, as they can never be left out of a preconditioner.
    pub fn of(matrix: &TwoWay) -> Self {
        let mut has_slack = vec![false; matrix.rows.lines()];
        let slacks = (0..matrix.cols.lines()).filter(|&j| matrix.cols.len_of(j) == 1);
        let others =
            matrix.cols.lines() - slacks.map(|j| has_slack[matrix.cols.line(j).0[0] as usize] = true).count();
        let equations = has_slack.iter().filter(|&&has| !has).count();
        if others + equations < matrix.rows.lines() { Self::Cols } else { Self::Rows }
    }
}

pub(super) struct Gram<'a> {
    matrix: &'a TwoWay,
    side: Side,
    pub lines: Cow<'a, Matrix>,
    /// `w` for each line, and the rest of the diagonal.
    pub weights: Vec<f64>,
    pub own: Vec<f64>,
    /// The inverse of the diagonal without the equations, whose weights would hide all others.
    pub inverse_diagonal: Vec<f64>,
    /// On the columns' side: the column of each unknown, and the slacks with their rows, entries and `D^-1`.
    unknowns: Vec<u32>,
    slacks: Vec<(u32, u32, f64, f64)>,
    /// An item for each line.
    by_line: Vec<f64>,
    /// Workspace for [`ThreadPool::combine_lines`].
    pub sums: Vec<f64>,
}

impl<'a> Gram<'a> {
    pub fn new(matrix: &'a TwoWay, side: Side) -> Self {
        let (mut unknowns, mut slacks) = (Vec::new(), Vec::new());
        let lines = if side == Side::Rows {
            Cow::Borrowed(&matrix.cols)
        } else {
            let mut unknown_of = vec![usize::MAX; matrix.cols.lines()];
            for (j, unknown) in (0..).zip(&mut unknown_of) {
                if let (&[i], &[a]) = matrix.cols.line(j as usize) {
                    slacks.push((j, i, a, 0.0));
                } else {
                    *unknown = unknowns.len();
                    unknowns.push(j);
                }
            }
            let mut rows = MatrixBuilder::new(unknowns.len(), matrix.rows.nonzeros() - slacks.len());
            for i in 0..matrix.rows.lines() {
                rows.push(
                    matrix
                        .rows
                        .entries(i)
                        .map(|(j, a)| (unknown_of[j], a))
                        .filter(|entry| entry.0 != usize::MAX),
                );
            }
            Cow::Owned(rows.finish())
        };
        let (weights, own) = (vec![0.0; lines.lines()], vec![0.0; lines.depth()]);
        Self {
            matrix,
            side,
            by_line: weights.clone(),
            inverse_diagonal: own.clone(),
            weights,
            own,
            unknowns,
            slacks,
            sums: Vec::new(),
            lines,
        }
    }

    pub fn set_diagonal(&mut self, d: &[f64], safeguards: Safeguards, pool: &ThreadPool) {
        let mut inverse = std::mem::take(&mut self.inverse_diagonal);
        match self.side {
            Side::Rows => pool.fill(&mut self.weights, [d], |[d]| 1.0 / d),
            Side::Cols => self.weigh_inequalities(d, safeguards, &mut inverse, pool),
        }
        self.diagonal_of(|_| true, &mut inverse, pool);
        pool.update(&mut inverse, [], |diagonal, []| 1.0 / diagonal.max(f64::MIN_POSITIVE));
        for (k, weight) in self.weights.iter_mut().enumerate().filter(|(_, weight)| **weight == 0.0) {
            let size = self.lines.view().at(k).squares_dot(&inverse);
            *weight = if size > 0.0 { HEAVIEST_EQUATION / size } else { 0.0 };
        }
        self.inverse_diagonal = inverse;
    }

    /// The rows have the floors that the augmented system gives them. `theta` is workspace for the unknowns.
    fn weigh_inequalities(
        &mut self,
        d: &[f64],
        safeguards: Safeguards,
        theta: &mut [f64],
        pool: &ThreadPool,
    ) {
        self.own.iter_mut().zip(&self.unknowns).for_each(|(own, &j)| *own = d[j as usize]);
        pool.fill(theta, [&self.own], |[d]| (1.0 / d).min(LARGEST_THETA));
        self.by_line.fill(0.0);
        for (j, i, a, theta) in &mut self.slacks {
            *theta = 1.0 / d[*j as usize];
            self.by_line[*i as usize] += *a * *a * *theta;
        }
        let (given, theta) = (&self.by_line, &*theta);
        pool.per_line(&self.lines, [&mut self.weights], |row, i| {
            [if given[i] > 0.0 {
                1.0 / given[i].max(safeguards.row_floor * row.squares_dot(theta))
            } else {
                0.0
            }]
        });
    }

    /// The diagonal of `M` with the `chosen` lines alone.
    pub fn diagonal_of(&mut self, chosen: impl Fn(usize) -> bool + Sync, out: &mut [f64], pool: &ThreadPool) {
        let weights = &self.weights;
        let weight = |k: usize, _: &[u32], _: &[f64]| if chosen(k) { weights[k] } else { 0.0 };
        pool.combine_lines(&self.lines, weight, |a| a * a, out, &mut self.sums);
        pool.add_scaled(out, 1.0, &self.own);
    }

    /// `out = M p`.
    pub fn multiply(&mut self, p: &[f64], out: &mut [f64], pool: &ThreadPool) {
        let weights = &self.weights;
        let weight = |k: usize, index: &[u32], value: &[f64]| {
            weights[k] * index.iter().zip(value).fold(0.0, |sum, (&i, a)| sum + a * p[i as usize])
        };
        pool.combine_lines(&self.lines, weight, |a| a, out, &mut self.sums);
        pool.update(out, [&self.own, p], |sum, [own, p]| sum + own * p);
    }

    /// Of an item for each column and then each row, those of the unknowns.
    pub fn select(&self, all: &[f64], out: &mut [f64]) {
        match self.side {
            Side::Rows => out.copy_from_slice(&all[self.matrix.cols.lines()..]),
            Side::Cols => out.iter_mut().zip(&self.unknowns).for_each(|(out, &j)| *out = all[j as usize]),
        }
    }

    /// Writes the right-hand side of `M` for that of the Newton equations.
    pub fn reduce(&mut self, rhs @ [f, g]: [&[f64]; 2], out: &mut [f64], pool: &ThreadPool) {
        if self.side == Side::Rows {
            return eliminate(self.matrix, &self.weights, rhs, &mut self.by_line, out, pool);
        }
        pool.fill(&mut self.by_line, [g], |[g]| g);
        self.slacks
            .iter()
            .for_each(|&(j, i, a, theta)| self.by_line[i as usize] += a * theta * f[j as usize]);
        let (weights, g) = (&self.weights, &self.by_line);
        pool.combine_lines(&self.lines, |i, _, _| -weights[i] * g[i], |a| a, out, &mut self.sums);
        out.iter_mut().zip(&self.unknowns).for_each(|(out, &j)| *out += f[j as usize]);
    }

    /// The `solution` of the equations last reduced, for that `found` of `M`.
    pub fn expand(
        &self,
        f: &[f64],
        found: &[f64],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    ) {
        let (dx, dy) = solution.split_at_mut(f.len());
        if self.side == Side::Rows {
            dy.copy_from_slice(found);
            return substitute(self.matrix, &self.weights, f, dy, (dx, priced), pool);
        }
        pool.per_line(&self.lines, [&mut *dy], |row, i| {
            [self.weights[i] * (self.by_line[i] + row.dot(found))]
        });
        self.unknowns.iter().zip(found).for_each(|(&j, value)| dx[j as usize] = -value);
        for &(j, i, a, theta) in &self.slacks {
            dx[j as usize] = theta * (a * dy[i as usize] - f[j as usize]);
        }
        if let Some(priced) = priced {
            let dy = &*dy;
            pool.per_line(&self.matrix.cols, [priced], |col, _| [col.dot(dy)]);
        }
    }
}
