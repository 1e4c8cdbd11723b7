//! The default method. A scan proposes places, and networks trained on a simulator give their odds.
//!
//! ```text
//! row, time → held → cycle → sums, noise → scan → place → look → measure → decision
//!                                                       shapes ↗
//! ```
//!
//! `live` drives these on a stream, and `hindsight` on a whole series.

mod cycle;
mod decision;
pub mod effect;
pub mod explain;
mod fit;
mod held;
pub mod hindsight;
pub mod lasting;
pub mod live;
mod look;
mod measure;
mod noise;
mod place;
mod scan;
mod shapes;
mod sums;
#[cfg(feature = "training")]
pub mod training;
mod tuning;
