//! The cycles of a whole channel: for each stretch, the pattern that was fitted on the rounds on both sides of it.

use super::Sample;
use super::{CycleFinder, Pattern};
use crate::options::Options;
use crate::period::Cycle;

/// The finder is given this many new values at a time, or a tenth of those so far.
const CHUNK: usize = 64;
/// A pattern serves from this far into the history that it was fitted on, until the next one takes over.
const FIRST_SERVED: f64 = 0.4;

/// A change of form may go unnoticed for this many rounds.
const UNNOTICED: f64 = 6.0;
/// A pattern is checked on this many moves of each chunk, and fitted again if it leaves this many times the usual.
const CHECKED: usize = 32;
const MISFIT: f64 = 1.4;

#[derive(Default)]
pub struct Schedule {
    /// The index from which each pattern, or the lack of one, holds, and the index at which it was fitted.
    pub patterns: Vec<(f64, Option<Pattern>, f64)>,
    /// The index before which no later pattern may serve, since the cycle had another form then.
    barrier: f64,
    /// The mean size of the moves that the patterns have lately left.
    usual_misfit: f64,
    /// The cycles of the pattern that has the most of them, or the last such.
    pub cycles: Vec<Cycle>,
}

impl Schedule {
    pub fn new(samples: &[Sample], channel: usize, timed: bool, options: &Options) -> Self {
        let (mut finder, mut schedule, mut seen) = (CycleFinder::default(), Self::default(), 0);
        while seen < samples.len() {
            let first = seen.saturating_sub(CHUNK / 2);
            seen = samples.len().min(seen + (seen / 9).clamp(4, CHUNK));
            let (is_last, index) = (seen == samples.len(), samples[seen - 1].index);
            let form = finder.form_since();
            let searched = finder.update(&samples[first..seen], timed, options);
            if let Some(pattern) = if is_last { Some(finder.search(options.period.as_deref(), true)) } else { searched }
            {
                let cycles = finder.describe(channel, pattern.as_ref(), options);
                if cycles.len() >= schedule.cycles.len() {
                    schedule.cycles = cycles;
                }
                if form.is_some() && form != finder.form_since() {
                    schedule.end_form(index);
                }
                schedule.add(pattern, &samples[..seen]);
                finder.refit_when_renewed();
            }
            // A new form shows only to a fit that comes soon after it starts.
            if schedule.misfits(&samples[..seen]) {
                finder.refit_soon();
            }
        }
        schedule
    }

    /// Whether the latest pattern leaves far more of the moves in the last of the `samples` than it usually does.
    fn misfits(&mut self, samples: &[Sample]) -> bool {
        let Some((_, Some(pattern), _)) = self.patterns.last() else { return false };
        let misfit = misfit(pattern, lag(pattern), samples, CHUNK);
        self.usual_misfit += (misfit - self.usual_misfit) * if self.usual_misfit > 0.0 { 0.125 } else { 1.0 };
        misfit > MISFIT * self.usual_misfit
    }

    /// Notes that a cycle was found at the index `now` to have stopped or changed its form. The last pattern that is
    /// older than the change serves until now, so that the change shows against it.
    fn end_form(&mut self, now: f64) {
        let period = self.patterns.last().and_then(|last| last.1.as_ref()).map_or(0.0, Pattern::shortest);
        let older = self.patterns.partition_point(|pattern| pattern.2 < now - UNNOTICED * period);
        self.patterns.truncate(older.max(1));
        self.barrier = now;
    }

    /// Whether the round from the index `from` fits the pattern that it has far better than this later `pattern`.
    fn has_other_form(&self, pattern: &Pattern, from: f64, samples: &[Sample]) -> bool {
        let Some(older) = self.at(from).filter(|older| older.cycles() >= pattern.cycles()) else { return false };
        let (lag, reach) = (lag(older), CHECKED.max(older.shortest() as usize));
        let end = samples.partition_point(|sample| sample.index < from) + reach;
        let misfit_of = |pattern| samples.get(..end).map_or(0.0, |samples| misfit(pattern, lag, samples, reach));
        misfit_of(pattern) > MISFIT * misfit_of(older)
    }

    /// Adds what a search found after these `samples`.
    fn add(&mut self, pattern: Option<Pattern>, samples: &[Sample]) {
        let now = &samples[samples.len() - 1];
        let mut from = now.index;
        if let Some(pattern) = &pattern {
            let reaching = |nth, first: f64| {
                samples
                    .get(samples.partition_point(|sample| pattern.rounds_until(nth, sample) < first))
                    .unwrap_or(now)
                    .index
            };
            let known = self.patterns.last().and_then(|last| last.1.as_ref()).map_or(0, Pattern::cycles);
            // A cycle that is new reaches back over all of its history.
            let newest = (pattern.cycles() > known).then(|| reaching(pattern.cycles() - 1, -1.0));
            if newest.is_some() && known > 0 {
                // What passed for another form, such as a weekend, is a part of the longer cycle.
                self.barrier = 0.0;
            }
            let from_start = Some(samples[0].index).filter(|&first| reaching(0, -1.0) == first);
            from = from_start.or(newest).unwrap_or_else(|| reaching(0, FIRST_SERVED * pattern.rounds_until(0, now)));
        }
        from = from.max(self.barrier);
        if pattern.as_ref().is_some_and(|pattern| self.has_other_form(pattern, from, samples)) {
            // The older pattern serves until now, so that the change shows against it.
            self.patterns.truncate(self.patterns.partition_point(|earlier| earlier.0 <= from));
            (from, self.barrier) = (now.index, now.index);
        }
        self.patterns.truncate(self.patterns.partition_point(|earlier| earlier.0 < from));
        if pattern.is_some() || self.patterns.last().is_some_and(|last| last.1.is_some()) {
            self.patterns.push((from, pattern, now.index));
        }
    }

    pub fn at(&self, index: f64) -> Option<&Pattern> {
        self.patterns[..self.patterns.partition_point(|pattern| pattern.0 <= index)].last()?.1.as_ref()
    }
}

/// Moves over this many samples show a cycle's form, and little of its level.
fn lag(pattern: &Pattern) -> usize {
    (pattern.shortest() / 8.0) as usize + 1
}

/// The mean size of the moves over a `lag` that a `pattern` leaves, within this `reach` of the end of the `samples`.
fn misfit(pattern: &Pattern, lag: usize, samples: &[Sample], reach: usize) -> f64 {
    let left = |at: &Sample| at.value - pattern.swing * pattern.height(at);
    let pairs = samples.windows(lag + 1).rev().step_by(reach / CHECKED).take(CHECKED);
    pairs.map(|pair| (left(&pair[lag]) - left(&pair[0])).abs() / CHECKED as f64).sum()
}
