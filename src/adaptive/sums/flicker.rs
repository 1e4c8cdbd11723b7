//! Counts, flags and rounded gauges mostly repeat, and now and then leave a value and come back. Roughness alone would
//! call their quiet stretches noiseless, and each busy one a change.

use serde::{Deserialize, Serialize};

use super::block::Position;
use crate::numeric::lanes::{greater, lesser};

/// The variance is an average over this many readings, and the runs of ties over this many runs.
const READINGS: f64 = 128.0;
const RUNS: f64 = 64.0;
/// A run counts for no more ties than this, so that a value which sticks once is not taken for a habit.
const LONGEST_RUN: f64 = 6.0;
/// A second difference is a tie if its square is below this share of the variance. Normal noise has 11% of ties.
const TIE: f64 = 0.02;
/// The share of ties that chance may give.
const BY_CHANCE: f64 = 0.27;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Flicker {
    /// How much each move undoes of the one before. That is the variance of white noise, and a step adds nothing to it.
    variance: f64,
    /// The ties since the last difference that was none, their mean number, and how many such runs have ended.
    run: f64,
    mean_run: f64,
    runs: f64,
}

impl Flicker {
    /// Takes in the last two `moves` and the `size` of their difference, after `count` readings. Returns that size, or
    /// about what it would have been with no rounding.
    pub fn unround(&mut self, size: f64, moves: [f64; 2], count: Position) -> f64 {
        let (undone, rate) = (-moves[0] * moves[1], 1.0 / lesser(count as f64 + 8.0, READINGS));
        self.variance = greater(self.variance + rate * (undone - self.variance), 0.0);
        if size * size > TIE * self.variance {
            self.runs = lesser(self.runs + 1.0, RUNS);
            self.mean_run += (lesser(std::mem::take(&mut self.run), LONGEST_RUN) - self.mean_run) / (self.runs + 4.0);
            return size;
        }
        self.run += 1.0;
        let habit = self.mean_run / (1.0 + self.mean_run) - BY_CHANCE;
        greater(size, 1.3 * habit * self.variance.sqrt())
    }
}
