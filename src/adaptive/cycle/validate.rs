//! Whether a fold shows a cycle, or only chance, wander or a level that steps.

use super::fold::Fold;
use super::grid::Strip;
use super::profile::Profile;
use crate::adaptive::held::LEVEL_LENGTH;
use crate::numeric::lanes;
use crate::numeric::lanes::{Lanes, greater, quick_ln};
use crate::numeric::stats::{RunningSums, differences, mean_size, select};

/// No shorter period is sought, in slots.
pub const SHORTEST_PERIOD: f64 = 3.5;
/// A round is predicted by the others if they leave less than this share of its moves.
const CYCLE_GAIN: f64 = 0.85;

/// How much `values` move over an eighth of a `period`, once averaged over a twelfth, and in how many independent
/// places that was measured. Moves are compared rather than values, since one step or some wander shifts many values.
pub fn movement(values: &[f64], period: f64) -> (f64, f64) {
    let [width, lag] = [12.0, 8.0].map(|parts| ((period / parts).round_ties_even() as usize).max(1));
    let means = RunningSums::new(values).means(width as f64);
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
        if with < CYCLE_GAIN * without {
            agreeing += 1.0;
        } else if rounds == 0.0 && !without.is_nan() {
            return false;
        }
        rounds += f64::from(!without.is_nan());
    }
    agreeing >= 0.7 * rounds
}

/// How many times a `profile` repeats within its round, with a `likeness` from 0 to 1. Four days are no cycle, though one may be.
pub fn repeats(profile: &Profile, likeness: f64) -> Option<f64> {
    let power = lanes::dot(&profile.values, &profile.values);
    let does_repeat = |&times: &f64| {
        let shifted = |at: usize, nth: u32| profile.at(profile.slot(at) + f64::from(nth) * profile.period / times);
        let shared = |at: usize| (0..times as u32).map(|nth| shifted(at, nth)).sum::<f64>() / times;
        let shared_power: f64 = (0..profile.values.len()).map(|at| shared(at).powi(2)).sum();
        // By chance, the mean of the parts keeps 1 / times of the power.
        shared_power / power > 1.0 / times + likeness * (1.0 - 1.0 / times)
    };
    (2..=8).rev().map(f64::from).filter(|times| profile.period / times >= SHORTEST_PERIOD).find(does_repeat)
}

/// Whether a `profile` is all but flat save for a point or two. Spikes are passed over anyway, and as no two are of one
/// height, taking out their average would only add to them.
pub fn is_only_spikes(profile: &Profile) -> bool {
    let (values, count) = (&profile.values, profile.values.len());
    let usual = select(&mut values.clone(), 0.5);
    let median = |at: usize| select(&mut [0, 1, 2, 3, 4].map(|nth| values[(at + nth) % count]), 0.5);
    let lasting: f64 = (0..count).map(|at| (median(at) - usual).powi(2)).sum();
    profile.period >= LEVEL_LENGTH
        && profile.period < 2.0 * count as f64
        && lasting < 0.001 * lanes::dot(values, values)
}

/// Whether the `strip` is better read as a level that steps, than as the `coarse` profile of its `fold`.
pub fn is_staircase(strip: &Strip, fold: &Fold, coarse: &Profile) -> bool {
    if coarse.period < LEVEL_LENGTH {
        return false;
    }
    let mut values = strip.unexplained();
    values.retain(|value| !value.is_nan());
    let (count, moves) = (values.len() as f64, differences(&values, 1));
    let variance = lanes::dot(&moves, &moves) / (2.0 * count);
    let square = |at: usize| (fold.deviations[at] - coarse.at(strip.slot(at))).powi(2);
    let of_cycle: f64 = (0..fold.deviations.len()).map(square).filter(|square| !square.is_nan()).sum();
    let lengths = [LEVEL_LENGTH - 1.0, 2.0 * coarse.period].map(|slots| (slots / strip.width).ceil() as usize);

    let rounds = count * strip.width / coarse.period;
    // A cut must stand out from white noise, and explain a third of what the profile leaves of a round.
    let by_chance = 2.0 * quick_ln(count) * variance;
    let penalty = greater(by_chance, of_cycle / rounds / 3.0);
    let [(clear_left, clear_cuts), (left, cuts)] = fit_levels(&values, lengths, [penalty, by_chance]);
    let is_better = clear_left + clear_cuts * penalty < of_cycle;
    // A few levels that leave only white noise win a tie, so that even steps are steps.
    let (tied, cost) = (of_cycle + 2.0 * coarse.values.len() as f64 * variance, left + cuts * variance);
    is_better || (cuts < 4.5 * rounds && cost < tied && cost < 1.25 * variance * count)
}

/// The residual sum of squares and the number of cuts of the best flat levels, by optimal partitioning with each of two
/// `penalties`. The ends of the `values` may cut a level short.
fn fit_levels(values: &[f64], [shortest, longest]: [usize; 2], penalties: [f64; 2]) -> [(f64, f64); 2] {
    let reciprocals: Vec<f64> = (0..=longest.min(values.len())).map(|length| 1.0 / length as f64).collect();
    // Up to each position: the sum of the values, what the best levels explain less their penalties, and their number.
    let (mut best, penalties) = (vec![(0.0, Lanes::ZERO, Lanes::ZERO)], Lanes::from(penalties));
    for (end, value) in (1_usize..).zip(values) {
        let (sum, first) = (best[end - 1].0 + value, end.saturating_sub(longest));
        let last = if end == values.len() { end - 1 } else { end.saturating_sub(shortest) };
        let (mut gain, mut levels) = (Lanes::splat(f64::MIN), Lanes::ZERO);
        for (start, reciprocal) in best[..=last].iter().skip(first).zip(reciprocals[..=end - first].iter().rev()) {
            let own = start.1 + (sum - start.0).powi(2) * reciprocal;
            (gain, levels) = (gain.fast_max(own), own.simd_ge(gain).select(start.2, levels));
        }
        best.push((sum, gain - penalties, levels + 1.0));
    }
    let (_, gain, levels) = best[values.len()];
    let left = lanes::dot(values, values) - gain - levels * penalties;
    [0, 1].map(|nth| (left.to_array()[nth], levels.to_array()[nth] - 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_is_made_only_where_it_explains_more_than_its_penalty() {
        // The first cut explains 5 × 10 / 15 × 9² = 270, and the second 5 × 5 / 10 × 2² = 10.
        let values = [[0.0; 5], [8.0; 5], [10.0; 5]].concat();
        for (found, (left, cuts)) in
            fit_levels(&values, [3, 15], [11.0, 9.0]).into_iter().zip([(10.0, 1.0), (0.0, 2.0)])
        {
            assert!((found.0 - left).abs() < 1e-9 && found.1 == cuts, "{found:?}");
        }
    }
}
