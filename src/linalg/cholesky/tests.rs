use std::collections::BTreeSet;
use std::sync::Arc;

use super::*;
use crate::linalg::sparse::inverse;
use crate::runtime::ThreadPool;

/// A symmetric matrix as the entries of each column, its diagonal first.
struct Symmetric(Vec<Vec<(usize, f64)>>);

impl Symmetric {
    /// Diagonally dominant with mixed signs, so that every order is stable.
    fn random(size: usize, edges: impl IntoIterator<Item = (usize, usize)>, rng: &mut fastrand::Rng) -> Self {
        let mut columns: Vec<_> = (0..size).map(|k| vec![(k, 0.0)]).collect();
        let distinct: BTreeSet<_> =
            edges.into_iter().filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
        for (a, b) in distinct {
            let value = rng.f64() - 0.5;
            columns[a].push((b, value));
            columns[b].push((a, value));
        }
        for column in &mut columns {
            column[0].1 = column.len() as f64 * if rng.bool() { 1.0 } else { -1.0 };
        }
        Self(columns)
    }

    fn graph(&self) -> Graph {
        Graph::grouped(self.0.len(), |add| {
            for (k, column) in self.0.iter().enumerate() {
                column[1..].iter().for_each(|&(other, _)| add(k, other as u32));
            }
        })
    }

    fn times(&self, x: &[f64]) -> Vec<f64> {
        self.0.iter().map(|column| column.iter().map(|&(k, a)| a * x[k]).sum()).collect()
    }

    fn solve(&self, mut rhs: Vec<f64>, threads: usize) -> Vec<f64> {
        let pool = ThreadPool::new(threads, None);
        let ordered = Ordered::new(self.graph(), vec![false; self.0.len()], &pool).unwrap();
        let symbolic = Arc::new(Symbolic::new(&ordered.graph, &ordered.elimination, &pool).unwrap());
        let mut factor = Factor::new(Arc::clone(&symbolic)).unwrap();
        let source = Permuted { matrix: self, order: symbolic.order(), place: inverse(symbolic.order()) };
        factor.compute(&source, &pool).unwrap();
        factor.solve(&mut rhs, &pool);
        rhs
    }
}

struct Permuted<'a> {
    matrix: &'a Symmetric,
    order: &'a [u32],
    place: Vec<u32>,
}

impl Source for Permuted<'_> {
    fn add_column(&self, col: usize, place: &[u32], out: &mut [f64]) -> Pivot {
        let column = &self.matrix.0[self.order[col] as usize];
        for (row, a) in column.iter().map(|&(node, a)| (self.place[node] as usize, a)).filter(|e| e.0 >= col)
        {
            out[place[row] as usize] += a;
        }
        Pivot::new(column[0].1.signum(), 0.0, 0.0)
    }
}

fn scattered(size: usize, per_node: usize, rng: &mut fastrand::Rng) -> Symmetric {
    let edges: Vec<_> = (0..size * per_node).map(|_| (rng.usize(..size), rng.usize(..size))).collect();
    Symmetric::random(size, edges, rng)
}

fn cube(side: usize, rng: &mut fastrand::Rng) -> Symmetric {
    let size = side.pow(3);
    let edges = (0..size).flat_map(|k| [1, side, side * side].map(|step| (k, k + step)));
    Symmetric::random(size, edges.filter(|edge| edge.1 < size), rng)
}

/// Small cliques, each joined to some of the `links`, which come last.
fn linked_blocks(blocks: usize, links: usize, rng: &mut fastrand::Rng) -> Symmetric {
    let (mut size, mut edges) = (links, Vec::new());
    for _ in 0..blocks {
        let (first, joined) = (size, rng.choose_multiple(0..links, links / 3));
        size += rng.usize(1..12);
        edges.extend((first..size).flat_map(|a| (first..a).chain(joined.clone()).map(move |b| (a, b))));
    }
    Symmetric::random(size, edges, rng)
}

#[test]
fn solutions_are_accurate_and_the_same_on_any_number_of_threads() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut matrices = vec![cube(22, rng), scattered(1500, 8, rng), scattered(20_000, 1, rng)];
    matrices.extend([61, 250].map(|links| linked_blocks(600, links, rng)));
    matrices.extend((0..60).map(|size| scattered(size, size % 5, rng)));
    for matrix in matrices {
        let expected: Vec<f64> = matrix.0.iter().map(|_| rng.f64()).collect();
        let found = matrix.solve(matrix.times(&expected), 1);
        assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-12));
        for threads in [2, 3, 64] {
            assert!(found == matrix.solve(matrix.times(&expected), threads), "{threads} threads");
        }
    }
}

#[test]
fn column_counts_match_elimination_by_hand() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for size in 1..80 {
        let graph = scattered(size, 1 + size % 3, rng).graph();
        let mut shuffled: Vec<u32> = (0..size as u32).collect();
        rng.shuffle(&mut shuffled);
        let tree = Elimination::new(&graph, shuffled, &ThreadPool::new(1, None));
        let mut neighbours: Vec<BTreeSet<u32>> =
            (0..size).map(|k| graph.of(k).iter().copied().collect()).collect();
        for (&node, &below) in tree.order.iter().zip(&tree.below) {
            let clique = std::mem::take(&mut neighbours[node as usize]);
            assert_eq!(clique.len(), below as usize);
            for &a in &clique {
                neighbours[a as usize].extend(&clique);
                neighbours[a as usize].retain(|&b| b != a && b != node);
            }
        }
    }
}

#[test]
fn a_dependent_row_is_dropped_whatever_its_scale() {
    for scale in [1e-30, 1.0, 1e30] {
        let columns = [[(0, 0.1), (1, 0.3)], [(1, 0.9), (0, 0.3)]];
        let matrix = Symmetric(columns.map(|column| column.map(|(k, a)| (k, a * scale)).to_vec()).to_vec());
        let rhs = matrix.times(&[1.0, 2.0]);
        let found = matrix.solve(rhs.clone(), 1);
        assert!(found.iter().all(|x| x.abs() < 10.0));
        assert!(matrix.times(&found).iter().zip(&rhs).all(|(a, b)| (a - b).abs() < 1e-14 * scale));
    }
}
