use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::linalg::sparse::inverse;

fn graph(size: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let both: BTreeSet<_> =
        edges.into_iter().filter(|(a, b)| a != b).flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    Graph::grouped(size, |add| both.iter().for_each(|&(a, b)| add(a, b as u32)))
}

fn cube(side: usize) -> Graph {
    let steps = |k: usize| [1, side, side * side].into_iter().filter(move |step| k / step % side + 1 < side);
    graph(side.pow(3), (0..side.pow(3)).flat_map(|k| steps(k).map(move |step| (k, k + step))))
}

/// The first `count` nodes are hubs, and each other node touches two hubs and now and then a peer.
fn hubs(count: usize, size: usize, rng: &mut Rng) -> Graph {
    let mut edges = Vec::new();
    for node in count..size {
        edges.extend([(node, rng.usize(..count)), (node, rng.usize(..count))]);
        edges.extend(rng.bool().then(|| (node, rng.usize(..size))));
    }
    graph(size, edges)
}

fn searched(graph: Graph, waiting: Vec<bool>, rounds: usize, threads: usize) -> Ordered {
    let pool = &ThreadPool::new(threads, None);
    let mut ordered = Ordered::new(graph, waiting, pool).unwrap();
    // Against the worst of orders, the search's own result is kept.
    ordered.elimination.below.fill(u32::MAX);
    ordered.search(|_, round| round < rounds, pool).unwrap();
    ordered
}

#[test]
fn awkward_graphs_get_a_permutation_that_ignores_the_threads() {
    let rng = &mut Rng::with_seed(1);
    let mut graphs = vec![
        graph(0, []),
        graph(500, []),
        graph(3000, (1..3000).map(|k| (k - 1, k))),
        graph(3000, (1..3000).map(|k| (0, k))),
        graph(3000, (1..3000).map(|k| (k / 50, k))),
        graph(210, (0..210).flat_map(|a| (0..a).map(move |b| (a, b)))),
        graph(400, (0..100).flat_map(|a| (100..400).map(move |b| (a, b)))),
        graph(1500, (0..4000).map(|k| (k % 3 * 500 + rng.usize(..500), k % 3 * 500 + rng.usize(..500)))),
    ];
    graphs.extend([2, 30, 200].map(|count| hubs(count, 3000, rng)));
    for graph in graphs {
        let order =
            |threads| searched(graph.clone(), vec![false; graph.count()], 3, threads).elimination.order;
        let mut found = order(1);
        assert_eq!(found, order(3));
        found.sort_unstable();
        assert!(found.into_iter().eq(0..graph.count() as u32));
    }
}

#[test]
fn dissection_beats_the_greedy_order_on_a_cube() {
    let pool = &ThreadPool::new(1, None);
    let mut ordered = Ordered::new(cube(22), vec![false; 22 * 22 * 22], pool).unwrap();
    let greedy = ordered.elimination.flops();
    ordered.search(Ordered::repays_round, pool).unwrap();
    assert!(ordered.elimination.flops() < 0.7 * greedy);
    assert!(ordered.elimination.flops() < 2.5 * 22_f64.powi(6));
}

#[test]
fn a_search_goes_on_where_it_left_off() {
    let (waiting, rounds) = (vec![false; 14 * 14 * 14], 3);
    let mut resumed = searched(cube(14), waiting.clone(), 1, 1);
    let goes_on = |_: &Ordered, round: usize| {
        assert!(round > 0, "a round is repeated");
        round < rounds
    };
    resumed.search(goes_on, &ThreadPool::new(1, None)).unwrap();
    assert_eq!(resumed.elimination.order, searched(cube(14), waiting, rounds, 1).elimination.order);
}

#[test]
fn a_round_is_priced_by_the_orders_of_the_last() {
    // Commodities on one network, tied by its capacities. Those make a separator that each pivot must update.
    let (rng, [commodities, nodes, arcs]) = (&mut Rng::with_seed(3), [20, 100, 500]);
    let ends: Vec<[usize; 2]> = (0..arcs).map(|arc| [arc % nodes, rng.usize(..nodes)]).collect();
    let edges = (0..commodities).flat_map(|k| {
        ends.iter().enumerate().flat_map(move |(arc, ends)| {
            let [tail, head] = ends.map(|end| arcs + k * nodes + end);
            [(tail, head), (arc, tail), (arc, head)]
        })
    });
    let (size, pool) = (arcs + commodities * nodes, &ThreadPool::new(1, None));
    let mut ordered = Ordered::new(graph(size, edges), vec![false; size], pool).unwrap();
    let unconstrained = ordered.greedy_time;
    ordered.search(|_, round| round == 0, pool).unwrap();
    assert!(ordered.greedy_time > 2.0 * unconstrained);
}

#[test]
fn cheap_factors_get_no_search() {
    for graph in [graph(0, []), cube(8), graph(20_000, (1..20_000).map(|k| (k - 1, k)))] {
        let waiting = vec![false; graph.count()];
        assert!(!Ordered::new(graph, waiting, &ThreadPool::new(1, None)).unwrap().repays_round(0));
    }
}

#[test]
fn a_waiting_node_follows_a_neighbour_across_separators() {
    // With an odd side, the even nodes touch only odd ones.
    let waiting: Vec<bool> = (0..13 * 13 * 13).map(|node| node % 2 == 0).collect();
    let Ordered { graph, elimination, .. } = searched(cube(13), waiting, 2, 1);
    let step = inverse(&elimination.order);
    for node in (0..graph.count()).step_by(2) {
        assert!(graph.of(node).iter().any(|&other| step[other as usize] < step[node]));
    }
}

#[test]
fn hubs_that_stay_in_the_graph_cost_linear_effort() {
    let effort = |size: usize| {
        let graph = graph(size, (8..size).flat_map(|k| [(k, k % 8), (k, (k + 1) % 8)]));
        let (order, effort) = greedy::order(
            &graph,
            &vec![0; size],
            &vec![false; size],
            Score::DampedFill,
            &ThreadPool::new(1, None),
        )
        .unwrap();
        assert!(Elimination::new(&graph, order, &ThreadPool::new(1, None)).nonzeros() <= 3.0 * size as f64);
        effort
    };
    assert!(effort(32_000) < 10.0 * effort(4000));
}

#[test]
fn deferred_updates_keep_the_order_whole() {
    let rng = &mut Rng::with_seed(2);
    for count in 1..20 {
        let graph = hubs(count, 3000, rng);
        let stages: Vec<u32> = (0..3000).map(|_| rng.u32(..=count as u32 % 3)).collect();
        let (order, _) =
            greedy::order(&graph, &stages, &[false; 3000], Score::MeanFill, &ThreadPool::new(1, None))
                .unwrap();
        assert!(order.is_sorted_by_key(|&node| stages[node as usize]));
        assert_eq!((order.len(), BTreeSet::from_iter(&order).len()), (3000, 3000));
    }
}
