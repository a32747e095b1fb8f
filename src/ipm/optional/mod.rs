//! The papers' variants: McShane's method as Gondzio and Tachat give it, and Stojković and Stanimirović's
//! shrinking and stabilisation. The default path can be read without them.

pub(super) mod mcshane;
pub(super) mod reshape;
