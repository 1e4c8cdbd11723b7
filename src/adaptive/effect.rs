//! What one channel did at a change, and how large that is.

use serde::{Deserialize, Serialize};

use crate::adaptive::ablation::Mechanism;
use crate::adaptive::evidence::{Hypothesis, Shock};
use crate::adaptive::noise::Ordinary;
use crate::adaptive::tuning;
use crate::change::{ChangeKind, ChannelChange};
use crate::channel::{ChannelType, SHRINK, finite};
use crate::durable::{self, Move, Moved};
use crate::numeric::lanes;
use crate::numeric::lanes::{greater, lesser};
use crate::summary::Summary;

/// The size of a change in which every label moves. Two normal densities that far apart barely overlap.
const ALL_LABELS_MOVED: f64 = 3.0;

/// What was ordinary for a channel before a change.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Context {
    pub ordinary: Ordinary,
    /// The shortest period of its cycle in points, and how far it strays from round to round. Both are 0 with none.
    pub period: f64,
    pub stray: f64,
    /// The usual swing of that cycle, whether it grows with the level, and whether its form has lately changed.
    pub swing: f64,
    pub proportional: bool,
    pub outdated: bool,
    /// The least move that its rounding leaves worth reporting, and the least that its earlier steps do.
    pub least: f64,
    pub habit: f64,
}

impl Context {
    /// Whether the channel strays from its cycle by enough to be a real metric, with bursts.
    pub fn is_bursty(&self) -> bool {
        self.stray > self.ordinary.sd / 3.0
    }

    /// The unit of a change's size.
    pub fn noise(&self) -> f64 {
        greater(self.ordinary.sd, self.stray)
    }
}

/// Where a channel was heading before a change, net of its cycle.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Line {
    pub clock: f64,
    pub level: f64,
    pub slope: f64,
}

impl Line {
    pub fn at(&self, clock: f64) -> f64 {
        self.level + self.slope * (clock - self.clock)
    }
}

/// Values are in the channel's units times [`SHRINK`].
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Effect {
    pub channel: usize,
    pub hypothesis: Hypothesis,
    /// The step; how far a turn has led from the old line; the move in the spread or the swing; or the share of labels.
    pub amount: f64,
    /// How far the level jumped at the change, whatever else happened there.
    pub jump: f64,
    /// How many values the segment before it had, as far as they are remembered.
    pub preceded_by: f64,
    pub line: Line,
    /// The level just before, of which a relative shift is a share.
    pub base: f64,
    /// The size of the noise at this phase of the cycle, over its usual size.
    pub phase_noise: f64,
    pub context: Context,
}

impl Effect {
    /// The size of a move in a channel that has no noise.
    pub const LARGEST_SIZE: f64 = 1e6;

    /// A step of nothing in a `channel`, to fill in.
    pub fn unmeasured(channel: usize) -> Self {
        let (hypothesis, line, context) = (Hypothesis::Shock(Shock::Step), Line::default(), Context::default());
        Self {
            channel,
            hypothesis,
            amount: 0.0,
            jump: 0.0,
            preceded_by: 0.0,
            line,
            base: 0.0,
            phase_noise: 1.0,
            context,
        }
    }

    /// Whether it is a step between levels that hold still, or a change of shares. Only those are sure enough to count
    /// towards how often the stream changes.
    pub fn is_plain(&self) -> bool {
        matches!(self.hypothesis, Hypothesis::Shock(Shock::Step) | Hypothesis::Shares)
            && self.context.ordinary.wander == 0.0
    }

    /// Reads it together with a change that came soon after. Two turns that close are a step which took a few points.
    pub fn join_next(&mut self) {
        if self.hypothesis == Hypothesis::Shock(Shock::Turn) {
            self.hypothesis = Hypothesis::Shock(Shock::Step);
        }
    }

    /// Whether a step has lasted, if the level now lies this `departure` from the old line. Once another change has
    /// `interrupted` it, what is left need only stand out from the noise.
    pub fn has_lasted(&self, departure: f64, interrupted: bool) -> bool {
        if interrupted { departure.abs() > 3.0 * self.context.noise() } else { departure / self.amount > 0.4 }
    }

    /// The unit of its size. A change of spread is measured against the calmer side, so that a fall equals its rise.
    pub fn noise(&self) -> f64 {
        let noise = self.context.noise();
        if self.hypothesis == Hypothesis::Spread {
            lanes::clip(noise + self.amount, noise / 10.0, noise)
        } else {
            noise
        }
    }

    /// How far the level moved, if that is what changed.
    pub fn level_moved(&self) -> Option<f64> {
        matches!(self.hypothesis, Hypothesis::Shock(Shock::Step | Shock::Turn)).then_some(self.amount)
    }

    /// The least move in level that is at least `shift` in the data's units, and `share` of the level just before.
    pub fn least_level_move(&self, shift: f64, share: f64) -> f64 {
        greater(shift * SHRINK, share * self.base.abs())
    }

    /// Whether it is a turn that has lasted for `age` points, too few to tell from a day that runs early or late.
    pub fn is_unproven(&self, age: f64) -> bool {
        self.hypothesis == Hypothesis::Shock(Shock::Turn) && lesser(age, self.preceded_by) < 2.0 * self.context.period
    }

    /// The effect as it is reported after `age` points. An unproven turn that leads far is a change in the cycle's form.
    pub fn named(self, age: f64) -> Self {
        if self.is_unproven(age) { Self { hypothesis: Hypothesis::Shock(Shock::Swing), ..self } } else { self }
    }

    /// How large the change looks on a plot.
    pub fn magnitude(&self) -> f64 {
        match self.hypothesis {
            // Where the noise grows with the cycle, so does a step. One at night counts as it would by day.
            Hypothesis::Shock(Shock::Step) => self.amount.abs() / self.phase_noise,
            Hypothesis::Shares => self.amount * ALL_LABELS_MOVED * self.context.noise(),
            _ => self.amount.abs(),
        }
    }

    /// The least magnitude that stands out among the channel's own moves, after `age` points.
    pub fn least(&self, age: f64) -> f64 {
        let Context { ordinary, stray, least, habit, swing, outdated, .. } = self.context;
        // An outdated profile may be wrong by its whole range, and makes turns and swings of any size.
        let is_step = self.hypothesis == Hypothesis::Shock(Shock::Step);
        let misfit = if !outdated {
            0.0
        } else if is_step {
            3.0 * swing
        } else {
            f64::MAX
        };
        let least = greater(greater(least, habit), misfit);
        let own_moves = if Mechanism::OrdinaryMoves.is_on() { greater(stray, ordinary.wander) } else { 0.0 };
        let least = greater(tuning::ORDINARY_MOVES * own_moves, least);
        // Spreads and swings drift more than levels do.
        match self.hypothesis {
            Hypothesis::Spread => greater(2.0 * least, ordinary.sd / 4.0),
            Hypothesis::Shock(Shock::Swing) => greater(least, swing / 2.0),
            // A level that wanders gets far enough by itself, given time.
            Hypothesis::Shock(Shock::Turn) => {
                greater(least, (tuning::ORDINARY_MOVES - 1.0) * ordinary.wander * age.sqrt())
            }
            _ => least,
        }
    }

    /// The magnitude in units of this `noise`.
    pub fn size(&self, noise: f64) -> f64 {
        match self.hypothesis {
            Hypothesis::Shares => self.amount * ALL_LABELS_MOVED,
            Hypothesis::Shock(_) | Hypothesis::Spread => {
                greater(0.0, lesser(Self::LARGEST_SIZE, self.amount.abs() / noise))
            }
        }
    }

    pub fn durable(&self, before: durable::Tally) -> Moved {
        let kind = match self.hypothesis {
            Hypothesis::Shock(Shock::Step) => Move::Step,
            Hypothesis::Shock(Shock::Turn) => Move::Turn,
            Hypothesis::Shock(Shock::Swing) => Move::Cycle,
            Hypothesis::Spread => Move::Spread,
            Hypothesis::Shares => Move::Shares,
        };
        let Context { ordinary, least, habit, .. } = self.context;
        let [shift, base, level, slope, noise, least] =
            [self.jump, self.base, self.line.level, self.line.slope, ordinary.sd, greater(least, habit)]
                .map(|value| value / SHRINK);
        let amount = if kind == Move::Shares { self.amount } else { self.amount / SHRINK };
        Moved { channel: self.channel, kind, amount, shift, base, level, slope, noise, least, before }
    }

    /// What was saved of an effect at this `clock`.
    pub fn restore(moved: &Moved, clock: f64) -> Self {
        let hypothesis = match moved.kind {
            Move::Step => Hypothesis::Shock(Shock::Step),
            Move::Turn => Hypothesis::Shock(Shock::Turn),
            Move::Cycle => Hypothesis::Shock(Shock::Swing),
            Move::Spread => Hypothesis::Spread,
            Move::Shares => Hypothesis::Shares,
        };
        let [jump, base, level, slope, sd, least] =
            [moved.shift, moved.base, moved.level, moved.slope, moved.noise, moved.least]
                .map(|value| finite(value) * SHRINK);
        let amount = finite(moved.amount) * if moved.kind == Move::Shares { 1.0 } else { SHRINK };
        let context = Context { ordinary: Ordinary { sd, wander: 0.0 }, least, ..Context::default() };
        Self {
            hypothesis,
            amount,
            jump,
            base,
            line: Line { clock, level, slope },
            context,
            ..Self::unmeasured(moved.channel)
        }
    }

    /// The effect as users see it, in a channel of this `kind`.
    pub fn describe(&self, kind: ChannelType, before: Summary, after: Summary) -> ChannelChange {
        let jump = if self.hypothesis == Hypothesis::Shock(Shock::Step) { self.amount } else { self.jump };
        let has_level = kind != ChannelType::Category;
        let kind = match self.hypothesis {
            _ if !kind.is_measured() => ChangeKind::Distribution,
            Hypothesis::Shock(Shock::Step) => ChangeKind::Level,
            Hypothesis::Shock(Shock::Turn) => ChangeKind::Trend,
            Hypothesis::Spread => ChangeKind::Spread,
            Hypothesis::Shock(Shock::Swing) | Hypothesis::Shares => ChangeKind::Distribution,
        };
        // A level within its own noise of 0 makes any share meaningless.
        let share = Some(jump / self.base.abs()).filter(|share| share.is_finite() && has_level);
        let relative_shift = share.filter(|_| self.base.abs() > self.context.ordinary.sd * self.phase_noise / 2.0);
        let shift = has_level.then(|| finite(jump / SHRINK));
        ChannelChange { channel: self.channel, kind, shift, relative_shift, before, after }
    }
}
