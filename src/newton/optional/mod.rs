//! The papers' back ends: Gondzio and Tachat's split and bordered dense columns, and Spedicato and Bonomi's
//! extended system. The default path can be read without them.

pub(super) mod border;
pub(super) mod huang;
pub(super) mod schur;
pub(super) mod split;
