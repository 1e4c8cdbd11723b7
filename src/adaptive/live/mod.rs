//! `adaptive`, live: it follows the stream's changes, keeps the posterior over starts, and reports what passes the limits.

mod cusum;
mod online;
mod pending;
mod track;

use online::Outcome;
pub use online::{LABELLED_ROWS, Online, Setting};
use pending::Pending;
use serde::{Deserialize, Serialize};
pub use track::Track;

use crate::adaptive::decision::Hope;
use crate::adaptive::explain::Found;
use crate::adaptive::history::Sample;
use crate::change::Change;
use crate::channel::{ChannelType, SHRINK};
use crate::classes::{AdaptiveClasses, ClassSummary};
use crate::durable::Learned;
use crate::numeric::lanes::lesser;
use crate::numeric::stats::keep_highest;
use crate::options::Options;
use crate::paper::posterior::Posterior;
use crate::period::Cycle;
use crate::stream::recent::{Confirmed, Recent};

/// Keeps the `count` likeliest `runs`, and scales their weights to this `total`.
fn keep_likeliest(runs: &mut Vec<(f64, f64)>, count: usize, total: f64) {
    if runs.len() > count {
        keep_highest(runs, &runs.iter().map(|run| run.1).collect::<Vec<_>>(), count);
    }
    let scale = total / runs.iter().map(|run| run.1).sum::<f64>();
    runs.iter_mut().for_each(|run| run.1 *= scale);
}

/// The `recent` values of a `channel`.
fn samples(Recent { rows, times, .. }: &Recent, channel: usize) -> Vec<Sample> {
    let cells = rows.indices.iter().zip(rows.cells(channel, 0..rows.len())).enumerate();
    let sample = |(at, (&index, value)): (usize, (&f64, &f64))| {
        Sample::new(index, times.at(rows, at).unwrap_or(index), value * SHRINK)
    };
    cells.map(sample).filter(|sample| !sample.value.is_nan()).collect()
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Adaptive {
    pub online: Online,
    /// Where the current segment may have started, each with its probability.
    origins: Vec<(f64, f64)>,
    pending: Option<Pending>,
    /// A change before this index ends something too short to report.
    quiet_until: f64,
    /// Whether the recent rows come from another engine, and have yet to be read.
    behind: bool,
}

impl Adaptive {
    pub fn new(options: &Options, types: &[ChannelType]) -> Self {
        let (online, quiet_until) =
            (Online::new(types, AdaptiveClasses::new(options, types), 0.0), options.min_length.unwrap_or(0) as f64);
        Self { online, origins: vec![(0.0, 1.0)], pending: None, quiet_until, behind: false }
    }

    /// One that goes on from what another engine `learned`, and will read the `recent` rows again.
    pub fn rebuild(learned: &Learned, options: &Options, recent: &Recent, posterior: &mut Posterior) -> Self {
        let (types, start) = (&recent.rows.types, recent.last_change.index);
        let mut online = Online::new(types, AdaptiveClasses::restore(&learned.classes, options, types), start);
        for (channel, track) in online.tracks.iter_mut().enumerate() {
            let cycles = learned.cycles.iter().find(|cycles| cycles.channel == channel);
            let means = learned.means.get(channel).map_or(&[][..], Vec::as_slice);
            track.iter_mut().for_each(|track| track.inherit(cycles, means, &samples(recent, channel)));
        }
        posterior.restart(start);
        let pending = learned.changes.unreported.as_ref().map(|change| Pending::restore(change, options));
        Self { online, origins: vec![(start, 1.0)], pending, behind: true, ..Self::new(options, types) }
    }

    pub fn record(&self, learned: &mut Learned, recent: &Recent) {
        learned.classes = self.online.classes.durable(&recent.rows.types);
        learned.changes.unreported =
            self.pending.as_ref().map(|pending| pending.durable(recent.last_change.detected_at));
        let first_row = recent.rows.indices.first().copied().unwrap_or(0.0);
        for (channel, track) in self.online.tracks.iter().enumerate() {
            learned.means.push(track.as_ref().map_or(Vec::new(), |track| track.means_before(first_row)));
            learned.cycles.extend(track.as_ref().and_then(|track| Some(track.pattern.as_ref()?.durable(channel))));
        }
    }

    /// Takes in `row`, the last of the `recent` ones. Returns its class, and any change to report.
    pub fn step(
        &mut self,
        (row, index, time): (&[f64], f64, Option<f64>),
        recent: &mut Recent,
        posterior: &mut Posterior,
        options: &Options,
    ) -> (u32, Option<Box<Change>>) {
        if self.behind {
            self.catch_up(recent, time);
        }
        let class = self.online.classify(row, &recent.rows.types);
        let due = self.online.observe(row.iter().copied(), index, time.unwrap_or(index));
        (class, if due { self.test(index, time.is_some(), recent, posterior, options) } else { None })
    }

    /// Reads the rows before the latest. If they have no times and that one has, they share its `time`.
    #[cold]
    fn catch_up(&mut self, recent: &Recent, time: Option<f64>) {
        let rows = &recent.rows;
        for at in 0..rows.len() - 1 {
            let clock = recent.times.at(rows, at).or(time).unwrap_or(rows.indices[at]);
            self.online.observe(rows.row(at), rows.indices[at], clock);
        }
        self.online.resume(rows, time.is_some() && recent.times.at(rows, 0).is_none());
        self.behind = false;
    }

    fn test(
        &mut self,
        now: f64,
        timed: bool,
        recent: &mut Recent,
        posterior: &mut Posterior,
        options: &Options,
    ) -> Option<Box<Change>> {
        let setting = Setting { options, rows: &recent.rows, end: recent.rows.len(), timed, whole: None };
        let Outcome { probability, mut starts, confirmed } = self.online.test(&setting)?;
        // The runs are shared between a new change and the last one, and each side keeps its whole probability.
        let (share, most) = (if confirmed.is_some() { 1.0 } else { probability }, options.run_capacity());
        keep_likeliest(
            &mut starts,
            if confirmed.is_some() { most } else { (share * most as f64).ceil().min(most as f64 * 0.75) as usize },
            share,
        );
        let mut older = self.origins.clone();
        keep_likeliest(&mut older, most - starts.len(), 1.0 - share);
        starts.extend(older);
        posterior.replace(&mut starts, now);

        let Some(Found { placed, clock, effects, .. }) = confirmed else {
            return self.settle(recent, options, now, true);
        };
        // With some runs left free, a later test seldom has to choose among these.
        self.origins = posterior.runs().collect();
        keep_likeliest(&mut self.origins, most - most / 4, 1.0);
        // A pending change that has not met its limits by the next one never will.
        let mut report = None;
        match &mut self.pending {
            Some(pending) if placed.index < pending.must_reach => pending.interrupted = true,
            _ => {
                if let Some(pending) = &mut self.pending {
                    pending.must_reach = lesser(pending.must_reach, pending.placed.index);
                }
                report = self.settle(recent, options, now, false);
                let time = recent.times.of(&recent.rows, placed.index).or(clock.filter(|_| timed));
                self.pending =
                    (placed.index >= self.quiet_until).then(|| Pending::new(placed, time, &effects, recent, options));
            }
        }
        recent.close_segment(Confirmed { index: placed.index, detected_at: now });
        report.or_else(|| self.settle(recent, options, now, false))
    }

    /// Reports or drops the pending change, if it is time to.
    fn settle(&mut self, recent: &Recent, options: &Options, now: f64, remeasured: bool) -> Option<Box<Change>> {
        let pending = self.pending.as_mut()?;
        let hope = pending.judge(&self.online, options, now, remeasured);
        if hope == Hope::Maybe {
            self.online.test_within((now - pending.placed.index) / 4.0);
            return None;
        }
        let pending = self.pending.take()?;
        self.quiet_until = pending.must_reach;
        (hope == Hope::Met).then(|| Box::new(pending.report(&mut self.online, recent, now)))
    }

    pub fn classes(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        self.online.classes.summaries(types)
    }

    /// The cycles that each channel follows, or those that the `options` give.
    pub fn cycles(&self, options: &Options) -> Vec<Cycle> {
        let tracks =
            self.online.tracks.iter().enumerate().filter_map(|(channel, track)| Some((channel, track.as_ref()?)));
        tracks.flat_map(|(channel, track)| track.finder.describe(channel, track.pattern.as_ref(), options)).collect()
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], next_index: u64) -> bool {
        self.online.is_sound(options, types, next_index)
            && self.origins.len() <= options.run_capacity()
            && self.pending.as_ref().is_none_or(|pending| pending.is_sound(types.len()))
    }
}
