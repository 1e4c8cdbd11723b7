//! From evidence to a decision: the prior, the posterior over starts, and what is worth reporting.

mod habit;
mod limits;
mod relearning;

pub use habit::StepHabit;
pub use limits::{Hope, hope, shortest_reported, shortest_segment};
pub use relearning::Relearning;

use crate::adaptive::ablation::Mechanism;
use crate::adaptive::evidence::{Evidence, Hypothesis, Pooled, Shock, pool};
use crate::adaptive::tuning;
use crate::change::{CONFIDENCE, Placed};
use crate::numeric::lanes::{clip, greater, lesser, quick_exp, quick_ln};
use crate::numeric::stats::argmax;
use crate::options::Options;

/// The share of the posterior that lies on each side of a change's interval. It is half of what 9 in 10 asks for,
/// because a change is confirmed when chance has made it look sharper than it is.
const TAIL: f64 = 0.025;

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
            position: argmax(&log_factors),
            masses,
        };
        if total > tuning::CALM {
            let each: Vec<f64> =
                channel.curves.iter().map(|curve| crate::numeric::stats::log_sum(&curve.1, &channel.widths)).collect();
            verdict.hypothesis = channel.curves[argmax(&each)].0;
            if let Hypothesis::Shock(Shock::Step | Shock::Turn) = verdict.hypothesis {
                verdict.margin = (each[0] - each[1]).abs();
            }
        }
        verdict
    }

    /// Whether the evidence is no more than chance gives among so many starts as the `lead` has. With no change, each
    /// start's Bayes factor has the mean 1.
    pub fn is_calm(&self, lead: &Evidence) -> bool {
        self.evidence < greater(tuning::CALM, quick_ln(lead.count_from(0)) + 1.0)
    }

    /// The posterior probability of a change, where this `threshold` confirms one.
    pub fn probability(&self, threshold: f64) -> f64 {
        1.0 / (1.0 + quick_exp(threshold - self.evidence - confident()))
    }

    /// The likely starts among those of the `lead`, with their weights. A coarse one is spread over up to `reach` points.
    pub fn starts(&self, lead: &Evidence, reach: usize) -> Vec<(f64, f64)> {
        let density = |at: usize| self.masses[at] / lead.widths[at];
        let (mode, peak) = (lead.starts[self.position], density(self.position));
        let mut starts = vec![(mode, peak)];
        for at in (1..lead.starts.len()).filter(|&at| reach > 0 && greater(density(at - 1), density(at)) > 1e-6 * peak)
        {
            // Between coarse starts the density is interpolated.
            let (from, to, values) =
                (lead.starts[at - 1], lead.starts[at], lesser(lead.widths[at].floor(), reach as f64));
            for share in (1..=values as u32).map(|nth| f64::from(nth) / values) {
                let index = (from + share * (to - from)).round_ties_even();
                starts.extend(
                    (index != mode).then(|| (index, density(at - 1) + share * (density(at) - density(at - 1)))),
                );
            }
        }
        starts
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
