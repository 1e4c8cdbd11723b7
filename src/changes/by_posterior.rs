//! Changes as `paper`, `fixed` and `bocpd` read them from the run-length posterior.

use std::ops::Range;

use libm::log;
use serde::{Deserialize, Serialize};

use super::{CONFIDENCE, Change, ChannelChange, Confirmed, Found};
use crate::rows::Rows;
use crate::runs::Posterior;
use crate::summary::{Numbers, summarise};
use crate::{Options, Summary};

/// The fewest points in a segment that is reported live, unless `min_length` is given.
const LEAST_LENGTH: u64 = 4;
/// The share of a change's mass that lies on each side of its interval.
const TAIL: f64 = 0.05;

/// Where a change is, by the posterior.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Placed {
    pub index: f64,
    /// That a segment began near `index`, rather than running on from before.
    pub probability: f64,
    pub interval: (f64, f64),
}

impl Placed {
    /// A change at `index`, where the starts in `near` count as the same change. Later starts are other changes, and
    /// say nothing for or against this one.
    pub fn new(posterior: &Posterior, index: f64, near: Range<f64>) -> Self {
        let mass_before = |end: f64| posterior.runs().filter(|run| run.0 < end).map(|run| run.1).sum::<f64>();
        let (earlier, all) = (mass_before(near.start), mass_before(near.end));
        let quantile = |share: f64| {
            let (mut low, mut high) = (near.start.ceil(), near.end.ceil() - 1.0);
            while low < high {
                let middle = low + ((high - low) / 2.0).floor();
                let reached = mass_before(middle + 1.0) - earlier >= share * (all - earlier);
                (low, high) = if reached { (low, middle) } else { (middle + 1.0, high) };
            }
            low
        };
        let interval = (quantile(TAIL).min(index), quantile(1.0 - TAIL).max(index));
        Self { index, probability: 1.0 - earlier / all, interval }
    }

    /// The change here, confirmed at the index `now`.
    pub fn change(self, time: Option<f64>, now: f64, size: f64, channels: Vec<ChannelChange>) -> Change {
        let Self { index, probability, interval: (first, last) } = self;
        let interval = (first.max(1.0) as u64, last.min(now) as u64);
        Change { index: index as u64, time, interval, detected_at: now as u64, probability, size, channels }
    }
}

/// The change to report, once the runs that began after the last change hold nearly all the probability.
pub fn confirm_by_posterior(posterior: &Posterior, rows: &Rows, last: Confirmed, options: &Options) -> Option<Found> {
    let least = options.min_length.unwrap_or(LEAST_LENGTH);
    let (least_rows, least) = (least.min(LEAST_LENGTH) as usize, least as f64);
    // A run that was already established when the last change was confirmed only moves that change.
    let earliest = (last.index + least).max(last.detected_at + 1.0 - least);
    let (index, end) = (posterior.start(posterior.best()), rows.indices[rows.len() - 1] + 1.0);
    if index < earliest || end - index < least {
        return None;
    }
    let (start, at) = (rows.position(last.index), rows.position(index));
    let since: f64 = posterior.runs().filter(|&(start, _)| start >= earliest).map(|(_, mass)| mass).sum();
    (since > CONFIDENCE && rows.len() - at >= least_rows && rows.len() >= 2 * least_rows).then(|| {
        let placed = Placed::new(posterior, index, (last.index + index) / 2.0..end);
        // The run may have begun where something too brief to report ended.
        let before = start..rows.position(index - least).max(start);
        let passed_over = options.min_length.is_some() && resumes(rows, before, at..rows.len(), options);
        Found { placed, passed_over, ..Found::default() }
    })
}

/// Whether `after` takes up where `before` left off: no channel's likelihood ratio outweighs the odds against a change.
pub fn resumes(rows: &Rows, before: Range<usize>, after: Range<usize>, options: &Options) -> bool {
    let log_ratio = |channel| match [&before, &after].map(|span| summarise(rows, channel, span.clone())) {
        [Summary::Categories { count: n, shares: a }, Summary::Categories { count: m, shares: b }] => {
            let share = |shares: &[(u32, f64)], code| shares.iter().find(|s| s.0 == code).map_or(0.0, |s| s.1);
            let gain =
                |&(code, own): &(u32, f64)| own * log(own * (n + m) / (n * share(&a, code) + m * share(&b, code)));
            n * a.iter().map(gain).sum::<f64>() + m * b.iter().map(gain).sum::<f64>()
        }
        _ => {
            let [a, b] = [&before, &after].map(|span| Numbers::of(rows, channel, span.clone()));
            let pooled = a.merge(b).sd;
            [a, b].iter().map(|part| part.count * log(pooled / part.sd.max(pooled / 100.0))).sum()
        }
    };
    // A constant channel gives NaN, which is no evidence.
    before.len() >= LEAST_LENGTH as usize
        && !(0..rows.width()).any(|channel| log_ratio(channel) > -log(options.hazard()))
}
