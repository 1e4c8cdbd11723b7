//! One channel with hindsight: scan it, glance at each proposal, and examine what is left between its neighbours.

use std::ops::Range;

use crate::adaptive::decision::Finding;
use crate::adaptive::look::{Company, CycleSize, Ground, Judge, Neighbours, Plainness, Tentative};
use crate::adaptive::measure::measure;
use crate::adaptive::noise::Noise;
use crate::adaptive::place::place;
use crate::adaptive::scan::{Site, scan};
use crate::adaptive::sums::{Position, Sums};
use crate::adaptive::tuning;

/// The changes within this many readings are company, as those that a live channel remembers are.
const NEAR: Position = 2048;
/// A second scan finds what the first one's changes hid.
/// After each scan the changes are examined twice, with the others that have these odds as their neighbours.
const SWEEPS: [[f64; 2]; 2] =
    [[tuning::HOPED_FOR, (tuning::HOPED_FOR + tuning::BELIEVED) / 2.0], [tuning::BELIEVED; 2]];

pub struct Search<'a> {
    pub sums: &'a Sums,
    /// The cycle at each position.
    pub cycle: &'a dyn Fn(Position) -> CycleSize,
    pub is_held: bool,
    pub shortest: usize,
    all: Noise,
    within: Noise,
    /// In order.
    pub changes: Vec<Tentative>,
    pub plainness: Plainness,
}

impl<'a> Search<'a> {
    pub fn run(
        sums: &'a Sums,
        cycle: &'a dyn Fn(Position) -> CycleSize,
        is_held: bool,
        shortest: usize,
        judge: &mut impl Judge,
    ) -> Self {
        let all = Noise::between(sums, &[0, sums.len()]);
        let mut search = Self {
            sums,
            cycle,
            is_held,
            shortest,
            within: all.clone(),
            all,
            changes: Vec::new(),
            plainness: Plainness::default(),
        };
        let mut seen = Vec::new();
        for sweeps in SWEEPS {
            search.propose(&mut seen, judge);
            if search.changes.is_empty() {
                break;
            }
            for least in sweeps {
                search.within = Noise::between(sums, &search.edges(least));
                search.sweep(least, judge);
            }
        }
        search
    }

    pub fn ground(&self, at: Position) -> Ground<'_> {
        let Self { sums, all, within, .. } = self;
        Ground { sums, all, within, cycle: (self.cycle)(at), is_held: self.is_held, shortest: self.shortest }
    }

    /// What each change at the positions `own` shows of its `channel`.
    pub fn findings(&self, own: Range<Position>, channel: usize) -> impl Iterator<Item = Finding> {
        let edges = self.edges(tuning::BELIEVED);
        self.changes.iter().filter(move |change| own.contains(&change.place.at)).map(move |change| {
            let (at, below) = (change.place.at, |at: Position| edges.partition_point(|&edge| edge < at));
            let site = Site { start: edges[below(at) - 1], at, end: edges[below(at + 1)] };
            let near = below((at + NEAR).min(self.sums.len())) - below((at - NEAR).max(1));
            measure(&self.ground(at), site, change, (near - usize::from(change.is_believed())) as f64, channel)
        })
    }

    /// The ends of the segments between the changes that have more than the `least` odds.
    fn edges(&self, least: f64) -> Vec<Position> {
        let believed = self.changes.iter().filter(|change| change.odds > least).map(|change| change.place.at);
        [0].into_iter().chain(believed).chain([self.sums.len()]).collect()
    }

    /// Adds the candidates that survive the first look.
    ///
    /// A place that has been `seen` is not looked at again, unless a change has since been found within its view.
    fn propose(&mut self, seen: &mut Vec<Position>, judge: &mut impl Judge) {
        let (mut survivors, mut places) = (Vec::new(), Vec::new());
        for edge in self.edges(tuning::BELIEVED).windows(2) {
            let site = |at| Site { start: edge[0], at, end: edge[1] };
            let is_known = |at: Position, scale: usize| {
                let reach = 8 << scale;
                (edge[0] == 0 || at - edge[0] > reach)
                    && (edge[1] == self.sums.len() || edge[1] - at > reach)
                    && seen.binary_search(&at).is_ok()
            };
            let proposals = scan(self.sums, &self.within, (edge[0], edge[1]), self.shortest);
            places.extend(proposals.iter().map(|proposal| proposal.0));
            let fresh = proposals.into_iter().filter(|&(at, _, scale)| !is_known(at, scale));
            let mut candidates: Vec<_> =
                fresh.map(|(at, kind, scale)| Tentative::proposed(self.sums, site(at), kind, scale)).collect();
            candidates.sort_by_key(|candidate| (candidate.place.at, candidate.kind));
            candidates.dedup_by_key(|candidate| candidate.place.at);
            for mut candidate in candidates {
                let (ground, site) = (self.ground(candidate.place.at), site(candidate.place.at));
                if Tentative::has_room(&ground, site) {
                    candidate = glanced(candidate, &ground, site, judge);
                    self.plainness.learn(&candidate, 1.0);
                    survivors.extend(Some(candidate).filter(|candidate| candidate.odds > tuning::DISMISSED));
                }
            }
        }
        places.sort();
        *seen = places;
        survivors.sort_by(|a, b| b.odds.total_cmp(&a.odds));
        survivors.into_iter().for_each(|candidate| self.admit(candidate));
    }

    /// Adds a `candidate`, unless it is one of the changes over again.
    fn admit(&mut self, candidate: Tentative) {
        let nth = self.changes.partition_point(|change| change.place.at < candidate.place.at);
        let is_same = |other: &Tentative| {
            let tolerance =
                candidate.tolerance().max(other.tolerance()).min(2 * candidate.tolerance().min(other.tolerance()));
            (other.place.at - candidate.place.at).abs() <= tolerance.max(self.shortest as Position - 1)
        };
        if !self.changes[nth.saturating_sub(1)..self.changes.len().min(nth + 1)].iter().any(is_same) {
            self.changes.insert(nth, candidate);
        }
    }

    /// Places and examines each change in turn, and drops those that are dismissed.
    fn sweep(&mut self, least: f64, judge: &mut impl Judge) {
        let believed = self.changes.iter().filter(|change| change.odds > least);
        let mut company = believed.fold(Company::default(), |company, change| company.with(change, 1.0));
        let (mut kept, mut before): (Vec<Tentative>, _) = (Vec::new(), None);
        for (nth, mut change) in self.changes.iter().copied().enumerate() {
            company = company.with(&change, -f64::from(change.odds > least));
            let after = self.changes[nth + 1..].iter().find(|later| later.odds > least);
            let (neighbours, ground) =
                (Neighbours { before: before.as_ref(), after, company }, self.ground(change.place.at));
            let has_room =
                |change: &Tentative| Tentative::has_room(&ground, neighbours.site(self.sums, change.place.at));
            if !has_room(&change) {
                continue;
            }
            let replaced = |change: Tentative| {
                let mut moved = change;
                moved.replace(&ground, &neighbours);
                if has_room(&moved) { moved } else { change }
            };
            let kind = change.kind;
            change = replaced(change);
            change.examine(&ground, &neighbours, judge);
            change = if change.kind != kind && change.is_believed() { replaced(change) } else { change };
            company = company.with(&change, f64::from(change.odds > least));
            if change.odds > tuning::DISMISSED {
                kept.push(change);
                before = if change.odds > least { Some(change) } else { before };
            }
        }
        kept.sort_by(|a, b| a.place.at.cmp(&b.place.at).then(b.odds.total_cmp(&a.odds)));
        kept.dedup_by_key(|change| change.place.at);
        self.changes = kept;
    }
}

/// A `candidate` after the first look. If that finds it to be of another kind, it moves to the place for that kind.
fn glanced(mut candidate: Tentative, ground: &Ground, site: Site, judge: &mut impl Judge) -> Tentative {
    let proposed = candidate.kind;
    candidate.glance(ground, site, judge);
    if candidate.kind == proposed || candidate.odds <= tuning::HOPED_FOR {
        return candidate;
    }
    let place = place(ground.sums, site, candidate.kind, candidate.scale);
    if Tentative::has_room(ground, Site { at: place.at, ..site }) {
        Tentative { place, ..candidate }
    } else {
        candidate
    }
}
