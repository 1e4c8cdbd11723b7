//! The data's own units, so that no user has to scale anything.

mod standard;

pub use standard::Standardiser;

/// Values that differ by less than this part of their size are taken to be equal.
pub const ROUNDING: f64 = 1e-14;
