//! Any back end, on the sparser matrix `TA` in which rows have had their like subtracted.
//!
//! The rows' equations become `TA dx = Tg`, and `dy` is `T'` times their multipliers. So `dx`, `A'dy` and the
//! iterates are those of `A` itself.

use crate::error::Halt;
use crate::linalg::differences::Link;
use crate::newton::{BackEnd, Safeguards};
use crate::runtime::ThreadPool;

pub(in crate::newton) struct Differenced<'a> {
    inner: Box<dyn BackEnd + 'a>,
    /// A row's own link comes before those of which it is the parent.
    links: &'a [Link],
    g: Vec<f64>,
}

impl<'a> Differenced<'a> {
    pub fn new(inner: Box<dyn BackEnd + 'a>, links: &'a [Link], rows: usize) -> Self {
        Self { inner, links, g: vec![0.0; rows] }
    }
}

impl BackEnd for Differenced<'_> {
    fn factor(&mut self, d: &[f64], safeguards: Safeguards, pool: &ThreadPool) -> Result<f64, Halt> {
        self.inner.factor(d, safeguards, pool)
    }

    fn solve(
        &mut self,
        [f, g]: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        pool: &ThreadPool,
    ) {
        pool.fill(&mut self.g, [g], |[g]| g);
        self.links.iter().for_each(|link| self.g[link.line as usize] -= link.ratio * g[link.parent as usize]);
        self.inner.solve([f, &self.g], solution, priced, pool);
        let dy = &mut solution[f.len()..];
        self.links.iter().for_each(|link| dy[link.parent as usize] -= link.ratio * dy[link.line as usize]);
    }
}
