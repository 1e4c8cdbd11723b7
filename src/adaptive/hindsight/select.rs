//! Which of a whole series' changes are reported, and how large each is.

use super::series::{Series, Window};
use crate::adaptive::decision::{Hope, Relearning, StepHabit, hope, shortest_reported};
use crate::adaptive::effect::Effect;
use crate::adaptive::evidence::{Hypothesis, Shock};
use crate::adaptive::explain::Found;
use crate::adaptive::noise::Noise;
use crate::adaptive::tuning;
use crate::numeric::lanes::{greater, lesser};
use crate::numeric::stats::{keep_highest, select};
use crate::options::{Method, Options};

/// For ranking, a change between segments this long explains as much as its size allows.
const LONG_ENOUGH: f64 = 32.0;

/// The changes to report, each with its size, in a series of this `length`.
pub fn reported(mut found: Vec<Found>, series: &Series, length: f64, options: &Options) -> Vec<(Found, f64)> {
    let edges = super::edges(found.iter().map(|found| found.placed.index), length);
    let is_adaptive = options.method == Method::Adaptive;
    if is_adaptive {
        learn_habits(&mut found, series.rows.width());
    }
    let noises = noises(&found, series.rows.width());
    let (mut kept, mut scores, mut relearning) =
        (Vec::new(), Vec::new(), vec![Relearning::default(); series.rows.width()]);
    let mut quiet_until = if is_adaptive { options.min_length.unwrap_or(0) as f64 } else { 0.0 };
    for (mut found, edge) in found.into_iter().zip(edges.windows(3)) {
        let (index, before, after) = (edge[1], edge[1] - edge[0], edge[2] - edge[1]);
        let wait =
            found.effects.first().filter(|_| is_adaptive).map_or(0.0, |effect| shortest_reported(options, effect));
        if index < quiet_until || (options.min_length.is_some() && index + wait > length) {
            continue;
        }
        let passes = |effect: &mut Effect| {
            effect.context.outdated |= relearning[effect.channel].covers(index);
            (wait == 0.0 || lasts(effect, series, index + wait, after < wait))
                && hope(options, effect, 0.0, after) == Hope::Met
        };
        let is_wanted = found.effects.iter_mut().map(passes).fold(false, |any, passes| any | passes);
        if after < wait || is_wanted {
            quiet_until = index + wait;
        }
        if is_wanted {
            for effect in &mut found.effects {
                *effect = effect.named(after);
                relearning[effect.channel].note(effect, index);
            }
            // A turn's size is how far its corner lies from the chord across it.
            let shrink = |effect: &Effect| {
                if effect.hypothesis == Hypothesis::Shock(Shock::Turn) { before / (before + after) } else { 1.0 }
            };
            let size = found
                .effects
                .iter()
                .fold(0.0, |size, effect| greater(size, shrink(effect) * effect.size(noises[effect.channel])));
            scores.push(size * size * lesser(2.0 * before * after / (before + after), LONG_ENOUGH));
            kept.push((found, size));
        }
    }
    keep_highest(&mut kept, &scores, options.max_changes.map_or(usize::MAX, |most| most.min(u32::MAX.into()) as usize));
    kept
}

/// Raises each effect's minimum by the steps on both sides of it.
fn learn_habits(found: &mut [Found], width: usize) {
    for backwards in [false, true] {
        let mut habits = vec![StepHabit::default(); width];
        for nth in 0..found.len() {
            let Found { placed, effects, .. } = &mut found[if backwards { found.len() - 1 - nth } else { nth }];
            for effect in effects {
                let habit = &mut habits[effect.channel];
                let earlier = if backwards { effect.context.habit } else { 0.0 };
                effect.context.habit = greater(earlier, habit.at(placed.index, effect.context.ordinary));
                habit.learn(effect, effect.context.ordinary, placed.index);
            }
        }
    }
}

/// One unit of size for each channel, so that its changes rank as they look: its median noise.
fn noises(found: &[Found], width: usize) -> Vec<f64> {
    let (mut noises, mut largest) = (vec![Vec::new(); width], vec![0.0; width]);
    for effect in found.iter().flat_map(|found| &found.effects) {
        noises[effect.channel].push(effect.noise());
        largest[effect.channel] = greater(largest[effect.channel], effect.amount.abs());
    }
    // With no noise at all, sizes still keep their order.
    noises
        .iter_mut()
        .zip(largest)
        .map(|(noises, largest)| greater(select(noises, 0.49), largest / Effect::LARGEST_SIZE))
        .collect()
}

/// Whether an `effect` still holds at the index `then`. If another change has `interrupted` it, it takes in that one.
fn lasts(effect: &mut Effect, series: &Series, then: f64, interrupted: bool) -> bool {
    let at = series.rows.position(then);
    // A burst of just the shortest length has lasted. One that was interrupted is judged by what followed.
    let (before, after) = if interrupted { (0, tuning::LONGEST_SPIKE_RUN) } else { (5, 0) };
    let window =
        Window { span: at.saturating_sub(before)..series.rows.len().min(at + after), focus: None, shortest: 1 };
    if interrupted {
        effect.join_next();
    }
    let is_small = effect.amount.abs() < 3.0 * effect.context.ordinary.sd;
    if effect.hypothesis != Hypothesis::Shock(Shock::Step) || (is_small && !interrupted) {
        return !interrupted;
    }
    let (bins, noise) = series.read(effect.channel, &window, Noise::default());
    let mut departures: Vec<f64> =
        bins.iter().map(|bin| bin.adjusted(noise.swing) - effect.line.at(bin.clock)).collect();
    let departure = if bins.is_empty() { effect.amount } else { select(&mut departures, 0.5) };
    let lasted = effect.has_lasted(departure, interrupted);
    if interrupted {
        effect.amount = departure;
    }
    lasted
}
