//! One curve of evidence from those of several channels.

use super::{Evidence, IMPOSSIBLE, Shock, Source};
use crate::adaptive::ablation::Mechanism;
use crate::numeric::lanes;
use crate::numeric::lanes::{clip, greater, quick_ln};
use crate::numeric::stats::{argmax, log_add, log_sum};

/// The evidence for a change in any channel, at the starts of the channel that has the most.
#[derive(Debug, Clone)]
pub struct Pooled {
    /// That channel's position among those pooled.
    pub lead: usize,
    pub log_factors: Vec<f64>,
    /// The log of their sum over all starts.
    pub total: f64,
}

/// Pools at least one channel. Either one of them changed, or each did with even odds.
pub fn pool(channels: &[Evidence]) -> Pooled {
    let peaks: Vec<f64> = channels.iter().map(|channel| lanes::extremes(&channel.total).1).collect();
    let lead = argmax(&peaks);
    let Evidence { starts, widths, total, .. } = &channels[lead];
    let mut log_factors = total.clone();
    if channels.len() > 1 {
        let mut joint = vec![0.0; starts.len()];
        for channel in channels {
            let aligned = channel.starts == *starts;
            for (at, joint) in joint.iter_mut().enumerate() {
                let own = channel.total[if aligned { at } else { channel.position(starts[at]) }];
                *joint += log_add(own, 0.0) - core::f64::consts::LN_2;
            }
        }
        let per_inflation = 1.0 / variance_inflation(channels, &channels[lead], starts[argmax(&joint)]);
        // Either way it pays for the chance that some channel has noise which no model fits.
        let (choice, misfit) = (quick_ln(channels.len() as f64), quick_ln(channels.len().min(8) as f64));
        for (factor, joint) in log_factors.iter_mut().zip(joint).filter(|pair| *pair.0 > IMPOSSIBLE / 2.0) {
            let joint = if Mechanism::JointEvidence.is_on() { joint * per_inflation - misfit } else { IMPOSSIBLE };
            *factor = greater(*factor - choice, joint) - misfit;
        }
    }
    Pooled { lead, total: log_sum(&log_factors, widths), log_factors }
}

/// How many channels carry the information of one about a step at `index`: ten copies of a signal are one witness.
///
/// It is the variance of the channels' moves along the step's direction, over what it would be if they were independent.
fn variance_inflation(channels: &[Evidence], lead: &Evidence, index: f64) -> f64 {
    let (mut projection, mut independent) = (vec![0.0; lead.starts.len()], 1e-9);
    for channel in channels {
        let Source::Values { bins, level } = &channel.source else { continue };
        let (step, at) = (&level.alternatives[Shock::Step as usize], channel.position(index));
        let standardise = |pair: &[crate::adaptive::history::Bin]| {
            let error = f64::from(1.0 / pair[0].weight + 1.0 / pair[1].weight).sqrt();
            (pair[1].adjusted(level.null.swing) - pair[0].adjusted(level.null.swing)) / step.choice.scale / error
        };
        let mut moves: Vec<f64> = bins.windows(2).map(standardise).collect();
        moves[at.max(1) - 1] = 0.0;
        let size = (lanes::dot(&moves, &moves) / moves.len() as f64).sqrt();
        let direction = clip(step.estimates[at].size / step.choice.scale, -1.0, 1.0) / size;
        if direction.is_finite() {
            let aligned = channel.starts == lead.starts;
            for (nth, moved) in moves.iter().enumerate() {
                projection[if aligned { nth + 1 } else { lead.position(bins[nth + 1].index) }] += direction * moved;
                independent += (direction * moved).powi(2);
            }
        }
    }
    greater(1.0, lanes::dot(&projection, &projection) / independent)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::evidence::Splits;
    use crate::adaptive::noise::Noise;
    use crate::testing::{bins, noise};

    fn stepped(channel: usize, seed: u64) -> Evidence {
        let values: Vec<f64> =
            noise(80, seed).iter().enumerate().map(|(at, x)| x + 2.0 * f64::from(at >= 40)).collect();
        let splits = Splits { before: 4, after: 4, beside_turn: 8 };
        Evidence::of_values(channel, bins(&values), &Noise::default(), splits, 1).unwrap()
    }

    #[test]
    fn independent_channels_add_their_evidence_and_copies_do_not() {
        let copies: Vec<_> = (0..10).map(|channel| stepped(channel, 1)).collect();
        let others: Vec<_> = (0..10).map(|channel| stepped(channel, channel as u64)).collect();
        assert!((variance_inflation(&copies, &copies[0], 40.0) - 10.0).abs() < 1e-6);
        assert!(pool(&copies).total < pool(&copies[..1]).total);
        let sum: f64 = others.iter().map(|channel| channel.total[40]).sum();
        assert!((sum / 2.0..sum).contains(&pool(&others).log_factors[40]));
    }
}
