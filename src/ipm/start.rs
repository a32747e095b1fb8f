//! Mehrotra's starting point (1992): least-squares solutions of both sets of equations, moved well inside.

use super::iterate::Iterate;
use super::parameters::start::{FREE_WEIGHT, IGNORED_DISTANCE, LEAST_SHIFT, OVERSHOOT};
use crate::error::Halt;
use crate::ipm::standard::Standard;
use crate::newton::Newton;
use crate::runtime::ThreadPool;

pub(super) fn starting_point(lp: &Standard, newton: &mut Newton, pool: &ThreadPool) -> Result<Iterate, Halt> {
    let [x, y, reduced_costs] = least_squares(lp, newton, pool)?;
    let (mut s, mut z) = (Vec::with_capacity(lp.bounds.len()), Vec::with_capacity(lp.bounds.len()));
    let boxed = &lp.sides[1].cols;
    for side in &lp.sides {
        for (j, bound) in pool.polled(side.cols.clone().zip(&lp.bounds[side.pairs.clone()])) {
            let multiplier = side.sign * reduced_costs[j];
            s.push(side.sign * (x[j] - bound));
            z.push(if boxed.contains(&j) { multiplier.max(0.0) } else { multiplier });
        }
    }

    let far = IGNORED_DISTANCE * x.iter().fold(1.0_f64, |most, x| most.max(x.abs()));
    let near = || s.iter().zip(&z).filter(|(s, _)| **s <= far);
    let shift = |least: f64| (-OVERSHOOT * least).max(LEAST_SHIFT);
    let mut primal_shift = shift(near().fold(0.0, |least, (s, _)| s.min(least)));
    let mut dual_shift = shift(near().fold(0.0, |least, (_, z)| z.min(least)));
    pool.poll();
    let (mut products, mut s_sum, mut z_sum) = (0.0, 0.0, 0.0);
    for (s, z) in near().map(|(s, z)| (s + primal_shift, z + dual_shift)) {
        (products, s_sum, z_sum) = (products + s * z, s_sum + s, z_sum + z);
    }
    if products > 0.0 {
        primal_shift += 0.5 * products / z_sum;
        dual_shift += 0.5 * products / s_sum;
    }
    for (s, z) in pool.polled(s.iter_mut().zip(&mut z)) {
        let share = if *s > far { (far + primal_shift) / (*s + primal_shift) } else { 1.0 };
        *z = share * (*z + dual_shift).max(dual_shift / 3.0);
        *s += primal_shift;
    }
    Ok(Iterate { x, y, s, z })
}

/// The `x` with `Ax = b` nearest to the least point within the bounds, and the `y` with the least
/// reduced costs `c - A'y`, which come third.
fn least_squares(lp: &Standard, newton: &mut Newton, pool: &ThreadPool) -> Result<[Vec<f64>; 3], Halt> {
    let cols = lp.cols();
    newton.diagonal.fill(1.0);
    newton.diagonal[..lp.free_cols()].fill(FREE_WEIGHT);
    newton.weights.fill(0.0);
    newton.factor(&vec![1.0; cols], pool)?;

    let mut x = vec![0.0; cols];
    for side in &lp.sides {
        for (x, &bound) in x[side.cols.clone()].iter_mut().zip(&lp.bounds[side.pairs.clone()]) {
            if side.sign * (*x - bound) < 0.0 {
                *x = bound;
            }
        }
    }
    let (mut rhs, mut solution) = (vec![0.0; cols + lp.rows()], vec![0.0; cols + lp.rows()]);
    pool.per_line(&lp.matrix.rows, [&mut rhs[cols..]], |row, i| [lp.rhs[i] - row.dot(&x)]);
    newton.solve(&rhs, &mut solution, pool);
    pool.add_scaled(&mut x, 1.0, &solution);

    rhs[..cols].copy_from_slice(&lp.cost);
    rhs[cols..].fill(0.0);
    newton.solve(&rhs, &mut solution, pool);
    let y = solution.split_off(cols);
    pool.per_line(&lp.matrix.cols, [&mut solution], |line, j| [lp.cost[j] - line.dot(&y)]);
    Ok([x, y, solution])
}
