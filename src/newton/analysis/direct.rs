//! The final analysis of a formulation, and its back end.

use std::borrow::Cow;
use std::sync::Arc;

use super::Pace;
use super::dense::Treatment;
use super::formulation::{Differences, Formulation};
use crate::error::Halt;
use crate::linalg::cholesky::{Factor, Ordered, Symbolic};
use crate::linalg::sparse::TwoWay;
use crate::newton::backends::assembly::Assembly;
use crate::newton::backends::augmented::Augmented;
use crate::newton::backends::differenced::Differenced;
use crate::newton::backends::nodes::Nodes;
use crate::newton::backends::normal::Normal;
use crate::newton::optional::border::Border;
use crate::newton::optional::huang::{self, Huang};
use crate::newton::optional::split::Split;
use crate::newton::{BackEnd, ENTRY_TIME, FactorSize};
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;

/// All that a direct back end knows before it meets a diagonal.
pub(in crate::newton) struct Direct {
    pub(super) differences: Option<Arc<Differences>>,
    treatment: Treatment,
    nodes: Nodes,
    /// None for Huang's method, which has no sparse factor.
    symbolic: Option<Arc<Symbolic>>,
    bytes: f64,
    pub size: FactorSize,
    pub pace: Pace,
}

impl Direct {
    /// Lays the factor of `best` out.
    pub(super) fn new(
        best: &Formulation,
        fixed_bytes: f64,
        budget: Budget,
        pool: &ThreadPool,
    ) -> Result<Self, Halt> {
        let (Ordered { graph, elimination, .. }, fixed_bytes) =
            (&best.ordered, fixed_bytes + best.border_bytes());
        let size = FactorSize::from(elimination);
        budget.factorizing(size.flops).admit("the factor", fixed_bytes + 8.0 * size.nonzeros)?;
        // Its panels hold some zeros too.
        let symbolic = Symbolic::new(graph, elimination, pool)?;
        let direct = Self {
            differences: best.differences.clone(),
            treatment: best.treatment.clone(),
            nodes: if best.nodes.cols.is_empty() { Nodes::default() } else { best.nodes.clone() },
            bytes: fixed_bytes + 8.0 * symbolic.entries() as f64,
            symbolic: Some(Arc::new(symbolic)),
            size,
            pace: best.pace(),
        };
        direct.admit(budget).map(|()| direct)
    }

    pub(super) fn huang(matrix: &TwoWay, fixed_bytes: f64, budget: Budget) -> Result<Self, Halt> {
        let huang::Cost { entries, bytes, flops, factor_to_solve } = huang::predict(matrix)?;
        let direct = Self {
            differences: None,
            treatment: Treatment::Untreated,
            nodes: Nodes::default(),
            symbolic: None,
            bytes: fixed_bytes + bytes,
            size: FactorSize { nonzeros: entries, flops },
            pace: Pace { is_iterative: false, factor_to_solve, direction_time: ENTRY_TIME * entries },
        };
        direct.admit(budget).map(|()| direct)
    }

    /// Fails if there is no room for the factor.
    pub(super) fn admit(&self, budget: Budget) -> Result<(), Halt> {
        Ok(budget.factorizing(self.size.flops).admit("the factor", self.bytes)?)
    }

    /// The formulation of the equations of a matrix of `rows` rows, in words.
    pub(super) fn describe(&self, rows: usize) -> String {
        let Some(symbolic) = &self.symbolic else { return format!("Extended system of {rows} rows") };
        let system = match (&self.treatment, self.nodes.cols.len()) {
            (Treatment::Split(dense), _) => {
                format!(
                    "Normal equations of {} rows, with {} columns split",
                    symbolic.order().len(),
                    dense.len()
                )
            }
            (Treatment::Border(dense), _) => {
                format!("Normal equations of {rows} rows, bordered by {} columns", dense.len())
            }
            (Treatment::Untreated, 0) => format!("Normal equations of {rows} rows"),
            (Treatment::Untreated, kept) => {
                format!("Augmented system of {} rows and {kept} columns", self.nodes.rows.len())
            }
        };
        match &self.differences {
            Some(differences) => format!("{system}, after {} differences of rows", differences.links.len()),
            None => system,
        }
    }

    pub(super) fn serves_fewer_cols(&self) -> bool {
        matches!(self.treatment, Treatment::Untreated)
            && self.nodes.cols.is_empty()
            && self.differences.is_none()
    }

    /// A back end for `matrix`, which is the one that was analysed or one that this plan serves.
    pub fn back_end<'a>(
        &'a self,
        matrix: &'a TwoWay,
        pool: &ThreadPool,
    ) -> Result<Box<dyn BackEnd + 'a>, Halt> {
        let Some(symbolic) = &self.symbolic else { return Ok(Box::new(Huang::new(matrix, pool)?)) };
        let (order, nodes) = (symbolic.order(), &self.nodes);
        let matrix = self.differences.as_ref().map_or(matrix, |differences| &differences.matrix);
        let parts = || -> Result<_, Halt> {
            let recast = self.treatment.recast(matrix);
            let assembly = Assembly::new(&recast, &Nodes::new(&recast, Vec::new()), order, pool)?;
            Ok((assembly, Factor::new(Arc::clone(symbolic), pool)?))
        };
        let back_end: Box<dyn BackEnd> = match &self.treatment {
            Treatment::Split(dense) => Box::new(Split::new(matrix, dense, parts()?)),
            Treatment::Border(dense) => Box::new(Border::new(matrix, dense, order, parts()?, pool)?),
            Treatment::Untreated if nodes.cols.is_empty() => Box::new(Normal::new(matrix, parts()?)),
            Treatment::Untreated => Box::new(Augmented::new(
                Cow::Borrowed(matrix),
                Cow::Borrowed(nodes),
                Arc::clone(symbolic),
                pool,
            )?),
        };
        Ok(match &self.differences {
            Some(differences) => {
                Box::new(Differenced::new(back_end, &differences.links, matrix.rows.lines()))
            }
            None => back_end,
        })
    }
}
