//! The cycles of a whole channel: for each stretch, the pattern that was fitted on the rounds on both sides of it.

use super::series::Series;
use crate::cycle::{CycleFinder, Pattern};
use crate::history::Sample;
use crate::{Cycle, Options};

/// The finder is given this many new values at a time, or a tenth of those so far.
const CHUNK: usize = 64;
/// A pattern serves from this far into the history that it was fitted on, until the next one takes over.
const FIRST_SERVED: f64 = 0.4;

#[derive(Default)]
pub struct Schedule {
    /// The index from which each pattern, or the lack of one, holds.
    pub patterns: Vec<(f64, Option<Pattern>)>,
    /// The cycles of the pattern that has the most of them, or the last such.
    pub cycles: Vec<Cycle>,
}

impl Schedule {
    #[inline(never)]
    pub fn new(series: &Series, channel: usize, options: &Options) -> Self {
        let (rows, mut finder, mut schedule) = (series.rows, CycleFinder::default(), Self::default());
        let (mut recent, mut fresh, mut seen): (Vec<Sample>, _, _) = (Vec::new(), 0, 0);
        let mut resolution = series.traits[channel].resolution.rewound();
        for (at, (&index, &value)) in rows.indices.iter().zip(rows.cells(channel, 0..rows.len())).enumerate() {
            let sample = series.sample(channel, index, value);
            if !value.is_nan() && resolution.observe(sample.value) {
                recent.push(sample);
                (fresh, seen) = (fresh + 1, seen + 1);
            }
            let is_last = at + 1 == rows.len();
            if !is_last && fresh < (seen / 10).clamp(4, CHUNK) {
                continue;
            }
            let searched = finder.update(&recent, series.times.is_some(), options);
            if let Some(pattern) = if is_last { Some(finder.search(options.period.as_deref(), true)) } else { searched }
            {
                let cycles = finder.describe(channel, pattern.as_ref(), options);
                if cycles.len() >= schedule.cycles.len() {
                    schedule.cycles = cycles;
                }
                schedule.add(pattern, series, at);
            }
            recent.drain(..recent.len().saturating_sub(CHUNK / 2));
            fresh = 0;
        }
        schedule
    }

    /// Adds what a search found at the row `now`.
    fn add(&mut self, pattern: Option<Pattern>, series: &Series, now: usize) {
        let indices = &series.rows.indices[..=now];
        let mut from = indices[now];
        if let Some(pattern) = &pattern {
            let rounds = |index: f64| pattern.rounds_until(&Sample::new(index, series.clock(index), 0.0));
            let reaching = |first: f64| indices[indices.partition_point(|&index| rounds(index) < first).min(now)];
            let earliest = reaching(-1.0);
            // Where nothing else serves, it reaches back over all of its history.
            let is_alone = self.patterns.last().is_none_or(|last| last.1.is_none()) || earliest == indices[0];
            from = if is_alone { earliest } else { reaching(FIRST_SERVED * rounds(from)) };
        }
        self.patterns.truncate(self.patterns.partition_point(|earlier| earlier.0 < from));
        if pattern.is_some() || self.patterns.last().is_some_and(|last| last.1.is_some()) {
            self.patterns.push((from, pattern));
        }
    }

    #[inline]
    pub fn at(&self, index: f64) -> Option<&Pattern> {
        self.patterns[..self.patterns.partition_point(|pattern| pattern.0 <= index)].last()?.1.as_ref()
    }
}
