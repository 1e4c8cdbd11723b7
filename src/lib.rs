//! Change-point detection that needs no scaling and no tuning.
//!
//! It finds changes of level, slope, spread and shape, and passes over cycles, spikes and steady trends. Use a
//! [`Detector`] on a stream, in constant time and memory per point, and [`detect`] on a whole series.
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
//! [`Detector::push_at`] and [`detect_at`] also take times, in milliseconds since 1970, for cycles to follow.
//!
//! # How it works
//!
//! The default method states its prior as a simulator, which draws series with many kinds of noise and change. Once any
//! cycle is taken out, a cheap scan proposes places where the series may have changed. Two small networks, trained on
//! the simulator alone, give the odds of a change at each. A few numbers, tuned on real series, decide which to report.
//!
//! Changes of shape and correlation come from latent classes that are learned online, after Moreno-Muñoz, Ramírez and
//! Artés-Rodríguez, *Continual Learning for Infinite Hierarchical Change-Point Detection*. [`Method`] also offers that
//! paper's own algorithm and its two baselines.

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
