//! The exact finish: Ye's finite termination (1992), as in section 6 of Shi and Jain.
//!
//! Near the optimum, the iterate shows which columns end on a bound. With those put there, the optimal
//! faces are two affine sets: `Ax = b` in the other columns, and `A'y = c` on the other columns. The
//! iterate is projected onto both. If the guess was right, all signs hold and the point is optimal.

mod partition;
mod project;

use project::Projector;

use super::{Ipm, StoppingTest, log};
use crate::error::Halt;
use crate::newton::Newton;
use crate::runtime::{Runtime, ThreadPool};

/// An iterate with a larger error says too little about the optimal faces.
const WORTH_TRYING: f64 = 1e-2;
/// By then the iterations have reached rounding, and show nothing new.
const MOST_TRIES: usize = 8;
/// The accuracy that the further iterations aim for.
const FURTHER_TOLERANCE: f64 = 1e-13;

/// Takes over from the loop, and tries the projection with one more iteration after each wrong guess.
pub(super) fn exactly(
    ipm: &mut Ipm,
    newton: &mut Newton,
    test: &mut dyn StoppingTest,
    Runtime { monitor, pool, .. }: Runtime,
) -> Result<(), Halt> {
    ipm.settings.tolerance = ipm.settings.tolerance.min(FURTHER_TOLERANCE);
    for tries in 1..=MOST_TRIES {
        if ipm.quality.errors.worst() > WORTH_TRYING {
            break;
        }
        if onto_faces(ipm, newton, pool).is_some_and(|(x, y)| test.offer_exact(&x, &y)) {
            monitor.log(1, format_args!("Finished exactly, at try {tries}"));
            return Ok(());
        }
        if tries == MOST_TRIES || ipm.form().cols() == 0 || !monitor.may_iterate() {
            break;
        }
        let step = ipm.iterate(newton, pool)?;
        log::iteration(monitor, ipm, Some(step));
    }
    monitor.log(1, format_args!("No exact finish: keeping the interior point"));
    Ok(())
}

/// The values and duals on the faces that the iterate is heading for, unless the guess proves wrong.
/// `newton` holds the diagonal and the factor of the last step, and is fit for the next step afterwards.
fn onto_faces(ipm: &Ipm, newton: &mut Newton, pool: &ThreadPool) -> Option<(Vec<f64>, Vec<f64>)> {
    let (form, point) = (ipm.form(), &ipm.point);
    let active = partition::guess(form, point, &newton.diagonal);
    let mut projector = Projector::new(form, &active, newton, pool);
    Some((projector.values(&point.x)?, projector.duals(&point.y)?))
}
