//! One channel of the rows under review: its present values, in a safe range, with and without spikes.

use std::ops::Range;

use crate::ChannelType;
use crate::lanes::{greater, lesser};
use crate::rows::Rows;
use crate::scale::typical_difference;

/// A value this many noise scales from the median of its neighbours is a spike.
const SPIKE: f64 = 4.0;
/// Normalised values are held within this, so that their squares are finite.
const LARGEST: f64 = 1e50;

#[derive(Debug, Default)]
pub struct Track {
    /// Where each value is among the rows under review.
    pub places: Vec<u32>,
    /// Each value's index in the stream, less that of the last row.
    pub times: Vec<f64>,
    /// Category codes; or stabilised values, less `origin`, over `unit`.
    pub raw: Vec<f64>,
    /// `raw` without its spikes, from −1 to 1.
    pub clean: Vec<f64>,
    pub origin: f64,
    pub unit: f64,
    /// The least variance that rounding lets us measure in `clean`.
    pub resolution: f64,
}

impl Track {
    pub fn reserve(&mut self, count: usize) {
        self.places.reserve(count.saturating_sub(self.places.len()));
        for values in [&mut self.times, &mut self.raw, &mut self.clean] {
            values.reserve(count.saturating_sub(values.len()));
        }
    }

    pub fn len(&self) -> usize {
        self.raw.len()
    }

    /// How many values come before row `place`.
    pub fn count_before(&self, place: usize) -> usize {
        self.places.partition_point(|&earlier| (earlier as usize) < place)
    }

    pub fn load(&mut self, rows: &Rows, channel: usize, span: Range<usize>) {
        let (kind, indices) = (rows.types[channel], &rows.indices[span.clone()]);
        let last = indices.last().copied().unwrap_or(0);
        self.places.resize(span.len(), 0);
        self.times.resize(span.len(), 0.0);
        self.raw.resize(span.len(), 0.0);
        let mut count = 0;
        for (place, (value, &index)) in rows.cells(channel, span).zip(indices).enumerate() {
            self.places[count] = place as u32;
            self.times[count] = -((last - index) as i64 as f64);
            self.raw[count] = kind.stabilise(value);
            count += usize::from(!value.is_nan());
        }
        self.places.truncate(count);
        self.times.truncate(count);
        self.raw.truncate(count);
        self.clean.clone_from(&self.raw);
        (self.origin, self.unit) = (0.0, 1.0);
        if matches!(kind, ChannelType::Real | ChannelType::Count) && count > 0 {
            self.remove_spikes();
            self.normalise();
        }
    }

    fn remove_spikes(&mut self) {
        let count = self.len();
        if count < 5 {
            return;
        }
        let limit = SPIKE * typical_difference(self.raw[1..].iter().zip(&self.raw).map(|(a, b)| a - b));
        let despiked = |value: f64, median: f64| if (value - median).abs() > limit { median } else { value };
        for (clean, around) in self.clean[2..].iter_mut().zip(self.raw.windows(5)) {
            *clean = despiked(around[2], median_of_five(around));
        }
        for (ends, around) in [(0..2, &self.raw[..5]), (count - 2..count, &self.raw[count - 5..])] {
            self.clean[ends].iter_mut().for_each(|clean| *clean = despiked(*clean, median_of_five(around)));
        }
    }

    fn normalise(&mut self) {
        let (low, high) =
            self.clean.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (lesser(low, x), greater(high, x)));
        let rounding = 1e-14 * greater(high, -low);
        (self.origin, self.unit) = ((high + low) / 2.0, ((high - low) / 2.0).max(rounding).max(f64::MIN_POSITIVE));
        self.resolution = (rounding / self.unit).powi(2).max(1e-12);
        let (origin, per_unit) = (self.origin, 1.0 / self.unit);
        for (raw, clean) in self.raw.iter_mut().zip(&mut self.clean) {
            *raw = lesser(greater((*raw - origin) * per_unit, -LARGEST), LARGEST);
            *clean = (*clean - origin) * per_unit;
        }
    }
}

#[inline(always)]
fn median_of_five(v: &[f64]) -> f64 {
    // The least and the greatest of four cannot be the median of five.
    let low = greater(lesser(v[0], v[1]), lesser(v[3], v[4]));
    let high = lesser(greater(v[0], v[1]), greater(v[3], v[4]));
    greater(lesser(low, high), lesser(greater(low, high), v[2]))
}
