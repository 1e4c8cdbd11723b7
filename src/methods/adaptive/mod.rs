//! `adaptive`: the run-length posterior on scale-free classes suspects a change, and a review confirms it.

mod confirm;

use serde::{Deserialize, Serialize};

use super::Stream;
use crate::changes::Found;
use crate::classes::AdaptiveClasses;
use crate::lanes::{Lanes, quick_ln};
use crate::point::Point;
use crate::review::{Bar, Floors, POINT_EVIDENCE, Watch};
use crate::runs::{LabelCounts, Posterior, Prior};
use crate::scale::Noise;
use crate::{ChannelType, Options};

/// The slot of the run that began at the last confirmed change.
const CURRENT: usize = 0;
/// A run begins at every this many rows. That is enough to raise a doubt, and the review finds the exact row.
const RUN_STRIDE: u64 = 4;
/// The bar starts where it would be after this many rows: so few say little of the noise, and are reviewed often.
const INFANT: u64 = 32;
/// The bar stops rising after this many rows, so an old detector is as quick as a young one.
const MATURE: u64 = 1000;
/// A run's prior on the classes weighs this many rows, times `alpha`.
const PRIOR_ROWS: f64 = 2.0;
/// No run gives a class less than this probability, so a spike or two leave r* where it was.
const OUTLIER: f64 = 0.01;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Adaptive {
    point: Point,
    noise: Noise,
    pub classes: AdaptiveClasses,
    counts: LabelCounts,
    watch: Watch,
    /// The rows since the last review, and how many may pass before a routine one.
    unreviewed: u32,
    routine: u32,
    /// How many must pass before any.
    rest: u32,
    pub floors: Floors,
    /// The index from which reviews read: the last change, or just after it.
    settled: f64,
    bar: Bar,
    hazard: f64,
    watch_limit: f64,
}

/// Whether the classes find it likelier than not that the current run has ended.
#[inline(always)]
fn in_doubt(posterior: &Posterior) -> bool {
    !posterior.is_likely(CURRENT)
}

impl Adaptive {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        Self::resume(types, AdaptiveClasses::new(options, types), LabelCounts::new(slots), 0.0)
    }

    /// A model that has learned only its classes, in a segment that began at the index `settled`.
    pub fn resume(types: &[ChannelType], classes: AdaptiveClasses, counts: LabelCounts, settled: f64) -> Self {
        Self {
            point: Point::new(types),
            noise: Noise::new(types.len()),
            classes,
            counts,
            watch: Watch::new(types.len()),
            unreviewed: 0,
            routine: 0,
            rest: 0,
            floors: Floors::new(types.len()),
            settled,
            bar: Bar::default(),
            hazard: 0.0,
            watch_limit: 0.0,
        }
    }

    #[inline(always)]
    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) -> (u32, Option<Found>) {
        if self.noise.learn(stream.rows) {
            self.recalibrate(stream);
        }
        self.point.load(stream.row, &stream.rows.types);
        let class = self.classes.assign(&self.point);
        if class.born {
            self.counts.clear_label(class.slot);
        }
        if self.classes.seated().is_multiple_of(RUN_STRIDE) {
            self.counts.clear_run(posterior.begin(stream.index, self.hazard, CURRENT));
        }
        let total = PRIOR_ROWS * stream.options.concentration();
        let prior = Prior::Dirichlet { each: total / self.classes.len() as f64, total };
        posterior.observe(self.counts.predict_and_count(class.slot, prior).map(|p| p.fast_max(Lanes::splat(OUTLIER))));

        // No review could confirm a run that has too few rows to reach the bar.
        let doubted =
            in_doubt(posterior) && (stream.index - posterior.start(posterior.best())) * POINT_EVIDENCE > self.bar.0;
        let strayed = self.watch.observe(stream.index, &self.point.values, self.watch_limit);
        self.unreviewed = self.unreviewed.saturating_add(1);
        let due = self.unreviewed > if doubted || strayed { self.rest } else { self.routine };
        (class.id, if due { self.review(stream, posterior) } else { None })
    }

    fn recalibrate(&mut self, stream: &Stream) {
        self.classes.rescale(&self.noise, &stream.rows.types);
        self.bar = Bar::new(stream.options, (self.classes.seated() + 1).clamp(INFANT, MATURE) as f64);
        self.watch_limit = self.bar.0 + quick_ln(stream.rows.width() as f64);
        self.hazard = (RUN_STRIDE as f64 * self.bar.hazard()).min(0.5);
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
