//! Compressed sparse matrices with 32-bit indices.

use std::ops::Range;
use std::sync::Arc;

use sprs::CsMatViewI;

use super::pages;
use super::vector::{from_fn, vectorized};

/// A line of this length is summed with vector instructions, so many entries at a time.
const LONG_LINE: usize = 32;
const STRIDE: usize = 16;

/// Lines of entries, each by increasing index.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Compressed {
    pub start: Vec<usize>,
    pub index: Vec<u32>,
    pub value: Vec<f64>,
}

impl Compressed {
    #[inline]
    pub fn view(&self) -> Lines<'_> {
        Lines { start: &self.start, index: &self.index, value: &self.value }
    }
}

/// A matrix stored line by line. Whether the lines are columns or rows is the owner's to say.
/// Its clones share the entries.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix {
    depth: usize,
    entries: Arc<Compressed>,
}

impl Matrix {
    pub fn new(depth: usize, entries: Arc<Compressed>) -> Self {
        Self { depth, entries }
    }

    pub fn lines(&self) -> usize {
        self.entries.start.len() - 1
    }

    /// The length of a line, zeros included.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.index.len()
    }

    /// A view for hot loops.
    #[inline]
    pub fn view(&self) -> Lines<'_> {
        self.entries.view()
    }

    /// The sorted indices and the values of line `k`.
    #[inline]
    pub fn line(&self, k: usize) -> (&[u32], &[f64]) {
        self.view().line(k)
    }

    #[inline]
    pub fn len_of(&self, k: usize) -> usize {
        self.line(k).0.len()
    }

    #[inline]
    pub fn entries(&self, k: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let (index, value) = self.line(k);
        index.iter().zip(value).map(|(&i, &a)| (i as usize, a))
    }

    /// The same matrix stored the other way: rows for columns.
    pub fn transposed(&self) -> Self {
        let Lines { start, index, value } = self.view();
        let own = CsMatViewI::new_csc((self.depth, self.lines()), start, index, value);
        let (start, index, value) = own.to_other_storage().into_raw_storage();
        Self::new(self.lines(), Arc::new(Compressed { start, index, value }))
    }
}

/// The arrays of a [`Matrix`].
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a> {
    pub start: &'a [usize],
    pub index: &'a [u32],
    pub value: &'a [f64],
}

impl<'a> Lines<'a> {
    #[inline(always)]
    pub fn line(&self, k: usize) -> (&'a [u32], &'a [f64]) {
        let range = self.start[k]..self.start[k + 1];
        (&self.index[range.clone()], &self.value[range])
    }

    #[inline(always)]
    pub fn at(&self, k: usize) -> Line<'a> {
        let (index, value) = self.line(k);
        Line { index, value }
    }
}

/// One row or column.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub index: &'a [u32],
    pub value: &'a [f64],
}

impl Line<'_> {
    /// Its product with `x`.
    #[inline(always)]
    pub fn dot(self, x: &[f64]) -> f64 {
        let Self { index, value } = self;
        if index.len() >= LONG_LINE {
            return long_sums(index, value, x, |a, x| [a * x])[0];
        }
        let ((index_pairs, last_index), (value_pairs, last_value)) =
            (index.as_chunks::<2>(), value.as_chunks::<2>());
        // Two sums halve the chain of dependent additions.
        let (mut even, mut odd) = (0.0, 0.0);
        for (i, a) in index_pairs.iter().zip(value_pairs) {
            even += a[0] * x[i[0] as usize];
            odd += a[1] * x[i[1] as usize];
        }
        if let (Some(&i), Some(a)) = (last_index.first(), last_value.first()) {
            even += a * x[i as usize];
        }
        even + odd
    }

    /// The same with each entry squared.
    #[inline(always)]
    pub fn squares_dot(self, x: &[f64]) -> f64 {
        let Self { index, value } = self;
        if index.len() >= LONG_LINE {
            return long_sums(index, value, x, |a, x| [a * a * x])[0];
        }
        index.iter().zip(value).fold(0.0, |sum, (&i, a)| sum + a * a * x[i as usize])
    }

    /// Its product with `x`, and the sum of the magnitudes of its terms.
    #[inline(always)]
    pub fn dot_and_size(self, x: &[f64]) -> (f64, f64) {
        let Self { index, value } = self;
        if index.len() >= LONG_LINE {
            return long_sums(index, value, x, |a, x| [a * x, (a * x).abs()]).into();
        }
        index.iter().zip(value).fold((0.0, 0.0), |(sum, size), (&i, a)| {
            let term = a * x[i as usize];
            (sum + term, size + term.abs())
        })
    }
}

/// The sums of `terms(entry, item of x)` along a line. Where its indices are adjacent, `x` is read as a vector, so
/// a dense block costs what it would if it were stored as one.
#[inline(never)]
fn long_sums<const M: usize>(
    index: &[u32],
    value: &[f64],
    x: &[f64],
    terms: impl Fn(f64, f64) -> [f64; M] + Copy,
) -> [f64; M] {
    const LANES: usize = STRIDE / 2;
    vectorized(
        #[inline(always)]
        || {
            let ((indices, last_index), (values, last_value)) =
                (index.as_chunks::<STRIDE>(), value.as_chunks::<STRIDE>());
            let mut lanes = [[0.0; LANES]; M];
            for (index, value) in indices.iter().zip(values) {
                let first = index[0] as usize;
                let items: [f64; STRIDE] = match x[first..].first_chunk() {
                    Some(run) if index[STRIDE - 1] as usize == first + STRIDE - 1 => *run,
                    _ => from_fn(|k| x[index[k] as usize]),
                };
                for (m, lanes) in lanes.iter_mut().enumerate() {
                    for (k, lane) in lanes.iter_mut().enumerate() {
                        *lane += terms(value[k], items[k])[m] + terms(value[k + LANES], items[k + LANES])[m];
                    }
                }
            }
            let mut sums = std::hint::black_box(lanes)
                .map(|l| ((l[0] + l[4]) + (l[2] + l[6])) + ((l[1] + l[5]) + (l[3] + l[7])));
            for (&i, &a) in last_index.iter().zip(last_value) {
                let terms = terms(a, x[i as usize]);
                sums = from_fn(|m| sums[m] + terms[m]);
            }
            sums
        },
    )
}

/// Builds a [`Matrix`] one line at a time.
pub(crate) struct MatrixBuilder {
    depth: usize,
    start: Vec<usize>,
    index: Vec<u32>,
    value: Vec<f64>,
    unsorted: Vec<(u32, f64)>,
}

impl MatrixBuilder {
    pub fn new(depth: usize, nonzeros: usize) -> Self {
        let (index, value) = (pages::with_capacity(nonzeros), pages::with_capacity(nonzeros));
        Self { depth, start: vec![0], index, value, unsorted: Vec::new() }
    }

    /// Appends a line. Its indices are distinct and below the depth, in any order.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        let first = self.index.len();
        for (i, a) in entries {
            self.index.push(i as u32);
            self.value.push(a);
        }
        sort_line(&mut self.index[first..], &mut self.value[first..], &mut self.unsorted);
        self.start.push(self.index.len());
    }

    pub fn finish(self) -> Matrix {
        let Self { depth, start, index, value, .. } = self;
        Matrix::new(depth, Arc::new(Compressed { start, index, value }))
    }
}

/// Sorts the entries of a line by index. `unsorted` is workspace.
#[inline]
pub(super) fn sort_line(index: &mut [u32], value: &mut [f64], unsorted: &mut Vec<(u32, f64)>) {
    if !index.is_sorted() {
        unsorted.clear();
        unsorted.extend(index.iter().copied().zip(value.iter().copied()));
        unsorted.sort_unstable_by_key(|entry| entry.0);
        for (k, &(i, a)) in unsorted.iter().enumerate() {
            (index[k], value[k]) = (i, a);
        }
    }
}

/// A matrix stored both ways, so that `Ax` and `A'y` are both sums over contiguous lines.
#[derive(Clone, Debug)]
pub(crate) struct TwoWay {
    pub cols: Matrix,
    pub rows: Matrix,
}

impl TwoWay {
    pub fn from_cols(cols: Matrix) -> Self {
        Self { rows: cols.transposed(), cols }
    }
}

/// Lists of items in one allocation.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lists<T> {
    pub start: Vec<usize>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn new() -> Self {
        Self { start: vec![0], items: Vec::new() }
    }

    /// Sorts the `(list, item)` pairs that `visit` gives into `count` lists, keeping their order.
    /// `visit` runs twice: to count and to fill.
    pub fn grouped(count: usize, visit: impl Fn(&mut dyn FnMut(usize, T))) -> Self {
        let mut start = vec![0; count + 2];
        visit(&mut |list, _| start[list + 2] += 1);
        for list in 2..start.len() {
            start[list] += start[list - 1];
        }
        let mut items = pages::zeros(start[count + 1]);
        visit(&mut |list, item| {
            items[start[list + 1]] = item;
            start[list + 1] += 1;
        });
        start.pop();
        Self { start, items }
    }

    /// The lists of all `parts`, in order.
    pub fn joined(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let mut all = Self::new();
        all.items = pages::with_capacity(parts.iter().map(|part| part.items.len()).sum());
        for part in parts {
            all.start.extend(part.start[1..].iter().map(|end| all.items.len() + end));
            all.items.extend(part.items);
        }
        all
    }

    /// Ends the list made of the items pushed since the last call.
    pub fn close(&mut self) {
        self.start.push(self.items.len());
    }

    pub fn count(&self) -> usize {
        self.start.len() - 1
    }

    #[inline]
    pub fn of(&self, list: usize) -> &[T] {
        &self.items[self.start[list]..self.start[list + 1]]
    }
}

/// The permutation that undoes `order`.
pub(crate) fn inverse(order: &[u32]) -> Vec<u32> {
    let mut position = vec![0; order.len()];
    for (k, &item) in order.iter().enumerate() {
        position[item as usize] = k as u32;
    }
    position
}

/// The places of the `sorted` items that lie in `span`.
#[inline]
pub(crate) fn within(sorted: &[u32], span: &Range<u32>) -> Range<usize> {
    let before = |end: u32| match sorted {
        [.., last] if *last < end => sorted.len(),
        [first, ..] if *first < end => sorted.partition_point(|&item| item < end),
        _ => 0,
    };
    before(span.start)..before(span.end)
}

/// The first of the ascending places of `rows`, if those are adjacent and enough for vector instructions to pay.
#[inline(always)]
pub(crate) fn start_of_run(rows: &[u32], place: &[u32]) -> Option<usize> {
    const LEAST_RUN: usize = 16;
    if rows.len() < LEAST_RUN {
        return None;
    }
    let [first, last] = [0, rows.len() - 1].map(|k| place[rows[k] as usize] as usize);
    (last - first == rows.len() - 1).then_some(first)
}
