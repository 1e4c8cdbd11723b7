//! Data for unit tests.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, StandardNormal};

use crate::adaptive::history::{Bin, Sample};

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
    let mut bins: Vec<Bin> = samples(values).iter().map(Bin::of).collect();
    for (bin, three) in bins.iter_mut().skip(1).zip(values.windows(3)) {
        (bin.roughness, bin.differences) = ((three[0] - 2.0 * three[1] + three[2]).abs() / 6_f64.sqrt(), 1.0);
    }
    bins
}
