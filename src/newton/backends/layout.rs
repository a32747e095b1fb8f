//! Who factorises the matrix of a sparse back end: this library, or the caller.

use std::sync::Arc;

use crate::error::Halt;
use crate::linalg::cholesky::{ExternalFactor, Factor, Factorization, Symbolic, Triangle};
use crate::runtime::{Factorizer, ThreadPool};

pub(in crate::newton) enum Layout {
    Own(Arc<Symbolic>),
    External(Triangle),
}

impl Layout {
    /// The node in each column of the factor.
    pub fn order(&self) -> &[u32] {
        match self {
            Self::Own(symbolic) => symbolic.order(),
            Self::External(triangle) => &triangle.order,
        }
    }

    /// Room for factors with so many `negative` pivots.
    pub fn factor<'a>(
        &'a self,
        negative: usize,
        factorizer: Option<&'a dyn Factorizer>,
        pool: &ThreadPool,
    ) -> Result<Box<dyn Factorization + 'a>, Halt> {
        Ok(match self {
            Self::Own(symbolic) => Box::new(Factor::new(Arc::clone(symbolic))?),
            Self::External(triangle) => {
                let factorizer = factorizer.expect("only a solve with a factorizer chooses its layout");
                Box::new(ExternalFactor::new(triangle, negative, factorizer, pool)?)
            }
        })
    }
}
