//! The evidence that a channel's spread changed: a quasi-likelihood ratio on the sizes of its second differences.
//!
//! The sizes are taken as gamma variables, and the ratio is divided by their measured overdispersion. Heavy tails and
//! bursts of noise both show up there, and so both weaken the evidence.

use std::ops::Range;

use super::IMPOSSIBLE;
use crate::adaptive::history::{Bin, pooled};
use crate::adaptive::tuning;
use crate::numeric::lanes::{greater, quick_ln};
use crate::numeric::stats::argmax;

/// The overdispersion is measured on blocks of at least this many, since neighbouring differences share values.
const BLOCK: f64 = 4.0;
/// This share of the mean is added to every size, so that a few equal values are not infinite evidence.
const PADDING: f64 = 0.1;

/// For each bin in `splits`, the log Bayes factor of a change just before it.
pub fn weigh(bins: &[Bin], grain: f64, splits: Range<usize>) -> Vec<f64> {
    let mut factors = vec![IMPOSSIBLE; bins.len()];
    let Some(whole) = pooled(bins).filter(|whole| whole.roughness > crate::channel::ROUNDING * whole.mean.abs()) else {
        return factors;
    };
    let (count, per_mean) = (f64::from(whole.differences), 1.0 / greater(whole.roughness, f64::MIN_POSITIVE));
    let padding = greater(PADDING, grain / 12_f64.sqrt() * per_mean);
    let size = |bin: &Bin| bin.roughness * per_mean + padding;

    // For each bin, the number and the sum of the sizes before it.
    let mut running = (0.0, 0.0);
    let add = |bin: &Bin| {
        let next = (running.0 + f64::from(bin.differences), running.1 + f64::from(bin.differences) * size(bin));
        std::mem::replace(&mut running, next)
    };
    let totals: Vec<(f64, f64)> = bins.iter().map(add).collect();
    let means = |at: usize| [totals[at].1 / totals[at].0, (running.1 - totals[at].1) / (count - totals[at].0)];
    let null = count * quick_ln(running.1 / count);
    for at in splits.clone().filter(|&at| totals[at].0 >= 2.0 * BLOCK && count - totals[at].0 >= 2.0) {
        let [before, after] = means(at);
        factors[at] = null - totals[at].0 * quick_ln(before) - (count - totals[at].0) * quick_ln(after);
    }

    let peak = argmax(&factors);
    let (fitted, (mut pearson, mut blocks, mut held, mut excess)) = (means(peak), (0.0, 0.0, 0.0, 0.0));
    for (at, bin) in bins.iter().enumerate() {
        held += f64::from(bin.differences);
        excess += f64::from(bin.differences) * (size(bin) / fitted[usize::from(at >= peak)] - 1.0);
        if held >= BLOCK {
            (pearson, blocks, held, excess) = (pearson + excess * excess / held, blocks + 1.0, 0.0, 0.0);
        }
    }
    let information = |at: usize| totals[at].0 * (count - totals[at].0) / count;
    // Normal noise has a dispersion of about 1.
    let dispersion = greater(1.0, pearson / greater(blocks - 2.0, 1.0));
    let temper = 1.0 / (dispersion * (1.0 + information(peak) / tuning::SPREAD_WEIGHT));
    for at in splits.clone() {
        if factors[at] > IMPOSSIBLE {
            let ratio = factors[at] * temper;
            factors[at] = ratio - 0.5 * quick_ln(1.0 + information(at) * temper + 2.0 * greater(ratio, 0.0));
        }
    }
    // A second difference is large if any of its three values is noisy, so the noisy side seems one value longer.
    let (rises, seen) = (fitted[1] > fitted[0], factors.clone());
    for at in splits.filter(|&at| bins[at].count == 1.0 && bins[at - 1].count == 1.0) {
        factors[at] = seen.get(if rises { at - 1 } else { at + 1 }).copied().unwrap_or(IMPOSSIBLE);
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bins;

    #[test]
    fn two_exact_sizes_give_the_gamma_likelihood_ratio() {
        let mut bins = bins(&[0.0; 60]);
        for (at, bin) in bins.iter_mut().enumerate() {
            (bin.roughness, bin.differences) = (if at < 40 { 1.0 } else { 4.0 }, 1.0);
        }
        let factors = weigh(&bins, 0.0, 4..57);
        // The mean size is 2, so each is padded by 0.2.
        let (information, deviance) =
            (40.0 * 20.0 / 60.0, 60.0 * 2.2_f64.ln() - 40.0 * 1.2_f64.ln() - 20.0 * 4.2_f64.ln());
        let temper = 1.0 / (1.0 + information / tuning::SPREAD_WEIGHT);
        let expected = deviance * temper - 0.5 * (1.0 + (information + 2.0 * deviance) * temper).ln();
        assert_eq!(argmax(&factors), 41);
        assert!((factors[41] - expected).abs() < 0.01);
    }
}
