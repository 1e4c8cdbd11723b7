//! Follows a stream's changes as its rows arrive. A CUSUM or the routine calls a test, and the test decides.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::track::Track;
use crate::adaptive::ablation::Mechanism;
use crate::adaptive::decision::{Hope, Verdict, hope, shortest_segment, threshold};
use crate::adaptive::evidence::{Evidence, Hypothesis, Shock, Source};
use crate::adaptive::explain::{Found, effects};
use crate::adaptive::tuning;
use crate::channel::ChannelType;
use crate::classes::AdaptiveClasses;
use crate::classes::point::Point;
use crate::numeric::lanes::{clip, count_present, greater, lesser, quick_ln};
use crate::numeric::stats::{argmax, log_sum};
use crate::options::Options;
use crate::stream::rows::Rows;

/// The most rows between tests.
const ROUTINE: f64 = 64.0;
/// Below this probability of a change, the posterior gives only its likeliest start.
const NOTABLE: f64 = 0.1;
/// Labels are tested on at most this many of the latest rows.
pub const LABELLED_ROWS: usize = 384;

/// What a test needs to know of the stream.
pub struct Setting<'a> {
    pub options: &'a Options,
    /// Rows, of which those before the position `end` have arrived.
    pub rows: &'a Rows,
    pub end: usize,
    pub timed: bool,
    /// The number of rows in all, if the whole series is known. Its cycles are then found beforehand.
    pub whole: Option<f64>,
}

/// What a test found.
pub struct Outcome {
    /// The probability of a change since the last, and the likely starts, each with a weight.
    pub probability: f64,
    pub starts: Vec<(f64, f64)>,
    pub confirmed: Option<Found>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Online {
    /// One for each channel but those of categories.
    pub tracks: Vec<Option<Track>>,
    pub classes: AdaptiveClasses,
    point: Point,
    /// The slots of the latest rows' classes.
    labels: Vec<u16>,
    /// The index at which the current segment starts.
    pub start: f64,
    /// Counts of rows: in all, before the segment, at the next test, and before which no CUSUM calls one.
    seen: f64,
    seen_before: f64,
    due: f64,
    resting_until: f64,
    /// The count at which the classes are next tested.
    classes_due: f64,
    /// The CUSUM that calls a test, and how many rows later.
    alarm: f64,
    delay: f64,
    /// How many changes have stood out.
    pub changes: f64,
}

impl Online {
    pub fn new(types: &[ChannelType], classes: AdaptiveClasses, start: f64) -> Self {
        Self {
            tracks: types.iter().map(|&kind| (kind != ChannelType::Category).then(Track::default)).collect(),
            classes,
            point: Point::new(types),
            labels: Vec::new(),
            start,
            seen: 0.0,
            seen_before: 0.0,
            due: 0.0,
            resting_until: 0.0,
            classes_due: 0.0,
            alarm: tuning::CUSUM_LIMIT + quick_ln(types.len().max(1) as f64),
            delay: 0.0,
            changes: 0.0,
        }
    }

    /// Takes in a row's values. Returns whether a test is due.
    pub fn observe(&mut self, row: impl Iterator<Item = f64>, index: f64, clock: f64) -> bool {
        let mut suspicion = 0.0;
        for (track, value) in self.tracks.iter_mut().zip(row) {
            if let (Some(track), false) = (track, value.is_nan()) {
                suspicion = greater(suspicion, track.observe(index, clock, value));
            }
        }
        self.seen += 1.0;
        if suspicion > self.alarm {
            self.due = lesser(self.due, greater(self.seen + self.delay, self.resting_until));
        }
        self.seen >= self.due
    }

    /// Calls a test within this many `rows`.
    pub fn test_within(&mut self, rows: f64) {
        self.due = lesser(self.due, self.seen + greater(rows.floor(), 1.0));
    }

    /// Makes ready to go on after the earlier `rows` have been observed with no test.
    pub fn resume(&mut self, rows: &Rows, times_are_new: bool) {
        self.seen_before = rows.position(self.start) as f64;
        self.tracks.iter_mut().flatten().for_each(|track| track.resume(self.start, times_are_new));
    }

    /// Gives a row its class, and returns the class's id.
    pub fn classify(&mut self, row: &[f64], types: &[ChannelType]) -> u32 {
        self.point.load(row, types);
        let class = self.classes.assign(&self.point);
        self.labels.push(class.slot as u16);
        class.id
    }

    /// Weighs every start in the current segment, and starts a new one if a change is confirmed.
    pub fn test(&mut self, setting: &Setting) -> Option<Outcome> {
        let Setting { options, rows, end, whole, .. } = *setting;
        let threshold = threshold(options, whole.unwrap_or(self.seen), self.changes, whole.is_some());
        let shortest = shortest_segment(options, whole.unwrap_or(self.seen));
        let age = self.seen - self.seen_before;
        self.due = self.seen + if self.seen < 16.0 { (self.seen / 4.0).ceil() } else { clip(age, 4.0, ROUTINE) };
        self.delay = ((shortest - 1) / 2) as f64;
        self.labels.drain(..self.labels.len().saturating_sub(LABELLED_ROWS.min(end)));

        let labelled = rows.position(self.start).max(end.saturating_sub(LABELLED_ROWS)).min(end)..end;
        let mut channels = Vec::with_capacity(self.tracks.len() + 1);
        for (channel, track) in self.tracks.iter_mut().enumerate() {
            channels.extend(match track {
                Some(track) => {
                    if whole.is_none() {
                        track.seek_cycles(setting.timed, options);
                    }
                    track.weigh(channel, options, threshold)
                }
                None => Evidence::of_categories(rows, channel, labelled.clone(), shortest),
            });
        }
        let mut verdict = (!channels.is_empty()).then(|| Verdict::new(&channels));
        let calm = verdict.as_ref().is_some_and(|verdict| verdict.is_calm(&channels[verdict.lead]));
        for evidence in &channels {
            if let (Some(Some(track)), Some(level)) =
                (evidence.channel.map(|at| &mut self.tracks[at]), evidence.level())
            {
                track.learn(&level.null, calm);
            }
        }
        let widths = self.tracks.iter().map(|track| track.as_ref().map(|track| (track.class_width(), track.level().0)));
        self.classes.rescale(widths, &rows.types);
        if let Some(by_values) =
            verdict.as_ref().map(|verdict| verdict.evidence).filter(|&evidence| evidence < threshold)
            && self.seen >= self.classes_due
            && let Some(classes) = self.weigh_classes(rows, labelled, shortest)
        {
            let by_classes = Verdict::new(std::slice::from_ref(&classes));

            if by_classes.evidence > by_values {
                self.classes_due = if by_classes.is_calm(&classes) { self.classes_due } else { 0.0 };
                verdict = Some(Verdict { lead: channels.len(), ..by_classes });
                channels.push(classes);
            }
        }
        let verdict = verdict?;
        let confirmed = self.is_ripe(&verdict, &channels[verdict.lead], options, threshold);
        let confirmed = confirmed.then(|| self.confirm(&verdict, &channels, setting, threshold));
        let probability = verdict.probability(threshold);
        // An unlikely change is not worth spreading out, and hindsight has no use for the posterior.
        let reach =
            if (probability > NOTABLE || confirmed.is_some()) && whole.is_none() { options.run_capacity() } else { 0 };
        Some(Outcome { probability, starts: verdict.starts(&channels[verdict.lead], reach), confirmed })
    }

    /// The evidence in the latent classes, where they can see what the values cannot: in steady noise.
    fn weigh_classes(&mut self, rows: &Rows, span: Range<usize>, shortest: usize) -> Option<Evidence> {
        self.classes_due = self.seen + lesser(span.len() as f64, ROUTINE) / 2.0;
        let tracks = self.tracks.iter().flatten();
        let unsteady = tracks.clone().filter(|track| !track.is_steady).count();
        let repeats = tracks.clone().any(|track| track.pattern.is_some() || track.resolution.is_held());
        // Among many channels, some seem unsteady by chance.
        if 5 * unsteady > 2 * self.tracks.len() || repeats || !Mechanism::Classes.is_on() {
            return None;
        }
        let labels = self.labels.len().saturating_sub(span.len());
        let (first, labels) = (span.end - (self.labels.len() - labels), &mut self.labels[labels..]);
        // The last few rows may be a step that the values have yet to show.
        let count = labels.len().saturating_sub(shortest);
        let weigh = |labels: &[u16]| {
            Evidence::of_labels(None, rows.indices[first..][..count].to_vec(), labels[..count].to_vec(), shortest)
        };
        let hint = weigh(labels)?;
        if log_sum(&hint.total, &hint.widths) < 0.0 {
            return None;
        }
        // A class born in mid-segment takes rows from its neighbours, so all rows are classed afresh.
        let classes = self.classes.established();
        for (at, label) in (first..).zip(labels.iter_mut()) {
            self.point.load_past(rows, at);
            *label = classes.nearest(&self.point) as u16;
        }
        // A channel that comes or goes moves rows between classes too.
        let present =
            |channel, span: Range<usize>| count_present(rows.cells(channel, span.clone())) as f64 / span.len() as f64;
        weigh(labels).filter(|evidence| {
            let split = first + argmax(&evidence.total);
            (0..rows.width())
                .all(|channel| (present(channel, first..split) - present(channel, split..first + count)).abs() < 0.5)
        })
    }

    /// Whether the `verdict` confirms a change. If it comes near, the next test is brought forward.
    fn is_ripe(&mut self, verdict: &Verdict, lead: &Evidence, options: &Options, threshold: f64) -> bool {
        let track = lead.channel.and_then(|channel| self.tracks[channel].as_ref());
        let shortest =
            track.map_or(shortest_segment(options, self.seen), |track| track.shortest_segment(options)) as f64;
        let age = lead.count_from(verdict.position);
        // A step that takes a few points looks like a turn or a burst of spread at first. A swing needs a round to show.
        let round = track.and_then(|track| track.pattern.as_ref()).map_or(0.0, |pattern| pattern.shortest());
        let needed = match verdict.hypothesis {
            Hypothesis::Shock(Shock::Step) => shortest,
            Hypothesis::Shock(Shock::Swing) => greater(2.0 * shortest, round),
            _ => 2.0 * shortest,
        };
        // The prior favours a step. Unless the channel has the habit, it takes more to show that a step after a long
        // segment is no turn.
        let is_new =
            verdict.hypothesis == Hypothesis::Shock(Shock::Step) && track.is_some_and(|track| !track.stepped_last);
        let is_long = lead.count_from(0) - age >= ROUTINE;
        let (caution, overwhelming) = (if is_new && is_long { 2.0 } else { 1.0 }, tuning::OVERWHELMING * threshold);
        let overwhelms = verdict.evidence > overwhelming;
        let is_plain = verdict.margin > caution * tuning::KIND_ODDS || verdict.evidence > caution * overwhelming;
        let needed = if overwhelms { lesser(needed, 2.0 * shortest) } else { needed };
        if verdict.evidence > threshold && age >= needed && is_plain {
            return true;
        }
        if !verdict.is_calm(lead) && verdict.evidence > threshold - tuning::CALM {
            // Evidence grows about in step with the change's age.
            let to_threshold =
                greater(age * (threshold / verdict.evidence - 1.0) / 2.0, greater(age / 8.0, shortest / 2.0));
            let wait = if verdict.evidence > threshold && age < needed {
                lesser(needed - age, greater(to_threshold, shortest - age))
            } else {
                to_threshold
            };
            self.test_within(wait);
            self.resting_until = self.seen + lesser(wait, shortest / 2.0).floor();
        }
        false
    }

    fn confirm(&mut self, verdict: &Verdict, channels: &[Evidence], setting: &Setting, threshold: f64) -> Found {
        let lead = &channels[verdict.lead];
        let placed = verdict.place(lead, threshold);
        let index = placed.index;
        let context = |channel: usize| self.tracks[channel].as_ref().map(|track| track.context(index, setting.options));
        let effects = effects(channels, index, Some((verdict.lead, verdict.hypothesis)), &context);
        let mut evidence = channels.iter().peekable();
        for (channel, track) in self.tracks.iter_mut().enumerate() {
            let own = evidence.next_if(|evidence| evidence.channel == Some(channel));
            if let Some(track) = track {
                track.start_segment(index, own, effects.iter().find(|effect| effect.channel == channel));
            }
        }
        // The user's limits choose among the changes, and leave alone which are found.
        let plain = Options { sensitivity: setting.options.sensitivity, ..Options::default() };
        let stands_out = |effect| hope(&plain, effect, 0.0, 0.0) == Hope::Met;
        self.changes += f64::from(effects.first().is_some_and(|effect| stands_out(effect) && effect.is_plain()));
        let age = (setting.end - setting.rows.position(index).min(setting.end)) as f64;
        (self.start, self.seen_before, self.resting_until) = (index, self.seen - age, 0.0);
        self.classes_due = 0.0;
        self.due = self.seen + 1.0 + self.delay;
        let clock = if let Source::Values { bins, .. } = &lead.source {
            Some(bins[verdict.position].first_clock)
        } else {
            None
        };
        Found { placed, clock, effects, by_classes: lead.channel.is_none() }
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], next_index: u64) -> bool {
        let fits = |(track, &kind): (&Option<Track>, &ChannelType)| {
            track
                .as_ref()
                .map_or(kind == ChannelType::Category, |track| kind != ChannelType::Category && track.is_sound())
        };
        self.tracks.len() == types.len()
            && self.tracks.iter().zip(types).all(fits)
            && self.point.is_sound(types)
            && self.classes.is_sound(options, types, next_index)
            && self.labels.len() <= 2 * LABELLED_ROWS
            && (0.0..=next_index as f64).contains(&self.seen)
            && (0.0..=self.seen + ROUTINE).contains(&self.due)
            && (0.0..=ROUTINE).contains(&self.delay)
    }
}
