//! Products of a few columns of a block with a vector. Most columns are short, so no scalar loop follows the
//! vector one: the last vector overlaps the one before.

use std::array::from_fn;

use pulp::Simd;

use crate::linalg::prefetch::prefetch;

/// Columns that share a pass over the vector.
pub(super) const GROUP: usize = 4;
/// A sweep asks for the values this far ahead of it, or for the next group's if those are further.
pub(super) const LOOKAHEAD: usize = 512;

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
    pub fn columns<const N: usize>(self, len: usize) -> [&'a [f64]; N] {
        from_fn(|k| self.column(k, len))
    }

    #[inline(always)]
    pub fn at(self, row: usize, col: usize) -> f64 {
        self.values[col * self.stride + row]
    }

    #[inline(always)]
    fn lookahead(self) -> isize {
        (GROUP * self.stride).max(LOOKAHEAD) as isize
    }

    /// The block from that row and column on.
    #[inline(always)]
    pub fn from(self, row: usize, col: usize) -> Self {
        Self { values: &self.values[col * self.stride + row..], ..self }
    }
}

/// Evaluates `$body` with the constant `$name` equal to `$width`, which is from 1 to [`GROUP`].
macro_rules! with_width {
    ($width:expr, $name:ident => $body:expr) => {
        match $width {
            1 => {
                const $name: usize = 1;
                $body
            }
            2 => {
                const $name: usize = 2;
                $body
            }
            3 => {
                const $name: usize = 3;
                $body
            }
            _ => {
                const $name: usize = 4;
                $body
            }
        }
    };
}
pub(super) use with_width;

/// Runs `kernel`, compiled for the instructions of `simd`. Only code that is inlined into the closure gains.
#[inline(always)]
pub(super) fn compiled_for<S: Simd>(simd: S, kernel: impl FnOnce()) {
    simd.vectorize(kernel);
}

/// The vector that starts at `items[first]`.
#[inline(always)]
fn load<S: Simd>(items: &[f64], first: usize) -> S::f64s {
    S::as_simd_f64s(&items[first..first + S::F64_LANES]).0[0]
}

#[inline(always)]
fn store<S: Simd>(items: &mut [f64], first: usize, vector: S::f64s) {
    S::as_mut_simd_f64s(&mut items[first..first + S::F64_LANES]).0[0] = vector;
}

/// `out -= block * weights`. An item does not depend on its place in a vector.
#[inline(always)]
pub(super) fn subtract_combination<S: Simd>(simd: S, out: &mut [f64], block: Block<'_>, weights: &[f64]) {
    for (group, weights) in weights.chunks(GROUP).enumerate() {
        let block = block.from(0, GROUP * group);
        with_width!(weights.len(), N => subtract_group::<S, N>(simd, out, block, from_fn(|k| weights[k])));
    }
}

#[inline(always)]
pub(super) fn subtract_group<S: Simd, const N: usize>(
    simd: S,
    out: &mut [f64],
    block: Block<'_>,
    weights: [f64; N],
) {
    let (columns, ahead) = (block.columns::<N>(out.len()), block.lookahead());
    columns.iter().for_each(|column| prefetch(column, ahead + out.len() as isize));
    let Some(last) = out.len().checked_sub(S::F64_LANES) else {
        for (i, out) in out.iter_mut().enumerate() {
            *out = (0..N).fold(*out, |sum, k| sum - columns[k][i] * weights[k]);
        }
        return;
    };
    let (mut factors, mut end) = ([simd.splat_f64s(0.0); N], load::<S>(out, last));
    for k in 0..N {
        factors[k] = simd.splat_f64s(weights[k]);
        end = simd.sub_f64s(end, simd.mul_f64s(load::<S>(columns[k], last), factors[k]));
    }
    let whole = S::as_mut_simd_f64s(out).0;
    let heads: [&[S::f64s]; N] = from_fn(|k| &S::as_simd_f64s(columns[k]).0[..whole.len()]);
    for (i, out) in whole.iter_mut().enumerate() {
        let mut sum = *out;
        for k in 0..N {
            prefetch(columns[k], ahead + (i * S::F64_LANES) as isize);
            sum = simd.sub_f64s(sum, simd.mul_f64s(heads[k][i], factors[k]));
        }
        *out = sum;
    }
    store::<S>(out, last, end);
}

/// `out -= block' * x`, from the last column to the first.
#[inline(always)]
pub(super) fn subtract_products<S: Simd>(simd: S, out: &mut [f64], block: Block<'_>, x: &[f64]) {
    for (group, out) in out.chunks_mut(GROUP).enumerate().rev() {
        let block = block.from(0, GROUP * group);
        with_width!(out.len(), N => {
            out.iter_mut().zip(products::<S, N>(simd, block, x)).for_each(|(out, product)| *out -= product)
        });
    }
}

#[inline(always)]
pub(super) fn products<S: Simd, const N: usize>(simd: S, block: Block<'_>, x: &[f64]) -> [f64; N] {
    /// A vector from here keeps its last few items, up to 8 of them.
    const KEPT: [f64; 16] = [0., 0., 0., 0., 0., 0., 0., 0., 1., 1., 1., 1., 1., 1., 1., 1.];
    let (columns, (whole, rest)) = (block.columns::<N>(x.len()), S::as_simd_f64s(x));
    let behind = -block.lookahead();
    columns.iter().for_each(|column| prefetch(column, behind + x.len() as isize));
    let Some(last) = x.len().checked_sub(S::F64_LANES) else {
        return from_fn(|k| columns[k].iter().zip(x).fold(0.0, |sum, (l, x)| sum + l * x));
    };
    let end = simd.mul_f64s(load::<S>(x, last), load::<S>(&KEPT, 8 + rest.len() - S::F64_LANES));
    let (mut sums, mut result) = ([end; N], [0.0; N]);
    for k in 0..N {
        sums[k] = simd.mul_f64s(load::<S>(columns[k], last), end);
    }
    let heads: [&[S::f64s]; N] = from_fn(|k| &S::as_simd_f64s(columns[k]).0[..whole.len()]);
    for (i, &x) in whole.iter().enumerate() {
        for k in 0..N {
            prefetch(columns[k], behind + (i * S::F64_LANES) as isize);
            sums[k] = simd.mul_add_e_f64s(heads[k][i], x, sums[k]);
        }
    }
    for k in 0..N {
        result[k] = simd.reduce_sum_f64s(sums[k]);
    }
    result
}

/// `out = block * weights` for `N` columns of `weights` and of `out`, each
/// of which is `len` long. All sums stay in registers.
#[inline(always)]
pub(super) fn small_product<S: Simd, const N: usize>(
    simd: S,
    out: &mut [f64],
    len: usize,
    block: Block<'_>,
    weights: &[[f64; GROUP]],
) {
    if len < S::F64_LANES {
        for (at, out) in out.iter_mut().enumerate() {
            *out = (0..weights.len()).fold(0.0, |sum, k| sum + block.at(at % len, k) * weights[k][at / len]);
        }
        return;
    }
    for first in (0..len).step_by(S::F64_LANES) {
        let (first, mut sums) = (first.min(len - S::F64_LANES), [simd.splat_f64s(0.0); N]);
        for (k, weights) in weights.iter().enumerate() {
            let l = load::<S>(block.values, k * block.stride + first);
            for c in 0..N {
                sums[c] = simd.mul_add_e_f64s(l, simd.splat_f64s(weights[c]), sums[c]);
            }
        }
        for (c, sum) in sums.into_iter().enumerate() {
            store::<S>(out, c * len + first, sum);
        }
    }
}
