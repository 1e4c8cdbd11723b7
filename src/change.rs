//! A change, as it is reported.

use serde::{Deserialize, Serialize};

use crate::durable::{Moved, Unreported};
use crate::summary::Summary;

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
    /// The `index` of the reported change that this one undoes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reverts: Option<u64>,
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

/// The results of many observations.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Batch {
    /// Each observation's class, or −1 where it has none.
    pub classes: Vec<i32>,
    /// Each observation's r*, held at `u32::MAX` past that.
    pub run_lengths: Vec<u32>,
    /// The changes confirmed, in order.
    pub changes: Vec<Change>,
}

impl Batch {
    pub(crate) fn with_capacity(rows: usize) -> Self {
        Self { classes: Vec::with_capacity(rows), run_lengths: Vec::with_capacity(rows), changes: Vec::new() }
    }

    pub(crate) fn record(&mut self, class: Option<u32>, run_length: u64) {
        self.classes.push(class.map_or(-1, |id| id as i32));
        self.run_lengths.push(run_length.try_into().unwrap_or(u32::MAX));
    }
}

/// A change is confirmed once its probability passes this.
pub(crate) const CONFIDENCE: f64 = 0.975;

/// Where a change is, by the posterior.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Placed {
    pub index: f64,
    /// That a segment began near `index`, rather than running on from before.
    pub probability: f64,
    pub interval: (f64, f64),
}

impl Placed {
    pub fn durable(self, time: Option<f64>, detected_at: f64, channels: Vec<Moved>) -> Unreported {
        let Self { index, probability, interval: (first, last) } = self;
        let (interval, detected_at) = ((first as u64, last as u64), detected_at as u64);
        Unreported { index: index as u64, time, interval, detected_at, probability, channels }
    }

    pub fn restore(&Unreported { index, probability, interval: (first, last), .. }: &Unreported) -> Self {
        Self { index: index as f64, probability, interval: (first as f64, last as f64) }
    }

    /// The change here, confirmed at the index `now`.
    pub fn change(self, time: Option<f64>, now: f64, size: f64, channels: Vec<ChannelChange>) -> Change {
        let Self { index, probability, interval: (first, last) } = self;
        let interval = (first.max(1.0) as u64, last.min(now) as u64);
        Change {
            index: index as u64,
            time,
            interval,
            detected_at: now as u64,
            probability,
            size,
            channels,
            reverts: None,
        }
    }
}
