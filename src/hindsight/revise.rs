//! Hindsight for `adaptive`: start from the live changes, then review each with the rows on both sides in hand.

use std::ops::Range;

use crate::changes::Found;
use crate::methods::{bar, probability};
use crate::review::{Aspect, MIN_SEGMENT, Reviewer, Verdict};
use crate::rows::Rows;
use crate::{Batch, Detector, Options};

/// A review reads at most this many rows on each side, which keeps the time linear.
const REACH: f64 = 1024.0;
const HBAR: f64 = 0.0;
const HCAP: f64 = 1e9;
const ROUNDS: f64 = 2.0;
const SPLIT: f64 = 0.0;

#[derive(Clone, Copy)]
struct Boundary {
    at: usize,
    evidence: f64,
    live: bool,
    stale: bool,
}

struct Revision<'a> {
    reviewer: &'a mut Reviewer,
    rows: &'a Rows,
    classes: &'a [i32],
    bar: f64,
    boundaries: Vec<Boundary>,
}

pub fn run(
    reviewer: &mut Reviewer,
    detector: Detector,
    cells: &[f64],
    rows: &Rows,
    options: &Options,
) -> (Batch, Vec<Found>) {
    let Detector(mut state) = detector;
    let mut batch = Batch::with_capacity(cells.len() / rows.width());
    let mut boundaries = Vec::new();
    for row in cells.chunks(rows.width()) {
        let (class, run_length, found) = state.advance(row);
        batch.record(class, run_length);
        if let Some(found) = found {
            state.close_segment(found);
            boundaries.push(Boundary { at: rows.position(found.index), evidence: 0.0, live: true, stale: true });
        }
    }
    let bar = bar(options, (rows.len().max(1) as f64).min(HCAP)) + HBAR;
    let mut revision = Revision { reviewer, rows, classes: &batch.classes, bar, boundaries };
    for _ in 0..ROUNDS as usize {
        revision.prune();
        revision.split();
    }
    revision.prune();
    let found: Vec<_> = revision
        .boundaries
        .iter()
        .map(|b| Found { index: rows.indices[b.at], probability: probability(b.evidence, bar) })
        .collect();
    let mut starts = found.iter().map(|change| change.index).peekable();
    let mut start = 0;
    for (index, run_length) in (0..).zip(&mut batch.run_lengths) {
        start = starts.next_if_eq(&index).unwrap_or(start);
        *run_length = (index - start) as u32;
    }
    (batch, found)
}

impl Revision<'_> {
    fn judge(&mut self, span: Range<usize>, splits: Range<usize>, by_classes: bool) -> Verdict {
        let splits = splits.start.max(span.start + MIN_SEGMENT)..splits.end.min(span.end + 1 - MIN_SEGMENT);
        self.reviewer.load(self.rows, span);
        let mut verdict = self.reviewer.review(Aspect::Level, splits.clone());
        let stronger = |a: Verdict, b: Verdict| if b.evidence > a.evidence { b } else { a };
        self.reviewer.measure_spread(verdict.at);
        verdict = stronger(verdict, self.reviewer.review(Aspect::Spread, splits.clone()));
        if by_classes {
            verdict = stronger(
                verdict,
                self.reviewer.review_classes(splits, |at| self.classes[self.rows.indices[at] as usize] as usize % 64),
            );
        }
        verdict
    }

    fn reconsider(&mut self, start: usize, boundary: Boundary, end: usize) -> Boundary {
        if !boundary.stale {
            return boundary;
        }
        let at = boundary.at;
        let span = start.max(at.saturating_sub(REACH as usize))..end.min(at + REACH as usize);
        let splits = (span.start + at) / 2..(at + span.end) / 2 + 1;
        let verdict = self.judge(span, splits, boundary.live);
        Boundary { at: verdict.at, evidence: verdict.evidence, stale: false, ..boundary }
    }

    /// Moves each boundary to its best place, and drops those that fall short, the weaker of two neighbours first.
    fn prune(&mut self) {
        loop {
            for nth in 0..self.boundaries.len() {
                let start = if nth == 0 { 0 } else { self.boundaries[nth - 1].at };
                let end = self.boundaries.get(nth + 1).map_or(self.rows.len(), |next| next.at);
                self.boundaries[nth] = self.reconsider(start, self.boundaries[nth], end);
            }
            let old = std::mem::take(&mut self.boundaries);
            let mut dropped = false;
            for (nth, boundary) in old.iter().enumerate() {
                let weaker = |other: Option<&Boundary>| other.is_some_and(|other| other.evidence < boundary.evidence);
                if boundary.evidence <= self.bar && !dropped && !weaker(old.get(nth + 1)) {
                    dropped = true;
                    self.boundaries.last_mut().into_iter().for_each(|previous| previous.stale = true);
                } else {
                    self.boundaries.push(Boundary { stale: std::mem::take(&mut dropped), ..*boundary });
                }
            }
            if self.boundaries.len() == old.len() {
                return;
            }
        }
    }

    /// Adds the changes that the live pass missed.
    fn split(&mut self) {
        let old = std::mem::take(&mut self.boundaries);
        let mut start = 0;
        for next in old.iter().map(Some).chain([None]) {
            let end = next.map_or(self.rows.len(), |next| next.at);
            while end - start >= 2 * MIN_SEGMENT {
                let span = start..end.min(start + 2 * REACH as usize);
                let verdict = self.judge(span.clone(), span.clone(), false);
                if verdict.evidence > self.bar + SPLIT {
                    self.boundaries.push(Boundary {
                        at: verdict.at,
                        evidence: verdict.evidence,
                        live: false,
                        stale: true,
                    });
                    start = verdict.at;
                } else {
                    start = if span.end == end { end } else { start + REACH as usize };
                }
            }
            start = end;
            self.boundaries.extend(next);
        }
        self.boundaries.iter_mut().for_each(|b| b.stale = true);
    }
}
