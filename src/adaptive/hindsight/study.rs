//! One whole channel of numbers: its readings net of holds and cycles, and the search for its changes.

use std::ops::Range;

use super::search::Search;
use crate::adaptive::cycle::Sample;
use crate::adaptive::cycle::adjust::{Adjuster, cycle_size};
use crate::adaptive::cycle::schedule::Schedule;
use crate::adaptive::decision::{lenience, shortest_segment};
use crate::adaptive::held::Holds;
use crate::adaptive::look::{Judge, Traits};
use crate::adaptive::sums::{Position, Reading, Sums};
use crate::channel::SHRINK;
use crate::options::Options;
use crate::stream::rows::Rows;

/// A long channel is searched this many readings at a time, which keeps its sums precise and its noise local.
const WINDOW: usize = 16_384;
/// A change this near to the end of a window is left to the next.
const MARGIN: usize = 1024;

#[derive(Default)]
pub struct Study {
    pub readings: Vec<Reading>,
    pub schedule: Schedule,
    is_held: bool,
}

impl Study {
    /// `times` has a time for each index.
    pub fn new(rows: &Rows, channel: usize, times: Option<&[f64]>, options: &Options) -> Self {
        let sample = |(index, value): (f64, f64)| {
            Sample::new(index, times.map(|times| times[index as usize]), value * SHRINK, options)
        };
        let mut samples: Vec<Sample> = rows.present(channel, 0..rows.len()).map(sample).collect();
        let mut holds = Holds::of(samples.iter().map(|sample| sample.value));
        samples.retain(|sample| holds.read(sample.value));
        let (schedule, mut adjuster) =
            (Schedule::new(&samples, channel, times.is_some(), options), Adjuster::default());
        let readings = samples.into_iter().map(|sample| adjuster.adjust(schedule.at(sample.index), sample)).collect();
        Self { readings, schedule, is_held: holds.is_held() }
    }

    /// The values of a `span` as they are, for the methods that know no cycles.
    pub fn unadjusted(rows: &Rows, channel: usize, span: Range<usize>) -> Self {
        let reading = |(index, value): (f64, f64)| Reading::plain(index, index, value * SHRINK);
        Self { readings: rows.present(channel, span).map(reading).collect(), ..Self::default() }
    }

    /// The readings from one index up to another.
    pub fn between(&self, start: f64, end: f64) -> &[Reading] {
        let [start, end] = [start, end].map(|index| self.readings.partition_point(|reading| reading.index < index));
        &self.readings[start..end]
    }

    /// Searches each window, and gives it to `take` with the positions whose changes it has the best view of.
    pub fn search(&self, options: &Options, judge: &mut impl Judge, mut take: impl FnMut(&Search, Range<Position>)) {
        let (length, mut start) = (self.readings.len(), 0);
        let shortest = shortest_segment(options, length as f64);
        while start + 2 * shortest <= length {
            let readings = &self.readings[start..length.min(start + WINDOW)];
            let is_last = start + readings.len() == length;
            let traits = |at: Position| Traits {
                cycle: cycle_size(self.schedule.at(readings[at as usize].index)),
                is_held: self.is_held,
                shortest,
                lenience: lenience(options),
            };
            let sums = Sums::of(readings, shortest);
            let own = if start == 0 { 0 } else { MARGIN }..if is_last { WINDOW } else { WINDOW - MARGIN };
            take(&Search::run(&sums, &traits, judge), own.start as Position..own.end as Position);
            start = if is_last { length } else { start + WINDOW - 2 * MARGIN };
        }
    }
}
