//! The two trained networks: perceptrons with rectified layers, in integers so that every engine gets the same answer.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use wide::bytemuck::{cast, cast_slice};
use wide::{f32x8, i16x8, i32x4};

use super::view::SECOND;
use crate::adaptive::scan::{KINDS, Kind};
use crate::numeric::lanes::{greater, quick_exp};
use crate::numeric::stats::argmax;

/// What an activation of 1 is as an integer.
pub const ONE: f32 = 256.0;
/// The outputs: the log odds of a change, those that the noise is not plain, and a score for each kind. The rest are padding.
pub const OUTPUTS: usize = (2 + KINDS.len()).next_multiple_of(4);
/// A hidden layer has whole groups of units, each of as many as fill the registers, and at most this many in all.
pub const GROUP: usize = 32;
const WIDEST: usize = 4 * GROUP;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Network {
    /// Each figure of a view is standardised by its mean and 1 over its standard deviation.
    pub means: Vec<f32>,
    pub precisions: Vec<f32>,
    pub layers: Vec<Layer>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Layer {
    /// For each group of units, for each two inputs, those of one unit after another. Each is within ±63.
    pub weights: Vec<i16>,
    /// What each unit's weights are multiplied by.
    pub scales: Vec<f32>,
    pub biases: Vec<f32>,
}

/// What a network makes of a view.
#[derive(Debug, Clone, Copy)]
pub struct Opinion {
    /// The log odds that a change is near.
    pub odds: f64,
    /// Its likeliest kind, and the probability of a turn.
    pub kind: Kind,
    pub turning: f64,
    /// The probability that the noise wanders, bursts or has heavy tails.
    pub mess: f64,
}

/// The first look's network and the second's, as `npm run train` wrote them.
pub static TRAINED: LazyLock<[Network; 2]> =
    LazyLock::new(|| postcard::from_bytes(include_bytes!("weights.bin")).expect("the weights are built in"));

impl Layer {
    /// Writes the activation of each unit, before it is rectified. Units are taken `4 × VECTORS` at a time.
    fn apply<const VECTORS: usize>(&self, inputs: &[i16x8], outputs: &mut [f32]) {
        let pairs: &[i32] = cast_slice(&inputs[..self.weights.len() / self.biases.len() / 8]);
        let groups = self.weights.as_chunks::<8>().0.as_chunks::<VECTORS>().0.chunks_exact(pairs.len());
        for (weights, outputs) in groups.zip(outputs.as_chunks_mut::<4>().0.as_chunks_mut::<VECTORS>().0) {
            let mut sums = [i32x4::ZERO; VECTORS];
            for (weights, &pair) in weights.iter().zip(pairs) {
                let pair: i16x8 = cast(i32x4::splat(pair));
                (0..VECTORS).for_each(|nth| sums[nth] += pair.dot(weights[nth].into()));
            }
            *outputs = sums.map(|sum| sum.round_float().to_array());
        }
        for ((output, scale), bias) in outputs.iter_mut().zip(&self.scales).zip(&self.biases) {
            *output = *output * scale / ONE + bias;
        }
    }
}

impl Network {
    pub fn outputs(&self, figures: &[f32]) -> [f32; OUTPUTS] {
        let (mut inputs, mut hidden, mut outputs) = ([i16x8::ZERO; SECOND / 8], [0.0; WIDEST], [0.0; OUTPUTS]);
        for (input, ((figures, means), precisions)) in
            inputs.iter_mut().zip(eights(figures).zip(eights(&self.means)).zip(eights(&self.precisions)))
        {
            *input = quantise((figures - means) * precisions);
        }
        let (last, others) = self.layers.split_last().expect("a network has layers");
        for layer in others {
            layer.apply::<{ GROUP / 4 }>(&inputs, &mut hidden);
            for (input, activations) in inputs.iter_mut().zip(eights(&hidden[..layer.biases.len()])) {
                *input = quantise(activations.fast_max(f32x8::ZERO));
            }
        }
        last.apply::<{ OUTPUTS / 4 }>(&inputs, &mut outputs);
        outputs
    }

    pub fn opinion(&self, figures: &[f32]) -> Opinion {
        let [odds, mess, scores @ ..] = self.outputs(figures).map(f64::from);
        let weights = KINDS.map(|kind| quick_exp(scores[kind as usize]));
        // Users see both a step and a ramp as a change of level, so the likelier gets the weight of both.
        let (step, ramp, mut shown) = (Kind::Step as usize, Kind::Ramp as usize, weights);
        shown[if weights[ramp] > weights[step] { ramp } else { step }] = weights[step] + weights[ramp];
        let kind = KINDS[argmax(&shown)];
        let turning = weights[Kind::Turn as usize] / greater(weights.iter().sum(), f64::MIN_POSITIVE);
        Opinion { odds, kind, turning, mess: crate::adaptive::decision::probability(mess) }
    }
}

fn eights(values: &[f32]) -> impl Iterator<Item = f32x8> {
    values.as_chunks::<8>().0.iter().map(|&chunk| chunk.into())
}

fn quantise(activations: f32x8) -> i16x8 {
    i16x8::from_i32x8_saturate((activations * ONE).fast_round_int())
}
