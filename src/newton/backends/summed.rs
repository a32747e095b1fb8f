//! The augmented system, on a sparser matrix in which columns have had their like subtracted.
//!
//! With `b_j = a_j - r_j a_parent`, the product `A dx` is the sum of `b_j w_j`. A column with no children has `w_j = dx_j`.
//! A parent gets a free column for `w_j`, and a *tie*: a row that says `dx_j + sum of r_child w_child - w_j = 0`, of which
//! `dx_j` is the slack. Ties are eliminated first, which gives every `w_j` a diagonal entry.

use crate::error::Halt;
use crate::linalg::NONE;
use crate::linalg::differences::Link;
use crate::linalg::sparse::{Matrix, MatrixBuilder, TwoWay};
use crate::newton::parameters::regularization::DIAGONAL_SHARE;
use crate::newton::{BackEnd, Safeguards};
use crate::runtime::ThreadPool;

/// How the columns of `A` are linked. The sums follow its columns in the sparser matrix, and the ties its rows.
pub(in crate::newton) struct Sums {
    /// Parents first.
    pub links: Vec<Link>,
    /// The parents, and for each column of `A` the column that holds `b_j`.
    parents: Vec<u32>,
    holder: Vec<u32>,
}

impl Sums {
    /// Also returns the sparser matrix, for the `differences` of the columns under these `links`.
    pub fn new(links: Vec<Link>, differences: &Matrix) -> (Self, Matrix) {
        let (cols, rows) = (differences.lines(), differences.depth());
        let mut parents: Vec<u32> = links.iter().map(|link| link.parent).collect();
        parents.sort_unstable();
        parents.dedup();
        let (mut holder, mut own_link) = (Vec::from_iter(0..cols as u32), vec![NONE; cols]);
        parents.iter().zip(cols as u32..).for_each(|(&j, sum)| holder[j as usize] = sum);
        links.iter().zip(0..).for_each(|(link, k)| own_link[link.line as usize] = k);

        let tie = |j: usize| (holder[j] as usize).checked_sub(cols).map(|k| rows + k);
        let entries = |j: usize| {
            let up = links
                .get(own_link[j] as usize)
                .and_then(|link| Some((tie(link.parent as usize)?, link.ratio)));
            differences.entries(j).chain(up).chain(tie(j).map(|row| (row, -1.0)))
        };
        let mut matrix = MatrixBuilder::new(rows + parents.len(), differences.nonzeros() + 3 * links.len());
        for j in 0..cols {
            match tie(j) {
                Some(row) => matrix.push([(row, 1.0)]),
                None => matrix.push(entries(j)),
            }
        }
        parents.iter().for_each(|&j| matrix.push(entries(j as usize)));
        (Self { links, parents, holder }, matrix.finish())
    }

    /// The number of sums, which is that of the ties.
    pub fn count(&self) -> usize {
        self.parents.len()
    }

    /// The columns in the ties, their slacks aside. They must keep their nodes.
    pub fn tied_cols(&self) -> impl Iterator<Item = u32> {
        self.links.iter().flat_map(|link| [link.line, link.parent]).map(|j| self.holder[j as usize])
    }
}

pub(in crate::newton) struct Summed<'a> {
    inner: Box<dyn BackEnd + 'a>,
    sums: &'a Sums,
    matrix: &'a TwoWay,
    /// Those of the inner equations.
    diagonal: Vec<f64>,
    rhs: [Vec<f64>; 2],
    solution: Vec<f64>,
}

impl<'a> Summed<'a> {
    pub fn new(inner: Box<dyn BackEnd + 'a>, sums: &'a Sums, matrix: &'a TwoWay) -> Self {
        let (cols, rows) = (matrix.cols.lines(), matrix.rows.lines());
        let (diagonal, solution) = (vec![0.0; cols], vec![0.0; cols + rows]);
        Self { inner, sums, matrix, diagonal, rhs: [vec![0.0; cols], vec![0.0; rows]], solution }
    }
}

impl BackEnd for Summed<'_> {
    fn factor(&mut self, d: &[f64], safeguards: Safeguards, pool: &ThreadPool) -> Result<f64, Halt> {
        let (Sums { links, parents, holder }, diagonal) = (self.sums, &mut self.diagonal);
        pool.fill(&mut diagonal[..d.len()], [d], |[d]| d);
        parents.iter().for_each(|&j| diagonal[holder[j as usize] as usize] = d[j as usize]);
        for link in links.iter().rev() {
            let [own, parent] = [link.line, link.parent].map(|j| holder[j as usize] as usize);
            diagonal[parent] = diagonal[parent].min(diagonal[own] / (link.ratio * link.ratio));
        }
        pool.update(&mut diagonal[d.len()..], [], |least, []| DIAGONAL_SHARE * least);
        self.inner.factor(diagonal, safeguards, pool)
    }

    fn solve(
        &mut self,
        rhs: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    ) {
        for (own, given) in self.rhs.iter_mut().zip(rhs) {
            pool.fill(&mut own[..given.len()], [given], |[item]| item);
        }
        self.inner.solve([&self.rhs[0], &self.rhs[1]], &mut self.solution, None, pool);
        let ((dx, dy), (inner_dx, inner_dy)) =
            (solution.split_at_mut(rhs[0].len()), self.solution.split_at_mut(self.diagonal.len()));
        pool.fill(dx, [inner_dx], |[dx]| dx);
        pool.fill(dy, [inner_dy], |[dy]| dy);
        // `a_j'dy = b_j'dy + r_j a_parent'dy`. The ties' multipliers say the same, but with the factor's error.
        let Some(priced) = priced else { return };
        inner_dy[dy.len()..].fill(0.0);
        let (cols, Sums { links, holder, .. }, dy) = (self.matrix.cols.view(), self.sums, &*inner_dy);
        pool.per_index(priced, |j| cols.at(holder[j] as usize).dot(dy));
        links.iter().for_each(|link| priced[link.line as usize] += link.ratio * priced[link.parent as usize]);
    }
}
