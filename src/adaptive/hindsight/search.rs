//! One channel with hindsight: scan it, glance at each proposal, and examine what is left between its neighbours.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::adaptive::decision::Finding;
use crate::adaptive::look::{Company, Ground, Judge, Neighbours, Plainness, Tentative, Traits};
use crate::adaptive::measure::measure;
use crate::adaptive::noise::{Census, Noise};
use crate::adaptive::scan::{COARSEST, Kind, Site, finest, scan};
use crate::adaptive::sums::{Position, Sums};
use crate::adaptive::tuning;
use crate::numeric::stats::sort_by_number;

/// The changes within this many readings are company, as those that a live channel remembers are.
const NEAR: Position = 2048;
/// Odds between those of a change that is hoped for and of one that is believed.
const PLAUSIBLE: f64 = (tuning::HOPED_FOR + tuning::BELIEVED) / 2.0;
/// After each scan the changes are examined twice, with the others that have these odds as their neighbours. A later
/// scan finds what the earlier ones' changes hid.
const SWEEPS: [[f64; 2]; 4] =
    [[tuning::HOPED_FOR, PLAUSIBLE], [tuning::BELIEVED; 2], [tuning::BELIEVED; 2], [tuning::BELIEVED; 2]];

pub struct Search<'a> {
    pub sums: &'a Sums,
    /// What is known of the channel at each position.
    traits: &'a dyn Fn(Position) -> Traits,
    shortest: usize,
    all: Noise,
    within: Noise,
    /// In order.
    pub changes: Vec<Tentative>,
    pub plainness: Plainness,
    /// The sites at which a change has been examined.
    examined: BTreeSet<Site>,
}

impl<'a> Search<'a> {
    pub fn run(sums: &'a Sums, traits: &'a dyn Fn(Position) -> Traits, judge: &mut impl Judge) -> Self {
        let census = Census::of(sums);
        let all = census.within(&[(0, sums.len())]);
        let mut search = Self {
            sums,
            traits,
            shortest: traits(0).shortest,
            within: all.clone(),
            all,
            changes: Vec::new(),
            plainness: Plainness::default(),
            examined: BTreeSet::new(),
        };
        let (mut seen, mut found) = (Vec::new(), 0);
        for sweeps in SWEEPS {
            search.propose(&mut seen, judge);
            if search.changes.is_empty() {
                break;
            }
            for least in sweeps {
                search.within = census.within(&stretches(&search.believed(least), sums).collect::<Vec<_>>());
                search.sweep(least, judge);
            }
            search.join_ramps(judge);
            // Where a scan has added few changes to those found, few more are hidden.
            let before = std::mem::replace(&mut found, search.believed(tuning::BELIEVED).len());
            if 4 * found <= 5 * before {
                break;
            }
        }
        search
    }

    pub fn ground(&self, at: Position) -> Ground<'_> {
        Ground::new(self.sums, &self.all, &self.within, (self.traits)(at))
    }

    /// What each change at the positions `own` shows of its `channel`.
    pub fn findings(&self, own: Range<Position>, channel: usize) -> impl Iterator<Item = Finding> {
        let believed = self.believed(tuning::BELIEVED);
        self.changes.iter().filter(move |change| own.contains(&change.place.at)).filter_map(move |change| {
            let (at, below) = (change.place.at, |at: Position| believed.partition_point(|other| other.place.at < at));
            let neighbours = Neighbours::around(&believed, below(at)..below(at + 1));
            let (site, near) = (neighbours.site(self.sums, &change.place), below(at + NEAR) - below(at - NEAR));
            let company = (near - usize::from(change.is_believed())) as f64;
            // One that lies on a neighbour's ramp is a part of that.
            (site.start < at && at < site.end).then(|| measure(&self.ground(at), site, change, company, channel))
        })
    }

    /// The changes that have more than the `least` odds.
    fn believed(&self, least: f64) -> Vec<Tentative> {
        self.changes.iter().copied().filter(|change| change.odds > least).collect()
    }

    /// Adds the candidates that survive the first look, from the finest scale up.
    ///
    /// A place that has been `seen` is not looked at again, unless a change has since been found within its view.
    fn propose(&mut self, seen: &mut Vec<Position>, judge: &mut impl Judge) {
        let (mut survivors, mut places, mut glanced) = (Vec::new(), Vec::new(), BTreeSet::new());
        let mut ends = self.believed(tuning::BELIEVED);
        for scale in finest(self.shortest)..=COARSEST {
            let known = survivors.len();
            for (nth, (start, end)) in stretches(&ends, self.sums).enumerate() {
                let (neighbours, reach) = (Neighbours::around(&ends, nth..nth), 8 << scale);
                for (at, proposal) in scan(self.sums, &self.within, (start, end), scale) {
                    places.push(at);
                    let is_clear = (start == 0 || at - start > reach) && (end == self.sums.len() || end - at > reach);
                    if is_clear && seen.binary_search(&at).is_ok() {
                        continue;
                    }
                    let mut candidate = Tentative::proposed(self.sums, Site::new(start, at, end), proposal);
                    let (at, ground) = (candidate.place.at, self.ground(candidate.place.at));
                    if Tentative::has_room(&ground, Site::new(start, at, end)) && glanced.insert(at) {
                        candidate.glance(&ground, &neighbours, judge);
                        if candidate.odds > tuning::DISMISSED && candidate.fits(&ground, &neighbours) {
                            survivors.push(candidate);
                        }
                        self.plainness.learn(&candidate, 1.0);
                    }
                }
            }
            // A plain step ends the stretches at once, or every coarser scale would propose it again, and turns beside it.
            sort_by_number(&mut survivors[known..], |change| -change.odds);
            let is_plain = |change: &&Tentative| change.odds > tuning::EVIDENT && change.kind == Kind::Step;
            survivors[known..].iter().filter(is_plain).for_each(|&step| admit(&mut ends, step, self.shortest));
        }
        sort_by_number(&mut places, |&at| at as f64);
        *seen = places;
        sort_by_number(&mut survivors, |change| -change.odds);
        survivors.into_iter().for_each(|candidate| admit(&mut self.changes, candidate, self.shortest));
    }

    /// Places and examines each change in turn, and drops those that are dismissed.
    fn sweep(&mut self, least: f64, judge: &mut impl Judge) {
        let mut company = Company::of(&self.believed(least));
        let (mut kept, mut before): (Vec<Tentative>, _) = (Vec::new(), None);
        for (nth, mut change) in self.changes.iter().copied().enumerate() {
            company = company.with(&change, -f64::from(change.odds > least));
            let after = self.changes[nth + 1..].iter().find(|later| later.odds > least);
            let (neighbours, ground) =
                (Neighbours { before: before.as_ref(), after, company }, self.ground(change.place.at));
            let site = neighbours.site(self.sums, &change.place);
            if !Tentative::has_room(&ground, site) {
                continue;
            }
            // Between the same neighbours, another look could only tip a change that is in the balance.
            if (PLAUSIBLE..tuning::EVIDENT).contains(&change.odds) || !self.examined.contains(&site) {
                change.reconsider(&ground, &neighbours, judge);
                if !change.fits(&ground, &neighbours) {
                    continue;
                }
                self.examined.insert(neighbours.site(self.sums, &change.place));
            }
            company = company.with(&change, f64::from(change.odds > least));
            if change.odds > tuning::DISMISSED {
                kept.push(change);
                before = if change.odds > least { Some(change) } else { before };
            }
        }
        sort_by_number(&mut kept, |change| -change.odds);
        sort_by_number(&mut kept, |change| change.place.at as f64);
        kept.dedup_by_key(|change| change.place.at);
        self.changes = kept;
    }

    /// Two neighbours may be the ends of one gradual step, which neither shows from its own side.
    fn join_ramps(&mut self, judge: &mut impl Judge) {
        let believed = self.believed(PLAUSIBLE);
        let company = Company::of(&believed);
        let mut ramps: Vec<Tentative> = Vec::new();
        for (nth, pair) in believed.windows(2).enumerate() {
            let Neighbours { before, after, .. } = Neighbours::around(&believed, nth..nth + 2);
            let before = ramps
                .last()
                .filter(|ramp| ramp.spans(&pair[0]) || before.is_some_and(|before| ramp.spans(before)))
                .or(before);
            let neighbours = Neighbours { before, after, company: company.with(&pair[0], -1.0).with(&pair[1], -1.0) };
            let ramp = Tentative::joining(&pair[0], &pair[1], &self.ground(pair[0].place.at), &neighbours, judge);
            ramps.extend(ramp);
        }
        let is_spanned = |change: &Tentative| {
            let next = ramps.partition_point(|ramp| ramp.place.at < change.place.at);
            ramps[next.saturating_sub(1)..ramps.len().min(next + 1)].iter().any(|ramp| ramp.spans(change))
        };
        self.changes.retain(|change| !is_spanned(change));
        self.changes.extend(ramps);
        sort_by_number(&mut self.changes, |change| change.place.at as f64);
    }
}

/// The ends of each segment between some `changes`.
fn stretches(changes: &[Tentative], sums: &Sums) -> impl Iterator<Item = (Position, Position)> {
    let corners = || changes.iter().map(|change| change.place.corners());
    [0].into_iter()
        .chain(corners().map(|corners| corners.1))
        .zip(corners().map(|corners| corners.0).chain([sums.len()]))
}

/// Adds a `candidate`, unless it is one of the `changes` over again.
fn admit(changes: &mut Vec<Tentative>, candidate: Tentative, shortest: usize) {
    let nth = changes.partition_point(|change| change.place.at < candidate.place.at);
    let is_same = |other: &Tentative| {
        let tolerance =
            candidate.tolerance().max(other.tolerance()).min(2 * candidate.tolerance().min(other.tolerance()));
        // The two ends of a brief segment are different changes, however near they lie.
        let is_return = candidate.step * other.step < 0.0 && [candidate.kind, other.kind] == [Kind::Step; 2];
        let (tolerance, ramps) =
            (if is_return { tolerance / 2 } else { tolerance }, candidate.place.ramp + other.place.ramp);
        (other.place.at - candidate.place.at).abs() <= tolerance.max(ramps + shortest as Position - 1)
    };
    if !changes[nth.saturating_sub(1)..changes.len().min(nth + 1)].iter().any(is_same) {
        changes.insert(nth, candidate);
    }
}
