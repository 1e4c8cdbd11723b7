//! The part of a detector that depends on its method.

use serde::{Deserialize, Serialize};

use crate::adaptive::live::Adaptive;
use crate::channel::ChannelType;
use crate::classes::{ClassSummary, Restaurant};
use crate::durable::Learned;
use crate::options::{Method, Options};
use crate::paper::Predictive;
use crate::paper::posterior::Posterior;
use crate::stream::recent::Recent;
use crate::waveform::Waves;

/// Names the layout and the meaning of an engine's own saved section. Raise its number when either changes.
pub fn engine_id(options: &Options) -> &'static str {
    match options.method {
        _ if options.waveform.is_some() => "waveform/1",
        Method::Adaptive => "adaptive/9",
        _ => "paper/1",
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Model {
    Adaptive(Box<Adaptive>),
    /// `paper`, `fixed` and `bocpd`.
    Paper(Predictive),
    Waveform(Box<Waves>),
}

impl Model {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        match options.method {
            _ if options.waveform.is_some() => Self::Waveform(Box::new(Waves::new(options, types, slots))),
            Method::Adaptive => Self::Adaptive(Box::new(Adaptive::new(options, types))),
            _ => Self::Paper(Predictive::new(options, types, slots)),
        }
    }

    pub fn classes(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        match self {
            Self::Adaptive(model) => model.classes(types),
            Self::Paper(model) => model.classes(types),
            Self::Waveform(model) => model.classes(),
        }
    }

    /// Adds what it knows to the sections that are saved for any engine to read.
    pub fn record(&self, learned: &mut Learned, recent: &Recent) {
        match self {
            Self::Adaptive(model) => model.record(learned, recent),
            Self::Paper(model) => learned.classes = model.durable_classes(),
            Self::Waveform(model) => model.record(learned, recent),
        }
    }

    /// One that goes on from what another engine `learned`, unless that does not fit the stream.
    pub fn rebuild(
        learned: &Learned,
        options: &Options,
        (recent, next_index): (&Recent, u64),
        posterior: &mut Posterior,
    ) -> Option<Self> {
        let (width, capacity) = (recent.rows.width(), options.class_capacity());
        let fits = Restaurant::restore(&learned.classes, capacity).is_sound(capacity, next_index)
            && learned.classes.classes.iter().all(|class| class.channels.len() == width);
        if !fits {
            return None;
        }
        Some(match options.method {
            _ if options.waveform.is_some() => {
                Self::Waveform(Box::new(Waves::rebuild(learned, options, recent, posterior)?))
            }
            Method::Adaptive => Self::Adaptive(Box::new(Adaptive::rebuild(learned, options, recent, posterior))),
            _ => Self::Paper(Predictive::rebuild(learned, options, recent, posterior)?),
        })
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], slots: usize, next_index: u64) -> bool {
        match self {
            Self::Adaptive(model) => options.uses_default() && model.is_sound(options, types, next_index),
            Self::Paper(model) => model.is_sound(options, types, slots, next_index),
            Self::Waveform(model) => options.waveform.is_some() && model.is_sound(options, types, slots, next_index),
        }
    }
}
