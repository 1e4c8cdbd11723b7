//! All that is kept for one live channel of numbers: its holds, its cycles, and the watch on what is left.

use serde::{Deserialize, Serialize};

use super::watch::{Watch, Watched};
use crate::adaptive::cycle::Sample;
use crate::adaptive::cycle::adjust::{Adjuster, cycle_size};
use crate::adaptive::cycle::{CycleFinder, Pattern};
use crate::adaptive::decision::{Finding, lenience, shortest_segment};
use crate::adaptive::held::Holds;
use crate::adaptive::look::{Judge, Traits};
use crate::adaptive::sums::Reading;
use crate::channel::SHRINK;
use crate::options::Options;
use crate::stream::recent::Recent;

/// The cycle finder is given this many new samples at a time, and as many that it has seen.
const BATCH: usize = 32;
/// When the recent rows are read again, this many of the last are also searched.
const SEARCHED: usize = 24;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Track {
    holds: Holds,
    pub finder: CycleFinder,
    samples: Vec<Sample>,
    pub pattern: Option<Pattern>,
    adjuster: Adjuster,
    pub watch: Watch,
    /// How many values have counted.
    pub values: f64,
}

/// What a track needs to know of the stream. The last of the `recent` rows is the one that has just arrived.
#[derive(Clone, Copy)]
pub struct Arrival<'a> {
    pub options: &'a Options,
    pub recent: &'a Recent,
    pub index: f64,
    pub time: Option<f64>,
}

impl Track {
    pub fn new(channel: usize, options: &Options) -> Self {
        let (holds, finder, adjuster) = Default::default();
        let watch = Watch::new(channel, shortest_segment(options, 0.0));
        Self { holds, finder, samples: Vec::new(), pattern: None, adjuster, watch, values: 0.0 }
    }

    pub fn traits(&self, options: &Options) -> Traits {
        Traits {
            cycle: cycle_size(self.pattern.as_ref()),
            is_held: self.holds.is_held(),
            shortest: shortest_segment(options, self.values),
            lenience: lenience(options),
        }
    }

    /// Takes in a `value`. Returns the highest odds that a finding may have gained or lost.
    pub fn push(&mut self, value: f64, arrival: &Arrival, judge: &mut impl Judge) -> f64 {
        let was_held = self.holds.is_held();
        if !self.holds.observe(value * SHRINK) {
            return f64::MIN;
        }
        self.values += 1.0;
        let sample = Sample::new(arrival.index, arrival.time, value * SHRINK, arrival.options);
        if self.seek_cycles(sample, arrival) || self.holds.is_held() != was_held || self.watch.sums.is_saturated() {
            self.reread(&[], arrival, judge);
            return f64::MAX;
        }
        let reading = self.adjuster.adjust(self.pattern.as_ref(), sample);
        let is_due = self.watch.push(&reading, shortest_segment(arrival.options, self.values));
        if is_due { self.watch.review(self.traits(arrival.options), judge) } else { f64::MIN }
    }

    /// Starts a segment at the tentative change that gave a `finding`.
    pub fn settle(&mut self, finding: &Finding) {
        let is_source = |watched: &Watched| {
            watched.finding.is_some_and(|own| own.interval.0 == finding.interval.0 && own.odds == finding.odds)
        };
        if let Some(nth) = self.watch.watched.iter().position(is_source) {
            self.watch.settle(nth);
            self.finder.refit_soon();
        }
    }

    /// Starts a segment at an `index` where the classes found a change, or it would pass for a part of the noise.
    pub fn accept(&mut self, index: f64) {
        self.watch.accept(self.watch.sums.position(index));
    }

    /// Returns whether the channel has gained or lost a cycle.
    fn seek_cycles(&mut self, sample: Sample, arrival: &Arrival) -> bool {
        self.samples.push(sample);
        if self.samples.len() < 2 * BATCH && (self.values > 320.0 || self.values % 4.0 != 0.0) {
            return false;
        }
        let found = self.finder.update(&self.samples, arrival.time.is_some(), arrival.options);
        self.samples.drain(..self.samples.len().saturating_sub(BATCH));
        let cycles = |pattern: &Option<Pattern>| pattern.as_ref().map_or(0, Pattern::cycles);
        found.is_some_and(|found| cycles(&std::mem::replace(&mut self.pattern, found)) != cycles(&self.pattern))
    }

    /// The channel's recent values. Rows that have no time share this `time`, if there is one.
    pub fn recent_samples(&self, recent: &Recent, time: Option<f64>, options: &Options) -> Vec<Sample> {
        let (rows, times) = (&recent.rows, &recent.times);
        let cells = rows.indices.iter().zip(rows.cells(self.watch.channel, 0..rows.len())).enumerate();
        let sample = |(at, (&index, value)): (usize, (&f64, &f64))| {
            Sample::new(index, times.at(rows, at).or(time), value * SHRINK, options)
        };
        cells.map(sample).filter(|sample| !sample.value.is_nan()).collect()
    }

    /// Starts the watch again on the recent rows, after any `older` readings.
    pub fn reread(&mut self, older: &[Reading], arrival: &Arrival, judge: &mut impl Judge) {
        let (mut holds, traits) = (self.holds.rewound(), self.traits(arrival.options));
        let mut samples = self.recent_samples(arrival.recent, arrival.time, arrival.options);
        samples.retain(|sample| holds.read(sample.value));
        if self.watch.sums.is_saturated() {
            samples.drain(..samples.len().saturating_sub(SEARCHED));
        }
        (self.adjuster, self.watch) = (Adjuster::default(), Watch::new(self.watch.channel, traits.shortest));
        let adjusted = samples.iter().map(|&sample| self.adjuster.adjust(self.pattern.as_ref(), sample));
        let readings: Vec<Reading> = older.iter().copied().chain(adjusted).collect();
        let start = readings.partition_point(|reading| reading.index < arrival.recent.last_change.index);
        for (nth, reading) in readings.iter().enumerate() {
            if nth == start && start > 0 {
                self.watch.accept(start as i64);
            }
            if nth < start || nth + SEARCHED < readings.len() {
                self.watch.remember(reading);
            } else if self.watch.push(reading, traits.shortest) {
                self.watch.review(traits, judge);
            }
        }
    }

    /// Learns from the recent rows what a track that had seen them would know, but for the watch.
    pub fn recall(&mut self, arrival: &Arrival, rows_seen: f64) {
        let mut samples = self.recent_samples(arrival.recent, arrival.time, arrival.options);
        self.holds = Holds::default();
        samples.retain(|sample| self.holds.observe(sample.value));
        self.values = (rows_seen * samples.len() as f64 / arrival.recent.rows.len().max(1) as f64).floor();
        if arrival.time.is_some() && arrival.recent.times.at(&arrival.recent.rows, 0).is_none() {
            // Times that have only just begun say nothing of the cycles.
            self.finder.skip(&samples);
        } else if let Some(found) = self.finder.update(&samples, arrival.time.is_some(), arrival.options) {
            self.pattern = found;
        }
    }

    pub fn is_sound(&self) -> bool {
        self.watch.is_sound()
            && self.samples.len() <= 2 * BATCH
            && self.samples.iter().all(|sample| sample.value.abs() <= f64::MAX * SHRINK)
            && self.finder.is_sound()
            && self.pattern.as_ref().is_none_or(Pattern::is_sound)
    }
}
