//! Change-point detection on latent classes learned online.
//!
//! Each observation joins a class from a Chinese-restaurant process, and Bayesian online change-point detection runs
//! on those classes, after Moreno-Muñoz, Ramírez and Artés-Rodríguez, *Continual Learning for Infinite Hierarchical
//! Change-Point Detection*. Use a [`Detector`] on a stream, and [`detect`] on a whole series.
//!
//! ```
//! use shiftpoint::{Detector, Options};
//!
//! let mut detector = Detector::new(Options::default())?;
//! let mut found = Vec::new();
//! for value in [[100.0; 12], [10.0; 12]].concat() {
//!     found.extend(detector.push(&[value])?.change);
//! }
//! assert_eq!(found.len(), 1);
//! assert_eq!(found[0].index, 12);
//! # Ok::<(), shiftpoint::Error>(())
//! ```
//!
//! A row is a slice with one number per channel. NaN is a missing cell, and a category is a code counted from 0.
//! A time is in milliseconds since 1970.

// In the default method a row flows through `cycle`, `history`, `noise`, `evidence`, `decision` and `changes`, with
// `classes` beside them. `methods` drives these live, and `hindsight` over a whole series.
mod ablation;
mod changes;
mod channel;
mod classes;
mod clock;
mod cycle;
mod decision;
mod detector;
mod error;
mod evidence;
mod hindsight;
mod history;
mod lanes;
pub mod limits;
mod methods;
mod noise;
mod options;
mod period;
mod point;
mod rows;
mod runs;
mod saved;
mod scale;
mod simulate;
mod stats;
mod summary;
#[cfg(test)]
mod testing;
mod tuning;
#[cfg(feature = "wasm")]
mod wasm;
mod waveform;

pub use changes::{Change, ChangeKind, ChannelChange};
pub use channel::ChannelType;
pub use classes::ClassSummary;
pub use detector::{Batch, Detector, Step};
pub use error::Error;
pub use hindsight::{Detection, Fitted, Segment, detect, detect_at};
pub use options::{Birth, Direction, Method, Options, Waveform};
pub use period::{Cycle, Period};
pub use simulate::{Scenario, Simulation, Simulator};
pub use summary::Summary;
