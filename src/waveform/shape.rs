//! A window of a signal, as a vector that has lost its level and its scale.

use wide::f32x4;

use crate::numeric::lanes;

/// The most samples in a window.
pub const TAPS: usize = 16;

#[derive(Debug, Clone, Copy, Default)]
pub struct Shape(pub [f32; TAPS]);

impl Shape {
    /// Up to `TAPS` samples, less their mean.
    pub fn centred(samples: &[f64]) -> Self {
        let mean = lanes::sums(samples, samples, |sample, _| [sample])[0] / samples.len() as f64;
        let mut shape = Self::default();
        shape.0.iter_mut().zip(samples).for_each(|(tap, sample)| *tap = (sample - mean) as f32);
        shape
    }

    fn vector(&self, nth: usize) -> f32x4 {
        self.0.as_chunks::<4>().0[nth].into()
    }

    /// The order of the sum is fixed, so that all builds give the same results.
    pub fn dot(&self, other: &Self) -> f32 {
        let term = |nth| self.vector(nth) * other.vector(nth);
        let [a, b, c, d] = ((term(0) + term(1)) + (term(2) + term(3))).to_array();
        (a + b) + (c + d)
    }

    /// Becomes `own` times itself plus `factor` times `other`.
    pub fn blend(&mut self, own: f32, other: &Self, factor: f32) {
        for nth in 0..TAPS / 4 {
            self.0.as_chunks_mut::<4>().0[nth] = (self.vector(nth) * own + other.vector(nth) * factor).to_array();
        }
    }

    /// Scales to a length of 1, or less for a shape that is not much longer than `floor`.
    pub fn normalise(&mut self, floor: f32) {
        self.blend(1.0 / (self.dot(self) + floor * floor + 1e-30).sqrt(), &Self([0.0; TAPS]), 0.0);
    }

    /// The direction in which the first `taps` move as the window slides.
    pub fn tangent(&self, taps: usize) -> Self {
        let mut slopes = [0.0; TAPS];
        for (tap, slope) in slopes[..taps].iter_mut().enumerate() {
            let (before, after) = (tap.saturating_sub(1), (tap + 1).min(taps - 1));
            *slope = f64::from((self.0[after] - self.0[before]) / (after - before) as f32);
        }
        let mut tangent = Self::centred(&slopes[..taps]);
        tangent.normalise(0.0);
        tangent
    }
}
