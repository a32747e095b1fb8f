//! Known optima: public models from `FREEPATH_LP_DIR`, and the numerical cases in `tests/data`.

#[path = "common/public_sets.rs"]
mod public_sets;

use std::fs;
use std::path::Path;

use freepath::{Model, Solver, Status};
use public_sets::{Case, public_set};

/// The error allowed in an objective, relative to `1 + |optimum|`.
const TOLERANCE: f64 = 1e-7;
/// Netlib models that would take most of the time.
const SLOW: [&str; 7] = ["dfl001", "fit2d", "maros-r7", "pilot", "pilot87", "qap12", "qap15"];

/// Solves the `chosen` cases that have an optimum.
fn assert_optima(cases: impl IntoIterator<Item = (String, Case)>, chosen: impl Fn(&str) -> bool) {
    let cases: Vec<_> =
        cases.into_iter().filter(|(name, case)| chosen(name) && case.optimum.is_some()).collect();
    assert!(!cases.is_empty());
    let mut faults = Vec::new();
    for ((name, case), method) in
        cases.iter().flat_map(|case| ["barrier", "simplex"].map(|method| (case, method)))
    {
        let (optimum, mut solver) = (case.optimum.unwrap(), Solver::new());
        solver.options.set("method", method).unwrap();
        let solution = solver.solve(&Model::read(&case.path).unwrap().0).unwrap();
        let error = (solution.objective - optimum).abs() / (1.0 + optimum.abs());
        if !(solution.status == Status::Optimal && error <= TOLERANCE) {
            faults.push(format!(
                "{name}, {method}: {} at {}, expected {optimum}",
                solution.status, solution.objective
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the public models"]
fn quick_netlib_models() {
    assert_optima(public_set("netlib"), |name| !SLOW.contains(&name));
}

#[test]
#[ignore = "needs the public models"]
fn water_models_with_many_free_columns() {
    assert_optima(public_set("water"), |name| name.starts_with("pldd"));
}

#[test]
fn numerical_cases() {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let table = fs::read_to_string(directory.join("expected.tsv")).unwrap();
    let cases = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let cases = cases.filter(|case| case[1] == "optimal").map(|case| {
        (case[0].to_owned(), Case { path: directory.join(case[0]), optimum: Some(case[2].parse().unwrap()) })
    });
    assert_optima(cases, |file| file.starts_with("num-"));
}

/// The first attempt fits the limit and just misses the tolerance. Most of the later ones need more memory.
#[test]
#[ignore = "needs the public models"]
fn an_attempt_that_runs_out_of_memory_keeps_the_best_point() {
    let (model, mut solver) = (Model::read(&public_set("netlib")["greenbea"].path).unwrap().0, Solver::new());
    solver.options.set("tolerance", "1e-14").unwrap();
    solver.options.set("memory_limit", "6.15").unwrap();
    let objective = solver.solve(&model).unwrap().objective;
    assert!((objective / -72_555_248.129_8 - 1.0).abs() <= TOLERANCE, "{objective}");
}

#[test]
#[ignore = "needs the public models"]
fn a_lack_of_memory_is_never_called_numerical_trouble() {
    let model = Model::read(&public_set("netlib")["25fv47"].path).unwrap().0;
    let is_solved = (1..=16).map(|quarters| {
        let mut solver = Solver::new();
        solver.options.set("memory_limit", &(0.25 * f64::from(quarters)).to_string()).unwrap();
        let outcome = solver.solve(&model).map(|solution| solution.status).map_err(|error| error.kind());
        assert!(
            matches!(outcome, Ok(Status::Optimal) | Err(freepath::ErrorKind::OutOfMemory)),
            "{outcome:?}"
        );
        outcome.is_ok()
    });
    assert!((1..16).contains(&is_solved.filter(|&is_solved| is_solved).count()));
}
