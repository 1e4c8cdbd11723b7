//! The standard of proof: how much evidence confirms a change, and how small a shift is too small to report.

use libm::exp;
use serde::{Deserialize, Serialize};

use crate::Options;
use crate::changes::CONFIDENCE;
use crate::lanes::quick_ln;

/// With no `lambda`, the bar for a stream of n rows is `BAR_BASE + BAR_GROWTH × ln n`: more rows give chance more tries.
const BAR_BASE: f64 = 2.0;
const BAR_GROWTH: f64 = 1.3;
/// What a slope must earn, as a part of what a change must.
const SLOPE_PART: f64 = 0.7;
/// A step sets a floor at this part of its size.
const FLOOR_PART: f64 = 0.15;
/// A floor fades by a factor of e over this many rows.
const FLOOR_MEMORY: f64 = 20000.0;

/// The log Bayes factor that confirms a change.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Bar(pub f64);

impl Bar {
    pub fn new(options: &Options, rows: f64) -> Self {
        let growing = BAR_BASE + BAR_GROWTH * quick_ln(rows.max(1.0));
        let bar = options.lambda.map_or(growing, |lambda| quick_ln(lambda) + confident_log_odds());
        Self((bar - options.eagerness()).max(1.0))
    }

    /// The prior probability of a change at which evidence at the bar makes it twice as likely as not.
    pub fn hazard(self) -> f64 {
        2.0 * exp(-self.0)
    }

    /// What a slope must earn to be worth fitting.
    pub fn slope_cost(self) -> f64 {
        SLOPE_PART * self.0
    }

    pub fn probability(self, evidence: f64) -> f64 {
        1.0 / (1.0 + exp(self.0 - evidence - confident_log_odds()))
    }
}

fn confident_log_odds() -> f64 {
    quick_ln(CONFIDENCE / (1.0 - CONFIDENCE))
}

/// For each channel, the shift, on the stabilised scale, below which evidence is discounted.
///
/// Real streams are never quite steady. Where one has lately stepped by thirty standard deviations, one is not news.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Floors(pub Vec<f64>);

impl Floors {
    pub fn new(width: usize) -> Self {
        Self(vec![0.0; width])
    }

    /// Raises the floors after a change in which the channels stepped by `jumps`.
    pub fn raise(&mut self, jumps: impl Iterator<Item = f64>, options: &Options) {
        let leniency = exp(-options.eagerness().max(0.0) / 4.0);
        for (floor, jump) in self.0.iter_mut().zip(jumps) {
            *floor = floor.max(leniency * FLOOR_PART * jump);
        }
    }

    /// Raises the floors to those that held `distance` rows away.
    pub fn include(&mut self, other: &Self, distance: f64) {
        let faded = exp(-distance / FLOOR_MEMORY);
        self.0.iter_mut().zip(&other.0).for_each(|(floor, other)| *floor = floor.max(other * faded));
    }

    pub fn fade(&mut self, rows: f64) {
        let faded = exp(-rows / FLOOR_MEMORY);
        self.0.iter_mut().for_each(|floor| *floor *= faded);
    }
}
