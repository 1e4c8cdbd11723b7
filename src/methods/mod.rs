//! The four methods. Each takes a row through the same stages: scale, class, run-length posterior, confirmed change.

mod adaptive;
mod bocpd;
mod hierarchical;

use serde::{Deserialize, Serialize};

use crate::changes::{Confirmed, Found, confirm_by_posterior};
use crate::rows::Rows;
use crate::runs::Posterior;
use crate::waveform::Waves;
use crate::{ChannelType, ClassSummary, Method, Options};
pub use adaptive::{Adaptive, LABELLED_ROWS, Online, Setting, Track};
pub use bocpd::Bocpd;
pub use hierarchical::Hierarchical;

/// What a method knows of the stream when a row arrives.
pub struct Stream<'a> {
    pub options: &'a Options,
    /// The latest rows. The last is the one that has just arrived.
    pub rows: &'a Rows,
    /// That last row, and its index.
    pub row: &'a [f64],
    pub index: f64,
    /// Its time, in a stream that has times. It is never less than the one before.
    pub time: Option<f64>,
    /// Whether changes are reported as they come. Hindsight decides and explains them later.
    pub live: bool,
    pub last_change: Confirmed,
}

impl Stream<'_> {
    /// Starts a run at this row and returns its slot. The first row needs none: the stream's own run starts there.
    fn begin_run(&self, posterior: &mut Posterior) -> Option<usize> {
        (self.rows.len() > 1).then(|| posterior.begin(self.index, self.options.hazard(), posterior.best()))
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Model {
    Adaptive(Box<Adaptive>),
    /// `paper` and `fixed`.
    Hierarchical(Box<Hierarchical>),
    Bocpd(Bocpd),
    Waveform(Box<Waves>),
}

impl Model {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        match options.method {
            _ if options.waveform.is_some() => Self::Waveform(Box::new(Waves::new(options, types, slots))),
            Method::Adaptive => Self::Adaptive(Box::new(Adaptive::new(options, types))),
            Method::Paper | Method::Fixed => Self::Hierarchical(Box::new(Hierarchical::new(options, types, slots))),
            Method::Bocpd => Self::Bocpd(Bocpd::new(options, types, slots)),
        }
    }

    /// Takes in the stream's newest row. Returns its class, and the change that it confirms.
    /// `adaptive` closes its own segments, so the detector steps it directly.
    #[inline(always)]
    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) -> (Option<u32>, Option<Found>) {
        let class = match self {
            Self::Adaptive(_) => return (None, None),
            Self::Waveform(model) => {
                let (class, change) = model.step(stream, posterior);
                return (Some(class), change.map(Found::explained));
            }
            Self::Hierarchical(model) => Some(model.step(stream, posterior)),
            Self::Bocpd(model) => {
                model.step(stream, posterior);
                None
            }
        };
        (
            class,
            stream
                .live
                .then(|| confirm_by_posterior(posterior, stream.rows, stream.last_change, stream.options))
                .flatten(),
        )
    }

    pub fn classes(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        match self {
            Self::Adaptive(model) => model.online.classes.summaries(types),
            Self::Hierarchical(model) => model.classes(types),
            Self::Waveform(model) => model.classes(),
            Self::Bocpd(_) => Vec::new(),
        }
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], slots: usize, next_index: u64) -> bool {
        match (self, options.method) {
            (Self::Waveform(model), _) => {
                options.waveform.is_some() && model.is_sound(options, types, slots, next_index)
            }
            _ if options.waveform.is_some() => false,
            (Self::Adaptive(model), Method::Adaptive) => model.is_sound(options, types, next_index),
            (Self::Hierarchical(model), Method::Paper | Method::Fixed) => {
                model.is_sound(options, types, slots, next_index)
            }
            (Self::Bocpd(model), Method::Bocpd) => model.is_sound(types, slots),
            _ => false,
        }
    }
}
