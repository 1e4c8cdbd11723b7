//! The evidence that one channel's windows change at some place.
//!
//! As in the paper, a segment has its own shares of the classes, from a Dirichlet prior. A very regular wave spends
//! its classes on the phases of its cycle, whose shares never move, so a segment also has its own mean shape within
//! each class, from a Gaussian prior about the class's centre.

use std::ops::Range;

use super::kmeans::{Clustering, cluster};
use super::shape::Shape;
use super::signal::{Signal, Window};
use crate::numeric::lanes::quick_ln;

/// Windows overlap, so each visit to a class counts as this share of an observation.
const CLASS_WEIGHT: f64 = 0.25;
/// The prior on a segment's mean shape in a class weighs this many windows.
const SHAPE_PRIOR: f32 = 8.0;
/// A residual this small is rounding.
const LEAST_RESIDUAL: f32 = 1e-3;

/// One channel's windows over some rows, in classes.
pub struct Classified {
    pub window: Window,
    /// The row at the middle of each window.
    pub middles: Vec<u32>,
    classes: Vec<u8>,
    /// The direction in which each window differs from its class.
    residuals: Vec<Shape>,
    /// The Dirichlet prior: a weight of 1 a class on average, spread as the windows are.
    prior: Vec<f64>,
    class_weight: f64,
    /// How much more a sum of residuals varies than if they were independent.
    inflation: f32,
}

/// What a segment has seen of one class.
#[derive(Clone, Copy, Default)]
struct Seen {
    count: f32,
    sum: Shape,
    /// |sum|² / (count + `SHAPE_PRIOR`): what the segment's own mean explains.
    explained: f32,
}

impl Classified {
    pub fn new(signal: &Signal, window: Window, dither: bool) -> Option<Self> {
        let (mut residuals, middles) = signal.shapes(window, dither);
        if residuals.is_empty() {
            return None;
        }
        let Clustering { classes, sizes, centres } = cluster(&residuals);
        let tangents: Vec<Shape> = centres.iter().map(|centre| centre.tangent(window.taps)).collect();
        let mut sums = vec![Shape::default(); sizes.len()];
        for (residual, &class) in residuals.iter_mut().zip(&classes) {
            let class = usize::from(class);
            residual.blend(1.0, &centres[class], -1.0);
            // Being a little early or late is no difference in shape.
            residual.blend(1.0, &tangents[class], -residual.dot(&tangents[class]));
            residual.normalise(LEAST_RESIDUAL);
            sums[class].blend(1.0, residual, 1.0);
        }
        // The windows of one visit to a class repeat each other, so they count for less.
        let (mut visit, mut visits, mut inflated) = (Shape::default(), 0.0, 0.0);
        for (nth, (residual, &class)) in residuals.iter_mut().zip(&classes).enumerate() {
            residual.blend(1.0, &sums[usize::from(class)], -1.0 / sizes[usize::from(class)]);
            visit.blend(1.0, residual, 1.0);
            if classes.get(nth + 1) != Some(&class) {
                inflated += visit.dot(&visit);
                (visit, visits) = (Shape::default(), visits + 1.0);
            }
        }
        let inflation = (inflated / classes.len() as f32).max(1.0);
        let count = classes.len() as f64;
        let prior = sizes.iter().map(|&size| f64::from(size) * sizes.len() as f64 / count).collect();
        Some(Self {
            window,
            middles,
            classes,
            residuals,
            prior,
            class_weight: CLASS_WEIGHT * visits / count,
            inflation,
        })
    }

    /// The first window whose middle is at or after `row`.
    pub fn position(&self, row: usize) -> usize {
        self.middles.partition_point(|&middle| (middle as usize) < row)
    }

    /// The log Bayes factor for a new segment at each of `windows` and at their end, against no change.
    pub fn evidence(&self, windows: Range<usize>) -> Vec<f64> {
        let (mut evidence, after) = (self.marginals(windows.clone(), false), self.marginals(windows, true));
        let whole = after[after.len() - 1];
        for (before, after) in evidence.iter_mut().zip(after.iter().rev()) {
            *before = *before + after - whole;
        }
        evidence
    }

    /// The log marginal likelihood of the first 0, 1, 2… of `windows` as one segment, up to terms that no cut alters.
    fn marginals(&self, windows: Range<usize>, backwards: bool) -> Vec<f64> {
        let mut seen = vec![Seen::default(); self.prior.len()];
        let mut marginals = vec![0.0; windows.len() + 1];
        for nth in 0..windows.len() {
            let at = if backwards { windows.end - 1 - nth } else { windows.start + nth };
            let class = usize::from(self.classes[at]);
            let seen = &mut seen[class];
            let share = (f64::from(seen.count) + self.prior[class]) / (nth + self.prior.len()) as f64;
            seen.count += 1.0;
            seen.sum.blend(1.0, &self.residuals[at], 1.0);
            let explained = seen.sum.dot(&seen.sum) / ((seen.count + SHAPE_PRIOR) * self.inflation);
            // The mean's Occam factor, ln(1 + count / `SHAPE_PRIOR`), grows by very nearly this.
            let occam = 1.0 / (seen.count + SHAPE_PRIOR - 0.5);
            let gain = f64::from(explained - seen.explained - occam);
            marginals[nth + 1] = marginals[nth] + self.class_weight * quick_ln(share) + gain;
            seen.explained = explained;
        }
        marginals
    }
}
