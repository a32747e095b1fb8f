//! Element-wise passes and reductions over vectors, in parts and with vector instructions.

use std::ops::Range;

use super::parameters::parts::{ENTRIES_PER_ITEM, LEAST_PART, LEAST_PARTS, LEAST_SPARSE_PART, MOST_SUMS};
use super::sparse::{Line, Lines, Matrix};
use crate::runtime::{ThreadPool, traffic};

/// Independent partial results of a reduction. Fixed, so that all instruction sets agree.
const LANES: usize = 8;
/// So many lines at a time are tested for having one length.
const RUN: usize = 16;

/// Runs `kernel`, compiled for the widest vector instructions that this processor has.
/// Only code that is inlined into the closure gains.
#[inline(always)]
pub(crate) fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(kernel)
}

/// Divides the items by the largest magnitude among them, and returns that.
pub(crate) fn normalize(items: &mut [f64]) -> f64 {
    let largest = items.iter().fold(0.0_f64, |most, item| most.max(item.abs()));
    // Adding zero turns -0 into 0.
    items.iter_mut().for_each(|item| *item = *item / largest + 0.0);
    largest
}

/// Like [`std::array::from_fn`], which the compiler does not always inline, and a loop around it is then not vectorised.
#[inline(always)]
pub(super) fn from_fn<T: Copy + Default, const N: usize>(item: impl Fn(usize) -> T) -> [T; N] {
    let (mut items, mut k) = ([T::default(); N], 0);
    while k < N {
        (items[k], k) = (item(k), k + 1);
    }
    items
}

/// `out += factor * x` on one thread, over the length of `x`.
pub(crate) fn add_multiple(out: &mut [f64], factor: f64, x: &[f64]) {
    vectorized(
        #[inline(always)]
        || out.iter_mut().zip(x).for_each(|(out, x)| *out += factor * x),
    );
}

/// The parts of at least `least` that there is room for in `work`, if that is worth sharing.
fn most_parts(work: usize, least: usize) -> usize {
    if work < LEAST_PARTS * least { 1 } else { work / least }
}

/// The length of `parts` that make up `len`.
fn part_len(len: usize, parts: usize) -> usize {
    len.div_ceil(parts).next_multiple_of(LANES).max(LANES)
}

/// The work of the lines before `line`, of those that `start` there.
fn line_work(start: &[usize], line: usize) -> usize {
    start[line] + 2 * line
}

/// What a product reads of the lines in `range`, and of the vectors beside them.
fn lines_bytes(matrix: Lines<'_>, range: &Range<usize>) -> usize {
    12 * (matrix.start[range.end] - matrix.start[range.start]) + 24 * range.len()
}

/// Cuts the lines that `start` there into `parts` of equal work.
pub(super) fn ranges_by_work(start: &[usize], parts: usize) -> impl Iterator<Item = Range<usize>> + Send {
    let (lines, mut first) = (start.len() - 1, 0);
    (1..=parts).map(move |part| {
        let (mut end, mut high) = (first, lines);
        while end < high {
            let middle = end.midpoint(high);
            let is_early = line_work(start, middle) * parts < line_work(start, lines) * part;
            if is_early { end = middle + 1 } else { high = middle }
        }
        std::mem::replace(&mut first, end)..end
    })
}

/// Likewise cuts `outputs`, which have one item a line. Each part comes with its first line.
fn parts_by_work<'a, const M: usize>(
    matrix: Lines<'a>,
    mut outputs: [&'a mut [f64]; M],
    parts: usize,
) -> impl Iterator<Item = (usize, [&'a mut [f64]; M])> + Send {
    ranges_by_work(matrix.start, parts).map(move |range| {
        (range.start, outputs.each_mut().map(|rest| rest.split_off_mut(..range.len()).unwrap_or_default()))
    })
}

impl ThreadPool<'_> {
    pub(super) fn parts(&self, work: usize, least: usize) -> usize {
        self.share_count(most_parts(work, least))
    }

    /// `out[k] = f(out[k], inputs[..][k])`.
    #[inline]
    pub fn update<const N: usize>(
        &self,
        out: &mut [f64],
        inputs: [&[f64]; N],
        f: impl Fn(f64, [f64; N]) -> f64 + Sync + Copy,
    ) {
        let len = part_len(out.len(), self.parts(out.len(), LEAST_PART));
        self.for_each(out.chunks_mut(len).enumerate(), |_, (part, out)| {
            traffic(|| 8 * (N + 2) * out.len());
            vectorized(
                #[inline(always)]
                move || {
                    let inputs: [&[f64]; N] = from_fn(|input| &inputs[input][part * len..][..out.len()]);
                    for k in 0..out.len() {
                        out[k] = f(out[k], from_fn(|input| inputs[input][k]));
                    }
                },
            );
        });
    }

    /// The same for two outputs.
    #[inline]
    pub fn update_both<const N: usize>(
        &self,
        [first, second]: [&mut [f64]; 2],
        inputs: [&[f64]; N],
        f: impl Fn([f64; 2], [f64; N]) -> [f64; 2] + Sync + Copy,
    ) {
        let len = part_len(first.len(), self.parts(first.len(), LEAST_PART));
        self.for_each(
            first.chunks_mut(len).zip(second.chunks_mut(len)).enumerate(),
            |_, (part, (first, second))| {
                traffic(|| 8 * (N + 4) * first.len());
                vectorized(
                    #[inline(always)]
                    move || {
                        let inputs: [&[f64]; N] =
                            from_fn(|input| &inputs[input][part * len..][..first.len()]);
                        let second = &mut second[..first.len()];
                        for k in 0..first.len() {
                            [first[k], second[k]] =
                                f([first[k], second[k]], from_fn(|input| inputs[input][k]));
                        }
                    },
                );
            },
        );
    }

    /// `out[k] = f(inputs[..][k])`.
    #[inline]
    pub fn fill<const N: usize>(
        &self,
        out: &mut [f64],
        inputs: [&[f64]; N],
        f: impl Fn([f64; N]) -> f64 + Sync + Copy,
    ) {
        self.update(out, inputs, move |_, values| f(values));
    }

    /// The sums over `k` of `f(inputs[..][k])`.
    #[inline]
    pub fn sums<const N: usize, const M: usize>(
        &self,
        inputs: [&[f64]; N],
        f: impl Fn([f64; N]) -> [f64; M] + Sync + Copy,
    ) -> [f64; M] {
        self.reduce(inputs, f, |a, b| a + b)
    }

    /// The maxima over `k` of `f(inputs[..][k])` and zero. A NaN is passed over.
    #[inline]
    pub fn maxima<const N: usize, const M: usize>(
        &self,
        inputs: [&[f64]; N],
        f: impl Fn([f64; N]) -> [f64; M] + Sync + Copy,
    ) -> [f64; M] {
        self.reduce(inputs, f, |a, b| if b > a { b } else { a })
    }

    pub fn dot(&self, a: &[f64], b: &[f64]) -> f64 {
        self.sums([a, b], |[a, b]| [a * b])[0]
    }

    /// `out += factor * x`.
    pub fn add_scaled(&self, out: &mut [f64], factor: f64, x: &[f64]) {
        self.update(out, [x], move |old, [x]| old + factor * x);
    }

    #[inline]
    fn reduce<const N: usize, const M: usize>(
        &self,
        inputs: [&[f64]; N],
        f: impl Fn([f64; N]) -> [f64; M] + Sync + Copy,
        join: impl Fn(f64, f64) -> f64 + Sync + Copy,
    ) -> [f64; M] {
        let total = inputs[0].len();
        let len = part_len(total, 1 << most_parts(total, LEAST_PART).min(MOST_SUMS).ilog2());
        let results = &mut [[0.0; M]; MOST_SUMS][..total.div_ceil(len)];
        let run = results.len().div_ceil(self.share_count(results.len())).max(1);
        self.for_each(results.chunks_mut(run).enumerate(), |_, (part, results)| {
            for (first, result) in (part * run * len..).step_by(len).zip(results) {
                let count = len.min(total - first);
                traffic(|| 8 * N * count);
                *result = vectorized(
                    #[inline(always)]
                    move || reduce_part(from_fn(|input| &inputs[input][first..][..count]), f, join),
                );
            }
        });
        from_fn(|m| results.iter().fold(0.0, |all, part| join(all, part[m])))
    }

    /// `out[k] = f(k)`, where `f` costs about as much as a short line of a sparse product.
    #[inline]
    pub fn per_index(&self, out: &mut [f64], f: impl Fn(usize) -> f64 + Sync + Copy) {
        let len = out.len().div_ceil(self.parts(3 * out.len(), LEAST_SPARSE_PART)).max(1);
        self.for_each(out.chunks_mut(len).enumerate(), move |_, (part, out)| {
            traffic(|| 32 * out.len());
            out.iter_mut().zip(part * len..).for_each(|(out, k)| *out = f(k));
        });
    }

    /// `out` = the sum over the lines `k` of `weight(k, index, value)` times the line, with `entry` applied to its
    /// values. It reads the matrix once, even if the weight is a product with the line. `sums` is workspace.
    #[inline]
    pub fn combine_lines(
        &self,
        matrix: &Matrix,
        weight: impl Fn(usize, &[u32], &[f64]) -> f64 + Sync,
        entry: impl Fn(f64) -> f64 + Sync,
        out: &mut [f64],
        sums: &mut Vec<f64>,
    ) {
        let (lines, len) = (matrix.view(), out.len());
        let work = line_work(lines.start, matrix.lines());
        let parts = most_parts(work, LEAST_SPARSE_PART).min((work / (ENTRIES_PER_ITEM * len + 1)).max(2));
        let parts = 1 << parts.min(MOST_SUMS).ilog2();
        sums.resize((parts - 1) * len, 0.0);
        let outputs = std::iter::once(&mut *out).chain(sums.chunks_mut(len.max(1)));
        self.for_each(ranges_by_work(lines.start, parts).zip(outputs), |_, (range, sum)| {
            traffic(|| lines_bytes(lines, &range) + 16 * len);
            sum.fill(0.0);
            for k in range {
                let (index, value) = lines.line(k);
                let weight = weight(k, index, value);
                index.iter().zip(value).for_each(|(&i, &a)| sum[i as usize] += weight * entry(a));
            }
        });
        let step = len.div_ceil(self.parts(sums.len(), LEAST_PART)).max(1);
        self.for_each(out.chunks_mut(step).enumerate(), |_, (part, out)| {
            traffic(|| 8 * (parts + 1) * out.len());
            for sum in sums.chunks(len) {
                out.iter_mut().zip(&sum[part * step..]).for_each(|(out, sum)| *out += sum);
            }
        });
    }

    /// `outputs[..][k] = f(line, k)` for each line `k` of `matrix`. Short lines mostly come in runs of one length, and `f` is
    /// compiled for each such length with its loop unrolled.
    #[inline]
    pub fn per_line<const M: usize>(
        &self,
        matrix: &Matrix,
        outputs: [&mut [f64]; M],
        f: impl Fn(Line<'_>, usize) -> [f64; M] + Sync + Copy,
    ) {
        let lines = matrix.view();
        let parts = self.parts(line_work(lines.start, outputs[0].len()), LEAST_SPARSE_PART);
        self.for_each(parts_by_work(lines, outputs, parts), move |_, (first, mut outputs)| {
            traffic(|| lines_bytes(lines, &(first..first + outputs[0].len())) + 16 * M * outputs[0].len());
            for at in (0..outputs[0].len()).step_by(RUN) {
                let (k, count) = (first + at, RUN.min(outputs[0].len() - at));
                let outputs = outputs.each_mut().map(|output| &mut output[at..at + count]);
                match if count == RUN { common_len(&lines.start[k..=k + RUN]) } else { None } {
                    Some(1) => per_line_of_run::<1, M>(lines, k, outputs, f),
                    Some(2) => per_line_of_run::<2, M>(lines, k, outputs, f),
                    Some(3) => per_line_of_run::<3, M>(lines, k, outputs, f),
                    Some(4) => per_line_of_run::<4, M>(lines, k, outputs, f),
                    Some(5) => per_line_of_run::<5, M>(lines, k, outputs, f),
                    _ => scatter(
                        outputs,
                        (k..k + count).map(
                            #[inline(always)]
                            |k| f(lines.at(k), k),
                        ),
                    ),
                }
            }
        });
    }
}

/// The length of the lines that `start` there, if they have the same.
#[inline(always)]
fn common_len(start: &[usize]) -> Option<usize> {
    let len = start[1] - start[0];
    (start.windows(2).fold(0, |unlike, ends| unlike | ((ends[1] - ends[0]) ^ len)) == 0).then_some(len)
}

/// For the [`RUN`] lines from `first` on, which have `LEN` entries each.
#[inline(always)]
fn per_line_of_run<const LEN: usize, const M: usize>(
    lines: Lines<'_>,
    first: usize,
    outputs: [&mut [f64]; M],
    f: impl Fn(Line<'_>, usize) -> [f64; M],
) {
    let entries = lines.start[first]..lines.start[first] + RUN * LEN;
    let (indices, values) =
        (lines.index[entries.clone()].as_chunks::<LEN>().0, lines.value[entries].as_chunks::<LEN>().0);
    scatter(
        outputs,
        (0..RUN).map(
            #[inline(always)]
            |k| f(Line { index: &indices[k], value: &values[k] }, first + k),
        ),
    );
}

#[inline(always)]
fn scatter<const M: usize>(mut outputs: [&mut [f64]; M], results: impl Iterator<Item = [f64; M]>) {
    for (k, result) in results.enumerate() {
        outputs.iter_mut().zip(result).for_each(|(output, value)| output[k] = value);
    }
}

#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "the index runs along all inputs at once")]
fn reduce_part<const N: usize, const M: usize>(
    inputs: [&[f64]; N],
    f: impl Fn([f64; N]) -> [f64; M],
    join: impl Fn(f64, f64) -> f64,
) -> [f64; M] {
    let (len, blocks) = (inputs[0].len(), inputs[0].len() / LANES);
    let whole: [&[[f64; LANES]]; N] = from_fn(|input| &inputs[input].as_chunks().0[..blocks]);
    let mut lanes = [[0.0; LANES]; M];
    for block in 0..blocks {
        let values: [[f64; LANES]; N] = from_fn(|input| whole[input][block]);
        for (m, lanes) in lanes.iter_mut().enumerate() {
            for (lane, partial) in lanes.iter_mut().enumerate() {
                *partial = join(*partial, f(from_fn(|input| values[input][lane]))[m]);
            }
        }
    }
    // Hiding the partial results keeps the compiler from vectorising across them instead of along.
    let mut result = std::hint::black_box(lanes).map(|lanes| lanes.into_iter().fold(0.0, &join));
    for k in blocks * LANES..len {
        let values = f(from_fn(|input| inputs[input][k]));
        result = from_fn(|m| join(result[m], values[m]));
    }
    result
}
