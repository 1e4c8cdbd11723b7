//! Whether a channel is read faster than it is measured, so that a repeated reading should count once.

use serde::{Deserialize, Serialize};

use crate::channel::ROUNDING;
use crate::numeric::lanes::lesser;

/// Fewer moves than this may all be changes, and say nothing of the channel's habits.
const ENOUGH_MOVES: f64 = 5.0;
/// The habits are averaged over this many moves.
const MEMORY: f64 = 32.0;
/// A value that stays for this many points is a level, and not a slow gauge or a phase of a cycle.
pub const LEVEL_LENGTH: f64 = 19.0;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Holds {
    /// The last three values that differed from the one before them, latest first.
    values: [f64; 3],
    /// The lengths of this run of equal values and of the last.
    run: f64,
    last_run: f64,
    moves: f64,
    /// The mean of the shorter of two neighbouring runs. It is near 1 for rare events, whose quiet runs are long.
    shorter_run: f64,
    /// The mean length of a run, and the share of moves that go back to a recent value, as rounded ones do.
    mean_run: f64,
    returns: f64,
    is_held: bool,
}

impl Holds {
    /// What a whole channel shows, ready to read it from its start.
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut holds = Self::default();
        values.for_each(|value| holds.learn(value, f64::MAX));
        holds.rewound()
    }

    pub fn rewound(self) -> Self {
        Self { run: 0.0, ..self }
    }

    pub fn is_held(&self) -> bool {
        self.is_held
    }

    /// Takes in a live `value`, and learns from it. Returns whether it counts.
    pub fn observe(&mut self, value: f64) -> bool {
        self.learn(value, MEMORY);
        self.counts()
    }

    /// As `observe`, with no learning.
    pub fn read(&mut self, value: f64) -> bool {
        (self.run, self.values[0]) = (if self.repeats(value) { self.run + 1.0 } else { 1.0 }, value);
        self.counts()
    }

    /// A gauge that sticks for longer than usual counts again now and then.
    fn counts(&self) -> bool {
        !self.is_held || self.run == 1.0 || (self.run > LEVEL_LENGTH && self.run % self.mean_run.ceil() == 0.0)
    }

    fn repeats(&self, value: f64) -> bool {
        self.run > 0.0 && (value - self.values[0]).abs() <= ROUNDING * value.abs()
    }

    fn learn(&mut self, value: f64, memory: f64) {
        if self.repeats(value) {
            self.run += 1.0;
            return;
        }
        if self.run > 0.0 {
            self.moves += 1.0;
            let (rate, run) = (1.0 / lesser(self.moves, memory), lesser(self.run, 2.0 * LEVEL_LENGTH));
            self.shorter_run +=
                rate * (if self.moves > 1.0 { lesser(run, self.last_run) } else { run } - self.shorter_run);
            self.mean_run += rate * (lesser(run, LEVEL_LENGTH) - self.mean_run);
            self.returns += rate * (f64::from(self.moves > 2.0 && self.values.contains(&value)) - self.returns);
            self.last_run = run;
            // It takes less to stay held than to become so, or a channel on the edge would flicker.
            let least = if self.is_held { 1.3 } else { 1.8 };
            let is_slow = self.shorter_run > least + 0.2 || (self.mean_run > least && self.returns < 0.2);
            self.is_held = self.moves >= ENOUGH_MOVES && is_slow && self.shorter_run < LEVEL_LENGTH;
        }
        (self.values, self.run) = ([value, self.values[0], self.values[1]], 1.0);
    }
}
