//! Which changes are reported: the user's limits, or else the detector's own.

use crate::adaptive::ablation::Mechanism;
use crate::adaptive::effect::Effect;
use crate::adaptive::evidence::{Hypothesis, Shock};
use crate::adaptive::tuning;
use crate::numeric::lanes::quick_exp;
use crate::options::{Direction, Method, Options};

/// The fewest values in a segment that is followed, once a channel has had this many.
pub fn shortest_segment(options: &Options, values: f64) -> usize {
    let doublings = ((values / 135.0) as u32).max(1).ilog2() as usize;
    let own = tuning::SHORTEST_SEGMENT + doublings;
    options.min_length.map_or(own, |least| least.min(u16::MAX.into()) as usize).min(tuning::LONGEST_SPIKE_RUN)
}

/// The fewest points for which a change with this leading `effect` must last to be reported. 0 is no further limit.
pub fn shortest_reported(options: &Options, effect: &Effect) -> f64 {
    // What is only the error of a fit starts no burst.
    let is_misfit = effect.hypothesis == Hypothesis::Shock(Shock::Step) && effect.amount.abs() < effect.context.least;
    match options.min_length {
        Some(least) if least as usize > tuning::LONGEST_SPIKE_RUN => least as f64,
        None if effect.context.is_bursty() && !is_misfit && Mechanism::BurstWait.is_on() => tuning::BURST_LENGTH,
        _ => 0.0,
    }
}

/// Whether an effect meets its channel's limits.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum Hope {
    Never,
    /// It may when more values have come.
    Maybe,
    Met,
}

/// Judges an `effect` whose move in level may be off by `doubt`, and which has lasted for `age` points.
pub fn hope(options: &Options, effect: &Effect, doubt: f64, age: f64) -> Hope {
    let (channel, is_turn) = (effect.channel, effect.hypothesis == Hypothesis::Shock(Shock::Turn));
    let (shift, share, direction) =
        (options.min_shift_of(channel), options.min_relative_shift_of(channel), options.direction_of(channel));
    let named = effect.named(age);
    let moved = named.level_moved();
    let right_way = match direction {
        Direction::Both => true,
        Direction::Up => moved.is_some_and(|moved| moved > 0.0),
        Direction::Down => moved.is_some_and(|moved| moved < 0.0),
    };
    let (size, least, doubt) = if shift.is_some() || share.is_some() {
        let least = effect.least_level_move(shift.unwrap_or(0.0), share.unwrap_or(0.0));
        // A step of exactly the limit meets it, whatever the rounding.
        (moved.map_or(f64::MIN, f64::abs), least * (1.0 - 1e-6), doubt)
    } else if options.method != Method::Adaptive {
        // The other methods set themselves no minimum.
        (0.0, 0.0, 0.0)
    } else {
        // Sensitivity moves this too, or it would do little on a stream where this is what decides.
        let least = named.least(age) * quick_exp(-options.eagerness() / 8.0);
        // Only soon after it does a turn show a new form. Later, the old line is no guide.
        let is_stale = effect.is_unproven(age) && age > effect.context.period;
        // A profile's own error can pass for a small step, until a whole round has cancelled it.
        let doubt = if age < effect.context.period && Mechanism::OrdinaryMoves.is_on() {
            effect.context.ordinary.sd
        } else {
            0.0
        };
        (if is_stale { -1.0 } else { named.magnitude() }, least, doubt)
    };
    if right_way && size - doubt >= least {
        Hope::Met
    } else if is_turn || (right_way && size + doubt >= least) {
        Hope::Maybe
    } else {
        Hope::Never
    }
}
