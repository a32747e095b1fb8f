//! Left-looking factorisation by panels.
//!
//! Threads take tasks in order. A panel gathers the updates of earlier panels in a fixed order,
//! waiting for any that is unfinished, so work overlaps across the tree and inside dense blocks
//! while the result stays the same.

use std::sync::atomic::AtomicU8;
use std::sync::{Arc, Mutex};

use faer::Accum;
use pulp::{Simd, WithSimd};

use super::columns::{Block, GROUP, compiled_for, small_product, with_width};
use super::dense;
use super::storage::{SharedPanels, prefer_huge_pages};
use super::symbolic::{Panel, Symbolic, Update};
use super::{Factorization, Pivot, Source};
use crate::error::Halt;
use crate::linalg::vectorized;
use crate::runtime::memory::reserved;
use crate::runtime::{ThreadPool, lock};

/// Multiplications from which an update repays the call of a matrix-product kernel.
const LEAST_PRODUCT: usize = 30_000;
/// Fewer rows of a narrow source are quicker one by one.
const LEAST_VECTOR_ROWS: usize = 12;
/// Rows of an update computed before they are scattered, so that they stay in the cache.
const STRIP_ROWS: usize = 384;
/// Columns of an update from which a second call of the kernel costs less than it spares.
const LEAST_HALVED: usize = 96;
/// Adjacent rows are added as vectors if their runs are this long on average.
const LEAST_MEAN_RUN: usize = 12;
/// Multiplications between looks at the clock: some milliseconds.
const CHECK_INTERVAL: usize = 20_000_000;

/// `L` and `D`, with all the workspace that computing and using them needs.
pub(crate) struct Factor {
    pub(super) symbolic: Arc<Symbolic>,
    pub(super) values: Vec<f64>,
    /// The vectors of the branches and the trunk in a solve.
    pub(super) work: Vec<f64>,
    /// A vector as long as the tallest panel, for each branch and the trunk.
    pub(super) gathered: Vec<Vec<f64>>,
    state: Vec<AtomicU8>,
    workers: Vec<Mutex<Worker>>,
}

impl Factor {
    pub fn new(symbolic: Arc<Symbolic>, pool: &ThreadPool) -> Result<Self, Halt> {
        // A zeroed allocation cannot fail softly, so ask first. Its pages are then first touched by
        // the threads that fill them.
        drop(reserved::<f64>("the factor", symbolic.entries)?);
        let parts = || symbolic.branches.iter().chain([&symbolic.trunk]);
        let tallest = |panels: &[Panel]| panels.iter().map(Panel::height).max().unwrap_or(0);
        let threads = if symbolic.tasks.len() > 1 { pool.threads() } else { 1 };
        let mut values = vec![0.0; symbolic.entries];
        prefer_huge_pages(&mut values);
        Ok(Self {
            values,
            work: vec![0.0; parts().map(|part| part.slot_count()).sum()],
            gathered: parts().map(|part| vec![0.0; tallest(&symbolic.panels[part.panels.clone()])]).collect(),
            state: symbolic.panels.iter().map(|_| AtomicU8::default()).collect(),
            workers: (0..threads).map(|_| Mutex::new(Worker::new(&symbolic))).collect(),
            symbolic,
        })
    }

    fn compute_with<S: Simd>(
        &mut self,
        simd: S,
        source: &dyn Source,
        pool: &ThreadPool,
    ) -> Result<f64, Halt> {
        let symbolic = &*self.symbolic;
        let shared = SharedPanels::new(&symbolic.panels, &mut self.values, &mut self.state);
        pool.for_each(symbolic.tasks.iter(), |thread, task| {
            shared.or_abandon(|| {
                (!shared.is_abandoned()).then_some(())?;
                let mut worker = lock(&self.workers[thread]);
                task.clone().try_for_each(|k| {
                    shared.write(k, |block| {
                        worker.compute_panel(simd, (symbolic, k), block, source, &shared, pool)
                    })
                })
            });
        });
        let damages = self.workers.iter().map(|worker| std::mem::take(&mut lock(worker).damage));
        let damage = damages.fold(0.0, f64::max);
        if shared.is_abandoned() { Err(Halt::Stopped) } else { Ok(damage) }
    }
}

impl Factorization for Factor {
    /// A pivot that is rounding noise drops its unknown.
    fn compute(&mut self, source: &dyn Source, pool: &ThreadPool) -> Result<f64, Halt> {
        struct Call<'a>(&'a mut Factor, &'a dyn Source, &'a ThreadPool<'a>);
        impl WithSimd for Call<'_> {
            type Output = Result<f64, Halt>;

            fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
                self.0.compute_with(simd, self.1, self.2)
            }
        }
        pulp::Arch::new().dispatch(Call(self, source, pool))
    }

    fn solve(&mut self, rhs: &mut [f64], pool: &ThreadPool) {
        self.substitute(rhs, pool);
    }
}

/// One thread's workspace.
struct Worker {
    /// The place of each row in the panel at hand.
    place: Vec<u32>,
    /// The places of the rows of the update at hand.
    targets: Vec<u32>,
    pivots: Vec<Pivot>,
    terms: Vec<f64>,
    weights: Vec<f64>,
    product: Vec<f64>,
    run_ends: Vec<usize>,
    unchecked_work: usize,
    damage: f64,
}

impl Worker {
    fn new(symbolic: &Symbolic) -> Self {
        let width = symbolic.panels.iter().map(|panel| panel.width as usize).max().unwrap_or(0);
        let height = symbolic.panels.iter().map(Panel::height).max().unwrap_or(0);
        Self {
            place: vec![0; symbolic.order.len()],
            targets: vec![0; height],
            pivots: vec![Pivot::default(); width],
            terms: vec![0.0; width],
            weights: vec![0.0; width * width.max(GROUP)],
            product: vec![0.0; (GROUP * height).max(width * height.min(STRIP_ROWS))],
            run_ends: Vec::with_capacity(STRIP_ROWS),
            unchecked_work: 0,
            damage: 0.0,
        }
    }

    fn compute_panel<S: Simd>(
        &mut self,
        simd: S,
        (symbolic, k): (&Symbolic, usize),
        block: &mut [f64],
        source: &dyn Source,
        shared: &SharedPanels,
        pool: &ThreadPool,
    ) -> Option<()> {
        let panel = &symbolic.panels[k];
        let (width, height) = (panel.width as usize, panel.height());
        panel.cols().zip(0..).for_each(|(col, place)| self.place[col] = place);
        let below = symbolic.rows[panel.row_range()].iter();
        below.zip(panel.width..).for_each(|(&row, place)| self.place[row as usize] = place);
        block.fill(0.0);
        for (c, column) in block.chunks_exact_mut(height).enumerate() {
            self.pivots[c] = source.add_column(panel.first as usize + c, &self.place, column);
            self.pivots[c].terms = column[c].abs();
        }

        for &Update { source, skip, count } in symbolic.updates.of(k) {
            let from = &symbolic.panels[source as usize];
            let values = Block { values: shared.read(source as usize)?, stride: from.height() };
            let rows = &symbolic.rows[from.row_range()][skip as usize..];
            let (depth, first, count) = (from.width as usize, (from.width + skip) as usize, count as usize);
            let work = rows.len() * count * depth;
            if depth <= GROUP && (depth == 1 || count == 1 || rows.len() < LEAST_VECTOR_ROWS) {
                with_width!(depth, N => self.update_by_entries::<N>(block, height, (values, first), rows, count));
            } else if work < LEAST_PRODUCT || count <= GROUP {
                self.update_by_loops(simd, block, height, (values, depth, first), rows, count);
            } else {
                self.update_by_product(block, height, (values, depth, first), rows, count);
            }
            self.unchecked_work += work;
            if self.unchecked_work >= CHECK_INTERVAL {
                self.unchecked_work = 0;
                pool.check().ok()?;
            }
        }

        if width == 1 {
            dense::finish_column(block, &mut self.pivots[0]);
        } else {
            dense::factorize(simd, block, height, height, &mut self.pivots[..width], &mut self.weights);
        }
        self.damage = self.pivots[..width].iter().fold(self.damage, |most, pivot| most.max(pivot.damage));
        Some(())
    }

    /// Subtracts `L D L'` of a source of `N` columns. From its row `first` on it has entries in `rows`, and the
    /// first `count` of those are our columns.
    #[inline]
    fn update_by_entries<const N: usize>(
        &mut self,
        block: &mut [f64],
        height: usize,
        (source, first): (Block<'_>, usize),
        rows: &[u32],
        count: usize,
    ) {
        let l = source.from(first, 0).columns::<N>(rows.len());
        for c in 0..count {
            let (col, mut weights) = (self.place[rows[c] as usize] as usize, [0.0; N]);
            self.pivots[col].terms += dense::weigh_row(source, first + c, &mut weights);
            let column = &mut block[col * height..][..height];
            for r in c..rows.len() {
                let product = (1..N).fold(l[0][r] * weights[0], |sum, k| sum + l[k][r] * weights[k]);
                column[self.place[rows[r] as usize] as usize] -= product;
            }
        }
    }

    /// The same for a source of `depth` columns.
    fn update_by_loops<S: Simd>(
        &mut self,
        simd: S,
        block: &mut [f64],
        height: usize,
        (source, depth, first): (Block<'_>, usize, usize),
        rows: &[u32],
        count: usize,
    ) {
        compiled_for(
            simd,
            #[inline(always)]
            || {
                let targets = &mut self.targets[..rows.len()];
                targets.iter_mut().zip(rows).for_each(|(target, &row)| *target = self.place[row as usize]);
                let weights = &mut self.weights.as_chunks_mut::<GROUP>().0[..depth];
                for c in (0..count).step_by(GROUP) {
                    // Too few rows for a vector are made up with those above them.
                    let len = (rows.len() - c).max(S::F64_LANES).min(source.stride);
                    let (left, skipped) = (source.from(source.stride - len, 0), len - (rows.len() - c));
                    with_width!(count - c, N => {
                        let terms = dense::weigh_group::<N>(source, first + c, weights);
                        let product = &mut self.product[..N * len];
                        small_product::<S, N>(simd, product, len, left, weights);
                        for k in 0..N {
                            let col = targets[c + k] as usize;
                            self.pivots[col].terms += terms[k];
                            let (column, values) = (&mut block[col * height..][..height], &product[k * len..][skipped + k..len]);
                            targets[c + k..].iter().zip(values).for_each(|(&place, value)| column[place as usize] -= value);
                        }
                    });
                }
            },
        );
    }

    /// The same through a matrix product. What lands above the diagonal is never read.
    fn update_by_product(
        &mut self,
        block: &mut [f64],
        height: usize,
        (source, depth, first): (Block<'_>, usize, usize),
        rows: &[u32],
        count: usize,
    ) {
        let targets = &mut self.targets[..rows.len()];
        targets.iter_mut().zip(rows).for_each(|(target, &row)| *target = self.place[row as usize]);
        let (weights, terms) = (&mut self.weights[..count * depth], &mut self.terms[..count]);
        terms.fill(0.0);
        dense::weigh_rows(source, first, weights, terms);
        targets.iter().zip(terms).for_each(|(&col, terms)| self.pivots[col as usize].terms += *terms);

        let weights = Block { values: weights, stride: count };
        let (corner, mut done) = (targets[0] as usize, 0);
        let contiguous = targets[rows.len() - 1] as usize - corner == rows.len() - 1;
        while done < rows.len() {
            // A first strip of half the diagonal block spares the quarter above the diagonal.
            let most = match done {
                0 if count >= LEAST_HALVED => (count / 2).next_multiple_of(48),
                _ if contiguous => rows.len(),
                _ => STRIP_ROWS,
            };
            let places = &targets[done..rows.len().min(done + most)];
            let (len, cols, left) = (places.len(), count.min(done + most), source.from(first + done, 0));
            if contiguous {
                let out = &mut block[corner * height + corner + done..];
                dense::negated_product(out, (len, cols, height), Accum::Add, left, weights);
            } else {
                let product = &mut self.product[..len * cols];
                dense::negated_product(product, (len, cols, len), Accum::Replace, left, weights);
                let columns = product.chunks_exact(len).zip(&*targets);
                scatter(block, height, columns, places, done, &mut self.run_ends);
            }
            done += len;
        }
    }
}

/// Adds each of `columns` to the column of `block` that comes with it, in the rows `places`. Column `c`
/// is needed from its row `c - skipped` on. `run_ends` is workspace.
fn scatter<'a>(
    block: &mut [f64],
    height: usize,
    columns: impl Iterator<Item = (&'a [f64], &'a u32)>,
    places: &[u32],
    skipped: usize,
    run_ends: &mut Vec<usize>,
) {
    run_ends.clear();
    run_ends.extend((1..=places.len()).filter(|&k| places.get(k) != Some(&(places[k - 1] + 1))));
    let by_runs = run_ends.len() * LEAST_MEAN_RUN <= places.len();
    vectorized(
        #[inline(always)]
        || {
            for (c, (values, &col)) in columns.enumerate() {
                let column = &mut block[col as usize * height..][..height];
                if by_runs {
                    let mut start = 0;
                    for &end in &*run_ends {
                        column[places[start] as usize..]
                            .iter_mut()
                            .zip(&values[start..end])
                            .for_each(|(sum, value)| *sum += value);
                        start = end;
                    }
                } else {
                    let above = c.saturating_sub(skipped);
                    places[above..]
                        .iter()
                        .zip(&values[above..])
                        .for_each(|(&place, value)| column[place as usize] += value);
                }
            }
        },
    );
}
