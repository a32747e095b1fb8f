//! The experiments of Spedicato and Bonomi's section 3: `AA'x = b` with the solution all ones, for the first
//! rows of a matrix of order 200. `--nocapture` shows the tables.

use super::*;
use crate::linalg::sparse::MatrixBuilder;

const ORDER: usize = 200;
const HEIGHTS: [usize; 5] = [2, ORDER / 4, ORDER / 2, 3 * ORDER / 4, ORDER - 2];
/// At the paper's threshold the normal equations keep rows that are all rounding, and break down.
const SAFE_THRESHOLD: f64 = 1e-14;

fn dense(rows: usize, cols: usize, entry: impl Fn(usize, usize) -> f64) -> TwoWay {
    let mut builder = MatrixBuilder::new(rows, rows * cols);
    (0..cols).for_each(|j| builder.push((0..rows).map(|i| (i, entry(i, j)))));
    TwoWay::from_cols(builder.finish())
}

fn distance(a: impl Iterator<Item = f64>, b: &[f64]) -> f64 {
    a.zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// Euclidean errors, of the normal equations solved as they stand and then of the extended system.
struct Errors {
    solution: [f64; 2],
    /// `AA'x - b`, and `Av - b`.
    residual: [f64; 2],
    rhs_size: f64,
}

/// Solves for `A = BW`.
fn experiment(title: &str, b: &TwoWay, w: &[f64]) -> Errors {
    let (pool, rows) = (&ThreadPool::new(1, None), b.rows.lines());
    let product =
        |i, k| b.rows.entries(i).zip(b.rows.entries(k)).map(|((j, p), (_, q))| p * q * w[j] * w[j]).sum();
    let (normal, ones) = (dense(rows, rows, product), vec![1.0; rows]);
    let rhs: Vec<f64> = (0..rows).map(|i| normal.rows.view().at(i).dot(&ones)).collect();
    let residual =
        |matrix: &TwoWay, x: &[f64]| distance((0..rows).map(|i| matrix.rows.view().at(i).dot(x)), &rhs);

    let [x, x_by_paper] = [SAFE_THRESHOLD, LOST].map(|noise| {
        let (mut direct, mut x) = (SearchVectors::new(&normal.rows, rows), vec![0.0; rows]);
        direct.compute(0..rows, noise, pool).unwrap();
        direct.meet_rows(&mut x, &rhs, pool);
        x
    });

    let (mut huang, mut solution) = (Huang::new(b, pool).unwrap(), vec![0.0; ORDER + rows]);
    let d: Vec<f64> = w.iter().map(|w| 1.0 / (w * w)).collect();
    huang.factor(&d, Safeguards::default(), pool).unwrap();
    huang.solve([&[0.0; ORDER], &rhs], &mut solution, None, pool);
    let (dx, dy) = solution.split_at(ORDER);

    let solution = [&x[..], dy].map(|x| distance(x.iter().copied(), &ones));
    let ([e1, e2], [r1, r2]) = (solution, [residual(&normal, &x), residual(b, dx)]);
    let (normal_r2, rhs_size) = (residual(&normal, dy), pool.dot(&rhs, &rhs).sqrt());
    let paper_r1 = residual(&normal, &x_by_paper);
    println!(
        "{title}, m = {rows}: E1 {e1:.0e}, E2 {e2:.0e}, R1 {r1:.0e}, R2 {r2:.0e}, \
         R2 on the normal equations {normal_r2:.0e}, R1 with the paper's threshold {paper_r1:.0e}, |b| {rhs_size:.0e}"
    );
    Errors { solution, residual: [r1, r2], rhs_size }
}

/// The first rows of `I - 2uu'/u'u`, with the columns scaled by `epsilon` and `1 / epsilon` in turn.
fn householder(rows: usize, epsilon: f64) -> Errors {
    let mut rng = fastrand::Rng::with_seed(1);
    let u: Vec<f64> = (0..ORDER).map(|_| rng.f64() - 0.5).collect();
    let size: f64 = u.iter().map(|u| u * u).sum();
    let w: Vec<f64> = (0..ORDER).map(|j| if j % 2 == 0 { epsilon } else { 1.0 / epsilon }).collect();
    let matrix = dense(rows, ORDER, |i, j| f64::from(i == j) - 2.0 * u[i] * u[j] / size);
    experiment(&format!("Householder {epsilon:.0e}"), &matrix, &w)
}

#[test]
fn table_1_micchelli() {
    for rows in HEIGHTS {
        let errors = experiment("Micchelli", &dense(rows, ORDER, |i, j| i.abs_diff(j) as f64), &[1.0; ORDER]);
        assert!(errors.solution[1] < 1e-4 && errors.residual[1] < 1e-14 * errors.rhs_size, "{rows} rows");
    }
}

#[test]
fn table_2_mild_scaling_suits_both_systems() {
    for rows in HEIGHTS {
        let errors = householder(rows, 1e-1);
        assert!(errors.solution.iter().chain(&errors.residual).all(|&error| error < 1e-9), "{rows} rows");
    }
}

#[test]
fn table_3_the_extended_system_keeps_its_residual_under_harsh_scaling() {
    for rows in HEIGHTS {
        let errors = householder(rows, 1e-5);
        assert!(errors.residual[1] < 1e-14 * errors.rhs_size, "{rows} rows");
    }
}

#[test]
fn dependent_rows_are_found_and_still_met() {
    let pool = &ThreadPool::new(1, None);
    let rows =
        [[1.0, 0.3, 0.0], [0.0; 3], [0.0, 0.7, 1.0], [0.1, 0.1, 0.1], [1.0, 0.0, 0.0], [1.0, 1.0, 1.0]];
    let matrix = dense(rows.len(), 3, |i, j| rows[i][j]);
    let mut huang = Huang::new(&matrix, pool).unwrap();
    assert!(huang.plain.independent_rows().eq([0, 2, 4]));
    let (dx, mut solution) = ([1.0, -2.0, 3.0], [0.0; 9]);
    let rhs: Vec<f64> =
        [0.0; 3].into_iter().chain((0..6).map(|i| matrix.rows.view().at(i).dot(&dx))).collect();
    huang.factor(&[1e-6, 1.0, 1e6], Safeguards::default(), pool).unwrap();
    huang.solve(rhs.split_at(3).into(), &mut solution, None, pool);
    assert!(distance(dx.into_iter(), &solution) < 1e-9, "{solution:?}");
}

#[test]
fn a_large_matrix_is_refused() {
    let mut builder = MatrixBuilder::new(1500, 0);
    (0..1500).for_each(|j| builder.push([(j, 1.0)]));
    let error = predict(&TwoWay::from_cols(builder.finish())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOption);
    assert!(error.to_string().contains("at most 2000000 rows times columns"), "{error}");
}
