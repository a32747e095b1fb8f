//! The methods of Gondzio and Tachat: each must find the optimum by itself, in its first attempt.

#[path = "common/public_sets.rs"]
mod public_sets;

use freepath::{Model, Solution, Solver, Status};

const SETTINGS: [&[(&str, &str)]; 6] = [
    &[("dense_columns", "split")],
    &[("dense_columns", "border")],
    &[("dense_columns", "off")],
    &[("method", "mcshane")],
    &[("method", "mcshane"), ("dense_columns", "split")],
    &[("method", "mcshane"), ("dense_columns", "border")],
];

fn solve_at_once(name: &str, model: &Model, options: &[(&str, &str)], optimum: f64) -> Solution {
    let mut solver = Solver::new();
    options.iter().for_each(|(name, value)| solver.options.set(name, value).unwrap());
    let solution = solver.solve(model).unwrap();
    let outcome = (solution.status, solution.statistics.get("attempts").unwrap());
    assert_eq!(outcome, (Status::Optimal, 1.0), "{name}, {options:?}");
    assert!((solution.objective - optimum).abs() <= 1e-7 * (1.0 + optimum.abs()), "{name}, {options:?}");
    solution
}

/// A least-absolute-deviations fit with a dense column for each bound in `bounds`, and its optimum. Each
/// point is observed twice exactly and once wrongly, so the best fit is the true one.
fn fit(points: usize, bounds: &[(f64, f64)]) -> (Model, f64) {
    let (mut rng, mut model, mut optimum) = (fastrand::Rng::with_seed(1), Model::new(), 0.0);
    for &(lower, upper) in bounds {
        model.add_col(0.0, lower, upper, &[]).unwrap();
    }
    for _ in 0..points {
        let point: Vec<(usize, f64)> = (0..bounds.len()).map(|j| (j, rng.f64() - 0.5)).collect();
        let (value, outlier) = (point.iter().map(|entry| entry.1).sum::<f64>(), rng.f64() - 0.5);
        optimum += outlier.abs();
        for observed in [value, value, value + outlier] {
            let row = model.num_rows();
            model.add_row(observed, observed, &point).unwrap();
            for sign in [1.0, -1.0] {
                model.add_col(1.0, 0.0, f64::INFINITY, &[(row, sign)]).unwrap();
            }
        }
    }
    (model, optimum)
}

#[test]
fn dense_columns_with_every_kind_of_bound() {
    const INF: f64 = f64::INFINITY;
    let (model, optimum) = fit(100, &[(-INF, INF), (-3.0, INF), (-INF, 5.0), (0.75, 1.5), (-100.0, 100.0)]);
    for options in SETTINGS {
        let solution = solve_at_once("fit", &model, &[options, &[("presolve", "off")]].concat(), optimum);
        assert!(solution.col_values[..5].iter().all(|value| (value - 1.0).abs() < 1e-6), "{options:?}");
        let is_full = solution.statistics.get("factor_nonzeros").unwrap() == 300.0 * 301.0 / 2.0;
        assert_eq!(is_full, options == [("dense_columns", "off")]);
    }
}

#[test]
#[ignore = "needs the public models"]
fn the_models_of_table_2() {
    let netlib = public_sets::public_set("netlib");
    let names = "afiro adlittle share2b share1b scagr7 scsd6 beaconfd israel brandy sc205 e226 sctap1 bandm \
                 scfxm1 scagr25 scrs8";
    for name in names.split_whitespace() {
        let (model, optimum) = (Model::read(&netlib[name].path).unwrap().0, netlib[name].optimum.unwrap());
        for options in SETTINGS {
            solve_at_once(name, &model, options, optimum);
        }
    }
}
