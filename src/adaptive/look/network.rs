//! The two trained networks: perceptrons with rectified layers, in integers so that every engine gets the same answer.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use wide::{f32x8, i16x8, i32x4};

use crate::adaptive::scan::{KINDS, Kind};
use crate::numeric::lanes::{greater, quick_exp};
use crate::numeric::stats::argmax;

/// What an activation of 1 is as an integer.
pub const ONE: f32 = 256.0;
/// The outputs: the log odds of a change, those that the noise is not plain, and a score for each kind. The rest are padding.
pub const OUTPUTS: usize = (2 + KINDS.len()).next_multiple_of(4);
const WIDEST: usize = super::view::SECOND;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Network {
    /// Each figure of a view is standardised by its mean and 1 over its standard deviation.
    pub means: Vec<f32>,
    pub precisions: Vec<f32>,
    pub layers: Vec<Layer>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Layer {
    /// For each four units, for each eight inputs, those of one unit after another. Each is within ±63.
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

impl Network {
    pub fn outputs(&self, figures: &[f32]) -> [f32; OUTPUTS] {
        let (mut input, mut output) = ([i16x8::ZERO; WIDEST / 8], [0.0; WIDEST]);
        for (input, ((figures, means), precisions)) in
            input.iter_mut().zip(eights(figures).zip(eights(&self.means)).zip(eights(&self.precisions)))
        {
            *input = quantise((figures - means) * precisions);
        }
        for layer in &self.layers {
            let inputs = &input[..layer.weights.len() / layer.biases.len() / 8];
            // Four units at a time share each load of the inputs.
            for (weights, output) in layer
                .weights
                .as_chunks::<8>()
                .0
                .as_chunks::<4>()
                .0
                .chunks_exact(inputs.len())
                .zip(output.as_chunks_mut::<4>().0)
            {
                let add = |sums: [i32x4; 4], (weights, input): (&[[i16; 8]; 4], &i16x8)| {
                    std::array::from_fn(|unit| sums[unit] + input.dot(weights[unit].into()))
                };
                *output = weights.iter().zip(inputs).fold([i32x4::ZERO; 4], add).map(|sum| sum.reduce_add() as f32);
            }
            for ((output, scale), bias) in output.iter_mut().zip(&layer.scales).zip(&layer.biases) {
                *output = *output * scale / ONE + bias;
            }
            for (input, outputs) in input.iter_mut().zip(eights(&output[..layer.biases.len()])) {
                *input = quantise(outputs.fast_max(f32x8::ZERO));
            }
        }
        std::array::from_fn(|nth| output[nth])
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
