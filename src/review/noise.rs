//! The long-run variance of noise: the variance of a mean of n points, times n. Correlation makes it the larger.

use crate::scale::typical_difference;

const FAR: f64 = 16.0;
const FARDIV: f64 = 8.0;
const CAP: f64 = 6.0;
const BCAP: f64 = 3.0;
const RATIO: f64 = 2.0;
const BRATIO: f64 = 1.0;
const W0: f64 = 0.4;
const W1: f64 = 0.4;
const WMIN: f64 = 0.0;
const BSCALE: f64 = 1.0;
const BFAR: f64 = 8.0;
const BFARDIV: f64 = 4.0;
const DETREND: f64 = 1.0;

pub fn long_run_variance(residuals: &[f64]) -> f64 {
    let semivariance = |lag: usize| {
        residuals.iter().skip(lag).zip(residuals).map(|(a, b)| (a - b) * (a - b)).sum::<f64>() / (2 * residuals.len().saturating_sub(lag).max(1)) as f64
    };
    let (near, far) = (semivariance(1) + 1e-100, semivariance((residuals.len() / FARDIV as usize).clamp(2, FAR as usize)));
    far * (1.0 + RATIO * (far / near - 1.0)).clamp(1.0, CAP)
}

fn variogram(values: &[f64]) -> (f64, f64, f64) {
    let measure = |lag: usize| {
        let differences = values[lag..].iter().zip(values).map(|(a, b)| a - b);
        let (mut sample, mut taken) = ([0.0; 32], 0);
        for (slot, difference) in sample.iter_mut().zip(differences.clone().step_by(differences.len().div_ceil(32))) {
            (*slot, taken) = (difference, taken + 1);
        }
        let drift = DETREND * *sample[..taken].select_nth_unstable_by(taken / 2, f64::total_cmp).1;
        (typical_difference(differences.map(move |d| d - drift)).powi(2) + 1e-100, drift)
    };
    let ((near, drift), (far, _)) = (measure(1), measure((values.len() / if HIND.get() { HFARDIV } else { BFARDIV } as usize).clamp(2, BFAR as usize)));
    let clip = WCLIP * near.sqrt();
    let (mut squares, mut products, mut previous) = (1e-100, 0.0, 0.0);
    for pair in values.windows(2) {
        let d = (pair[1] - pair[0] - drift).clamp(-clip, clip);
        (squares, products, previous) = (squares + d * d, products + d * previous, d);
    }
    let weight = if near < 1e-90 { 0.0 } else { ((1.0 + 2.0 * products / squares - W0) / W1).clamp(WMIN, 1.0) };
    (near, far * (1.0 + BRATIO * (far / near - 1.0)).clamp(1.0, BCAP) * BSCALE, weight)
}
const WCLIP: f64 = 3.0;
const OWNMIN: f64 = 1.0;
thread_local! { pub static HIND: std::cell::Cell<bool> = std::cell::Cell::new(false); }
const HFARDIV: f64 = 10.0;
const PW: f64 = 0.0;

pub fn background(values: &[f64], own: f64, units: f64) -> (f64, f64) {
    let (_, wide, weight) = variogram(values);
    (own * libm::pow((units * wide / own).max(OWNMIN), weight), weight)
}

pub fn of_series(values: &[f64]) -> f64 {
    let (near, wide, weight) = variogram(values);
    near * libm::pow((wide / near).max(1.0), weight.max(PW))
}
