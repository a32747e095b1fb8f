use super::{Reshaped, Reshaping, Stabilize};
use crate::ipm::residuals::{Quality, Residuals};
use crate::ipm::standard::Standard;
use crate::ipm::{Ipm, Iterate, Settings, Start};
use crate::linalg::scale::Scaling;
use crate::model::{Lp, Objective};
use crate::newton::{Newton, Plan, Regularization};
use crate::options::{self, FreeVariables, System};
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;
use crate::testing::{HugeBounds, check_optimal, seeds, solvable};
use crate::{Model, Observer, Solution, Solver, Status};

const SETTINGS: Settings = Settings {
    variant: options::Variant::Mehrotra,
    tolerance: 1e-9,
    regularization: Regularization::STANDARD,
    offer_all: false,
    exact_finish: Some(false),
    objective: Objective::UNCHANGED,
    shrink: Some(false),
    stabilize: false,
};

/// Cover each row at least once at the least cost, with columns of `len` entries. Half of them are boxed.
pub(super) fn covering(seed: u64, rows: usize, cols: usize, len: usize) -> Model {
    let (mut rng, mut model) = (fastrand::Rng::with_seed(seed), Model::new());
    for _ in 0..rows {
        model.add_row(0.2 + 3.0 * rng.f64(), f64::INFINITY, &[]).unwrap();
    }
    for j in 0..cols {
        let mut covered: Vec<usize> = (1..len).map(|_| rng.usize(..rows)).chain([j % rows]).collect();
        covered.sort_unstable();
        covered.dedup();
        let entries: Vec<_> = covered.into_iter().map(|i| (i, 0.5 + rng.f64())).collect();
        let (lower, upper) = [(0.0, f64::INFINITY), (-0.001, 0.5)][j / rows % 2];
        model.add_col(1.0 + 3.0 * rng.f64(), lower, upper, &entries).unwrap();
    }
    model
}

pub(super) fn standard(model: &Model) -> Standard {
    Standard::new(&Lp::new(model), Scaling::Balanced, FreeVariables::Regularize, &ThreadPool::new(1, None))
}

/// Iterates on `form`, from `start` or afresh, until `stop` says so after a step.
pub(super) fn iterate(
    form: &Standard,
    start: Option<Iterate>,
    mut stop: impl FnMut(&Ipm, &ThreadPool) -> bool,
) -> (Iterate, Quality) {
    let pool = &ThreadPool::new(1, None);
    let plan =
        Plan::new(&form.matrix, System::Normal.into(), Budget::new(f64::INFINITY, 1, 0, 0), pool).unwrap();
    let mut newton = Newton::new(
        &form.matrix,
        &plan,
        Regularization::STANDARD,
        None,
        Budget::new(f64::INFINITY, 1, 0, 0),
        pool,
    )
    .unwrap();
    let start = start.map_or(Start::Fresh, |point| Start::Resumed { point, paced: true });
    let mut ipm = Ipm::new(form, start, SETTINGS, &mut newton, pool).unwrap();
    for _ in 0..100 {
        ipm.iterate(&mut newton, pool).unwrap();
        if stop(&ipm, pool) {
            return (ipm.point, ipm.quality);
        }
    }
    panic!("no end of the iterations");
}

pub(super) fn assert_near(a: f64, b: f64, share: f64) {
    assert!((a - b).abs() <= share * (1.0 + a.abs()), "{a} is not {b}");
}

struct Log(String);

impl Observer for Log {
    fn log(&mut self, line: &str) {
        self.0.extend([line, "\n"]);
    }
}

fn solve(model: &Model, options: &[(&str, &str)]) -> (Solution, String) {
    let (mut solver, mut log) = (Solver::new(), Log(String::new()));
    [("log", "2")].iter().chain(options).for_each(|(name, value)| solver.options.set(name, value).unwrap());
    let solution = solver.solve_observed(model, &mut log).unwrap();
    assert_eq!(solution.status, Status::Optimal, "{}", log.0);
    (solution, log.0)
}

#[test]
fn planted_optima_are_found_through_each_reshaping() {
    let (shrink, stabilize) = (("shrink", "on"), ("stabilize", "on"));
    for (methods, word) in
        [(&[shrink][..], "Shrink"), (&[stabilize], "Stabil"), (&[shrink, stabilize], "Stabil")]
    {
        let (mut reshaped, mut retreats) = (0, 0);
        for seed in seeds(200) {
            let planted = solvable(seed, HugeBounds::None);
            let (solution, log) = solve(&planted.model, &[methods, &[("presolve", "off")]].concat());
            let verdict =
                check_optimal(&planted.model, &solution.col_values, &solution.row_duals, planted.optimum);
            assert_eq!(verdict, Ok(()), "seed {seed}, {methods:?}");
            reshaped += usize::from(log.contains(word));
            retreats += usize::from(log.contains("Going back"));
        }
        assert!(reshaped > 10 * (retreats + 1), "{methods:?}: {reshaped} reshaped, {retreats} retreats");
    }
}

#[test]
fn a_wide_model_shrinks_by_default_and_keeps_its_optimum() {
    let model = covering(1, 60, 16_000, 5);
    let ((whole, _), (shrunk, log)) = (solve(&model, &[("shrink", "off")]), solve(&model, &[]));
    assert_eq!(whole.statistics.cols_dropped, 0.0);
    assert!(shrunk.statistics.cols_dropped > 9000.0 && log.contains("the potential falls by"), "{log}");
    assert_eq!(check_optimal(&model, &shrunk.col_values, &shrunk.row_duals, whole.objective), Ok(()));
}

#[test]
fn stabilising_preserves_the_iterate_and_both_objectives() {
    for seed in seeds(20) {
        let whole = standard(&covering(seed, 30, 80, 4));
        let (before, quality) = iterate(&whole, None, |ipm, _| ipm.quality.errors.worst() < 1e-3);
        let mut method = Stabilize::default();
        let Reshaped { form, point, .. } = method.apply(&whole, before.clone());
        assert!(form.matrix.cols != whole.matrix.cols && point.y != before.y);
        assert_eq!([&point.x, &point.s, &point.z], [&before.x, &before.s, &before.z]);
        let reduced =
            |form: &Standard, y: &[f64], j: usize| form.cost[j] - form.matrix.cols.view().at(j).dot(y);
        (0..whole.cols())
            .for_each(|j| assert_near(reduced(&whole, &before.y, j), reduced(&form, &point.y, j), 1e-11));
        let after = Residuals::new(&form, SETTINGS).update(&form, &point, &ThreadPool::new(1, None));
        assert_near(quality.primal_objective, after.primal_objective, 1e-11);
        assert_near(quality.dual_objective, after.dual_objective, 1e-11);
        let undone = method.undo_iterate(&whole, point);
        before.y.iter().zip(undone.y).for_each(|(&before, after)| assert_near(before, after, 1e-11));
    }
}

/// An iterate in which the first `large` columns, and no others, are away from their bounds.
fn with_large(form: &Standard, large: usize) -> Iterate {
    let mut z = vec![1e6; form.bounds.len()];
    form.pairs_of(&Vec::from_iter(0..large as u32)).into_iter().for_each(|pair| z[pair as usize] = 1e-6);
    Iterate { x: vec![0.0; form.cols()], y: vec![0.0; form.rows()], s: vec![1.0; z.len()], z }
}

#[test]
fn stabilising_confines_the_large_columns_to_as_many_rows() {
    let mut model = covering(2, 20, 40, 6);
    (0..20).for_each(|i| model.set_row_bounds(i, 1.0, 1.0).unwrap());
    let whole = standard(&model);
    let Reshaped { form, .. } = Stabilize::default().apply(&whole, with_large(&whole, 8));
    let rows_met = |form: &Standard| (0..20).filter(|&i| form.matrix.rows.line(i).0[0] < 8).count();
    assert!(rows_met(&whole) > 8);
    assert_eq!((rows_met(&form), &form.cost[..8]), (8, &[0.0; 8][..]));
}

#[test]
fn stabilising_stops_short_of_filling_the_matrix() {
    let mut model = covering(3, 500, 2000, 6);
    (0..500).for_each(|i| model.set_row_bounds(i, 1.0, 1.0).unwrap());
    let whole = standard(&model);
    let Reshaped { form, .. } = Stabilize::default().apply(&whole, with_large(&whole, whole.cols()));
    assert!((2..=3).contains(&form.matrix.cols.nonzeros().div_ceil(whole.matrix.cols.nonzeros())));
}
