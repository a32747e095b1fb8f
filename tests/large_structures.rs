//! Structures that make large models dear, and what the solver does about each.

use freepath::{ErrorKind, Model, Observer, Solution, Solver, Status};

const INF: f64 = f64::INFINITY;

fn solver(options: &[(&str, &str)]) -> Solver {
    let mut solver = Solver::new();
    options.iter().for_each(|(name, value)| solver.options.set(name, value).unwrap());
    solver
}

fn solve_to(optimum: f64, model: &Model, options: &[(&str, &str)]) -> Solution {
    let solution = solver(options).solve(model).unwrap();
    assert_eq!(solution.status, Status::Optimal);
    assert!((solution.objective - optimum).abs() <= 1e-7 * (1.0 + optimum.abs()), "{}", solution.objective);
    solution
}

fn figure(solution: &Solution, name: &str) -> f64 {
    solution.statistics.get(name).unwrap()
}

/// Columns in `[0, 1]` under rows `a'x <= b` of these `patterns`, with a planted optimum, which comes second.
fn planted(cols: usize, patterns: Vec<Vec<(usize, f64)>>, rng: &mut fastrand::Rng) -> (Model, f64) {
    let x: Vec<f64> = (0..cols).map(|_| [0.0, 1.0, rng.f64()][rng.usize(..3)]).collect();
    let mut model = Model::new();
    let mut cost: Vec<f64> =
        x.iter().map(|&x| if x == 0.0 { rng.f64() } else { -x.floor() * rng.f64() }).collect();
    x.iter().for_each(|_| _ = model.add_col(0.0, 0.0, 1.0, &[]).unwrap());
    for row in &patterns {
        let is_active = rng.usize(..3 * patterns.len()) < cols;
        let (dual, slack) = if is_active { (-rng.f64(), 0.0) } else { (0.0, 0.3 * rng.f64()) };
        model.add_row(-INF, row.iter().map(|&(j, a)| a * x[j]).sum::<f64>() + slack, row).unwrap();
        row.iter().for_each(|&(j, a)| cost[j] += a * dual);
    }
    cost.iter().enumerate().for_each(|(j, &cost)| model.set_cost(j, cost).unwrap());
    (model, cost.iter().zip(&x).map(|(cost, x)| cost * x).sum())
}

/// Precedence rows on a random graph, whose factor is nearly full.
fn precedences(cols: usize, rows: usize) -> (Model, f64) {
    let rng = &mut fastrand::Rng::with_seed(3);
    let row = |i: usize| vec![(i % cols, 1.0), ((i + 1 + rng.usize(..cols - 1)) % cols, -1.0)];
    let patterns = (0..rows).map(row).collect();
    planted(cols, patterns, rng)
}

#[test]
fn a_dear_factor_is_never_made() {
    let (model, optimum) = precedences(4000, 60_000);
    let [one, two] = ["1", "2"].map(|threads| solve_to(optimum, &model, &[("threads", threads)]));
    assert!(figure(&one, "cg_steps") > 0.0 && figure(&one, "factor_nonzeros") < 1e6);
    assert_eq!((one.col_values, one.row_duals), (two.col_values, two.row_duals));
}

#[test]
fn a_model_whose_factor_would_not_fit_is_solved_without_it() {
    let (model, optimum) = precedences(16_000, 120_000);
    let refused = solver(&[("memory_limit", "250"), ("system", "augmented")]).solve(&model);
    assert_eq!(refused.err().map(|error| error.kind()), Some(ErrorKind::OutOfMemory));
    solve_to(optimum, &model, &[("memory_limit", "250")]);
}

#[test]
fn running_totals_have_a_small_factor_whatever_their_values() {
    const COLS: usize = 600;
    let options = [("presolve", "off"), ("method", "barrier")];
    let mut again = solver(&options);
    for seed in 0..2 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let weights: Vec<f64> = (0..COLS).map(|_| 0.5 + rng.f64()).collect();
        let patterns = (2..=COLS).map(|end| weights[..end].iter().copied().enumerate().collect()).collect();
        let (model, optimum) = planted(COLS, patterns, rng);
        let solution = solve_to(optimum, &model, &options);
        assert!(figure(&solution, "factor_nonzeros") < 20.0 * COLS as f64);
        assert_eq!(figure(&solution, "attempts"), 1.0);
        // The pattern is the same, but the kept analysis holds the old values.
        assert_eq!(again.solve(&model).unwrap().col_values, solution.col_values);
    }
}

/// Each route is driven up to any of its stops, so its columns are alike. No two rows are.
#[test]
fn growing_routes_have_a_small_factor() {
    const ROWS: usize = 800;
    for seed in 0..4 {
        let (rng, routes, stops) = (&mut fastrand::Rng::with_seed(seed), 40, 100);
        let mut patterns = vec![Vec::new(); ROWS];
        for (route, stop) in (0..routes).flat_map(|route| (0..stops).map(move |stop| (route, stop))) {
            let (row, weight) = (&mut patterns[rng.usize(..ROWS)], 0.5 + rng.f64());
            if row.last().is_none_or(|&(j, _)| j < route * stops) {
                row.extend((route * stops + stop..(route + 1) * stops).map(|j| (j, weight)));
            }
        }
        let (model, optimum) = planted(routes * stops, patterns, rng);
        let mut log = Log::default();
        let options = [("presolve", "off"), ("method", "barrier"), ("log", "1")];
        let solution = solver(&options).solve_observed(&model, &mut log).unwrap();
        assert!(log.0.iter().any(|line| line.contains("differences of columns")), "{:?}", log.0);
        assert_eq!((solution.status, figure(&solution, "attempts")), (Status::Optimal, 1.0));
        assert!((solution.objective - optimum).abs() <= 1e-7 * (1.0 + optimum.abs()), "seed {seed}");
    }
}

#[derive(Default)]
struct Log(Vec<String>);

impl Observer for Log {
    fn log(&mut self, line: &str) {
        self.0.push(line.into());
    }
}

#[test]
fn the_basis_of_the_presolved_model_needs_few_more_pivots() {
    let (mut model, optimum) = precedences(300, 1500);
    // Copies of columns, bounds as rows, and repeated rows: all for presolve to take out.
    for j in 0..300 {
        let copy = model.add_col(0.0, 0.0, 2.0, &[]).unwrap();
        model.add_row(0.0, 0.0, &[(j, 2.0), (copy, -1.0)]).unwrap();
        model.set_col_bounds(j, -INF, 3.0).unwrap();
        model.add_row(0.0, INF, &[(j, 1.0)]).unwrap();
        model.add_row(-INF, model.row_upper()[j], &model.row(j).unwrap()).unwrap();
    }
    assert_few_pivots_after_postsolve(&model, optimum);
}

/// Each row has its other side in a row of its own, and no multiplier tells which of the two is tight.
#[test]
fn a_degenerate_vertex_survives_the_merging_of_rows() {
    let (mut model, rng) = (Model::new(), &mut fastrand::Rng::with_seed(1));
    (0..300).for_each(|_| _ = model.add_col(0.0, -INF, INF, &[]).unwrap());
    for _ in 0..900 {
        let row: Vec<_> = rng.choose_multiple(0..300, 5).into_iter().map(|j| (j, 0.5 + rng.f64())).collect();
        let centre: f64 = row.iter().map(|entry| entry.1).sum();
        model.add_row(-INF, centre + 0.1, &row).unwrap();
        model.add_row(centre - 0.1, INF, &row).unwrap();
    }
    assert_few_pivots_after_postsolve(&model, 0.0);
}

fn assert_few_pivots_after_postsolve(model: &Model, optimum: f64) {
    let mut log = Log::default();
    let solution = solver(&[("crossover", "on"), ("log", "1")]).solve_observed(model, &mut log).unwrap();
    assert!(solution.basis.is_some() && (solution.objective - optimum).abs() < 1e-9);
    let before =
        log.0.iter().find_map(|line| line.strip_prefix("Postsolve takes a basis after ")?.split(' ').next());
    assert!(figure(&solution, "pivots") <= before.unwrap().parse::<f64>().unwrap() + 3.0, "{:?}", log.0);
}

/// The dual method needs phase 1 here, and each short solve must go on with it.
#[test]
fn short_solves_add_up_to_a_whole_one() {
    let (mut model, rng) = (Model::new(), &mut fastrand::Rng::with_seed(2));
    (0..200).for_each(|i| _ = model.add_row(if i % 4 == 0 { 0.5 } else { -INF }, 5.0, &[]).unwrap());
    for j in 0..400 {
        let column =
            [0, 4, 20, 50, 100].map(|step| ((j + step + rng.usize(..=step / 2)) % 200, 0.2 + rng.f64()));
        model.add_col(rng.f64() - 0.8, 0.0, INF, &column).unwrap();
    }
    let whole = solver(&[("method", "simplex")]).solve(&model).unwrap();
    assert_eq!(whole.status, Status::Optimal);
    let mut sliced = solver(&[("pivot_limit", "20")]);
    let mut slices = (0..figure(&whole, "pivots") as usize / 5).map(|_| sliced.solve(&model).unwrap());
    let last = slices.find(|slice| slice.status != Status::IterationLimit).unwrap();
    assert!((last.objective / whole.objective - 1.0).abs() < 1e-9);
}

#[test]
fn the_simplex_method_leaves_a_basis_where_presolve_finds_a_ray() {
    for (lower, status) in [(-INF, Status::Unbounded), (2.0, Status::Infeasible)] {
        let (mut model, _) = precedences(300, 1500);
        model.add_col(-1.0, 0.0, INF, &[]).unwrap();
        model.add_row(lower, INF, &[(0, 1.0)]).unwrap();
        let mut solver = solver(&[("method", "simplex")]);
        let solution = solver.solve(&model).unwrap();
        assert_eq!((solution.status, figure(&solution, "iterations")), (status, 0.0));
        assert_eq!(solver.basis(&model).unwrap().rows.len(), model.num_rows());
    }
}

#[test]
fn ranging_heeds_the_time_limit() {
    let (model, optimum) = precedences(50, 200);
    let basis = solve_to(optimum, &model, &[("crossover", "on")]).basis.unwrap();
    assert_eq!(solver(&[]).ranges_observed(&model, &basis, &mut Log::default()).unwrap().costs.len(), 50);
    let refusal = solver(&[("time_limit", "0")]).ranges(&model, &basis).unwrap_err();
    assert_eq!((refusal.kind(), refusal.to_string().contains("time_limit")), (ErrorKind::NotAvailable, true));
}

#[test]
fn a_model_of_many_columns_is_the_same_whether_built_by_rows_or_by_columns() {
    let (mut by_rows, optimum) = precedences(1500, 3000);
    let mut by_cols = Model::new();
    by_rows.row_upper().iter().for_each(|&upper| _ = by_cols.add_row(-INF, upper, &[]).unwrap());
    for j in 0..by_rows.num_cols() {
        by_cols.add_col(by_rows.costs()[j], 0.0, 1.0, &by_rows.col(j).unwrap()).unwrap();
    }
    assert_eq!((&by_cols, by_cols.row(7).unwrap()), (&by_rows, by_rows.row(7).unwrap()));
    assert_eq!(solve_to(optimum, &by_cols, &[]).col_values, solve_to(optimum, &by_rows, &[]).col_values);

    let edits: [fn(&mut Model); 5] = [
        |model| _ = model.add_col(1.0, 0.0, 1.0, &[(5, 2.0)]).unwrap(),
        |model| _ = model.add_row(0.0, 1.0, &[(3, 1.0), (1400, 2.0)]).unwrap(),
        |model| model.set_coefficient(9, 1200, 4.0).unwrap(),
        |model| model.delete_rows(&[0, 17]).unwrap(),
        |model| model.delete_cols(&[2]).unwrap(),
    ];
    for edit in edits {
        let (mut one, mut other) = (by_cols.clone(), by_rows.clone());
        edit(&mut one);
        edit(&mut other);
        assert!(one == other && one != by_cols);
    }
    by_rows.set_col(0, &[]).unwrap();
    assert_ne!(by_rows, by_cols);
}
