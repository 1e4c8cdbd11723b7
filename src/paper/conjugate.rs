//! Runs that predict the observation itself, from conjugate priors: section 2 of the paper, after Adams and MacKay.

use libm::{lgamma, log, log1p};
use serde::{Deserialize, Serialize};

/// What one run has seen of a real channel, in standard units. The prior has mean 0 and κ = α = β = 1.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct NormalGamma {
    count: f64,
    mean: f64,
    squares: f64,
    /// Γ(α + ½) / Γ(α), which a recurrence gives more cheaply than the gamma function.
    gamma_ratio: f64,
}

impl NormalGamma {
    pub const EMPTY: Self = Self { count: 0.0, mean: 0.0, squares: 0.0, gamma_ratio: 0.886_226_925_452_758 };

    /// Follows a change of standard units, in which a value x becomes `stretch` x + `shift`.
    pub fn restandardise(&mut self, stretch: f64, shift: f64) {
        if self.count > 0.0 {
            self.mean = stretch * self.mean + shift;
            self.squares *= stretch * stretch;
        }
    }

    /// The log of the Student-t predictive density at `value`, which the run then takes in.
    pub fn predict_and_learn(&mut self, value: f64) -> f64 {
        let (kappa, alpha) = (1.0 + self.count, 1.0 + self.count / 2.0);
        let center = self.count * self.mean / kappa;
        let beta = 1.0 + (self.squares + center * self.mean) / 2.0;
        let width = 2.0 * beta * (kappa + 1.0) / kappa;
        let peak = self.gamma_ratio / (core::f64::consts::PI * width).sqrt();
        let density = log(peak) - (alpha + 0.5) * log1p((value - center).powi(2) / width);

        let error = value - self.mean;
        self.count += 1.0;
        self.mean += error / self.count;
        self.squares += error * (value - self.mean);
        self.gamma_ratio = alpha / self.gamma_ratio;
        density
    }
}

/// What one run has seen of a count channel. The prior on the rate is exponential.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct GammaPoisson {
    count: f64,
    sum: f64,
}

impl GammaPoisson {
    /// The log of the negative binomial predictive at `value`, which the run then takes in.
    pub fn predict_and_learn(&mut self, value: f64, prior_mean: f64) -> f64 {
        let (shape, rate) = (1.0 + self.sum, 1.0 / prior_mean + self.count);
        (self.count, self.sum) = (self.count + 1.0, self.sum + value);
        lgamma(shape + value) - lgamma(shape) - lgamma(value + 1.0) - shape * log1p(1.0 / rate) - value * log1p(rate)
    }
}
