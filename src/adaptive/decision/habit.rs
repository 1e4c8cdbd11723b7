//! The minimum effect size that a channel sets for itself.
//!
//! Real streams are never quite steady. Where a channel often steps by thirty standard deviations, one is not news.

use serde::{Deserialize, Serialize};

use crate::adaptive::ablation::Mechanism;
use crate::adaptive::effect::Effect;
use crate::adaptive::evidence::{Hypothesis, Shock};
use crate::adaptive::noise::Ordinary;
use crate::adaptive::tuning;
use crate::numeric::lanes::{clip, greater, lesser, quick_exp};

/// What a channel's earlier steps make too small to report.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct StepHabit {
    /// The minimum among levels that hold still, and the one that holds while the level wanders.
    least: [f64; 2],
    /// The index at which those held.
    index: f64,
}

impl StepHabit {
    /// The minimum at `index`, which may lie on either side of the last step, where this noise is `ordinary`.
    pub fn at(&self, index: f64, ordinary: Ordinary) -> f64 {
        let [still, wandering] = self.faded(index);
        let least =
            greater(lesser(still, tuning::STEP_CAP * ordinary.sd), if ordinary.wanders() { wandering } else { 0.0 });
        if Mechanism::LargeSteps.is_on() { least } else { 0.0 }
    }

    fn faded(&self, index: f64) -> [f64; 2] {
        self.least.map(|least| least * quick_exp(-(index - self.index).abs() / tuning::STEP_MEMORY))
    }

    /// Takes in an `effect` at `index`, in a channel with this `ordinary` noise.
    pub fn learn(&mut self, effect: &Effect, ordinary: Ordinary, index: f64) {
        if effect.hypothesis != Hypothesis::Shock(Shock::Step) {
            return;
        }
        let ([still, wandering], step, cap) = (self.faded(index), effect.amount.abs(), tuning::STEP_CAP * ordinary.sd);
        // Jumps that come often in a level that wanders are its noise, however large. The minimum climbs to them by
        // stages, so that one burst does not hide all that follows.
        let often = clip(tuning::JUMP_INTERVAL / (index - self.index).abs(), 2.0 * tuning::STEP_SHARE, 1.5);
        let jumps = if ordinary.wanders() { lesser(often * step, cap + wandering / tuning::STEP_HABIT) } else { 0.0 };
        let towards = |least: f64, aim: f64| least + tuning::STEP_HABIT * greater(0.0, aim - least);
        *self =
            Self { least: [towards(still, lesser(tuning::STEP_SHARE * step, cap)), towards(wandering, jumps)], index };
    }
}
