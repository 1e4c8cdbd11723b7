//! Fits a perceptron to examples, on the cross-entropy.

use std::ops::Range;

use ndarray::{Array2, ArrayView1, ArrayViewMut1, Axis};
use rand::seq::SliceRandom;
use shiftpoint::training::{GROUP, KINDS, Layer, Network, OUTPUTS};

use crate::both;
use crate::dice::Dice;
use crate::examples::{Examples, Label, STORED_ONE};
use crate::optimise::Parameters;

const BATCH: usize = 3072;
const RATE: f32 = 6e-3;
/// The rate rises over this share of the training, and then falls to 0.
const WARM_UP: f32 = 0.004;
/// Noise of this many standard deviations is added to each figure, so that no answer rests on a detail of the simulator.
const BLUR: f32 = 0.1;
/// What each kind and the plainness count for in the loss, beside whether there is a change. Turns and ramps are rarer
/// than steps, and would otherwise be called steps whenever they are young.
const KIND_WEIGHTS: [f32; KINDS.len()] = [0.5, 0.85, 0.5, 0.4, 0.8];
const PLAIN_WEIGHT: f32 = 0.1;

pub struct Perceptron {
    means: Vec<f32>,
    precisions: Vec<f32>,
    /// The weights and the biases of each layer.
    layers: Vec<[Parameters; 2]>,
    dice: Dice,
}

impl Perceptron {
    /// A random one with these `hidden` layers, which standardises views as the `examples` need.
    pub fn new(examples: &Examples, hidden: &[usize], seed: u64) -> Self {
        let count = examples.labels.len().min(200_000);
        let sample = Array2::from_shape_fn((count, examples.width), |(nth, at)| {
            f64::from(f32::from(examples.view(nth)[at]) / STORED_ONE)
        });
        let means = sample.mean_axis(Axis(0)).expect("there are examples").iter().map(|&mean| mean as f32).collect();
        let precisions = sample.std_axis(Axis(0), 0.0).iter().map(|&sd| 1.0 / (sd as f32 + 0.1)).collect();
        let (widths, mut dice) = ([&[examples.width], hidden, &[OUTPUTS]].concat(), Dice::new(seed));
        let layer = |sizes: &[usize]| {
            let size = (if sizes[1] == OUTPUTS { 0.1 } else { 1.0 } / sizes[0] as f64).sqrt();
            [
                Array2::from_shape_fn((sizes[0], sizes[1]), |_| (size * dice.normal()) as f32),
                Array2::zeros((1, sizes[1])),
            ]
            .map(Parameters::new)
        };
        Self { means, precisions, layers: widths.windows(2).map(layer).collect(), dice }
    }

    /// Makes one pass over the `examples`, which are this `part` of the training, from 0 to 1. Returns the mean loss on
    /// whether there is a change.
    pub fn fit(&mut self, examples: &Examples, part: Range<f32>) -> f32 {
        let mut order: Vec<usize> = (0..examples.labels.len()).collect();
        order.shuffle(&mut self.dice.0);
        let (steps, mut loss) = (order.len().div_ceil(BATCH) as f32, 0.0);
        for (step, batch) in order.chunks(BATCH).enumerate() {
            let done = part.start + (part.end - part.start) * (step as f32 + 0.5) / steps;
            loss += self.learn(examples, batch, RATE * (done / WARM_UP).min(1.0 - done));
        }
        loss / order.len() as f32
    }

    fn learn(&mut self, examples: &Examples, batch: &[usize], rate: f32) -> f32 {
        let (one, other) = batch.split_at(batch.len() / 2);
        let [one, other] = both(|| self.gradients(examples, one), || self.gradients(examples, other));
        for ([weights, biases], (one, other)) in self.layers.iter_mut().rev().zip(one.1.into_iter().zip(other.1)) {
            let [by_weights, by_biases] = [0, 1].map(|part| &one[part] + &other[part]);
            // The outputs differ too much in how often they matter to be moved alike.
            if by_weights.ncols() > OUTPUTS {
                weights.muon(&by_weights, rate)
            } else {
                weights.adam(&by_weights, rate)
            }
            biases.adam(&by_biases, rate);
        }
        one.0 + other.0
    }

    /// The loss on a `batch`, and its gradient in the weights and the biases of each layer, from the last to the first.
    fn gradients(&self, examples: &Examples, batch: &[usize]) -> (f32, Vec<[Array2<f32>; 2]>) {
        let mut input = Vec::with_capacity(batch.len() * examples.width);
        let mut dice = Dice::new(batch.iter().sum::<usize>() as u64);
        for &nth in batch {
            let figures = examples.view(nth).iter().zip(&self.means).zip(&self.precisions);
            input.extend(figures.map(|((&figure, mean), precision)| {
                (f32::from(figure) / STORED_ONE - mean) * precision + BLUR * dice.normal() as f32
            }));
        }
        let mut activations =
            vec![Array2::from_shape_vec((batch.len(), examples.width), input).expect("each view is as wide")];
        for (depth, [weights, biases]) in self.layers.iter().enumerate() {
            let sums = activations[depth].dot(&weights.values) + &biases.values;
            activations.push(if depth + 1 < self.layers.len() { sums.mapv_into(|sum| sum.max(0.0)) } else { sums });
        }
        let outputs = activations.pop().expect("there are layers");
        let mut gradient = Array2::zeros(outputs.dim());
        let rows = outputs.rows().into_iter().zip(gradient.rows_mut()).zip(batch);
        let loss = rows.map(|((outputs, gradient), &nth)| cross_entropy(outputs, examples.labels[nth], gradient)).sum();
        gradient /= BATCH as f32;
        let mut gradients = Vec::new();
        for (depth, ([weights, _], input)) in self.layers.iter().zip(&activations).enumerate().rev() {
            gradients.push([input.t().dot(&gradient), gradient.sum_axis(Axis(0)).insert_axis(Axis(0))]);
            if depth > 0 {
                gradient = gradient.dot(&weights.values.t());
                gradient.zip_mut_with(input, |gradient, &input| *gradient *= f32::from(input > 0.0));
            }
        }
        (loss, gradients)
    }

    /// The network in integers, as the detector runs it.
    pub fn quantised(&self) -> Network {
        let layer = |[weights, biases]: &[Parameters; 2]| {
            let largest = |unit: ArrayView1<f32>| unit.fold(f32::MIN_POSITIVE, |most, weight| most.max(weight.abs()));
            let scales = weights.values.map_axis(Axis(0), |unit| largest(unit) / 63.0);
            let whole = (&weights.values / &scales).mapv(|weight| weight.round() as i16).reversed_axes();
            let weights = whole.exact_chunks((GROUP.min(whole.nrows()), 2)).into_iter().flatten().copied().collect();
            Layer { weights, scales: scales.to_vec(), biases: biases.values.iter().copied().collect() }
        };
        Network {
            means: self.means.clone(),
            precisions: self.precisions.clone(),
            layers: self.layers.iter().map(layer).collect(),
        }
    }
}

/// Writes the loss's `gradient` in the `outputs`. Returns the loss on whether there is a change.
fn cross_entropy(outputs: ArrayView1<f32>, label: Label, mut gradient: ArrayViewMut1<f32>) -> f32 {
    let probability = |odds: f32| 1.0 / (1.0 + (-odds.clamp(-30.0, 30.0)).exp());
    let (change, kinds) = (probability(outputs[0]), 2..2 + KINDS.len());
    gradient[0] = change - f32::from(label.kind.is_some());
    gradient[1] = PLAIN_WEIGHT * (probability(outputs[1]) - f32::from(!label.is_plain));
    if let Some(kind) = label.kind {
        let top = kinds.clone().map(|nth| outputs[nth]).fold(f32::MIN, f32::max);
        let total: f32 = kinds.clone().map(|nth| (outputs[nth] - top).exp()).sum();
        kinds.for_each(|nth| {
            gradient[nth] =
                KIND_WEIGHTS[kind as usize] * ((outputs[nth] - top).exp() / total - f32::from(nth == 2 + kind as usize))
        });
    }
    -(1.0 - gradient[0].abs() + 1e-7).ln()
}
