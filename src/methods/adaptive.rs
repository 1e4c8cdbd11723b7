//! `adaptive`: the run-length posterior on scale-free classes suspects a change, and a review confirms it.

use serde::{Deserialize, Serialize};

use super::Stream;
use crate::changes::{Found, REVIEWED_ROWS};
use crate::classes::AdaptiveClasses;
use crate::lanes::{Lanes, quick_ln};
use crate::review::{Bar, Case, Floors, MIN_SEGMENT, POINT_EVIDENCE, Review, Verdict, Watch, with_reviewer};
use crate::rows::{Point, Rows};
use crate::runs::{LabelCounts, Posterior, Prior};
use crate::scale::Noise;
use crate::{ChannelType, Options};

/// The slot of the run that began at the last confirmed change.
const CURRENT: usize = 0;
/// The classes doubt the current run once its probability is below this.
const DOUBT: f64 = 0.05;
/// The bar stops rising after this many rows, so an old detector is as quick as a young one.
const MATURE: u32 = 1000;
/// A run's prior on the classes weighs this many rows, times `alpha`.
const PRIOR_ROWS: f64 = 2.0;
/// No run gives a class less than this probability, so a spike or two leave r* where it was.
const OUTLIER: f64 = 0.01;
/// A doubt whose review reaches less than this part of the bar is dismissed, rather than kept open.
const DISMISSED: f64 = 0.2;
/// A dismissed doubt leaves the current run with the classes of this many of the latest rows.
const RECOUNTED: usize = 16;
/// A doubt that is kept open leaves the other runs with these odds against the current one.
const OPEN_ODDS: f64 = 0.25;
/// A stream may go on for long, so its start is judged on as coarse a scale as its rows allow.
const LAGS_IN_VIEW: usize = 4;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Adaptive {
    point: Point,
    noise: Noise,
    pub classes: AdaptiveClasses,
    counts: LabelCounts,
    watch: Watch,
    pub floors: Floors,
    /// The rows so far, up to [`MATURE`].
    seen: u32,
    bar: Bar,
    hazard: f64,
    watch_limit: f64,
    /// The rows since the last review, and how many may pass before the next.
    unreviewed: u32,
    routine: u32,
}

impl Adaptive {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        let width = types.len();
        Self {
            point: Point::new(types),
            noise: Noise::new(width),
            classes: AdaptiveClasses::new(options, types),
            counts: LabelCounts::new(slots),
            watch: Watch::new(width),
            floors: Floors::new(width),
            seen: 0,
            bar: Bar::default(),
            hazard: 0.0,
            watch_limit: 0.0,
            unreviewed: 0,
            routine: 0,
        }
    }

    #[inline]
    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) -> (u32, Option<Found>) {
        self.seen = self.seen.saturating_add(1).min(MATURE);
        if self.noise.learn(stream.rows) {
            self.recalibrate(stream);
        }
        self.point.load(stream.row(), &stream.rows.types);
        let class = self.classes.assign(&self.point);
        if class.born {
            self.counts.clear_label(class.slot);
        }
        if let Some(slot) = stream.begin_run(posterior, self.hazard, CURRENT) {
            self.counts.clear_run(slot);
        }
        let total = PRIOR_ROWS * stream.options.concentration();
        let prior = Prior::Dirichlet { each: total / self.classes.len() as f64, total };
        posterior.observe(self.counts.predict_and_count(class.slot, prior).map(|p| p.fast_max(Lanes::splat(OUTLIER))));

        let strayed = self.watch.observe(stream.index(), &self.point.values, self.watch_limit);
        // No review could confirm a run that has too few rows to reach the bar.
        let doubted = posterior.probability(CURRENT) < DOUBT
            && (stream.index() - posterior.start(posterior.best()) + 1.0) * POINT_EVIDENCE > self.bar.0;
        self.unreviewed = self.unreviewed.saturating_add(1);
        let due = strayed || doubted || self.unreviewed > self.routine;
        (class.id, if due { self.review(stream, posterior) } else { None })
    }

    fn recalibrate(&mut self, stream: &Stream) {
        self.classes.rescale(&self.noise.scales, &stream.rows.types);
        self.bar = Bar::new(stream.options, self.seen.into());
        self.hazard = self.bar.hazard();
        self.watch_limit = self.bar.0 + quick_ln(stream.rows.width() as f64) / 2.0;
    }

    #[inline(never)]
    fn review(&mut self, stream: &Stream, posterior: &mut Posterior) -> Option<Found> {
        let rows = stream.rows;
        let span = rows.position(stream.last_change.index).max(rows.len().saturating_sub(REVIEWED_ROWS))..rows.len();
        if span.len() < 2 * MIN_SEGMENT {
            return None;
        }
        self.floors.fade(std::mem::take(&mut self.unreviewed).into());
        with_reviewer(|reviewer| {
            let mut review = reviewer
                .open(Case { rows, span: span.clone(), bar: self.bar, lags_in_view: LAGS_IN_VIEW }, &self.floors.0);
            let verdict = self.judge(&mut review, rows, span.start, posterior);
            let changed = verdict.evidence > self.bar.0;
            let moved = changed.then(|| review.explain(verdict.at));
            if changed {
                self.floors.raise(review.jumps(), stream.options);
            }
            let start = if changed { verdict.at } else { span.start };
            self.watch.restart(stream.index(), review.baselines(start), changed, self.watch_limit);
            // A line fitted to n rows is trusted for 2n more.
            self.routine = 2 * (span.end - start) as u32;

            let Some(moved) = moved else {
                self.answer_doubt(verdict, stream, posterior);
                return None;
            };
            let index = rows.indices[verdict.at];
            self.restart_run(posterior, index, rows, verdict.at);
            Some(Found { index, probability: self.bar.probability(verdict.evidence), moved })
        })
    }

    /// The strongest case for a change. Spread and shape are only asked after when the classes have seen something.
    fn judge(&mut self, review: &mut Review, rows: &Rows, start: usize, posterior: &Posterior) -> Verdict {
        let (splits, current) = (start..rows.len(), posterior.probability(CURRENT));
        let verdict = review.level(splits.clone());
        if verdict.evidence > self.bar.0 || (current >= DOUBT && !self.watch.suspects_spread(self.watch_limit)) {
            return verdict;
        }
        let verdict = verdict.or_stronger(review.spread(splits.clone()));
        let suspected = rows.position(posterior.start(posterior.best())).clamp(start, rows.len() - 1);
        if current >= DOUBT
            || review.discount_classes(quick_ln(1.0 / current / self.hazard), suspected) < DISMISSED * self.bar.0
        {
            return verdict;
        }
        // A class born in mid-segment takes rows from its neighbours, so all rows are classed afresh.
        verdict.or_stronger(review.classes(splits, |at| self.nearest_class(rows, at)))
    }

    /// Brings the posterior into line with a review that found no change.
    fn answer_doubt(&mut self, verdict: Verdict, stream: &Stream, posterior: &mut Posterior) {
        let current = posterior.probability(CURRENT);
        if current >= DOUBT {
            return;
        }
        if verdict.evidence < DISMISSED * self.bar.0 {
            let recent = stream.rows.len().saturating_sub(RECOUNTED);
            self.restart_run(posterior, stream.last_change.index, stream.rows, recent);
        } else {
            posterior.discount_all_but(CURRENT, OPEN_ODDS * current / (1.0 - current));
        }
    }

    /// Leaves one run, which starts at `index` and has seen the rows from position `from`.
    fn restart_run(&mut self, posterior: &mut Posterior, index: f64, rows: &Rows, from: usize) {
        posterior.restart(index);
        self.counts.clear_run(CURRENT);
        for at in from..rows.len() {
            let class = self.nearest_class(rows, at);
            self.counts.count(CURRENT, class);
        }
    }

    fn nearest_class(&mut self, rows: &Rows, at: usize) -> usize {
        self.point.load(rows.row(at), &rows.types);
        self.classes.nearest(&self.point)
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], slots: usize, next_index: u64) -> bool {
        self.point.is_sound(types)
            && self.noise.is_sound(types.len())
            && self.classes.is_sound(options, types, next_index)
            && self.counts.is_sound(slots)
            && self.watch.is_sound(types.len())
            && self.floors.0.len() == types.len()
    }
}
