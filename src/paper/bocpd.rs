//! `bocpd` (section 2): no classes; each run predicts the row itself, with its channels independent.

use libm::{exp, log};
use serde::{Deserialize, Serialize};

use crate::channel::ChannelType;
use crate::classes::standard::Standardiser;
use crate::numeric::lanes;
use crate::options::Options;
use crate::paper::conjugate::{GammaPoisson, NormalGamma};
use crate::paper::counts::{LabelCounts, Prior};
use crate::paper::posterior::Posterior;
use crate::stream::Stream;

/// Every run's statistics for one channel.
#[derive(Debug, Clone, Serialize, Deserialize)]
enum Channel {
    Real(Standardiser, Vec<NormalGamma>),
    Count(Standardiser, Vec<GammaPoisson>),
    Labels(LabelCounts),
}

impl Channel {
    fn clear_run(&mut self, slot: usize) {
        match self {
            Self::Real(_, runs) => runs[slot] = NormalGamma::EMPTY,
            Self::Count(_, runs) => runs[slot] = GammaPoisson::default(),
            Self::Labels(counts) => counts.clear_run(slot),
        }
    }

    /// Adds each run's log predictive for `value` to `scores`.
    fn predict_and_learn(&mut self, value: f64, scores: &mut [f64]) {
        match self {
            Self::Real(units, runs) => {
                let old = *units;
                units.learn(value);
                // The prior follows the data's scale, so what the runs have seen moves into the new units.
                let stretch = if units.is_flat() { 1.0 } else { old.scale() / units.scale() };
                let (shift, standard) = (units.standardise(old.center()), units.standardise(value));
                for (run, score) in runs.iter_mut().zip(scores) {
                    run.restandardise(stretch, shift);
                    let density = run.predict_and_learn(standard);
                    // A constant channel would otherwise vote for the longest run at every row.
                    *score += if units.is_flat() { 0.0 } else { density };
                }
            }
            Self::Count(units, runs) => {
                units.learn(value);
                let prior_mean = units.center().max(0.0) + 0.5;
                runs.iter_mut().zip(scores).for_each(|(run, score)| *score += run.predict_and_learn(value, prior_mean));
            }
            Self::Labels(counts) => {
                let categories = counts.labels().max(value as usize + 1).max(2) as f64;
                let prior = Prior::Dirichlet { each: 1.0 / categories, total: 1.0 };
                let predictive = counts.predict_and_count(value as usize, prior).flat_map(|lanes| lanes.to_array());
                scores.iter_mut().zip(predictive).for_each(|(score, probability)| *score += log(probability));
            }
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Bocpd {
    channels: Vec<Channel>,
    scores: Vec<f64>,
}

impl Bocpd {
    pub fn new(options: &Options, types: &[ChannelType], slots: usize) -> Self {
        let channel = |(position, kind): (usize, &ChannelType)| match kind {
            ChannelType::Real => Channel::Real(Standardiser::new(options, position), vec![NormalGamma::EMPTY; slots]),
            ChannelType::Count => {
                Channel::Count(Standardiser::new(options, position), vec![GammaPoisson::default(); slots])
            }
            ChannelType::Binary | ChannelType::Category => Channel::Labels(LabelCounts::new(slots)),
        };
        Self { channels: types.iter().enumerate().map(channel).collect(), scores: vec![0.0; slots] }
    }

    pub fn step(&mut self, stream: &Stream, posterior: &mut Posterior) {
        if let Some(slot) = posterior.begin_run(stream) {
            self.channels.iter_mut().for_each(|channel| channel.clear_run(slot));
        }
        self.scores.fill(0.0);
        for (channel, &value) in self.channels.iter_mut().zip(stream.row).filter(|(_, value)| !value.is_nan()) {
            channel.predict_and_learn(value, &mut self.scores);
        }
        let peak = self.scores[..posterior.runs().count()].iter().copied().fold(f64::MIN, f64::max);
        self.scores.iter_mut().for_each(|score| *score = exp((*score - peak).min(0.0)));
        posterior.observe(lanes::read(&self.scores));
    }

    pub fn is_sound(&self, types: &[ChannelType], slots: usize) -> bool {
        let fits = |(channel, &kind): (&Channel, &ChannelType)| match channel {
            Channel::Real(_, runs) => kind == ChannelType::Real && runs.len() == slots,
            Channel::Count(_, runs) => kind == ChannelType::Count && runs.len() == slots,
            Channel::Labels(counts) => !kind.is_measured() && counts.is_sound(slots),
        };
        self.scores.len() == slots && self.channels.len() == types.len() && self.channels.iter().zip(types).all(fits)
    }
}
