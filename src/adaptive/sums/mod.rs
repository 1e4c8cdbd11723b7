//! Running sums of a channel's readings, from which the mean of any block costs O(1).

mod block;
mod flicker;
mod marks;
mod units;

pub use block::{Block, Position, Reading, SD_PER_ROUGHNESS, Totals};
use marks::Marks;
use serde::{Deserialize, Serialize};
use units::{FARTHEST, Units};

use crate::numeric::lanes::{clip, greater, lesser};
use crate::numeric::stats::{SD_PER_DEVIATION, select, sort_by_number};

/// The anchor moves to the latest value this often, which keeps a live stream's sums precise.
const REBASED: Position = 1024;
/// This many readings give the anchor and the unit.
const OPENING: usize = 8;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Sums {
    marks: Marks,
    units: Units,
    /// The running median has this many readings on each side.
    reach: Position,
    /// The first few readings, until there are enough to give the anchor and the unit.
    opening: Vec<Reading>,
    /// The mean, the mean absolute deviation and the largest size of all the values that are within reach.
    mean: f64,
    deviation: f64,
    largest: f64,
}

impl Sums {
    /// For a stream whose segments have at least `shortest` readings. Older sums are kept ever more sparsely.
    pub fn live(shortest: usize) -> Self {
        Self { marks: Marks::live(), reach: if shortest > 2 { 2 } else { 1 }, ..Self::default() }
    }

    /// With every sum of some `readings`.
    pub fn of(readings: &[Reading], shortest: usize) -> Self {
        let mut sums = Self { marks: Marks::whole(readings.len()), ..Self::live(shortest) };
        readings.iter().for_each(|reading| sums.push(reading));
        sums
    }

    pub fn push(&mut self, reading: &Reading) {
        self.append(reading);
        if self.len() <= OPENING as Position {
            self.opening.push(*reading);
            if self.opening.len() == OPENING {
                self.prime();
            }
        }
    }

    /// Starts again with a robust anchor and unit, since the first value or the first move may have been a spike.
    fn prime(&mut self) {
        let opening = std::mem::take(&mut self.opening);
        let mut values: Vec<f64> = opening.iter().map(|reading| reading.value).collect();
        sort_by_number(&mut values, |&value| value);
        let anchor = values[OPENING / 2 - 1].midpoint(values[OPENING / 2]);
        let mut moves: Vec<f64> = opening.windows(2).map(|pair| (pair[1].value - pair[0].value).abs()).collect();
        let unit = select(&mut moves, 0.4);
        if unit > 0.0 {
            self.marks.clear();
            let (marks, units) = (std::mem::take(&mut self.marks), Units::new(anchor, unit));
            *self = Self { marks, units, reach: self.reach, ..Self::default() };
            opening.iter().for_each(|reading| self.append(reading));
        }
    }

    fn append(&mut self, reading: &Reading) {
        let entry = self.units.push(reading, self.len());
        self.marks.push(reading, entry);

        // The last few values lack later neighbours, so their sums are written again as those arrive.
        let (len, width) = (self.len(), 2 * self.reach + 1);
        let (middle, limit) = (self.units.median(self.reach), self.units.limit());
        let (low, high) = if len < width { (f64::MIN, f64::MAX) } else { (middle - limit, middle + limit) };
        let first = if len <= width { 0 } else { len - 1 - self.reach };
        let latest = &self.units.latest[(5 + first - len) as usize..];
        self.marks.rewrite(first, latest.iter().map(|&value| clip(value, low, high)));
        if len >= width {
            self.learn_spread(clip(latest[0], low, high));
        }
        if self.is_live() {
            self.marks.keep(first);
            if len % REBASED == 0 {
                self.rebase(middle, first);
            }
        }
    }

    fn learn_spread(&mut self, value: f64) {
        let (rate, gap) = (1.0 / (self.len() - self.oldest() - 2 * self.reach) as f64, value - self.mean);
        self.mean += rate * gap;
        self.deviation += rate * (gap.abs() - self.deviation);
        self.largest = greater(self.largest, value.abs());
    }

    /// Moves the anchor to a `value`. The marks are final up to `kept`.
    fn rebase(&mut self, value: f64, kept: Position) {
        let origin = [value, 0.0, 0.0, self.units.clocks[1]];
        self.marks.rebase(origin, kept);
        self.units.rebase(origin);
        (self.mean, self.largest) = (self.mean - value, self.largest / 2.0 + value.abs());
    }

    pub fn is_live(&self) -> bool {
        self.marks.is_live()
    }

    #[allow(clippy::len_without_is_empty, reason = "nothing asks that")]
    pub fn len(&self) -> Position {
        self.marks.len
    }

    /// The first position that can still be read.
    pub fn oldest(&self) -> Position {
        self.marks.oldest()
    }

    /// The distance between the exact sums around a `position`: a power of two.
    pub fn resolution(&self, position: Position) -> Position {
        self.marks.resolution(position)
    }

    #[inline]
    pub fn totals(&self, position: Position) -> Totals {
        self.marks.totals(position)
    }

    #[inline]
    pub fn block(&self, start: Position, end: Position) -> Block {
        self.totals(start).until(self.totals(end))
    }

    /// The index and the clock of the reading at a `position`, or of the nearest earlier one that is remembered.
    pub fn locate(&self, position: Position) -> (f64, f64) {
        let mark = self.marks.nearest(position);
        (mark.index, mark.clock)
    }

    /// The first position whose index is at least `index`.
    pub fn position(&self, index: f64) -> Position {
        let (mut low, mut high) = (self.oldest(), self.len());
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = if self.locate(middle).0 < index { (middle + 1, high) } else { (low, middle) };
        }
        low
    }

    /// The size below which a difference may be only the rounding of floats.
    pub fn precision(&self) -> f64 {
        let offset =
            if self.units.unit > 0.0 { lesser((self.units.anchor / self.units.unit).abs(), FARTHEST) } else { 1.0 };
        1e-15 * offset + 1e-11 * self.largest
    }

    /// The step to which the values are rounded, or next to nothing.
    pub fn grain(&self) -> f64 {
        self.units.least_move
    }

    /// The mean of all the values that are within reach.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// A robust standard deviation of those.
    pub fn spread(&self) -> f64 {
        SD_PER_DEVIATION * self.deviation
    }

    /// How much of the last two values the sums leave out, as spikes, until later ones say.
    pub fn held_back(&self) -> [f64; 2] {
        let kept = |age: Position| self.block((self.len() - age).max(0), (self.len() - age + 1).max(0)).mean;
        [1, 2].map(|age| self.units.latest[5 - age as usize] - kept(age))
    }

    /// Whether the values have left the range that the unit can express.
    pub fn is_saturated(&self) -> bool {
        self.units.latest[0].abs() >= FARTHEST && self.units.median(self.reach).abs() >= FARTHEST
    }

    /// What a difference of means is multiplied by to be in the readings' units.
    pub fn unit(&self) -> f64 {
        self.units.unit
    }

    /// A mean, in the readings' units.
    pub fn value(&self, mean: f64) -> f64 {
        self.units.anchor + mean * self.units.unit
    }

    /// What a difference of clocks is multiplied by to be in the readings' units.
    pub fn tick(&self) -> f64 {
        if self.units.tick > 0.0 { self.units.tick } else { 1.0 }
    }

    pub fn is_sound(&self) -> bool {
        self.marks.is_sound() && (1..=2).contains(&self.reach)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::testing::noise;

    pub fn readings(values: &[f64]) -> Vec<Reading> {
        let reading = |(index, &value): (u32, &f64)| Reading::plain(index.into(), index.into(), value);
        (0..).zip(values).map(reading).collect()
    }

    #[test]
    fn a_live_block_between_kept_sums_has_the_mean_of_its_values() {
        // A slow wave is never winsorised.
        let values: Vec<f64> =
            (0..10_000).map(|at| 1e6 + f64::from(at) + 50.0 * (f64::from(at) / 100.0).sin()).collect();
        let mut sums = Sums::live(4);
        readings(&values).iter().for_each(|reading| sums.push(reading));
        assert!(sums.len() - sums.oldest() > 3800);
        for start in (sums.oldest()..sums.len()).filter(|&start| start % sums.resolution(start) == 0) {
            let own = &values[start as usize..];
            let found = sums.value(sums.block(start, sums.len()).mean);
            assert!((found - own.iter().sum::<f64>() / own.len() as f64).abs() < 1e-6, "from {start}");
            assert_eq!(sums.locate(start).0, start as f64);
        }
    }

    #[test]
    fn rare_flags_have_about_the_noise_of_their_distribution() {
        // One normal value in ten is above 1.28, and such flags have a standard deviation of 0.3.
        let flags: Vec<f64> = noise(4000, 1).iter().map(|&value| f64::from(value > 1.28)).collect();
        let sums = Sums::of(&readings(&flags), 4);
        let found = sums.block(500, 4000).noise() * sums.unit();
        assert!((0.15..0.45).contains(&found), "{found}");
    }

    #[test]
    fn one_absurd_value_leaves_the_level_and_the_noise_readable() {
        for at in [0, 1, 7, 200] {
            let mut values = noise(4000, 1);
            values[at] = 1e300;
            let sums = Sums::of(&readings(&values), 4);
            let whole = sums.block(0, 4000);
            assert!(sums.value(whole.mean).abs() < 0.1, "at {at}");
            assert!((whole.noise() * sums.unit() - 1.0).abs() < 0.1, "at {at}");
        }
    }
}
