//! The rounds after a cycle changes its form, in which its profile is out of date and would raise change after change.

use serde::{Deserialize, Serialize};

use crate::adaptive::effect::Effect;
use crate::adaptive::evidence::{Hypothesis, Shock};
use crate::adaptive::tuning;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Relearning {
    /// The indices of the last two changes reported, or 0.
    latest: [f64; 2],
    until: f64,
}

impl Relearning {
    pub fn covers(&self, index: f64) -> bool {
        index < self.until
    }

    /// Takes in an `effect` that was reported at `index`.
    pub fn note(&mut self, effect: &Effect, index: f64) {
        let period = effect.context.period;
        // A burst makes two changes. A third within a round or so shows that the profile is at fault.
        let is_third = self.latest[0] > 0.0 && index - self.latest[0] < 1.25 * period;
        if is_third || effect.hypothesis == Hypothesis::Shock(Shock::Swing) {
            self.until = index + tuning::RELEARNING * period;
        }
        self.latest = [self.latest[1], index];
    }
}
