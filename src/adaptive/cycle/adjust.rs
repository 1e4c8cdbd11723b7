//! Takes a cycle out of a channel's values. The cycle's amplitude is followed, as it often grows with the level.

use serde::{Deserialize, Serialize};

use super::Pattern;
use super::Sample;
use crate::adaptive::look::CycleSize;
use crate::adaptive::sums::Reading;
use crate::numeric::lanes::{clip, greater, lesser};

/// The amplitude is fitted on about this many rounds, and on at least this many values.
const ROUNDS: f64 = 2.0;
const VALUES: f64 = 24.0;

/// A running regression of the values on the profile, after both have lost their slow parts.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Adjuster {
    /// The cycle's amplitude, or 0 before any.
    amplitude: f64,
    /// The running means of the adjusted value, of the profile and of the profile's squared deviation.
    level: f64,
    profile: f64,
    squares: f64,
    /// The mean size of the adjusted value's deviation.
    deviation: f64,
    count: f64,
    /// The last sample, its cycle, and the swing of the pattern that gave that.
    last: Option<(Sample, f64, f64)>,
    /// What is left of the jump between one fit of the pattern and the next, which would look like a step.
    seam: f64,
}

impl Adjuster {
    pub fn adjust(&mut self, pattern: Option<&Pattern>, sample: Sample) -> Reading {
        let Sample { index, clock, value, .. } = sample;
        let Some(pattern) = pattern else {
            self.count = 0.0;
            return Reading::plain(index, clock, value);
        };
        let (profile, period) = (pattern.height(&sample), pattern.shortest());
        if self.count == 0.0 {
            *self = Self {
                amplitude: pattern.swing,
                level: value - pattern.swing * profile,
                profile,
                squares: 0.5,
                ..Self::default()
            };
        }
        self.count += 1.0;
        if let Some((last, cycle, _)) = self.last.filter(|last| last.2 != pattern.swing) {
            // Two fits may also put an edge a point apart, and that is no lasting difference.
            self.seam =
                clip(cycle - self.amplitude * pattern.height(&last), -3.0 * self.deviation, 3.0 * self.deviation);
        }
        self.seam *= greater(1.0 - 4.0 / period, 0.0);
        let cycle = self.amplitude * profile + self.seam;
        self.last = Some((sample, cycle, pattern.swing));
        let (quick, slow) = (lesser(8.0 / period, 0.5), 1.0 / greater(ROUNDS * period, VALUES));
        let (surprise, lever) = (value - cycle - self.level, profile - self.profile);
        // A step or a spike moves the amplitude no more than ordinary noise does.
        let limit = 2.5 * self.deviation;
        self.deviation += (surprise.abs() - self.deviation) * greater(slow, 1.0 / self.count);
        self.squares += slow * (lever * lever - self.squares);
        let change = slow * clip(surprise, -limit, limit) * lever / greater(self.squares, 0.05);
        self.amplitude = clip(self.amplitude + change, 0.0, 8.0 * pattern.swing);
        self.profile += quick * lever;
        self.level += quick * surprise - change * self.profile;
        Reading { index, clock, value: value - cycle, cycle, phase_noise: pattern.noise(profile) }
    }
}

pub fn cycle_size(pattern: Option<&Pattern>) -> CycleSize {
    pattern.map_or_else(CycleSize::default, |pattern| CycleSize {
        period: pattern.shortest(),
        amplitude: pattern.swing,
        between_rounds: pattern.stray,
        is_proportional: pattern.is_proportional(),
    })
}
