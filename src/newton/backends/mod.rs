//! The two standard ways to solve the Newton equations, and the matrix that both factorise.

pub(super) mod assembly;
pub(super) mod augmented;
pub(super) mod floors;
pub(super) mod normal;
