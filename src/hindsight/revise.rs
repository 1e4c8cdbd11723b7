//! Hindsight for `adaptive`: review the best partition's cuts and the live changes, with both sides in hand.

use std::ops::Range;

use super::partition::partition;
use super::{Decided, LAGS_IN_VIEW};
use crate::review::{Bar, Case, Floors, MIN_SEGMENT, Reviewer, Verdict};
use crate::rows::Rows;
use crate::{Batch, Detector, Options};

/// The rows that a review reads on each side, in turn. Other changes in view hide a sharp one, and a slight one needs
/// many rows. The last keeps the time linear.
const REACHES: [usize; 3] = [20, 100, 500];
/// The nats that a cut is credited with for belonging to the best partition.
const CUT_CREDIT: f64 = 3.0;
/// A change may move by 1 in this many of the rows on either side of it.
const MOVE: usize = 6;

/// Class ids have no bound, so they are folded to this many. Classes in use together were mostly born together.
const CLASS_BINS: usize = 128;

/// A change with this multiple of the bar needs no second opinion.
const SURE: f64 = 2.0;

struct Revision<'a> {
    reviewer: &'a mut Reviewer,
    rows: &'a Rows,
    classes: &'a [i32],
    /// Each live change's row, with the floors that hold there once later changes are known too.
    live: Vec<(usize, Floors)>,
    bar: Bar,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Partition,
    Live,
}

pub fn run(
    reviewer: &mut Reviewer,
    detector: Detector,
    cells: &[f64],
    times: Option<&[f64]>,
    rows: &Rows,
    options: &Options,
) -> Decided {
    let (batch, live) = live_pass(detector, cells, times, rows);
    let bar = Bar::new(options, rows.len() as f64);
    let mut revision = Revision { reviewer, rows, classes: &batch.classes, live, bar };
    let cuts = revision.prune(&partition(rows, options.eagerness()));
    let verdicts = revision.add_live(&cuts);
    let verdicts = revision.recheck(&verdicts, &cuts);
    (batch, verdicts.iter().map(|verdict| (rows.indices[verdict.at], bar.probability(verdict.evidence))).collect())
}

fn live_pass(
    Detector(mut state): Detector,
    cells: &[f64],
    times: Option<&[f64]>,
    rows: &Rows,
) -> (Batch, Vec<(usize, Floors)>) {
    let mut batch = Batch::with_capacity(cells.len() / rows.width());
    let mut live: Vec<(usize, Floors)> = Vec::new();
    for (nth, row) in cells.chunks(rows.width()).enumerate() {
        let (class, run_length, found) = state.advance(row, times.map(|times| times[nth]), false);
        batch.record(class, run_length);
        if let Some(found) = found {
            state.close_segment(&found);
            live.extend(state.model.floors().map(|floors| (rows.position(found.index), floors.clone())));
        }
    }
    for nth in (1..live.len()).rev() {
        if let [.., (at, floors), (later_at, later)] = &mut live[..=nth] {
            floors.include(later, (*later_at - *at) as f64);
        }
    }
    (batch, live)
}

impl Revision<'_> {
    /// Moves each cut to its best place, and drops those that fall short, the weaker of two neighbours first.
    fn prune(&mut self, cuts: &[usize]) -> Vec<Verdict> {
        // A cut with no evidence yet is one to be reviewed, as is any doubtful one whose neighbour has gone.
        let unreviewed = |at| Verdict { at, evidence: f64::NAN };
        let sure = SURE * self.bar.0;
        let reopened = |verdict: Verdict| if verdict.evidence > sure { verdict } else { unreviewed(verdict.at) };
        let mut verdicts: Vec<Verdict> = cuts.iter().copied().map(unreviewed).collect();
        loop {
            for nth in 0..verdicts.len() {
                if verdicts[nth].evidence.is_nan() {
                    let start = nth.checked_sub(1).map_or(0, |before| verdicts[before].at);
                    let end = verdicts.get(nth + 1).map_or(self.rows.len(), |next| next.at);
                    verdicts[nth] = self.review(start..end, verdicts[nth].at, Source::Partition);
                }
            }
            let (mut kept, mut dropped): (Vec<Verdict>, _) = (Vec::new(), false);
            for (nth, &verdict) in verdicts.iter().enumerate() {
                let next_is_weaker = verdicts.get(nth + 1).is_some_and(|next| next.evidence < verdict.evidence);
                if std::mem::take(&mut dropped) {
                    kept.push(reopened(verdict));
                } else if verdict.evidence > self.bar.0 || next_is_weaker {
                    kept.push(verdict);
                } else {
                    dropped = true;
                    kept.last_mut().into_iter().for_each(|previous| *previous = reopened(*previous));
                }
            }
            if kept.len() == verdicts.len() {
                return kept;
            }
            verdicts = kept;
        }
    }

    /// Adds the live changes that hold up between `cuts`: those of spread, shape, categories, or few of many channels.
    fn add_live(&mut self, cuts: &[Verdict]) -> Vec<Verdict> {
        let (mut verdicts, mut cuts) = (Vec::new(), cuts.iter().copied().peekable());
        for nth in 0..self.live.len() {
            let at = self.live[nth].0;
            verdicts.extend(std::iter::from_fn(|| cuts.next_if(|cut| cut.at <= at)));
            let start = verdicts.last().map_or(0, |before: &Verdict| before.at);
            let next_live = self.live.get(nth + 1).map_or(self.rows.len(), |next| next.0);
            let end = cuts.peek().map_or(next_live, |cut| cut.at.min(next_live));
            if start + MIN_SEGMENT <= at && at + MIN_SEGMENT <= end {
                let verdict = self.review(start..end, at, Source::Live);
                verdicts.extend((verdict.evidence > self.bar.0).then_some(verdict));
            }
        }
        verdicts.extend(cuts);
        verdicts
    }

    /// Drops the `cuts` that only stood in for a live change that has since been added beside them.
    fn recheck(&mut self, verdicts: &[Verdict], cuts: &[Verdict]) -> Vec<Verdict> {
        let is_cut = |verdict: &Verdict| cuts.binary_search_by_key(&verdict.at, |cut| cut.at).is_ok();
        let mut kept: Vec<Verdict> = Vec::new();
        for (nth, verdict) in verdicts.iter().enumerate() {
            let (before, after) = (kept.last(), verdicts.get(nth + 1));
            let between = before.map_or(0, |before| before.at)..after.map_or(self.rows.len(), |after| after.at);
            let settled = !is_cut(verdict) || before.into_iter().chain(after).all(is_cut);
            if settled || self.review(between, verdict.at, Source::Partition).evidence > self.bar.0 {
                kept.push(*verdict);
            }
        }
        kept
    }

    /// The best case for a change near row `at`, with no other in `between`.
    fn review(&mut self, between: Range<usize>, at: usize, source: Source) -> Verdict {
        let (rows, classes, floors) = (self.rows, self.classes, self.floors_at(at));
        let mut best = Verdict { at, evidence: f64::MIN };
        for reach in REACHES {
            let span = between.start.max(at.saturating_sub(reach))..between.end.min(at + reach);
            let (before, after) = (at - span.start, span.end - at);
            let splits = at - before / MOVE..at + after / MOVE + 1;
            let mut review =
                self.reviewer.open(Case { rows, span, bar: self.bar, lags_in_view: LAGS_IN_VIEW }, &floors.0);
            let mut verdict = review.level(splits.clone());
            if source == Source::Partition {
                verdict.evidence += CUT_CREDIT;
            }
            // The partition also cuts near a change of spread, whose own place is the better one.
            if verdict.evidence < SURE * self.bar.0 && (source == Source::Live || verdict.evidence > self.bar.0) {
                verdict = verdict.or_stronger(review.spread(splits.clone()));
            }
            if verdict.evidence < SURE * self.bar.0 && source == Source::Live {
                let mut class_of = |at: usize| classes[rows.indices[at] as usize] as usize % CLASS_BINS;
                verdict = verdict.or_stronger(review.classes(splits, &mut class_of));
            }
            best = best.or_stronger(verdict);
            if best.evidence > SURE * self.bar.0 || before.max(after) < reach {
                break;
            }
        }
        best
    }

    fn floors_at(&self, at: usize) -> Floors {
        let next = self.live.partition_point(|change| change.0 < at);
        let mut floors = Floors::new(self.rows.width());
        for (change_at, near) in self.live.iter().skip(next.saturating_sub(1)).take(2) {
            floors.include(near, change_at.abs_diff(at) as f64);
        }
        floors
    }
}
