//! Data for unit tests.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, StandardNormal};

use crate::history::{Bin, Sample};

/// Standard normal values.
pub fn noise(length: usize, seed: u64) -> Vec<f64> {
    StandardNormal.sample_iter(Xoshiro256PlusPlus::seed_from_u64(seed)).take(length).collect()
}

/// `values` at the indices from 0, with no cycle.
pub fn samples(values: &[f64]) -> Vec<Sample> {
    (0..).zip(values).map(|(index, &value)| Sample::new(f64::from(index), f64::from(index), value)).collect()
}

/// A bin for each value, with its second difference.
pub fn bins(values: &[f64]) -> Vec<Bin> {
    let roughness = |at: usize| (values[at] - 2.0 * values[at - 1] + values[at - 2]).abs() / 6_f64.sqrt();
    samples(values).iter().enumerate().map(|(at, sample)| Bin::of(sample, (at >= 2).then(|| roughness(at)))).collect()
}
