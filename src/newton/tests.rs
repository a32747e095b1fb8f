use super::iterative::Side;
use super::*;
use crate::linalg::sparse::MatrixBuilder;
use crate::options::{DenseColumns, System};
use crate::runtime::memory::Budget;

/// Every back end, by the options that give it and by how its plan is described.
const BACK_ENDS: &[(System, DenseColumns, &str)] = &[
    (System::Normal, DenseColumns::Off, "Normal equations"),
    (System::Augmented, DenseColumns::Auto, "Augmented system"),
    (System::Huang, DenseColumns::Auto, "Extended system"),
    (System::Auto, DenseColumns::Split, "columns split"),
    (System::Auto, DenseColumns::Border, "bordered by"),
    (System::Auto, DenseColumns::Auto, ""),
];

/// Newton equations with a known solution. The first `free` columns have a zero diagonal.
struct Equations {
    matrix: TwoWay,
    diagonal: Vec<f64>,
    solution: Vec<f64>,
    rhs: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Shape {
    rows: usize,
    free: usize,
    dense: usize,
    /// Rows with entries in the dense columns alone.
    bare: usize,
    /// Further rows, each a copy of another.
    repeated: usize,
    /// Whether the dense columns leave the copies out, so that they alone give `A` its rank.
    rank_from_dense: bool,
    /// The spread of the diagonal.
    decades: f64,
}

fn unlimited() -> Budget {
    Budget::new(f64::INFINITY, 1, 0, 0)
}

fn image(matrix: &TwoWay, diagonal: &[f64], solution: &[f64]) -> Vec<f64> {
    let (dx, dy) = solution.split_at(diagonal.len());
    let top = (0..dx.len()).map(|j| matrix.cols.view().at(j).dot(dy) - diagonal[j] * dx[j]);
    top.chain((0..dy.len()).map(|i| matrix.rows.view().at(i).dot(dx))).collect()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

impl Equations {
    fn random(rows: usize, free: usize, dense: usize, seed: u64) -> Self {
        Self::shaped(Shape { rows, free, dense, ..Shape::default() }, seed)
    }

    fn shaped(
        Shape { rows, free, dense, bare, repeated, rank_from_dense, decades }: Shape,
        seed: u64,
    ) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut builder, covered) = (MatrixBuilder::new(rows + repeated, 0), rows - bare);
        let mut push = |entries: Vec<(usize, f64)>| {
            let copied = if rank_from_dense && entries.len() > 2 { 0 } else { repeated };
            let copies = entries.iter().filter(|entry| entry.0 < copied).map(|&(i, a)| (rows + i, a));
            builder.push(entries.iter().copied().chain(copies));
        };
        for j in 0..2 * rows {
            let other = (j + 1 + rng.usize(..covered - 1)) % covered;
            push(vec![(j % covered, 2.0 + rng.f64()), (other, rng.f64())]);
        }
        (0..dense).for_each(|_| push((0..rows).map(|i| (i, rng.f64() - 0.5)).collect()));
        Self::of(TwoWay::from_cols(builder.finish()), free, decades, &mut rng)
    }

    fn of(matrix: TwoWay, free: usize, decades: f64, rng: &mut fastrand::Rng) -> Self {
        let (rows, cols) = (matrix.rows.lines(), matrix.cols.lines());
        let mut entry = || (0.5 + rng.f64()) * 10_f64.powf(decades * (rng.f64() - 0.5));
        let diagonal: Vec<f64> = (0..cols).map(|j| if j < free { 0.0 } else { entry() }).collect();
        let solution: Vec<f64> = (0..cols + rows).map(|_| rng.f64() - 0.5).collect();
        let rhs = image(&matrix, &diagonal, &solution);
        Self { matrix, diagonal, solution, rhs }
    }

    fn plan(&self, choice: impl Into<Choice>) -> Plan {
        Plan::new(&self.matrix, choice.into(), unlimited(), &ThreadPool::new(1, None)).unwrap()
    }

    /// The residual that `plan` leaves after refinement, and what that took.
    fn refined(&self, plan: &Plan) -> (f64, Effort) {
        let (Self { matrix, diagonal, rhs, .. }, pool) = (self, ThreadPool::new(1, None));
        let mut newton =
            Newton::new(matrix, plan, Regularization::STANDARD, None, unlimited(), &pool).unwrap();
        newton.diagonal.copy_from_slice(diagonal);
        newton.weights.fill(1e11);
        newton.factor(&vec![1.0; diagonal.len()], &pool).unwrap();
        let mut found = vec![0.0; rhs.len()];
        newton.solve(rhs, &mut found, &pool);
        (distance(&image(matrix, diagonal, &found), rhs), newton.effort())
    }

    fn error(&self, found: &[f64]) -> f64 {
        distance(found, &self.solution)
    }

    /// The errors of the regularised solution, and after each of `steps` steps of (22).
    fn errors_with(&self, system: System, epsilon: f64, steps: usize) -> Vec<f64> {
        let (pool, plan) = (ThreadPool::new(1, None), self.plan(system));
        let mut back_end = plan.back_end(&self.matrix, None, unlimited(), &pool).unwrap();
        let regularized: Vec<f64> =
            self.diagonal.iter().map(|&d| if d == 0.0 { epsilon } else { d }).collect();
        back_end.factor(&regularized, Safeguards::default(), &pool).unwrap();
        let (mut total, mut change) = (vec![0.0; self.rhs.len()], vec![0.0; self.rhs.len()]);
        let (mut residual, mut priced) = (self.rhs.clone(), self.diagonal.clone());
        let mut step = || {
            back_end.solve(residual.split_at(priced.len()).into(), &mut change, Some(&mut priced), &pool);
            pool.add_scaled(&mut total, 1.0, &change);
            // All that a regularised solve leaves is -epsilon dx on the free columns.
            residual.fill(0.0);
            (0..priced.len())
                .filter(|&j| self.diagonal[j] == 0.0)
                .for_each(|j| residual[j] = -epsilon * change[j]);
            self.error(&total)
        };
        (0..=steps).map(|_| step()).collect()
    }
}

/// Runs `check` on the plan of each back end, for equations of `shape`.
fn for_every_back_end(shape: Shape, check: impl Fn(&Equations, &Plan, &str)) {
    for seed in 0..3 {
        let equations = Equations::shaped(shape, seed);
        for &(system, dense_columns, words) in BACK_ENDS {
            let plan = equations.plan(Choice { dense_columns, ..system.into() });
            let case = format!("{}; {shape:?}, seed {seed}", plan.describe(shape.rows));
            assert!(shape.dense == 0 || case.contains(words), "no '{words}' in {case}");
            check(&equations, &plan, &case);
        }
    }
}

#[test]
fn every_back_end_solves_a_definite_system_and_prices_its_duals() {
    let pool = ThreadPool::new(1, None);
    for (rows, dense) in [(2, 0), (19, 0), (31, 1), (60, 2), (140, 14)] {
        for_every_back_end(Shape { rows, dense, ..Shape::default() }, |equations, plan, case| {
            let mut back_end = plan.back_end(&equations.matrix, None, unlimited(), &pool).unwrap();
            let (mut found, mut priced) = (vec![f64::NAN; equations.rhs.len()], equations.diagonal.clone());
            // Nothing may linger from an earlier factor or solve.
            for diagonal in [&vec![7.0; priced.len()], &equations.diagonal] {
                assert_eq!(back_end.factor(diagonal, Safeguards::default(), &pool).unwrap(), 0.0, "{case}");
                back_end.solve(
                    equations.rhs.split_at(priced.len()).into(),
                    &mut found,
                    Some(&mut priced),
                    &pool,
                );
            }
            assert!(equations.error(&found) < 1e-9, "{case}");
            let expected = image(&equations.matrix, &vec![0.0; priced.len()], &found);
            assert!(distance(&priced, &expected) < 1e-9, "{case}");
        });
    }
}

#[test]
fn every_back_end_refines_to_the_unregularised_system() {
    let plain = Shape { rows: 70, dense: 3, ..Shape::default() };
    let shapes = [
        Shape { free: 4, ..plain },
        Shape { bare: 2, ..plain },
        Shape { repeated: 3, ..plain },
        Shape { repeated: 3, rank_from_dense: true, ..plain },
        Shape { decades: 8.0, ..plain },
        Shape { free: 2, bare: 1, repeated: 1, decades: 4.0, ..plain },
    ];
    for shape in shapes {
        for_every_back_end(shape, |equations, plan, case| {
            let (residual, effort) = equations.refined(plan);
            assert!(residual < 1e-9, "{residual:e} in {case}");
            assert!(shape.free == 0 || effort.refinement_steps > 0, "{case}");
        });
    }
}

#[test]
fn a_direction_that_is_not_a_number_is_retried_with_more_regularisation() {
    let pool = ThreadPool::new(1, None);
    let equations = Equations::random(70, 2, 3, 0);
    let plan = equations.plan(Choice { dense_columns: DenseColumns::Off, ..System::Normal.into() });
    let Equations { matrix, diagonal, rhs, .. } = &equations;
    let mut newton = Newton::new(matrix, &plan, Regularization::STANDARD, None, unlimited(), &pool).unwrap();
    let (interior, mut found) = (vec![1.0; diagonal.len()], vec![0.0; rhs.len()]);
    newton.diagonal.copy_from_slice(diagonal);
    newton.weights.fill(1e11);
    // Without a floor, the inverse of this entry overflows.
    (newton.diagonal[2], newton.scale[2]) = (f64::from_bits(1), 0.0);
    newton.factor(&interior, &pool).unwrap();
    let before = newton.regularization();
    newton.solve(rhs, &mut found, &pool);
    assert!(found.iter().any(|value| value.is_nan()));
    assert!(newton.wants_refactoring());

    (newton.diagonal[2], newton.scale[2]) = (diagonal[2], 1.0);
    newton.factor(&interior, &pool).unwrap();
    let after = newton.regularization();
    assert!(after.share > before.share && after.safeguards.static_share > before.safeguards.static_share);
    newton.solve(rhs, &mut found, &pool);
    assert!(equations.error(&found) < 1e-9 && !newton.wants_refactoring());
}

/// Equations of many short rows over few columns. All rows but the first `equations` have a slack.
fn tall(rows: usize, cols: usize, equations: usize, seed: u64) -> Equations {
    let (mut rng, mut builder) =
        (fastrand::Rng::with_seed(seed), MatrixBuilder::new(cols + rows - equations, 0));
    for i in 0..rows {
        let (first, slack) = (rng.usize(..cols), i.checked_sub(equations).map(|k| (cols + k, -1.0)));
        builder.push((0..2 + i % 4).map(|k| ((first + 7 * k) % cols, rng.f64() + 0.5)).chain(slack));
    }
    Equations::of(TwoWay::from_cols(builder.finish().transposed()), 2, 6.0, &mut rng)
}

#[test]
fn the_augmented_system_eliminates_the_short_rows_that_have_a_slack() {
    let equations = tall(400, 40, 8, 1);
    let plan = equations.plan(System::Augmented);
    assert_eq!(plan.describe(400), "Augmented system of 204 rows and 40 columns");
    assert!(equations.refined(&plan).0 < 1e-9);
}

#[test]
fn conjugate_gradients_solve_the_equations_of_either_side() {
    let shape = Shape { rows: 300, free: 3, dense: 2, repeated: 2, decades: 6.0, ..Shape::default() };
    for seed in 0..3 {
        for (equations, side) in
            [(Equations::shaped(shape, seed), Side::Rows), (tall(2000, 100, 10, seed), Side::Cols)]
        {
            assert_eq!(Side::of(&equations.matrix), side);
            let (residual, effort) = equations.refined(&equations.plan(System::Iterative));
            assert!(residual < 1e-9 && effort.cg_steps > 0, "{residual:e} on {side:?}, seed {seed}");
        }
    }
}

#[test]
fn theorem_4_2_the_error_is_of_order_epsilon() {
    let equations = Equations::random(8, 3, 0, 1);
    let ratios =
        [1e-2, 1e-4, 1e-6].map(|epsilon| equations.errors_with(System::Normal, epsilon, 0)[0] / epsilon);
    assert!(
        ratios[0] > 1e-3 && ratios.iter().all(|ratio| (ratio / ratios[2] - 1.0).abs() < 0.05),
        "{ratios:?}"
    );
}

#[test]
fn theorem_4_3_refinement_removes_the_error_for_any_epsilon() {
    let equations = Equations::random(8, 3, 0, 1);
    for epsilon in [1e-3, 1.0, 10.0] {
        let errors = equations.errors_with(System::Normal, epsilon, 600);
        assert!(errors[0] > 1e-5 && errors[1] < errors[0] && errors[600] < 1e-11, "epsilon {epsilon}");
    }
}

#[test]
fn dense_columns_form_a_dense_product_only_if_left_alone() {
    let equations = Equations::random(1000, 0, 3, 4);
    let nonzeros =
        |dense_columns| equations.plan(Choice { dense_columns, ..System::Auto.into() }).size.nonzeros;
    assert_eq!(nonzeros(DenseColumns::Off), 500_500.0);
    assert!(nonzeros(DenseColumns::Split) < 400_000.0);
    assert!(nonzeros(DenseColumns::Border) < 100_000.0 && nonzeros(DenseColumns::Auto) < 100_000.0);
    assert_eq!(equations.plan(System::Auto).describe(1000), "Augmented system of 1000 rows and 3 columns");
}

#[test]
fn the_normal_equations_border_a_few_dense_columns_and_split_many() {
    let chosen = |dense: usize, len: usize| {
        let mut builder = MatrixBuilder::new(dense * len, 0);
        (0..dense * len).for_each(|i| builder.push([(i, 1.0)]));
        (0..dense).for_each(|j| builder.push((j * len..(j + 1) * len).map(|i| (i, 1.0))));
        let (matrix, budget) = (TwoWay::from_cols(builder.finish()), unlimited());
        Plan::new(&matrix, System::Normal.into(), budget, &ThreadPool::new(1, None))
            .unwrap()
            .describe(dense * len)
    };
    assert_eq!(chosen(1, 500), "Normal equations of 500 rows, bordered by 1 columns");
    assert_eq!(chosen(40, 240), "Normal equations of 9960 rows, with 40 columns split");
    assert_eq!(chosen(40, 31), "Normal equations of 1240 rows");
}

/// A block of `rows` by `cols` with this `density`, beside a slack for each row. Each column comes with these `signs`.
fn with_block(rows: usize, cols: usize, density: f64, signs: &[f64]) -> Equations {
    let (rng, mut builder) = (&mut fastrand::Rng::with_seed(5), MatrixBuilder::new(rows, 0));
    for _ in 0..cols {
        let column: Vec<_> =
            (0..rows).map(|i| (i, rng.f64() - 0.5)).filter(|entry| 2.0 * entry.1.abs() < density).collect();
        signs.iter().for_each(|sign| builder.push(column.iter().map(|&(i, a)| (i, sign * a))));
    }
    (0..rows).for_each(|i| builder.push([(i, 1.0)]));
    Equations::of(TwoWay::from_cols(builder.finish()), 1, 4.0, rng)
}

#[test]
fn a_dense_block_leaves_a_factor_of_its_shorter_side() {
    for (rows, cols, density) in [(90, 700, 1.0), (130, 900, 0.4), (1500, 60, 1.0), (2000, 110, 0.4)] {
        for signs in [&[1.0][..], &[1.0, -1.0], &[-1.0, 1.0, -1.0]] {
            let equations = with_block(rows, cols, density, signs);
            let (plan, side) = (equations.plan(System::Auto), rows.min(cols) as f64);
            let case = format!("{rows} by {cols}, {density}, {signs:?}: {}", plan.describe(rows));
            assert!(plan.size.nonzeros <= side * (side + 1.0) / 2.0, "{case}");
            assert!(equations.refined(&plan).0 < 1e-9, "{case}");
        }
    }
}

/// Each column is a multiple of one of the last `reach` with one entry changed, or now and then a new one.
fn with_alike_cols(reach: usize, seed: u64) -> Equations {
    const ROWS: usize = 900;
    let (rng, mut cols) = (&mut fastrand::Rng::with_seed(seed), Vec::<Vec<f64>>::new());
    for j in 0..600 {
        let (mut column, ratio) = match j % 60 {
            0 => ((0..ROWS).map(|_| if rng.u8(..6) == 0 { rng.f64() + 0.5 } else { 0.0 }).collect(), 1.0),
            age => (cols[j - 1 - rng.usize(..reach.min(age))].clone(), [1.0, -1.0][rng.usize(..2)]),
        };
        column.iter_mut().for_each(|a: &mut f64| *a *= ratio);
        column[rng.usize(..ROWS)] = rng.f64() + 0.5;
        cols.push(column);
    }
    let mut builder = MatrixBuilder::new(ROWS, 0);
    cols.iter()
        .for_each(|column| builder.push(column.iter().copied().enumerate().filter(|entry| entry.1 != 0.0)));
    (0..ROWS).for_each(|i| builder.push([(i, 1.0)]));
    Equations::of(TwoWay::from_cols(builder.finish()), 3, 6.0, rng)
}

#[test]
fn columns_that_are_alike_are_subtracted_along_chains_and_trees() {
    for (reach, seed) in [(1, 0), (1, 1), (3, 2), (60, 3)] {
        let equations = with_alike_cols(reach, seed);
        let plan = equations.plan(System::Auto);
        let case = format!("{}; reach {reach}", plan.describe(900));
        assert!(case.contains("differences of columns"), "{case}");
        assert!(equations.refined(&plan).0 < 1e-9, "{case}");
    }
}
