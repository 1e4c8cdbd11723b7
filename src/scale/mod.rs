//! The data's own units, so that no user has to scale anything.

mod noise;
mod standard;

pub use noise::{Noise, typical_difference};
pub use standard::Standardiser;
