//! What one channel did at a change. Values are in the channel's units times [`SHRINK`].

use serde::{Deserialize, Serialize};

use crate::change::{ChangeKind, ChannelChange};
use crate::channel::{ChannelType, SHRINK, finite};
use crate::durable::{self, Move, Moved};
use crate::numeric::lanes::{greater, lesser};
use crate::options::{Direction, Options};
use crate::summary::Summary;

/// The size of a change in which every label moves. Two normal densities that far apart barely overlap.
const ALL_LABELS_MOVED: f64 = 3.0;
/// The size of a move in a channel that has no noise.
pub const LARGEST_SIZE: f64 = 1e6;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Effect {
    pub channel: usize,
    pub kind: Move,
    /// The step; how far a turn has led from the old line; the move in the spread or the cycle; or the share of labels.
    pub amount: f64,
    /// How far that may be off, while more points may yet say.
    pub doubt: f64,
    /// How far the level jumped, whatever else happened, and the level just before.
    pub shift: f64,
    pub base: f64,
    /// The standard deviation of the noise. For a change of spread it is the calmer side's, so that a fall equals its rise.
    pub noise: f64,
}

impl Effect {
    /// Its size in units of this `noise`.
    pub fn size(&self, noise: f64) -> f64 {
        match self.kind {
            Move::Shares => self.amount * ALL_LABELS_MOVED,
            _ => greater(0.0, lesser(LARGEST_SIZE, self.amount.abs() / noise)),
        }
    }

    /// Whether the user has set a least move for its channel.
    pub fn is_limited(&self, options: &Options) -> bool {
        options.min_shift_of(self.channel).or(options.min_relative_shift_of(self.channel)).is_some()
    }

    /// Whether it passes the user's limits on a level.
    pub fn meets_limits(&self, options: &Options) -> bool {
        let moved = matches!(self.kind, Move::Step | Move::Turn).then_some(self.amount);
        let right_way = match options.direction_of(self.channel) {
            Direction::Both => true,
            Direction::Up => moved.is_some_and(|moved| moved > 0.0),
            Direction::Down => moved.is_some_and(|moved| moved < 0.0),
        };
        let [shift, share] = [options.min_shift_of(self.channel), options.min_relative_shift_of(self.channel)];
        // A step of exactly the limit meets it, whatever the rounding.
        let least = greater(shift.unwrap_or(0.0) * SHRINK, share.unwrap_or(0.0) * self.base.abs()) * (1.0 - 1e-6);
        right_way && (!self.is_limited(options) || moved.is_some_and(|moved| moved.abs() - self.doubt >= least))
    }

    /// This and a `later` effect in the same channel as one, unless the later undoes it.
    pub fn then(self, later: Self) -> Option<Self> {
        let (amount, shift, larger) =
            (self.amount + later.amount, self.shift + later.shift, greater(self.amount.abs(), later.amount.abs()));
        match self.kind {
            kind if kind != later.kind => {
                Some(if later.size(later.noise) > self.size(self.noise) { later } else { self })
            }
            Move::Step | Move::Spread => (amount.abs()
                > lesser(greater(3.0 * self.noise, larger / 4.0), 0.75 * larger))
            .then_some(Self { amount, shift, ..self }),
            Move::Turn => Some(self),
            Move::Cycle | Move::Shares => None,
        }
    }

    /// The effect as users see it, in a channel of this `kind`.
    pub fn describe(&self, kind: ChannelType, before: Summary, after: Summary) -> ChannelChange {
        let has_level = kind != ChannelType::Category;
        let kind = match self.kind {
            _ if !kind.is_measured() => ChangeKind::Distribution,
            Move::Step => ChangeKind::Level,
            Move::Turn => ChangeKind::Trend,
            Move::Spread => ChangeKind::Spread,
            Move::Cycle | Move::Shares => ChangeKind::Distribution,
        };
        // A level within its own noise of 0 makes any share meaningless.
        let has_share = has_level && self.base.abs() > self.noise / 2.0;
        let relative_shift = Some(self.shift / self.base.abs()).filter(|share| share.is_finite() && has_share);
        let shift = has_level.then(|| finite(self.shift / SHRINK));
        ChannelChange { channel: self.channel, kind, shift, relative_shift, before, after }
    }

    /// Moves the levels on both sides of a step among the `values` that were seen there.
    ///
    /// A level net of its cycle, or a line drawn up to the change, can lie a little outside them.
    pub fn confine(&mut self, (low, high): (f64, f64)) {
        let (low, high) = (low * SHRINK, high * SHRINK);
        if self.kind == Move::Step && low <= high {
            self.shift = lesser(self.shift.abs(), high - low).copysign(self.shift);
            self.base = lesser(greater(self.base, low - lesser(self.shift, 0.0)), high - greater(self.shift, 0.0));
        }
    }

    pub fn durable(&self, before: durable::Tally) -> Moved {
        let [shift, base, noise] = [self.shift, self.base, self.noise].map(|value| value / SHRINK);
        let amount = if self.kind == Move::Shares { self.amount } else { self.amount / SHRINK };
        Moved { channel: self.channel, kind: self.kind, amount, shift, base, noise, before, ..Moved::default() }
    }

    pub fn restore(moved: &Moved) -> Self {
        let [shift, base, noise] = [moved.shift, moved.base, moved.noise].map(|value| finite(value) * SHRINK);
        let amount = finite(moved.amount) * if moved.kind == Move::Shares { 1.0 } else { SHRINK };
        Self { channel: moved.channel, kind: moved.kind, amount, doubt: 0.0, shift, base, noise }
    }
}
