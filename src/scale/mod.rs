//! The data's own units, so that no user has to scale anything.

mod differences;
mod noise;
mod standard;

pub use differences::Differences;
pub use noise::Noise;
pub use standard::Standardiser;
