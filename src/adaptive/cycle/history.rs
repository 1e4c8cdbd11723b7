//! The part of a channel's past on which one cycle is judged and fitted.

use super::fold::Fold;
use super::grid::{Grid, LEVELS, Strip, width};
use super::profile::Profile;
use super::search::Followed;
use super::validate::evidence;
use crate::numeric::lanes::{greater, lesser};

/// A profile is the average of this many rounds.
pub const CYCLES_AVERAGED: f64 = 12.0;
/// A short cycle is averaged over at least this many slots.
const LEAST_HISTORY: f64 = 128.0;
/// A cycle is judged at the finest level on which a round has fewer entries than this.
const JUDGED_ENTRIES: f64 = 64.0;

pub struct History {
    /// The first slot that may be used.
    pub since: f64,
    /// The level at which the cycle is judged, its entries, and how many rounds those span.
    pub level: usize,
    pub coarse: Strip,
    pub rounds: f64,
    /// The entries on which its profile is fitted.
    pub fine: Strip,
}

impl History {
    /// That of a `cycle`, beside those that are already `known`.
    pub fn new(grid: &Grid, known: &[Profile], cycle: Followed) -> Self {
        let now = grid.length(0);
        let since = greater(cycle.since, now - greater(CYCLES_AVERAGED * cycle.period, LEAST_HISTORY));
        let rounds = |level: usize| lesser(grid.held(level) as f64 * width(level), now - since) / cycle.period;
        let level = (0..LEVELS).find(|&level| cycle.period < JUDGED_ENTRIES * width(level)).unwrap_or(LEVELS - 1);
        // A finer profile is worth a few rounds less.
        let finest = (0..level).find(|&finer| rounds(finer) >= 0.75 * lesser(rounds(level), 4.0)).unwrap_or(level);
        let [coarse, fine] = [level, finest].map(|level| grid.strip(level, since, known));
        Self { since, level, coarse, rounds: rounds(level), fine }
    }

    pub fn evidence(&self, period: f64) -> f64 {
        evidence(&Fold::new(&self.coarse, period), period / self.coarse.width)
    }
}
