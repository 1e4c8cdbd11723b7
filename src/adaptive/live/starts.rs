//! The posterior over where the current segment started, from the changes' probabilities and the spread of their places.

use serde::{Deserialize, Serialize};

use crate::numeric::lanes::{clip, greater, quick_exp, quick_ln};
use crate::numeric::stats::{keep_highest, sort_by_number};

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

/// The probability of a start at `index` is `height`, and its logarithm falls by `decay` with each row on either side.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Peak {
    index: f64,
    height: f64,
    decay: f64,
}

/// The posterior as it stood at the index `now`. It is spelled out only when it is asked for.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Starts {
    peaks: Vec<Peak>,
    now: f64,
}

impl Starts {
    pub fn certain(index: f64) -> Self {
        let mut starts = Self::default();
        starts.set([Start::certain(index)].into_iter(), index, 1);
        starts
    }

    /// Each of the `starts`, which are in order, has what the later ones leave. The `most` runs must be able to hold it.
    pub fn set(&mut self, starts: impl DoubleEndedIterator<Item = Start>, now: f64, most: usize) {
        self.peaks.clear();
        self.now = now;
        let mut left = 1.0;
        for Start { index, probability, peak } in starts.rev().filter(|start| (0.0..=now).contains(&start.index)) {
            let peak = clip(peak, 3.0 / most as f64, 1.0 - 1e-12);
            let ratio = (1.0 - peak) / (1.0 + peak);
            let decay = -libm::log(ratio);
            // The sum of two geometric series, which end with the stream.
            let beyond = quick_exp(-decay * (index + 1.0)) + quick_exp(-decay * (now - index + 1.0));
            let height = left * probability * (1.0 - ratio) / (1.0 + ratio - beyond);
            self.peaks.push(Peak { index, height, decay });
            left *= 1.0 - probability;
        }
    }

    fn mass(&self, index: f64) -> f64 {
        self.peaks.iter().map(|peak| peak.height * quick_exp(-peak.decay * (index - peak.index).abs())).sum()
    }

    /// The likeliest index. It is at a peak, since the mass is convex between them.
    pub fn likeliest(&self) -> f64 {
        let masses = self.peaks.iter().map(|peak| (peak.index, self.mass(peak.index)));
        masses.fold((self.now, 0.0), |best, next| if next.1 >= best.1 { next } else { best }).0
    }

    /// The `most` likeliest indices, each once and with its share of their probability.
    pub fn runs(&self, most: usize) -> Vec<(f64, f64)> {
        let near = |&Peak { index, decay, .. }: &Peak| {
            let reach = clip(-quick_ln(NEGLIGIBLE) / decay, 0.0, most as f64) as i32;
            (-reach..=reach).map(move |offset| index + f64::from(offset))
        };
        let indices = self.peaks.iter().flat_map(near).filter(|index| (0.0..=self.now).contains(index));
        let mut runs: Vec<(f64, f64)> =
            indices.map(|index| (index, self.mass(index))).filter(|run| run.1 > 0.0).collect();
        sort_by_number(&mut runs, |run| run.0);
        runs.dedup_by_key(|run| run.0);
        let masses: Vec<f64> = runs.iter().map(|run| run.1).collect();
        keep_highest(&mut runs, &masses, most);
        let total = greater(runs.iter().map(|run| run.1).sum(), f64::MIN_POSITIVE);
        runs.into_iter().map(|(index, mass)| (index, mass / total)).collect()
    }

    pub fn is_sound(&self, next_index: u64) -> bool {
        (0.0..next_index.max(1) as f64).contains(&self.now)
            && self.peaks.iter().all(|peak| (0.0..=self.now).contains(&peak.index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn starts_that_overlap_share_each_index_and_sum_to_one() {
        let (later, mut starts) = (|index| Start { index, probability: 0.5, peak: 0.5 }, Starts::default());
        starts.set([Start::certain(0.0), later(50.0), later(52.0)].into_iter(), 100.0, 64);
        let runs = starts.runs(64);
        assert!(runs.is_sorted_by(|a, b| a.0 < b.0));
        assert!((runs.iter().map(|run| run.1).sum::<f64>() - 1.0).abs() < 1e-12);
        assert!(runs[0].0 == 0.0 && (runs[0].1 - 0.25).abs() < 1e-3);
        // The last start has 1/4 of its own there, and a ninth of the 1/8 that the one before has at its peak.
        assert_eq!(starts.likeliest(), 52.0);
        assert!((starts.mass(52.0) - 0.25 - 0.125 / 9.0).abs() < 1e-4);
    }
}
