//! The engine alone, with no presolve, checker or more precision to make up for it.

use super::*;
use crate::Model;
use crate::model::{Lp, Point};
use crate::testing::{HugeBounds, Planted, check_optimal, seeds, solvable, with_runtime};

const INF: f64 = f64::INFINITY;
const NO_LIMITS: Limits = Limits { work: usize::MAX, pivots: usize::MAX, cutoff: INF };

fn engine_for(model: &Model) -> Simplex {
    with_runtime(|runtime| Simplex::new(&Lp::new(model), |_| 0.0, runtime.pool))
}

/// The end of the search, and its pivots.
fn optimize(engine: &mut Simplex, limits: Limits) -> (End, usize) {
    with_runtime(|runtime| {
        let end = engine.optimize(limits, &mut Reporter::unseen(runtime)).ok().unwrap();
        (end, runtime.monitor.pivots())
    })
}

fn assert_optimal(engine: &Simplex, end: End, Planted { model, optimum }: &Planted, seed: u64) {
    assert!(matches!(end, End::Optimal), "seed {seed}");
    let Point { x, y } = engine.point();
    let y: Vec<f64> = y.iter().map(|y| model.sense.sign() * y).collect();
    check_optimal(model, &x, &y, *optimum).unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
}

#[test]
fn it_reaches_the_optimum_from_the_logicals_and_from_a_crash_basis() {
    for (seed, crashes) in seeds(500).flat_map(|seed| [(seed, false), (seed, true)]) {
        let planted = solvable(seed, HugeBounds::None);
        let mut engine = engine_for(&planted.model);
        if crashes {
            engine.crash();
        }
        let (end, _) = optimize(&mut engine, NO_LIMITS);
        assert_optimal(&engine, end, &planted, seed);
    }
}

#[test]
fn a_paused_search_goes_on_to_the_optimum() {
    let mut pauses = 0;
    for seed in seeds(200) {
        let planted = solvable(seed, HugeBounds::None);
        let mut engine = engine_for(&planted.model);
        let end = loop {
            let limits = Limits { work: engine.work() + engine.size(), ..NO_LIMITS };
            match optimize(&mut engine, limits).0 {
                End::Paused => pauses += 1,
                end => break end,
            }
        };
        assert_optimal(&engine, end, &planted, seed);
    }
    assert!(pauses > 0);
}

#[test]
fn a_new_engine_needs_no_pivot_from_an_optimal_basis() {
    for seed in seeds(200) {
        let planted = solvable(seed, HugeBounds::None);
        let (mut first, mut second) = (engine_for(&planted.model), engine_for(&planted.model));
        optimize(&mut first, NO_LIMITS);
        second.set_basis(&first.basis());
        second.load_data(&Lp::new(&planted.model), |_| 0.0);
        let (end, pivots) = optimize(&mut second, NO_LIMITS);
        assert_optimal(&second, end, &planted, seed);
        assert_eq!(pivots, 0, "seed {seed}");
    }
}

/// Minimises `-x0` over `x >= 0`, where `x0 - 2 x1` is at least 2 by one row and at most `most` by another.
fn end_between(most: f64) -> End {
    let mut model = Model::new();
    for cost in [-1.0, 0.0] {
        model.add_col(cost, 0.0, INF, &[]).unwrap();
    }
    model.add_row(2.0, INF, &[(0, 1.0), (1, -2.0)]).unwrap();
    model.add_row(-INF, 4.0 * most, &[(0, 4.0), (1, -8.0)]).unwrap();
    optimize(&mut engine_for(&model), NO_LIMITS).0
}

#[test]
fn its_rays_are_in_the_units_of_the_model() {
    let (End::Infeasible(y), End::Unbounded(x)) = (end_between(1.0), end_between(3.0)) else { panic!() };
    assert!(y[0] > 0.0 && y[0] == -4.0 * y[1], "{y:?}");
    assert!(x[0] > 0.0 && x[0] == 2.0 * x[1], "{x:?}");
}

/// Stock is made in each period at a cost that rises and falls, and meets that period's demand or is stored. The
/// columns of a period are the amounts made and stored.
fn stock_plan(periods: usize) -> Model {
    let (mut model, mut rng) = (Model::new(), fastrand::Rng::with_seed(1));
    for _ in 0..periods {
        model.add_row(4.0, 4.0, &[]).unwrap();
    }
    for t in 0..periods {
        model.add_col(1.0 + rng.f64(), 0.0, 8.0, &[(t, 1.0)]).unwrap();
        let entries = [(t, -1.0), (t + 1, 1.0)];
        model.add_col(0.01, 0.0, INF, &entries[..2.min(periods - t)]).unwrap();
    }
    model
}

/// Once its first period is carried out, the rest of an optimal plan is still optimal.
#[test]
fn pushes_mend_a_basis_that_has_lost_columns_so_that_it_stays_optimal() {
    let (mut model, mut pushes) = (stock_plan(60), 0);
    let mut engine = engine_for(&model);
    optimize(&mut engine, NO_LIMITS);
    for period in 0..50 {
        let (x, mark) = (engine.point().x, model.mark());
        let optimum = model.cost.iter().zip(&x).skip(2).map(|(cost, x)| cost * x).sum();
        model.delete_rows(&[0]).unwrap();
        model.delete_cols(&[0, 1]).unwrap();
        model.set_row_bounds(0, 4.0 - x[1], 4.0 - x[1]).unwrap();
        let lp = Lp::new(&model);
        with_runtime(|runtime| {
            engine.load_matrix(&lp.matrix, &model.edits_since(&mark).unwrap(), runtime.pool)
        });
        engine.load_data(&lp, |_| 0.0);
        // Whoever first needs a factor has the pushes made.
        if period % 2 == 1 {
            with_runtime(|runtime| assert!(engine.ensure_factor(&mut Reporter::unseen(runtime)).is_ok()));
        }
        // With no pivot allowed, only the pushes can reach the optimum.
        let (end, pivots) = optimize(&mut engine, Limits { pivots: 0, ..NO_LIMITS });
        assert_optimal(&engine, end, &Planted { model: model.clone(), optimum }, 0);
        pushes += pivots;
    }
    assert!(pushes > 0);
}
