//! A factor of `M` with its strong lines alone. The others leave only their part of the diagonal.
//!
//! A line's strength is `w a' diag(M)^-1 a`: its share of the diagonal entries that it touches. Columns at a bound
//! and slack rows grow weak, and so do lines among many of their like, which cause the fill.

use std::borrow::Cow;
use std::sync::Arc;

use super::gram::Gram;
use crate::error::Halt;
use crate::linalg::cholesky::{Factor, Ordered, Symbolic};
use crate::linalg::parameters::ENTRY_TIME;
use crate::linalg::sparse::{MatrixBuilder, TwoWay};
use crate::newton::backends::augmented::Augmented;
use crate::newton::backends::nodes::Nodes;
use crate::newton::parameters::iterative::{LONGEST_ELIMINATED, SET_UP_TIME};
use crate::newton::{BackEnd, FactorSize, Safeguards};
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;

/// The factor need not be accurate, but must stay definite.
const SAFEGUARDS: Safeguards = Safeguards { static_share: 1e-14, row_floor: 1e-13 };

/// The strength of each line, and how many entries the lines of each strength have.
pub(super) struct Strengths {
    of_line: Vec<f64>,
    entries: Vec<f64>,
}

impl Strengths {
    /// Strengths are told apart by this many leading bits, between these two.
    const PRECISION: u32 = 6;
    const RANGE: (f64, f64) = (1e-9, 1e3);

    pub fn new(lines: usize) -> Self {
        Self { of_line: vec![0.0; lines], entries: vec![0.0; Self::class(Self::RANGE.1) + 1] }
    }

    fn class(strength: f64) -> usize {
        let (least, most) = Self::RANGE;
        ((strength.max(least).min(most).to_bits() - least.to_bits()) >> (52 - Self::PRECISION)) as usize
    }

    /// A line of one entry has no strength, as the diagonal holds all of it.
    pub fn measure(&mut self, gram: &Gram, pool: &ThreadPool) {
        pool.per_line(&gram.lines, [&mut self.of_line], |line, k| {
            [if line.index.len() > 1 {
                gram.weights[k] * line.squares_dot(&gram.inverse_diagonal)
            } else {
                0.0
            }]
        });
        self.entries.fill(0.0);
        for (k, &strength) in self.of_line.iter().enumerate() {
            self.entries[Self::class(strength)] += gram.lines.len_of(k) as f64;
        }
    }

    /// Chooses the strongest lines, up to `most_entries`. Those beyond the range, as equations are, come on top.
    fn strongest(&self, most_entries: f64) -> Vec<bool> {
        let (mut weak, mut left) = (self.entries.len() - 2, most_entries);
        while weak > 0 && self.entries[weak] <= left {
            left -= self.entries[weak];
            weak -= 1;
        }
        self.of_line.iter().map(|&strength| Self::class(strength) > weak).collect()
    }
}

/// The strong lines and the identity as the columns of a matrix, ordered.
pub(super) struct Draft {
    strong: Vec<bool>,
    matrix: TwoWay,
    nodes: Nodes,
    ordered: Ordered,
}

impl Draft {
    pub fn new(
        gram: &Gram,
        strengths: &Strengths,
        most_entries: f64,
        pool: &ThreadPool,
    ) -> Result<Self, Halt> {
        let (lines, strong) = (&*gram.lines, strengths.strongest(most_entries));
        let mut cols = MatrixBuilder::new(lines.depth(), 0);
        (0..lines.lines()).filter(|&k| strong[k]).for_each(|k| cols.push(lines.entries(k)));
        (0..lines.depth()).for_each(|i| cols.push([(i, 1.0)]));
        let matrix = TwoWay::from_cols(cols.finish());
        let is_long = |&k: &u32| matrix.cols.len_of(k as usize) > LONGEST_ELIMINATED;
        let nodes = Nodes::new(&matrix, (0..matrix.cols.lines() as u32).filter(is_long).collect());
        let graph = nodes.pattern(&matrix, f64::INFINITY, pool)?.unwrap_or_default();
        let ordered = Ordered::new(graph, vec![false; nodes.count()], pool)?;
        Ok(Self { strong, matrix, nodes, ordered })
    }

    /// The predicted nanoseconds that it took.
    pub fn set_up_time(&self) -> f64 {
        self.ordered.greedy_time + SET_UP_TIME * (self.matrix.cols.nonzeros() + self.nodes.count()) as f64
    }

    pub fn factor_time(&self) -> f64 {
        self.ordered.elimination.factor_time()
    }

    pub fn solve_time(&self) -> f64 {
        self.ordered.elimination.solve_time() + 2.0 * ENTRY_TIME * self.matrix.cols.nonzeros() as f64
    }

    pub fn size(&self) -> FactorSize {
        FactorSize::from(&self.ordered.elimination)
    }

    pub fn factor(self, gram: &mut Gram, budget: Budget, pool: &ThreadPool) -> Result<Preconditioner, Halt> {
        let Self { strong, matrix, nodes, ordered } = self;
        let symbolic = Arc::new(Symbolic::new(&ordered.graph, &ordered.elimination, pool)?);
        budget.admit_factor(ordered.elimination.flops(), 8.0 * symbolic.entries() as f64)?;
        let mut d: Vec<f64> =
            gram.weights.iter().zip(&strong).filter(|line| *line.1).map(|line| *line.0).collect();
        let lines = d.len();
        d.resize(matrix.cols.lines(), 0.0);
        gram.diagonal_of(|k| !strong[k], &mut d[lines..], pool);
        // An unknown whose lines are all strong has nothing on the diagonal.
        pool.update(&mut d, [], |weight, []| 1.0 / weight.max(f64::MIN_POSITIVE.sqrt()));
        let (order, factor) = (Cow::Owned(symbolic.order().to_vec()), Box::new(Factor::new(symbolic)?));
        let mut back_end = Augmented::new(Cow::Owned(matrix), Cow::Owned(nodes), (order, factor), pool)?;
        back_end.factor(&d, SAFEGUARDS, pool)?;
        let solution = vec![0.0; d.len() + gram.own.len()];
        d.fill(0.0);
        Ok(Preconditioner { back_end, zeros: d, solution })
    }
}

pub(super) struct Preconditioner {
    back_end: Augmented<'static>,
    zeros: Vec<f64>,
    solution: Vec<f64>,
}

impl Preconditioner {
    pub fn apply(&mut self, residual: &[f64], pool: &ThreadPool) -> &[f64] {
        self.back_end.solve([&self.zeros, residual], &mut self.solution, None, pool);
        &self.solution[self.zeros.len()..]
    }
}
