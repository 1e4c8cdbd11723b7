//! `min_length`, where it is longer than a run of spikes: changes that follow closely are read as one, or as none.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::effect::Effect;
use super::tuning;
use crate::change::Placed;
use crate::numeric::lanes::{extremes, greater, lesser};
use crate::options::Options;
use crate::stream::rows::Rows;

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
    options.min_length.filter(|&least| least > tuning::SHORTEST_SEGMENT as u64).map(|least| least as f64)
}

impl Chain {
    pub fn new(placed: Placed, clock: f64, effects: Vec<Effect>) -> Self {
        Self { placed, clock, since: placed.index, effects }
    }

    /// Keeps each step's levels among the values in a `span` of the `rows`, where that shows both of its sides.
    pub fn confine(&mut self, rows: &Rows, span: Range<usize>) {
        let at = rows.position(self.placed.index).clamp(span.start, span.end);
        for effect in &mut self.effects {
            let [before, after] = [span.start..at, at..span.end].map(|side| extremes(rows.cells(effect.channel, side)));
            // A sparse channel that changed with the others is reported a row later, and its old level lies further back.
            if before.0 <= before.1 && rows.indices[span.start] + 1.0 < self.placed.index {
                effect.confine((lesser(before.0, after.0), greater(before.1, after.1)));
            }
        }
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
