//! The other changes of a channel, as a look sees them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Tentative;
use crate::adaptive::place::Place;
use crate::adaptive::scan::{Kind, Site};
use crate::adaptive::sums::Sums;
use crate::numeric::lanes::lesser;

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
    /// Of the figures that `typical` lists.
    sums: [f64; 5],
}

impl Company {
    pub fn of(changes: &[Tentative]) -> Self {
        changes.iter().fold(Self::default(), |company, change| company.with(change, 1.0))
    }

    /// With a `change` added this many times, or taken out.
    pub fn with(self, change: &Tentative, times: f64) -> Self {
        let [is_turn, is_ramp] = [Kind::Turn, Kind::Ramp].map(|kind| f64::from(change.kind == kind));
        let own = [change.step.abs().sqrt(), is_turn, is_ramp, change.place.peak, lesser(change.odds, 8.0)];
        Self { count: self.count + times, sums: std::array::from_fn(|nth| self.sums[nth] + times * own[nth]) }
    }

    pub fn faded(self, kept: f64) -> Self {
        Self { count: kept * self.count, sums: self.sums.map(|sum| kept * sum) }
    }

    /// The mean root of their steps, the shares of turns and of ramps, how sharply they are placed, and their mean odds.
    /// Changes that are many and all vague are the swings of the noise.
    pub fn typical(&self) -> [f64; 5] {
        self.sums.map(|sum| if self.count > 0.01 { sum / self.count } else { 0.0 })
    }
}
