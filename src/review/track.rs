//! One channel of the rows under review: its present values, in a safe range, with and without spikes.

use std::ops::Range;

use super::{MIN_SEGMENT, make_room};
use crate::lanes::{extremes, greater, lesser};
use crate::rows::Rows;
use crate::scale::{Differences, ROUNDING};

/// A value this many noise scales from the median of its neighbours is a spike.
const SPIKE: f64 = 5.0;
/// Bursts are sought with a median of points this far apart, so they are up to twice this long.
const BURST_STRIDE: usize = 3;
/// In fewer values than this, a burst cannot be told from a segment.
const BURST_CONTEXT: usize = 32;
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
    /// Room for a sequence that is derived from the values.
    pub derived: Vec<f64>,
    pub origin: f64,
    pub unit: f64,
    /// The least variance that rounding lets us measure in `clean`.
    pub resolution: f64,
    /// Whether `clean` holds one number throughout.
    pub constant: bool,
}

impl Track {
    pub fn reserve(&mut self, count: usize) {
        make_room(&mut self.places, count);
        for values in [&mut self.times, &mut self.raw, &mut self.clean, &mut self.derived] {
            make_room(values, count);
        }
    }

    pub fn len(&self) -> usize {
        self.raw.len()
    }

    /// How many values come before row `place`.
    pub fn count_before(&self, place: usize) -> usize {
        let gapless = self.places.last().is_some_and(|&last| last as usize + 1 == self.len());
        if gapless { place.min(self.len()) } else { self.places.partition_point(|&earlier| (earlier as usize) < place) }
    }

    /// The row where a stretch of one repeated value, at either end, meets values that never repeat. A stuck sensor
    /// gives itself away to the row, which its level and spread do not.
    pub fn stuck_edge(&self) -> Option<usize> {
        let repeats = || self.raw.windows(2).map(|pair| pair[0] == pair[1]);
        let (leading, trailing) =
            (repeats().take_while(|&same| same).count(), repeats().rev().take_while(|&same| same).count());
        let longest = leading.max(trailing);
        let alone = longest >= MIN_SEGMENT
            && longest + 1 < self.len()
            && repeats().filter(|&same| same).count() == leading + trailing;
        alone.then(|| self.places[if leading > trailing { leading + 1 } else { self.len() - 1 - trailing }] as usize)
    }

    pub fn load(&mut self, rows: &Rows, channel: usize, span: Range<usize>) {
        self.raw.resize(span.len(), 0.0);
        let count = rows.gather(channel, span.clone(), &mut self.raw).len();
        self.raw.truncate(count);
        let indices = &rows.indices[span.clone()];
        let last = indices.last().copied().unwrap_or(0.0);
        self.places.clear();
        self.times.clear();
        if count == span.len() {
            self.places.extend(0..count as u32);
            self.times.extend(indices.iter().map(|index| index - last));
        } else {
            let present = (0..).zip(rows.cells(channel, span)).filter(|(_, value)| !value.is_nan());
            self.places.extend(present.map(|(place, _): (u32, _)| place));
            self.times.extend(self.places.iter().map(|&place| indices[place as usize] - last));
        }
        (self.origin, self.unit, self.resolution, self.constant) = (0.0, 1.0, 1e-12, false);
        let measured = rows.types[channel].is_measured();
        if measured && count >= 5 {
            self.remove_spikes();
        } else {
            self.clean.clone_from(&self.raw);
        }
        if measured && count > 0 {
            self.normalise();
        }
    }

    fn remove_spikes(&mut self) {
        let (count, limit) = (self.len(), SPIKE * Differences::new(&self.raw, 1).noise());
        replace_outliers(&self.raw, &mut self.clean, 1, limit);
        for (ends, around) in [(0..2, &self.raw[..5]), (count - 2..count, &self.raw[count - 5..])] {
            let median = median_of_five([around[0], around[1], around[2], around[3], around[4]]);
            self.clean[ends]
                .iter_mut()
                .filter(|value| (**value - median).abs() > limit)
                .for_each(|value| *value = median);
        }
        // A burst is only known for one once the values have come back, so the ends are left as they are.
        if count >= BURST_CONTEXT {
            std::mem::swap(&mut self.clean, &mut self.derived);
            replace_outliers(&self.derived, &mut self.clean, BURST_STRIDE, limit);
        }
    }

    fn normalise(&mut self) {
        let (low, high) = extremes(&self.clean);
        self.constant = low == high;
        let rounding = ROUNDING * greater(high, -low);
        (self.origin, self.unit) = ((high + low) / 2.0, ((high - low) / 2.0).max(rounding).max(f64::MIN_POSITIVE));
        self.resolution = (rounding / self.unit).powi(2).max(self.resolution);
        let (origin, per_unit) = (self.origin, 1.0 / self.unit);
        for (raw, clean) in self.raw.iter_mut().zip(&mut self.clean) {
            *raw = lesser(greater((*raw - origin) * per_unit, -LARGEST), LARGEST);
            *clean = (*clean - origin) * per_unit;
        }
    }
}

/// Hampel's filter: a value further than `limit` from the median of five, `stride` apart, becomes that median.
fn replace_outliers(values: &[f64], filtered: &mut Vec<f64>, stride: usize, limit: f64) {
    let (end, count) = (2 * stride, values.len() - 4 * stride);
    let from = |nth: usize| values[nth * stride..][..count].iter().copied();
    let fives = from(0).zip(from(1)).zip(from(2)).zip(from(3)).zip(from(4));
    filtered.clear();
    filtered.extend_from_slice(&values[..end]);
    filtered.extend(fives.map(|((((a, b), value), d), e)| {
        let median = median_of_five([a, b, value, d, e]);
        if (value - median).abs() > limit { median } else { value }
    }));
    filtered.extend_from_slice(&values[end + count..]);
}

#[inline(always)]
fn median_of_five([a, b, c, d, e]: [f64; 5]) -> f64 {
    // The least and the greatest of four cannot be the median of five.
    let (low, high) = (greater(lesser(a, b), lesser(d, e)), lesser(greater(a, b), greater(d, e)));
    greater(lesser(low, high), lesser(greater(low, high), c))
}
