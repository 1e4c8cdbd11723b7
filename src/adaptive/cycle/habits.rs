//! How a channel behaves around its cycle.

use super::fold::Fold;
use super::grid::Strip;
use crate::numeric::lanes;
use crate::numeric::lanes::{Lanes, greater, lesser};
use crate::numeric::stats::{RunningSums, differences, size_quantile};

/// The most that a cycle may lower the noise at its trough, as a share of the average.
const QUIETEST_PHASE: f64 = 0.2;

/// How far the channel strays from one round to the next, over and above its white noise, as a standard deviation.
///
/// It compares the moves over a quarter of a round with those a round earlier, so a step touches few of them.
/// The differences are taken on the `fine` strip, where rounds line up best, and averaged over `width` slots.
pub fn stray(fine: &Strip, period: f64, width: f64) -> f64 {
    let (entries, block) = (period / fine.width, (width / fine.width) as usize);
    let (whole, part) = (entries as usize, entries - entries.floor());
    let surprise = |window: &[f64]| window[whole + 1] - window[1] + part * (window[1] - window[0]);
    let surprises: Vec<f64> = fine.values.windows(whole + 2).map(surprise).collect();
    let sums = RunningSums::new(&surprises);
    let surprises: Vec<f64> =
        (0..surprises.len() / block).map(|nth| sums.mean((nth * block) as f64, ((nth + 1) * block) as f64)).collect();
    let lag = (period / width) as usize;
    let [slow, quick] = [(lag / 4).max(2), 1].map(|lag| size_quantile(&differences(&surprises, lag), 0.8));
    // Each move is a sum of four values, and 1.28 standard deviations is the normal's 80th percentile of size.
    if slow > quick { (slow - quick * quick / slow) / (2.0 * 1.28) } else { 0.0 }
}

/// How the noise depends on the cycle: where the cycle stands at c, its size is `usual × (1 + growth × c)`.
pub struct Scatter {
    /// The standard deviation of one entry's noise.
    pub usual: f64,
    pub growth: f64,
}

impl Scatter {
    /// Regresses the sizes of the held-out moves on the cycle.
    pub fn new(strip: &Strip, fold: &Fold) -> Self {
        let mut sizes = differences(&fold.held_out, 1);
        let limit = 2.0 * size_quantile(&sizes, 0.9);
        sizes.iter_mut().for_each(|size| *size = lesser(size.abs(), limit));
        let mut heights: Vec<f64> = strip.known.iter().map(|known| fold.known_factor * known).collect();
        fold.profile.add_means(&mut heights, strip.start, strip.width);
        let heights: Vec<f64> = heights.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect();
        let terms = |x: Lanes, y: Lanes| [Lanes::ONE, x, y, x * x, x * y].map(|term| term & y.simd_eq(y));
        let [count, x, y, xx, xy] = lanes::sums(&heights, &sizes, terms);
        let mean = y / count;
        let (squares, products) = (xx - x * x / count, (xy - x * y / count) / mean);
        let significant = products * products > 4.0 * squares && squares > 0.0;
        // A difference of two normal values has the mean size 2 / √π.
        let usual = greater(0.0, mean / core::f64::consts::FRAC_2_SQRT_PI);
        Self { usual, growth: if significant { products / squares } else { 0.0 } }
    }
}

/// The size of the noise where a cycle stands at `height`, over its usual size.
pub fn relative_noise(growth: f64, height: f64) -> f64 {
    greater(QUIETEST_PHASE, lesser(1.0 + growth * height, 1.0 / QUIETEST_PHASE))
}
