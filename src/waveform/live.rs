//! Waveforms on a stream. The run-length posterior on the online classes suspects a change, and the rows since the
//! last one are then weighed with classes of their own. They are also weighed as a routine, for subtler changes.

use serde::{Deserialize, Serialize};

use super::online::OnlineClasses;
use super::shape::TAPS;
use super::signal::Window;
use super::stretch::{Cut, Stretch, same_shape, shortest_window};
use super::{LEAST_WINDOWS, LOCAL_THRESHOLD, Settings};
use crate::change::Change;
use crate::channel::ChannelType;
use crate::classes::ClassSummary;
use crate::durable::{Learned, Members};
use crate::limits;
use crate::options::Options;
use crate::paper::counts::{LabelCounts, Prior};
use crate::paper::posterior::Posterior;
use crate::stream::Stream;
use crate::stream::recent::{Confirmed, Recent};
use crate::stream::rows::Rows;
use crate::stream::tally::Tally;

/// The most windows that are weighed at once.
const REVIEWED: usize = 4096;
/// The fewest that are worth weighing.
const FIRST_REVIEW: usize = 256;
/// A change is placed once it has this many windows after it.
const SETTLED: usize = 100;
/// A routine review comes when the rows to weigh have grown by this share.
const GROWTH: f64 = 0.3;
/// Rows leave this many at a time.
const DROPPED: usize = 1024;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Waves {
    /// A longer history than the detector's own, with the times of the last of them.
    rows: Rows,
    times: Vec<f64>,
    /// The part of the reported segment that is older than `rows`.
    older: Vec<Tally>,
    classes: OnlineClasses,
    /// For each class and channel, the values that its windows ended on.
    members: Vec<Tally>,
    counts: LabelCounts,
    /// The online window's length in points.
    window: usize,
    /// Where the last reported change and the last one found began.
    reported: f64,
    found: f64,
    /// A change that has yet to last for `min_length`.
    pending: Option<Cut>,
    /// The rows until a suspicion may call a review, and until one is due anyway.
    rest: usize,
    due: usize,
}

impl Waves {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        Self {
            rows: Rows::new(types.to_vec()),
            times: Vec::new(),
            older: vec![Tally::default(); types.len()],
            classes: OnlineClasses::new(options, types.len()),
            members: Vec::new(),
            counts: LabelCounts::new(slots),
            window: Settings::new(options).window.unwrap_or(TAPS),
            reported: 0.0,
            found: 0.0,
            pending: None,
            rest: FIRST_REVIEW,
            due: FIRST_REVIEW,
        }
    }

    /// Takes in the stream's newest row. Returns its class, and the change that it confirms.
    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) -> (u32, Option<Change>) {
        let options = stream.options;
        self.remember(stream);
        let (end, width, window) = (self.rows.len(), self.rows.width(), Window::of(self.window));
        let (class, is_new) = self.classes.assign(&self.rows, end, window, options);
        self.members.resize(self.classes.restaurant.len() * width, Tally::default());
        for (channel, tally) in self.members[class.slot * width..][..width].iter_mut().enumerate() {
            if class.born {
                tally.clear();
            }
            tally.add(&self.rows, channel, end - 1..end);
        }
        if class.born {
            self.counts.clear_label(class.slot);
        }
        if is_new {
            // Slot 0 holds the run since the last change that was found.
            if end > 1 {
                self.counts.clear_run(posterior.begin(stream.index, options.hazard(), 0));
            }
            let prior = Prior::Restaurant { alpha: options.concentration() };
            posterior.observe(self.counts.predict_and_count(class.slot, prior));
        }

        (self.rest, self.due) = (self.rest.saturating_sub(1), self.due.saturating_sub(1));
        let rival_age = || stream.index - posterior.start(posterior.best());
        let suspected = self.rest == 0 && !posterior.is_likely(0) && rival_age() >= (SETTLED * window.spacing) as f64;
        let change = if suspected || self.due == 0 { self.review(stream, posterior, suspected) } else { None };
        (class.id, change)
    }

    fn remember(&mut self, stream: &Stream) {
        if self.rows.len().is_multiple_of(DROPPED) && self.rows.len() >= Settings::new(stream.options).reach() + DROPPED
        {
            let end = self.pending.as_ref().map_or(f64::MAX, |cut| cut.index);
            let [start, end] = [self.reported, end].map(|index| self.rows.position(index).min(DROPPED));
            for (channel, tally) in self.older.iter_mut().enumerate() {
                tally.add(&self.rows, channel, start..end);
            }
            self.rows.drop_oldest(DROPPED);
            self.times.drain(..self.times.len().saturating_sub(self.rows.len()));
        }
        self.rows.push(stream.index, stream.row);
        self.times.extend(stream.time);
    }

    fn review(&mut self, stream: &Stream, posterior: &mut Posterior, suspected: bool) -> Option<Change> {
        let (settings, start, end) = (Settings::new(stream.options), self.rows.position(self.found), self.rows.len());
        let window = shortest_window(&self.rows, start..end, settings);
        let (spacing, span) = (window.spacing, start.max(end.saturating_sub(REVIEWED * window.spacing))..end);
        self.window = window.points();

        let mut stretch = Stretch::new(&self.rows, span.clone(), settings, LOCAL_THRESHOLD);
        let mut cut = stretch.best_cut(span.clone());
        let (at, likely) = (self.rows.position(cut.index), cut.strength > 1.0);
        let unsettled = likely && end - at < (SETTLED + TAPS / 2) * spacing;
        self.rest = (LEAST_WINDOWS * spacing).clamp(span.len() / 10, span.len() / 2);
        self.due =
            if unsettled { LEAST_WINDOWS * spacing } else { self.rest.max((GROWTH * span.len() as f64) as usize) };
        if unsettled {
            return None;
        }
        let mut change = None;
        if stretch.confirm(&mut cut, span) {
            self.rest = (FIRST_REVIEW * spacing).saturating_sub(end - at).max(LEAST_WINDOWS * spacing);
            self.due = self.rest;
            cut.time = (at + self.times.len()).checked_sub(end).map(|at| self.times[at]);
            change = self.report(cut.index, stream.index, settings);
            self.found = cut.index;
            if self.pending.is_none() && !settings.is_brief(self.reported, cut.index) {
                self.pending = Some(cut);
            }
            self.counts.clear_run(0);
            posterior.restart(self.found);
        } else if suspected {
            posterior.restart(self.found);
        }
        // An end to the segment would not have been seen in the last few windows.
        let seen_to = (stream.index - (SETTLED * spacing) as f64).max(self.found);
        change.or_else(|| self.report(seen_to, stream.index, settings))
    }

    /// The pending change, if the latest segment is long enough by `seen_to`. If brief segments came between the two,
    /// the shape must not have returned to what it was.
    fn report(&mut self, seen_to: f64, now: f64, settings: Settings) -> Option<Change> {
        let cut = self.pending.take_if(|_| !settings.is_brief(self.found, seen_to))?;
        let [start, at, resumed, end] =
            [self.reported, cut.index, self.found, seen_to].map(|index| self.rows.position(index));
        if start < at && at < resumed && same_shape(&self.rows, start..at, resumed..end, settings) {
            return None;
        }
        let change = cut.change(&self.rows, start..self.rows.len(), &self.older, now);
        self.older.iter_mut().for_each(Tally::clear);
        self.reported = cut.index;
        Some(change)
    }

    pub fn classes(&self) -> Vec<ClassSummary> {
        let width = self.rows.width();
        self.classes.restaurant.summaries(&|slot| {
            let tallies = self.members[slot * width..][..width].iter().enumerate();
            tallies.map(|(channel, tally)| tally.clone().summary_with(&self.rows, channel, 0..0)).collect()
        })
    }

    pub fn record(&self, learned: &mut Learned, recent: &Recent) {
        let (rows, width) = (&self.rows, self.rows.width());
        let members = |slot: usize| {
            self.members[slot * width..][..width].iter().map(|tally| Members::Tally(tally.durable())).collect()
        };
        learned.classes = self.classes.restaurant.durable(&members);
        learned.changes = Confirmed { index: self.reported, detected_at: self.reported }.durable();
        learned.changes.unreported = self.pending.as_ref().map(|cut| cut.durable(self.found));
        let first_recent = recent.rows.indices.first().copied().unwrap_or(0.0);
        let end = rows.position(self.pending.as_ref().map_or(first_recent, |cut| cut.index.min(first_recent)));
        let older = |(channel, older): (usize, &Tally)| {
            let mut older = older.clone();
            older.add(rows, channel, rows.position(self.reported).min(end)..end);
            older.durable()
        };
        learned.segment = self.older.iter().enumerate().map(older).collect();
    }

    /// One that has the `recent` rows, and the members of the `learned` classes but not their shapes.
    pub fn rebuild(learned: &Learned, options: &Options, recent: &Recent, posterior: &mut Posterior) -> Option<Self> {
        let members = learned.classes.classes.iter().flat_map(|class| &class.channels);
        let (unreported, reported) = (learned.changes.unreported.as_ref(), recent.last_change.index);
        let found = unreported.map_or(reported, |change| change.detected_at as f64);
        let due = FIRST_REVIEW.saturating_sub(recent.rows.len() - recent.rows.position(found));
        posterior.restart(found);
        Some(Self {
            rows: recent.rows.clone(),
            times: recent.times.latest.clone(),
            older: recent.older.clone(),
            classes: OnlineClasses::restore(&learned.classes, options, recent.rows.width()),
            members: members.map(|members| members.tally().map(Tally::restore)).collect::<Option<_>>()?,
            reported,
            found,
            pending: unreported.map(Cut::restore),
            rest: due,
            due,
            ..Self::new(options, &recent.rows.types, posterior.slots())
        })
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], slots: usize, next_index: u64) -> bool {
        let is_past = |index: f64| (0.0..next_index.max(1) as f64).contains(&index);
        let fits = |cut: &Cut| {
            (self.reported..=self.found).contains(&cut.index)
                && cut.channels.iter().all(|&channel| channel < types.len())
        };
        self.rows.types == types
            && self.rows.is_sound(next_index)
            && self.times.len() <= self.rows.len()
            && self.older.len() == types.len()
            && self.classes.is_sound(options, types.len(), next_index)
            && self.members.len() == self.classes.restaurant.len() * types.len()
            && self.counts.is_sound(slots)
            && (4..=TAPS * limits::WINDOW * TAPS).contains(&self.window)
            && (0.0..=self.found).contains(&self.reported)
            && is_past(self.found)
            && (self.found == 0.0 || self.rows.position(self.found) < self.rows.len())
            && self.pending.as_ref().is_none_or(fits)
    }
}
