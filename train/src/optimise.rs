//! The two rules by which parameters follow their gradient.

use ndarray::{Array2, Zip};

/// How fast the parameters shrink.
const DECAY: f32 = 0.04;
const MOMENTUM: f32 = 0.95;
/// This keeps a dead unit's figures from becoming subnormal, which is slow.
const TINY: f32 = 1e-20;

/// Weights or biases, with the running means of their gradient and of its square.
pub struct Parameters {
    pub values: Array2<f32>,
    mean: Array2<f32>,
    square: Array2<f32>,
}

impl Parameters {
    pub fn new(values: Array2<f32>) -> Self {
        Self { mean: Array2::zeros(values.dim()), square: Array2::zeros(values.dim()), values }
    }

    /// Adam (Kingma and Ba, 2015).
    pub fn adam(&mut self, gradient: &Array2<f32>, rate: f32) {
        Zip::from(&mut self.values).and(&mut self.mean).and(&mut self.square).and(gradient).for_each(
            |value, mean, square, &gradient| {
                *mean += 0.1 * (gradient + TINY - *mean);
                *square += 0.01 * (gradient * gradient + TINY - *square);
                *value -= rate * (*mean / (square.sqrt() + 1e-8) + DECAY * *value);
            },
        );
    }

    /// Muon (Jordan and others, 2024), which moves as far along rare directions as along common ones.
    pub fn muon(&mut self, gradient: &Array2<f32>, rate: f32) {
        self.mean.zip_mut_with(gradient, |mean, &gradient| *mean = MOMENTUM * *mean + gradient + TINY);
        let direction = orthogonalised(MOMENTUM * &self.mean + gradient);
        // This makes a step about as long as one of Adam's.
        let gain = 0.2 * (direction.nrows() as f32).sqrt();
        self.values.zip_mut_with(&direction, |value, &along| *value -= rate * (gain * along + DECAY * *value));
    }
}

/// A tall `matrix` with its singular values brought near to 1, by Newton–Schulz iteration.
fn orthogonalised(mut matrix: Array2<f32>) -> Array2<f32> {
    matrix /= matrix.pow2().sum().sqrt() + 1e-12;
    for _ in 0..4 {
        let gram = matrix.t().dot(&matrix);
        matrix = 3.4445 * &matrix + matrix.dot(&(2.0315 * gram.dot(&gram) - 4.775 * &gram));
    }
    matrix
}
