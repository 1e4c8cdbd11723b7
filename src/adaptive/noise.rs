//! How a channel usually moves at each scale: power means of the differences between neighbouring blocks.
//!
//! White noise gives the same figures at every scale, and wander gives larger ones at the coarse scales. The higher powers
//! tell of tails, bursts and other changes.

use serde::{Deserialize, Serialize};

use super::sums::{Position, SD_PER_ROUGHNESS, Sums};
use crate::numeric::lanes::{clip, greater};
use crate::numeric::stats::SD_PER_DEVIATION;

/// Blocks have 2^scale readings, for each scale below this.
pub const SCALES: usize = 10;
/// What the finer scales say of a coarser one is worth this many of its own moves.
const EXPECTATION_WEIGHT: f64 = 16.0;

/// Sums over the moves at one scale.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Moves {
    pub count: f64,
    /// Of the second differences' sizes to the powers ½, 1, 2 and 4.
    powers: [f64; 4],
    /// Of the first differences' signs, of their squares, and of their squares with their signs.
    signs: f64,
    squares: f64,
    signed_squares: f64,
}

impl Moves {
    /// The one move among the three blocks of this `scale` that start at a `position`.
    pub fn at(sums: &Sums, scale: usize, position: Position) -> Self {
        let edges: [_; 4] = std::array::from_fn(|nth| sums.totals(position + ((nth as Position) << scale)));
        let [a, b, c] = [0, 1, 2].map(|nth| edges[nth].until(edges[nth + 1]));
        let share = (c.clock - b.clock) / greater(c.clock - a.clock, 1e-9);
        let bend = b.mean - share * a.mean - (1.0 - share) * c.mean;
        let square = bend * bend * b.count / (1.0 + share * share + (1.0 - share) * (1.0 - share));
        let (size, rise) = (square.sqrt(), c.mean - b.mean);
        // The sums know what a tie would have been with no rounding.
        let root = if scale == 0 && size <= sums.precision() { c.roughness } else { size.sqrt() };
        Self {
            count: 1.0,
            powers: [root, size, square, square * square],
            signs: if rise.abs() > sums.precision() { rise.signum() } else { 0.0 },
            squares: rise * rise,
            signed_squares: rise * rise.abs(),
        }
    }

    /// Adds a move, after multiplying the others by what is `kept` of them.
    pub fn add(&mut self, other: &Self, kept: f64) {
        self.count = kept * self.count + other.count;
        (0..4).for_each(|nth| self.powers[nth] = kept * self.powers[nth] + other.powers[nth]);
        self.signs = kept * self.signs + other.signs;
        self.squares = kept * self.squares + other.squares;
        self.signed_squares = kept * self.signed_squares + other.signed_squares;
    }

    /// The standard deviation of the white noise that would make such moves, judged robustly.
    pub fn usual(&self) -> f64 {
        SD_PER_ROUGHNESS * (self.powers[0] / greater(self.count, 1.0)).powi(2)
    }

    /// The same, judged by their mean size.
    pub fn mean_size(&self) -> f64 {
        SD_PER_DEVIATION * self.powers[1] / greater(self.count, 1.0)
    }

    /// Those, and the same judged by ever higher powers.
    pub fn sizes(&self) -> [f64; 4] {
        let [_, _, second, fourth] = self.powers.map(|sum| sum / greater(self.count, 1.0));
        [self.usual(), self.mean_size(), second.sqrt(), (fourth / 3.0).sqrt().sqrt()]
    }

    /// About the size of the largest move: the fourth root of the sum of their fourth powers.
    pub fn largest(&self) -> f64 {
        self.powers[3].sqrt().sqrt()
    }

    /// From −1 to 1: how much more often the level rises than falls, and how much further.
    pub fn asymmetry(&self) -> [f64; 2] {
        [self.signs / (self.count + 2.0), self.signed_squares / greater(self.squares, f64::MIN_POSITIVE)]
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Noise {
    pub scales: [Moves; SCALES],
    /// How many times larger than white noise's the moves at each scale were, when they were last compared.
    pub inflations: [f64; SCALES + 1],
}

impl Default for Noise {
    fn default() -> Self {
        Self { scales: Default::default(), inflations: [1.0; SCALES + 1] }
    }
}

impl Noise {
    /// Sets the `inflations`. A few moves say little, so each scale is drawn towards what the finer ones lead one to expect.
    pub fn compare_scales(&mut self) {
        let (finest, mut size, mut growth) = (self.scales[0].usual(), self.scales[0].usual(), 1.0);
        for (scale, inflation) in self.inflations.iter_mut().enumerate().skip(1) {
            let moves = self.scales.get(scale).copied().unwrap_or_default();
            let expected = size * clip(0.9 * growth, 1.0, 2.0);
            let next = expected + (moves.usual() - expected) * moves.count / (moves.count + EXPECTATION_WEIGHT);
            (size, growth) = (next, next / size);
            *inflation = if finest > 0.0 { greater(1.0, size / finest) } else { 1.0 };
        }
    }

    /// The inflation of a finer scale where that is cheap: changes that are many inflate the moves themselves.
    pub fn lenient_inflation(&self, scale: usize) -> f64 {
        self.inflations[scale.min(scale.saturating_sub(2).max(3))]
    }
}

/// Every move of a whole series that counts, by scale.
pub struct Census([(Position, Vec<Moves>); SCALES]);

impl Census {
    pub fn of(sums: &Sums) -> Self {
        Self(std::array::from_fn(|scale| {
            let stride = stride(scale, sums.len());
            let starts = (0..=sums.len() - (3 << scale)).step_by(stride as usize);
            (stride, starts.map(|start| Moves::at(sums, scale, start)).collect())
        }))
    }

    /// The noise of the moves that lie within one of the `stretches`.
    pub fn within(&self, stretches: &[(Position, Position)]) -> Noise {
        let mut noise = Noise::default();
        for (scale, (total, (stride, moves))) in noise.scales.iter_mut().zip(&self.0).enumerate() {
            for &(start, end) in stretches {
                let [first, after] = [start - 1, end - (3 << scale)].map(|at| (at + stride).max(0) / stride);
                moves.iter().take(after as usize).skip(first as usize).for_each(|one| total.add(one, 1.0));
            }
        }
        noise.compare_scales();
        noise
    }
}

/// The distance between the moves that are counted, a power of two. A long series has more than enough at the finest scales.
pub fn stride(scale: usize, length: Position) -> Position {
    (1 << scale).max(if length > 1536 {
        16
    } else if length > 384 {
        4
    } else {
        1
    })
}
