//! Whether a channel's values are rounded to a step, or held for several points.

use serde::{Deserialize, Serialize};

use crate::adaptive::ablation::Mechanism;
use crate::adaptive::tuning;
use crate::channel::ROUNDING;
use crate::numeric::lanes::{greater, lesser};

/// Fewer moves than this may all be changes, and say nothing of the noise.
const ENOUGH_MOVES: f64 = 5.0;
/// The length of a hold is averaged over this many moves.
const MEMORY: f64 = 16.0;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Resolution {
    previous: Option<f64>,
    moves: f64,
    last_move: f64,
    grain: f64,
    extremes: (f64, f64),
    /// The lengths of this run of equal values and of the last.
    run: f64,
    last_run: f64,
    /// The average of the shorter of two neighbouring runs. It is near 1 for rare events, whose quiet runs are long.
    hold: f64,
    /// Whether it has seen the whole channel, and so learns no more.
    settled: bool,
}

impl Resolution {
    /// Takes in a value. Returns whether it is news, which a repeat in a held channel is not.
    pub fn observe(&mut self, value: f64) -> bool {
        let Some(previous) = self.previous.replace(value) else {
            self.run = 1.0;
            return true;
        };
        let moved = (value - previous).abs();
        if moved <= ROUNDING * value.abs() {
            self.run += 1.0;
            // A gauge that sticks for far longer than usual counts again.
            return !(self.is_held() && self.run < 5.0 * self.hold);
        }
        if !self.settled {
            self.learn(previous, value);
        }
        (self.last_run, self.run) = (self.run, 1.0);
        true
    }

    fn learn(&mut self, previous: f64, value: f64) {
        let moved = (value - previous).abs();
        if self.moves == 0.0 {
            (self.grain, self.extremes, self.last_run) = (moved, (previous, previous), self.run);
        }
        // On a steep cycle or trend no move is small, but moves still differ by whole grains.
        let unlike = (moved - std::mem::replace(&mut self.last_move, moved)).abs();
        let is_real = unlike > 1e-6 * moved + 8.0 * ROUNDING * value.abs();
        self.grain = lesser(self.grain, if is_real { lesser(moved, unlike) } else { moved });
        self.moves = lesser(self.moves + 1.0, MEMORY);
        self.extremes = (lesser(self.extremes.0, value), greater(self.extremes.1, value));
        let shorter = lesser(lesser(self.run, self.last_run), 2.0 * tuning::LEVEL_LENGTH);
        if shorter != self.hold {
            self.hold += (shorter - self.hold) / self.moves;
        }
    }

    /// What it has learned, for reading another stretch of the same channel.
    pub fn rewound(self) -> Self {
        Self { previous: None, settled: true, ..self }
    }

    pub fn is_held(&self) -> bool {
        self.moves >= ENOUGH_MOVES
            && self.hold > 2.0
            && self.hold < tuning::LEVEL_LENGTH
            && Mechanism::HeldValues.is_on()
    }

    /// The step to which values are rounded: next to nothing if they are not, and 0 while that is unknown.
    pub fn grain(&self) -> f64 {
        if self.moves >= ENOUGH_MOVES && Mechanism::Rounding.is_on() { self.grain } else { 0.0 }
    }

    /// The largest step that rounding alone can make of a slow drift, given noise with this `sd`.
    ///
    /// Noise of half a grain dithers the rounding away. A flag of two values is no rounded quantity.
    pub fn false_step(&self, sd: f64) -> f64 {
        let (grain, range) = (self.grain(), self.extremes.1 - self.extremes.0);
        if self.hold < tuning::LEVEL_LENGTH && sd < grain / 2.0 && range > 2.0 * grain { 1.5 * grain } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::noise;

    fn read(values: impl Iterator<Item = f64>) -> (Resolution, usize) {
        let mut resolution = Resolution::default();
        let news = values.filter(|&value| resolution.observe(value)).count();
        (resolution, news)
    }

    #[test]
    fn a_held_value_counts_once_when_five_moves_have_shown_the_habit() {
        let (resolution, news) = read(noise(100, 1).into_iter().flat_map(|value| [value; 10]));
        assert!(resolution.is_held());
        assert_eq!(news, 5 * 10 + 95);
    }

    #[test]
    fn rare_events_and_long_levels_are_not_held() {
        assert_eq!(read(noise(2000, 1).into_iter().map(|value| f64::from(value > 1.6))).1, 2000);
        assert_eq!(read(noise(50, 1).into_iter().flat_map(|value| [value; 20])).1, 1000);
    }

    #[test]
    fn the_grain_is_the_step_of_the_rounding() {
        assert_eq!(read(noise(200, 1).into_iter().map(|value| (value * 4.0).round() / 4.0)).0.grain(), 0.25);
    }
}
