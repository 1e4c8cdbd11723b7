//! What `adaptive` does when a review is due: ask for a verdict, and bring its state into line with it.

use super::{Adaptive, CURRENT, RUN_STRIDE, in_doubt};
use crate::changes::{Found, REVIEWED_ROWS};
use crate::lanes::quick_ln;
use crate::methods::Stream;
use crate::review::{Case, MIN_SEGMENT, Review, Verdict, with_reviewer};
use crate::rows::Rows;
use crate::runs::Posterior;

/// A doubt whose review reaches less than this part of the bar is dismissed, rather than kept open.
const DISMISSED: f64 = 0.2;
/// In a stream shorter than this, the scales are too rough to raise suspicions by, and reviews are cheap.
const EARLY: usize = 64;
/// A change fewer rows old than this may be waited on.
const YOUNG: usize = 64;
/// The most rows that pass unreviewed while waiting.
const LONGEST_REST: f64 = 16.0;
/// Up to this many rows at the start of a segment may be passed over as a transient.
const TRANSIENT: usize = 32;
/// A dismissed doubt leaves the current run with the classes of this many of the latest rows.
const RECOUNTED: usize = 16;
/// A doubt that is kept open leaves the other runs with these odds against the current one.
const OPEN_ODDS: f64 = 0.01;
/// A stream may go on for long, so its start is judged on as coarse a scale as its rows allow.
const LAGS_IN_VIEW: usize = 4;

impl Adaptive {
    #[inline(never)]
    pub(super) fn review(&mut self, stream: &Stream, posterior: &mut Posterior) -> Option<Found> {
        let (rows, end) = (stream.rows, stream.rows.len());
        let first = rows.position(self.settled).max(end.saturating_sub(REVIEWED_ROWS));
        if end - first < 2 * MIN_SEGMENT {
            return None;
        }
        self.floors.fade(self.unreviewed.into());
        with_reviewer(|reviewer| {
            let case = Case { rows, span: first..end, bar: self.bar, lags_in_view: LAGS_IN_VIEW };
            let mut review = reviewer.open(case, &self.floors.0);
            let verdict = self.judge(&mut review, rows, first, posterior);
            let young = end - verdict.at < YOUNG;
            let changed = verdict.evidence > self.bar.0 && !(young && review.is_ambiguous());
            let found = changed.then(|| {
                let (index, probability) = (rows.indices[verdict.at], self.bar.probability(verdict.evidence));
                review.refit(verdict.at);
                let moved = if stream.live { review.explain(verdict.at) } else { Vec::new() };
                self.floors.raise(review.jumps(), stream.options);
                self.settled = index;
                self.restart_run(posterior, index, rows, verdict.at);
                Found { index, probability, moved, ..Found::default() }
            });
            if in_doubt(posterior) {
                self.answer_doubt(verdict, stream, posterior);
            }
            let start = if changed { verdict.at } else { first };
            // Evidence that is capped row by row grows with the rows, so it cannot pass the bar much sooner than this.
            let growing = !changed && young && verdict.evidence > 0.0 && review.is_promising();
            self.rest = if growing {
                ((end - verdict.at) as f64 * (self.bar.0 / verdict.evidence - 1.0)).min(LONGEST_REST) as u32
            } else {
                0
            };
            // A line fitted to n rows is trusted for 2n more.
            (self.unreviewed, self.routine) = (0, if end < EARLY { MIN_SEGMENT - 1 } else { 2 * (end - start) } as u32);
            // Half the watch's suspicion outlasts a review that finds nothing, as the change may yet grow clearer.
            let kept = if changed { 0.0 } else { self.watch_limit / 2.0 };
            self.watch.restart(stream.index, review.baselines(start), kept);
            found
        })
    }

    /// The strongest case for a change. Spread and shape are only asked after when there is a hint of them.
    fn judge(&mut self, review: &mut Review, rows: &Rows, first: usize, posterior: &Posterior) -> Verdict {
        let splits = first..rows.len();
        let level = review.level(splits.clone());
        // A few odd rows at the start of a segment can never be confirmed, and would hide every later change.
        if level.evidence <= self.bar.0
            && level.at - first < TRANSIENT
            && splits.len() > 4 * (level.at - first)
            && review.is_promising()
        {
            self.settled = rows.indices[level.at];
        }
        // A step that is only too new would pass for a burst of spread.
        let too_new = rows.len() - level.at < YOUNG && review.is_promising();
        let hinted = in_doubt(posterior) || self.watch.suspects_spread(self.watch_limit);
        if !hinted || ((level.evidence > self.bar.0 || too_new) && review.is_plain()) {
            return level;
        }
        let verdict = level.or_stronger(review.spread(splits.clone()));
        let suspected = rows.position(posterior.start(posterior.best())).clamp(first, rows.len() - 1);
        let doubt = quick_ln(RUN_STRIDE as f64 / posterior.probability(CURRENT) / self.hazard);
        if !in_doubt(posterior) || review.discount_classes(doubt, suspected) < DISMISSED * self.bar.0 {
            return verdict;
        }
        // A class born in mid-segment takes rows from its neighbours, so all rows are classed afresh.
        verdict.or_stronger(review.classes(splits, &mut |at| self.nearest_class(rows, at)))
    }

    /// Brings the posterior into line with a review that found no change.
    fn answer_doubt(&mut self, verdict: Verdict, stream: &Stream, posterior: &mut Posterior) {
        if verdict.evidence < DISMISSED * self.bar.0 {
            let recent = stream.rows.len().saturating_sub(RECOUNTED);
            self.restart_run(posterior, stream.last_change.index, stream.rows, recent);
        } else {
            posterior.set_odds_against(CURRENT, OPEN_ODDS);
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
        self.point.load_past(rows, at);
        self.classes.nearest(&self.point)
    }
}
