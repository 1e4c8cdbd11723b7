//! Whether a fold shows a cycle, or only chance, wander or a level that steps.

use super::fold::Fold;
use super::grid::Strip;
use super::profile::Profile;
use crate::adaptive::tuning;
use crate::numeric::lanes;
use crate::numeric::lanes::{greater, quick_ln};
use crate::numeric::stats::{RunningSums, differences, mean_size};

/// How much `values` move over an eighth of a `period`, once averaged over a twelfth, and in how many independent
/// places that was measured. Moves are compared rather than values, since one step or some wander shifts many values.
pub fn movement(values: &[f64], period: f64) -> (f64, f64) {
    let [width, lag] = [12.0, 8.0].map(|parts| ((period / parts).round_ties_even() as usize).max(1));
    let (sums, starts) = (RunningSums::new(values), 0..(values.len() + 1).saturating_sub(width));
    let means: Vec<f64> = starts.map(|start| sums.mean(start as f64, (start + width) as f64)).collect();
    let (size, count) = mean_size(&differences(&means, lag));
    (size, count / width as f64)
}

/// The Laplace log likelihood ratio of predicting each round from the others, against predicting nothing.
pub fn evidence(fold: &Fold, entries: f64) -> f64 {
    let ((without, count), (with, _)) = (movement(&fold.deviations, entries), movement(&fold.held_out, entries));
    if without > 0.0 { count * quick_ln(without / greater(with, 1e-9 * without)) } else { 0.0 }
}

/// Whether the latest round and most others are predicted. Two events that happen to line up are no cycle.
pub fn most_rounds_agree(fold: &Fold, entries: f64) -> bool {
    let length = (entries.round_ties_even() as usize).max(1);
    let (mut agreeing, mut rounds) = (0.0, 0.0);
    for (deviations, held_out) in fold.deviations.rchunks_exact(length).zip(fold.held_out.rchunks_exact(length)) {
        let (without, with) = (movement(deviations, entries).0, movement(held_out, entries).0);
        if with < tuning::CYCLE_GAIN * without {
            agreeing += 1.0;
        } else if rounds == 0.0 && !without.is_nan() {
            return false;
        }
        rounds += f64::from(!without.is_nan());
    }
    agreeing >= 0.7 * rounds
}

/// Whether flat levels leave nothing but white noise of the `strip`, and fit it better than the `coarse` profile does.
/// The levels come from binary segmentation. Each cut and each value of the profile pays for its fit, and the profile's
/// pay double, so that a level which steps at even intervals is read as steps.
pub fn is_staircase(strip: &Strip, fold: &Fold, coarse: &Profile) -> bool {
    if coarse.period < tuning::LEVEL_LENGTH {
        return false;
    }
    let mut values = strip.unexplained();
    values.retain(|value| !value.is_nan());
    let (count, shortest, sums) =
        (values.len(), (tuning::LEVEL_LENGTH / strip.width).ceil() as usize, RunningSums::new(&values));
    let moves = differences(&values, 1);
    let variance = lanes::dot(&moves, &moves) / (2 * count) as f64;
    let (mut cost, mut spans) = (0.0, vec![(0, count)]);
    while let Some((start, end)) = spans.pop() {
        let (from, to) = (start as f64, end as f64);
        let mut best = (2.0 * quick_ln(count as f64) * variance, None);
        // The strip's own ends may cut a level short.
        for at in start + if start > 0 { shortest } else { 1 }..(end + 1).saturating_sub(if end < count {
            shortest
        } else {
            1
        }) {
            let cut = at as f64;
            let gain = (sums.mean(from, cut) - sums.mean(cut, to)).powi(2) * (cut - from) * (to - cut) / (to - from);
            best = if gain > best.0 { (gain, Some(at)) } else { best };
        }
        if let Some(at) = best.1 {
            cost += variance;
            spans.extend([(start, at), (at, end)]);
        } else {
            let mean = sums.mean(from, to);
            cost += values[start..end].iter().map(|value| (value - mean).powi(2)).sum::<f64>();
        }
    }
    let square = |at: usize| (fold.deviations[at] - coarse.at(strip.slot(at))).powi(2);
    let of_cycle: f64 = (0..fold.deviations.len()).map(square).filter(|square| !square.is_nan()).sum();
    cost <= of_cycle + 2.0 * coarse.values.len() as f64 * variance && cost < 1.25 * variance * count as f64
}
