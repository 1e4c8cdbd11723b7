//! The three questions of a review: did the level change, or the spread, or the shares of the classes?

use std::ops::Range;

use super::channel::Channel;
use super::findings::PERSISTENT;
use super::labels::LabelScan;
use super::locate::SHORTEST_SIDE;
use super::long_run::Background;
use super::pool::{Pool, median};
use super::shift::contrast;
use super::{Case, MIN_SEGMENT, POINT_EVIDENCE};
use crate::lanes::greater;

/// The background is measured on this many rows around the split.
const BACKGROUND_ROWS: usize = 256;
/// How much a floor of one standard deviation discounts the classes' evidence, for each point of contrast.
const CLASS_FLOOR: f64 = 0.03;
/// What a change of spread or of shape must earn beyond a change of level, for being a further question.
const FURTHER_QUESTION: f64 = 1.0;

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

/// A review in progress. Weigh the [`level`](Self::level) first: the other questions build on its lines.
pub struct Review<'a> {
    pub(super) case: Case<'a>,
    pub(super) channels: &'a mut [Channel],
    pub(super) curve: &'a mut Vec<f64>,
    pub(super) scratch: &'a mut Vec<f64>,
    pub(super) labels: &'a mut LabelScan,
    pub(super) pool: &'a mut Pool,
    pub(super) level: Option<Verdict>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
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

    /// What evidence from the classes at `at` is worth, once correlation, trends and floors are allowed for.
    pub fn discount_classes(&self, evidence: f64, at: usize) -> f64 {
        let most = |measure: fn(&Channel) -> f64| self.channels.iter().map(measure).fold(f64::MIN, greater);
        let floor = -most(|channel| -channel.floor);
        let contrast = contrast(at - self.case.span.start, self.case.span.len());
        let dilution = most(|channel| channel.persistence) * (1.0 + CLASS_FLOOR * floor * floor * contrast);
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

    /// Weighs the level at row `at`, unless that is where it was last weighed.
    pub fn refit(&mut self, at: usize) -> Verdict {
        self.level.filter(|level| level.at == at).unwrap_or_else(|| self.level(at..at + 1))
    }

    fn weigh(&mut self, aspect: Aspect, at: usize) -> Verdict {
        let Case { rows, ref span, lags_in_view, .. } = self.case;
        let end = (span.start + at + BACKGROUND_ROWS / 2).max(BACKGROUND_ROWS).min(rows.len());
        self.pool.clear(if rows.width() > 1 { span.len() } else { 0 });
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
            // A constant channel is no witness either way.
            if channel.track.constant && rows.width() > 1 && movement.evidence <= 0.0 {
                continue;
            }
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
