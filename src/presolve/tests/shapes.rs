//! Shapes on which a careless presolve takes quadratic time. At this size that would be minutes.

use super::*;

const SIZE: usize = 200_000;
const INF: f64 = f64::INFINITY;

/// Checks that presolve alone solves `model`.
fn assert_emptied(model: Model, optimum: f64) {
    let (original, began) = (Lp::new(&model), std::time::Instant::now());
    let presolved = presolve(&original, Rules::ALL, Leniency::STRICT, &ThreadPool::new(1, None)).unwrap();
    let lp = presolved.lp();
    println!("presolve took {:?}", began.elapsed());
    assert_eq!((lp.rows(), lp.cols()), (0, 0));
    let point = presolved.restore(lp.origin());
    assert_eq!(check_optimal(&model, &point.x, &point.y, optimum), Ok(()));
}

/// From 2 down towards 1, so that each bound made of it is tighter than the last.
fn falling(k: usize) -> f64 {
    2.0 - k as f64 / SIZE as f64
}

#[test]
fn one_row_of_singleton_columns() {
    for (upper_side, cost, upper) in [(5.0, 0.0, 1.0), (9.0, 0.0, 1.0), (5.0, 1.0, INF), (INF, 1.0, INF)] {
        let mut model = Model::new();
        model.add_row(5.0, upper_side, &[]).unwrap();
        for k in 0..SIZE {
            model.add_col(cost * falling(k), 0.0, upper, &[(0, 1.0)]).unwrap();
        }
        assert_emptied(model, 5.0 * cost * falling(SIZE - 1));
    }
}

#[test]
fn many_parallel_columns() {
    let mut model = Model::new();
    model.add_row(6.0, 6.0, &[]).unwrap();
    model.add_row(-INF, 20.0, &[]).unwrap();
    for a in (0..SIZE).map(falling) {
        model.add_col(3.0 * a, 0.0, 1.0, &[(0, a), (1, 2.0 * a)]).unwrap();
    }
    assert_emptied(model, 18.0);
}

#[test]
fn a_dense_column_under_ever_tighter_singleton_rows() {
    let mut model = Model::new();
    let dense = model.add_col(-1.0, 0.0, INF, &[]).unwrap();
    for k in 0..SIZE {
        model.add_row(-INF, falling(k), &[(dense, 1.0)]).unwrap();
    }
    assert_emptied(model, -falling(SIZE - 1));
}

#[test]
fn a_dense_column_in_a_star_of_doubletons_under_a_dense_row() {
    let mut model = Model::new();
    let total = model.add_row(1.0, INF, &[]).unwrap();
    let dense = model.add_col(-1.0, 0.0, INF, &[]).unwrap();
    for k in 0..SIZE {
        let own = model.add_col(0.0, 0.0, INF, &[(total, 1.0)]).unwrap();
        model.add_row(falling(k), falling(k), &[(dense, 1.0), (own, 1.0)]).unwrap();
    }
    assert_emptied(model, -falling(SIZE - 1));
}

#[test]
fn equations_that_share_only_dense_columns() {
    let mut model = Model::new();
    let dense = [0.0, 1.0].map(|cost| model.add_col(cost, 0.0, 1.0, &[]).unwrap());
    for k in 0..SIZE {
        let [over, under] = [(); 2].map(|()| model.add_col(1.0, 0.0, INF, &[]).unwrap());
        model
            .add_row(0.0, 0.0, &[(dense[0], falling(k)), (dense[1], 1.0), (over, 1.0), (under, -1.0)])
            .unwrap();
    }
    let (lp, rules) = (Lp::new(&model), Rules::NONE.with(Rule::Sparsify, true));
    let presolved = presolve(&lp, rules, Leniency::STRICT, &ThreadPool::new(1, None)).unwrap();
    assert!(presolved.lp().matrix == lp.matrix);
}

#[test]
fn a_chain_of_doubletons() {
    let mut model = Model::new();
    model.add_col(-1.0, 0.0, INF, &[]).unwrap();
    for k in 0..SIZE {
        model.add_col(0.0, 0.0, falling(k), &[]).unwrap();
        model.add_row(0.0, 0.0, &[(k, 1.0), (k + 1, -1.0)]).unwrap();
    }
    assert_emptied(model, -falling(SIZE - 1));
}

/// Each link is fixed only after the one before it, and then tightens the dense column.
#[test]
fn a_chain_that_unravels_backwards_beside_a_dense_column() {
    let mut model = Model::new();
    let dense = model.add_col(-1.0, 0.0, INF, &[]).unwrap();
    for k in 0..SIZE {
        let lower = if k + 2 < SIZE { -INF } else { 0.0 };
        let link = model.add_col(0.0, lower, -lower, &[]).unwrap();
        model.add_row(-INF, falling(SIZE - 1 - k), &[(dense, 1.0), (link, 1.0)]).unwrap();
        if k >= 2 {
            model.add_row(0.0, 0.0, &[(link - 2, 1.0), (link - 1, 1.0), (link, 1.0)]).unwrap();
        }
    }
    assert_emptied(model, -falling(SIZE - 1));
}

/// Stock carried from period to period: eliminating it from one end would build ever longer rows.
#[test]
fn a_chain_of_free_columns() {
    let mut model = Model::new();
    let mut stock = model.add_col(0.0, 0.0, 0.0, &[]).unwrap();
    for k in 0..SIZE {
        let bought = model.add_col(falling(k), 0.0, INF, &[]).unwrap();
        let next = model.add_col(0.0, -INF, INF, &[]).unwrap();
        model.add_row(0.0, 0.0, &[(stock, 1.0), (bought, 1.0), (next, -1.0)]).unwrap();
        stock = next;
    }
    model.set_col_bounds(stock, 1.0, 1.0).unwrap();
    assert_emptied(model, falling(SIZE - 1));
}

/// Each column's bounds are implied by its rows, and its elimination would copy a row into fifty others.
#[test]
fn elimination_adds_few_entries() {
    const COLS: usize = 2000;
    let (mut model, mut rng) = (Model::new(), fastrand::Rng::with_seed(0));
    (0..COLS).for_each(|_| _ = model.add_col(rng.f64() - 0.5, 0.0, 1.0, &[]).unwrap());
    for j in 0..COLS - 1 {
        for _ in 0..25 {
            model.add_row(-INF, 0.0, &[(j, 1.0), (rng.usize(j + 1..COLS), -1.0)]).unwrap();
        }
    }
    let original = Lp::new(&model);
    let presolved = presolve(&original, Rules::ALL, Leniency::STRICT, &ThreadPool::new(1, None)).unwrap();
    assert!(presolved.counts.bounds_relaxed > COLS / 2);
    assert!(presolved.lp().matrix.nonzeros() < original.matrix.nonzeros() * 11 / 10);
}
