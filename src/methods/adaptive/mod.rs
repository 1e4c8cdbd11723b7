//! `adaptive`, live: it follows the stream's changes, keeps the posterior over starts, and reports what passes the limits.

mod cusum;
mod online;
mod pending;
mod track;

use serde::{Deserialize, Serialize};

use online::Outcome;
pub use online::{LABELLED_ROWS, Online, Setting};
use pending::Pending;
pub use track::Track;

use crate::changes::{Confirmed, Found, Recent};
use crate::classes::AdaptiveClasses;
use crate::decision::Hope;
use crate::lanes::lesser;
use crate::runs::Posterior;
use crate::stats::keep_highest;
use crate::{Change, ChannelType, Cycle, Options};

/// Keeps the `count` likeliest `runs`, and scales their weights to this `total`.
fn keep_likeliest(runs: &mut Vec<(f64, f64)>, count: usize, total: f64) {
    if runs.len() > count {
        keep_highest(runs, &runs.iter().map(|run| run.1).collect::<Vec<_>>(), count);
    }
    let scale = total / runs.iter().map(|run| run.1).sum::<f64>();
    runs.iter_mut().for_each(|run| run.1 *= scale);
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Adaptive {
    pub online: Online,
    /// Where the current segment may have started, each with its probability.
    origins: Vec<(f64, f64)>,
    pending: Option<Pending>,
    /// A change before this index ends something too short to report.
    quiet_until: f64,
    /// Whether the recent rows come from an older format, and have yet to be read.
    behind: bool,
}

impl Adaptive {
    pub fn new(options: &Options, types: &[ChannelType]) -> Self {
        Self { behind: false, ..Self::resume(options, types, AdaptiveClasses::new(options, types), 0.0) }
    }

    /// One that has these `classes`, and will read the recent rows again. Its segment starts at the index `start`.
    pub fn resume(options: &Options, types: &[ChannelType], classes: AdaptiveClasses, start: f64) -> Self {
        let (online, quiet_until) = (Online::new(types, classes, start), options.min_length.unwrap_or(0) as f64);
        Self { online, origins: vec![(start, 1.0)], pending: None, quiet_until, behind: true }
    }

    /// Takes in `row`, the last of the `recent` ones. Returns its class, and any change to report.
    #[inline(always)]
    pub fn step(
        &mut self,
        (row, index, time): (&[f64], f64, Option<f64>),
        recent: &mut Recent,
        posterior: &mut Posterior,
        options: &Options,
    ) -> (u32, Option<Box<Change>>) {
        if self.behind {
            self.catch_up(recent, time, options);
        }
        let class = self.online.classify(row, &recent.rows.types);
        let due = self.online.observe(row.iter().copied(), index, time.unwrap_or(index));
        (class, if due { self.test(index, time.is_some(), recent, posterior, options) } else { None })
    }

    /// Reads the rows before the latest. They had no times, so if that one has a `time` they share it.
    #[cold]
    fn catch_up(&mut self, recent: &Recent, time: Option<f64>, options: &Options) {
        let rows = &recent.rows;
        for at in 0..rows.len() - 1 {
            self.online.observe(rows.row(at), rows.indices[at], time.unwrap_or(rows.indices[at]));
        }
        self.online.resume(rows, time.is_some(), options);
        self.behind = false;
    }

    #[inline(never)]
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
