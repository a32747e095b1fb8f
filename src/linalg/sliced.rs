//! A sparse matrix for nothing but products, in the sliced ELLPACK layout (Monakov, Lokhmotov and Avetisyan, 2010).
//!
//! The lines of a *slice* are interleaved and padded to one length. Their sums then advance side by side, with one loop
//! for them all, which takes half the time of a loop for each short line.

use super::pages;
use super::parameters::parts::LEAST_SPARSE_PART;
use super::sparse::{Lists, Matrix};
use super::vector::{from_fn, ranges_by_work};
use crate::runtime::{ThreadPool, traffic};

/// The lines of a slice. Their sums fit into the registers of any processor.
const HEIGHT: usize = 4;

pub(crate) struct Sliced {
    /// Where each slice starts. Padding has the value zero.
    start: Vec<usize>,
    index: Vec<[u32; HEIGHT]>,
    value: Vec<[f64; HEIGHT]>,
}

impl Sliced {
    /// The lines of `matrix` by increasing length, in which order they need next to no padding.
    pub fn best_order(matrix: &Matrix) -> Vec<u32> {
        let lens = || (0..matrix.lines()).map(|k| matrix.len_of(k));
        let longest = lens().max().unwrap_or(0);
        Lists::grouped(longest + 1, |add| lens().zip(0..).for_each(|(len, k)| add(len, k))).items
    }

    /// The lines of `matrix` in this `order`, with each index replaced by its `place`.
    pub fn new(matrix: &Matrix, order: &[u32], place: &[u32], pool: &ThreadPool) -> Self {
        let mut start = vec![0];
        for slice in order.chunks(HEIGHT) {
            let longest = slice.iter().fold(0, |most, &k| most.max(matrix.len_of(k as usize)));
            start.push(start[start.len() - 1] + longest);
        }
        let total = start[start.len() - 1];
        let (mut index, mut value) =
            (pages::zeros::<[u32; HEIGHT]>(total), pages::zeros::<[f64; HEIGHT]>(total));
        for (slice, &first) in pool.polled(order.chunks(HEIGHT)).zip(&start) {
            for (lane, &k) in slice.iter().enumerate() {
                let room = index[first..].iter_mut().zip(&mut value[first..]);
                for ((i, a), (index, value)) in matrix.entries(k as usize).zip(room) {
                    (index[lane], value[lane]) = (place[i], a);
                }
            }
        }
        Self { start, index, value }
    }

    /// Multiplies each entry by the factor of its line, and by that of its index.
    pub fn scale(&mut self, of_lines: &[f64], of_indices: &[f64], pool: &ThreadPool) {
        for (ends, own) in pool.polled(self.start.windows(2)).zip(of_lines.chunks(HEIGHT)) {
            let own: [f64; HEIGHT] = from_fn(|lane| own.get(lane).copied().unwrap_or(0.0));
            for (index, value) in self.index[ends[0]..ends[1]].iter().zip(&mut self.value[ends[0]..ends[1]]) {
                *value = from_fn(|lane| value[lane] * (own[lane] * of_indices[index[lane] as usize]));
            }
        }
    }

    /// `out` = the product of each line with `x`.
    pub fn multiply(&self, x: &[f64], out: &mut [f64], pool: &ThreadPool) {
        self.fold(x, [out], |[sum], term| [sum + term], pool);
    }

    /// `outputs[..][k]` = what `add` makes of zeros and the terms of the product of line `k` with `x`. A term of zero
    /// must change nothing.
    #[inline]
    pub fn fold<const M: usize>(
        &self,
        x: &[f64],
        mut outputs: [&mut [f64]; M],
        add: impl Fn([f64; M], f64) -> [f64; M] + Sync + Copy,
        pool: &ThreadPool,
    ) {
        let parts = pool.parts(HEIGHT * (self.index.len() + self.start.len()), LEAST_SPARSE_PART);
        let pieces = ranges_by_work(&self.start, parts).map(|slices| {
            let own = outputs.each_mut().map(|rest| {
                let len = rest.len().min(HEIGHT * slices.len());
                rest.split_off_mut(..len).unwrap_or_default()
            });
            (&self.start[slices.start..=slices.end], own)
        });
        pool.for_each(pieces, move |_, (start, mut outputs)| {
            traffic(|| 12 * HEIGHT * (start[start.len() - 1] - start[0]) + 16 * M * outputs[0].len());
            for (slice, ends) in start.windows(2).enumerate() {
                let mut lanes = [[0.0; M]; HEIGHT];
                for (index, value) in self.index[ends[0]..ends[1]].iter().zip(&self.value[ends[0]..ends[1]]) {
                    for lane in 0..HEIGHT {
                        lanes[lane] = add(lanes[lane], value[lane] * x[index[lane] as usize]);
                    }
                }
                for (m, output) in outputs.iter_mut().enumerate() {
                    let (results, rest): ([f64; HEIGHT], _) =
                        (from_fn(|lane| lanes[lane][m]), &mut output[HEIGHT * slice..]);
                    match rest.first_chunk_mut() {
                        Some(whole) => *whole = results,
                        None => rest.copy_from_slice(&results[..rest.len()]),
                    }
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::sparse::{MatrixBuilder, inverse};

    #[test]
    fn products_are_those_of_the_matrix_in_its_new_order_and_scale() {
        let (rng, pool) = (&mut fastrand::Rng::with_seed(1), &ThreadPool::new(3, None));
        for (count, depth) in [(0, 3), (5, 0), (1, 1), (7, 9), (1001, 80)] {
            let mut builder = MatrixBuilder::new(depth, 0);
            for _ in 0..count {
                let len = rng.usize(..=depth);
                builder.push(rng.choose_multiple(0..depth, len).into_iter().map(|i| (i, rng.i8(..).into())));
            }
            let (matrix, mut indices) = (builder.finish(), Vec::from_iter(0..depth as u32));
            rng.shuffle(&mut indices);
            let (order, place) = (Sliced::best_order(&matrix), inverse(&indices));
            // Whole numbers keep the sums exact.
            let mut whole = |len| Vec::from_iter((0..len).map(|_| f64::from(rng.i8(..))));
            let (x, of_lines, of_indices) = (whole(depth), whole(count), whole(depth));
            let (mut sliced, mut out) = (Sliced::new(&matrix, &order, &place, pool), vec![f64::NAN; count]);
            sliced.scale(&of_lines, &of_indices, pool);
            sliced.multiply(&x, &mut out, pool);
            for (at, &k) in order.iter().enumerate() {
                let term = |(i, a): (usize, f64)| a * of_indices[place[i] as usize] * x[place[i] as usize];
                assert_eq!(out[at], of_lines[at] * matrix.entries(k as usize).map(term).sum::<f64>());
            }
        }
    }
}
