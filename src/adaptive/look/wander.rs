//! How well a step fits some blocks if their level also wanders: a local level model, at a few rates of wander.

use wide::f64x4;

use crate::numeric::lanes::{greater, quick_ln};

/// What the level's variance grows by over a block, as a multiple of the variance of a block's mean. The first is white noise.
const RATES: [f64; 4] = [0.0, 0.2, 3.0, 50.0];
/// How many blocks the size of the noise is worth as evidence of their scatter.
const NOISE_WEIGHT: f64 = 12.0;

/// Kalman filters, one for each rate, that have run up to the candidate from one side. Values are in units of the noise.
#[derive(Default)]
struct Filters {
    level: f64x4,
    variance: f64x4,
    /// The sum of the squared innovations, the product of their variances, and their number.
    squares: f64x4,
    determinant: f64x4,
    count: f64,
}

impl Filters {
    /// Reads `blocks`, each a height and a count. The level's variance grows by the `rates` with each reading.
    fn run(mut blocks: impl Iterator<Item = (f64, f64)>, rates: f64x4) -> Self {
        let (level, count) = blocks.next().unwrap_or((0.0, 1.0));
        let first =
            Self { level: level.into(), variance: count.recip().into(), determinant: f64x4::ONE, ..Self::default() };
        blocks.fold(first, |last, (height, count)| {
            let (expected, innovation) = (last.variance + rates * count, height - last.level);
            let inflation = expected * count + 1.0;
            let shrink = 1.0 / inflation;
            Self {
                level: height - innovation * shrink,
                variance: expected * shrink,
                squares: last.squares + innovation * innovation * count * shrink,
                determinant: last.determinant * inflation,
                count: last.count + 1.0,
            }
        })
    }
}

pub struct Wander {
    /// At each rate: the step's z-score, and the log likelihood with it, over that in white noise.
    pub steps: [f64; 4],
    pub gains: [f64; 4],
    /// The log Bayes factor of the step, if each hypothesis takes its best rate.
    pub evidence: f64,
    /// How many standard deviations the blocks' scatter lies above that of white noise.
    pub excess: f64,
}

impl Wander {
    /// Each side has a height and a count for each block, from the far end on. A usual block has `width` readings.
    pub fn new(sides: [impl Iterator<Item = (f64, f64)>; 2], width: f64) -> Self {
        let rates = f64x4::from(RATES) / width;
        let [left, right] = sides.map(|side| Filters::run(side, rates / width));
        let (squares, count) = (left.squares + right.squares, left.count + right.count);
        let (step, variance) = (right.level - left.level, left.variance + right.variance + rates);
        let likelihood = |squares: f64x4, determinant: f64x4| {
            let [squares, determinant] =
                [squares + NOISE_WEIGHT, determinant].map(|lanes| f64x4::from(lanes.to_array().map(quick_ln)));
            (((NOISE_WEIGHT + count) * squares + determinant) * -0.5).to_array()
        };
        let determinant = left.determinant * right.determinant;
        let with = likelihood(squares, determinant);
        let without = likelihood(squares + step * step / variance, determinant * variance * width);
        let best = |likelihoods: [f64; 4]| likelihoods.into_iter().fold(f64::MIN, greater);
        Self {
            steps: (step / (variance * (squares + NOISE_WEIGHT) / (NOISE_WEIGHT + count)).sqrt()).to_array(),
            gains: with.map(|likelihood| likelihood - with[0]),
            evidence: best(with) - best(without),
            excess: (squares.to_array()[0] - count) / (2.0 * count + 1.0).sqrt(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_white_noise_the_step_is_the_difference_of_the_means_over_its_error() {
        let sides = [[(1.0, 4.0), (-1.0, 4.0)], [(6.0, 4.0), (4.0, 4.0)]];
        // Each side leaves 8 squares on one degree of freedom, and its mean has the variance 1/8.
        let error = (0.25 * (NOISE_WEIGHT + 16.0) / (NOISE_WEIGHT + 2.0)).sqrt();
        assert!((Wander::new(sides.map(IntoIterator::into_iter), 4.0).steps[0] - 5.0 / error).abs() < 1e-9);
    }
}
