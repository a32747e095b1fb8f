//! Groups columns into supernodes, and subtrees of supernodes into branches for the threads.

use std::ops::Range;

use super::tree::{column_factor_time, column_solve_time, postorder_places};
use super::{Elimination, NONE, SOLVES_PER_FACTOR};
use crate::linalg::sparse::{Lists, inverse};

/// Predicted nanoseconds below which a factorisation and its solves stay on one thread.
const LEAST_SHARED_TIME: f64 = 4e5;
/// No subtree of a branch has more than this share of the work, so that the threads end together.
const SUBTREE_SHARE: f64 = 1.0 / 6.0;
/// Small subtrees are bundled until a branch has this share.
const BRANCH_SHARE: f64 = 1.0 / 16.0;

/// Supernodes in elimination order: first the independent branches, then the trunk above them.
pub(super) struct Supernodes {
    /// The nodes of each supernode.
    pub nodes: Lists<u32>,
    pub parent: Vec<u32>,
    /// The supernodes of each branch.
    pub branches: Vec<Range<usize>>,
    /// Whether the work is worth more than one thread.
    pub shared: bool,
}

impl Supernodes {
    pub fn new(tree: &Elimination) -> Self {
        let steps = tree.order.len();
        let head = amalgamate(tree);
        let heads: Vec<u32> = (0..steps as u32).filter(|&step| head[step as usize] == step).collect();
        let mut number = vec![NONE; steps];
        for (k, &step) in (0..).zip(&heads) {
            number[step as usize] = k;
        }
        let supernode_of = |step: u32| if step == NONE { NONE } else { number[head[step as usize] as usize] };
        let parent: Vec<u32> = heads.iter().map(|&step| supernode_of(tree.parent[step as usize])).collect();

        let mut time = vec![0.0; heads.len()];
        for (step, &below) in (0..).zip(&tree.below) {
            time[supernode_of(step) as usize] +=
                column_factor_time(below) + SOLVES_PER_FACTOR * column_solve_time(below);
        }
        let total: f64 = time.iter().sum();
        let shared = total >= LEAST_SHARED_TIME;
        let (sequence, branches) = if shared {
            cut_branches(&parent, time, total)
        } else {
            (inverse(&postorder_places(&parent)), Vec::new())
        };

        let place = inverse(&sequence);
        let nodes = Lists::grouped(heads.len(), |add| {
            (0..)
                .zip(&tree.order)
                .for_each(|(step, &node)| add(place[supernode_of(step) as usize] as usize, node));
        });
        let moved =
            |&k: &u32| if parent[k as usize] == NONE { NONE } else { place[parent[k as usize] as usize] };
        Self { nodes, parent: sequence.iter().map(moved).collect(), branches, shared }
    }
}

/// The last step of the supernode that each step joins.
fn amalgamate(tree: &Elimination) -> Vec<u32> {
    let steps = tree.order.len();
    let mut children = Lists::grouped(steps, |add| {
        (0..).zip(&tree.parent).filter(|(_, up)| **up != NONE).for_each(|(step, &up)| add(up as usize, step));
    });
    let mut width = vec![1_u32; steps];
    let mut head: Vec<u32> = (0..steps as u32).collect();
    for step in 0..steps {
        let children = &mut children.items[children.start[step]..children.start[step + 1]];
        children.sort_unstable_by_key(|&child| (std::cmp::Reverse(tree.below[child as usize]), child));
        for &mut child in children {
            let child = child as usize;
            if merging_pays(width[child], tree.below[child], width[step] + tree.below[step]) {
                width[step] += width[child];
                head[child] = step as u32;
            }
        }
    }
    for step in (0..steps).rev() {
        head[step] = head[head[step] as usize];
    }
    head
}

/// Whether a child of `width` columns with `below` rows under them should take on `new_below` rows.
/// It saves scattering its update and its index work in solves, and pays for the zeros it gains.
fn merging_pays(width: u32, below: u32, new_below: u32) -> bool {
    /// Nanoseconds per supernode, per row of it, and per entry of its update.
    const SAVED: [f64; 3] = [20.0, 6.0, 0.3];
    /// Nanoseconds per stored zero, and per flop on one.
    const ZERO_TIMES: [f64; 2] = [12.0, 0.15];
    let [width, below, new_below] = [width, below, new_below].map(f64::from);
    let zeros = width * (new_below - below);
    zeros * (ZERO_TIMES[0] + ZERO_TIMES[1] * (width + new_below + below))
        <= SAVED[0] + below * (SAVED[1] + SAVED[2] * below)
}

/// The supernodes in their new order, and the range of each branch in it, dearest first.
fn cut_branches(parent: &[u32], mut time: Vec<f64>, total: f64) -> (Vec<u32>, Vec<Range<usize>>) {
    for (k, &up) in parent.iter().enumerate().filter(|(_, up)| **up != NONE) {
        time[up as usize] += time[k];
    }
    let in_trunk = |k: u32| k == NONE || time[k as usize] > SUBTREE_SHARE * total;
    let (trunk, mut sequence): (Vec<u32>, Vec<u32>) =
        inverse(&postorder_places(parent)).into_iter().partition(|&k| in_trunk(k));
    let mut branches = Vec::new();
    let (mut first, mut load) = (0, 0.0);
    for (at, &k) in sequence.iter().enumerate().filter(|(_, k)| in_trunk(parent[**k as usize])) {
        load += time[k as usize];
        if load >= BRANCH_SHARE * total || at + 1 == sequence.len() {
            branches.push((load, first..at + 1));
            (first, load) = (at + 1, 0.0);
        }
    }
    branches.sort_by(|a, b| b.0.total_cmp(&a.0));
    let by_load: Vec<u32> =
        branches.iter().flat_map(|(_, range)| &sequence[range.clone()]).copied().collect();
    sequence = by_load;
    sequence.extend(trunk);
    let mut end = 0;
    let place = |(_, range): (f64, Range<usize>)| {
        end += range.len();
        end - range.len()..end
    };
    (sequence, branches.into_iter().map(place).collect())
}
