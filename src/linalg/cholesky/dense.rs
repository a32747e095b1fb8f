//! Dense kernels on column-major blocks. A finished block holds `D` on its diagonal and `L` below.

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};

use super::Pivot;
use crate::linalg::vectorized;

/// Blocks up to this width are factorised column by column; wider ones are halved.
const UNBLOCKED_WIDTH: usize = 12;

/// Columns that are `stride` apart in a slice.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub values: &'a [f64],
    pub stride: usize,
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub fn column(self, k: usize, len: usize) -> &'a [f64] {
        &self.values[k * self.stride..][..len]
    }

    #[inline(always)]
    pub fn skip_rows(self, rows: usize) -> Self {
        Self { values: &self.values[rows..], ..self }
    }
}

/// `out -= block * weights`.
#[inline(always)]
pub(super) fn subtract_combination(out: &mut [f64], block: Block<'_>, weights: &[f64]) {
    let len = out.len();
    let (fours, rest) = weights.as_chunks::<4>();
    for (group, w) in fours.iter().enumerate() {
        let k = 4 * group;
        let (a, b) = (block.column(k, len), block.column(k + 1, len));
        let (c, d) = (block.column(k + 2, len), block.column(k + 3, len));
        for i in 0..len {
            out[i] -= (a[i] * w[0] + b[i] * w[1]) + (c[i] * w[2] + d[i] * w[3]);
        }
    }
    for (k, w) in rest.iter().enumerate() {
        out.iter_mut().zip(block.column(4 * fours.len() + k, len)).for_each(|(out, a)| *out -= a * w);
    }
}

/// The product of two slices of one length.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sum = a_rest.iter().zip(b_rest).fold(0.0, |sum, (a, b)| sum + a * b);
    if !a_blocks.is_empty() {
        let mut lanes = [0.0; 8];
        for (a, b) in a_blocks.iter().zip(b_blocks) {
            lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
        }
        let halves: [f64; 4] = std::array::from_fn(|lane| lanes[lane] + lanes[lane + 4]);
        sum += (halves[0] + halves[2]) + (halves[1] + halves[3]);
    }
    sum
}

/// `out -= block' * x`. Four columns share each pass over `x`.
#[inline(always)]
pub(super) fn subtract_products(out: &mut [f64], block: Block<'_>, x: &[f64]) {
    let (fours, rest) = out.as_chunks_mut::<4>();
    let (blocks, tail) = x.as_chunks::<4>();
    for (group, out) in fours.iter_mut().enumerate() {
        let [a, b, c, d] = [0, 1, 2, 3].map(|k| block.column(4 * group + k, x.len()).as_chunks::<4>());
        let mut lanes = [[0.0; 4]; 4];
        for ((((x, a), b), c), d) in blocks.iter().zip(a.0).zip(b.0).zip(c.0).zip(d.0) {
            let add = |sum: [f64; 4], l: &[f64; 4]| std::array::from_fn(|k| sum[k] + l[k] * x[k]);
            lanes = [add(lanes[0], a), add(lanes[1], b), add(lanes[2], c), add(lanes[3], d)];
        }
        for ((out, lanes), column) in out.iter_mut().zip(std::hint::black_box(lanes)).zip([a, b, c, d]) {
            let sum = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
            *out -= column.1.iter().zip(tail).fold(sum, |sum, (l, x)| sum + l * x);
        }
    }
    for (k, out) in rest.iter_mut().enumerate() {
        *out -= dot(block.column(4 * fours.len() + k, x.len()), x);
    }
}

/// Writes row `row` of `L D` for the finished `block` to `weights`, and returns the sum of the
/// magnitudes of the terms that it takes from that row's pivot.
#[inline(always)]
pub(super) fn weigh_row(block: Block<'_>, row: usize, weights: &mut [f64]) -> f64 {
    let mut terms = 0.0;
    for (k, weight) in weights.iter_mut().enumerate() {
        let l = block.values[k * block.stride + row];
        *weight = l * block.values[k * block.stride + k];
        terms += (*weight * l).abs();
    }
    terms
}

/// Writes the rows `first..first + count` of `L D`, column-major, to `weights`, adding to `terms`.
pub(super) fn weigh_rows(block: Block<'_>, first: usize, weights: &mut [f64], terms: &mut [f64]) {
    vectorized(
        #[inline(always)]
        || {
            for (k, weights) in weights.chunks_exact_mut(terms.len()).enumerate() {
                let d = block.values[k * block.stride + k];
                let column = block.skip_rows(first).column(k, terms.len());
                for ((weight, term), l) in weights.iter_mut().zip(&mut *terms).zip(column) {
                    *weight = l * d;
                    *term += (*weight * l).abs();
                }
            }
        },
    );
}

/// `out (+)= -left * weights'`, with `out` of the shape `(rows, cols)` and its columns `stride` apart.
pub(super) fn negated_product(
    out: &mut [f64],
    (rows, cols, stride): (usize, usize, usize),
    accumulate: Accum,
    left: Block<'_>,
    weights: Block<'_>,
) {
    let depth = weights.values.len() / weights.stride;
    matmul(
        MatMut::from_column_major_slice_with_stride_mut(out, rows, cols, stride),
        accumulate,
        MatRef::from_column_major_slice_with_stride(left.values, rows, depth, left.stride),
        MatRef::from_column_major_slice_with_stride(weights.values, cols, depth, weights.stride).transpose(),
        -1.0,
        Par::Seq,
    );
}

/// Factorises the block of `height` rows and one column per pivot, its columns `stride` apart.
/// `scratch` has room for a square of its width.
pub(super) fn factorize(
    values: &mut [f64],
    height: usize,
    stride: usize,
    pivots: &mut [Pivot],
    scratch: &mut [f64],
) {
    let width = pivots.len();
    if width <= UNBLOCKED_WIDTH {
        return vectorized(
            #[inline(always)]
            || factorize_columns(values, height, stride, pivots, scratch),
        );
    }
    let half = (width / 2).next_multiple_of(8);
    let (left_pivots, right_pivots) = pivots.split_at_mut(half);
    let (left, right) = values.split_at_mut(half * stride);
    factorize(left, height, stride, left_pivots, scratch);

    let (left, right, rest) = (Block { values: left, stride }, &mut right[half..], width - half);
    let (terms, weights) = scratch[..rest * (half + 1)].split_at_mut(rest);
    terms.fill(0.0);
    weigh_rows(left, half, weights, terms);
    right_pivots.iter_mut().zip(terms).for_each(|(pivot, terms)| pivot.terms += *terms);
    let weights = Block { values: weights, stride: rest };
    negated_product(right, (height - half, rest, stride), Accum::Add, left.skip_rows(half), weights);
    factorize(right, height - half, stride, right_pivots, scratch);
}

#[inline(always)]
fn factorize_columns(
    values: &mut [f64],
    height: usize,
    stride: usize,
    pivots: &mut [Pivot],
    scratch: &mut [f64],
) {
    for (k, pivot) in pivots.iter_mut().enumerate() {
        let (done, rest) = values.split_at_mut(k * stride);
        let column = &mut rest[k..height];
        if k > 0 {
            let done = Block { values: done, stride };
            pivot.terms += weigh_row(done, k, &mut scratch[..k]);
            subtract_combination(column, done.skip_rows(k), &scratch[..k]);
        }
        finish_column(column, pivot);
    }
}

/// Takes the pivot at the head of `column`, and divides the rest by it.
#[inline(always)]
pub(super) fn finish_column(column: &mut [f64], pivot: &mut Pivot) {
    column[0] = pivot.accept(column[0]);
    let inverse = 1.0 / column[0];
    column[1..].iter_mut().for_each(|l| *l *= inverse);
}
