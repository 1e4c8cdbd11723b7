//! Arithmetic on plain slices, which knows nothing of streams.

pub mod lanes;
pub mod stats;
