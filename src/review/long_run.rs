//! The long-run variance of noise: n times the variance of a mean of n points. Correlation makes it the larger.
//!
//! It is read from how much more points differ when they lie further apart. For AR(1) noise it is exactly
//! far × (2 far / near − 1), where near and far are half the mean squared differences at lag 1 and at a long lag.

use crate::lanes;
use crate::scale::Differences;

/// The long lag for residuals, where they hold [`RESIDUAL_LAGS_IN_VIEW`] of it.
const RESIDUAL_LAG: usize = 16;
const RESIDUAL_LAGS_IN_VIEW: usize = 6;
/// The long lag for the background.
const BACKGROUND_LAG: usize = 8;
/// On a smooth curve far / near has no bound, and no change would count. So its effect is capped.
const RESIDUAL_CAP: f64 = 6.0;
const BACKGROUND_CAP: f64 = 3.0;
/// How many points a wholly smooth background is taken to rest on, unless it has fewer than [`FEW`] values.
const SUPPORT: f64 = 100.0;
const FEW: usize = 16;
/// Values count as smooth from this lag-1 correlation, and as wholly smooth at twice it.
const SMOOTH: f64 = 0.4;
/// The correlation of n values is taken down by this over n.
const CHANCE_SMOOTHNESS: f64 = 4.0;

/// The long-run variance of what a fit has left unexplained.
pub fn of_residuals(residuals: &[f64]) -> f64 {
    let semivariance = |lag: usize| {
        let later = residuals.get(lag..).unwrap_or_default();
        lanes::sums(later, residuals, |a, b| [(a - b) * (a - b)])[0] / (2 * later.len().max(1)) as f64
    };
    let lag = (residuals.len() / RESIDUAL_LAGS_IN_VIEW).clamp(2, RESIDUAL_LAG);
    let (near, far) = (semivariance(1) + f64::MIN_POSITIVE, semivariance(lag));
    far * (2.0 * far / near - 1.0).clamp(1.0, RESIDUAL_CAP)
}

/// How a channel moves around the rows under review, whatever changes they hold.
///
/// Two short lines follow any smooth curve closely, so their residuals say little about how far it usually wanders.
#[derive(Debug, Clone, Copy, Default)]
pub struct Background {
    /// The noise's standard deviation, from neighbours alone.
    pub roughness: f64,
    /// 0 for independent noise, and 1 for a random walk or a smooth curve.
    pub smoothness: f64,
    /// The long-run standard deviation, where there is any smoothness.
    wander: f64,
    /// How many points that is worth, as an estimate of variance.
    pub support: f64,
}

impl Background {
    /// The long lag is at most a `1 / lags_in_view` part of the values.
    pub fn of(values: &[f64], lags_in_view: usize) -> Self {
        if values.len() < 4 {
            return Self::default();
        }
        let neighbours = Differences::new(values, 1).detrended();
        let roughness = neighbours.noise();
        // Successive differences of AR(1) noise have correlation (ρ − 1) / 2.
        let rho = if roughness > 0.0 { 1.0 + 2.0 * neighbours.correlation(3.0 * roughness) } else { 0.0 };
        // A few values can look smooth by chance.
        let rho = rho - CHANCE_SMOOTHNESS / values.len() as f64;
        if rho <= SMOOTH {
            return Self { roughness, ..Self::default() };
        }
        let lag = (values.len() / lags_in_view).clamp(2, BACKGROUND_LAG);
        let far = Differences::new(values, lag).detrended().noise();
        let wander = far * (far / roughness).clamp(1.0, BACKGROUND_CAP.sqrt());
        let smoothness = (rho / SMOOTH - 1.0).min(1.0);
        let support = if values.len() < FEW { 0.0 } else { SUPPORT * smoothness };
        Self { roughness, smoothness, wander, support }
    }

    /// Raises a standard deviation, given in `unit`s, towards the background's as far as the values are smooth.
    pub fn raise(&self, sd: f64, unit: f64) -> f64 {
        let ratio = (self.wander / unit / sd).min(1e50);
        if ratio > 1.0 && self.smoothness > 0.0 { sd * libm::exp(self.smoothness * lanes::quick_ln(ratio)) } else { sd }
    }
}
