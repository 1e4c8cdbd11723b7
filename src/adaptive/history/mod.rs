//! A channel's past as the tests read it: its latest values one by one, and ever coarser means further back.

mod spikes;

use serde::{Deserialize, Serialize};
pub use spikes::{Cleaned, Cleaning, SpikeFilter};

use crate::channel::{SHRINK, finite};
use crate::durable::Mean;

/// This many values on each side of the point of interest keep a bin each.
const SINGLE: f64 = 24.0;
/// Further away, a bin holds at most this part of the values that lie between.
const COARSENESS: f64 = 1.0 / 6.0;
/// A live history forgets what lies before this many bins, which is about 5,000 values.
pub const MOST_BINS: usize = 80;

/// One value of a channel.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Sample {
    pub index: f64,
    /// The time, or the index in a stream that has none.
    pub clock: f64,
    pub value: f64,
    /// The cycle's profile here. It has a root mean square of 1, and is 0 with no cycle.
    pub profile: f32,
    /// The precision of the noise here, over its usual precision.
    pub weight: f32,
}

impl Sample {
    pub fn new(index: f64, clock: f64, value: f64) -> Self {
        Self { index, clock, value, profile: 0.0, weight: 1.0 }
    }
}

/// The weighted means of some consecutive values.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Bin {
    /// The index and the clock of the first value.
    pub index: f64,
    pub first_clock: f64,
    pub clock: f64,
    pub mean: f64,
    /// The mean absolute second difference, scaled as if it were one value's noise. Trends leave it alone.
    pub roughness: f64,
    pub profile: f32,
    pub count: f32,
    pub weight: f32,
    /// How many second differences `roughness` averages.
    pub differences: f32,
}

impl Bin {
    pub fn of(sample: &Sample) -> Self {
        let &Sample { index, clock, value: mean, profile, weight } = sample;

        Self { index, first_clock: clock, clock, mean, roughness: 0.0, profile, count: 1.0, weight, differences: 0.0 }
    }

    pub fn merge(self, later: Self) -> Self {
        let (weight, differences) = (self.weight + later.weight, self.differences + later.differences);
        let (share, rough_share) =
            (f64::from(later.weight) / f64::from(weight), later.differences / differences.max(1.0));
        Self {
            clock: self.clock + share * (later.clock - self.clock),
            mean: self.mean + share * (later.mean - self.mean),
            roughness: self.roughness + f64::from(rough_share) * (later.roughness - self.roughness),
            profile: self.profile + share as f32 * (later.profile - self.profile),
            count: self.count + later.count,
            weight,
            differences,
            ..self
        }
    }

    /// With one more second difference, of this `size`.
    pub fn roughened(self, size: f64) -> Self {
        let roughness = if self.differences == 0.0 {
            size
        } else {
            self.roughness + (size - self.roughness) / f64::from(self.differences + 1.0)
        };
        Self { roughness, differences: self.differences + 1.0, ..self }
    }

    pub fn durable(&self, swing: f64) -> Mean {
        let (mean, roughness) = (self.adjusted(swing) / SHRINK, self.roughness / SHRINK);
        Mean {
            index: self.index as u64,
            first_clock: self.first_clock,
            clock: self.clock,
            count: self.count as u32,
            mean,
            roughness,
        }
    }

    pub fn restore(&Mean { index, first_clock, clock, count, mean, roughness }: &Mean) -> Self {
        let (count, mean, roughness) = (count.max(1) as f32, finite(mean) * SHRINK, finite(roughness) * SHRINK);
        Self {
            index: index as f64,
            first_clock,
            clock,
            mean,
            roughness,
            profile: 0.0,
            count,
            weight: count,
            differences: count,
        }
    }

    /// The mean, less a cycle with this `swing`.
    pub fn adjusted(&self, swing: f64) -> f64 {
        self.mean - swing * f64::from(self.profile)
    }
}

/// All of `bins` as one.
pub fn pooled(bins: &[Bin]) -> Option<Bin> {
    bins.iter().copied().reduce(Bin::merge)
}

/// How many values `bins` hold.
pub fn count(bins: &[Bin]) -> f64 {
    bins.iter().map(|bin| f64::from(bin.count)).sum()
}

/// The most values that a bin may hold at this `distance` from the point of interest.
pub fn width_at(distance: f64) -> f64 {
    if distance < SINGLE { 1.0 } else { distance * COARSENESS }
}

/// The current segment of a live channel.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct History {
    pub bins: Vec<Bin>,
    /// How many of the last bins the spike filter may yet revise.
    provisional: usize,
    /// The index at which the segment starts.
    start: f64,
}

impl History {
    /// Replaces the provisional bins with the `cleaned` ones, and merges those that have aged.
    pub fn extend(&mut self, cleaned: &Cleaned) {
        let fresh = &cleaned.bins[cleaned.bins.partition_point(|bin| bin.index < self.start)..];
        let firm = &self.bins[..self.bins.len().saturating_sub(self.provisional)];
        let (mut bins, mut age) = (Vec::<Bin>::with_capacity(MOST_BINS), 0.0);
        for bin in fresh.iter().rev().chain(firm.iter().rev()) {
            let full = bins.len() == MOST_BINS;
            match bins.last_mut() {
                Some(later) if f64::from(later.count + bin.count) <= width_at(age) => *later = bin.merge(*later),
                _ if full => break,
                _ => bins.push(*bin),
            }
            age += f64::from(bin.count);
        }
        bins.reverse();
        (self.bins, self.provisional) = (bins, cleaned.provisional.min(fresh.len()));
        self.disown_differences();
    }

    /// Starts a segment at `index`.
    pub fn cut(&mut self, index: f64) {
        self.bins.drain(..self.bins.partition_point(|bin| bin.index < index));
        self.start = index;
        self.disown_differences();
    }

    /// Whether the segment is the stream's first.
    pub fn is_first(&self) -> bool {
        self.start == 0.0
    }

    /// Forgets every value, but not where the segment starts.
    pub fn clear(&mut self) {
        (self.bins, self.provisional) = (Vec::new(), 0);
    }

    /// The second difference at a segment's first value reaches back across the change.
    fn disown_differences(&mut self) {
        self.bins.iter_mut().take(1).filter(|bin| bin.count == 1.0).for_each(|bin| bin.differences = 0.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{bins, noise};

    #[test]
    fn each_bin_holds_the_mean_of_its_own_values_and_the_latest_are_single() {
        let (values, mut history) = (noise(3000, 1), History::default());
        for chunk in bins(&values).chunks(37) {
            history.extend(&Cleaned { bins: chunk.to_vec(), provisional: 0 });
        }
        assert_eq!(count(&history.bins), 3000.0);
        for bin in &history.bins {
            let own = &values[bin.index as usize..][..bin.count as usize];
            assert!((bin.mean - own.iter().sum::<f64>() / own.len() as f64).abs() < 1e-12);
            assert!(f64::from(bin.count) <= width_at(2999.0 - bin.index));
        }
    }
}
