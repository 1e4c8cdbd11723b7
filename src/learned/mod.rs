//! The default method to come, which the `learned` feature puts in the place of `adaptive`. It borrows that one's cycles.
//!
//! A scan proposes places, and networks trained on a simulator give their odds.
//!
//! ```text
//! row, time → held → cycle → adjust → sums, noise → scan → place → view → network → measure → decision
//!                                                                  shapes, labels ↗
//! ```
//!
//! `watch`, `track` and `live` drive these on a stream, and `search`, `study` and `hindsight` on a whole series.

mod adjust;
mod decision;
pub mod detection;
mod effect;
mod explain;
mod fit;
mod fitted;
mod handover;
mod held;
mod hindsight;
mod labels;
mod lasting;
pub mod live;
mod measure;
mod network;
mod noise;
mod place;
mod profile;
mod regimes;
mod scan;
mod schedule;
mod search;
mod select;
mod shapes;
mod starts;
mod study;
mod sums;
mod tentative;
mod track;
#[cfg(feature = "training")]
pub mod training;
mod tuning;
mod view;
mod watch;
