//! One round of a cycle.

use serde::{Deserialize, Serialize};

use super::timing::Months;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Profile {
    /// The length of a round, and the slot at which one starts.
    pub period: f64,
    pub start: f64,
    /// At least two values, evenly spaced over the round, with the mean 0.
    pub values: Vec<f64>,
    /// Where these are given, each round is a month of the calendar, and starts with it.
    pub months: Option<Months>,
}

/// A place between two neighbouring values of a round.
#[derive(Clone, Copy)]
pub struct Phase {
    pub before: usize,
    pub after: usize,
    /// How far it is from the one before towards the one after.
    pub part: f64,
}

impl Phase {
    /// The place that lies this many `rounds` after a start, among `count` values.
    pub fn new(rounds: f64, count: usize) -> Self {
        // The nudge keeps a whole position from rounding down to the end of the one before.
        let rounds = rounds + 1e-9;
        let position = (rounds - rounds.floor()) * count as f64;
        let before = (position as usize).min(count - 1);
        Self { before, after: if before + 1 == count { 0 } else { before + 1 }, part: position - before as f64 }
    }

    pub fn read(self, values: &[f64]) -> f64 {
        values[self.before] + self.part * (values[self.after] - values[self.before])
    }

    /// The two neighbours, each with its share.
    pub fn shares(self) -> [(usize, f64); 2] {
        [(self.before, 1.0 - self.part), (self.after, self.part)]
    }
}

impl Profile {
    pub fn at(&self, slot: f64) -> f64 {
        Phase::new(self.rounds(slot), self.values.len()).read(&self.values)
    }

    /// The rounds up to a `slot`, from the start of one of them.
    pub fn rounds(&self, slot: f64) -> f64 {
        self.months.map_or_else(|| (slot - self.start) / self.period, |months| months.until(slot))
    }

    /// Adds to each of the `sums` the mean over this many slots, its `width`. The first is centred on the slot `first`.
    pub fn add_means(&self, sums: &mut [f64], first: f64, width: f64) {
        let (count, step) = (self.values.len(), width / self.period);
        if step * count as f64 <= 1.03 {
            return (0..).zip(sums).for_each(|(at, sum)| *sum += self.at(first + width * f64::from(at)));
        }
        // As the mean is 0, the integral comes round too.
        let integral: Vec<f64> =
            self.values.iter().scan(0.0, |total, value| Some(std::mem::replace(total, *total + value))).collect();
        let rounds = |at: i32| self.rounds(first + width * (f64::from(at) - 0.5));
        let edge = |at: i32| Phase::new(rounds(at) + 0.5 / count as f64, count).read(&integral);
        let (mut before, per_value) = (edge(0), 1.0 / (step * count as f64));
        for (sum, after) in sums.iter_mut().zip((1..).map(edge)) {
            *sum += (after - std::mem::replace(&mut before, after)) * per_value;
        }
    }

    /// The slot of the value `at`, in the first round.
    pub fn slot(&self, at: usize) -> f64 {
        self.start + at as f64 * self.period / self.values.len() as f64
    }

    /// Takes out the detail that noise could have made, by thresholding an undecimated wavelet transform. Edges stay
    /// sharp. `errors` holds each value's standard error.
    pub fn denoise(&mut self, errors: &[f64]) {
        // The standard deviation of white noise's detail at each scale.
        const DETAIL: [f64; 4] = [0.61, 0.28, 0.19, 0.13];
        let count = self.values.len();
        let mut kept = vec![0.0; count];
        for (scale, detail_sd) in DETAIL.into_iter().enumerate().take_while(|(scale, _)| 12 << scale <= count) {
            let (gap, rough) = (1 << scale, self.values.clone());
            for (at, value) in self.values.iter_mut().enumerate() {
                *value = (rough[(at + count - gap) % count] + 2.0 * rough[at] + rough[(at + gap) % count]) / 4.0;
                if (rough[at] - *value).abs() > 3.0 * detail_sd * errors[at] {
                    kept[at] += rough[at] - *value;
                }
            }
        }
        self.values.iter_mut().zip(kept).for_each(|(value, kept)| *value += kept);
    }
}

/// The sum of some profiles at a `slot`.
pub fn sum_at(profiles: &[Profile], slot: f64) -> f64 {
    profiles.iter().map(|profile| profile.at(slot)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::noise;

    #[test]
    fn denoising_keeps_an_edge_and_takes_out_most_of_the_noise() {
        let truth: Vec<f64> = (0..200).map(|at| if at < 100 { 20.0 } else { -20.0 }).collect();
        let values = truth.iter().zip(noise(200, 1)).map(|(level, error)| level + error).collect();
        let mut profile = Profile { period: 200.0, start: 0.0, values, months: None };
        profile.denoise(&[1.0; 200]);
        let squares: f64 = profile.values.iter().zip(&truth).map(|(found, level)| (found - level).powi(2)).sum();
        assert!(squares / 200.0 < 0.3 && profile.values[99] - profile.values[100] > 36.0);
    }
}
