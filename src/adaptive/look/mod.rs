//! A channel's tentative changes, and the two looks that give each its odds. Live and hindsight both go through here.

mod ground;
mod neighbours;
pub mod network;
pub mod view;
mod wander;
mod window;

use serde::{Deserialize, Serialize};

use super::place::ramp::Ramp;
use super::place::{Known, Place, place};
use super::scan::{COARSEST, Kind, Proposal, Site, best_scale};
use super::sums::{Position, Sums};
use super::tuning;
use crate::numeric::lanes::{greater, lesser, quick_ln};
pub use ground::{CycleSize, Ground, Plainness, Traits};
pub use neighbours::{Company, Neighbours};
use network::{Opinion, TRAINED};
use view::View;

/// Odds that fall by less than this are not worth another look.
const SETBACK: f64 = 0.5;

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

impl Tentative {
    /// A proposal of the scan, at its likeliest place.
    pub fn proposed(sums: &Sums, site: Site, proposal: Proposal) -> Self {
        let place = place(sums, site, proposal, Known::default());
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
        // Each corner of a plain ramp is a plain turn, so the ramp need not be as sure as they are.
        Some(ramp).filter(|ramp| ramp.kind == Kind::Ramp && ramp.odds > lesser(one.odds, other.odds).clamp(0.0, 1.0))
    }

    /// Whether it is a ramp, and the `other` change lies on it or just beside it.
    pub fn spans(&self, other: &Self) -> bool {
        self.place.ramp > 0 && (other.place.at - self.place.at).abs() <= 3 * self.place.ramp / 2 + 1
    }

    /// Whether the other changes are judged with this one as their neighbour.
    pub fn is_believed(&self) -> bool {
        self.odds > tuning::BELIEVED
    }

    /// Live, whether it is worth another look. In plain noise later looks can tell far more than in a mess.
    pub fn is_promising(&self, ground: &Ground) -> bool {
        self.survives(ground, tuning::MESS_COST)
    }

    /// Whether a second look could get it reported. In a mess, that also takes a move that can be seen.
    fn needs_second_look(&self, ground: &Ground) -> bool {
        let is_step = matches!(self.kind, Kind::Step | Kind::Ramp);
        let size = if is_step { lesser(self.step.abs() / ground.sums.spread(), tuning::CLEARLY_VISIBLE) } else { 1.0 };
        self.survives(ground, tuning::MESS_COST - quick_ln(size + 0.05))
    }

    fn survives(&self, ground: &Ground, mess_cost: f64) -> bool {
        self.odds > tuning::DISMISSED + greater(self.mess * mess_cost - ground.lenience, 0.0)
    }

    /// How far from here a change may lie, and count as this one.
    pub fn tolerance(&self) -> Position {
        let is_vague = matches!(self.place.kind, Kind::Turn | Kind::Spread) && self.scale <= 5;
        let block = 1 << self.scale >> u32::from(!is_vague);
        ((self.place.last - self.place.first) / 2).clamp(block.max(self.scale.min(2) as Position), 2 << self.scale)
    }

    /// Whether both segments at the `site` are long enough. One that reaches a stream's newest reading need only wait.
    pub fn has_room(ground: &Ground, site: Site) -> bool {
        let (shortest, is_open) = (ground.shortest as Position, ground.sums.is_live() && site.end == ground.sums.len());
        // A slope is a gradual step only if its levels last.
        let shortest = shortest.max(5 * site.ramp / 4);
        site.at - site.start >= shortest && (is_open || site.end - site.at >= shortest)
    }

    /// Whether it has room between its `neighbours`.
    pub fn fits(&self, ground: &Ground, neighbours: &Neighbours) -> bool {
        Self::has_room(ground, neighbours.site(ground.sums, &self.place))
    }

    /// The first look, between its `neighbours`.
    pub fn glance(&mut self, ground: &Ground, neighbours: &Neighbours, judge: &mut impl Judge) {
        self.first_look(ground, neighbours.site(ground.sums, &self.place), judge);
        self.follow_kind(ground, neighbours);
    }

    /// The first look, and the second if that could matter.
    pub fn examine(&mut self, ground: &Ground, neighbours: &Neighbours, judge: &mut impl Judge) {
        let site = neighbours.site(ground.sums, &self.place);
        let mut view = self.first_look(ground, site, judge);
        if self.needs_second_look(ground) {
            view.add_second(ground, site, self, neighbours);
            self.adopt(judge.opinion(1, &view, ground, site, self));
        }
        self.follow_kind(ground, neighbours);
    }

    /// Relocates and examines it. It goes back if its old place has the better odds.
    pub fn reconsider(&mut self, ground: &Ground, neighbours: &Neighbours, judge: &mut impl Judge) {
        let mut was = *self;
        self.relocate(ground, neighbours);
        if self.fits(ground, neighbours) {
            self.examine(ground, neighbours, judge);
        }
        // The likelihood that places it knows only white noise, and in any other it may lead away from the change.
        let place = was.place;
        let is_worse = was.odds > greater(self.odds + SETBACK, tuning::HOPED_FOR);
        if is_worse && self.place.corners() != place.corners() && self.fits(ground, neighbours) {
            was.examine(ground, neighbours, judge);
            *self = if was.odds > self.odds { Self { place, ..was } } else { *self };
        }
    }

    /// Moves it to the likeliest place between its `neighbours`.
    pub fn relocate(&mut self, ground: &Ground, neighbours: &Neighbours) {
        self.place_again(ground, neighbours, false);
    }

    /// A candidate that may be reported, and that a look has found to be of another kind, moves to its place.
    fn follow_kind(&mut self, ground: &Ground, neighbours: &Neighbours) {
        if self.kind != self.place.kind && self.odds > tuning::HOPED_FOR {
            self.place_again(ground, neighbours, true);
        }
    }

    /// Whether it is really the step at this `place`.
    fn is_jump_at(&self, place: Place) -> bool {
        place.kind == Kind::Step && place.first == place.last && (place.at - self.place.at).abs() <= self.tolerance()
    }

    /// It stays where it is if the new place would leave a segment too short. With hindsight a sharp jump moves even so,
    /// or a run of spikes would become a segment by starting early or ending late.
    fn place_again(&mut self, ground: &Ground, neighbours: &Neighbours, is_kind_sure: bool) {
        let scale =
            if self.kind == Kind::Cycle { self.scale.max(ground.cycle.scale()).min(COARSEST) } else { self.scale };
        // A contrast within its own error has no direction to keep.
        let is_clear = self.is_believed() && self.contrast.abs() > 1.0;
        let direction =
            if is_clear && matches!(self.place.kind, Kind::Step | Kind::Ramp) { self.contrast } else { 0.0 };
        let (site, proposal) = (neighbours.site(ground.sums, &self.place), Proposal { kind: self.kind, scale });
        let place = place(ground.sums, site, proposal, Known { direction, is_kind_sure });
        let has_room = Self::has_room(ground, neighbours.site(ground.sums, &place));
        if has_room || (!ground.sums.is_live() && self.is_jump_at(place)) {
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
