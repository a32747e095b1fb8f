//! Triangular solves: the branches side by side, and between their two sweeps the trunk, whose large
//! panels are shared out.

use std::array::from_fn;

use pulp::{Simd, WithSimd};

use super::columns::{self, Block, GROUP, LOOKAHEAD, compiled_for, with_width};
use super::numeric::Factor;
use super::symbolic::{Branch, Panel, Symbolic};
use crate::linalg::prefetch::{CACHE_LINE, prefetch};
use crate::runtime::ThreadPool;

/// Entries of a panel that repay handing them to another thread.
const LEAST_PART: usize = 8192;

impl Factor {
    pub(super) fn substitute(&mut self, rhs: &mut [f64], pool: &ThreadPool) {
        struct Call<'a>(&'a mut Factor, &'a mut [f64], &'a ThreadPool<'a>);
        impl WithSimd for Call<'_> {
            type Output = ();

            fn with_simd<S: Simd>(self, simd: S) {
                self.0.solve_with(simd, self.1, self.2);
            }
        }
        pulp::Arch::new().dispatch(Call(self, rhs, pool));
    }

    fn solve_with<S: Simd>(&mut self, simd: S, rhs: &mut [f64], pool: &ThreadPool) {
        let symbolic = &*self.symbolic;
        let sweep = Sweep { simd, symbolic, values: &self.values, pool: None };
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
        let work = &self.work;
        pool.per_index(rhs, |node| work[symbolic.slot_of_node[node] as usize]);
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
struct Sweep<'a, S> {
    simd: S,
    symbolic: &'a Symbolic,
    values: &'a [f64],
    pool: Option<&'a ThreadPool<'a>>,
}

impl<'a, S: Simd> Sweep<'a, S> {
    /// Runs `task(first, part)` on parts of `out`, each item of which takes `depth` multiplications.
    /// No item depends on where the parts are cut.
    #[inline(always)]
    fn in_parts(self, out: &mut [f64], depth: usize, task: impl Fn(usize, &mut [f64]) + Sync) {
        let parts = out.len() * depth / LEAST_PART;
        let Some(pool) = self.pool.filter(|_| parts > 1) else { return task(0, out) };
        let len = out.len().div_ceil(parts.min(pool.threads())).next_multiple_of(8);
        pool.for_each(out.chunks_mut(len).enumerate(), |_, (part, out)| {
            compiled_for(
                self.simd,
                #[inline(always)]
                || task(part * len, out),
            );
        });
    }

    /// The values of `panel`, and the slots of its rows below.
    #[inline(always)]
    fn open(self, panel: &Panel) -> (Block<'a>, &'a [u32]) {
        let block = Block { values: &self.values[panel.value_range()], stride: panel.height() };
        (block, &self.symbolic.slots[panel.row_range()])
    }

    /// `x = D^-1 L^-1 x` over the columns of `part`.
    fn forward(self, part: &Branch, x: &mut [f64], gathered: &mut [f64]) {
        let simd = self.simd;
        compiled_for(
            simd,
            #[inline(always)]
            || {
                for panel in &self.symbolic.panels[part.panels.clone()] {
                    let (block, slots) = self.open(panel);
                    let (first, width) = (panel.first as usize - part.cols.start, panel.width as usize);
                    if width <= GROUP {
                        prefetch_as_many(block, LOOKAHEAD as isize);
                        with_width!(width, N => forward_narrow::<N>(block, slots, x, first));
                        continue;
                    }
                    let own = &mut x[first..first + width];
                    for col in (0..width).step_by(GROUP) {
                        let block = block.from(col, col);
                        with_width!(width - col, N => {
                            let (group, later) = own[col..].split_at_mut(N);
                            let known = forward_triangle::<N>(block, group);
                            group.copy_from_slice(&known);
                            columns::subtract_group(simd, later, block.from(N, 0), known);
                        });
                    }
                    let (change, known) = (&mut gathered[..slots.len()], &*own);
                    self.in_parts(
                        change,
                        width,
                        #[inline(always)]
                        |skip, change| {
                            change.fill(0.0);
                            columns::subtract_combination(simd, change, block.from(width + skip, 0), known);
                        },
                    );
                    own.iter_mut().enumerate().for_each(|(k, x)| *x /= block.at(k, k));
                    slots.iter().zip(change).for_each(|(&slot, change)| x[slot as usize] += *change);
                }
            },
        );
    }

    /// `x = L'^-1 x` over the columns of `part`.
    fn backward(self, part: &Branch, x: &mut [f64], gathered: &mut [f64]) {
        let simd = self.simd;
        compiled_for(
            simd,
            #[inline(always)]
            || {
                for panel in self.symbolic.panels[part.panels.clone()].iter().rev() {
                    let (block, slots) = self.open(panel);
                    let (first, width) = (panel.first as usize - part.cols.start, panel.width as usize);
                    if width <= GROUP {
                        prefetch_as_many(block, -(LOOKAHEAD as isize));
                        with_width!(width, N => backward_narrow::<N>(block, slots, x, first));
                        continue;
                    }
                    let known = &mut gathered[..slots.len()];
                    known.iter_mut().zip(slots).for_each(|(known, &slot)| *known = x[slot as usize]);
                    let (own, known) = (&mut x[first..first + width], &*known);
                    self.in_parts(
                        own,
                        known.len(),
                        #[inline(always)]
                        |skip, own| columns::subtract_products(simd, own, block.from(width, skip), known),
                    );
                    for col in (0..width).step_by(GROUP).rev() {
                        let block = block.from(col, col);
                        with_width!(width - col, N => {
                            let (group, later) = own[col..].split_at_mut(N);
                            backward_triangle(block, group, columns::products::<S, N>(simd, block.from(N, 0), later));
                        });
                    }
                }
            },
        );
    }
}

/// Asks for as many values as `block` has, at `offset` from it.
#[inline(always)]
fn prefetch_as_many(block: Block<'_>, offset: isize) {
    (0..block.values.len().min(LOOKAHEAD))
        .step_by(CACHE_LINE)
        .for_each(|at| prefetch(block.values, offset + at as isize));
}

/// Solves with the unit lower triangle of the first `N` columns.
#[inline(always)]
fn forward_triangle<const N: usize>(block: Block<'_>, x: &[f64]) -> [f64; N] {
    let mut known: [f64; N] = from_fn(|k| x[k]);
    for row in 1..N {
        known[row] = (0..row).fold(known[row], |sum, k| sum - block.at(row, k) * known[k]);
    }
    known
}

/// Solves with its transpose, for `x - products`.
#[inline(always)]
fn backward_triangle<const N: usize>(block: Block<'_>, x: &mut [f64], products: [f64; N]) {
    let mut known: [f64; N] = from_fn(|k| x[k] - products[k]);
    for col in (0..N - 1).rev() {
        known[col] = (col + 1..N).fold(known[col], |sum, k| sum - block.at(k, col) * known[k]);
    }
    x[..N].copy_from_slice(&known);
}

/// In a panel of few columns the scattering takes the time, so the rows go one by one.
#[inline(always)]
fn forward_narrow<const N: usize>(block: Block<'_>, slots: &[u32], x: &mut [f64], first: usize) {
    let (known, l) = (forward_triangle::<N>(block, &x[first..]), block.from(N, 0).columns::<N>(slots.len()));
    (0..N).for_each(|k| x[first + k] = known[k] / block.at(k, k));
    for (r, &slot) in slots.iter().enumerate() {
        x[slot as usize] -= (1..N).fold(l[0][r] * known[0], |sum, k| sum + l[k][r] * known[k]);
    }
}

#[inline(always)]
fn backward_narrow<const N: usize>(block: Block<'_>, slots: &[u32], x: &mut [f64], first: usize) {
    let (mut products, l) = ([0.0; N], block.from(N, 0).columns::<N>(slots.len()));
    for (r, &slot) in slots.iter().enumerate() {
        let known = x[slot as usize];
        (0..N).for_each(|k| products[k] += l[k][r] * known);
    }
    backward_triangle(block, &mut x[first..], products);
}
