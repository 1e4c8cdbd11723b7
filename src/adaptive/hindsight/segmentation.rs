//! `adaptive` with hindsight. A live pass proposes changes. Each is then tested between its neighbours, and each
//! segment for one more, by the same evidence.

use super::schedule::Schedule;
use super::series::{Series, Traits, Window};
use crate::adaptive::ablation::Mechanism;
use crate::adaptive::decision::{Verdict, shortest_segment, threshold};
use crate::adaptive::effect::{Context, Effect};
use crate::adaptive::evidence::{Evidence, Hypothesis, Shock, Splits};
use crate::adaptive::explain::{Found, effects};
use crate::adaptive::live::{Online, Setting, Track};
use crate::adaptive::noise::Noise;
use crate::adaptive::tuning;
use crate::change::Batch;
use crate::channel::{ChannelType, SHRINK};
use crate::classes::AdaptiveClasses;
use crate::options::Options;
use crate::stream::rows::is_missing;

/// How many times the segments are searched for further changes.
const ROUNDS: usize = 2;
/// A change that moves this many rows from where it was sought has left the finest bins, and is sought again.
const REFOCUS: usize = 16;
/// A long segment that seems to wander is searched for turns in overlapping windows of this many rows.
const TURN_WINDOW: usize = 384;

/// What the live pass knew of each channel: its noise, and what was ordinary.
type Knowledge = Vec<Option<(Noise, Context)>>;

struct Candidate {
    found: Found,
    /// The position of the knowledge that held before it.
    known: usize,
    /// The neighbours between which it was last tested.
    tested: (usize, usize),
    /// Whether it rests on evidence that a test between its neighbours cannot see.
    stands: bool,
}

/// Learns each channel's resolution and cycles.
pub fn study(series: &mut Series, options: &Options) {
    let rows = series.rows;
    for (channel, &kind) in rows.types.iter().enumerate() {
        let mut traits = Traits::default();
        for value in rows.cells(channel, 0..rows.len()).iter().filter(|value| !value.is_nan()) {
            traits.resolution.observe(value * SHRINK);
        }
        series.traits.push(traits);
        if kind != ChannelType::Category {
            series.traits[channel].schedule = Schedule::new(series, channel, options);
        }
    }
}

/// Each row's class, and every change that the evidence supports, in order.
pub fn run(series: &Series, cells: &[f64], options: &Options) -> (Batch, Vec<Found>) {
    let (rows, mut batch) = (series.rows, Batch::with_capacity(cells.len() / series.rows.width()));
    let mut revision = Revision { series, options, threshold: 0.0, knowledge: Vec::new(), candidates: Vec::new() };
    let mut online = Online::new(&rows.types, AdaptiveClasses::new(options, &rows.types), 0.0);
    for (channel, track) in online.tracks.iter_mut().enumerate() {
        track
            .iter_mut()
            .for_each(|track| track.foresee(series.traits[channel].resolution, rows.cells(channel, 0..rows.len())));
    }
    let (mut followed, mut end) = (vec![0; rows.width()], 0);
    for (index, row) in (0_u32..).map(f64::from).zip(cells.chunks(rows.width())) {
        if is_missing(row) {
            batch.record(None, 0);
            continue;
        }
        for ((track, followed), traits) in online.tracks.iter_mut().zip(&mut followed).zip(&series.traits) {
            if let (Some(track), Some((_, pattern, _))) =
                (track, traits.schedule.patterns.get(*followed).filter(|next| next.0 <= index))
            {
                track.follow(pattern.clone());
                *followed += 1;
            }
        }
        batch.record(Some(online.classify(row, &rows.types)), 0);
        end += 1;
        if online.observe(row.iter().copied(), index, series.clock(index)) {
            let whole = Some(rows.len() as f64);
            let outcome = online.test(&Setting { options, rows, end, timed: series.times.is_some(), whole });
            if let Some(found) = outcome.and_then(|outcome| outcome.confirmed) {
                revision.propose(found, &online);
            }
        }
    }
    revision.knowledge.push(knowledge(&online, rows.indices.last().copied().unwrap_or(0.0), options));
    revision.threshold = threshold(options, rows.len() as f64, online.changes, true);
    if Mechanism::Revision.is_on() {
        revision.retest();
        for _ in 0..ROUNDS {
            if !revision.split() {
                break;
            }
            revision.retest();
        }
        revision.unmask_turns();
        revision.retest();
    }
    (batch, revision.candidates.into_iter().map(|candidate| candidate.found).collect())
}

fn knowledge(online: &Online, index: f64, options: &Options) -> Knowledge {
    let of = |track: &Track| (track.noise, track.context(index, options));
    online.tracks.iter().map(|track| track.as_ref().map(of)).collect()
}

struct Revision<'a> {
    series: &'a Series<'a>,
    options: &'a Options,
    threshold: f64,
    /// What was known at the end of each segment of the live pass.
    knowledge: Vec<Knowledge>,
    candidates: Vec<Candidate>,
}

impl Revision<'_> {
    fn propose(&mut self, found: Found, online: &Online) {
        // The classes have moved on, so what they showed stands, unless the values can say more.
        let stands = found.by_classes;
        self.knowledge.push(knowledge(online, found.placed.index, self.options));
        self.candidates.push(Candidate { found, known: self.knowledge.len() - 1, tested: (0, 0), stands });
    }

    fn position(&self, candidate: &Candidate) -> usize {
        self.series.rows.position(candidate.found.placed.index)
    }

    /// Proposes the turns that hide each other. A line that turns several times fits a wandering level better than it
    /// fits any one turn, so each must be seen apart from the rest.
    fn unmask_turns(&mut self) {
        let (mut later, mut start) = (std::mem::take(&mut self.candidates).into_iter(), 0);
        let last = (self.series.rows.len(), self.knowledge.len() - 1);
        let is_turn = |effect: &Effect| effect.hypothesis == Hypothesis::Shock(Shock::Turn);
        loop {
            let next = later.next();
            let (end, known) = next.as_ref().map_or(last, |next| (self.position(next), next.known));
            let is_masked = start + TURN_WINDOW < end && self.wanders(start..end);
            // The live pass learned its noise from the very turns that it missed.
            let fresh = self.knowledge.len();
            if is_masked {
                let forget = |known: &Option<(Noise, Context)>| known.map(|known| (Noise::default(), known.1));
                self.knowledge.push(self.knowledge[known].iter().map(forget).collect());
            }
            while is_masked && start + TURN_WINDOW / 3 < end {
                let found = self.seek(start..end.min(start + TURN_WINDOW), None, fresh);
                match found.filter(|found| found.effects.first().is_some_and(is_turn)) {
                    Some(found) => {
                        start = self.series.rows.position(found.placed.index);
                        self.candidates.push(Candidate { found, known: fresh, tested: (0, 0), stands: true });
                    }
                    None => start += TURN_WINDOW / 3,
                }
            }
            let Some(next) = next else { return };
            start = end;
            self.candidates.push(next);
        }
    }

    /// Whether any channel's level seems to wander in `span`.
    fn wanders(&self, span: std::ops::Range<usize>) -> bool {
        let (window, splits) =
            (Window { span, focus: None, shortest: 1 }, Splits { before: 2, after: 2, beside_turn: 2 });
        let channels = self.series.weigh(&window, splits, &|_| Noise::default());
        channels.iter().filter_map(Evidence::level).any(|level| !level.null.choice.model.is_steady())
    }

    /// Moves each change to its best place between its neighbours, or drops it, until no change has new neighbours.
    fn retest(&mut self) {
        for _ in 0..2 {
            let mut later = std::mem::take(&mut self.candidates).into_iter().peekable();
            while let Some(mut candidate) = later.next() {
                let start = self.candidates.last().map_or(0, |earlier| self.position(earlier));
                let end = later.peek().map_or(self.series.rows.len(), |next| self.position(next));
                if candidate.tested != (start, end) {
                    let stands = candidate.stands && (start + 1..end).contains(&self.position(&candidate));
                    let focus = Some(self.position(&candidate).clamp(start, end.max(start)));
                    match self.seek(start..end.max(start), focus, candidate.known) {
                        Some(found) => {
                            (candidate.stands, candidate.found) = (stands && !candidate.found.by_classes, found)
                        }
                        None if stands => {}
                        None => continue,
                    }
                    candidate.tested = (start, end);
                }
                self.candidates.push(candidate);
            }
        }
    }

    /// Adds the strongest change in each segment, and in each part that it leaves. Returns whether there was any.
    fn split(&mut self) -> bool {
        let (mut later, mut added) = (std::mem::take(&mut self.candidates), false);
        later.reverse();
        loop {
            let start = self.candidates.last().map_or(0, |earlier| self.position(earlier));
            let (end, known) = later
                .last()
                .map_or((self.series.rows.len(), self.knowledge.len() - 1), |next| (self.position(next), next.known));
            if let Some(found) = self.seek(start..end, None, known) {
                later.push(Candidate { found, known, tested: (start, end), stands: false });
                added = true;
            } else if let Some(next) = later.pop() {
                self.candidates.push(next);
            } else {
                return added;
            }
        }
    }

    /// The change in `span`, if there is one. The search starts from the `focus`.
    fn seek(&self, span: std::ops::Range<usize>, mut focus: Option<usize>, known: usize) -> Option<Found> {
        let (rows, known) = (self.series.rows, &self.knowledge[known]);
        let shortest = shortest_segment(self.options, rows.len() as f64);
        let splits = Splits { before: shortest, after: shortest, beside_turn: 2 * shortest };
        // A change that the live pass has confirmed needs less, as a longer view may hold other events that blur it.
        let lenient = self.threshold - tuning::BENEFIT_OF_DOUBT;
        let (mut needed, mut tries) = (if focus.is_some() { lenient } else { self.threshold }, 2);
        loop {
            let window = Window { span: span.clone(), focus, shortest };
            let channels = self
                .series
                .weigh(&window, splits, &|channel| known[channel].map_or_else(Noise::default, |known| known.0));
            let verdict = (!channels.is_empty()).then(|| Verdict::new(&channels))?;
            let placed = verdict.place(&channels[verdict.lead], self.threshold);
            let position = rows.position(placed.index);
            tries -= 1;
            if verdict.evidence < needed / 2.0 || position <= span.start {
                return None;
            } else if tries > 0 && focus.is_none_or(|focus| focus.abs_diff(position) > REFOCUS) {
                // So does one that the even view has confirmed: the second look is only to place it.
                (focus, needed) = (Some(position), if verdict.evidence > needed { lenient } else { needed });
                continue;
            }
            let context = |channel: usize| known[channel].map(|known| known.1);
            let effects = effects(&channels, placed.index, Some((verdict.lead, verdict.hypothesis)), &context);
            return (verdict.evidence > needed).then(|| Found { placed, effects, ..Found::default() });
        }
    }
}
