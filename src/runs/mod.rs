//! Bayesian online change-point detection: the posterior over run lengths, and what each run predicts.

mod conjugate;
mod counts;
mod posterior;

pub use conjugate::{GammaPoisson, NormalGamma};
pub use counts::{LabelCounts, Prior};
pub use posterior::Posterior;
