//! p(x | z, φ) for one channel of one class of `paper` or `fixed`, and the M-step that moves φ: equation (11).

use libm::{exp, log};
use serde::{Deserialize, Serialize};

use crate::channel::ChannelType;
use crate::classes::standard::Standardiser;
use crate::durable::Tally;
use crate::stream::tally::Shares;
use crate::summary::Summary;

const LEAST_VARIANCE: f64 = 1e-3;
/// The gradient divides by σ⁴. Below this, one stray value can make a class wide enough to swallow the rest.
const LEAST_DAMPED_VARIANCE: f64 = 0.05;
/// The prior on categories weighs this many rows. At a whole row, a large class would take in every new category.
const PRIOR_WEIGHT: f64 = 0.1;
/// The gradient step can diverge; parameters are held within this so that densities stay finite.
const LARGEST: f64 = 1e100;

/// The learning rates η of one class.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Rates {
    pub mean: f64,
    pub variance: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Emission {
    /// In standard units.
    Gaussian { mean: f64, variance: f64 },
    /// While `weight` is 0, `rate` is the ratio of the class's first rate to the first count that it meets.
    Poisson { rate: f64, weight: f64 },
    /// Bernoulli or categorical.
    Categorical(Shares),
}

impl Emission {
    pub fn new(kind: ChannelType) -> Self {
        match kind {
            ChannelType::Real => Self::Gaussian { mean: 0.0, variance: 1.0 },
            ChannelType::Count => Self::Poisson { rate: 1.0, weight: 0.0 },
            ChannelType::Binary | ChannelType::Category => Self::Categorical(Shares::default()),
        }
    }

    /// Starts again as a candidate class at `value`, which may be missing.
    pub fn center_on(&mut self, value: f64, first_variance: f64) {
        match self {
            Self::Gaussian { mean, variance } => {
                (*mean, *variance) = (if value.is_nan() { 0.0 } else { value }, first_variance)
            }
            Self::Poisson { rate, weight } => (*rate, *weight) = (1.0, 0.0),
            Self::Categorical(shares) => {
                shares.clear();
                if !value.is_nan() {
                    shares.add(value as usize, 1.0);
                }
            }
        }
    }

    /// Follows a change of standard units, in which a value x becomes `stretch` x + `shift`.
    pub fn restandardise(&mut self, stretch: f64, shift: f64) {
        if let Self::Gaussian { mean, variance } = self {
            *mean = (stretch * *mean + shift).clamp(-LARGEST, LARGEST);
            *variance = (stretch * stretch * *variance).clamp(LEAST_DAMPED_VARIANCE, LARGEST);
        }
    }

    /// Sets a class of `fixed` apart from the others, by a standard normal `draw` or a `favourite` category.
    pub fn scatter(&mut self, draw: f64, favourite: usize) {
        match self {
            Self::Gaussian { mean, .. } => *mean = draw,
            Self::Poisson { rate, .. } => *rate = exp(draw / 2.0),
            Self::Categorical(shares) => shares.add(favourite, 1.0),
        }
    }

    /// The log likelihood, less the terms that all classes share. `categories` is how many the channel has shown.
    pub fn log_likelihood(&self, value: f64, categories: f64) -> f64 {
        match self {
            Self::Gaussian { mean, variance } => -((value - mean).powi(2) / variance + log(*variance)) / 2.0,
            Self::Poisson { rate, weight } => {
                let rate = poisson_rate(*rate, *weight, value);
                value * log(rate) - rate
            }
            Self::Categorical(shares) => {
                log((shares.weight(value as usize) + PRIOR_WEIGHT / categories) / (shares.total + PRIOR_WEIGHT))
            }
        }
    }

    /// One M-step. Discrete channels take the running mean, the exact step, since a plain gradient leaves their range.
    /// A `damped` step never takes the mean past the value.
    pub fn learn(&mut self, value: f64, responsibility: f64, rates: Rates, damped: bool) {
        match self {
            Self::Gaussian { mean, variance } => {
                let (by_mean, by_variance) = gaussian_gradient(value, *mean, *variance);
                let (mean_rate, least) = if damped {
                    (rates.mean.min(*variance), LEAST_DAMPED_VARIANCE)
                } else {
                    (rates.mean, LEAST_VARIANCE)
                };
                *mean = (*mean + mean_rate * responsibility * by_mean).clamp(-LARGEST, LARGEST);
                *variance = (*variance + rates.variance * responsibility * by_variance).clamp(least, LARGEST);
            }
            Self::Poisson { rate, weight } => {
                *rate = poisson_rate(*rate, *weight, value);
                *weight = weight.max(1.0) + responsibility;
                *rate += responsibility * (value - *rate) / *weight;
            }
            Self::Categorical(shares) => shares.add(value as usize, responsibility),
        }
    }

    pub fn durable(&self, units: &Standardiser, size: f64) -> Tally {
        let moments = |count, mean, sd| Tally { count, mean, sd, ..Tally::default() };
        match *self {
            Self::Gaussian { mean, variance } => {
                moments(size, units.unstandardise(mean), variance.sqrt() * units.scale())
            }
            Self::Poisson { rate, weight } => moments(weight, rate, rate.sqrt()),
            Self::Categorical(ref shares) => shares.durable(),
        }
    }

    pub fn restore(tally: &Tally, kind: ChannelType, units: &Standardiser) -> Self {
        match kind {
            ChannelType::Real if units.is_flat() => Self::new(kind),
            ChannelType::Real => Self::Gaussian {
                mean: units.standardise(tally.mean),
                variance: (tally.sd / units.scale()).powi(2).clamp(f64::MIN_POSITIVE, LARGEST),
            },
            ChannelType::Count => Self::Poisson { rate: tally.mean, weight: tally.count },
            ChannelType::Binary | ChannelType::Category => Self::Categorical(Shares::restore(tally)),
        }
    }

    pub fn summary(&self, kind: ChannelType, units: &Standardiser, size: f64) -> Summary {
        match self {
            Self::Gaussian { mean, variance } => {
                Summary::level(size, units.unstandardise(*mean), variance.sqrt() * units.scale())
            }
            Self::Poisson { rate, weight } => {
                Summary::level(if *weight > 0.0 { size } else { 0.0 }, *rate, rate.sqrt())
            }
            Self::Categorical(shares) => shares.summary(kind),
        }
    }
}

fn poisson_rate(rate: f64, weight: f64, value: f64) -> f64 {
    if weight > 0.0 { rate } else { rate * (value + 0.5) }
}

/// The gradient of the Gaussian log density in its mean and its variance.
fn gaussian_gradient(value: f64, mean: f64, variance: f64) -> (f64, f64) {
    let pull = (value - mean) / variance;
    (pull, (pull * pull - 1.0 / variance) / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_m_step_follows_the_finite_difference_gradient() {
        let (responsibility, rates, h) = (0.7, Rates { mean: 0.3, variance: 0.002 }, 1e-6);
        for (value, mean, variance) in [(0.3, -0.4, 1.0), (-2.0, 1.5, 0.2), (5.0, 5.1, 3.0)] {
            let expected_log_likelihood =
                |mean, variance| responsibility * Emission::Gaussian { mean, variance }.log_likelihood(value, 1.0);
            let slope = |dm: f64, dv: f64| {
                (expected_log_likelihood(mean + dm, variance + dv) - expected_log_likelihood(mean - dm, variance - dv))
                    / (2.0 * h)
            };
            let mut class = Emission::Gaussian { mean, variance };
            class.learn(value, responsibility, rates, false);
            let Emission::Gaussian { mean: new_mean, variance: new_variance } = class else { unreachable!() };
            assert!(((new_mean - mean) / rates.mean - slope(h, 0.0)).abs() < 1e-6);
            assert!(((new_variance - variance) / rates.variance - slope(0.0, h)).abs() < 1e-6);
        }
    }
}
