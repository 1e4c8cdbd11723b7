//! How a series is sampled and written down.

use shiftpoint::training::Kind;

use super::changes::Change;
use crate::dice::Dice;

/// The interval before each of `length` points, where the usual one is 1. A gap often hides one of the changes at `places`.
pub fn intervals(dice: &mut Dice, length: usize, places: &[usize]) -> Vec<f64> {
    let (sampling, at) = (dice.pick(&[0.77, 0.05, 0.1, 0.04, 0.03, 0.01]), dice.between(0.1, 0.9) * length as f64);
    let (rate, repeats) = (dice.scale(0.1, 10.0), dice.between(2.0, 5.0) as usize);
    let day = [1, 1, 8, 24][dice.pick(&[0.25; 4])];
    let interval = |nth: usize| match sampling {
        0 => 1.0,
        // Uneven; with a few long gaps; denser or sparser from some point on; with no weekends; and repeated.
        1 => 0.1 + dice.exponential(),
        2 => {
            1.0 + dice
                .maybe(if places.contains(&nth) { 0.4 } else { 1.5 / length as f64 }, 3.0, 40.0 * length as f64)
                .floor()
        }
        3 => {
            if (nth as f64) < at {
                rate
            } else {
                1.0
            }
        }
        4 => 1.0 + if nth.is_multiple_of(5 * day) { 2.0 * day as f64 } else { 0.0 },
        _ => f64::from(nth.is_multiple_of(repeats)),
    };
    (0..length).map(interval).collect()
}

/// Each value becomes the mean of the last `width`, as a rate over a window is.
pub fn smooth(values: &mut [f64], truth: &mut [Change], width: usize) {
    for at in (0..values.len()).rev() {
        let window = &values[(at + 1).saturating_sub(width)..=at];
        values[at] = window.iter().sum::<f64>() / window.len() as f64;
    }
    for change in truth {
        (change.at, change.reach) = (change.at + (width - 1) / 2, change.reach + width / 2);
        change.kind = if change.kind == Kind::Step && width > 2 { Kind::Ramp } else { change.kind };
    }
}

/// Everything in the `values` becomes a share of their level, as in a price. The highest is e^`growth` times the lowest.
pub fn compound(values: &mut [f64], growth: f64) {
    let (low, high) = values.iter().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let unit = (high - low + 1.0) / growth;
    values.iter_mut().for_each(|value| *value = unit * ((*value - low.midpoint(high)) / unit).exp());
}

/// A rounded value is often scaled by something that varies a little, as ticks are divided by the time that has passed.
pub fn round(dice: &mut Dice, values: &mut [f64], grain: f64) {
    values.iter_mut().for_each(|value| *value = grain * (*value / grain).round());
    // Unless the values flicker between grains, that would make each of their moves a plain step.
    let flickers = moves(values) > values.len() / 6;
    let jitter = grain * dice.maybe(0.5 * f64::from(flickers), 1e-3, 0.05);
    values.iter_mut().for_each(|value| *value += jitter * dice.normal());
}

/// How many of the `values` differ from the one before.
pub fn moves(values: &[f64]) -> usize {
    values.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Each value is read `times` times. If it `slides`, part of that goes on the way to the next, as Prometheus's rates do.
pub fn hold(dice: &mut Dice, values: &[f64], truth: &mut [Change], times: usize, slides: bool) -> Vec<f64> {
    let mut held = Vec::new();
    for (nth, &value) in values.iter().enumerate() {
        let sliding = if slides && dice.chance(0.5) { dice.between(0.0, times as f64) as usize } else { 0 };
        let last = values[nth.saturating_sub(1)];
        held.extend((1..=times).map(|read| {
            if read > sliding { value } else { last + (value - last) * read as f64 / (sliding + 1) as f64 }
        }));
    }
    for change in truth {
        let slack = if slides { times / 2 } else { 0 };
        (change.at, change.reach) = (change.at * times + slack, change.reach * times + slack);
        change.slack *= times;
    }
    held
}

/// Some values go missing: one by one, or in a stretch.
pub fn lose(dice: &mut Dice, values: &mut [f64]) {
    let share = dice.maybe(0.7, 0.01, 0.3);
    values.iter_mut().filter(|_| dice.chance(share)).for_each(|value| *value = f64::NAN);
    if share == 0.0 {
        let (start, length) =
            (dice.between(0.1, 0.7) * values.len() as f64, dice.scale(0.01, 0.2) * values.len() as f64);
        values[start as usize..(start + length) as usize].fill(f64::NAN);
    }
}
