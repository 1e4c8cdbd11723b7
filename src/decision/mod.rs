//! From evidence to a decision: the prior, the posterior over starts, and what is worth reporting.

mod habit;
mod limits;

pub use habit::StepHabit;
pub use limits::{Hope, hope, shortest_reported, shortest_segment};

use crate::ablation::Mechanism;
use crate::changes::{CONFIDENCE, Placed};
use crate::evidence::{Evidence, Hypothesis, Pooled, Shock, pool};
use crate::lanes::{clip, greater, lesser, quick_exp, quick_ln};
use crate::stats::argmax;
use crate::{Options, tuning};

/// The share of the posterior that lies on each side of a change's interval.
const TAIL: f64 = 0.05;

/// The log odds at which a change is confirmed.
fn confident() -> f64 {
    quick_ln(CONFIDENCE / (1.0 - CONFIDENCE))
}

/// The log Bayes factor, summed over all starts, that confirms a change in a stream of `rows` with `changes` so far.
/// A `whole` series is tested once rather than again and again, so a short one needs less.
pub fn threshold(options: &Options, rows: f64, changes: f64, whole: bool) -> f64 {
    let seen = if Mechanism::LearnedHazard.is_on() { rows / (1.0 + changes) } else { rows };
    let shortest = tuning::SHORTEST_EXPECTED / if whole { 4.0 } else { 1.0 };
    let expected = options.lambda.unwrap_or_else(|| clip(seen, shortest, tuning::LONGEST_EXPECTED));
    // Below calm, noise alone would confirm a change at every test.
    greater(confident() + quick_ln(expected) - options.eagerness(), tuning::CALM)
}

/// The case for one change among some channels.
#[derive(Debug, Clone)]
pub struct Verdict {
    /// The log Bayes factor, summed over all starts.
    pub evidence: f64,
    /// The position of the channel with the most evidence, and what it says changed.
    pub lead: usize,
    pub hypothesis: Hypothesis,
    /// How far that is ahead of its rival, if it is a step or a turn.
    pub margin: f64,
    /// The probability of each of the lead's starts, given a change, and the position of the likeliest.
    pub masses: Vec<f64>,
    pub position: usize,
}

impl Verdict {
    /// Weighs at least one channel.
    #[inline(never)]
    pub fn new(channels: &[Evidence]) -> Self {
        let Pooled { lead, log_factors, total } = pool(channels);
        let channel = &channels[lead];
        let masses: Vec<f64> =
            log_factors.iter().zip(&channel.widths).map(|(factor, width)| width * quick_exp(factor - total)).collect();
        let mut verdict = Self {
            evidence: total,
            lead,
            hypothesis: channel.curves[0].0,
            margin: f64::MAX,
            position: argmax(&masses),
            masses,
        };
        if total > 0.0 {
            let each: Vec<f64> =
                channel.curves.iter().map(|curve| crate::stats::log_sum(&curve.1, &channel.widths)).collect();
            verdict.hypothesis = channel.curves[argmax(&each)].0;
            if let Hypothesis::Shock(Shock::Step | Shock::Turn) = verdict.hypothesis {
                verdict.margin = (each[0] - each[1]).abs();
            }
        }
        verdict
    }

    /// The posterior probability of a change, where this `threshold` confirms one.
    pub fn probability(&self, threshold: f64) -> f64 {
        1.0 / (1.0 + quick_exp(threshold - self.evidence - confident()))
    }

    /// Where the change is, among the starts of the `lead`.
    pub fn place(&self, lead: &Evidence, threshold: f64) -> Placed {
        let quantile = |share: f64| {
            let mut total = 0.0;
            let reaches = |mass: &f64| {
                total += mass;
                total >= share
            };
            self.masses.iter().position(reaches).unwrap_or(self.position)
        };
        // A coarse start stands for the points on both sides of it.
        let slack = |at: usize| (lead.widths[at] / 2.0).floor();
        let (first, last, index) = (quantile(TAIL), quantile(1.0 - TAIL), lead.starts[self.position]);
        let interval =
            (lesser(lead.starts[first] - slack(first), index), greater(lead.starts[last] + slack(last), index));
        Placed { index, probability: self.probability(threshold), interval }
    }
}
