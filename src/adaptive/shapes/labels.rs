//! The evidence that a sequence of labels, classes or categories, changes its shares.
//!
//! It is the paper's run-length recursion on labels, for runs with at most one change between them.

use crate::adaptive::decision::Finding;
use crate::adaptive::effect::Effect;
use crate::adaptive::tuning;
use crate::numeric::lanes::{clip, greater, quick_exp, quick_ln};
use crate::numeric::stats::argmax;

/// The weight of the Dirichlet prior, which is centred on the shares of the whole sequence.
const PRIOR_WEIGHT: f64 = 4.0;

/// The case for one change among some `labels` at these `indices`, in a segment that has had `age` rows, if its odds are
/// above the `least`.
pub fn find(labels: &[u16], indices: &[f64], shortest: usize, age: f64, least: f64) -> Option<Finding> {
    let mut factors = weigh(labels, shortest);
    // A segment is expected to be about as long as this one has been.
    let odds_of = |total: f64| quick_ln(total / clip(age, 32.0, 4096.0) + f64::MIN_POSITIVE) - tuning::LABEL_COST;
    // Damaged state can make the odds NaN.
    if labels.is_empty() || odds_of(factors.iter().sum()) <= least {
        return None;
    }
    temper(&mut factors, labels);
    let total: f64 = factors.iter().sum();
    let odds = odds_of(total);
    if odds <= least {
        return None;
    }
    let best = argmax(&factors);
    let quantile =
        |mut share: f64| factors.iter().position(|factor| (share -= factor / total, share <= 0.0).1).unwrap_or(best);
    let (index, interval) = (indices[best], (indices[quantile(0.025).min(best)], indices[quantile(0.975).max(best)]));
    Some(Finding {
        index,
        interval,
        reach: greater(index - interval.0, interval.1 - index),
        peak: factors[best] / total,
        odds,
        effect: Effect { amount: share_moved(labels, best), ..Effect::default() },
        ..Finding::default()
    })
}

fn tally(labels: &[u16], distinct: usize) -> Vec<f64> {
    let mut counts = vec![0.0; distinct];
    labels.iter().for_each(|&label| counts[usize::from(label)] += 1.0);
    counts
}

fn distinct(labels: &[u16]) -> usize {
    labels.iter().max().map_or(0, |&last| usize::from(last) + 1)
}

/// For each label, the Bayes factor of a change just before it, or 0 where a side would have under `shortest`.
pub fn weigh(labels: &[u16], shortest: usize) -> Vec<f64> {
    let (count, distinct) = (labels.len() as f64, distinct(labels));
    // Each label's weight on the two sides, with the prior's.
    let sides = |seen: f64| [0.0, seen].map(|own| own + seen * PRIOR_WEIGHT / count);
    let mut weights: Vec<[f64; 2]> = tally(labels, distinct).into_iter().map(sides).collect();
    let (mut factor, mut before) = (1.0, 0.0);
    // As the split passes a label, that is predicted by those before it, and no longer by those after.
    let pass = |(at, &label): (usize, &u16)| {
        let ([left, right], own) = (&mut weights[usize::from(label)], factor);
        *right -= 1.0;
        factor *= *left * (count - before - 1.0 + PRIOR_WEIGHT) / (*right * (before + PRIOR_WEIGHT));
        (*left, before) = (*left + 1.0, before + 1.0);
        if at < shortest || at + shortest > labels.len() { 0.0 } else { own }
    };
    labels.iter().enumerate().map(pass).collect()
}

/// Weakens the `factors` that favour a change, by as much as the `labels` come in runs.
pub fn temper(factors: &mut [f64], labels: &[u16]) {
    let power = 1.0 / variance_inflation(labels, argmax(factors), distinct(labels));
    factors
        .iter_mut()
        .filter(|factor| **factor > 1.0)
        .for_each(|factor| *factor = quick_exp(power * quick_ln(*factor)));
}

/// How many labels carry the information of one, given how seldom they switch on each side of `split`.
fn variance_inflation(labels: &[u16], split: usize, distinct: usize) -> f64 {
    let (mut switches, mut expected) = (1.0, 1.0);
    for side in [&labels[..split], &labels[split..]] {
        let count = side.len() as f64;
        expected += count - tally(side, distinct).iter().map(|seen| seen * seen).sum::<f64>() / greater(count, 1.0);
        switches += side.windows(2).filter(|pair| pair[0] != pair[1]).count() as f64;
    }
    greater(2.0 * expected / switches - 1.0, 1.0)
}

/// The share of the labels that would have to move to make the two sides of `split` alike: their total variation.
pub fn share_moved(labels: &[u16], split: usize) -> f64 {
    let (before, after) = labels.split_at(split.min(labels.len()));
    let [was, is] = [before, after].map(|side| tally(side, distinct(labels)));
    let share = |count: f64, side: &[u16]| count / side.len().max(1) as f64;
    was.iter().zip(is).map(|(&was, is)| greater(share(is, after) - share(was, before), 0.0)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_evidence_is_a_ratio_of_dirichlet_multinomial_likelihoods() {
        // Each label has prior weight 2.
        let (side, whole): (f64, f64) = (2.0 / 4.0 * 3.0 / 5.0, 2.0 / 4.0 * 3.0 / 5.0 * 2.0 / 6.0 * 3.0 / 7.0);
        assert!((weigh(&[0, 0, 1, 1], 1)[2] - side * side / whole).abs() < 1e-4);
    }

    #[test]
    fn the_share_moved_is_the_total_variation() {
        assert_eq!(share_moved(&[0, 0, 0, 1, 1, 2], 4), 0.75);
    }

    #[test]
    fn no_labels_show_no_change_whatever_their_age() {
        for age in [0.0, 100.0, f64::NAN] {
            assert!(find(&[], &[], 5, age, 0.0).is_none());
        }
    }
}
