//! The sums before each position: all of them for a whole series, and ever sparser ones for a stream's past.

use serde::{Deserialize, Serialize};

use super::block::{Entry, Position, Reading, Totals};

/// A live stream keeps this many sums at each level. A level has every fourth position of the one before.
const KEPT: usize = 64;
const LEVELS: usize = 4;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Mark {
    pub totals: Entry,
    /// Those of the reading at this position.
    pub index: f64,
    pub clock: f64,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Marks {
    levels: [Vec<Mark>; LEVELS],
    /// How many marks a level holds: a power of two.
    capacity: usize,
    /// The number of readings, which is the last position.
    pub len: Position,
}

impl Marks {
    pub fn live() -> Self {
        Self { capacity: KEPT, ..Self::default() }
    }

    /// With room for every mark of this many `readings`.
    pub fn whole(readings: usize) -> Self {
        let mut marks = Self { capacity: (2 * (readings + KEPT)).next_power_of_two(), ..Self::default() };
        marks.levels[0].reserve_exact(readings + 1);
        marks
    }

    pub fn is_live(&self) -> bool {
        self.capacity == KEPT
    }

    pub fn clear(&mut self) {
        self.levels.iter_mut().for_each(Vec::clear);
        self.len = 0;
    }

    /// The first position that can still be read.
    pub fn oldest(&self) -> Position {
        let stride = 1 << (2 * (LEVELS - 1));
        (self.len / stride + 4 - self.capacity as Position).max(0) * stride
    }

    /// Adds a `reading` that has this `entry`.
    pub fn push(&mut self, reading: &Reading, entry: Entry) {
        let own = self.slot(0, self.len);
        (own.index, own.clock) = (reading.index, reading.clock);
        let totals = std::array::from_fn(|part| own.totals[part] + entry[part]);
        self.len += 1;
        self.slot(0, self.len).totals = totals;
    }

    /// Replaces the `values` of the latest readings, from the position `first` on.
    pub fn rewrite(&mut self, first: Position, values: impl Iterator<Item = f64>) {
        let mut total = self.slot(0, first).totals[0];
        for (position, value) in (first + 1..).zip(values) {
            total += value;
            self.slot(0, position).totals[0] = total;
        }
    }

    /// Copies the mark at a `position`, which is now final, into the sparser levels that have that position.
    pub fn keep(&mut self, position: Position) {
        for level in (1..LEVELS).take_while(|level| position % (1 << (2 * level)) == 0) {
            *self.slot(level, position >> (2 * level)) = self.get(0, position);
        }
    }

    /// Takes an `origin` from every entry, and counts the sums from the last position. Marks are final up to `kept`.
    pub fn rebase(&mut self, origin: Entry, kept: Position) {
        let (len, now) = (self.len, self.get(0, self.len).totals);
        for level in 0..LEVELS {
            let newest = if level == 0 { len } else { kept >> (2 * level) };
            for nth in (newest + 1 - KEPT as Position).max(0)..=newest {
                let (mark, ahead) = (self.slot(level, nth), ((nth << (2 * level)) - len) as f64);
                (0..4).for_each(|part| mark.totals[part] -= now[part] + ahead * origin[part]);
            }
        }
    }

    /// The distance between the exact sums around a `position`.
    pub fn resolution(&self, position: Position) -> Position {
        1 << (2 * self.level(position))
    }

    #[inline]
    pub fn totals(&self, position: Position) -> Totals {
        let is_kept = self.len - position <= self.capacity as Position - 2;
        Totals(position, if is_kept { self.get(0, position).totals } else { self.interpolated(position) })
    }

    #[inline(never)]
    fn interpolated(&self, position: Position) -> Entry {
        let level = self.level(position);
        let (nth, stride) = (position >> (2 * level), 1 << (2 * level));
        let (before, after) = (self.get(level, nth).totals, self.get(level, nth + 1).totals);
        let share = (position - nth * stride) as f64 / stride as f64;
        std::array::from_fn(|part| before[part] + share * (after[part] - before[part]))
    }

    /// The mark of the reading at a `position`, or of the nearest earlier one that is remembered.
    pub fn nearest(&self, position: Position) -> Mark {
        let position = position.min(self.len - 1).max(self.oldest());
        let level = self.level(position);
        self.get(level, position >> (2 * level))
    }

    fn level(&self, position: Position) -> usize {
        let (age, span) = (self.len - position, self.capacity as Position - 2);
        usize::from(age > span) + usize::from(age > 4 * span) + usize::from(age > 16 * span)
    }

    fn get(&self, level: usize, nth: Position) -> Mark {
        self.levels[level].get(nth as usize & (self.capacity - 1)).copied().unwrap_or_default()
    }

    fn slot(&mut self, level: usize, nth: Position) -> &mut Mark {
        let (marks, at) = (&mut self.levels[level], nth as usize & (self.capacity - 1));
        while at >= marks.len() {
            marks.push(Mark::default());
        }
        &mut marks[at]
    }

    pub fn is_sound(&self) -> bool {
        self.is_live() && (0..1 << 54).contains(&self.len) && self.levels.iter().all(|marks| marks.len() <= KEPT)
    }
}
