//! A stream's memory: its latest rows, and a summary of the part of the current segment that is older.

use serde::{Deserialize, Serialize};

use super::{Change, Confirmed, Found, describe};
use crate::ChannelType;
use crate::review::with_reviewer;
use crate::rows::Rows;
use crate::summary::Tally;

/// A live review reads at most this many of the latest rows, and so many are always kept.
pub const REVIEWED_ROWS: usize = 512;
/// Rows leave this many at a time, which keeps the rest contiguous at little cost.
const DROPPED: usize = 256;
const CAPACITY: usize = REVIEWED_ROWS + DROPPED;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Recent {
    pub rows: Rows,
    pub last_change: Confirmed,
    pub older: Vec<Tally>,
}

impl Recent {
    pub fn new(types: Vec<ChannelType>) -> Self {
        Self { older: vec![Tally::default(); types.len()], rows: Rows::new(types), last_change: Confirmed::default() }
    }

    /// Takes all the memory that pushing and reviewing rows will need.
    pub fn reserve(&mut self) {
        self.rows.reserve(CAPACITY);
        with_reviewer(|reviewer| reviewer.reserve(REVIEWED_ROWS, self.rows.width()));
    }

    #[inline(always)]
    pub fn push(&mut self, index: f64, row: &[f64]) {
        if self.rows.len() == CAPACITY {
            self.make_room();
        }
        self.rows.push(index, row);
    }

    fn make_room(&mut self) {
        let start = self.rows.position(self.last_change.index).min(DROPPED);
        for (channel, tally) in self.older.iter_mut().enumerate() {
            tally.add(&self.rows, channel, start..DROPPED);
        }
        self.rows.drop_oldest(DROPPED);
    }

    /// Explains a change that ends the current segment.
    pub fn explain(&self, found: &Found, detected_at: u64) -> Change {
        let (start, at) = (self.rows.position(self.last_change.index), self.rows.position(found.index));
        let channels = describe(&found.moved, &self.rows, start..self.rows.len(), at, &self.older);
        Change { index: found.index as u64, detected_at, probability: found.probability, channels }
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
