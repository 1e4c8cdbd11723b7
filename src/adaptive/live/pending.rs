//! A change that has been followed, but has yet to show that it lasts or is large enough to report.

use serde::{Deserialize, Serialize};

use super::online::Online;
use crate::adaptive::decision::{Hope, hope, shortest_reported};
use crate::adaptive::effect::Effect;
use crate::adaptive::evidence::{Hypothesis, Shock};
use crate::adaptive::tuning;
use crate::change::{Change, Placed};
use crate::durable::{Moved, Unreported};
use crate::numeric::lanes::greater;
use crate::options::Options;
use crate::stream::recent::Recent;
use crate::stream::tally::Tally;

/// A step that is too near a user's limit to call is measured on up to this many points.
const MEASURED: f64 = 32.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Pending {
    pub placed: Placed,
    time: Option<f64>,
    /// What each channel that moved did, and the segment that it ended.
    effects: Vec<(Effect, Tally)>,
    /// The index that its segment must reach.
    pub must_reach: f64,
    /// Whether another change was followed before that.
    pub interrupted: bool,
}

impl Pending {
    /// Holds a change with at least one effect. Call it before the segment that it ends is closed.
    pub fn new(placed: Placed, time: Option<f64>, effects: &[Effect], recent: &Recent, options: &Options) -> Self {
        let with_past = |effect: &Effect| (*effect, recent.tally(effect.channel, placed.index));
        let must_reach = placed.index + effects.first().map_or(0.0, |effect| shortest_reported(options, effect));
        Self { placed, time, effects: effects.iter().map(with_past).collect(), must_reach, interrupted: false }
    }

    /// Judges the change at the index `now`. Its effects are `remeasured` if a test has read its segment since.
    pub fn judge(&mut self, online: &Online, options: &Options, now: f64, remeasured: bool) -> Hope {
        let (age, waits) = (now + 1.0 - self.placed.index, self.must_reach > self.placed.index);
        // The end of a burst shows only once the spike filter lets it through.
        if waits && now + 1.0 < self.must_reach + tuning::LONGEST_SPIKE_RUN as f64 {
            return Hope::Maybe;
        }
        let judge = |(effect, _): &mut (Effect, Tally)| {
            let track = online.tracks[effect.channel].as_ref().filter(|_| remeasured && effect.level_moved().is_some());
            let departure = track.map(|track| track.level().0 - effect.line.at(track.level().1));
            if self.interrupted {
                effect.join_next();
            }
            let is_step = effect.hypothesis == Hypothesis::Shock(Shock::Step);
            let lasts = match departure {
                Some(departure) if is_step && waits => effect.has_lasted(departure, self.interrupted),
                _ => !self.interrupted,
            };
            // A longer look measures a step better only where the level holds still.
            let holds_still = effect.context.ordinary.wander == 0.0 && effect.context.stray == 0.0;
            if let Some(departure) = departure.filter(|_| !is_step || holds_still || self.interrupted) {
                effect.amount = departure;
            }
            let doubt = if is_step && holds_still && age < MEASURED {
                2.0 * effect.context.ordinary.sd / age.sqrt()
            } else {
                0.0
            };
            if lasts { hope(options, effect, doubt, age) } else { Hope::Never }
        };
        self.effects.iter_mut().map(judge).fold(Hope::Never, |best, hope| if hope > best { hope } else { best })
    }

    /// The change as it is reported at the index `now`.
    pub fn report(mut self, online: &mut Online, recent: &Recent, now: f64) -> Change {
        let age = now + 1.0 - self.placed.index;
        for (effect, _) in &mut self.effects {
            *effect = effect.named(age);
            online.tracks[effect.channel].iter_mut().for_each(|track| track.relearning.note(effect, self.placed.index));
        }
        let size = self.effects.iter().fold(0.0, |size, (effect, _)| greater(size, effect.size(effect.noise())));
        let describe = |(effect, before): (Effect, Tally)| {
            let (kind, after) = (recent.rows.types[effect.channel], recent.tally(effect.channel, f64::INFINITY));
            effect.describe(kind, before.summary(kind), after.summary(kind))
        };
        self.placed.change(self.time, now, size, self.effects.into_iter().map(describe).collect())
    }

    pub fn durable(&self, detected_at: f64) -> Unreported {
        let channels = self.effects.iter().map(|(effect, before)| effect.durable(before.durable())).collect();
        self.placed.durable(self.time, detected_at, channels)
    }

    pub fn restore(change: &Unreported, options: &Options) -> Self {
        let placed = Placed::restore(change);
        let restore = |moved: &Moved| {
            (Effect::restore(moved, change.time.unwrap_or(placed.index)), Tally::restore(&moved.before))
        };
        let effects: Vec<_> = change.channels.iter().map(restore).collect();
        let must_reach = placed.index + effects.first().map_or(0.0, |(effect, _)| shortest_reported(options, effect));
        Self { placed, time: change.time, effects, must_reach, interrupted: false }
    }

    pub fn is_sound(&self, width: usize) -> bool {
        self.effects.iter().all(|(effect, _)| effect.channel < width)
    }
}
