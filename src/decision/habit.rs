//! The minimum effect size that a channel sets for itself.
//!
//! Real streams are never quite steady. Where a channel often steps by thirty standard deviations, one is not news.

use serde::{Deserialize, Serialize};

use crate::ablation::Mechanism;
use crate::changes::Effect;
use crate::evidence::{Hypothesis, Shock};
use crate::lanes::{clip, greater, lesser, quick_exp};
use crate::noise::Ordinary;
use crate::tuning;

/// What a channel's earlier steps make too small to report.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct StepHabit {
    least: f64,
    /// The index at which that held.
    index: f64,
}

impl StepHabit {
    /// The minimum at `index`, which may lie on either side of the last step.
    pub fn at(&self, index: f64) -> f64 {
        let fading = quick_exp(-(index - self.index).abs() / tuning::STEP_MEMORY);
        if Mechanism::LargeSteps.is_on() { self.least * fading } else { 0.0 }
    }

    /// Takes in an `effect` at `index`, in a channel with this `ordinary` noise.
    pub fn learn(&mut self, effect: &Effect, ordinary: Ordinary, index: f64) {
        if effect.hypothesis == Hypothesis::Shock(Shock::Step) {
            let (least, step) = (self.at(index), effect.amount.abs());
            let (share, cap) = if ordinary.wanders() {
                // Jumps that come often in a level that wanders are its noise, however large. The minimum climbs to them
                // by stages, so that one burst does not hide all that follows.
                let often = tuning::JUMP_INTERVAL / (index - self.index).abs();
                (clip(often, 2.0 * tuning::STEP_SHARE, 1.5), tuning::STEP_CAP * ordinary.sd + 4.0 * least)
            } else {
                (tuning::STEP_SHARE, tuning::STEP_CAP * ordinary.sd)
            };
            let aim = lesser(share * step, cap);
            *self = Self { least: least + tuning::STEP_HABIT * greater(0.0, aim - least), index };
        }
    }
}
