//! A stream's memory: its latest rows, and a summary of the part of the current segment that is older.

use serde::{Deserialize, Serialize};

use crate::channel::ChannelType;
use crate::durable::Changes;
use crate::options::Options;
use crate::stream::clock::RecentTimes;
use crate::stream::rows::Rows;
use crate::stream::tally::Tally;

/// How many rows are kept at most, and how many leave at a time, which keeps the rest contiguous at little cost.
/// `adaptive` keeps fewer, as it has a history of its own.
fn capacity(options: &Options) -> (usize, usize) {
    if options.uses_default() { (416, 32) } else { (MOST_ROWS, 256) }
}

const MOST_ROWS: usize = 768;

/// Where the current segment began, and when that became known.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Confirmed {
    pub index: f64,
    pub detected_at: f64,
}

impl Confirmed {
    pub fn durable(self) -> Changes {
        Changes { last_index: self.index as u64, last_detected_at: self.detected_at as u64, unreported: None }
    }

    pub fn restore(changes: &Changes) -> Self {
        Self { index: changes.last_index as f64, detected_at: changes.last_detected_at as f64 }
    }
}

#[derive(Debug, Clone)]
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

    pub fn push(&mut self, index: f64, row: &[f64], time: Option<f64>, run_starts: &[f64], options: &Options) {
        let (most, dropped) = capacity(options);
        if self.rows.len() >= most {
            self.make_room(dropped + self.rows.len() - most, run_starts);
        }
        self.rows.push(index, row);
        if let Some(time) = time {
            self.times.push(time);
        }
    }

    fn make_room(&mut self, dropped: usize, run_starts: &[f64]) {
        let start = self.rows.position(self.last_change.index).min(dropped);
        for (channel, tally) in self.older.iter_mut().enumerate() {
            tally.add(&self.rows, channel, start..dropped);
        }
        self.times.drop_oldest(dropped, &self.rows, run_starts);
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
