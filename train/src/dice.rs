//! The random draws in which the prior is written.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, Poisson, StandardNormal, StudentT};

pub struct Dice(pub Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }

    /// Uniform in its logarithm.
    pub fn scale(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.random())
    }

    /// As `scale` with this `probability`, and otherwise 0.
    pub fn maybe(&mut self, probability: f64, low: f64, high: f64) -> f64 {
        if self.chance(probability) { self.scale(low, high) } else { 0.0 }
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.random::<f64>() < probability
    }

    /// 1 with this `probability`, and otherwise −1.
    pub fn sign(&mut self, probability: f64) -> f64 {
        if self.chance(probability) { 1.0 } else { -1.0 }
    }

    /// A position among the `weights`, which sum to 1.
    pub fn pick(&mut self, weights: &[f64]) -> usize {
        let mut left = self.0.random::<f64>();
        weights.iter().position(|weight| (left -= weight, left < 0.0).1).unwrap_or(weights.len() - 1)
    }

    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    pub fn exponential(&mut self) -> f64 {
        self.0.sample(Exp1)
    }

    pub fn student(&mut self, degrees: f64) -> f64 {
        self.0.sample(StudentT::new(degrees).expect("the degrees are positive"))
    }

    pub fn poisson(&mut self, rate: f64) -> f64 {
        self.0.sample(Poisson::new(rate.clamp(1e-9, 1e9)).expect("the rate is in range"))
    }
}
