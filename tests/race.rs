//! Which method `auto` ends with, and that this depends on the model alone.

use freepath::{ErrorKind, Model, Solution, Solver, Status};

const INF: f64 = f64::INFINITY;

fn solver(options: &[(&str, &str)]) -> Solver {
    let mut solver = Solver::new();
    options.iter().for_each(|(name, value)| solver.options.set(name, value).unwrap());
    solver
}

fn figure(solution: &Solution, name: &str) -> f64 {
    solution.statistics.get(name).unwrap()
}

/// Solves on one thread and on several, and checks the answer against the barrier's. `steps` counts the winner's.
fn assert_won(model: &Model, steps: &str) {
    let barrier = solver(&[("method", "barrier")]).solve(model).unwrap();
    let [first, others @ ..] = ["1", "2", "2", "5"].map(|n| solver(&[("threads", n)]).solve(model).unwrap());
    assert_eq!(first.status, barrier.status);
    if first.status == Status::Optimal {
        assert!((first.objective - barrier.objective).abs() <= 1e-7 * (1.0 + barrier.objective.abs()));
    }
    let counts =
        |solution: &Solution| ["iterations", "pivots", "pdhg_steps", "attempts"].map(|n| figure(solution, n));
    assert!(figure(&first, steps) > 0.0, "{:?}", counts(&first));
    assert_eq!(figure(&first, "iterations") > 0.0, steps == "iterations");
    for other in others {
        assert_eq!((&first.col_values, &first.row_duals), (&other.col_values, &other.row_duals));
        assert_eq!((&first.dual_ray, counts(&first)), (&other.dual_ray, counts(&other)));
    }
}

/// Each of `size` sources has 1, and each sink needs `demand`.
fn transport(size: usize, demand: f64) -> Model {
    let (rng, mut model) = (&mut fastrand::Rng::with_seed(1), Model::new());
    for (lower, upper) in [(-INF, 1.0), (demand, INF)] {
        (0..size).for_each(|_| _ = model.add_row(lower, upper, &[]).unwrap());
    }
    for k in 0..size * size {
        model.add_col(rng.f64(), 0.0, INF, &[(k / size, 1.0), (size + k % size, 1.0)]).unwrap();
    }
    model
}

/// Rows of five random columns, of which the first `covers` must reach 1 and the others stay below 5.
fn packing(cols: usize, rows: usize, covers: usize) -> Model {
    let (rng, mut model) = (&mut fastrand::Rng::with_seed(2), Model::new());
    (0..cols).for_each(|_| _ = model.add_col(1.0 + rng.f64(), 0.0, 2.0, &[]).unwrap());
    for i in 0..rows {
        let entries =
            Vec::from_iter(rng.choose_multiple(0..cols, 5).into_iter().map(|j| (j, 0.5 + rng.f64())));
        let (lower, upper) = if i < covers { (1.0, INF) } else { (-INF, 5.0) };
        model.add_row(lower, upper, &entries).unwrap();
    }
    model
}

/// `x = 1 + 0.8 Px` for a random walk `P`, with no costs. Its factor is nearly full.
fn fixed_point(size: usize) -> Model {
    let (rng, mut model) = (&mut fastrand::Rng::with_seed(3), Model::new());
    (0..size).for_each(|_| _ = model.add_col(0.0, 0.0, INF, &[]).unwrap());
    for i in 0..size {
        let others = rng.choose_multiple(1..size, 8).into_iter().map(|k| ((i + k) % size, -0.1));
        model.add_row(1.0, 1.0, &Vec::from_iter(others.chain([(i, 1.0)]))).unwrap();
    }
    model
}

#[test]
fn the_network_method_wins_a_flow_problem_whatever_its_status() {
    assert_won(&transport(120, 0.9), "pivots");
    assert_won(&transport(120, 1.1), "pivots");
}

#[test]
fn a_flow_problem_gets_its_basis_and_is_solved_again() {
    let (mut model, mut solver) = (transport(80, 0.9), solver(&[("crossover", "on")]));
    let first = solver.solve(&model).unwrap();
    assert!(first.basis.is_some());
    model.set_cost(first.col_values.iter().position(|&x| x > 0.5).unwrap(), 9.0).unwrap();
    let (again, fresh) = (solver.solve(&model).unwrap(), Solver::new().solve(&model).unwrap());
    assert!((again.objective - fresh.objective).abs() < 1e-9 && again.objective > first.objective);
    assert!(figure(&again, "pivots") < figure(&fresh, "pivots") / 2.0);
}

#[test]
fn the_simplex_method_wins_where_few_rows_are_violated_and_keeps_its_basis() {
    let (model, mut solver) = (packing(1500, 3000, 40), Solver::new());
    assert_won(&model, "pivots");
    assert!(solver.solve(&model).unwrap().basis.is_some());
    assert_eq!(figure(&solver.solve(&model).unwrap(), "pivots"), 0.0);
}

#[test]
fn the_barrier_wins_where_many_are() {
    assert_won(&packing(700, 1500, 1200), "iterations");
}

#[test]
fn the_first_order_method_wins_where_the_factor_is_dear_and_needless() {
    assert_won(&fixed_point(3000), "pdhg_steps");
}

/// Many rows are violated, and a factor would be cheap enough to end a blind try. Only the small residuals speak for it.
#[test]
fn the_first_order_method_wins_where_its_first_round_is_promising() {
    let mut model = fixed_point(700);
    model.add_col(1.0, 0.0, 1.0, &[(0, 1.0)]).unwrap();
    (1..700).for_each(|i| model.set_row_bounds(i, 1.0, INF).unwrap());
    assert_won(&model, "pdhg_steps");
}

#[test]
fn the_first_order_method_is_the_way_on_where_the_barrier_does_not_fit() {
    let (model, limit) = (fixed_point(4000), ("memory_limit", "7.5"));
    let refused = solver(&[limit, ("method", "barrier")]).solve(&model);
    assert_eq!(refused.err().map(|error| error.kind()), Some(ErrorKind::OutOfMemory));
    for method in ["auto", "pdhg"] {
        let solution = solver(&[limit, ("method", method)]).solve(&model).unwrap();
        assert!(solution.status == Status::Optimal && figure(&solution, "pdhg_steps") > 0.0);
        assert!(solution.col_values.iter().all(|x| (x - 5.0).abs() < 1e-5));
    }
}
