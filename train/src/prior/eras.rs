//! A long history has eras, as when a benchmark moves to another machine. The habits of one say nothing of the next.

use shiftpoint::training::Kind;

use super::{Change, Draw};
use crate::dice::Dice;

/// Adds the `next` era to the `whole` series, with noise that may be far larger or smaller.
pub fn join(dice: &mut Dice, whole: &mut Draw, next: Draw) {
    let (start, size) = (whole.values.len(), usual_move(&whole.values));
    let gain = size / usual_move(&next.values) * dice.scale(0.1, 10.0);
    let is_present = |value: &&f64| !value.is_nan();
    let [from, to] =
        [whole.values.iter().rfind(is_present), next.values.iter().find(is_present)].map(|end| *end.unwrap_or(&0.0));
    let level = from + dice.sign(0.5) * size * dice.maybe(0.7, 2.0, 50.0);
    whole.values.extend(next.values.iter().map(|value| level + gain * (value - to)));
    // Whether the seam shows is left open.
    whole.truth.push(Change { reach: 3, is_faint: true, ..Change::sudden(start, Kind::Step) });
    whole.truth.extend(next.truth.iter().map(|&change| Change { at: start + change.at, ..change }));
    whole.unfair.extend(next.unfair.iter().map(|span| start + span.start..start + span.end));
    (whole.times, whole.is_plain) = (None, whole.is_plain && next.is_plain);
}

/// The square of the mean root move, which spikes and steps affect little.
fn usual_move(values: &[f64]) -> f64 {
    let roots = values.windows(2).map(|pair| (pair[1] - pair[0]).abs().sqrt()).filter(|root| !root.is_nan());
    ((roots.sum::<f64>() + 1.0) / values.len() as f64).powi(2)
}

/// Whether the `values` have no long plateaus. Beside another era, each end of one would look like a plain step.
pub fn keeps_moving(values: &[f64]) -> bool {
    super::recording::moves(values) >= values.len() / 2
}
