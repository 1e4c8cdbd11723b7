//! The evidence that a sequence of labels, classes or categories, changes its shares at a split.

use super::make_room;
use crate::lanes::quick_ln;

/// The weight of the Dirichlet prior, which is centred on the shares of the whole sequence.
const PRIOR_WEIGHT: f64 = 4.0;

#[derive(Debug, Default)]
pub struct LabelScan {
    /// For each split, the log Bayes factor of a change there, taking the labels as independent.
    pub evidence: Vec<f64>,
    totals: Vec<f64>,
    counts: Vec<f64>,
}

impl LabelScan {
    pub fn reserve(&mut self, count: usize) {
        for values in [&mut self.evidence, &mut self.totals, &mut self.counts] {
            make_room(values, count + 1);
        }
    }

    pub fn scan(&mut self, labels: &[f64]) {
        let (count, distinct) = (labels.len(), labels.iter().map(|&label| label as usize + 1).max().unwrap_or(0));
        tally(&mut self.totals, distinct, labels);
        self.evidence.clear();
        self.evidence.resize(count + 1, 0.0);
        // A pass forwards gives the likelihood of what lies before each split, and a pass backwards of what lies after.
        let (mut likelihood, prior_per_label) = (0.0, PRIOR_WEIGHT / count as f64);
        for forwards in [true, false] {
            tally(&mut self.counts, distinct, &[]);
            likelihood = 0.0;
            for seen in 0..count {
                let (at, split) = if forwards { (seen, seen + 1) } else { (count - 1 - seen, count - 1 - seen) };
                let label = labels[at] as usize;
                let weight = self.counts[label] + prior_per_label * self.totals[label];
                likelihood += quick_ln(weight / (seen as f64 + PRIOR_WEIGHT));
                self.counts[label] += 1.0;
                self.evidence[split] += likelihood;
            }
        }
        self.evidence.iter_mut().for_each(|evidence| *evidence -= likelihood);
    }

    /// How many of the labels last scanned carry the information of one, given how seldom they switch on each side.
    pub fn persistence(&mut self, labels: &[f64], at: usize) -> f64 {
        let (mut switches, mut expected) = (1.0, 1.0);
        for side in [&labels[..at], &labels[at..]] {
            tally(&mut self.counts, self.totals.len(), side);
            let count = side.len() as f64;
            expected += count - self.counts.iter().map(|seen| seen * seen).sum::<f64>() / count;
            switches += side.windows(2).filter(|pair| pair[0] != pair[1]).count() as f64;
        }
        (2.0 * expected / switches - 1.0).max(1.0)
    }
}

fn tally(counts: &mut Vec<f64>, distinct: usize, labels: &[f64]) {
    counts.clear();
    counts.resize(distinct, 0.0);
    labels.iter().for_each(|&label| counts[label as usize] += 1.0);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_evidence_is_a_ratio_of_dirichlet_multinomial_likelihoods() {
        let mut scan = LabelScan::default();
        scan.scan(&[0.0, 0.0, 1.0, 1.0]);
        // Each label has prior weight 2.
        let (side, whole): (f64, f64) = (2.0 / 4.0 * 3.0 / 5.0, 2.0 / 4.0 * 3.0 / 5.0 * 2.0 / 6.0 * 3.0 / 7.0);
        assert!((scan.evidence[2] - (side * side / whole).ln()).abs() < 1e-4);
    }
}
