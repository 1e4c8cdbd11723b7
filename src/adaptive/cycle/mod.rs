//! Finds a channel's cycles and gives its expected value, in bounded memory.
//!
//! A `grid` holds the past. Its `variogram` suggests a period, a `fold` gives the profile at that period, and `validate`
//! says whether the other rounds predict each one. `search` runs these now and then, and makes a `pattern`.

pub mod adjust;
mod fold;
mod grid;
mod habits;
mod history;
mod pattern;
mod profile;
pub mod schedule;
mod search;
mod timing;
mod validate;
mod variogram;

use grid::{Grid, LEVELS};
use history::CYCLES_AVERAGED;
pub use pattern::Pattern;
use search::{Findings, Followed, Search};
use serde::{Deserialize, Serialize};
use timing::{CALENDAR, Timing};

use crate::calendar::wall_clock;
use crate::numeric::lanes::{clip, greater, lesser};
use crate::numeric::stats::{differences, select, size_quantile};
use crate::options::Options;
use crate::period::{Cycle, Period};

/// The interval between values is measured on at least this many.
const FIRST_SAMPLES: usize = 12;
/// A gap of more slots than this starts the history again.
const LONGEST_GAP: f64 = 50_000.0;
/// Any cycle can be fitted on this many rounds.
const ROUNDS_TO_FIT: f64 = 3.2;
/// The most slots between searches, unless two rounds of a cycle are longer.
const LONGEST_WAIT: f64 = 1024.0;

/// One value of a channel.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Sample {
    pub index: f64,
    /// The time, or the index in a stream that has none.
    pub clock: f64,
    /// That on the wall clock, which cycles follow.
    pub wall_clock: f64,
    pub value: f64,
}

impl Sample {
    pub fn new(index: f64, time: Option<f64>, value: f64, options: &Options) -> Self {
        let wall_clock = time.map_or(index, |time| wall_clock(&options.utc_offsets, time));
        Self { index, clock: time.unwrap_or(index), wall_clock, value }
    }
}

/// The history of one channel, and the cycles that it has shown.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct CycleFinder {
    past: Option<(Timing, Grid)>,
    followed: Vec<Followed>,
    /// The first index that may be taken, and the one after the last that was.
    first_index: f64,
    next_index: f64,
    /// The slot of the next search, and how long each level was when it was last searched.
    due: f64,
    searched: [f64; LEVELS],
    /// The slot before which there is too little history to check the cycles that another engine found.
    trusted_until: f64,
}

impl CycleFinder {
    /// One that follows a `pattern` whose history is lost, but for these `recent` samples.
    pub fn following(pattern: &Pattern, recent: &[Sample]) -> Self {
        let mut grid = anchored(recent);
        grid.has_cycle = true;
        Self {
            past: Some((pattern.timing, grid)),
            followed: pattern.profiles.iter().map(|profile| Followed { period: profile.period, since: 0.0 }).collect(),
            trusted_until: pattern.profiles.last().map_or(0.0, |longest| ROUNDS_TO_FIT * longest.period),
            ..Self::default()
        }
    }

    /// Takes those of the `recent` samples that are new. Returns the new pattern, or its lack, if a search was due.
    pub fn update(&mut self, recent: &[Sample], timed: bool, options: &Options) -> Option<Option<Pattern>> {
        if options.period.as_ref().is_some_and(Vec::is_empty) {
            return None;
        }
        let recent = &recent[recent.partition_point(|sample| sample.index < self.first_index)..];
        if self.past.is_none() && recent.len() >= FIRST_SAMPLES {
            self.past = Timing::new(recent, timed, options.periods()).map(|timing| (timing, anchored(recent)));
        }
        let (timing, grid) = self.past.as_mut()?;
        for sample in &recent[recent.partition_point(|sample| sample.index < self.next_index)..] {
            let slot = timing.slot(sample).round_ties_even();
            if slot - grid.length(0) > LONGEST_GAP {
                *self = Self { first_index: sample.index, ..Self::default() };
                return Some(None);
            }
            grid.push(slot, sample.value);
            self.next_index = sample.index + 1.0;
        }
        if grid.length(0) < greater(self.due, self.trusted_until) {
            return None;
        }
        // The grid is of no more use if the values have moved out of its precision, or come at quite another rate.
        let (fresh, rate) = (anchored(recent), Timing::new(recent, timed, options.periods()));
        let lost = (fresh.anchor - grid.anchor).abs() > 1e5 * fresh.unit || fresh.unit > 1e5 * grid.unit;
        let resampled = rate.is_some_and(|rate| !(0.25..=4.0).contains(&(rate.interval() / timing.interval())));
        if (lost && fresh.unit > f64::MIN_POSITIVE) || (resampled && self.followed.is_empty()) {
            *self = Self::default();
            return Some(None);
        }
        Some(self.search(options.period.as_deref(), false))
    }

    /// Brings the next search forward to when a cycle could show a new form.
    pub fn refit_soon(&mut self) {
        self.refit_within(ROUNDS_TO_FIT * self.followed.first().map_or(f64::INFINITY, |shortest| shortest.period));
    }

    /// Brings the next search forward to when half of the rounds of the longest cycle's profile are new.
    pub fn refit_when_renewed(&mut self) {
        let longest = self.followed.last().map_or(f64::INFINITY, |longest| longest.period);
        self.refit_within(CYCLES_AVERAGED / 2.0 * longest);
    }

    fn refit_within(&mut self, slots: f64) {
        self.due = lesser(self.due, self.past.as_ref().map_or(0.0, |(_, grid)| grid.length(0)) + slots);
    }

    /// The slot since which the shortest cycle has had its present form, as far as is known.
    pub fn form_since(&self) -> Option<f64> {
        self.followed.first().map(|shortest| shortest.since)
    }

    /// Passes over these `samples`.
    pub fn skip(&mut self, samples: &[Sample]) {
        self.first_index = samples.last().map_or(0.0, |last| last.index + 1.0);
    }

    /// Searches the levels that have been renewed enough since they were last searched, or `all` of them.
    pub fn search(&mut self, given: Option<&[Period]>, all: bool) -> Option<Pattern> {
        let (timing, grid) = self.past.as_mut()?;
        grid.months = timing.months();
        let calendar = CALENDAR.map(|period| timing.slots(period));
        let mut search = Search { grid, calendar: &calendar, found: Findings::default() };
        if let Some(given) = given {
            let mut periods: Vec<f64> = Vec::new();
            for slots in given.iter().map(|&period| timing.slots(period)) {
                periods.insert(periods.partition_point(|&shorter| shorter < slots), slots);
            }
            search.fit_given(&periods);
        } else {
            let is_due = |level: usize| {
                let (length, searched) = (grid.length(level), &mut self.searched[level]);
                // A young level may show its longest period for the first time. An old one shows only what is new.
                let due = all || length - *searched >= if length < 128.0 { length / 12.0 } else { 96.0 };
                *searched = if due { length } else { *searched };
                due
            };
            search.run(&self.followed, std::array::from_fn(is_due));
        }
        let found = search.found;
        let longest_wait =
            found.followed.first().map_or(LONGEST_WAIT, |first| greater(2.0 * first.period, LONGEST_WAIT));
        // A fit costs far more than a search that finds nothing, and a new round or two moves it little.
        let growth = if found.followed.is_empty() { 0.1 } else { 0.2 };
        self.due = grid.length(0) + clip(growth * grid.length(0), 4.0, longest_wait);
        (grid.has_cycle, self.followed) = (!found.followed.is_empty(), found.followed.clone());
        Pattern::new(found, *timing, grid.unit)
    }

    /// The cycles of a `channel`, shortest first: those that the `options` give, or else those of its `pattern`.
    pub fn describe(&self, channel: usize, pattern: Option<&Pattern>, options: &Options) -> Vec<Cycle> {
        let given = options.periods().iter().filter_map(|&period| self.lengths(period));
        let mut cycles: Vec<Cycle> = Vec::new();
        for (period, duration) in
            given.chain(pattern.filter(|_| options.period.is_none()).into_iter().flat_map(Pattern::periods))
        {
            cycles
                .insert(cycles.partition_point(|shorter| shorter.period < period), Cycle { channel, period, duration });
        }
        cycles
    }

    /// The length of a `period` that the user gave, in points and in milliseconds, as far as those are known.
    fn lengths(&self, period: Period) -> Option<(f64, Option<f64>)> {
        match (&self.past, period) {
            (Some((timing, _)), Period::Points(points)) => Some((points, timing.lengths(timing.slots(period)).1)),
            (Some((timing, _)), _) => Some((timing.lengths(timing.slots(period)).0, period.duration())),
            (None, Period::Points(points)) => Some((points, None)),
            (None, _) => None,
        }
    }

    pub fn is_sound(&self) -> bool {
        self.followed.len() <= crate::limits::PERIODS && self.past.as_ref().is_none_or(|(_, grid)| grid.is_sound())
    }
}

/// An empty grid in which the `samples` are of about unit size.
fn anchored(samples: &[Sample]) -> Grid {
    let mut values: Vec<f64> = samples.iter().map(|sample| sample.value).collect();
    let mut moves = differences(&values, 1);
    moves.retain(|&moved| moved != 0.0);
    Grid::new(select(&mut values, 0.5), greater(size_quantile(&moves, 0.5), f64::MIN_POSITIVE))
}
