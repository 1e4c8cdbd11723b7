//! The main tuned constants of the default method, each with its reason. The noise models are in `noise::models`.
//!
//! Sizes of buffers, the pace of tests and the limits of robust estimates stand beside the code that uses them.

// The prior. Costs are in nats.

/// With no `lambda`, a segment is expected to be as long as those so far, within these bounds. A few points say little
/// about the noise, and an old detector should be about as quick as a young one.
pub const SHORTEST_EXPECTED: f64 = 32.0;
/// See [`SHORTEST_EXPECTED`].
pub const LONGEST_EXPECTED: f64 = 50_000.0;
/// The prior width of a step, in units of the noise.
pub const STEP_WIDTH: f64 = 2.0;
/// The prior width of a turn, in units of the noise per point.
pub const TURN_WIDTH: f64 = 0.1;
/// The prior standard deviation of a cycle's swing, as a share of the usual swing.
pub const SWING_WIDTH: f64 = 0.3;
/// What any other kind of change costs more than a step does, as it is rarer and more easily faked.
pub const KIND_COST: f64 = 3.0;
/// What noise that is not white costs at the start of a stream. A slope that wanders costs twice as much.
pub const MODEL_COST: f64 = 2.0;

// The noise.

/// A new segment starts with no noise model further behind than this, so that the noise may change too.
pub const MODEL_MEMORY: f64 = 6.0;
/// How many values the second differences are worth as an estimate of the scale. It is low as they need not be normal.
pub const SCALE_WEIGHT: f64 = 32.0;
/// A spike lies this many times further from its neighbours than four moves in five go: 3.6σ for normal noise.
pub const SPIKE_LIMIT: f64 = 2.0;
/// The spike limit falls by a factor of e over this many values, so that a calm stretch does not turn noise into spikes.
pub const SPIKE_MEMORY: f64 = 200.0;
/// A spread is never known better than from this many values, since real spreads drift.
pub const SPREAD_WEIGHT: f64 = 200.0;

// The decision.

/// A burst shorter than this is spikes, in a short stream. It grows by one each time the stream doubles past 200 values.
pub const SHORTEST_SEGMENT: usize = 4;
/// The most that it grows to. A longer stream has more chances of a run of spikes.
pub const LONGEST_SPIKE_RUN: usize = 7;
/// A value that stays for 20 points is a level, and not a slow gauge or a phase of a cycle. This allows for some error.
pub const LEVEL_LENGTH: f64 = 18.0;
/// With hindsight, a change that the live pass confirmed is kept with this many nats less than a new one needs.
pub const BENEFIT_OF_DOUBT: f64 = 3.0;
/// A step and a turn are told apart by these log odds before either is confirmed, unless the evidence is overwhelming.
pub const KIND_ODDS: f64 = 3.0;
/// Evidence is overwhelming at this many times the threshold.
pub const OVERWHELMING: f64 = 3.0;
/// A change must be this many times what a cycle strays from one round to the next, or a level wanders in one point.
pub const ORDINARY_MOVES: f64 = 4.0;
/// In a stream that takes large steps, a change must be this share of them.
pub const STEP_SHARE: f64 = 0.15;
/// That minimum stops at this many standard deviations, or starts there if the level wanders.
pub const STEP_CAP: f64 = 5.0;
/// A wandering level that jumps more often than once in this many rows does so as a habit.
pub const JUMP_INTERVAL: f64 = 100.0;
/// Each large step moves the minimum this share of the way there: one step is not yet a habit.
pub const STEP_HABIT: f64 = 0.25;
/// The minimum fades by a factor of e over this many rows.
pub const STEP_MEMORY: f64 = 20_000.0;
/// On a cycle that strays, a step must last this many values. Such metrics have bursts every day.
pub const BURST_LENGTH: f64 = 16.0;

// Cycles.

/// A profile is the average of this many cycles.
pub const CYCLES_AVERAGED: f64 = 12.0;
/// The evidence that adopts a period of the calendar. Any other needs half as much again, as there are many to try.
pub const CYCLE_EVIDENCE: f64 = 10.0;
/// A cycle is predicted by the others if they leave less than this share of its moves.
pub const CYCLE_GAIN: f64 = 0.85;
/// After a cycle changes its form, three rounds of the new one are needed, and then the next refit.
pub const RELEARNING: f64 = 4.5;
/// The most that a cycle may lower the noise at its trough, as a share of the average.
pub const QUIETEST_PHASE: f64 = 0.2;

// When to test. These trade speed against delay.

/// A CUSUM of a channel's innovations calls a test at this many nats.
pub const CUSUM_LIMIT: f64 = 5.0;
/// Evidence below this is calm: tests slow down, and the noise measured then counts as ordinary.
pub const CALM: f64 = 4.0;
