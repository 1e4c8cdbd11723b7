//! One answer from many: the evidence of several channels, and the place that a curve of evidence points to.

use super::make_room;
use crate::lanes::{self, Lanes, quick_ln};

/// Gathers each channel's log Bayes factor for one split.
#[derive(Debug, Default)]
pub struct Pool {
    channels: f64,
    strongest: f64,
    together: f64,
    /// Each row's residuals, summed along the direction in which the channels moved.
    projection: Vec<f64>,
    /// What the projection's sum of squares would be if the channels were independent.
    independent_squares: f64,
}

impl Pool {
    pub fn reserve(&mut self, count: usize) {
        make_room(&mut self.projection, count);
    }

    pub fn clear(&mut self, rows: usize) {
        (self.channels, self.strongest, self.together, self.independent_squares) = (0.0, f64::MIN, 0.0, 1e-100);
        self.projection.clear();
        self.projection.resize(rows, 0.0);
    }

    pub fn add(&mut self, evidence: f64) {
        self.channels += 1.0;
        self.strongest = self.strongest.max(evidence);
        // The channel changed or it did not, at even odds.
        self.together += evidence.max(0.0) + quick_ln((1.0 + libm::exp(-evidence.abs())) / 2.0);
    }

    /// Notes the residuals, with variance `variance`, of a channel whose signed `weight` says how it moved.
    pub fn project(&mut self, places: &[u32], residuals: &[f64], variance: f64, weight: f64) {
        let per_residual = weight / variance.sqrt();
        if places.len() == self.projection.len() {
            self.projection.iter_mut().zip(residuals).for_each(|(sum, residual)| *sum += per_residual * residual);
        } else {
            places
                .iter()
                .zip(residuals)
                .for_each(|(&at, residual)| self.projection[at as usize] += per_residual * residual);
        }
        self.independent_squares += weight * weight * places.len() as f64;
    }

    /// The log Bayes factor that one channel changed, or that many did. Channels that move together count as one.
    pub fn evidence(&self) -> f64 {
        if self.channels <= 1.0 {
            return self.strongest;
        }
        let squares = lanes::dot(&self.projection, &self.projection);
        (self.strongest - quick_ln(self.channels)).max(self.together / (squares / self.independent_squares).max(1.0))
    }
}

/// The median of the posterior whose log is `curve`. It errs by less than the peak does.
pub fn median(curve: &[f64]) -> usize {
    let peak = lanes::extremes(curve).1;
    let likely = |value: &f64| *value > peak - 16.0;
    let (start, end) = (curve.iter().position(likely).unwrap_or(0), curve.iter().rposition(likely).unwrap_or(0));
    // (1 + x/16)^16 stands in for exp(x).
    let weight = |value: Lanes| {
        let base = ((value - peak) * (1.0 / 16.0) + 1.0).fast_max(Lanes::ZERO);
        let fourth = (base * base) * (base * base);
        (fourth * fourth) * (fourth * fourth)
    };
    let curve = &curve[start..=end];
    let mut rest = lanes::sums(curve, curve, |value, _| [weight(value)])[0] / 2.0;
    for (pair, values) in lanes::read(curve).enumerate() {
        let weights = weight(values);
        if rest <= weights.reduce_add() {
            return start + 2 * pair + usize::from(rest > lanes::first(weights));
        }
        rest -= weights.reduce_add();
    }
    end
}
