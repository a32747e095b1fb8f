//! A sparser matrix with the same row space: each long row less a multiple of one that is much like it.
//!
//! Running totals, sliding windows and overlapping cliques all give such rows. Broder's min-hash sketches find
//! likely pairs, and a minimum spanning forest of their distances chooses which to subtract. Given the columns as its
//! lines, it does the same for them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::parameters::differences::{
    ENTRIES_OF_TASK, HASHES, LARGEST_RATIO, LEAST_SAVED, LEAST_SAVING, MOST_LEFT, ROUNDING, TRIAL_STRIDE,
    VOTERS,
};
use super::sparse::{Lines, Lists, Matrix};
use super::vectorized;
use crate::error::Halt;
use crate::linalg::MIXERS;
use crate::linalg::NONE;
use crate::runtime::ThreadPool;

/// Takes `ratio` times the original row `parent` from row `line`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    pub line: u32,
    pub parent: u32,
    pub ratio: f64,
}

/// A link, and the entries that it leaves.
type Pair = (Link, u32);

/// The links, parents first, and the rows after them; `None` if they would save little.
pub(crate) fn subtract_alike(rows: &Matrix, pool: &ThreadPool) -> Result<Option<(Vec<Link>, Matrix)>, Halt> {
    let (lines, wanted) = (rows.view(), LEAST_SAVING * rows.nonzeros() as f64);
    let long: Vec<u32> =
        (0..rows.lines() as u32).filter(|&i| rows.len_of(i as usize) > LEAST_SAVED).collect();
    let entries: usize = long.iter().map(|&i| rows.len_of(i as usize)).sum();
    if entries as f64 <= wanted {
        return Ok(None);
    }
    let task = long.len().div_ceil(entries.div_ceil(ENTRIES_OF_TASK));
    let partners = propose(lines, &long, task, pool)?;
    let measure = |stride: usize| -> Result<Vec<Pair>, Halt> {
        let found =
            pool.try_map(long.chunks(task * stride).zip(partners.chunks(task * stride)), |(own, others)| {
                let tried = own.iter().zip(others).step_by(stride);
                Ok(tried.flat_map(|(&i, others)| pairs_of(lines, i, others)).collect::<Vec<_>>())
            })?;
        Ok(found.concat())
    };
    let saved = |&(link, left): &Pair| rows.len_of(link.line as usize).saturating_sub(left as usize);
    let trial = measure(TRIAL_STRIDE)?;
    let of_rows =
        trial.chunk_by(|a, b| a.0.line == b.0.line).filter_map(|pairs| pairs.iter().map(saved).max());
    if 2.0 * ((TRIAL_STRIDE * of_rows.sum::<usize>()) as f64) < wanted {
        return Ok(None);
    }
    let forest = spanning_forest(rows, &long, &measure(1)?);
    let saving: usize = forest.iter().map(saved).sum();
    if (saving as f64) < wanted {
        return Ok(None);
    }
    pool.check()?;
    let mut link_of = vec![NONE; rows.lines()];
    forest.iter().zip(0..).for_each(|((link, _), k)| link_of[link.line as usize] = k);
    let link = |i: usize| forest.get(link_of[i] as usize).map(|pair| pair.0);
    let entries = |i: usize| {
        let (changed, kept) =
            (link(i).map(|link| difference(lines, link)), link(i).is_none().then(|| rows.entries(i)));
        changed.into_iter().flatten().chain(kept.into_iter().flatten())
    };
    // A pair that is used the other way round may round differently, so its entries are counted again.
    let len = |i: usize| link(i).map_or(rows.len_of(i), |link| difference(lines, link).count());
    let sparser = Matrix::from_lines((rows.lines(), rows.depth()), len, entries, pool);
    Ok(Some((forest.into_iter().map(|(link, _)| link).collect(), sparser)))
}

/// For each of the `long` rows and each hash, the row before it among those whose least hash of a column is the
/// same. They are sorted by length and then by place, which puts the rows of a chain side by side.
fn propose(lines: Lines, long: &[u32], task: usize, pool: &ThreadPool) -> Result<Vec<[u32; HASHES]>, Halt> {
    let described = pool.try_map(long.chunks(task), |rows| {
        Ok(rows.iter().map(|&i| sketch(lines.line(i as usize).0)).collect::<Vec<_>>())
    })?;
    let sketches = described.concat();
    let mut by_size: Vec<u32> = (0..long.len() as u32).collect();
    by_size.sort_by_cached_key(|&k| (lines.line(long[k as usize] as usize).0.len(), sketches[k as usize].1));
    let mut partners = vec![[NONE; HASHES]; long.len()];
    for hash in 0..HASHES {
        pool.check()?;
        let mut last = rustc_hash::FxHashMap::default();
        for &k in &by_size {
            let before = last.insert(sketches[k as usize].0[hash], long[k as usize]);
            let own = &mut partners[k as usize];
            own[hash] = before.filter(|row| !own.contains(row)).unwrap_or(NONE);
        }
    }
    Ok(partners)
}

/// The least of each hash over `cols`, and their sum.
fn sketch(cols: &[u32]) -> ([u32; HASHES], u64) {
    const PERMUTATIONS: [u32; HASHES] = [
        0x9E37_79B1,
        0x85EB_CA6B,
        0xC2B2_AE35,
        0x27D4_EB2F,
        0x1656_67B1,
        0xCC9E_2D51,
        0x1B87_3593,
        0x7FEB_352D,
    ];
    vectorized(
        #[inline(always)]
        || {
            cols.iter().fold(([u32::MAX; HASHES], 0), |(least, sum), &j| {
                let mixed = (u64::from(j) + 1).wrapping_mul(MIXERS[0]);
                let mixed = (mixed ^ (mixed >> 29)) as u32;
                (
                    std::array::from_fn(|k| least[k].min(mixed.wrapping_mul(PERMUTATIONS[k]))),
                    sum + u64::from(j),
                )
            })
        },
    )
}

/// The most entries of a difference that is worth taking in the place of a row of `len`.
fn most_left(len: usize) -> usize {
    (len - LEAST_SAVED).min((MOST_LEFT * len as f64) as usize)
}

/// The links from row `i` to those of the `others` that are worth taking.
fn pairs_of<'a>(lines: Lines<'a>, i: u32, others: &'a [u32]) -> impl Iterator<Item = Pair> + 'a {
    let most = most_left(lines.line(i as usize).0.len());
    let is_near = move |parent: &&u32| {
        **parent != NONE && lines.line(i as usize).0.len() - lines.line(**parent as usize).0.len() <= most
    };
    others.iter().filter(is_near).filter_map(move |&parent| {
        let link = Link { line: i, parent, ratio: commonest_ratio(lines, i, parent) };
        let is_fair = (1.0 / LARGEST_RATIO..=LARGEST_RATIO).contains(&link.ratio.abs());
        let left = is_fair.then(|| difference(lines, link).take(most + 1).count())?;
        (left <= most).then_some((link, left as u32))
    })
}

/// Each column of either row, with the entries of both.
fn side_by_side(lines: Lines<'_>, one: u32, other: u32) -> impl Iterator<Item = (u32, f64, f64)> + '_ {
    let ((cols, values), (other_cols, other_values)) = (lines.line(one as usize), lines.line(other as usize));
    let (mut at, mut other_at) = (0, 0);
    std::iter::from_fn(move || {
        let (j, k) = (*cols.get(at).unwrap_or(&NONE), *other_cols.get(other_at).unwrap_or(&NONE));
        if j.min(k) == NONE {
            return None;
        }
        let entries =
            (if j <= k { values[at] } else { 0.0 }, if k <= j { other_values[other_at] } else { 0.0 });
        (at, other_at) = (at + usize::from(j <= k), other_at + usize::from(k <= j));
        Some((j.min(k), entries.0, entries.1))
    })
}

/// The ratio of most of the first entries that two rows have in common, by Boyer and Moore's vote; else zero.
fn commonest_ratio(lines: Lines, one: u32, other: u32) -> f64 {
    let common = side_by_side(lines, one, other).filter(|&(_, a, b)| a != 0.0 && b != 0.0).take(VOTERS);
    let vote = |(ratio, lead): (f64, u32), (_, a, b)| match lead {
        0 => (a / b, 1),
        _ => (ratio, if cancels(a, ratio * b) { lead + 1 } else { lead - 1 }),
    };
    common.fold((0.0, 0), vote).0
}

#[inline]
fn cancels(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.abs()
}

fn difference(
    lines: Lines<'_>,
    Link { line, parent, ratio }: Link,
) -> impl Iterator<Item = (usize, f64)> + '_ {
    let terms = side_by_side(lines, line, parent).map(move |(j, a, b)| (j as usize, a, ratio * b));
    terms.filter(|&(_, a, b)| !cancels(a, b)).map(|(j, a, b)| (j, a - b))
}

/// Prim's algorithm, in which a row that stays as it is costs its length. A pair may be used either way round.
fn spanning_forest(rows: &Matrix, long: &[u32], pairs: &[Pair]) -> Vec<Pair> {
    let children = Lists::grouped(rows.lines(), |add| {
        for &(link @ Link { line, parent, ratio }, left) in pairs {
            add(parent as usize, (link, left));
            if left as usize <= most_left(rows.len_of(parent as usize)) {
                add(line as usize, (Link { line: parent, parent: line, ratio: 1.0 / ratio }, left));
            }
        }
    });
    let alone = |&i: &u32| Reverse((rows.len_of(i as usize) as u32, i, NONE));
    let mut queue: BinaryHeap<_> = long.iter().map(alone).collect();
    let (mut least, mut forest) = (vec![u32::MAX; rows.lines()], Vec::new());
    let mut is_placed = vec![false; rows.lines()];
    while let Some(Reverse((_, i, by))) = queue.pop() {
        if std::mem::replace(&mut is_placed[i as usize], true) {
            continue;
        }
        forest.extend(children.items.get(by as usize));
        for (&(Link { line, .. }, left), by) in
            children.of(i as usize).iter().zip(children.start[i as usize]..)
        {
            if !is_placed[line as usize] && left < least[line as usize] {
                least[line as usize] = left;
                queue.push(Reverse((left, line, by as u32)));
            }
        }
    }
    forest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::sparse::MatrixBuilder;

    const COLS: usize = 400;

    /// Shuffles the `rows`, scales them, and numbers their columns at random.
    fn disguised(mut rows: Vec<Vec<usize>>, rng: &mut fastrand::Rng) -> Matrix {
        let (mut cols, mut matrix) = (Vec::from_iter(0..COLS), MatrixBuilder::new(COLS, 0));
        rng.shuffle(&mut rows);
        rng.shuffle(&mut cols);
        let weights: Vec<f64> = (0..COLS).map(|_| 0.1 + rng.f64()).collect();
        for row in rows {
            let scale = [1.0, -2.0, 0.3][rng.usize(..3)];
            matrix.push(row.into_iter().map(|j| (cols[j], scale * weights[j])));
        }
        matrix.finish()
    }

    #[test]
    fn running_totals_and_windows_become_sparse_and_keep_their_products() {
        let totals = (1..=COLS).map(|end| (0..end).collect()).collect();
        let windows = (0..COLS - 100).map(|first| (first..first + 100).collect()).collect();
        for (rows, most_share) in [(totals, 0.03), (windows, 0.3)] {
            let rng = &mut fastrand::Rng::with_seed(1);
            let rows = disguised(rows, rng);
            let (links, sparser) = subtract_alike(&rows, &ThreadPool::new(1, None)).unwrap().unwrap();
            assert!(
                (sparser.nonzeros() as f64) < most_share * rows.nonzeros() as f64,
                "{}",
                sparser.nonzeros()
            );

            // Adding the parents back, in the order of the links, gives the products of the original rows.
            let x: Vec<f64> = (0..COLS).map(|_| rng.f64()).collect();
            let mut products: Vec<f64> = (0..rows.lines()).map(|i| sparser.view().at(i).dot(&x)).collect();
            links
                .iter()
                .for_each(|link| products[link.line as usize] += link.ratio * products[link.parent as usize]);
            assert!((0..rows.lines()).all(|i| (products[i] - rows.view().at(i).dot(&x)).abs() < 1e-10));
        }
    }

    #[test]
    fn unrelated_rows_are_left_alone() {
        let rng = &mut fastrand::Rng::with_seed(2);
        let rows = (0..300).map(|_| (0..COLS).filter(|_| rng.u8(..10) == 0).collect()).collect();
        assert!(subtract_alike(&disguised(rows, rng), &ThreadPool::new(1, None)).unwrap().is_none());
    }
}
