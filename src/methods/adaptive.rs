//! `adaptive`: the run-length posterior on scale-free classes suspects a change, and a review confirms it.

use serde::{Deserialize, Serialize};

use super::Stream;
use crate::changes::{CONFIDENCE, Found};
use crate::classes::AdaptiveClasses;
use crate::lanes::quick_ln;
use crate::review::{Aspect, MIN_SEGMENT, Reviewer, Verdict, Watch, with_reviewer};
use crate::runs::{LabelCounts, Posterior, Prior};
use crate::scale::Noise;
use crate::{ChannelType, Options};

/// The slot of the run that began at the last confirmed change.
const CURRENT: usize = 0;
const BAR0: f64 = 2.0;
const BAR1: f64 = 1.3;
const SUSPECT: f64 = 0.1;
const CONTEXT: f64 = 400.0;
const ALPHA: f64 = 2.0;
const KNOCK: f64 = 0.2;
const USEWATCH: f64 = 1.0;
const USECLASS: f64 = 1.0;
const SETTLE: f64 = 0.0;

/// The log Bayes factor that confirms a change in a stream of `seen` rows.
pub fn bar(options: &Options, seen: f64) -> f64 {
    let odds =
        options.lambda.map_or_else(|| BAR0 + BAR1 * quick_ln(seen), |lambda| quick_ln(lambda) + confidence_odds());
    odds - options.eagerness()
}

fn confidence_odds() -> f64 {
    quick_ln(CONFIDENCE / (1.0 - CONFIDENCE))
}

pub fn probability(evidence: f64, bar: f64) -> f64 {
    1.0 / (1.0 + libm::exp(bar - evidence - confidence_odds()))
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Adaptive {
    noise: Noise,
    pub classes: AdaptiveClasses,
    counts: LabelCounts,
    watch: Watch,
    seen: u32,
    hazard: f64,
    since_review: u32,
    routine: u32,
}

impl Adaptive {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        let width = types.len();
        Self {
            noise: Noise::new(width),
            classes: AdaptiveClasses::new(options, width),
            counts: LabelCounts::new(slots),
            watch: Watch::new(width),
            seen: 0,
            hazard: 0.0,
            since_review: 0,
            routine: 0,
        }
    }

    #[inline]
    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) -> (u32, Option<Found>) {
        let (row, types) = (stream.row(), stream.rows.types.as_slice());
        self.seen = self.seen.saturating_add(1).min(1000);
        if self.noise.learn(stream.rows) {
            self.classes.rescale(&self.noise.scales);
            self.hazard = libm::exp(confidence_odds() - bar(stream.options, self.seen.into())).min(0.5);
        }
        let class = self.classes.assign(row, types);
        if class.born {
            self.counts.clear_label(class.slot);
        }
        if let Some(slot) = stream.begin_run(posterior, self.hazard, CURRENT) {
            self.counts.clear_run(slot);
        }
        let total = ALPHA * stream.options.concentration();
        let prior = Prior::Dirichlet { each: total / self.classes.len() as f64, total };
        posterior.observe(self.counts.predict_and_count(class.slot, prior));

        let strayed = self.watch.observe(stream.index(), row, types) && USEWATCH > 0.0;
        let doubted = posterior.probability(CURRENT) < 1.0 - SUSPECT && USECLASS > 0.0;
        self.since_review = self.since_review.saturating_add(1);
        let due = strayed || doubted || self.since_review > self.routine;
        (class.id, if due { with_reviewer(|reviewer| self.review(reviewer, stream, posterior, doubted)) } else { None })
    }

    #[inline(never)]
    fn review(
        &mut self,
        reviewer: &mut Reviewer,
        stream: &Stream,
        posterior: &mut Posterior,
        doubted: bool,
    ) -> Option<Found> {
        let rows = stream.rows;
        let span = rows.position(stream.last_change.index).max(rows.len().saturating_sub(CONTEXT as usize))..rows.len();
        if span.len() < 2 * MIN_SEGMENT {
            return None;
        }
        //LAB crate::count(0, 1);
        //LAB crate::count(1, span.len());
        let splits = span.start + MIN_SEGMENT..span.end + 1 - MIN_SEGMENT;
        let bar = bar(stream.options, self.seen.into());
        reviewer.load(rows, span.clone());
        let mut verdict = reviewer.review(Aspect::Level, splits.clone());
        let stronger = |a: Verdict, b: Verdict| if b.evidence > a.evidence { b } else { a };
        //LAB let mut which = 2;
        if verdict.evidence <= bar && doubted {
            reviewer.measure_spread(verdict.at);
            verdict = stronger(verdict, reviewer.review(Aspect::Spread, splits.clone()));
            //LAB which = 3;
        }
        if verdict.evidence <= bar && doubted {
            verdict = stronger(
                verdict,
                reviewer.review_classes(splits.clone(), |at| self.classes.nearest(rows.row(at), &rows.types)),
            );
            //LAB which = 4;
        }
        let changed = verdict.evidence > bar;
        if changed && (span.end - verdict.at) < MIN_SEGMENT + SETTLE as usize && verdict.evidence < 3.0 * bar {
            return None;
        }
        self.watch.restart(stream.index(), reviewer.baselines(changed), changed);
        self.since_review = 0;
        self.routine = (if changed { span.end - verdict.at } else { span.len() }) as u32;
        if !changed {
            let odds = 1.0 / posterior.probability(CURRENT) - 1.0;
            posterior.discount_all_but(CURRENT, (KNOCK * SUSPECT / odds).min(1.0));
            return None;
        }
        //LAB crate::count(which, 1);
        let index = rows.indices[verdict.at];
        posterior.settle(CURRENT, index);
        self.counts.clear_run(CURRENT);
        for at in verdict.at..span.end {
            self.counts.count(CURRENT, self.classes.nearest(rows.row(at), &rows.types));
        }
        Some(Found { index, probability: probability(verdict.evidence, bar) })
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], slots: usize, next_index: u64) -> bool {
        self.noise.is_sound(types.len())
            && self.classes.is_sound(options, types, next_index)
            && self.counts.is_sound(slots)
            && self.watch.is_sound(types.len(), next_index)
    }
}
