//! A channel's tentative changes, and the two looks that give each its odds. Live and hindsight both go through here.

pub mod network;
pub mod view;
mod wander;

use serde::{Deserialize, Serialize};

use super::noise::Noise;
use super::place::ramp::Ramp;
use super::place::{Place, place, place_freely};
use super::scan::{COARSEST, Kind, Proposal, Site, best_scale};
use super::sums::{Position, Sums};
use super::tuning;
use crate::numeric::lanes::{greater, lesser};
use network::{Opinion, TRAINED};
use view::View;

/// All that a look reads of a channel.
pub struct Ground<'a> {
    pub sums: &'a Sums,
    /// How it moves, with its changes and between them.
    pub all: &'a Noise,
    pub within: &'a Noise,
    pub cycle: CycleSize,
    pub is_held: bool,
    /// The fewest readings in a segment.
    pub shortest: usize,
}

/// A cycle's shortest period in points, and its sizes in the readings' units. All are 0 with no cycle.
#[derive(Debug, Clone, Copy, Default)]
pub struct CycleSize {
    pub period: f64,
    pub amplitude: f64,
    pub between_rounds: f64,
    pub is_proportional: bool,
}

impl CycleSize {
    /// The scale whose blocks span between half a round and a whole one.
    pub fn scale(&self) -> usize {
        (self.period as u32).max(2).ilog2() as usize
    }
}

/// Gives an opinion of a view. The trainer's judge also keeps the views, with the truth.
pub trait Judge {
    /// `look` is 0 for the first look and 1 for the second.
    fn opinion(&mut self, look: usize, view: &View, ground: &Ground, site: Site, candidate: &Tentative) -> Opinion;
}

/// The networks that are built in.
pub struct Trained;

impl Judge for Trained {
    fn opinion(&mut self, look: usize, view: &View, _: &Ground, _: Site, _: &Tentative) -> Opinion {
        TRAINED[look].opinion(view.figures())
    }
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Tentative {
    pub place: Place,
    pub kind: Kind,
    pub scale: usize,
    /// Its z-score at that scale, and the difference between the blocks beside it.
    pub contrast: f64,
    pub step: f64,
    /// The log odds that it is a change, and the probability that the noise is not plain.
    pub odds: f64,
    pub mess: f64,
    /// The probability that it is a turn.
    pub turning: f64,
}

/// The changes around a tentative one.
#[derive(Default)]
pub struct Neighbours<'a> {
    pub before: Option<&'a Tentative>,
    pub after: Option<&'a Tentative>,
    pub company: Company,
}

/// Sums over a channel's other changes.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Company {
    pub count: f64,
    pub turns: f64,
    root_steps: f64,
}

impl Company {
    /// With a `change` added this many times, or taken out.
    pub fn with(self, change: &Tentative, times: f64) -> Self {
        Self {
            count: self.count + times,
            turns: self.turns + times * f64::from(change.kind == Kind::Turn),
            root_steps: self.root_steps + times * change.step.abs().sqrt(),
        }
    }

    pub fn faded(self, kept: f64) -> Self {
        Self { count: kept * self.count, turns: kept * self.turns, root_steps: kept * self.root_steps }
    }

    pub fn typical_step(&self) -> f64 {
        if self.count > 0.01 { (greater(self.root_steps, 0.0) / self.count).powi(2) } else { 0.0 }
    }
}

/// What the looks have made of a channel's noise.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Plainness {
    looks: f64,
    mess: f64,
}

impl Plainness {
    /// Takes in the look at a `change`, after multiplying the others by what is `kept` of them.
    pub fn learn(&mut self, change: &Tentative, kept: f64) {
        (self.looks, self.mess) = (kept * self.looks + 1.0, kept * self.mess + change.mess);
    }

    /// Whether the channel is plain noise about a level, with no cycle or trend.
    pub fn is_steady(&self, ground: &Ground) -> bool {
        let is_trending =
            ground.within.scales[3..].iter().any(|moves| moves.count >= 4.0 && moves.asymmetry()[0].abs() > 0.6);
        self.mess <= tuning::MESSY * self.looks && ground.cycle.period == 0.0 && !is_trending
    }
}

impl Neighbours<'_> {
    /// The site of a change that has this `place` between them.
    pub fn site(&self, sums: &Sums, &Place { at, ramp, .. }: &Place) -> Site {
        let start = self.before.map_or(0, |change| change.place.corners().1).max(sums.oldest());
        let end = self.after.map_or(sums.len(), |change| change.place.corners().0);
        // Between the sums that are kept, a neighbour's step would leak into the stretch.
        let (coarse, fine) = (sums.resolution(start), sums.resolution(end));
        let (inner_start, inner_end) = ((start + coarse - 1) / coarse * coarse, end / fine * fine);
        let (start, end) = (inner_start.min(at.max(start)), inner_end.max(at.min(end)));
        Site { start, at, end, ramp: ramp.min((at - start).min(end - at) - 1).max(0) }
    }
}

impl Tentative {
    /// A proposal of the scan, at its likeliest place.
    pub fn proposed(sums: &Sums, site: Site, proposal: Proposal) -> Self {
        let place = place_freely(sums, site, proposal);
        Self { place, kind: place.kind, scale: proposal.scale, odds: tuning::DISMISSED, ..Self::default() }
    }

    /// The gradual step from `one` change to the `other`, if the looks find that there is one.
    pub fn joining(
        one: &Self,
        other: &Self,
        ground: &Ground,
        neighbours: &Neighbours,
        judge: &mut impl Judge,
    ) -> Option<Self> {
        let (start, end) = (one.place.corners().0, other.place.corners().1);
        let (place, scale) = (Place::certain((start + end) / 2), Ramp::scale((end - start) / 2));
        let site = neighbours.site(ground.sums, &place);
        if (start - site.start).min(site.end - end) < (end - start) / 2 {
            return None;
        }
        let mut ramp = Self { place, kind: Kind::Ramp, scale, ..Self::default() };
        ramp.relocate(ground, neighbours);
        if ramp.spans(one) && ramp.spans(other) {
            ramp.examine(ground, neighbours, judge);
        }
        Some(ramp).filter(|ramp| ramp.kind == Kind::Ramp && ramp.odds > lesser(one.odds, other.odds).max(0.0))
    }

    /// Whether it is a ramp, and the `other` change lies on it or just beside it.
    pub fn spans(&self, other: &Self) -> bool {
        self.place.ramp > 0 && (other.place.at - self.place.at).abs() <= 3 * self.place.ramp / 2 + 1
    }

    /// Whether the other changes are judged with this one as their neighbour.
    pub fn is_believed(&self) -> bool {
        self.odds > tuning::BELIEVED
    }

    /// How far from here a change may lie, and count as this one.
    pub fn tolerance(&self) -> Position {
        let block = 1 << self.scale >> u32::from(self.place.kind != Kind::Turn || self.scale > 5);
        ((self.place.last - self.place.first) / 2).clamp(block.max(self.scale.min(2) as Position), 2 << self.scale)
    }

    /// Whether both segments at the `site` are long enough. One that reaches a stream's newest reading need only wait.
    pub fn has_room(ground: &Ground, site: Site) -> bool {
        let (shortest, is_open) = (ground.shortest as Position, ground.sums.is_live() && site.end == ground.sums.len());
        site.at - site.start >= shortest && (is_open || site.end - site.at >= shortest)
    }

    /// The first look, between its `neighbours`.
    pub fn glance(&mut self, ground: &Ground, neighbours: &Neighbours, judge: &mut impl Judge) {
        self.first_look(ground, neighbours.site(ground.sums, &self.place), judge);
        self.follow_kind(ground, neighbours, tuning::HOPED_FOR);
    }

    /// Both looks.
    pub fn examine(&mut self, ground: &Ground, neighbours: &Neighbours, judge: &mut impl Judge) {
        let site = neighbours.site(ground.sums, &self.place);
        let mut view = self.first_look(ground, site, judge);
        if self.odds > tuning::DISMISSED {
            view.add_second(ground, site, self, neighbours);
            self.adopt(judge.opinion(1, &view, ground, site, self));
        }
        self.follow_kind(ground, neighbours, tuning::BELIEVED);
    }

    /// Moves it to the likeliest place between its `neighbours`.
    pub fn relocate(&mut self, ground: &Ground, neighbours: &Neighbours) {
        self.move_by(place_freely, ground, neighbours);
    }

    /// A candidate with more than the `least` odds, which a look has found to be of another kind, moves to its place.
    fn follow_kind(&mut self, ground: &Ground, neighbours: &Neighbours, least: f64) {
        // Two turns that make an exact ramp are one gradual step.
        self.kind = if self.kind == Kind::Turn && self.place.is_exact { Kind::Ramp } else { self.kind };
        if self.kind != self.place.kind && self.odds > least {
            self.move_by(place, ground, neighbours);
        }
    }

    /// It stays where it is if the new place would leave a segment too short.
    fn move_by(&mut self, find: fn(&Sums, Site, Proposal) -> Place, ground: &Ground, neighbours: &Neighbours) {
        let scale =
            if self.kind == Kind::Cycle { self.scale.max(ground.cycle.scale()).min(COARSEST) } else { self.scale };
        let direction =
            if self.is_believed() && matches!(self.place.kind, Kind::Step | Kind::Ramp) { self.contrast } else { 0.0 };
        let place = find(
            ground.sums,
            neighbours.site(ground.sums, &self.place),
            Proposal { kind: self.kind, scale, direction },
        );
        if Self::has_room(ground, neighbours.site(ground.sums, &place)) {
            (self.place, self.scale) = (place, scale);
        }
    }

    fn first_look(&mut self, ground: &Ground, site: Site, judge: &mut impl Judge) -> View {
        (self.scale, self.contrast) = best_scale(ground, site, self.place.kind, self.scale);
        let [left, right] = site.sides(ground.sums, 1 << self.scale);
        self.step = right.mean - left.mean;
        if self.place.kind == Kind::Spread {
            // Every signed figure must turn over with the data.
            self.contrast = self.contrast.copysign(self.step);
        }
        let view = View::first(ground, site, self);
        self.adopt(judge.opinion(0, &view, ground, site, self));
        view
    }

    fn adopt(&mut self, Opinion { odds, kind, turning, mess }: Opinion) {
        (self.odds, self.kind, self.turning, self.mess) = (odds, kind, turning, mess);
    }
}
