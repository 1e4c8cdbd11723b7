//! Changes in the shape of a repeating signal: the paper's two levels, with a short window as the observation.
//!
//! A channel becomes a `signal`, whose windows are `shape`s. `kmeans` sorts those of a stretch into classes, and
//! `evidence` weighs each place where the stretch could be cut. `live` and `hindsight` decide which stretches to weigh.

mod evidence;
mod hindsight;
mod kmeans;
mod live;
mod online;
mod shape;
mod signal;
mod stretch;

pub use hindsight::detect;
pub use live::Waves;

use crate::options::{Options, Waveform};

/// The threshold on the evidence, in nats, when the classes were learned on a whole series with all its shapes.
const SERIES_THRESHOLD: f64 = 22.0;
/// Classes learned on a segment or two alone are fine enough to see its ordinary variety, so they must show more.
const LOCAL_THRESHOLD: f64 = 36.0;
/// With hindsight, such a segment has been searched once already.
const SEGMENT_THRESHOLD: f64 = 44.0;
/// The fewest windows in a segment, unless `min_length` allows fewer.
const LEAST_WINDOWS: usize = 48;

/// What the options mean for waveforms.
#[derive(Clone, Copy)]
struct Settings {
    /// In points, if it is given.
    window: Option<usize>,
    min_length: Option<f64>,
    /// What each threshold is multiplied by.
    strictness: f64,
}

impl Settings {
    fn new(options: &Options) -> Self {
        let window = if let Some(Waveform::Window(points)) = options.waveform { Some(points as usize) } else { None };
        // The prior log odds against a change, beyond the default's. `sensitivity` moves them by up to 8 either way.
        let scepticism = -libm::log(options.hazard() * 1e6).clamp(-16.0, 64.0);
        let min_length = options.min_length.map(|points| points as f64);
        Self { window, min_length, strictness: libm::exp(scepticism / 10.0) }
    }

    /// How many rows are weighed at a time.
    fn reach(self) -> usize {
        (32 * self.window.unwrap_or(0)).max(8192)
    }

    /// Whether a segment from one index to another is to be passed over.
    fn is_brief(self, start: f64, end: f64) -> bool {
        end - start < self.min_length.unwrap_or(0.0)
    }
}
