//! A profile from a strip of history: its rounds laid over one another, and averaged robustly.

use super::grid::Strip;
use super::profile::{Phase, Profile};
use crate::calendar::{DAY, MONTH};
use crate::numeric::lanes;
use crate::numeric::lanes::{Lanes, clip, greater, lesser};
use crate::numeric::stats::{RunningSums, differences, mean_size, select, size_quantile};

pub struct Fold {
    pub profile: Profile,
    /// What the known cycles were multiplied by to fit this strip.
    pub known_factor: f64,
    /// The values, less their moving mean and the known cycles.
    pub deviations: Vec<f64>,
    /// Those, less the profile of all the other rounds.
    pub held_out: Vec<f64>,
    /// How far each was trusted, from 0 to 1.
    trust: Vec<f64>,
}

/// `values` less their mean over one centred `period`. At the ends, that mean is extended along the overall trend.
fn detrend(values: &[f64], period: f64) -> Vec<f64> {
    let period = lesser(period, values.len() as f64);
    let (means, last) = (RunningSums::new(values).means(period), (values.len() as f64 - period).floor());
    let slope = (means[last as usize] - means[0]) / greater(last, 1.0);
    let slope = if slope.is_nan() { 0.0 } else { slope };
    let deviation = |(at, value): (i32, &f64)| {
        let centred = f64::from(at) + 0.5 - period / 2.0;
        let from = clip(centred, 0.0, last);
        let (before, after) = (means[from as usize], means[from.ceil() as usize]);
        value - before - (after - before) * (from - from.floor()) - slope * (centred - from)
    };
    (0..).zip(values).map(deviation).collect()
}

/// Σab and Σbb over the pairs that are both present.
fn products(a: &[f64], b: &[f64]) -> [f64; 2] {
    lanes::sums(a, b, |a, b| {
        let present: Lanes = (a * b).simd_eq(a * b);
        [(a * b) & present, (b * b) & present]
    })
}

/// The median at each of `count` phases. A phase with no values takes that of the one before.
fn medians(values: &[f64], phases: &[Phase], count: usize) -> Vec<f64> {
    let room = values.len().div_ceil(count) + 2;
    let (mut columns, mut filled) = (vec![0.0; count * room], vec![0; count]);
    for (&value, phase) in values.iter().zip(phases) {
        let nearest = if phase.part < 0.5 { phase.before } else { phase.after };
        if !value.is_nan() && filled[nearest] < room {
            columns[nearest * room + filled[nearest]] = value;
            filled[nearest] += 1;
        }
    }
    let median = |at: usize| {
        let column = &mut columns[at * room..][..filled[at]];
        let upper = select(column, 0.5);
        // Selecting leaves the smaller half in front.
        if column.len() % 2 == 1 { upper } else { (upper + lanes::extremes(&column[..column.len() / 2]).1) / 2.0 }
    };
    let mut medians: Vec<f64> = (0..count).map(median).collect();
    let mut last = filled.iter().rposition(|&held| held > 0).map_or(0.0, |at| medians[at]);
    for (median, held) in medians.iter_mut().zip(filled) {
        last = if held > 0 { *median } else { last };
        *median = last;
    }
    medians
}

/// A weight for each residual that falls to 0 where a stretch lies off the profile, so that an odd day leaves no echo.
fn trust(clipped: &[f64], period: f64) -> Vec<f64> {
    let reach = ((period / 16.0) as usize).min(clipped.len().saturating_sub(1) / 2);
    let means = RunningSums::new(clipped).means((2 * reach + 1) as f64);
    let per_usual = 1.0 / greater(3.0 * size_quantile(&means, 0.7), f64::MIN_POSITIVE);
    let local = (0..clipped.len()).map(|at| means[at.saturating_sub(reach).min(means.len() - 1)]);
    local.map(|local| 1.0 / (1.0 + (local * per_usual).powi(2).powi(2))).collect()
}

impl Fold {
    /// Folds `strip` at a `period` in slots: a median at each phase, then one step of an M-estimator.
    pub fn new(strip: &Strip, period: f64) -> Self {
        let entries = period / strip.width;
        let mut deviations = detrend(&strip.values, entries);
        let [shared, known] = products(&deviations, &strip.known);
        let known_factor = if known > 0.0 { clip(shared / known, 1.0 / 3.0, 3.0) } else { 1.0 };
        deviations.iter_mut().zip(&strip.known).for_each(|(value, known)| *value -= known_factor * known);

        // The longest month must have a phase for each of its days.
        let months = strip.months.filter(|months| months.have(period));
        let longest = if months.is_some() { entries * 31.0 * DAY / MONTH } else { entries };
        let count = (longest.round_ties_even() as usize).clamp(2, deviations.len().max(2));
        let profile = Profile { period, start: strip.start, values: Vec::new(), months };
        let phases: Vec<Phase> =
            (0..deviations.len()).map(|at| Phase::new(profile.rounds(strip.slot(at)), count)).collect();
        let mut values = medians(&deviations, &phases, count);
        let mut held_out: Vec<f64> =
            deviations.iter().zip(&phases).map(|(value, phase)| value - phase.read(&values)).collect();
        let limit = 1.5 * size_quantile(&held_out, 0.8);
        let clipped = |limit: f64| held_out.iter().map(|&residual| clip(residual, -limit, limit)).collect::<Vec<_>>();
        let (trust, clipped) = (trust(&clipped(2.0 * limit), entries), clipped(limit));

        let (mut sums, mut weights) = (vec![0.0; count], vec![0.0; count]);
        for at in (0..phases.len()).filter(|&at| !clipped[at].is_nan()) {
            for (phase, share) in phases[at].shares() {
                sums[phase] += trust[at] * share * clipped[at];
                weights[phase] += trust[at] * share;
            }
        }
        for (at, residual) in held_out.iter_mut().enumerate() {
            for (phase, share) in phases[at].shares() {
                let (own, others) = (trust[at] * share, weights[phase] - trust[at] * share);
                // Where no other round has a value, nothing is predicted.
                *residual -=
                    share * if others < 0.3 { -values[phase] } else { (sums[phase] - own * clipped[at]) / others };
            }
        }
        (0..count).for_each(|phase| values[phase] += sums[phase] / greater(weights[phase], 1.0));
        let mean = values.iter().sum::<f64>() / count as f64;
        values.iter_mut().for_each(|value| *value -= mean);
        Self { profile: Profile { values, ..profile }, known_factor, deviations, held_out, trust }
    }

    /// A better period, and its standard error: one Gauss–Newton step on how the phase drifts along the `strip`.
    pub fn refined_period(&self, strip: &Strip) -> (f64, f64) {
        let (profile, middle) = (&self.profile, self.deviations.len() as f64 / 2.0);
        let drift = |reach: f64| {
            let slope =
                |at: usize| (profile.at(strip.slot(at) + reach) - profile.at(strip.slot(at) - reach)) / (2.0 * reach);
            (0..self.deviations.len()).map(|at| slope(at) * (at as f64 - middle) * strip.width).collect::<Vec<_>>()
        };
        // The profile's own slope is noisy, so a smoother one serves as its instrument.
        let (instrument, exact) = (drift(greater(profile.period / 24.0, strip.width)), drift(strip.width / 2.0));
        let mut residuals: Vec<f64> =
            (0..exact.len()).map(|at| self.deviations[at] - profile.at(strip.slot(at))).collect();
        let limit = 2.0 * size_quantile(&residuals, 0.7);
        residuals
            .iter_mut()
            .zip(&self.trust)
            .for_each(|(residual, trust)| *residual = trust * clip(*residual, -limit, limit));

        let [score, squares] = products(&residuals, &instrument);
        let response = greater(greater(lanes::dot(&instrument, &exact), squares), f64::MIN_POSITIVE);
        let (size, step) = (mean_size(&residuals).0, mean_size(&differences(&residuals, 1)).0);
        // (1 + ρ) / (1 − ρ), for residuals with the autocorrelation ρ.
        let inflation = greater(1.0, lesser(4.0 * (size / step).powi(2) - 1.0, profile.period / strip.width / 4.0));
        let error = crate::numeric::stats::SD_PER_DEVIATION * size * (inflation * squares).sqrt() / response;
        (profile.period / (1.0 + clip(score / response, -0.04, 0.04)), profile.period * error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::noise;

    fn wave(period: f64, at: f64) -> f64 {
        5.0 * (at * std::f64::consts::TAU / period).sin()
    }

    fn strip(length: usize, value: impl Fn(f64, f64) -> f64) -> Strip {
        let values = (0..).zip(noise(length, 1)).map(|(at, error)| value(f64::from(at), error)).collect();
        Strip { values, known: vec![0.0; length], start: 0.0, width: 1.0, months: None }
    }

    #[test]
    fn the_profile_is_the_wave_despite_a_trend_and_an_odd_day() {
        let odd = |at: f64| if (100.0..115.0).contains(&at) { 40.0 } else { 0.0 };
        let fold = Fold::new(&strip(8 * 24, |at, error| wave(24.0, at) + 0.3 * at + odd(at) + 0.01 * error), 24.0);
        (0..24).for_each(|at| assert!((fold.profile.values[at] - wave(24.0, at as f64)).abs() < 0.05));
    }

    #[test]
    fn noise_is_predicted_worse_by_the_other_rounds_than_by_nothing() {
        let fold = Fold::new(&strip(4 * 500, |_, error| error), 500.0);
        let variance = lanes::dot(&fold.held_out, &fold.held_out) / 2000.0;
        // A plain mean of three others would give 4/3. Clipping about the median of all four takes some of that off.
        assert!((1.1..4.0 / 3.0).contains(&variance), "{variance}");
    }

    #[test]
    fn the_period_converges_on_one_that_is_not_whole() {
        let strip = strip(600, |at, error| wave(61.7, at) + error);
        let refine = |period| Fold::new(&strip, period).refined_period(&strip);
        let (period, error) = refine(refine(refine(61.0).0).0);
        assert!((period - 61.7).abs() < 4.0 * error && error < 0.1, "{period} ± {error}");
    }
}
