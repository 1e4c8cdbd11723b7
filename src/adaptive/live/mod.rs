//! The default on a stream: it pools the channels' findings, keeps the posterior, and reports what is confirmed.

mod handover;
mod starts;
pub mod track;
mod watch;

use serde::{Deserialize, Serialize};

use super::decision::{Event, Finding, events, probability, shortest_segment};
use super::lasting::{Chain, required_length};
use super::look::Trained;
use super::shapes::{Classifier, varying, weigh_categories};
use super::tuning;
use crate::change::Change;
use crate::channel::ChannelType;
use crate::classes::{AdaptiveClasses, ClassSummary};
use crate::durable::Mean;
use crate::numeric::lanes::{clip, count_present, greater, quick_ln};
use crate::numeric::stats::sort_by_number;
use crate::options::Options;
use crate::paper::posterior::Posterior;
use crate::period::Cycle;
use crate::stream::recent::{Confirmed, Recent};
use crate::stream::tally::Tally;
use starts::{Start, Starts};
use track::{Arrival, Track};

/// The most rows between two weighings of the labels.
const ROUTINE: f64 = 96.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Adaptive {
    /// One for each channel but those of categories.
    pub(super) tracks: Vec<Track>,
    pub classifier: Classifier,
    /// For each category channel, its position and the index at which its own segment began.
    categories: Vec<(usize, f64)>,
    /// What the labels last showed, and the index at which they are next weighed.
    by_labels: Vec<Finding>,
    labels_due: f64,
    /// The last change that was settled, reported or not.
    pub(super) origin: Start,
    /// The index of the one before, which keeps the rest of the probability if that one was not reported.
    earlier: f64,
    pub starts: Starts,
    /// Whether the findings must be pooled again.
    is_stale: bool,
    /// A change that has yet to last for `min_length`, and each channel in the segment that it ended.
    pub(super) pending: Option<(Chain, Vec<Tally>)>,
    /// What another engine knew of the time before the recent rows, until those have been read.
    pub(super) inherited: Option<Vec<Vec<Mean>>>,
}

impl Adaptive {
    pub fn new(options: &Options, types: &[ChannelType]) -> Self {
        let (categories, numbers): (Vec<usize>, _) =
            (0..types.len()).partition(|&channel| types[channel] == ChannelType::Category);
        Self {
            tracks: numbers.into_iter().map(|channel| Track::new(channel, options)).collect(),
            classifier: Classifier::new(AdaptiveClasses::new(options, types), types),
            categories: categories.into_iter().map(|channel| (channel, 0.0)).collect(),
            by_labels: Vec::new(),
            labels_due: 0.0,
            origin: Start::certain(0.0),
            earlier: 0.0,
            starts: Starts::certain(0.0),
            is_stale: false,
            pending: None,
            inherited: None,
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
        let arrival = Arrival { options, recent, index, time };
        let class = self.classifier.classify(row, &recent.rows, recent.rows.len());
        let mut moved = f64::MIN;
        if let Some(means) = self.inherited.take() {
            self.catch_up(&means, &arrival);
            self.categories.iter_mut().for_each(|category| category.1 = recent.last_change.index);
            moved = f64::MAX;
        } else {
            for track in self.tracks.iter_mut().filter(|track| !row[track.watch.channel].is_nan()) {
                moved = greater(moved, track.push(row[track.watch.channel], &arrival, &mut Trained));
            }
        }
        self.is_stale |= moved > tuning::DISMISSED && moved > least_odds(row.len());
        // A report should name the categories that changed with the numbers.
        if index >= self.labels_due || (moved > tuning::REPORTED && !self.categories.is_empty()) {
            self.weigh_labels(&arrival);
        }
        let confirmed = if std::mem::take(&mut self.is_stale) { self.decide(&arrival, posterior) } else { None };
        let is_quiet = confirmed.is_none() && self.pending.is_none();
        (class, if is_quiet { None } else { self.report(confirmed, (index, time.is_some()), recent, options) })
    }

    /// Weighs the categories, and the classes since the last change that was settled.
    fn weigh_labels(&mut self, &Arrival { options, recent, index, .. }: &Arrival) {
        let (rows, had_any) = (&recent.rows, !self.by_labels.is_empty());
        let shortest = shortest_segment(options, index);
        let start = self.origin.index;
        let by_categories = self
            .categories
            .iter()
            .filter_map(|&(channel, start)| weigh_categories(rows, channel, start, rows.len(), shortest));
        let mut steady = vec![true; rows.width()];
        for track in &self.tracks {
            steady[track.watch.channel] = track.watch.plainness.is_steady(&track.watch.ground(track.traits(options)));
        }
        let findings = by_categories.chain(self.classifier.weigh(rows, start, rows.len(), &steady, options));
        let timed = |finding: Finding| Finding {
            clock: recent.times.of(rows, finding.index).unwrap_or(finding.index),
            // Labels are weighed afresh every few rows, so their findings never age.
            youth: 0.75,
            ..finding
        };
        self.by_labels = findings
            .filter(|finding| finding.odds > least_odds(if finding.by_classes { 1 } else { rows.width() }))
            .map(timed)
            .collect();
        self.is_stale |= had_any || !self.by_labels.is_empty();
        let longest = if !self.by_labels.is_empty() {
            4.0
        } else if self.categories.is_empty() {
            ROUTINE
        } else {
            ROUTINE / 6.0
        };
        self.labels_due = index + clip((index - start) / 2.0, 4.0, longest);
    }

    /// Pools the findings, and leaves the likeliest start in the `posterior`. Returns the first change that they confirm.
    fn decide(&mut self, arrival: &Arrival, posterior: &mut Posterior) -> Option<Chain> {
        let (Arrival { options, recent, index: now, .. }, width) = (*arrival, arrival.recent.rows.width());
        let mut findings = self.findings(arrival);
        sort_by_number(&mut findings, |finding| finding.index);
        let events = events(&findings, width, options);
        let start = |event: &Event| Start {
            index: event.placed.index,
            probability: event.placed.probability,
            peak: event.peak,
        };
        let later = events.iter().filter(|event| event.placed.index > self.origin.index).map(start);
        self.starts.set(
            [Start::certain(self.earlier), self.origin].into_iter().chain(later),
            now,
            options.run_capacity(),
        );
        posterior.restart(self.starts.likeliest());

        let chain = |event: &Event| {
            let effects = event.effects(&findings, || {
                varying(&recent.rows, recent.rows.position(self.origin.index)..recent.rows.len())
            });
            Chain::new(event.placed, event.clock, effects)
        };
        // A change that is short of the user's limits stays tentative, since a turn may yet lead far enough.
        let is_wanted = |(_, chain): &(&Event, Chain)| required_length(options).is_some() || chain.is_wanted(options);
        // A vague change waits for more rows, unless a later one is clear and would pass over it.
        let confirmed = || events.iter().filter(|event| event.is_confirmed());
        let last_clear = confirmed().rfind(|event| !event.is_vague)?.placed.index;
        let due = confirmed().take_while(|event| event.placed.index <= last_clear);
        let (event, chain) = due.map(|event| (event, chain(event))).find(is_wanted)?;
        event.members.iter().for_each(|&nth| self.settle(&findings[nth]));
        if event.members.iter().all(|&nth| findings[nth].by_classes) {
            self.tracks.iter_mut().for_each(|track| track.accept(event.placed.index));
        }
        self.origin = Start { probability: 1.0, ..start(event) };
        self.by_labels.retain(|finding| !finding.by_classes);
        self.is_stale = true;
        Some(chain)
    }

    /// Every channel's findings. Those that only repeat the last change are settled instead.
    fn findings(&mut self, &Arrival { options, recent, index: now, .. }: &Arrival) -> Vec<Finding> {
        let rows = &recent.rows;
        for finding in self.tracks.iter_mut().filter_map(|track| track.watch.passed_over.take()) {
            if finding.odds > quick_ln(rows.width() as f64) && finding.index > self.origin.index {
                self.earlier = self.origin.index;
                let probability = probability(finding.odds - quick_ln(rows.width() as f64));
                self.origin = Start { index: finding.index, probability, peak: finding.peak };
            }
        }
        let watched = self.tracks.iter().flat_map(|track| &track.watch.watched).filter_map(|watched| watched.finding);
        // Only damaged state places a change in the future.
        let watched = watched.filter(|finding| finding.index <= now);
        let mut findings: Vec<Finding> = watched.chain(self.by_labels.iter().copied()).collect();
        let (last, shortest) = (recent.last_change, shortest_segment(options, 0.0));
        findings.retain_mut(|finding| {
            let reach = greater(finding.reach, finding.index - finding.interval.0 + tuning::TOGETHER);
            let together = if rows.width() > 1 || finding.by_classes { reach } else { 0.0 };
            if finding.index > last.index + if last.index > 0.0 { together } else { 0.0 } {
                return true;
            }
            // A channel that was seldom present could not show its change in time, so it gets a report of its own.
            let span = rows.position(last.index)..rows.position(last.detected_at + 1.0);
            let is_sparse = 2 * count_present(rows.cells(finding.effect.channel, span.clone()))
                < span.len().min(2 * shortest).max(1);
            if is_sparse && !finding.by_classes && finding.index + finding.reach >= last.index && last.index > 0.0 {
                finding.index = greater(finding.index, last.index + 1.0);
                finding.clock = recent.times.of(rows, finding.index).unwrap_or(finding.clock);
                finding.interval.1 = greater(finding.interval.1, finding.index);
                return true;
            }
            if finding.odds > tuning::BELIEVED {
                self.settle(finding);
            }
            false
        });
        findings
    }

    /// Starts a segment at a `finding`, in its own channel.
    fn settle(&mut self, finding: &Finding) {
        let channel = finding.effect.channel;
        self.by_labels.retain(|other| other.by_classes != finding.by_classes || other.effect.channel != channel);
        if finding.by_classes {
            return;
        }
        if let Ok(nth) = self.categories.binary_search_by_key(&channel, |category| category.0) {
            self.categories[nth].1 = finding.index;
        } else if let Ok(nth) = self.tracks.binary_search_by_key(&channel, |track| track.watch.channel) {
            self.tracks[nth].settle(finding);
        }
    }

    /// Follows a change that is `confirmed` at the index `now`, and returns any that has lasted long enough by then.
    fn report(
        &mut self,
        confirmed: Option<Chain>,
        (now, timed): (f64, bool),
        recent: &mut Recent,
        options: &Options,
    ) -> Option<Box<Change>> {
        // The end of a segment shows only once the next is longer than a run of spikes.
        let seen_to = confirmed.as_ref().map_or(now - 2.0 * tuning::SHORTEST_SEGMENT as f64, |next| next.placed.index);
        let lasted = self.pending.take_if(|(chain, _)| chain.has_lasted(seen_to, options));
        let change = lasted.and_then(|pending| describe(pending, (now, timed), recent, options));
        let Some(mut chain) = confirmed else { return change };
        let (rows, index) = (&recent.rows, chain.placed.index);
        chain.confine(rows, rows.position(recent.last_change.index)..rows.len());
        match &mut self.pending {
            Some((pending, _)) => pending.join(chain),
            None => {
                // While a change waits to last, any other channel may join it.
                let may_join = required_length(options).is_some();
                let is_needed = |channel| may_join || chain.effects.iter().any(|effect| effect.channel == channel);
                let before = |channel| if is_needed(channel) { recent.tally(channel, index) } else { Tally::default() };
                let before = (0..rows.width()).map(before).collect();
                self.pending = Some((chain, before));
            }
        }
        recent.close_segment(Confirmed { index, detected_at: now });
        let at_once = self.pending.take_if(|_| required_length(options).is_none());
        change.or_else(|| describe(at_once?, (now, timed), recent, options))
    }

    pub fn classes(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        self.classifier.classes.summaries(types)
    }

    /// The cycles that each channel follows, or those that the `options` give.
    pub fn cycles(&self, options: &Options) -> Vec<Cycle> {
        self.tracks
            .iter()
            .flat_map(|track| track.finder.describe(track.watch.channel, track.pattern.as_ref(), options))
            .collect()
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], next_index: u64) -> bool {
        let of_type = |is_category: bool| {
            (0..types.len()).filter(move |&channel| (types[channel] == ChannelType::Category) == is_category)
        };
        let fits = |(chain, before): &(Chain, Vec<Tally>)| {
            before.len() == types.len() && chain.effects.iter().all(|effect| effect.channel < types.len())
        };
        let watched =
            self.tracks.iter().flat_map(|track| &track.watch.watched).filter_map(|watched| watched.finding.as_ref());
        self.tracks.iter().map(|track| track.watch.channel).eq(of_type(false))
            && self.tracks.iter().all(Track::is_sound)
            && self.categories.iter().map(|category| category.0).eq(of_type(true))
            && self.starts.is_sound(next_index)
            && self.classifier.is_sound(options, types, next_index)
            && watched.chain(&self.by_labels).all(|finding| {
                finding.effect.channel < types.len() && (0.0..next_index as f64).contains(&finding.index)
            })
            && self.pending.as_ref().is_none_or(fits)
    }
}

/// The odds below which a finding moves nothing, where the prior is shared among this many `channels`.
fn least_odds(channels: usize) -> f64 {
    tuning::DISMISSED + quick_ln(channels as f64)
}

/// The change as it is reported at the index `now`, if it is wanted.
fn describe(
    (chain, before): (Chain, Vec<Tally>),
    (now, timed): (f64, bool),
    recent: &Recent,
    options: &Options,
) -> Option<Box<Change>> {
    let size = chain.effects.iter().fold(0.0, |size, effect| greater(size, effect.size(effect.noise)));
    let channels = chain.effects.iter().map(|effect| {
        let (kind, after) = (recent.rows.types[effect.channel], recent.tally(effect.channel, f64::INFINITY));
        effect.describe(kind, before[effect.channel].summary(kind), after.summary(kind))
    });
    chain
        .is_wanted(options)
        .then(|| Box::new(chain.placed.change(timed.then_some(chain.clock), now, size, channels.collect())))
}
