//! Changes as `paper`, `fixed` and `bocpd` read them from the run-length posterior.

use std::ops::Range;

use libm::log;
use serde::{Deserialize, Serialize};

use crate::change::{CONFIDENCE, Placed};
use crate::durable::{Moved, Unreported};
use crate::options::Options;
use crate::paper::posterior::Posterior;
use crate::stream::recent::{Confirmed, Recent};
use crate::stream::rows::Rows;
use crate::stream::tally::{Numbers, Tally, summarise};
use crate::summary::Summary;

/// The fewest points in a segment that is followed live, unless `min_length` is smaller.
const LEAST_LENGTH: u64 = 4;
/// The share of a change's mass that lies on each side of its interval.
const TAIL: f64 = 0.05;
/// Classes take some rows to follow a step, so a change may be placed about this far from its start.
pub const MISPLACEMENT: usize = 16;
/// A segment is compared with at most this many rows of an earlier one, which keeps the work linear.
const COMPARED_ROWS: usize = 512;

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
}

/// The change to follow, once the runs that began after the last change hold nearly all the probability.
pub fn confirm_by_posterior(posterior: &Posterior, rows: &Rows, last: Confirmed, options: &Options) -> Option<Placed> {
    let least = options.min_length.unwrap_or(LEAST_LENGTH).min(LEAST_LENGTH) as usize;
    let earliest = earliest_after(last, least as f64);
    let (index, end) = (posterior.start(posterior.best()), rows.indices[rows.len() - 1] + 1.0);
    if index < earliest || end - index < least as f64 {
        return None;
    }
    let since: f64 = posterior.runs().filter(|&(start, _)| start >= earliest).map(|(_, mass)| mass).sum();
    (since > CONFIDENCE && rows.len() - rows.position(index) >= least && rows.len() >= 2 * least)
        .then(|| Placed::new(posterior, index, (last.index + index) / 2.0..end))
}

/// A run that was already established when the `last` change was confirmed only moves that change.
fn earliest_after(last: Confirmed, least: f64) -> f64 {
    (last.index + least).max(last.detected_at + 1.0 - least)
}

/// A confirmed change whose segment has lasted long enough.
pub struct Lasted {
    pub placed: Placed,
    pub time: Option<f64>,
    /// Whether it only ends something shorter than `min_length`. It starts a segment, but is not reported.
    pub passed_over: bool,
}

/// A confirmed change whose segment has yet to last for `min_length`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Held {
    placed: Placed,
    time: Option<f64>,
    /// When the posterior last confirmed anything.
    detected_at: f64,
    /// Each channel in the last segment that was long enough.
    settled: Vec<Tally>,
}

impl Held {
    pub fn confirmed(&self) -> Confirmed {
        Confirmed { index: self.placed.index, detected_at: self.detected_at }
    }

    /// Holds a change that is `found` at the index `now`, and gives up the `held` one once it has lasted.
    pub fn pass(
        held: &mut Option<Self>,
        found: Option<Placed>,
        now: f64,
        (recent, posterior, options): (&Recent, &Posterior, &Options),
    ) -> Option<Lasted> {
        let (rows, least) = (&recent.rows, options.min_length.unwrap_or(0) as f64);
        // Classes also shift where the values do not, and that cuts no segment short.
        let ends_at = |held: &Self, index: f64| {
            let at = rows.position(index);
            !resumes(rows, rows.position(held.placed.index)..at, at..rows.len(), options)
        };
        if let Some(placed) = found {
            let time = recent.times.of(rows, placed.index);
            if let Some(held) = held {
                held.detected_at = now;
                if ends_at(held, placed.index) {
                    (held.placed, held.time) = (placed, time);
                }
            } else {
                let end = placed.index - blurred((placed.index - recent.last_change.index) as usize) as f64;
                let settled = (0..rows.width()).map(|channel| recent.tally(channel, end)).collect();
                *held = Some(Self { placed, time, detected_at: now, settled });
            }
        }
        let best = posterior.start(posterior.best());
        let Self { placed, time, settled, .. } = held.take_if(|held| {
            let due = held.placed.index + least;
            let may_end = earliest_after(held.confirmed(), LEAST_LENGTH as f64)..due;
            now + 1.0 >= due && !(may_end.contains(&best) && ends_at(held, best))
        })?;
        let before = |channel: usize| settled[channel].summary(rows.types[channel]);
        let passed_over = placed.index - recent.last_change.index < least
            || is_alike(rows, &before, rows.position(placed.index)..rows.len(), options);
        Some(Lasted { placed, time, passed_over })
    }

    pub fn durable(&self) -> Unreported {
        let moved =
            |(channel, before): (usize, &Tally)| Moved { channel, before: before.durable(), ..Moved::default() };
        self.placed.durable(self.time, self.detected_at, self.settled.iter().enumerate().map(moved).collect())
    }

    pub fn restore(change: &Unreported) -> Self {
        let settled = change.channels.iter().map(|moved| Tally::restore(&moved.before)).collect();
        Self { placed: Placed::restore(change), time: change.time, detected_at: change.detected_at as f64, settled }
    }

    pub fn is_sound(&self, width: usize, next_index: u64) -> bool {
        self.settled.len() == width && (0.0..next_index as f64).contains(&self.placed.index)
    }
}

/// How many of a segment's rows may belong to its neighbour, if it has this `length`.
fn blurred(length: usize) -> usize {
    (length / 4).min(2 * MISPLACEMENT)
}

/// Whether `after` takes up where `before` left off. The rows beside another segment are left out.
pub fn resumes(rows: &Rows, before: Range<usize>, mut after: Range<usize>, options: &Options) -> bool {
    let margin = blurred(before.len());
    let before = (before.start + margin).max(before.end.saturating_sub(COMPARED_ROWS))..before.end - margin;
    if after.end < rows.len() {
        after.end -= blurred(after.len());
    }
    before.len() >= LEAST_LENGTH as usize
        && is_alike(rows, &|channel| summarise(rows, channel, before.clone()), after, options)
}

/// Whether no channel's likelihood ratio, between `before` and the rows `after`, outweighs the odds against a change.
fn is_alike(rows: &Rows, before: &dyn Fn(usize) -> Summary, after: Range<usize>, options: &Options) -> bool {
    let after = after.start + blurred(after.len())..after.end;
    let log_ratio = |channel| match [before(channel), summarise(rows, channel, after.clone())] {
        [Summary::Categories { count: n, shares: a }, Summary::Categories { count: m, shares: b }] => {
            let share = |shares: &[(u32, f64)], code| shares.iter().find(|s| s.0 == code).map_or(0.0, |s| s.1);
            let gain =
                |&(code, own): &(u32, f64)| own * log(own * (n + m) / (n * share(&a, code) + m * share(&b, code)));
            n * a.iter().map(gain).sum::<f64>() + m * b.iter().map(gain).sum::<f64>()
        }
        sides => {
            let [a, b] = sides.map(|side| {
                let mut numbers = Numbers::default();
                if let Summary::Numeric { count, mean: Some(mean), sd: Some(sd), .. } = side {
                    (numbers.count, numbers.mean, numbers.sd) = (count, mean, sd);
                }
                numbers
            });
            let pooled = a.merge(b).sd;
            [a, b].iter().map(|part| part.count * log(pooled / part.sd.max(pooled / 100.0))).sum()
        }
    };
    // A constant channel gives NaN, which is no evidence.
    !(0..rows.width()).any(|channel| log_ratio(channel) > -log(options.hazard()))
}
