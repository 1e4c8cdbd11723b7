//! Whether a fold shows a cycle, or only chance, wander or a level that steps.

use super::fold::Fold;
use super::grid::Strip;
use super::profile::Profile;
use crate::adaptive::held::LEVEL_LENGTH;
use crate::numeric::lanes;
use crate::numeric::lanes::{greater, quick_ln};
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
    let penalty = greater(2.0 * quick_ln(count) * variance, of_cycle / rounds / 3.0);
    let (left, cuts) = fit_levels(&values, lengths, penalty);
    let is_better = left + cuts * penalty < of_cycle;
    let (left, cuts) = fit_levels(&values, lengths, 2.0 * quick_ln(count) * variance);
    // A few levels that leave only white noise win a tie, so that even steps are steps.
    let (tied, cost) = (of_cycle + 2.0 * coarse.values.len() as f64 * variance, left + cuts * variance);
    is_better || (cuts < 4.5 * rounds && cost < tied && cost < 1.25 * variance * count)
}

/// The residual sum of squares and the number of cuts of the best flat levels, by optimal partitioning with this
/// `penalty`. The ends of the `values` may cut a level short.
fn fit_levels(values: &[f64], [shortest, longest]: [usize; 2], penalty: f64) -> (f64, f64) {
    let (sums, mut best) = (RunningSums::new(values), vec![(0.0, -1.0)]);
    for end in 1..=values.len() {
        let last = if end == values.len() { end - 1 } else { end.saturating_sub(shortest) };
        let ending = |start: usize| {
            let (explained, cuts): (f64, f64) = best[start];
            (explained + sums.mean(start as f64, end as f64).powi(2) * (end - start) as f64, cuts + 1.0)
        };
        let gain = |&(explained, cuts): &(f64, f64)| explained - cuts * penalty;
        let fits = (end.saturating_sub(longest)..=last).map(ending);
        best.push(fits.max_by(|a, b| gain(a).total_cmp(&gain(b))).unwrap_or_default());
    }
    let (explained, cuts) = best[values.len()];
    (lanes::dot(values, values) - explained, cuts)
}
