//! The prior of the default method to come, and the trainer of its networks. README.md says how they work.

pub mod dice;
pub mod examples;
pub mod fit;
pub mod prior;
