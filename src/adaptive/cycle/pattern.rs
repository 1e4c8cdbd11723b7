//! What a channel's cycles expect of it, in its own units.

use serde::{Deserialize, Serialize};

use super::Sample;
use super::Timing;
use super::habits::relative_noise;
use super::profile::{Profile, sum_at};
use super::search::Findings;
use crate::channel::SHRINK;
use crate::durable::{self, Cycles};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Pattern {
    pub(super) timing: Timing,
    /// At least one, shortest first. Their sum has a root mean square of 1.
    pub(super) profiles: Vec<Profile>,
    /// That root mean square in the channel's units.
    pub swing: f64,
    /// How far the channel strays from one round to the next.
    pub stray: f64,
    /// How much the noise grows for each unit of the profile.
    growth: f64,
}

impl Pattern {
    /// The pattern of some `findings` from a grid with this `unit`, unless they are empty or flat.
    pub fn new(findings: Findings, timing: Timing, unit: f64) -> Option<Self> {
        let Findings { mut profiles, stray, growth, .. } = findings;
        let longest = profiles.last()?;
        let squares: f64 = (0..longest.values.len()).map(|at| sum_at(&profiles, longest.slot(at)).powi(2)).sum();
        let size = (squares / longest.values.len() as f64).sqrt();
        profiles.iter_mut().flat_map(|profile| &mut profile.values).for_each(|value| *value /= size);
        let swing = size * unit;
        // Near the largest float, taking a cycle out could overflow.
        (swing > 0.0 && swing < f64::MAX / 1e3).then_some(Self {
            timing,
            profiles,
            swing,
            stray: stray * unit,
            growth: growth * size,
        })
    }

    /// The profile at a `sample`. It has a root mean square of 1.
    pub fn height(&self, sample: &Sample) -> f64 {
        sum_at(&self.profiles, self.timing.slot(sample))
    }

    /// The size of the noise where the profile has this `height`, over its usual size.
    pub fn noise(&self, height: f64) -> f64 {
        relative_noise(self.growth, height)
    }

    /// Whether the noise grows with the cycle, as it does where the swing grows with the level.
    pub fn is_proportional(&self) -> bool {
        self.growth > 0.0
    }

    /// The length of each cycle in points, and in milliseconds if there are times.
    pub fn periods(&self) -> impl Iterator<Item = (f64, Option<f64>)> {
        self.profiles.iter().map(|profile| self.timing.lengths(profile.period))
    }

    /// The shortest period, in points.
    pub fn shortest(&self) -> f64 {
        self.timing.lengths(self.profiles[0].period).0
    }

    /// How many rounds of the `nth` cycle lie between the start of its history and a `sample`.
    pub fn rounds_until(&self, nth: usize, sample: &Sample) -> f64 {
        (self.timing.slot(sample) - self.profiles[nth].start) / self.profiles[nth].period
    }

    /// How many cycles it has.
    pub fn cycles(&self) -> usize {
        self.profiles.len()
    }

    pub fn durable(&self, channel: usize) -> Cycles {
        let profile = |Profile { period, start, values, .. }| durable::Profile { period, start, values };
        Cycles {
            channel,
            by_time: self.timing.by_clock,
            origin: self.timing.origin,
            slot_points: self.timing.points,
            slot_duration: self.timing.duration,
            profiles: self.profiles.iter().cloned().map(profile).collect(),
            amplitude: self.swing / SHRINK,
            between_rounds: self.stray / SHRINK,
            noise_growth: self.growth,
        }
    }

    /// The saved `cycles`, with slots counted from the `first` sample that is still known.
    pub fn restore(cycles: &Cycles, first: Option<&Sample>) -> Self {
        let mut timing = Timing {
            by_clock: cycles.by_time,
            origin: cycles.origin,
            points: cycles.slot_points,
            duration: cycles.slot_duration,
        };
        let passed = first.map_or(0.0, |first| timing.slot(first).round_ties_even());
        timing.origin += passed * timing.interval();
        let profile = |durable::Profile { period, start, values }| Profile {
            period,
            start: start - passed,
            values,
            months: timing.months().filter(|months| months.have(period)),
        };
        Self {
            timing,
            profiles: cycles.profiles.iter().cloned().map(profile).collect(),
            swing: cycles.amplitude * SHRINK,
            stray: cycles.between_rounds * SHRINK,
            growth: cycles.noise_growth,
        }
    }

    pub fn is_sound(&self) -> bool {
        !self.profiles.is_empty() && self.profiles.iter().all(|profile| profile.values.len() >= 2)
    }
}
