//! The other changes of a channel, as a look sees them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Tentative;
use crate::adaptive::place::Place;
use crate::adaptive::scan::{Kind, Site};
use crate::adaptive::sums::Sums;
use crate::numeric::lanes::greater;

/// The changes around a tentative one.
#[derive(Default)]
pub struct Neighbours<'a> {
    pub before: Option<&'a Tentative>,
    pub after: Option<&'a Tentative>,
    pub company: Company,
}

impl<'a> Neighbours<'a> {
    /// Those on each side of a `span` of some `changes`, which are in order.
    pub fn around(changes: &'a [Tentative], span: Range<usize>) -> Self {
        Self { before: changes[..span.start].last(), after: changes.get(span.end), company: Company::default() }
    }

    /// The site of a change that has this `place` between them.
    pub fn site(&self, sums: &Sums, &Place { at, ramp, .. }: &Place) -> Site {
        let start = self.before.map_or(0, |change| change.place.corners().1).max(sums.oldest());
        let end = self.after.map_or(sums.len(), |change| change.place.corners().0);
        // Between the sums that are kept, a neighbour's step would leak into the stretch.
        let (coarse, fine) = (sums.resolution(start), sums.resolution(end));
        let (inner_start, inner_end) = ((start + coarse - 1) & -coarse, end & -fine);
        let (start, end) = (inner_start.min(at.max(start)), inner_end.max(at.min(end)));
        Site { start, at, end, ramp: ramp.min((at - start).min(end - at) - 1).max(0) }
    }
}

/// Sums over a channel's other changes.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Company {
    pub count: f64,
    pub turns: f64,
    root_steps: f64,
}

impl Company {
    pub fn of(changes: &[Tentative]) -> Self {
        changes.iter().fold(Self::default(), |company, change| company.with(change, 1.0))
    }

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
