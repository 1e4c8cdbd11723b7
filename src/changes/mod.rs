//! From a run-length posterior to a confirmed, explained change.

mod by_posterior;
mod effect;
mod explain;
mod recent;

use serde::{Deserialize, Serialize};

pub use by_posterior::{Held, MISPLACEMENT, Placed, confirm_by_posterior, resumes};
pub use effect::{Context, Effect, Line};
pub use explain::effects;
pub use recent::Recent;

use crate::Summary;

/// A confirmed change. It is final: never moved, withdrawn or reported twice.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Change {
    /// The first point of the new segment, counting from 0 with missing observations included.
    pub index: u64,
    /// The time of `index`, when times are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
    /// The first and last index of a range that holds the true start 9 times in 10.
    pub interval: (u64, u64),
    /// The point at which the change was confirmed. With hindsight, the last point of the new segment.
    pub detected_at: u64,
    /// The posterior probability, under the method's own model, that a change began at or near `index`.
    pub probability: f64,
    /// How far the stream moved, in units of its ordinary noise. It ranks changes, across kinds too.
    pub size: f64,
    /// What moved, strongest first.
    pub channels: Vec<ChannelChange>,
}

/// How one channel differs across a change.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ChannelChange {
    /// The channel's position in a row.
    pub channel: usize,
    /// What moved most.
    pub kind: ChangeKind,
    /// The move in level at the change, in the data's units, net of any cycle and trend. `None` for categories.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<f64>,
    /// `shift` as a share of the level just before. `None` if that is about 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relative_shift: Option<f64>,
    /// The segment that ended.
    pub before: Summary,
    /// The new segment, up to `detected_at`.
    pub after: Summary,
}

/// What moved most in a channel.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ChangeKind {
    /// The mean.
    Level,
    /// The standard deviation.
    Spread,
    /// The slope.
    Trend,
    /// The shares of categories, the shape of the values, or how channels move together.
    Distribution,
}

/// A change whose channels have yet to be summarised.
#[derive(Debug, Clone, Default)]
pub struct Found {
    pub placed: Placed,
    /// The clock at its index, where the evidence has it.
    pub clock: Option<f64>,
    /// What moved, strongest first.
    pub effects: Vec<Effect>,
    /// Whether the latent classes decided it.
    pub by_classes: bool,
    /// Whether it only ends something shorter than `min_length`. It starts a segment, but is not reported.
    pub passed_over: bool,
    /// The change as it is to be reported, from a method that keeps its own history and applies the limits itself.
    pub explained: Option<Box<Change>>,
}

impl Found {
    pub fn explained(change: Change) -> Self {
        Self { explained: Some(Box::new(change)), ..Self::default() }
    }
}

/// Where the current segment began, and when that became known.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Confirmed {
    pub index: f64,
    pub detected_at: f64,
}

/// A change is confirmed once its probability passes this.
pub const CONFIDENCE: f64 = 0.975;
