//! A channel's past on an even grid of slots, at several resolutions, in bounded memory.

use serde::{Deserialize, Serialize};

use super::profile::Profile;
use super::timing::Months;
use crate::numeric::lanes::{clip, greater};

/// Each level's entry is the mean of four from the level before. The last reaches periods of 130,000 slots.
pub const LEVELS: usize = 7;
/// A level drops this many entries at a time.
const DROPPED: usize = 32;
/// Far beyond any cycle that can be told from the values' anchor, and far below overflow.
const FARTHEST: f64 = 1e9;

/// How many entries a level keeps. A cycle that has been found is worth more memory, for a finer profile.
fn capacity(level: usize, has_cycle: bool) -> usize {
    match level {
        0..2 if has_cycle => 1536,
        // This holds three weeks of minutes.
        2 if has_cycle => 2048,
        3 if has_cycle => 384,
        0..3 => 288,
        _ => 160,
    }
}

/// The slots in one entry of a `level`.
pub fn width(level: usize) -> f64 {
    f64::from(1_u32 << (2 * level))
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct Level {
    /// The latest entries, with NaN where there was no value.
    entries: Vec<f32>,
    /// How many entries there have ever been.
    length: f64,
    /// The sum and the number of the values in the entry to come.
    sum: f64,
    count: f64,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Grid {
    levels: [Level; LEVELS],
    /// Entries are measured from `anchor` in this `unit`, so that single precision is enough.
    pub anchor: f64,
    pub unit: f64,
    pub has_cycle: bool,
    pub months: Option<Months>,
}

/// Consecutive entries of one level.
pub struct Strip {
    pub values: Vec<f64>,
    /// What the cycles that are already known make of each.
    pub known: Vec<f64>,
    /// The slot at the middle of the first entry, and the slots in each.
    pub start: f64,
    pub width: f64,
    pub months: Option<Months>,
}

impl Strip {
    pub fn slot(&self, at: usize) -> f64 {
        self.start + at as f64 * self.width
    }

    /// The values, less the known cycles.
    pub fn unexplained(&self) -> Vec<f64> {
        self.values.iter().zip(&self.known).map(|(value, known)| value - known).collect()
    }
}

impl Grid {
    pub fn new(anchor: f64, unit: f64) -> Self {
        Self { anchor, unit, ..Self::default() }
    }

    /// How many entries a `level` has ever had, and how many it holds.
    pub fn length(&self, level: usize) -> f64 {
        self.levels[level].length
    }

    pub fn held(&self, level: usize) -> usize {
        self.levels[level].entries.len()
    }

    /// Adds a `value` to a whole `slot`, or to the current one if that has passed.
    pub fn push(&mut self, slot: f64, value: f64) {
        for _ in 0..(slot - self.levels[0].length) as u32 {
            self.close_slot();
        }
        self.levels[0].sum += clip((value - self.anchor) / self.unit, -FARTHEST, FARTHEST);
        self.levels[0].count += 1.0;
    }

    fn close_slot(&mut self) {
        for nth in 0..LEVELS {
            let (level, capacity) = (&mut self.levels[nth], capacity(nth, self.has_cycle));
            let entry = std::mem::take(&mut level.sum) / std::mem::take(&mut level.count);
            if level.entries.len() >= capacity {
                level.entries.drain(..level.entries.len() + DROPPED - capacity);
            }
            if level.entries.len() == level.entries.capacity() {
                level.entries.reserve_exact((level.entries.len() + DROPPED).min(capacity - level.entries.len()));
            }
            // NaN has many bit patterns, and saved state should have one.
            level.entries.push(if entry.is_nan() { f32::NAN } else { entry as f32 });
            level.length += 1.0;
            let completes_coarser = level.length as i64 % 4 == 0;
            if let Some(coarser) = self.levels.get_mut(nth + 1).filter(|_| !entry.is_nan()) {
                (coarser.sum, coarser.count) = (coarser.sum + entry, coarser.count + 1.0);
            }
            if !completes_coarser {
                return;
            }
        }
    }

    /// The entries of a `level` from the slot `since` on, with the means of the `known` profiles over each.
    pub fn strip(&self, level: usize, since: f64, known: &[Profile]) -> Strip {
        let (Level { entries, length, .. }, width) = (&self.levels[level], width(level));
        let count = entries.len().min(greater(length - (since / width).floor(), 0.0) as usize);
        let values: Vec<f64> = entries[entries.len() - count..].iter().map(|&entry| f64::from(entry)).collect();
        let start = (length - count as f64) * width + (width - 1.0) / 2.0;
        let mut strip = Strip { known: vec![0.0; count], values, start, width, months: self.months };
        // A profile averages out over a few of its periods.
        for profile in known.iter().filter(|profile| width < 4.0 * profile.period) {
            profile.add_means(&mut strip.known, start, width);
        }
        strip
    }

    pub fn is_sound(&self) -> bool {
        self.levels.iter().all(|level| level.entries.len() <= capacity(2, true) && (0.0..1e15).contains(&level.length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_coarse_entry_is_the_mean_of_its_slots_and_sits_at_their_middle() {
        let mut grid = Grid::new(100.0, 2.0);
        (0..5000).filter(|slot| !(4960..4976).contains(slot)).for_each(|slot| grid.push(slot.into(), slot.into()));
        for level in 0..4 {
            let strip = grid.strip(level, 0.0, &[]);
            assert!(strip.values.len() <= capacity(level, false));
            let gap = |at: &usize| (4960.0..4976.0).contains(&strip.slot(*at));
            for at in (0..strip.values.len()).filter(|at| level < 3 || strip.slot(*at) < 4900.0) {
                let value = 100.0 + 2.0 * strip.values[at];
                assert!(if gap(&at) { value.is_nan() } else { value == strip.slot(at) }, "level {level}, entry {at}");
            }
        }
    }
}
