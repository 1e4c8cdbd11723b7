//! A stream's times, in milliseconds since 1970: which may come next, and those of the recent rows.

use crate::error::Error;
use crate::limits;
use crate::stream::rows::Rows;

/// Whether a stream has times. Its first observation decides.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Clock {
    #[default]
    Undecided,
    Untimed,
    /// With the latest time.
    Timed(f64),
}

fn is_time(time: f64) -> bool {
    time.abs() <= limits::TIME
}

impl Clock {
    /// The clock after `rows` more observations, if their `times` may follow it.
    pub fn after(self, rows: usize, times: Option<&[f64]>) -> Result<Self, Error> {
        match (self, times) {
            (_, Some(times)) if times.len() != rows => Err(Error::TimeCount { found: times.len(), expected: rows }),
            _ if rows == 0 => Ok(self),
            (Self::Timed(_), None) => Err(Error::TimeMissing),
            (_, None) => Ok(Self::Untimed),
            (Self::Untimed, Some(_)) => Err(Error::TimeUnexpected),
            (Self::Undecided, Some(times)) => last_in_order(f64::MIN, times).map(Self::Timed),
            (Self::Timed(latest), Some(times)) => last_in_order(latest, times).map(Self::Timed),
        }
    }
}

fn last_in_order(latest: f64, times: &[f64]) -> Result<f64, Error> {
    times.iter().enumerate().try_fold(latest, |previous, (row, &found)| match found {
        _ if !is_time(found) => Err(Error::TimeRange { row, found }),
        _ if found < previous => Err(Error::TimeOrder { row, found, previous }),
        _ => Ok(found),
    })
}

/// The times at which a change could still be placed. It is empty in a stream with no times.
#[derive(Debug, Clone, Default)]
pub struct RecentTimes {
    /// Those of the last rows. That is all the recent rows, unless some came from a format that had no times.
    pub latest: Vec<f64>,
    /// For each slot of the posterior, the index and time of a run's start whose row is no longer kept.
    pub run_starts: Vec<(f64, f64)>,
}

impl RecentTimes {
    pub fn reserve(&mut self, rows: usize, slots: usize) {
        self.latest.reserve_exact(rows.saturating_sub(self.latest.len()));
        self.run_starts.resize(slots, (-1.0, 0.0));
    }

    pub fn push(&mut self, time: f64) {
        self.latest.push(time);
    }

    /// The time of the row at `position` in `rows`.
    pub fn at(&self, rows: &Rows, position: usize) -> Option<f64> {
        self.latest.get((position + self.latest.len()).checked_sub(rows.len())?).copied()
    }

    /// The time at `index` in the stream, which is that of one of `rows` or the start of a run.
    pub fn of(&self, rows: &Rows, index: f64) -> Option<f64> {
        let started = self.run_starts.iter().find(|start| start.0 == index);
        started
            .map(|start| start.1)
            .or_else(|| self.at(rows, rows.position(index)).filter(|_| index >= rows.indices[0]))
    }

    /// Makes ready for the first `count` of `rows` to be dropped.
    pub fn drop_oldest(&mut self, count: usize, rows: &Rows, run_starts: &[f64]) {
        let leaving = rows.indices[0]..rows.indices[count];
        for (slot, &start) in run_starts.iter().enumerate().take(self.run_starts.len()) {
            if leaving.contains(&start) {
                self.at(rows, rows.position(start)).into_iter().for_each(|time| self.run_starts[slot] = (start, time));
            }
        }
        self.latest.drain(..self.latest.len().saturating_sub(rows.len() - count));
    }

    pub fn is_sound(&self, clock: Clock, rows: usize) -> bool {
        let Clock::Timed(now) = clock else { return self.latest.is_empty() && self.run_starts.is_empty() };
        self.latest.len() <= rows
            && last_in_order(f64::MIN, &self.latest).and_then(|last| last_in_order(last, &[now])).is_ok()
            && self.run_starts.iter().all(|start| is_time(start.1))
    }
}
