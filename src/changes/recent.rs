//! A stream's memory: its latest rows, and a summary of the part of the current segment that is older.

use serde::{Deserialize, Serialize};

use super::{Change, Confirmed, Found, describe, interim};
use crate::ChannelType;
use crate::clock::RecentTimes;
use crate::review::with_reviewer;
use crate::rows::Rows;
use crate::runs::Posterior;
use crate::summary::Tally;

/// A live review reads at most this many of the latest rows, and so many are always kept.
pub const REVIEWED_ROWS: usize = 512;
/// Rows leave this many at a time, which keeps the rest contiguous at little cost.
const DROPPED: usize = 256;
const CAPACITY: usize = REVIEWED_ROWS + DROPPED;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Recent {
    pub rows: Rows,
    pub times: RecentTimes,
    pub last_change: Confirmed,
    pub older: Vec<Tally>,
}

impl Recent {
    pub fn new(types: Vec<ChannelType>) -> Self {
        Self {
            older: vec![Tally::default(); types.len()],
            rows: Rows::new(types),
            times: RecentTimes::default(),
            last_change: Confirmed::default(),
        }
    }

    /// Takes all the memory that pushing and reviewing rows will need.
    pub fn reserve(&mut self) {
        self.rows.reserve(CAPACITY);
        with_reviewer(|reviewer| reviewer.reserve(REVIEWED_ROWS, self.rows.width()));
    }

    /// Takes the memory for times too, in a stream that has them.
    pub fn reserve_times(&mut self, slots: usize) {
        self.times.reserve(CAPACITY, slots);
    }

    #[inline(always)]
    pub fn push(&mut self, index: f64, row: &[f64], time: Option<f64>, posterior: &Posterior) {
        if self.rows.len() == CAPACITY {
            self.make_room(posterior);
        }
        self.rows.push(index, row);
        if let Some(time) = time {
            self.times.push(time);
        }
    }

    fn make_room(&mut self, posterior: &Posterior) {
        let start = self.rows.position(self.last_change.index).min(DROPPED);
        for (channel, tally) in self.older.iter_mut().enumerate() {
            tally.add(&self.rows, channel, start..DROPPED);
        }
        self.times.drop_oldest(DROPPED, &self.rows, posterior);
        self.rows.drop_oldest(DROPPED);
    }

    /// Explains a change that ends the current segment.
    pub fn explain(&self, found: &Found, detected_at: u64) -> Change {
        let (start, at) = (self.rows.position(self.last_change.index), self.rows.position(found.index));
        let channels = describe(&found.moved, &self.rows, start..self.rows.len(), at, &self.older);
        let (index, time, probability) =
            (found.index as u64, self.times.of(&self.rows, found.index), found.probability);
        let (first, last) = found.interval.unwrap_or((found.index, found.index));
        let mut change = Change {
            index,
            time,
            interval: (first as u64, last as u64),
            detected_at,
            probability,
            size: 0.0,
            channels,
        };
        interim::measure(&mut change, &self.rows, start..self.rows.len(), at);
        change
    }

    pub fn close_segment(&mut self, change: Confirmed) {
        self.older.iter_mut().for_each(Tally::clear);
        self.last_change = change;
    }

    pub fn is_sound(&self, next_index: u64) -> bool {
        self.rows.len() <= CAPACITY
            && self.rows.is_sound(next_index)
            && self.older.len() == self.rows.width()
            && (0.0..=self.last_change.detected_at).contains(&self.last_change.index)
            && self.last_change.detected_at < next_index.max(1) as f64
    }
}
