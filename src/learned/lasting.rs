//! `min_length`, where it is longer than a run of spikes: changes that follow closely are read as one, or as none.

use serde::{Deserialize, Serialize};

use super::effect::Effect;
use super::tuning;
use crate::change::Placed;
use crate::options::Options;

/// A confirmed change, with any that followed it too soon.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Chain {
    pub placed: Placed,
    pub clock: f64,
    /// The index of the last of them.
    pub since: f64,
    /// What they did together.
    pub effects: Vec<Effect>,
}

/// How many rows a segment must last, beyond what the search itself asks.
pub fn required_length(options: &Options) -> Option<f64> {
    options.min_length.filter(|&least| least > tuning::LONGEST_SPIKE_RUN as u64).map(|least| least as f64)
}

impl Chain {
    pub fn new(placed: Placed, clock: f64, effects: Vec<Effect>) -> Self {
        Self { placed, clock, since: placed.index, effects }
    }

    /// Whether its segment has lasted, if nothing ended it before this `index`.
    pub fn has_lasted(&self, index: f64, options: &Options) -> bool {
        index - self.since >= required_length(options).unwrap_or(0.0)
    }

    pub fn join(&mut self, later: Self) {
        if self.effects.is_empty() {
            *self = later;
            return;
        }
        self.since = later.since;
        for next in later.effects {
            match self.effects.iter().position(|effect| effect.channel == next.channel) {
                Some(nth) => _ = self.effects.splice(nth..=nth, self.effects[nth].then(next)),
                None => self.effects.push(next),
            }
        }
    }

    /// Whether it ends a segment that was long enough, and passes the user's limits.
    pub fn is_wanted(&self, options: &Options) -> bool {
        self.placed.index >= required_length(options).unwrap_or(0.0)
            && self.effects.iter().any(|effect| effect.meets_limits(options))
    }
}
