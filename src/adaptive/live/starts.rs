//! The posterior over where the current segment started, from the changes' probabilities and the spread of their places.

use serde::{Deserialize, Serialize};

use crate::numeric::lanes::{clip, lesser};
use crate::numeric::stats::keep_highest;

/// A start that is this much less likely than the likeliest of its change is left out.
const NEGLIGIBLE: f64 = 1e-3;

/// A change that may have started the current segment.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Start {
    pub index: f64,
    /// The probability of the change, and that of `index` itself given the change.
    pub probability: f64,
    pub peak: f64,
}

impl Start {
    pub fn certain(index: f64) -> Self {
        Self { index, probability: 1.0, peak: 1.0 }
    }
}

/// The `most` likeliest indices up to `now`, each once and with its probability. The `starts` are in order.
pub fn runs(starts: &[Start], now: f64, most: usize) -> Vec<(f64, f64)> {
    let (mut runs, mut left) = (Vec::new(), 1.0);
    for start in starts.iter().rev() {
        // The mass falls away geometrically on both sides.
        let (peak, first) = (clip(start.peak, 1e-3, 1.0), runs.len());
        let (ratio, mut weight, mut distance) = ((1.0 - peak) / (1.0 + peak), 1.0, 0.0);
        runs.push((start.index, 1.0));
        while weight * ratio > NEGLIGIBLE && runs.len() - first < most {
            (weight, distance) = (weight * ratio, distance + 1.0);
            let sides = [start.index - distance, start.index + distance];
            runs.extend(sides.into_iter().filter(|index| (0.0..=now).contains(index)).map(|index| (index, weight)));
        }
        let scale = left * start.probability / runs[first..].iter().map(|run| run.1).sum::<f64>();
        runs[first..].iter_mut().for_each(|run| run.1 *= scale);
        left *= 1.0 - lesser(start.probability, 1.0);
    }
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    runs.dedup_by(|later, earlier| later.0 == earlier.0 && (earlier.1 += later.1, true).1);
    let weights: Vec<f64> = runs.iter().map(|run| run.1).collect();
    keep_highest(&mut runs, &weights, most);
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn starts_that_overlap_share_each_index_and_sum_to_one() {
        let later = |index| Start { index, probability: 0.5, peak: 0.5 };
        let runs = runs(&[Start::certain(0.0), later(50.0), later(52.0)], 100.0, 64);
        assert!(runs.is_sorted_by(|a, b| a.0 < b.0));
        assert!((runs.iter().map(|run| run.1).sum::<f64>() - 1.0).abs() < 1e-12);
        assert_eq!(runs[0], (0.0, 0.25));
    }
}
