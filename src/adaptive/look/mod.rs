//! A channel's tentative changes, and the two looks that give each its odds. Live and hindsight both go through here.

pub mod network;
pub mod view;
mod wander;

use serde::{Deserialize, Serialize};

use super::noise::Noise;
use super::place::{Place, place};
use super::scan::{COARSEST, Kind, Site, best_scale};
use super::sums::{Position, Sums};
use super::tuning;
use crate::numeric::lanes::greater;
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
    fn opinion(&mut self, look: usize, view: &View, sums: &Sums, site: Site, candidate: &Tentative) -> Opinion;
}

/// The networks that are built in.
pub struct Trained;

impl Judge for Trained {
    fn opinion(&mut self, look: usize, view: &View, _: &Sums, _: Site, _: &Tentative) -> Opinion {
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
    /// The probability of its kind.
    pub certainty: f64,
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
    pub fn site(&self, sums: &Sums, at: Position) -> Site {
        let start = self.before.map_or(0, |change| change.place.at).max(sums.oldest());
        let end = self.after.map_or(sums.len(), |change| change.place.at);
        // Between the sums that are kept, a neighbour's step would leak into the stretch.
        let (coarse, fine) = (sums.resolution(start), sums.resolution(end));
        let (inner_start, inner_end) = ((start + coarse - 1) / coarse * coarse, end / fine * fine);
        Site { start: inner_start.min(at.max(start)), at, end: inner_end.max(at.min(end)) }
    }
}

impl Tentative {
    /// A proposal of the scan, at its likeliest place.
    pub fn proposed(sums: &Sums, site: Site, kind: Kind, scale: usize) -> Self {
        Self { place: place(sums, site, kind, scale), kind, scale, odds: tuning::DISMISSED, ..Self::default() }
    }

    /// Whether the other changes are judged with this one as their neighbour.
    pub fn is_believed(&self) -> bool {
        self.odds > tuning::BELIEVED
    }

    /// How far from here a change may lie, and count as this one.
    pub fn tolerance(&self) -> Position {
        let block = 1 << self.scale >> u32::from(self.kind != Kind::Turn || self.scale > 5);
        ((self.place.last - self.place.first) / 2).clamp(block.max(self.scale.min(2) as Position), 2 << self.scale)
    }

    /// Whether both segments at the `site` are long enough.
    pub fn has_room(ground: &Ground, site: Site) -> bool {
        (site.at - site.start).min(site.end - site.at) >= ground.shortest as Position
    }

    /// The first look, which dismisses most candidates. Returns the view.
    pub fn glance(&mut self, ground: &Ground, site: Site, judge: &mut impl Judge) -> View {
        (self.scale, self.contrast) = best_scale(ground, site, self.kind, self.scale);
        let [left, right] = site.sides(ground.sums, 1 << self.scale);
        self.step = right.mean - left.mean;
        if self.kind == Kind::Spread {
            // Every signed figure must turn over with the data.
            self.contrast = self.contrast.copysign(self.step);
        }
        let view = View::first(ground, site, self);
        self.adopt(judge.opinion(0, &view, ground.sums, site, self));
        view
    }

    /// Both looks, between its `neighbours`.
    pub fn examine(&mut self, ground: &Ground, neighbours: &Neighbours, judge: &mut impl Judge) {
        let (site, kind) = (neighbours.site(ground.sums, self.place.at), self.kind);
        let mut view = self.glance(ground, site, judge);
        if self.odds > tuning::DISMISSED {
            view.add_second(ground, site, &Self { kind, ..*self }, neighbours, self.odds);
            self.adopt(judge.opinion(1, &view, ground.sums, site, self));
        }
    }

    /// Moves it to the likeliest place for its kind, between its `neighbours`.
    pub fn replace(&mut self, ground: &Ground, neighbours: &Neighbours) {
        if self.kind == Kind::Cycle {
            self.scale = self.scale.max(ground.cycle.scale()).min(COARSEST);
        }
        self.place = place(ground.sums, neighbours.site(ground.sums, self.place.at), self.kind, self.scale);
    }

    fn adopt(&mut self, Opinion { odds, kind, certainty, mess }: Opinion) {
        (self.odds, self.kind, self.certainty, self.mess) = (odds, kind, certainty, mess);
    }
}
