//! Checks on the user's whole model, as normalised: the only source of a status.

mod certifier;
mod exact;
mod optimality;
mod rays;
mod tolerances;

pub(crate) use certifier::{Certificate, Certifier, Goal};
pub(crate) use optimality::Checked;
pub(crate) use rays::bound_multipliers;
use tolerances::Tolerances;
