//! The bank of noise models. Each is a sum of white noise, an AR(1) process, a random walk and a wandering slope.

use super::Ordinary;

/// The variances of one model, in units of a common scale.
#[derive(Debug, Clone, Copy)]
pub struct Model {
    pub white: f64,
    /// The variance of the AR(1) process, and the correlation of its neighbouring values.
    pub correlated: f64,
    pub correlation: f64,
    /// The variance that each point adds to the level.
    pub wander: f64,
    /// The variance that each point adds to the slope.
    pub bend: f64,
    /// Its prior cost, in units of [`MODEL_COST`](crate::adaptive::tuning::MODEL_COST).
    pub complexity: f64,
}

pub const MODELS: usize = 12;

/// From the steadiest to the loosest. Neighbours are near enough for any noise between them to fit one or the other.
pub const NOISE_MODELS: [Model; MODELS] = [
    Model::new(1.0, 0.0, 0.0, 0.0),
    Model::new(0.0, 0.4, 0.0, 0.0),
    Model::new(1.0, 0.0, 0.04, 0.0),
    Model::new(0.0, 0.7, 0.0, 0.0),
    Model::new(0.0, 0.86, 0.0, 0.0),
    Model::new(1.0, 0.0, 0.5, 0.0),
    Model::new(0.0, 0.95, 0.0, 0.0),
    Model::new(0.0, 0.99, 0.0, 0.0),
    Model::new(0.0, 0.0, 1.0, 0.0),
    Model::new(1.0, 0.0, 0.0, 0.0005),
    Model::new(1.0, 0.0, 0.0, 0.05),
    Model::new(0.0, 0.0, 0.0, 1.0),
];

impl Model {
    /// Scaled so that second differences have the variance 6, as white noise of variance 1 does. One measurement of
    /// them then gives every model's scale.
    const fn new(white: f64, correlation: f64, wander: f64, bend: f64) -> Self {
        let correlated = if correlation > 0.0 { 1.0 } else { 0.0 };
        let of_correlated = correlated * (6.0 - 8.0 * correlation + 2.0 * correlation * correlation);
        let unit = (6.0 * white + of_correlated + 2.0 * wander + bend) / 6.0;
        let complexity = if bend > 0.0 {
            2.0
        } else if correlated + wander > 0.0 {
            1.0
        } else {
            0.0
        };
        // A trace of white noise keeps every innovation's variance above 0.
        let white = white / unit + 1e-3;
        Self { white, correlated: correlated / unit, correlation, wander: wander / unit, bend: bend / unit, complexity }
    }

    /// Whether values forget their past within a few points.
    pub fn is_steady(&self) -> bool {
        self.correlation < 0.9 && self.wander + self.bend == 0.0
    }

    /// The model's noise at this `scale`. A process that is slow to return counts as a random walk.
    pub fn ordinary(&self, scale: f64) -> Ordinary {
        let (steady, slow) = if self.is_steady() { (self.correlated, 0.0) } else { (0.0, self.correlated) };
        let wander = self.wander + self.bend + 2.0 * slow * (1.0 - self.correlation);
        Ordinary { sd: scale * (self.white + steady + wander).sqrt(), wander: scale * wander.sqrt() }
    }
}
