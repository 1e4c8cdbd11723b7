//! What is known of a channel, apart from its changes.

use serde::{Deserialize, Serialize};

use super::Tentative;
use crate::adaptive::noise::Noise;
use crate::adaptive::sums::Sums;
use crate::adaptive::tuning;

/// What the rest of the detector knows of a channel.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub cycle: CycleSize,
    pub is_held: bool,
    /// The fewest readings in a segment.
    pub shortest: usize,
    /// How much lower than by default the odds of a candidate may be, and still matter.
    pub lenience: f64,
}

/// All that a look reads of a channel: its sums and its [`Traits`].
pub struct Ground<'a> {
    pub sums: &'a Sums,
    /// How it moves, with its changes and between them.
    pub all: &'a Noise,
    pub within: &'a Noise,
    pub cycle: CycleSize,
    pub is_held: bool,
    pub shortest: usize,
    pub lenience: f64,
}

impl<'a> Ground<'a> {
    pub fn new(sums: &'a Sums, all: &'a Noise, within: &'a Noise, traits: Traits) -> Self {
        let Traits { cycle, is_held, shortest, lenience } = traits;
        Self { sums, all, within, cycle, is_held, shortest, lenience }
    }
}

/// A cycle's shortest period in points, and its sizes in the readings' units. All are 0 with no cycle.
#[derive(Debug, Clone, Copy, Default)]
pub struct CycleSize {
    pub period: f64,
    pub amplitude: f64,
    pub between_rounds: f64,
    pub is_proportional: bool,
}

impl CycleSize {
    /// The scale whose blocks span between half a round and a whole one.
    pub fn scale(&self) -> usize {
        (self.period as u32).max(2).ilog2() as usize
    }
}

/// What the looks have made of a channel's noise.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Plainness {
    looks: f64,
    mess: f64,
}

impl Plainness {
    /// Takes in the look at a `change`, after multiplying the others by what is `kept` of them.
    pub fn learn(&mut self, change: &Tentative, kept: f64) {
        (self.looks, self.mess) = (kept * self.looks + 1.0, kept * self.mess + change.mess);
    }

    /// Whether the channel is plain noise about a level, with no cycle or trend.
    pub fn is_steady(&self, ground: &Ground) -> bool {
        let is_trending =
            ground.within.scales[3..].iter().any(|moves| moves.count >= 4.0 && moves.asymmetry()[0].abs() > 0.6);
        self.mess <= tuning::MESSY * self.looks && ground.cycle.period == 0.0 && !is_trending
    }
}
