//! Dense matrix products.
//!
//! Large ones go to faer's kernel for x86-64, which keeps a buffer for each thread. Its kernel for other
//! processors may start a process to learn the sizes of the caches, and its buffer is gone when a thread is
//! ending. There the loops of this file stand in. Both sum each entry in order with fused operations, so the
//! bits depend neither on the kernel nor on how a product is cut up.

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use pulp::{Simd, WithSimd};

/// Up to this many multiplications, and for a single row, column or term, faer has other kernels.
const MOST_SMALL: usize = 4096;
/// faer sums longer products in parts.
const MOST_DEPTH: usize = 512;
/// A tile of the result has this many vectors in each of this many columns, which fills 16 registers.
const TILE: [usize; 2] = [3, 4];

struct Lifeline;

impl Drop for Lifeline {
    fn drop(&mut self) {}
}

thread_local! {
    /// Made just before faer's buffer, and so destroyed just after it.
    static LIFELINE: Lifeline = const { Lifeline };
}

/// `out (+)= -left * right`. The columns of `out` and `left` are contiguous.
pub(crate) fn negated_product(out: MatMut<f64>, accumulate: Accum, left: MatRef<f64>, right: MatRef<f64>) {
    let sizes = [out.nrows(), out.ncols(), left.ncols()];
    debug_assert!(left.ncols() <= MOST_DEPTH);
    let is_large = sizes.iter().product::<usize>() > MOST_SMALL && !sizes.contains(&1);
    if is_large && has_x86_kernel() && LIFELINE.try_with(|_| ()).is_ok() {
        matmul(out, accumulate, left, right, -1.0, Par::Seq);
    } else {
        pulp::Arch::new().dispatch(Tiled { out, accumulate, left, right });
    }
}

fn has_x86_kernel() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

struct Tiled<'a> {
    out: MatMut<'a, f64>,
    accumulate: Accum,
    left: MatRef<'a, f64>,
    right: MatRef<'a, f64>,
}

impl WithSimd for Tiled<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let (rows, tall) = (self.out.nrows(), TILE[0] * S::F64_LANES);
        let whole = rows / tall * tall;
        for row in (0..whole).step_by(tall) {
            self.strip::<S, { TILE[0] }>(simd, row, S::F64_LANES);
        }
        for row in (whole..rows).step_by(S::F64_LANES) {
            self.strip::<S, 1>(simd, row, S::F64_LANES.min(rows - row));
        }
    }
}

impl Tiled<'_> {
    /// The `N` vectors of `lanes` rows each from `row` on, in all columns.
    #[inline(always)]
    fn strip<S: Simd, const N: usize>(&mut self, simd: S, row: usize, lanes: usize) {
        let (rows, cols) = (row..row + N * lanes, self.out.ncols());
        let load = |items: &[f64]| match S::as_simd_f64s(items).0 {
            [whole] => *whole,
            _ => simd.partial_load_f64s(items),
        };
        for first in (0..cols).step_by(TILE[1]) {
            let mut sums = [[simd.splat_f64s(0.0); N]; TILE[1]];
            for k in 0..self.left.ncols() {
                let column = self.left.col(k).try_as_col_major().expect("a contiguous column").as_slice();
                let column = &column[rows.clone()];
                for (c, sums) in sums.iter_mut().enumerate() {
                    let weight = simd.splat_f64s(self.right[(k, (first + c).min(cols - 1))]);
                    for (v, sum) in sums.iter_mut().enumerate() {
                        *sum = simd.mul_add_e_f64s(load(&column[v * lanes..][..lanes]), weight, *sum);
                    }
                }
            }
            for (col, sums) in (first..cols).zip(sums) {
                let column = self.out.as_mut().col_mut(col).try_as_col_major_mut();
                let column = &mut column.expect("a contiguous column").as_slice_mut()[rows.clone()];
                for (items, sum) in column.chunks_exact_mut(lanes).zip(sums) {
                    let old = if self.accumulate == Accum::Add { load(items) } else { simd.splat_f64s(0.0) };
                    simd.partial_store_f64s(items, simd.sub_f64s(old, sum));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use faer::Mat;

    use super::*;

    #[test]
    fn both_kernels_give_the_product_in_the_same_bits() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let [rows, cols, depth] = [200, 40, 200].map(|most| random.usize(1..=most));
            let accumulate = if random.bool() { Accum::Add } else { Accum::Replace };
            let mut matrix = |rows, cols| Mat::from_fn(rows, cols, |_, _| random.f64() - 0.5);
            let (old, left, right) = (matrix(rows, cols), matrix(rows, depth), matrix(cols, depth));
            let (left, right) = (left.as_ref(), right.transpose());
            let (mut chosen, mut tiled) = (old.clone(), old.clone());
            negated_product(chosen.as_mut(), accumulate, left, right);
            pulp::Arch::new().dispatch(Tiled { out: tiled.as_mut(), accumulate, left, right });
            assert!(chosen == tiled, "{rows} by {cols} by {depth}");
            for (i, j) in (0..rows).flat_map(|i| (0..cols).map(move |j| (i, j))) {
                let sum: f64 = (0..depth).map(|k| left[(i, k)] * right[(k, j)]).sum();
                let kept = if accumulate == Accum::Add { old[(i, j)] } else { 0.0 };
                assert!((tiled[(i, j)] - (kept - sum)).abs() < 1e-13);
            }
        }
    }
}
