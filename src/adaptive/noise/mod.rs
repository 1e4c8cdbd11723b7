//! How a channel moves when nothing changes.

mod models;
mod resolution;

pub use models::{MODELS, Model, NOISE_MODELS};
pub use resolution::Resolution;
use serde::{Deserialize, Serialize};

use crate::adaptive::ablation::Mechanism;
use crate::adaptive::tuning;
use crate::numeric::lanes;
use crate::numeric::lanes::greater;

/// A segment of this many values has half the say in the next one's noise model. Short ones are often only a burst.
const HALF_SAY: f64 = 50.0;

/// What is known of a channel's noise before the values under test are read.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Noise {
    /// The log probability of each of the [`NOISE_MODELS`], up to a constant.
    pub log_weights: [f64; MODELS],
    /// The last segment's scale, and how many values that is worth.
    pub scale: f64,
    pub scale_weight: f64,

    /// The step to which the values are rounded, or 0.
    pub grain: f64,
    /// The usual swing of the channel's cycle, as a root mean square, or 0.
    pub swing: f64,
}

impl Default for Noise {
    fn default() -> Self {
        let log_weights = NOISE_MODELS.map(|model| -model.complexity * tuning::MODEL_COST);
        Self { log_weights, scale: 0.0, scale_weight: 0.0, grain: 0.0, swing: 0.0 }
    }
}

impl Noise {
    /// Carries into the next segment the `log_weights` and the `scale` that a segment of `length` values ended with.
    pub fn carry(&mut self, log_weights: &[f64; MODELS], scale: Option<f64>, length: f64) {
        let (top, say) = (lanes::extremes(log_weights).1, length / (length + HALF_SAY));
        if Mechanism::NoiseMemory.is_on() {
            for ((carried, weight), model) in self.log_weights.iter_mut().zip(log_weights).zip(&NOISE_MODELS) {
                *carried +=
                    say * (greater(weight - top, -tuning::MODEL_MEMORY * greater(1.0, model.complexity)) - *carried);
            }
        }
        (self.scale, self.scale_weight) = scale.map_or((0.0, 0.0), |scale| (scale, tuning::SCALE_WEIGHT / 4.0));
    }
}

/// The size of a channel's ordinary noise, in its own units.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Ordinary {
    /// How far a value lies from where its near neighbours put it.
    pub sd: f64,
    /// How far the level moves for good in one point.
    pub wander: f64,
}

impl Ordinary {
    pub fn wanders(&self) -> bool {
        self.wander > self.sd / 2.0
    }
}
