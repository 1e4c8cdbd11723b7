//! Faults that come and go. For a while the values keep leaping off their level, and only the start and the end are changes.

use shiftpoint::training::Kind;

use super::changes::{Change, Course};
use crate::dice::Dice;

/// A storm leaps at least this often, or its leaps would be segments.
const FEWEST_LEAPS: usize = 4;

/// Adds a few storms to a `course` whose noise has this `size`.
pub fn add(dice: &mut Dice, course: &mut Course, size: f64, shortest: usize) {
    let (length, usual_height) = (course.levels.len(), dice.sign(0.8) * size * dice.scale(5.0, 300.0));
    for _ in 0..dice.scale(1.0, 2.0 + length as f64 / 300.0) as usize {
        let (duration, is_sequel) = (dice.scale(14.0, 400.0) as usize, !course.truth.is_empty() && dice.chance(0.3));
        let mut start = (dice.between(0.0, 1.0) * length as f64) as usize;
        let mut height = usual_height * dice.scale(0.5, 2.0);
        // The level that a step leads to is often unsteady, and keeps falling a part of the way back.
        if is_sequel {
            let change = course.truth[start % course.truth.len()];
            let step = course.levels[change.at + change.reach] - course.levels[change.at - change.reach - 1];
            if step.abs() < 10.0 * size {
                continue;
            }
            (start, height) = (change.at + change.reach, -step * dice.between(0.15, 0.7));
        }
        let next = course.truth.iter().map(|change| change.at - change.reach).find(|&at| at > start).unwrap_or(length);
        let end = if is_sequel { next } else { length.min(start + duration) };
        let is_clear = |change: &Change| {
            change.at + change.reach + shortest <= start || change.at >= end + change.reach + shortest
        };
        let (leaps, duty) = leaps(dice, end - start, is_sequel);
        let count = leaps.windows(2).filter(|pair| pair[0] > 0.0 && pair[1] == 0.0).count();
        if count < FEWEST_LEAPS || start < shortest || !(is_sequel || course.truth.iter().all(is_clear)) {
            continue;
        }
        course.transients[start..end].iter_mut().zip(&leaps).for_each(|(transient, leap)| *transient += height * leap);
        let last = start + leaps.iter().rposition(|&leap| leap > 0.0).unwrap_or(0) + 1;
        let ends = [start, last].into_iter().filter(|&at| !is_sequel && at + shortest <= length);
        let kind = if duty > 0.4 { Kind::Step } else { Kind::Spread };
        course.truth.extend(ends.map(|at| Change { reach: 2, slack: 8, ..Change::sudden(at, kind) }));
        course.truth.sort_by_key(|change| change.at);
    }
}

/// The height of each of `length` points, about 1 in a leap and 0 between leaps, and the share that are in one.
fn leaps(dice: &mut Dice, length: usize, is_sequel: bool) -> (Vec<f64>, f64) {
    let duty = if is_sequel { dice.between(0.08, 0.4) } else { dice.between(0.2, 0.85) };
    let (dwell, roughness, unevenness) = (dice.scale(1.0, 4.0), dice.scale(0.03, 0.5), dice.maybe(0.6, 0.1, 0.7));
    let mut height = f64::from(!is_sequel);
    let point = |_| {
        let own = height * (roughness * dice.normal()).exp();
        if dice.chance(1.0 / dwell) {
            height = f64::from(dice.chance(duty)) * (unevenness * dice.normal()).exp();
        }
        own
    };
    ((0..length).map(point).collect(), duty)
}
