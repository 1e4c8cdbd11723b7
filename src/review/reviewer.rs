//! Runs a review over all channels: finds the likeliest split, and weighs it.

use std::cell::RefCell;
use std::ops::Range;

use super::channel::Channel;
use super::labels::LabelScan;
use super::long_run::Background;
use super::naming::name_channels;
use super::pool::{Pool, median};
use super::shift::{Weighed, contrast};
use super::watch::Baseline;
use super::{Bar, MIN_SEGMENT, POINT_EVIDENCE};
use crate::ChangeKind;
use crate::lanes::greater;
use crate::rows::Rows;

/// The background is measured on this many rows around the split.
const BACKGROUND_ROWS: usize = 256;
/// Among several channels, each one's first nats go to chance, so that the quiet ones do not blur the split.
const CHANCE_GAIN: f64 = 2.0;
/// How much a floor of one standard deviation discounts the classes' evidence, for each point of contrast.
const CLASS_FLOOR: f64 = 0.03;
/// A turn is located again when this many neighbouring values, or more, carry the information of one.
const PERSISTENT: f64 = 2.0;
/// What a change of spread or of shape must earn beyond a change of level, for being a further question.
const FURTHER_QUESTION: f64 = 1.0;

/// Splits are tried closer to the ends than a change may lie. Otherwise one that is still too new would be placed early.
const SHORTEST_SIDE: usize = MIN_SEGMENT - 1;

/// A step is told from the start of a ramp once it fits better by this many nats, or has this multiple of the bar.
const STEEP: f64 = 1.5;
const OVERWHELMING: f64 = 10.0;

/// A split moves by at most this many rows to the edge of a stuck stretch.
const SNAP: usize = 16;

/// The rows to review.
pub struct Case<'a> {
    pub rows: &'a Rows,
    pub span: Range<usize>,
    pub bar: Bar,
    /// See [`Background::of`].
    pub lags_in_view: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct Verdict {
    /// The position of the first row of the new segment.
    pub at: usize,
    /// The log Bayes factor of a change there.
    pub evidence: f64,
}

impl Verdict {
    pub fn or_stronger(self, other: Self) -> Self {
        if other.evidence > self.evidence { other } else { self }
    }
}

/// Working memory for reviews. It carries nothing from one to the next.
#[derive(Debug, Default)]
pub struct Reviewer {
    channels: Vec<Channel>,
    curve: Vec<f64>,
    scratch: Vec<f64>,
    labels: LabelScan,
    pool: Pool,
}

thread_local! {
    /// One reviewer serves every detector, so that an idle detector holds no working memory.
    static REVIEWER: RefCell<Reviewer> = RefCell::default();
}

pub fn with_reviewer<T>(work: impl FnOnce(&mut Reviewer) -> T) -> T {
    REVIEWER.with_borrow_mut(work)
}

impl Reviewer {
    /// Makes room to review `count` rows without allocating.
    pub fn reserve(&mut self, count: usize, width: usize) {
        self.channels.resize_with(width.max(self.channels.len()), Channel::default);
        self.channels[..width].iter_mut().for_each(|channel| channel.track.reserve(count));
        self.labels.reserve(count);
        self.pool.reserve(count);
        for values in [&mut self.curve, &mut self.scratch] {
            values.reserve(count.saturating_sub(values.len()));
        }
    }

    /// `floors` has one for each channel, or none.
    pub fn open<'a>(&'a mut self, case: Case<'a>, floors: &[f64]) -> Review<'a> {
        self.reserve(case.span.len(), case.rows.width());
        let Self { channels, curve, scratch, labels, pool } = self;
        let channels = &mut channels[..case.rows.width()];
        for (nth, channel) in channels.iter_mut().enumerate() {
            channel.track.load(case.rows, nth, case.span.clone());
            channel.start(
                case.rows.types[nth].is_measured(),
                floors.get(nth).copied().unwrap_or(0.0),
                case.bar.slope_cost(),
            );
        }
        Review { case, channels, curve, scratch, labels, pool, level: None }
    }
}

/// A review in progress. Weigh the [`level`](Self::level) first: the other questions build on its lines.
pub struct Review<'a> {
    case: Case<'a>,
    channels: &'a mut [Channel],
    curve: &'a mut Vec<f64>,
    scratch: &'a mut Vec<f64>,
    labels: &'a mut LabelScan,
    pool: &'a mut Pool,
    level: Option<Verdict>,
}

#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Level,
    Spread,
}

impl Review<'_> {
    /// The likeliest of `splits` for a change in the channels' levels, slopes or shares of categories.
    pub fn level(&mut self, splits: Range<usize>) -> Verdict {
        let at = self.locate(Aspect::Level, splits.clone());
        let verdict = self.weigh(Aspect::Level, at);
        // Correlated noise can make a ramp of a step, so look again now that the correlation is known.
        if verdict.evidence > 0.0
            && self.channels.iter().any(|channel| channel.level.turned && channel.persistence > PERSISTENT)
        {
            let at = self.locate(Aspect::Level, splits);
            return self.weigh(Aspect::Level, at);
        }
        verdict
    }

    /// The likeliest of `splits` for a change in how far the values lie from their lines.
    pub fn spread(&mut self, splits: Range<usize>) -> Verdict {
        self.channels.iter_mut().filter(|channel| channel.measured).for_each(Channel::measure_spread);
        let at = self.locate(Aspect::Spread, splits);
        let verdict = self.weigh(Aspect::Spread, at);
        Verdict { evidence: verdict.evidence - FURTHER_QUESTION, ..verdict }
    }

    /// Whether a channel's level or slope would pass the bar, if only the change had lasted for longer.
    pub fn is_promising(&self) -> bool {
        self.channels.iter().any(|channel| channel.level.strength > self.case.bar.0)
    }

    /// Whether what looks like a step may as well be the start of a ramp, which a few more rows would show.
    pub fn is_ambiguous(&self) -> bool {
        let clearest = self.channels.iter().max_by(|a, b| a.level.strength.total_cmp(&b.level.strength));
        clearest.is_some_and(|channel| {
            let Weighed { turned, strength, .. } = channel.level;
            !turned
                && channel.steepness < STEEP
                && channel.persistence < PERSISTENT
                && (self.case.bar.0..OVERWHELMING * self.case.bar.0).contains(&strength)
        })
    }

    /// Whether a change of level shows with no value set aside as a spike. In a wider spread, it does not.
    pub fn is_plain(&self) -> bool {
        self.channels.iter().any(|channel| channel.level.evidence > 0.0 && channel.plain_strength() > self.case.bar.0)
    }

    /// How many neighbouring rows carry the information of one, in the most correlated channel.
    pub fn persistence(&self) -> f64 {
        self.channels.iter().map(|channel| channel.persistence).fold(1.0, greater)
    }

    /// What evidence from the classes at `at` is worth, once correlation, trends and floors are allowed for.
    pub fn discount_classes(&self, evidence: f64, at: usize) -> f64 {
        let most = |measure: fn(&Channel) -> f64| self.channels.iter().map(measure).fold(f64::MIN, greater);
        let floor = -most(|channel| -channel.floor);
        let contrast = contrast(at - self.case.span.start, self.case.span.len());
        let dilution = self.persistence() * (1.0 + CLASS_FLOOR * floor * floor * contrast);
        evidence / dilution - most(|channel| channel.drift)
    }

    /// The likeliest of `splits` for a change in the shares of the classes that `class_of` gives the rows.
    pub fn classes(&mut self, splits: Range<usize>, class_of: &mut dyn FnMut(usize) -> usize) -> Verdict {
        let (first, splits) = (self.case.span.start, self.relative(splits));
        self.scratch.clear();
        self.scratch.extend(self.case.span.clone().map(class_of).map(|class| class as f64));
        self.labels.scan(self.scratch);
        let at = self.snap(splits.start + median(&self.labels.evidence[splits]));
        self.verdict(at, self.discount_classes(self.labels.evidence[at], first + at) - FURTHER_QUESTION)
    }

    /// The channels that moved at row `at` and how, strongest first. The strongest is always named.
    pub fn explain(&mut self, at: usize) -> Vec<(usize, ChangeKind)> {
        let level = self.level.filter(|level| level.at == at).unwrap_or_else(|| self.level(at..at + 1));
        let evidence = level.or_stronger(self.spread(at..at + 1)).evidence;
        name_channels(self.channels, evidence)
    }

    /// How far each channel stepped where the level was last weighed.
    pub fn jumps(&self) -> impl Iterator<Item = f64> {
        self.channels.iter().map(Channel::jump)
    }

    /// What each channel is expected to do from the last row on, in a segment that began at row `start`.
    pub fn baselines(&self, start: usize) -> impl Iterator<Item = Baseline> {
        self.channels.iter().map(move |channel| channel.baseline(start - self.case.span.start))
    }

    /// `splits` as places within the span, less those that would leave too short a side.
    fn relative(&self, splits: Range<usize>) -> Range<usize> {
        let (first, last) = (self.case.span.start, self.case.span.len().saturating_sub(SHORTEST_SIDE));
        let start = (splits.start - first).max(SHORTEST_SIDE).min(last);
        start..(splits.end - first).clamp(start + 1, last + 1)
    }

    fn locate(&mut self, aspect: Aspect, splits: Range<usize>) -> usize {
        if splits.len() == 1 {
            return splits.start - self.case.span.start;
        }
        let splits = self.relative(splits);
        self.curve.clear();
        self.curve.resize(self.case.span.len(), 0.0);
        // Each channel scans closely only near its own best split, which will not do for a sum over several.
        let several = self.channels.len() > 1;
        let chance = if several { CHANCE_GAIN } else { -1e3 };
        for channel in self.channels.iter_mut() {
            let track = &channel.track;
            let end = (track.count_before(splits.end) + 1).min((track.len() + 1).saturating_sub(SHORTEST_SIDE));
            let own = track.count_before(splits.start).max(SHORTEST_SIDE)..end;
            match aspect {
                _ if own.is_empty() => continue,
                Aspect::Spread if !channel.measured => continue,
                Aspect::Spread => _ = channel.sizes().scan(own.clone(), 1.0, several, self.scratch),
                Aspect::Level if channel.measured => {
                    channel.steepness = channel.levels().scan(own.clone(), channel.persistence, several, self.scratch)
                }
                Aspect::Level => {
                    self.labels.scan(&track.raw);
                    self.scratch.clear();
                    self.scratch
                        .extend(self.labels.evidence[own.clone()].iter().map(|evidence| evidence + CHANCE_GAIN));
                }
            }
            let gains = self.scratch.iter().map(|gain| greater(gain - chance, 0.0));
            if track.len() == self.curve.len() {
                self.curve[own].iter_mut().zip(gains).for_each(|(sum, gain)| *sum += gain);
            } else {
                // A split anywhere in a gap divides the channel's values in the same way.
                for (gap, gain) in track.places[own.start - 1..].windows(2).zip(gains) {
                    self.curve[gap[0] as usize + 1..=gap[1] as usize].iter_mut().for_each(|sum| *sum += gain);
                }
            }
        }
        self.snap(splits.start + median(&self.curve[splits]))
    }

    /// `at`, or the edge of a stuck stretch if there is one nearby.
    fn snap(&self, at: usize) -> usize {
        let mut edges =
            self.channels.iter().filter(|channel| channel.measured).filter_map(|channel| channel.track.stuck_edge());
        edges.find(|edge| edge.abs_diff(at) <= SNAP).unwrap_or(at)
    }

    fn weigh(&mut self, aspect: Aspect, at: usize) -> Verdict {
        let Case { rows, ref span, lags_in_view, .. } = self.case;
        let end = (span.start + at + BACKGROUND_ROWS / 2).max(BACKGROUND_ROWS).min(rows.len());
        self.pool.clear(span.len());
        for (nth, channel) in self.channels.iter_mut().enumerate() {
            let around = || {
                let mut buffer = [0.0; BACKGROUND_ROWS];
                Background::of(rows.gather(nth, end.saturating_sub(BACKGROUND_ROWS)..end, &mut buffer), lags_in_view)
            };
            let split = channel.track.count_before(at);
            let enough = split.min(channel.track.len() - split) >= SHORTEST_SIDE;
            let movement = match (aspect, enough, channel.measured) {
                (Aspect::Level, true, true) => channel.weigh_level(split, self.scratch, around),
                (Aspect::Spread, true, true) => channel.weigh_spread(split, self.scratch, around),
                (Aspect::Level, true, false) => {
                    self.pool.add(channel.weigh_shares(split, self.labels));
                    continue;
                }
                (Aspect::Level, false, _) => {
                    channel.fit_means(split);
                    continue;
                }
                (Aspect::Spread, ..) => continue,
            };
            self.pool.add(movement.evidence);
            if rows.width() > 1 {
                self.pool.project(&channel.track.places, self.scratch, movement.variance, movement.weight);
            }
        }
        let verdict = self.verdict(at, self.pool.evidence());
        if aspect == Aspect::Level {
            self.level = Some(verdict);
        }
        verdict
    }

    fn verdict(&self, at: usize, evidence: f64) -> Verdict {
        let short_side = at.min(self.case.span.len() - at);
        let most = if short_side < MIN_SEGMENT { f64::MIN } else { POINT_EVIDENCE * short_side as f64 };
        Verdict { at: self.case.span.start + at, evidence: evidence.min(most) }
    }
}
