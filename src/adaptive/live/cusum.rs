//! A two-sided CUSUM of a channel's innovations. It is cheap enough for every value, and only ever calls a test.

use std::f64::consts::LN_2;

use serde::{Deserialize, Serialize};

use crate::adaptive::evidence::Null;
use crate::adaptive::history::Sample;
use crate::numeric::lanes::{clip, greater};

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Cusum {
    /// The forecast: a level at a clock, its slope, and the swing of the cycle.
    pub level: f64,
    pub clock: f64,
    slope: f64,
    pub swing: f64,
    /// The share of a surprise that the level takes up, and 1 over a surprise's usual size.
    gain: f64,
    per_surprise: f64,
    sums: [f64; 2],
    /// The same for a stream that sticks, which moves neither of those.
    stillness: f64,
}

impl Cusum {
    /// Starts again from a test's fit, whose level is that at `clock`.
    pub fn new(null: &Null, clock: f64) -> Self {
        let &Null { level, slope, swing, gain, surprise, .. } = null;
        Self {
            level,
            clock,
            slope,
            swing,
            gain,
            per_surprise: 1.0 / greater(surprise, f64::MIN_POSITIVE),
            sums: [0.0; 2],
            stillness: 0.0,
        }
    }

    /// One that suspects nothing, for a channel whose cycle has this `swing`.
    pub fn idle(swing: f64) -> Self {
        Self { swing, ..Self::default() }
    }

    /// Takes in a sample. Returns the log likelihood ratio for a shift of one standard deviation, or for stillness.
    pub fn observe(&mut self, sample: &Sample) -> f64 {
        let forecast = self.level + self.slope * (sample.clock - self.clock);
        let surprise = sample.value - self.swing * f64::from(sample.profile) - forecast;
        let standard = clip(surprise * self.per_surprise, -1e9, 1e9);
        // A spike moves the level no more than three standard deviations would.
        let taken = if standard.abs() > 3.0 { surprise * (3.0 / standard.abs()) } else { surprise };
        (self.level, self.clock) = (forecast + self.gain * taken, sample.clock);
        let standard = standard * f64::from(sample.weight.sqrt());
        self.sums = [greater(0.0, self.sums[0] + standard - 0.5), greater(0.0, self.sums[1] - standard - 0.5)];
        // A quarter of the ratio for a fall to a sixteenth, as rounded values often repeat.
        let stills = if self.per_surprise > 0.0 { LN_2 - 32.0 * standard * standard } else { 0.0 };
        self.stillness = greater(0.0, self.stillness + stills);
        greater(greater(self.sums[0], self.sums[1]), self.stillness)
    }
}
