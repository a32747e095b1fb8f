//! The optimality conditions, written out plainly.

use crate::Model;

const TOLERANCE: f64 = 1e-6;

/// Checks that the values `x` and row duals `y`, in the model's own sense, are feasible and
/// complementary, and that they reach `optimum`.
pub(crate) fn check_optimal(model: &Model, x: &[f64], y: &[f64], optimum: f64) -> Result<(), String> {
    assert_eq!((x.len(), y.len()), (model.num_cols(), model.num_rows()));
    let (sign, allowed_gap) = (model.sense.sign(), TOLERANCE * (1.0 + optimum.abs()));
    // A value, then a multiplier in the sense of minimising, each with the size of its terms.
    let check = |(value, size): (f64, f64), lower: f64, upper: f64, (dual, dual_size): (f64, f64)| {
        let feasible = value >= lower - TOLERANCE * size && value <= upper + TOLERANCE * size;
        let distance = if dual > 0.0 { value - lower } else { upper - value };
        let complementary = dual.abs() <= TOLERANCE * dual_size || dual.abs() * distance <= allowed_gap;
        if feasible && complementary && dual.is_finite() {
            Ok(())
        } else {
            Err(format!("{value:?} in [{lower:?}, {upper:?}] with the multiplier {dual:?}"))
        }
    };

    let mut activities = vec![(0.0, 1.0); y.len()];
    let mut objective = model.offset;
    for (j, column) in model.columns.iter().enumerate() {
        let (mut z, mut size) = (model.cost[j], 1.0 + model.cost[j].abs());
        for (i, a) in column {
            let (term, price) = (a * x[j], a * y[i as usize]);
            activities[i as usize].0 += term;
            activities[i as usize].1 += term.abs();
            z -= price;
            size += price.abs();
        }
        objective += model.cost[j] * x[j];
        check((x[j], 1.0 + x[j].abs()), model.col_lower[j], model.col_upper[j], (sign * z, size))
            .map_err(|fault| format!("column {j}: {fault}"))?;
    }
    for (i, activity) in activities.into_iter().enumerate() {
        check(activity, model.row_lower[i], model.row_upper[i], (sign * y[i], 1.0))
            .map_err(|fault| format!("row {i}: {fault}"))?;
    }
    if (objective - optimum).abs() <= allowed_gap {
        Ok(())
    } else {
        Err(format!("the objective is {objective:?}, not {optimum:?}"))
    }
}

#[test]
fn each_broken_condition_is_noticed() {
    // Minimise x0 + 2 x1 subject to x0 + x1 >= 1 and x >= 0.
    let mut model = Model::new();
    model.add_row(1.0, f64::INFINITY, &[]).unwrap();
    for cost in [1.0, 2.0] {
        model.add_col(cost, 0.0, f64::INFINITY, &[(0, 1.0)]).unwrap();
    }
    assert_eq!(check_optimal(&model, &[1.0, 0.0], &[1.0], 1.0), Ok(()));
    for (x, y, objective, fault) in [
        ([0.5, 0.0], 1.0, 0.5, "row 0"),
        ([2.0, 0.0], 1.0, 2.0, "row 0"),
        ([2.0, -1.0], 1.0, 0.0, "column 1"),
        ([0.0, 1.0], 1.0, 2.0, "column 1"),
        ([1.0, 0.0], 1.5, 1.0, "column 0"),
        ([1.0, 0.0], f64::NAN, 1.0, "column 0"),
        ([1.0, 0.0], 1.0, 1.1, "the objective"),
    ] {
        assert!(check_optimal(&model, &x, &[y], objective).unwrap_err().starts_with(fault), "{x:?} {y}");
    }
}
