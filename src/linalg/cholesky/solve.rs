//! Triangular solves: the branches side by side, and between their two sweeps the trunk, whose large
//! panels are shared out.

use super::dense::{self, Block};
use super::numeric::Factor;
use super::symbolic::{Branch, Symbolic};
use crate::linalg::vectorized;
use crate::runtime::ThreadPool;

/// Entries of a panel that repay handing them to another thread.
const LEAST_PART: usize = 8192;

impl Factor {
    /// Overwrites `rhs`, indexed by node, with the solution.
    pub fn solve(&mut self, rhs: &mut [f64], pool: &ThreadPool) {
        let symbolic = &*self.symbolic;
        let sweep = Sweep { symbolic, values: &self.values, pool: None };
        let shared_sweep = Sweep { pool: (pool.threads() > 1).then_some(pool), ..sweep };
        let (branches, trunk) = (&symbolic.branches, &symbolic.trunk);
        let split = self.work.len() - trunk.cols.len();
        let (work, top) = self.work.split_at_mut(split);
        let (gathered, trunk_gathered) = self.gathered.split_at_mut(branches.len());
        let nodes = |part: &Branch| symbolic.order[part.cols.clone()].iter().map(|&node| node as usize);

        pool.for_each(vectors(branches, work).zip(&mut *gathered), |_, ((branch, x), gathered)| {
            x.iter_mut().zip(nodes(branch)).for_each(|(x, node)| *x = rhs[node]);
            x[branch.cols.len()..].fill(0.0);
            sweep.forward(branch, x, gathered);
        });
        top.iter_mut().zip(nodes(trunk)).for_each(|(x, node)| *x = rhs[node]);
        for (branch, x) in vectors(branches, work) {
            branch.border.iter().zip(&x[branch.cols.len()..]).for_each(|(&k, x)| top[k as usize] += x);
        }
        shared_sweep.forward(trunk, top, &mut trunk_gathered[0]);
        shared_sweep.backward(trunk, top, &mut trunk_gathered[0]);
        pool.for_each(vectors(branches, work).zip(gathered), |_, ((branch, x), gathered)| {
            branch.border.iter().zip(&mut x[branch.cols.len()..]).for_each(|(&k, x)| *x = top[k as usize]);
            sweep.backward(branch, x, gathered);
        });
        for (part, x) in vectors(branches, work).chain([(trunk, top)]) {
            nodes(part).zip(x).for_each(|(node, x)| rhs[node] = *x);
        }
    }
}

/// Each branch with its own part of `work`.
fn vectors<'a>(
    branches: &'a [Branch],
    mut work: &'a mut [f64],
) -> impl Iterator<Item = (&'a Branch, &'a mut [f64])> + Send {
    branches.iter().map(move |branch| (branch, work.split_off_mut(..branch.slot_count()).unwrap_or_default()))
}

#[derive(Clone, Copy)]
struct Sweep<'a> {
    symbolic: &'a Symbolic,
    values: &'a [f64],
    pool: Option<&'a ThreadPool<'a>>,
}

impl Sweep<'_> {
    /// Runs `task(first, part)` on parts of `out`, each item of which takes `depth` multiplications.
    /// No item depends on where the parts are cut.
    #[inline(always)]
    fn in_parts(self, out: &mut [f64], depth: usize, task: impl Fn(usize, &mut [f64]) + Sync) {
        let parts = out.len() * depth / LEAST_PART;
        let Some(pool) = self.pool.filter(|_| parts > 1) else { return task(0, out) };
        let len = out.len().div_ceil(parts.min(pool.threads())).next_multiple_of(8);
        pool.for_each(out.chunks_mut(len).enumerate(), |_, (part, out)| {
            vectorized(
                #[inline(always)]
                || task(part * len, out),
            );
        });
    }

    /// `x = D^-1 L^-1 x` over the columns of `part`.
    fn forward(self, part: &Branch, x: &mut [f64], gathered: &mut [f64]) {
        vectorized(
            #[inline(always)]
            || {
                for panel in &self.symbolic.panels[part.panels.clone()] {
                    let (values, slots) =
                        (&self.values[panel.value_range()], &self.symbolic.slots[panel.row_range()]);
                    let (first, width) = (panel.first as usize - part.cols.start, panel.width as usize);
                    if width == 1 {
                        let known = x[first];
                        slots.iter().zip(&values[1..]).for_each(|(&slot, l)| x[slot as usize] -= l * known);
                        x[first] = known / values[0];
                        continue;
                    }
                    let (block, own) =
                        (Block { values, stride: panel.height() }, &mut x[first..first + width]);
                    for k in 0..width - 1 {
                        let (known, column) = (own[k], &block.column(k, width)[k + 1..]);
                        own[k + 1..].iter_mut().zip(column).for_each(|(x, l)| *x -= l * known);
                    }
                    let change = &mut gathered[..slots.len()];
                    change.fill(0.0);
                    let known = &*own;
                    self.in_parts(
                        change,
                        width,
                        #[inline(always)]
                        |skip, change| {
                            dense::subtract_combination(change, block.skip_rows(width + skip), known);
                        },
                    );
                    own.iter_mut().enumerate().for_each(|(k, x)| *x /= values[k * block.stride + k]);
                    slots.iter().zip(change).for_each(|(&slot, change)| x[slot as usize] += *change);
                }
            },
        );
    }

    /// `x = L'^-1 x` over the columns of `part`.
    fn backward(self, part: &Branch, x: &mut [f64], gathered: &mut [f64]) {
        vectorized(
            #[inline(always)]
            || {
                for panel in self.symbolic.panels[part.panels.clone()].iter().rev() {
                    let (values, slots) =
                        (&self.values[panel.value_range()], &self.symbolic.slots[panel.row_range()]);
                    let (first, width) = (panel.first as usize - part.cols.start, panel.width as usize);
                    if width == 1 {
                        let terms = slots.iter().zip(&values[1..]);
                        x[first] = terms.fold(x[first], |sum, (&slot, l)| sum - l * x[slot as usize]);
                        continue;
                    }
                    let (block, known) =
                        (Block { values, stride: panel.height() }, &mut gathered[..slots.len()]);
                    known.iter_mut().zip(slots).for_each(|(known, &slot)| *known = x[slot as usize]);
                    let own = &mut x[first..first + width];
                    let known = &*known;
                    self.in_parts(
                        own,
                        known.len(),
                        #[inline(always)]
                        |skip, own| {
                            dense::subtract_products(
                                own,
                                block.skip_rows(width + skip * block.stride),
                                known,
                            );
                        },
                    );
                    for k in (0..width - 1).rev() {
                        own[k] -= dense::dot(&block.column(k, width)[k + 1..], &own[k + 1..]);
                    }
                }
            },
        );
    }
}
