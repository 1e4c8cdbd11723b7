//! What goes into the running sums, and what is read from them.

use serde::{Deserialize, Serialize};

use crate::numeric::lanes::greater;

/// A position counts readings from 0.
pub type Position = i64;
/// What a reading adds to the sums: its value, its roughness, its cycle and its clock.
pub type Entry = [f64; 4];

/// The standard deviation of normal noise over the square of its mean root size.
pub const SD_PER_ROUGHNESS: f64 = 1.479;

/// One value of a channel, net of its cycle.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Reading {
    pub index: f64,
    /// The time, or the index in a stream that has none.
    pub clock: f64,
    pub value: f64,
    /// What the cycle adds here, and the size of the noise at this phase over its usual size.
    pub cycle: f64,
    pub phase_noise: f64,
}

impl Reading {
    /// One that has no cycle.
    pub fn plain(index: f64, clock: f64, value: f64) -> Self {
        Self { index, clock, value, cycle: 0.0, phase_noise: 1.0 }
    }
}

/// The means of some consecutive readings.
#[derive(Debug, Clone, Copy, Default)]
pub struct Block {
    pub count: f64,
    /// Of the winsorised values.
    pub mean: f64,
    /// Of the root of each second difference's size. Trends leave it alone, and spikes move it little.
    pub roughness: f64,
    pub cycle: f64,
    pub clock: f64,
}

impl Block {
    /// The standard deviation that white noise of this roughness has.
    pub fn noise(&self) -> f64 {
        SD_PER_ROUGHNESS * self.roughness * self.roughness
    }
}

/// The sums of the entries before a position.
#[derive(Debug, Clone, Copy)]
pub struct Totals(pub Position, pub Entry);

impl Totals {
    /// The block from here up to `end`. An empty one has the means 0.
    #[inline]
    pub fn until(self, end: Self) -> Block {
        let count = (end.0 - self.0) as f64;
        let per_reading = 1.0 / greater(count, 1.0);
        let [mean, roughness, cycle, clock] = std::array::from_fn(|nth| (end.1[nth] - self.1[nth]) * per_reading);
        Block { count, mean, roughness, cycle, clock }
    }
}
