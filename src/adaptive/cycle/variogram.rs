//! Candidate periods: the lags at which values are most like their past.

use wide::f32x8;

use super::grid::Strip;
use crate::numeric::lanes;
use crate::numeric::lanes::greater;
use crate::numeric::stats::{differences, mean_size};

/// A level offers periods up to this many of its entries, and the next level takes over from there.
const LONGEST: usize = 33;

/// A lag, in slots, and how far the variogram there lies below its surroundings, as a share.
#[derive(Clone, Copy)]
pub struct Dip {
    pub period: f64,
    pub depth: f64,
}

/// The mean distance between the present `values` at each lag up to the `last`.
fn variogram(mut values: Vec<f32>, last: usize) -> Vec<f64> {
    let count = values.len();
    values.resize(count + 8, f32::NAN);
    let mean_gap = |lag: usize| {
        let [earlier, later] = [0, lag].map(|start| values[start..].as_chunks::<8>().0);
        let (sum, pairs) = earlier.iter().zip(later).fold((f32x8::ZERO, f32x8::ZERO), |(sum, pairs), (&a, &b)| {
            let gap = (f32x8::from(b) - f32x8::from(a)).abs();
            (sum + (gap & gap.simd_eq(gap)), pairs + (f32x8::ONE & gap.simd_eq(gap)))
        });
        // Targets differ in the order of `reduce_add`.
        f64::from(sum.to_array().iter().sum::<f32>() / pairs.reduce_add())
    };
    (0..=last).map(mean_gap).collect()
}

/// The first dip, from a lag of `shortest` entries, that is nearly as deep as any. Later ones are its multiples.
pub fn first_dip(strip: &Strip, shortest: usize) -> Option<Dip> {
    let values = strip.unexplained();
    let (count, last) = (values.len(), (LONGEST * 4 / 3).min(values.len() * 3 / 4));
    if count < 2 * shortest + 2 {
        return None;
    }
    let rises = differences(&values, count / 2);
    let [rise, pairs] = lanes::sums(&rises, &rises, |a, b| [a & a.simd_eq(b), lanes::Lanes::ONE & a.simd_eq(b)]);
    let slope = if pairs > 0.0 { rise / pairs / (count / 2) as f64 } else { 0.0 };
    let level = values.iter().copied().find(|value| !value.is_nan()).unwrap_or(0.0);
    let straightened = (0..).zip(&values).map(|(at, value)| (value - level - slope * f64::from(at)) as f32);

    let variogram = variogram(straightened.collect(), last);
    let dip = |lag: usize| {
        let (before, after) = (variogram[lag - 1] - variogram[lag], variogram[lag + 1] - variogram[lag]);
        // Wander alone makes the variogram concave, so it never dips below the mean of the lags on both sides.
        let reach = (lag / 2).min(last - lag);
        let depth = 1.0 - variogram[lag] / mean_size(&variogram[lag - reach..=lag + reach]).0;
        let by_chance = 0.05 + 1.5 / ((count - lag) as f64).sqrt();
        let period =
            (lag as f64 + 0.5 * (before - after) / greater(greater(before, after), f64::MIN_POSITIVE)) * strip.width;
        (before >= 0.0 && after >= 0.0 && depth > by_chance).then_some(Dip { period, depth })
    };
    let dips: Vec<Dip> = (shortest..=LONGEST.min(count / 2).min(last - 1)).filter_map(dip).collect();
    let deepest = dips.iter().fold(0.0, |deepest, dip| greater(deepest, dip.depth));
    dips.into_iter().find(|dip| dip.depth >= 0.6 * deepest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::noise;

    fn dip(values: Vec<f64>) -> Option<Dip> {
        first_dip(&Strip { known: vec![0.0; values.len()], values, start: 0.0, width: 4.0, months: None }, 4)
    }

    #[test]
    fn a_wave_on_a_trend_dips_at_its_period_and_noise_does_not() {
        let wave = (0..200).map(|at| (f64::from(at) * std::f64::consts::TAU / 10.4).sin() + f64::from(at));
        assert!((dip(wave.collect()).unwrap().period - 41.6).abs() < 0.2);
        assert!(dip(noise(256, 1)).is_none());
    }
}
