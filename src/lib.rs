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

#[cfg_attr(feature = "training", allow(missing_docs, reason = "only the trainer sees inside"))]
mod adaptive;
mod calendar;
mod change;
mod channel;
mod classes;
mod detection;
mod detector;
mod durable;
mod engine;
mod error;
pub mod limits;
mod numeric;
mod options;
mod paper;
mod period;
mod recovery;
mod saved;
mod simulate;
mod stream;
mod summary;
#[cfg(test)]
mod testing;
#[cfg(feature = "wasm")]
mod wasm;
mod waveform;

#[cfg(feature = "training")]
#[doc(hidden)]
pub use adaptive::training;
pub use calendar::UtcOffset;
pub use change::{Batch, Change, ChangeKind, ChannelChange};
pub use channel::ChannelType;
pub use classes::ClassSummary;
pub use detection::{Detection, Segment, detect, detect_at};
pub use detector::{Detector, Step};
pub use error::Error;
pub use options::{Birth, Direction, Method, Options, Waveform};
pub use period::{Cycle, Period};
pub use simulate::{Scenario, Simulation, Simulator};
pub use summary::{Fitted, Summary};
