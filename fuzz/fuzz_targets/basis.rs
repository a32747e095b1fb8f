//! Any bytes as a basis file. They must be refused with a line, or give a basis that survives writing and
//! from which the solve reaches the optimum.
#![no_main]

use std::fs;
use std::sync::LazyLock;

use freepath::{Basis, Model, Solver, Status};
use freepath_fuzz::{read_or_refuse, scratch};

const INF: f64 = f64::INFINITY;
/// Every kind of bound, and names that are spaced, repeated, missing and wider than a letter a byte.
const ROWS: [(&str, f64, f64); 6] = [
    ("low", 1.0, INF),
    ("a row", 1.0, 2.0),
    ("é", -INF, 4.0),
    ("", 0.0, 0.0),
    ("low", -INF, INF),
    ("x", -9.0, 9.0),
];
const COLS: [(&str, f64, f64); 7] = [
    ("x", 0.0, 1.0),
    ("my col", 0.0, 1.0),
    ("z", 0.0, 1.0),
    ("free", -INF, INF),
    ("", 0.0, INF),
    ("x", -INF, 3.0),
    ("größe", 1.0, 1.0),
];
/// It has equal columns and a row that is the sum of two, so that many bases are singular.
const MATRIX: [[f64; COLS.len()]; ROWS.len()] = [
    [1.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0.0],
    [1.0, 2.0, 1.0, 0.0, 0.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0],
    [0.0, 1.0, 0.0, -1.0, 0.0, 0.0, 0.0],
    [2.0, 3.0, 2.0, 0.0, 1.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0],
];
const COSTS: [f64; COLS.len()] = [1.0, 1.0, -1.0, 2.0, 1.0, -1.0, 0.5];
/// With `z` at 1 and the second `x` at 3.
const OPTIMUM: f64 = -3.5;

static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let mut model = Model::new();
    for ((name, lower, upper), cost) in COLS.into_iter().zip(COSTS) {
        let col = model.add_col(cost, lower, upper, &[]).unwrap();
        model.set_col_name(col, name).unwrap();
    }
    for ((name, lower, upper), entries) in ROWS.into_iter().zip(MATRIX) {
        let row = model.add_row(lower, upper, &Vec::from_iter(entries.into_iter().enumerate())).unwrap();
        model.set_row_name(row, name).unwrap();
    }
    model
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(basis) = read_or_refuse("bas", bytes, |path| Basis::read(&MODEL, path)) else { return };
    let path = scratch("bas");
    basis.write(&MODEL, &path).unwrap();
    assert_eq!(Basis::read(&MODEL, &path).unwrap(), basis);
    fs::remove_file(path).unwrap();

    let mut solver = Solver::new();
    solver.set_basis(Some(basis));
    let solution = solver.solve(&MODEL).unwrap();
    assert!(
        solution.status == Status::Optimal && (solution.objective - OPTIMUM).abs() < 1e-7,
        "{solution:?}"
    );
});
