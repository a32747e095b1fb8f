//! Conjugate gradients, for equations whose factor is dear.
//!
//! The preconditioner is a factor of the strong lines alone. Their number moves from one iteration
//! to the next, to balance the cost of the factor against that of the steps. The times are all predicted ones.

mod gram;
mod preconditioner;

pub(super) use gram::Side;

use super::{ENTRY_TIME, Effort, Safeguards};
use crate::error::Halt;
use crate::linalg::sparse::TwoWay;
use crate::runtime::ThreadPool;
use crate::runtime::memory::Budget;
use gram::Gram;
use preconditioner::{Draft, Preconditioner, Strengths};

/// A solve ends once its weighted error is below this, which leaves room for that of the regularisation, and its
/// energy is below the next share of the first.
const ERROR: f64 = 0.35;
const ENERGY_SHARE: f64 = 1e-3;
/// Below this share the steps only chase rounding. Refinement goes on from the true residual.
const LEAST_ENERGY_SHARE: f64 = 1e-16;
/// The first iterates weigh all lines alike. They need so many strong entries for each unknown, and so many steps.
const FIRST_ENTRIES: f64 = 1.5;
const FIRST_STEPS: f64 = 30.0;
/// The set-up, which is mostly serial, should take this share of the time of the steps.
const BALANCE: f64 = 0.5;
/// The time of a factor rises with about this power of the strong entries.
const STEEPNESS: f64 = 4.0;
/// The range of the factor by which those change in an iteration. Too dear a draft cuts them by the first.
const CHANGE: (f64, f64) = (0.7, 2.0);
const MOST_DRAFTS: usize = 5;
/// A draft is too dear if it would take this many times what the whole last iteration did.
const MOST_GROWTH: f64 = 3.0;
/// Predicted nanoseconds of a step for each line and unknown.
const LINE_TIME: f64 = 2.5;
const UNKNOWN_TIME: f64 = 5.0;

/// The predicted nanoseconds of a step, the preconditioner left out.
pub(super) fn step_time(matrix: &TwoWay, side: Side) -> f64 {
    let (rows, cols) = (matrix.rows.lines() as f64, matrix.cols.lines() as f64);
    let (lines, unknowns) = if side == Side::Rows { (cols, rows) } else { (rows, (cols - rows).max(0.0)) };
    1.5 * ENTRY_TIME * matrix.cols.nonzeros() as f64 + LINE_TIME * lines + UNKNOWN_TIME * unknowns
}

pub(super) struct ConjugateGradients<'a> {
    gram: Gram<'a>,
    preconditioner: Option<Preconditioner>,
    strengths: Strengths,
    /// The entries of the strong lines.
    most_entries: f64,
    /// What the present preconditioner took, what a step with it takes, and how many there have been.
    set_up_time: f64,
    product_time: f64,
    apply_time: f64,
    steps: f64,
    /// The weights of the residual's items.
    weights: Vec<f64>,
    /// The solution, the residual, the search direction and its image.
    vectors: [Vec<f64>; 4],
    pub effort: Effort,
}

impl<'a> ConjugateGradients<'a> {
    pub fn new(matrix: &'a TwoWay, side: Side) -> Self {
        let (gram, product_time) = (Gram::new(matrix, side), step_time(matrix, side));
        Self {
            preconditioner: None,
            strengths: Strengths::new(gram.weights.len()),
            most_entries: FIRST_ENTRIES * gram.own.len() as f64,
            set_up_time: FIRST_STEPS * product_time,
            product_time,
            apply_time: 0.0,
            steps: FIRST_STEPS,
            weights: vec![0.0; gram.own.len()],
            vectors: std::array::from_fn(|_| vec![0.0; gram.own.len()]),
            gram,
            effort: Effort::default(),
        }
    }

    /// What has been spent on the present diagonal.
    pub fn time(&self) -> f64 {
        self.set_up_time + self.steps * (self.product_time + self.apply_time)
    }

    /// Prepares for the diagonal `d`, unless that alone would take `most_time`. Says whether it did.
    pub fn prepare(
        &mut self,
        [d, weights]: [&[f64]; 2],
        safeguards: Safeguards,
        most_time: f64,
        budget: Budget,
        pool: &ThreadPool,
    ) -> Result<bool, Halt> {
        self.preconditioner = None;
        self.gram.set_diagonal(d, safeguards, pool);
        self.gram.select(weights, &mut self.weights);
        self.strengths.measure(&self.gram, pool);
        let affordable = MOST_GROWTH * self.time().max(FIRST_STEPS * self.product_time);
        let of_steps = self.time() - self.set_up_time;
        self.most_entries *=
            (BALANCE * of_steps / self.set_up_time).powf(1.0 / STEEPNESS).clamp(CHANGE.0, CHANGE.1);
        self.most_entries = self.most_entries.min(self.gram.lines.nonzeros() as f64);
        let mut spent = 0.0;
        for drafts in 1..=MOST_DRAFTS {
            let draft = Draft::new(&self.gram, &self.strengths, self.most_entries, pool)?;
            spent += draft.set_up_time();
            let time = draft.factor_time() + self.steps.min(FIRST_STEPS) * draft.solve_time();
            if time <= affordable.min(most_time) || (drafts == MOST_DRAFTS && time <= most_time) {
                (self.set_up_time, self.apply_time, self.steps) =
                    (draft.set_up_time() + draft.factor_time(), draft.solve_time(), 0.0);
                self.effort.note_factor(draft.size());
                self.preconditioner = Some(draft.factor(&mut self.gram, budget, pool)?);
                return Ok(true);
            }
            if spent > most_time {
                break;
            }
            self.most_entries *= CHANGE.0;
        }
        Ok(false)
    }

    /// Solves like a back end, but stops short once [`Self::time`] passes `most_time`.
    pub fn solve(
        &mut self,
        rhs: [&[f64]; 2],
        solution: &mut [f64],
        priced: Option<&mut [f64]>,
        most_time: f64,
        pool: &ThreadPool,
    ) {
        let most_steps = (most_time - self.set_up_time) / (self.product_time + self.apply_time);
        let Self { gram, preconditioner, weights, vectors: [found, residual, direction, image], .. } = self;
        let Some(preconditioner) = preconditioner else { return };
        gram.reduce(rhs, residual, pool);
        found.fill(0.0);
        direction.fill(0.0);
        let (mut first_energy, mut last_energy) = (None, 1.0);
        while pool.check().is_ok() {
            let preconditioned = preconditioner.apply(residual, pool);
            let [energy, error] =
                pool.sums([residual, preconditioned, weights], |[r, z, w]| [r * z, (r * w) * (r * w)]);
            let is_late = first_energy.is_some() && self.steps >= most_steps;
            let first = *first_energy.get_or_insert(energy);
            let share = if error <= ERROR * ERROR { ENERGY_SHARE } else { LEAST_ENERGY_SHARE };
            if is_late || energy.is_nan() || energy <= share * first.abs() {
                break;
            }
            let memory = energy / std::mem::replace(&mut last_energy, energy);
            pool.update(direction, [preconditioned], move |p, [z]| z + memory * p);
            gram.multiply(direction, image, pool);
            let length = energy / pool.dot(direction, image);
            self.steps += 1.0;
            self.effort.cg_steps += 1;
            if !(length > 0.0 && length.is_finite()) {
                break;
            }
            pool.add_scaled(found, length, direction);
            pool.add_scaled(residual, -length, image);
        }
        gram.expand(rhs[0], found, solution, priced, pool);
    }
}
