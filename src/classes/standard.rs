//! The centre and standard deviation that `paper`, `fixed` and `bocpd` work in: given, or those of all points so far.

use serde::{Deserialize, Serialize};

use crate::options::{Options, for_channel};
use crate::stream::tally::Numbers;

/// Standardised values are held within this, so that their fourth powers are finite.
const LARGEST: f64 = 1e50;

/// One channel's centre and scale.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Standardiser {
    seen: Numbers,
    given_center: Option<f64>,
    given_scale: Option<f64>,
}

impl Standardiser {
    pub fn new(options: &Options, channel: usize) -> Self {
        let given = |values| for_channel(values, channel);
        Self { seen: Numbers::default(), given_center: given(&options.center), given_scale: given(&options.scale) }
    }

    pub fn learn(&mut self, value: f64) {
        self.learn_all(Numbers::one(value));
    }

    pub fn learn_all(&mut self, values: Numbers) {
        self.seen = self.seen.merge(values);
    }

    pub fn center(&self) -> f64 {
        self.given_center.unwrap_or(self.seen.mean)
    }

    pub fn scale(&self) -> f64 {
        self.given_scale.unwrap_or(self.seen.sd)
    }

    /// Whether the channel has been constant, and so can tell nothing yet.
    pub fn is_flat(&self) -> bool {
        self.scale() <= f64::MIN_POSITIVE
    }

    /// The value in standard units; 0 while the channel has been constant.
    pub fn standardise(&self, value: f64) -> f64 {
        let half = value / 2.0 - self.center() / 2.0;
        if self.is_flat() { 0.0 } else { (half / self.scale() * 2.0).clamp(-LARGEST, LARGEST) }
    }

    /// A standardised value, back in the data's units.
    pub fn unstandardise(&self, standard: f64) -> f64 {
        self.center() + standard * self.scale()
    }
}
