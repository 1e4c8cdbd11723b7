//! One channel, live: it scans the newest readings, and examines each tentative change again as that ages.

use serde::{Deserialize, Serialize};

use crate::adaptive::decision::Finding;
use crate::adaptive::look::{Company, Ground, Judge, Neighbours, Plainness, Tentative, Traits};
use crate::adaptive::measure::{YOUNG, measure};
use crate::adaptive::noise::{Moves, Noise, SCALES, stride};
use crate::adaptive::place::Place;
use crate::adaptive::scan::{self, COARSEST, Proposal, Site, finest, large_contrasts, proposed};
use crate::adaptive::sums::{Position, Reading, Sums};
use crate::adaptive::tuning;
use crate::numeric::lanes::{clip, greater, lesser, quick_exp};
use crate::numeric::stats::sort_by_number;

/// The most changes that are tentative at once.
const WATCHED: usize = 6;
/// A change is examined up to this often as its age doubles, divided by how far its odds are from a report.
const MOST_LOOKS: f64 = 6.0;
/// How many settled changes are remembered, to keep their moves out of the noise.
const REMEMBERED: usize = 4;
/// The noise and the company of changes are averages over about this many readings.
const MEMORY: f64 = 4096.0;

/// A tentative change, and when it is next examined.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Watched {
    pub change: Tentative,
    /// What it showed when it was last examined, unless it was dismissed.
    pub finding: Option<Finding>,
    due: Position,
    /// Whether the scan has proposed it since it was last examined.
    is_proposed: bool,
}

impl Watched {
    /// Whether another look at this `site` could tell nothing new.
    fn is_spent(&self, ground: &Ground, site: Site) -> bool {
        let now = ground.sums.len();
        let is_stale = !self.change.is_promising(ground) && !self.is_proposed;
        let has_long_ended = now - site.end > (site.end - site.at).max(32);
        // A faint step grows surer for as long as it lasts.
        let least_scale = if self.change.is_believed() { 6 } else { 4 };
        is_stale
            || has_long_ended
            || now - site.at > tuning::PATIENCE << self.change.scale.max(least_scale)
            || !Tentative::has_room(ground, site)
    }

    /// Measures the change, which `was_at` this position, and sets its next look. That comes soonest near a threshold.
    fn conclude(&mut self, ground: &Ground, neighbours: &Neighbours, was_at: Position, channel: usize) {
        let (now, at, shortest) = (ground.sums.len(), self.change.place.at, ground.shortest as Position);
        if now - at < shortest {
            (self.change.odds, self.finding, self.due, self.is_proposed) =
                (tuning::DISMISSED, None, at + shortest, true);
            return;
        }
        self.finding = self.change.is_promising(ground).then(|| {
            let finding = measure(
                ground,
                neighbours.site(ground.sums, &self.change.place),
                &self.change,
                neighbours.company.count,
                channel,
            );
            // The index of an old place may have been forgotten.
            let earlier = self.finding.filter(|_| at == was_at);
            earlier.map_or(finding, |Finding { index, clock, interval, .. }| Finding {
                index,
                clock,
                interval,
                ..finding
            })
        });
        let shortfall = self.finding.map_or(f64::MAX, |finding| match finding.is_vague {
            true => finding.shortfall(),
            false => finding.shortfall().abs(),
        });
        // Once its blocks are long past, more readings tell little.
        let age = (now - at) as f64;
        let staleness = greater(age / (YOUNG * f64::from(1 << self.change.scale)), 1.0);
        let wait = age * clip(greater(shortfall, 1.0) * staleness, 1.0, MOST_LOOKS) / MOST_LOOKS;
        (self.due, self.is_proposed) = (now + (wait as Position).max(1), false);
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Watch {
    pub channel: usize,
    pub sums: Sums,
    all: Noise,
    within: Noise,
    /// The last change that is no longer examined, and the corners of the last few.
    settled: Option<Tentative>,
    edges: Vec<(Position, Position)>,
    company: Company,
    pub plainness: Plainness,
    /// In order.
    pub watched: Vec<Watched>,
    /// A change that was settled with no report, until the detector takes it.
    pub passed_over: Option<Finding>,
}

impl Watch {
    pub fn new(channel: usize, shortest: usize) -> Self {
        Self { channel, sums: Sums::live(shortest), ..Self::default() }
    }

    pub fn ground(&self, traits: Traits) -> Ground<'_> {
        Ground::new(&self.sums, &self.all, &self.within, traits)
    }

    /// Takes in a `reading` with no search.
    pub fn remember(&mut self, reading: &Reading) {
        self.sums.push(reading);
        let now = self.sums.len();
        if now & (stride(0, now) - 1) == 0 {
            (0..SCALES).take_while(|&scale| now & ((1 << scale) - 1) == 0).for_each(|scale| self.count_move(scale));
            if now & (stride(2, now) * 4 - 1) == 0 {
                self.within.compare_scales();
            }
        }
    }

    /// A move is counted late, so that a change in it has had time to be found.
    fn count_move(&mut self, scale: usize) {
        let now = self.sums.len();
        let end = now - (3 << scale).max(12);
        let start = end - (3 << scale);
        if start < 0 {
            return;
        }
        let (moves, kept) =
            (Moves::at(&self.sums, scale, start), 1.0 - lesser(stride(scale, now) as f64 / MEMORY, 1.0 / 64.0));
        self.all.scales[scale].add(&moves, kept);
        let edges = || self.believed().map(|change| change.place.corners()).chain(self.edges.iter().copied());
        let is_forgotten = self.edges.len() == REMEMBERED && start < self.edges[0].0;
        if !is_forgotten && !edges().any(|edge| start < edge.1 && edge.0 < end) {
            self.within.scales[scale].add(&moves, kept);
        }
    }

    fn believed(&self) -> impl DoubleEndedIterator<Item = &Tentative> {
        self.watched.iter().map(|watched| &watched.change).filter(|change| change.is_believed())
    }

    /// Takes in a `reading`, and scans for segments of at least `shortest`. Returns whether a `review` is due.
    pub fn push(&mut self, reading: &Reading, shortest: usize) -> bool {
        self.remember(reading);
        let now = self.sums.len();
        if now & (scan::stride(finest(shortest), now) - 1) == 0 {
            self.scan(shortest);
        }
        if now % 256 == 0 {
            self.company = self.company.faded(quick_exp(-256.0 / MEMORY));
        }
        self.watched.len() > WATCHED || self.watched.iter().any(|watched| watched.due <= now)
    }

    /// Examines the changes that are due. Returns the highest odds that a finding has gained or lost.
    pub fn review(&mut self, traits: Traits, judge: &mut impl Judge) -> f64 {
        let now = self.sums.len();
        let (mut moved, mut newest) = (f64::MIN, None);
        while let Some(nth) = self.watched.iter().position(|watched| watched.due <= now) {
            let was = self.watched[nth];
            let finding = self.examine(nth, traits, judge);
            moved = [was.finding, finding].iter().flatten().fold(moved, |moved, finding| greater(moved, finding.odds));
            let is_new = !was.change.is_believed() && finding.is_some_and(|finding| finding.odds > tuning::BELIEVED);
            newest = if is_new { finding } else { newest };
        }
        // A brief segment is plain once its end is known, and a report of that end would pass over its start.
        let is_before = |watched: &Watched| watched.finding.zip(newest).is_some_and(|(own, new)| own.index < new.index);
        if let Some(nth) = self.watched.iter().rposition(is_before) {
            moved = self.examine(nth, traits, judge).map_or(moved, |finding| greater(moved, finding.odds));
        }
        self.thin_out(traits.shortest as Position);
        moved
    }

    /// Looks one block back, at each scale whose turn it is.
    fn scan(&mut self, shortest: usize) {
        let (now, before) = (self.sums.len(), self.believed().next_back().or(self.settled.as_ref()));
        let start = Neighbours { before, ..Neighbours::default() }.site(&self.sums, &Place::certain(now)).start;
        for scale in finest(shortest)..COARSEST + 1 {
            let site = Site::new(start, now - (1 << scale), now);
            if now & (scan::stride(scale, now) - 1) != 0 || site.at - start < (1 << scale >> 1).max(2) {
                return;
            }
            let contrasts = large_contrasts(&self.sums, self.within.lenient_inflation(scale), site, scale);
            if contrasts != [0.0; 3] {
                self.propose(site, proposed(contrasts, scale), shortest as Position);
            }
        }
    }

    /// Watches the `proposals` at a `site` that are new.
    fn propose(&mut self, site: Site, proposals: impl Iterator<Item = Proposal>, shortest: Position) {
        for proposal @ Proposal { scale, .. } in proposals {
            // A change stays in sight of the scan for a while, and need not be placed each time.
            let covers = |other: &&mut Watched| {
                other.change.scale + 1 >= scale && (other.change.place.at - site.at).abs() < 1 << scale >> 1
            };
            if let Some(known) = self.watched.iter_mut().find(covers) {
                known.is_proposed = true;
                continue;
            }
            let change = Tentative::proposed(&self.sums, site, proposal);
            let at = change.place.at;
            let is_same = |other: &&mut Watched| {
                (other.change.place.at - at).abs() <= change.tolerance().min(other.change.tolerance()) / 2
            };
            if let Some(same) = self.watched.iter_mut().find(is_same) {
                same.is_proposed = true;
            } else if at - site.start >= shortest {
                let watched = Watched { change, finding: None, due: at + shortest, is_proposed: true };
                self.watched.insert(self.watched.partition_point(|other| other.change.place.at < at), watched);
            }
        }
    }

    /// Makes room by dropping the most doubtful of the changes that have been examined, or else by settling the oldest.
    fn thin_out(&mut self, shortest: Position) {
        while self.watched.len() > WATCHED {
            let doubtful = (0..self.watched.len()).filter(|&nth| {
                !self.watched[nth].change.is_believed()
                    && self.watched[nth].due > self.watched[nth].change.place.at + shortest
            });
            match doubtful.min_by(|&a, &b| self.watched[a].change.odds.total_cmp(&self.watched[b].change.odds)) {
                Some(nth) => _ = self.watched.remove(nth),
                None => self.retire(0),
            }
        }
        self.watched.shrink_to(WATCHED + 2);
    }

    /// The believed changes around the `nth`.
    pub fn neighbours(&self, nth: usize) -> Neighbours<'_> {
        let others = self.watched.iter().map(|watched| &watched.change).enumerate();
        let mut neighbours = Neighbours { before: self.settled.as_ref(), after: None, company: self.company };
        for (other, change) in others.filter(|(other, change)| *other != nth && change.is_believed()) {
            neighbours.company = neighbours.company.with(change, 1.0);
            if other < nth {
                neighbours.before = Some(change)
            } else {
                neighbours.after = neighbours.after.or(Some(change))
            }
        }
        neighbours
    }

    /// Returns what the change now shows, unless it is dismissed or retired.
    fn examine(&mut self, nth: usize, traits: Traits, judge: &mut impl Judge) -> Option<Finding> {
        let (ground, neighbours, now) = (self.ground(traits), self.neighbours(nth), self.sums.len());
        let mut watched = self.watched[nth];
        let site = neighbours.site(&self.sums, &watched.change.place);
        if watched.is_spent(&ground, site) {
            // No more rows will tell of it, so it has one last chance, as if it had been followed to the end.
            let youth = YOUNG / tuning::PATIENCE as f64;
            let last = watched.finding.filter(|finding| finding.youth > youth && watched.change.is_believed());
            let finding = last.map(|finding| Finding { youth, is_vague: false, ..finding });
            match finding {
                Some(_) => self.watched[nth] = Watched { finding, due: now + 1, ..watched },
                None => self.retire(nth),
            }
            return finding;
        }
        // A place that was found among finer sums than are left now stays.
        let Place { first, last, .. } = watched.change.place;
        if self.sums.resolution(site.at) <= ((last - first) / 4).max(1) {
            watched.change.relocate(&ground, &neighbours);
        }
        let is_examined = now - watched.change.place.at >= traits.shortest as Position;
        if is_examined {
            watched.change.examine(&ground, &neighbours, judge);
        }
        watched.conclude(&ground, &neighbours, site.at, self.channel);
        if is_examined {
            self.plainness.learn(&watched.change, 1.0 - 1.0 / 64.0);
        }
        self.watched[nth] = watched;
        if !self.watched.is_sorted_by(|a, b| a.change.place.at < b.change.place.at) {
            sort_by_number(&mut self.watched, |watched| -(watched.due as f64));
            sort_by_number(&mut self.watched, |watched| watched.change.place.at as f64);
            self.watched.dedup_by_key(|watched| watched.change.place.at);
        }
        watched.finding
    }

    /// Stops examining the `nth` change.
    fn retire(&mut self, nth: usize) {
        if self.watched[nth].change.is_believed() {
            self.passed_over = self.watched[nth].finding;
            self.settle(nth);
        } else {
            self.watched.remove(nth);
        }
    }

    /// Starts a segment at the `nth` change for good, and at the believed ones before it.
    pub fn settle(&mut self, nth: usize) {
        let watched: Vec<_> = self.watched.drain(..=nth).map(|watched| watched.change).collect();
        let starts = watched.iter().enumerate().filter(|(other, change)| *other == nth || change.is_believed());
        starts.for_each(|(_, &change)| self.start_segment(change));
    }

    /// Starts a segment `at` a change that was found elsewhere, unless a later one has started.
    pub fn accept(&mut self, at: Position) {
        if self.settled.map_or(0, |settled| settled.place.corners().1) < at {
            self.watched.retain(|watched| watched.change.place.at > at);
            self.start_segment(Tentative { place: Place::certain(at), scale: 2, odds: 5.0, ..Tentative::default() });
        }
    }

    fn start_segment(&mut self, change: Tentative) {
        self.edges.drain(..self.edges.len().saturating_sub(REMEMBERED - 1));
        self.edges.push(change.place.corners());
        (self.company, self.settled) = (self.company.with(&change, 1.0), Some(change));
    }

    pub fn is_sound(&self) -> bool {
        let fits = |change: &Tentative| {
            let place = change.place;
            [place.first, place.at, place.last]
                .iter()
                .all(|position| (-1024..self.sums.len() + 1024).contains(position))
                && place.at <= self.sums.len()
                && (0..=self.sums.len()).contains(&place.ramp)
                && (1..=COARSEST).contains(&change.scale)
        };
        self.sums.is_sound()
            && self.watched.len() <= WATCHED
            && self
                .watched
                .iter()
                .filter_map(|watched| watched.finding)
                .all(|finding| finding.effect.channel == self.channel)
            && self.edges.len() <= REMEMBERED
            && self.watched.iter().map(|watched| &watched.change).chain(&self.settled).all(fits)
    }
}
