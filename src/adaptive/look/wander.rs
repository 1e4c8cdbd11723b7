//! How well a step fits some blocks if their level also wanders: a local level model, at a few rates of wander.

use wide::f32x4;

use super::view::View;
use super::window::Row;
use crate::numeric::lanes::rough_logs;

/// What the level's variance grows by over a block, as a multiple of the variance of a block's mean. The first is white noise.
const RATES: [f32; 4] = [0.0, 0.2, 3.0, 50.0];
/// How many blocks the size of the noise is worth as evidence of their scatter.
const NOISE_WEIGHT: f32 = 12.0;

/// Kalman filters, one for each rate, that have run up to the candidate from one side. Values are in units of the noise.
#[derive(Clone, Copy)]
struct Filters {
    level: f32x4,
    variance: f32x4,
    /// The sum of the squared innovations, and the product of their variances.
    squares: f32x4,
    determinant: f32x4,
}

impl Filters {
    /// After one block, of this `height` and `count`.
    fn new((height, count): (f32, f32)) -> Self {
        Self { level: height.into(), variance: count.recip().into(), squares: f32x4::ZERO, determinant: f32x4::ONE }
    }

    /// After one more. The level's variance grows by the `rates` with each reading.
    fn then(self, (height, count): (f32, f32), rates: f32x4) -> Self {
        let (expected, innovation) = (self.variance + rates * count, height - self.level);
        let inflation = expected * count + 1.0;
        let shrink = 1.0 / inflation;
        Self {
            level: height - innovation * shrink,
            variance: expected * shrink,
            squares: self.squares + innovation * innovation * count * shrink,
            determinant: self.determinant * inflation,
        }
    }
}

pub struct Wander {
    /// At each rate: the step's z-score, and the log likelihood with it and without.
    steps: [f32; 4],
    with: [f32; 4],
    without: [f32; 4],
    /// How many standard deviations the blocks' scatter lies above that of white noise.
    excess: f32,
}

impl Wander {
    /// Of blocks with these `heights` and `counts`, of which some are `used` on each side. A usual one has `width`
    /// readings, and the sides are a `gap` of readings apart.
    pub fn new(heights: &Row, counts: &Row, used: [usize; 2], width: f64, gap: f64) -> Self {
        let (width, count) = (width as f32, (used[0] + used[1]).saturating_sub(2) as f32);
        let rates = f32x4::from(RATES) / width;
        let per_reading = rates / width;
        let run = |side: usize| {
            let block = |nth: usize| (heights[nth].as_array()[side] as f32, counts[nth].as_array()[side] as f32);
            let farthest = used[side].saturating_sub(1);
            (0..farthest).rfold(Filters::new(block(farthest)), |filters, nth| filters.then(block(nth), per_reading))
        };
        let (left, right) = (run(0), run(1));
        let (squares, determinant) = (left.squares + right.squares, left.determinant * right.determinant);
        let variance = left.variance + right.variance + rates + per_reading * gap as f32;
        let step = right.level - left.level;
        let likelihood = |squares: f32x4, determinant: f32x4| {
            (((NOISE_WEIGHT + count) * rough_logs(squares + NOISE_WEIGHT) + rough_logs(determinant)) * -0.5).to_array()
        };
        Self {
            steps: (step / (variance * (squares + NOISE_WEIGHT) / (NOISE_WEIGHT + count)).sqrt()).to_array(),
            with: likelihood(squares, determinant),
            without: likelihood(squares + step * step / variance, determinant * variance * width),
            excess: (squares.to_array()[0] - count) / (2.0 * count + 1.0).sqrt(),
        }
    }

    /// Adds the z-scores to a `view`, with what each rate gains over white noise, and the log Bayes factor of the step if
    /// each hypothesis takes its best rate.
    pub fn show(&self, view: &mut View) {
        let best = |all: [f32; 4]| all.into_iter().fold(f32::MIN, |best, next| if next > best { next } else { best });
        let [white, slow, medium, fast] = self.with;
        view.extend(self.steps);
        view.extend([slow - white, medium - white, fast - white, best(self.with) - best(self.without), self.excess]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_white_noise_the_step_is_the_difference_of_the_means_over_its_error() {
        let mut heights = Row::default();
        (heights[0], heights[1]) = ([-1.0, 4.0].into(), [1.0, 6.0].into());
        // Each side leaves 8 squares on one degree of freedom, and its mean has the variance 1/8.
        let error = (0.25 * (NOISE_WEIGHT + 16.0) / (NOISE_WEIGHT + 2.0)).sqrt();
        assert!((Wander::new(&heights, &[4.0.into(); 8], [2, 2], 4.0, 0.0).steps[0] - 5.0 / error).abs() < 1e-5);
    }
}
