//! A stream's memory: its latest rows, and a summary of the part of the current segment that is older.

use serde::{Deserialize, Serialize};

use super::Confirmed;
use crate::clock::RecentTimes;
use crate::rows::Rows;
use crate::runs::Posterior;
use crate::summary::Tally;
use crate::{ChannelType, Method, Options};

/// How many rows are kept at most, and how many leave at a time, which keeps the rest contiguous at little cost.
/// `adaptive` keeps fewer, as it has a history of its own.
fn capacity(options: &Options) -> (usize, usize) {
    if options.method == Method::Adaptive && options.waveform.is_none() { (512, 64) } else { (MOST_ROWS, 256) }
}

const MOST_ROWS: usize = 768;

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

    /// Takes all the memory that pushing rows will need, and their times if a posterior has this many `timed_slots`.
    pub fn reserve(&mut self, options: &Options, timed_slots: Option<usize>) {
        self.rows.reserve(capacity(options).0);
        timed_slots.into_iter().for_each(|slots| self.times.reserve(capacity(options).0, slots));
    }

    #[inline(always)]
    pub fn push(&mut self, index: f64, row: &[f64], time: Option<f64>, posterior: &Posterior, options: &Options) {
        let (most, dropped) = capacity(options);
        if self.rows.len() >= most {
            self.make_room(dropped + self.rows.len() - most, posterior);
        }
        self.rows.push(index, row);
        if let Some(time) = time {
            self.times.push(time);
        }
    }

    fn make_room(&mut self, dropped: usize, posterior: &Posterior) {
        let start = self.rows.position(self.last_change.index).min(dropped);
        for (channel, tally) in self.older.iter_mut().enumerate() {
            tally.add(&self.rows, channel, start..dropped);
        }
        self.times.drop_oldest(dropped, &self.rows, posterior);
        self.rows.drop_oldest(dropped);
    }

    /// One channel of the current segment, up to the index `end`.
    pub fn tally(&self, channel: usize, end: f64) -> Tally {
        let (start, mut tally) = (self.rows.position(self.last_change.index), self.older[channel].clone());
        tally.add(&self.rows, channel, start..self.rows.position(end).max(start));
        tally
    }

    pub fn close_segment(&mut self, change: Confirmed) {
        self.older.iter_mut().for_each(Tally::clear);
        self.last_change = change;
    }

    pub fn is_sound(&self, next_index: u64) -> bool {
        self.rows.len() <= MOST_ROWS
            && self.rows.is_sound(next_index)
            && self.older.len() == self.rows.width()
            && (0.0..=self.last_change.detected_at).contains(&self.last_change.index)
            && self.last_change.detected_at < next_index.max(1) as f64
    }
}
