//! Running sums of a channel's readings, from which the mean of any block costs O(1).
//!
//! A position counts readings from 0. Values are measured from an anchor and in a unit that the data itself gives, so
//! nothing that is read from here depends on its offset or its units.

use serde::{Deserialize, Serialize};

use crate::numeric::lanes::{clip, greater, lesser};
use crate::numeric::stats::{SD_PER_DEVIATION, select};

pub type Position = i64;

/// A live stream keeps this many sums at each level. A level has every fourth position of the one before.
const KEPT: usize = 64;
const LEVELS: usize = 4;
/// The anchor moves to the latest value this often, which keeps a live stream's sums precise.
const REBASED: Position = 1024;
const OPENING: usize = 8;
/// A value is held within this many typical moves of its neighbours' median.
const WINSOR: f64 = 3.0;
/// The typical move is an average over this many.
const MOVE_MEMORY: f64 = 32.0;
/// No value lies further from the anchor than this many units, so that fourth powers are finite.
const FARTHEST: f64 = 1e30;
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

/// The sums of the value, roughness, cycle and clock before a position.
#[derive(Debug, Clone, Copy)]
pub struct Totals(Position, [f64; 4]);

impl Totals {
    /// The block from here up to `end`. An empty one has the means 0.
    pub fn until(self, end: Self) -> Block {
        let count = (end.0 - self.0) as f64;
        let per_reading = 1.0 / greater(count, 1.0);
        let [mean, roughness, cycle, clock] = std::array::from_fn(|nth| (end.1[nth] - self.1[nth]) * per_reading);
        Block { count, mean, roughness, cycle, clock }
    }
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
struct Mark {
    totals: [f64; 4],
    /// Those of the reading at this position.
    index: f64,
    clock: f64,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Sums {
    levels: [Vec<Mark>; LEVELS],
    /// How many marks a level holds: a power of two.
    capacity: usize,
    len: Position,
    /// The running median has this many readings on each side.
    reach: usize,
    /// What the last five readings add to the totals, before they are winsorised.
    latest: [[f64; 4]; 5],
    /// The first few readings, until there are enough to give the anchor and the unit.
    opening: Vec<Reading>,
    anchor: f64,
    unit: f64,
    /// The last reading's clock, and the first interval, in which the clock is measured.
    clock: f64,
    tick: f64,
    /// The mean root size of a move, the least move, and how many moves were not 0.
    root_move: f64,
    least_move: f64,
    moves: f64,
    /// The mean and the mean absolute deviation of all the values that are within reach.
    mean: f64,
    deviation: f64,
    largest: f64,
}

impl Sums {
    /// For a stream whose segments have at least `shortest` readings. Older sums are kept ever more sparsely.
    pub fn live(shortest: usize) -> Self {
        Self { capacity: KEPT, reach: if shortest > 2 { 2 } else { 1 }, ..Self::default() }
    }

    /// With every sum of some `readings`.
    pub fn of(readings: &[Reading], shortest: usize) -> Self {
        let mut sums = Self { capacity: (2 * (readings.len() + KEPT)).next_power_of_two(), ..Self::live(shortest) };
        sums.levels[0].reserve_exact(readings.len() + 1);
        readings.iter().for_each(|reading| sums.push(reading));
        sums
    }

    pub fn is_live(&self) -> bool {
        self.capacity == KEPT
    }

    #[allow(clippy::len_without_is_empty, reason = "nothing asks that")]
    pub fn len(&self) -> Position {
        self.len
    }

    /// The first position that can still be read.
    pub fn oldest(&self) -> Position {
        let stride = 1 << (2 * (LEVELS - 1));
        (self.len / stride + 4 - self.capacity as Position).max(0) * stride
    }

    pub fn push(&mut self, reading: &Reading) {
        self.append(reading);
        if self.len <= OPENING as Position {
            self.opening.push(*reading);
            if self.opening.len() == OPENING {
                self.prime();
            }
        }
    }

    /// Starts again with a robust anchor and unit, since the first value or the first move may have been a spike.
    fn prime(&mut self) {
        let opening = std::mem::take(&mut self.opening);
        let anchor = select(&mut opening.iter().map(|reading| reading.value).collect::<Vec<_>>(), 0.5);
        let mut moves: Vec<f64> = opening.windows(2).map(|pair| (pair[1].value - pair[0].value).abs()).collect();
        let unit = select(&mut moves, 0.4);
        if unit > 0.0 {
            let mut levels = std::mem::take(&mut self.levels);
            levels.iter_mut().for_each(Vec::clear);
            *self = Self { levels, capacity: self.capacity, reach: self.reach, anchor, unit, ..Self::default() };
            opening.iter().for_each(|reading| self.append(reading));
        }
    }

    fn append(&mut self, reading: &Reading) {
        let entry = self.normalise(reading);
        self.latest.copy_within(1.., 0);
        self.latest[4] = entry;
        self.len += 1;
        let own = self.mark(0, self.len - 1);
        self.put(0, self.len - 1, Mark { index: reading.index, clock: reading.clock, ..own });

        // The last few values lack later neighbours, so their sums are written again as those arrive.
        let (width, grain) = (2 * self.reach as Position + 1, if self.moves > 3.0 { self.least_move } else { 0.0 });
        let limit = greater(WINSOR * self.root_move * self.root_move, grain);
        let middle = self.median();
        let (low, high) = if self.len < width { (f64::MIN, f64::MAX) } else { (middle - limit, middle + limit) };
        let first = if self.len <= width { 0 } else { self.len - 1 - self.reach as Position };
        let mut totals = self.mark(0, first).totals;
        for position in first..self.len {
            let mut entry = self.latest[(5 + position - self.len) as usize];
            entry[0] = clip(entry[0], low, high);
            if position == first && self.len >= width {
                self.learn_spread(entry[0]);
            }
            (0..4).for_each(|nth| totals[nth] += entry[nth]);
            self.put(0, position + 1, Mark { totals, ..self.mark(0, position + 1) });
        }
        if self.is_live() {
            for level in (1..LEVELS).take_while(|level| first % (1 << (2 * level)) == 0) {
                self.put(level, first >> (2 * level), self.mark(0, first));
            }
            if self.len % REBASED == 0 {
                self.rebase();
            }
        }
    }

    /// What a `reading` adds to the totals.
    fn normalise(&mut self, reading: &Reading) -> [f64; 4] {
        if self.len == 0 {
            (self.anchor, self.clock) = (if self.unit > 0.0 { self.anchor } else { reading.value }, reading.clock);
            let [value, cycle] = [reading.value - self.anchor, reading.cycle].map(|value| self.in_units(value));
            return [value, 0.0, cycle, 0.0];
        }
        let (departure, interval) = (reading.value - self.anchor, reading.clock - self.clock);
        self.unit = if self.unit == 0.0 { departure.abs() } else { self.unit };
        (self.clock, self.tick) = (reading.clock, if self.tick == 0.0 { interval } else { self.tick });
        let ([before, _, _, clock_before], [last, _, _, last_clock]) = (self.latest[3], self.latest[4]);
        // Readings that share a time still come one after another.
        let ticks = if self.tick > 0.0 { greater(interval / self.tick, 1e-3) } else { 1.0 };
        let (value, cycle, clock) = (self.in_units(departure), self.in_units(reading.cycle), last_clock + ticks);

        let moved = (value - last).abs();
        if moved > 0.0 {
            self.least_move = if self.moves == 0.0 { moved } else { lesser(self.least_move, moved) };
            self.moves += 1.0;
        }
        // One huge value must not drown the sums of the others.
        let ceiling = 16.0 * if self.moves > 8.0 { greater(self.root_move, self.least_move.sqrt()) } else { 1.0 };
        self.root_move += (lesser(moved.sqrt(), ceiling / 4.0) - self.root_move) / lesser(self.len as f64, MOVE_MEMORY);
        let share = if self.len > 1 { ticks / (clock - clock_before) } else { 0.5 };
        let bend = last - share * before - (1.0 - share) * value;
        let size = bend.abs() / ((1.0 + share * share + (1.0 - share) * (1.0 - share)).sqrt() * reading.phase_noise);
        [value, lesser(size.sqrt(), ceiling), cycle, clock]
    }

    fn in_units(&self, value: f64) -> f64 {
        if self.unit > 0.0 { clip(value / self.unit, -FARTHEST, FARTHEST) } else { 0.0 }
    }

    fn median(&self) -> f64 {
        let [a, b, c, d, e] = self.latest.map(|entry| entry[0]);
        let (f, g) = match self.reach {
            1 => (c, d),
            _ => (greater(lesser(a, b), lesser(c, d)), lesser(greater(a, b), greater(c, d))),
        };
        clip(e, lesser(f, g), greater(f, g))
    }

    fn learn_spread(&mut self, value: f64) {
        let (rate, gap) = (1.0 / (self.len - self.oldest() - 2 * self.reach as Position) as f64, value - self.mean);
        self.mean += rate * gap;
        self.deviation += rate * (gap.abs() - self.deviation);
        self.largest = greater(self.largest, value.abs());
    }

    fn rebase(&mut self) {
        let (origin, now) = ([self.median(), 0.0, 0.0, self.latest[4][3]], self.mark(0, self.len).totals);
        let newest =
            |level: usize| if level == 0 { self.len } else { (self.len - 1 - self.reach as Position) >> (2 * level) };
        for (level, newest) in (0..LEVELS).map(|level| (level, newest(level))).collect::<Vec<_>>() {
            for nth in (newest + 1 - KEPT as Position).max(0)..=newest {
                let (mut mark, ahead) = (self.mark(level, nth), ((nth << (2 * level)) - self.len) as f64);
                (0..4).for_each(|part| mark.totals[part] -= now[part] + ahead * origin[part]);
                self.put(level, nth, mark);
            }
        }
        self.latest.iter_mut().for_each(|entry| (0..4).for_each(|part| entry[part] -= origin[part]));
        (self.anchor, self.mean) = (self.anchor + origin[0] * self.unit, self.mean - origin[0]);
        self.largest = self.largest / 2.0 + origin[0].abs();
    }

    fn mark(&self, level: usize, nth: Position) -> Mark {
        self.levels[level].get(nth as usize & (self.capacity - 1)).copied().unwrap_or_default()
    }

    fn put(&mut self, level: usize, nth: Position, mark: Mark) {
        let marks = &mut self.levels[level];
        match marks.get_mut(nth as usize & (self.capacity - 1)) {
            Some(slot) => *slot = mark,
            None => marks.push(mark),
        }
    }

    fn level(&self, position: Position) -> usize {
        let (age, span) = (self.len - position, self.capacity as Position - 2);
        usize::from(age > span) + usize::from(age > 4 * span) + usize::from(age > 16 * span)
    }

    /// The distance between the exact sums around a `position`.
    pub fn resolution(&self, position: Position) -> Position {
        1 << (2 * self.level(position))
    }

    pub fn totals(&self, position: Position) -> Totals {
        if self.len - position <= self.capacity as Position - 2 {
            return Totals(position, self.mark(0, position).totals);
        }
        let level = self.level(position);
        let (nth, stride) = (position >> (2 * level), 1 << (2 * level));
        let (before, after) = (self.mark(level, nth).totals, self.mark(level, nth + 1).totals);
        let share = (position - nth * stride) as f64 / stride as f64;
        Totals(position, std::array::from_fn(|part| before[part] + share * (after[part] - before[part])))
    }

    pub fn block(&self, start: Position, end: Position) -> Block {
        self.totals(start).until(self.totals(end))
    }

    /// The index and the clock of the reading at a `position`, or of the nearest earlier one that is remembered.
    pub fn locate(&self, position: Position) -> (f64, f64) {
        let position = position.min(self.len - 1).max(self.oldest());
        let level = self.level(position);
        let mark = self.mark(level, position >> (2 * level));
        (mark.index, mark.clock)
    }

    /// The first position whose index is at least `index`.
    pub fn position(&self, index: f64) -> Position {
        let (mut low, mut high) = (self.oldest(), self.len);
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = if self.locate(middle).0 < index { (middle + 1, high) } else { (low, middle) };
        }
        low
    }

    /// The size below which a difference may be only the rounding of floats.
    pub fn precision(&self) -> f64 {
        let offset = if self.unit > 0.0 { lesser((self.anchor / self.unit).abs(), FARTHEST) } else { 1.0 };
        1e-14 * offset + 1e-11 * self.largest
    }

    /// The step to which the values are rounded, or next to nothing.
    pub fn grain(&self) -> f64 {
        self.least_move
    }

    /// A robust standard deviation of all the values that are within reach.
    pub fn spread(&self) -> f64 {
        SD_PER_DEVIATION * self.deviation
    }

    /// Whether the values have left the range that the unit can express.
    pub fn is_saturated(&self) -> bool {
        self.median().abs() >= FARTHEST && self.latest[0][0].abs() >= FARTHEST
    }

    /// What a difference of means is multiplied by to be in the readings' units.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// A mean, in the readings' units.
    pub fn value(&self, mean: f64) -> f64 {
        self.anchor + mean * self.unit
    }

    /// What a difference of clocks is multiplied by to be in the readings' units.
    pub fn tick(&self) -> f64 {
        if self.tick > 0.0 { self.tick } else { 1.0 }
    }

    pub fn is_sound(&self) -> bool {
        self.is_live()
            && (1..=2).contains(&self.reach)
            && (0..1 << 54).contains(&self.len)
            && self.levels.iter().all(|marks| marks.len() <= KEPT)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::testing::noise;

    pub fn readings(values: &[f64]) -> Vec<Reading> {
        let reading = |(index, &value): (u32, &f64)| Reading {
            index: index.into(),
            clock: index.into(),
            value,
            cycle: 0.0,
            phase_noise: 1.0,
        };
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
