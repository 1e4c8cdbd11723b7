//! `paper`, `fixed` and `bocpd`, and the run-length recursion that they share.

pub mod bocpd;
pub mod by_posterior;
mod conjugate;
pub mod counts;
pub mod hierarchical;
pub mod posterior;
pub mod traceback;

use serde::{Deserialize, Serialize};

use self::bocpd::Bocpd;
use self::hierarchical::Hierarchical;
use self::posterior::Posterior;
use crate::channel::ChannelType;
use crate::classes::ClassSummary;
use crate::durable::{Classes, Learned};
use crate::options::{Method, Options};
use crate::stream::Stream;
use crate::stream::recent::Recent;

/// What the runs predict.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Predictive {
    /// The class that a row joins: `paper` and `fixed`.
    Hierarchical(Box<Hierarchical>),
    /// The row itself.
    Bocpd(Bocpd),
}

impl Predictive {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        match options.method {
            Method::Bocpd => Self::Bocpd(Bocpd::new(options, types, slots)),
            _ => Self::Hierarchical(Box::new(Hierarchical::new(options, types, slots))),
        }
    }

    /// Takes in the stream's newest row. Returns its class.
    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) -> Option<u32> {
        match self {
            Self::Hierarchical(model) => Some(model.step(stream, posterior)),
            Self::Bocpd(model) => {
                model.step(stream, posterior);
                None
            }
        }
    }

    pub fn classes(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        match self {
            Self::Hierarchical(model) => model.classes(types),
            Self::Bocpd(_) => Vec::new(),
        }
    }

    pub fn durable_classes(&self) -> Classes {
        if let Self::Hierarchical(model) = self { model.classes.durable(&model.units) } else { Classes::default() }
    }

    /// One with the `learned` classes, whose runs have read the `recent` rows since the last change.
    pub fn rebuild(learned: &Learned, options: &Options, recent: &Recent, posterior: &mut Posterior) -> Option<Self> {
        let (rows, mut rebuilt) = (&recent.rows, Self::new(options, &recent.rows.types, posterior.slots()));
        let adopt = |rebuilt: &mut Self| match rebuilt {
            Self::Hierarchical(model) => model.adopt(&learned.classes, options, &rows.types),
            Self::Bocpd(_) => Some(()),
        };
        adopt(&mut rebuilt)?;
        let start = learned.changes.unreported.as_ref().map_or(recent.last_change.index, |held| held.index as f64);
        posterior.restart(start);
        for at in rows.position(start + 1.0)..rows.len() {
            let row: Vec<f64> = rows.row(at).collect();
            rebuilt.step(&Stream { options, rows, row: &row, index: rows.indices[at], time: None }, posterior);
        }
        // The saved classes have learned from those rows already.
        adopt(&mut rebuilt)?;
        Some(rebuilt)
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], slots: usize, next_index: u64) -> bool {
        match (self, options.method) {
            (Self::Hierarchical(model), Method::Paper | Method::Fixed) => {
                model.is_sound(options, types, slots, next_index)
            }
            (Self::Bocpd(model), Method::Bocpd) => model.is_sound(types, slots),
            _ => false,
        }
    }
}
