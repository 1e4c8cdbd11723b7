//! How a channel's values map to the even slots in which cycles are sought.

use serde::{Deserialize, Serialize};

use super::Sample;
use crate::calendar::{self, DAY, HOUR, MONTH, YEAR};
use crate::numeric::lanes::greater;
use crate::numeric::stats::select;
use crate::period::Period;

/// The longest period that a given cycle has in slots. A longer one makes the slots wider.
const LONGEST_GIVEN: f64 = 100_000.0;

pub const CALENDAR: [Period; 5] = [Period::Hour, Period::Day, Period::Week, Period::Month, Period::Year];

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Timing {
    /// Whether slots follow the clock, rather than the index.
    pub by_clock: bool,
    /// The wall clock or the index of slot 0.
    pub origin: f64,
    /// The length of a slot in points, and in milliseconds if there are times.
    pub points: f64,
    pub duration: Option<f64>,
}

/// The wall clock of slot 0, and the length of a slot.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Months {
    origin: f64,
    interval: f64,
}

impl Months {
    /// Whether a `period` in slots is that of the calendar's months.
    pub fn have(&self, period: f64) -> bool {
        period == MONTH / self.interval
    }

    pub fn until(&self, slot: f64) -> f64 {
        calendar::months(self.origin + slot * self.interval)
    }
}

impl Timing {
    /// Slots as far apart as the `samples` usually are, from the first. There are none while all have one time.
    pub fn new(samples: &[Sample], timed: bool, given: &[Period]) -> Option<Self> {
        let usual = |place: fn(&Sample) -> f64| {
            let mut intervals: Vec<f64> = samples.windows(2).map(|pair| place(&pair[1]) - place(&pair[0])).collect();
            intervals.retain(|&interval| interval > 0.0);
            select(&mut intervals, 0.5)
        };
        // Periods that are all given in points count points, whatever the times are.
        let by_clock = timed && (given.is_empty() || given.iter().any(|period| period.duration().is_some()));
        let (first, points) = (samples.first()?, usual(|sample| sample.index));
        let duration = timed.then(|| even_duration(usual(|sample| sample.clock)));
        let mut timing =
            Self { by_clock, origin: if by_clock { first.wall_clock } else { first.index }, points, duration };
        let widening =
            given.iter().fold(1.0, |most, &period| greater(most, (timing.slots(period) / LONGEST_GIVEN).ceil()));
        (timing.points, timing.duration) = (points * widening, duration.map(|duration| duration * widening));
        (timing.interval() > 0.0 && timing.interval().is_finite()).then_some(timing)
    }

    /// The length of a slot, by what the slots follow.
    pub fn interval(&self) -> f64 {
        self.duration.filter(|_| self.by_clock).unwrap_or(self.points)
    }

    pub fn slot(&self, sample: &Sample) -> f64 {
        (if self.by_clock { sample.wall_clock } else { sample.index } - self.origin) / self.interval()
    }

    /// The length of a `period` in slots. One of the calendar has none without times.
    pub fn slots(&self, period: Period) -> f64 {
        match (period, period.duration().zip(self.duration)) {
            (Period::Points(points), _) => points / self.points,
            (_, lengths) => lengths.map_or(0.0, |(period, slot)| period / slot),
        }
    }

    /// How the slots lie in the calendar's months, if they follow the clock.
    pub fn months(&self) -> Option<Months> {
        let interval = self.duration.filter(|_| self.by_clock)?;
        // A value for each day belongs to the whole day, at whatever hour it is stamped.
        let origin = self.origin - if interval <= DAY { self.origin.rem_euclid(interval) } else { 0.0 };
        Some(Months { origin, interval })
    }

    /// The length of some `slots` in points, and in milliseconds.
    pub fn lengths(&self, slots: f64) -> (f64, Option<f64>) {
        (slots * self.points, self.duration.map(|duration| (slots * duration * 1e3).round_ties_even() / 1e3))
    }
}

/// The interval near `measured` that divides a unit of the calendar, so that jitter and uneven months do not add up.
fn even_duration(measured: f64) -> f64 {
    let units = [1e3, 6e4, HOUR, DAY, 7.0 * DAY, YEAR].into_iter();
    let even = units.filter(|&unit| unit >= 0.97 * measured).map(|unit| unit / (unit / measured).round_ties_even());
    even.into_iter().find(|even| (even / measured - 1.0).abs() < 0.09).unwrap_or(measured)
}
