//! Which channels moved at a change, and how.

use super::effect::{Context, Effect, Line};
use crate::adaptive::evidence::{Choice, Evidence, Hypothesis, Null, Shock, Source};
use crate::adaptive::history::{Bin, count, pooled};
use crate::adaptive::tuning;
use crate::change::Placed;
use crate::numeric::lanes::{greater, quick_ln};
use crate::numeric::stats::{SD_PER_DEVIATION, argmax};

/// A change whose channels have yet to be summarised.
#[derive(Debug, Clone, Default)]
pub struct Found {
    pub placed: Placed,
    /// The clock at its index, where the evidence has it.
    pub clock: Option<f64>,
    /// What moved, strongest first.
    pub effects: Vec<Effect>,
    /// Whether the latent classes decided it.
    pub by_classes: bool,
}

/// The channels that moved at `index`, strongest first. There is at least one, if any of the `channels` has a number.
///
/// `decided` is the position of the channel that decided the change, and what it said. `context` tells what was
/// ordinary for a channel before.
pub fn effects(
    channels: &[Evidence],
    index: f64,
    decided: Option<(usize, Hypothesis)>,
    context: &dyn Fn(usize) -> Option<Context>,
) -> Vec<Effect> {
    let mut ranked: Vec<(f64, usize)> = Vec::new();
    for (nth, channel) in channels.iter().enumerate().filter(|(_, channel)| channel.channel.is_some()) {
        let leads = decided.is_some_and(|decided| decided.0 == nth);
        let strength = if leads { f64::MAX } else { channel.total[channel.position(index)] };
        ranked.insert(ranked.partition_point(|stronger| stronger.0 >= strength), (strength, nth));
    }
    let clear = tuning::CALM / 2.0 + quick_ln(channels.len() as f64);
    let named = ranked.partition_point(|channel| channel.0 > clear);
    let classes = decided.map(|decided| &channels[decided.0]).filter(|lead| lead.channel.is_none());
    let explain = |nth: usize, hypothesis| effect(&channels[nth], index, hypothesis, context);
    if let Some(classes) = classes.filter(|_| named == 0) {
        // The classes do not say which channel changed its shape, so all that vary are named.
        let amount = classes.share_moved(classes.position(index));
        let varying = ranked.iter().filter(|channel| channels[channel.1].varies());
        let chosen: Vec<_> =
            varying.map(|channel| Effect { amount, ..explain(channel.1, Some(Hypothesis::Shares)) }).collect();
        if !chosen.is_empty() {
            return chosen;
        }
    }
    let hypothesis = |nth: usize| decided.filter(|decided| decided.0 == nth).map(|decided| decided.1);
    ranked.iter().take(named.max(1)).map(|channel| explain(channel.1, hypothesis(channel.1))).collect()
}

fn effect(
    evidence: &Evidence,
    index: f64,
    hypothesis: Option<Hypothesis>,
    context: &dyn Fn(usize) -> Option<Context>,
) -> Effect {
    let (at, channel) = (evidence.position(index), evidence.channel.unwrap_or(0));
    let likeliest = || evidence.curves[argmax(&evidence.curves.iter().map(|curve| curve.1[at]).collect::<Vec<_>>())].0;
    let mut effect = Effect::unmeasured(channel);
    effect.hypothesis = hypothesis.unwrap_or_else(likeliest);
    let Source::Values { bins, level } = &evidence.source else {
        return Effect { amount: evidence.share_moved(at), ..effect };
    };
    let estimate = |shock: Shock| level.alternatives[shock as usize].estimates[at];
    let roughness = |bins: &[Bin]| pooled(bins).map_or(0.0, |side| SD_PER_DEVIATION * side.roughness);
    let (step, spread) = (estimate(Shock::Step).size, roughness(&bins[at..]) - roughness(&bins[..at]));
    // A step often brings a new spread or swing with it, and is then what a person would name.
    let outweighed = match effect.hypothesis {
        Hypothesis::Spread => step.abs() > spread.abs(),
        Hypothesis::Shock(Shock::Swing) => estimate(Shock::Swing).size.abs() < level.null.swing.abs() / 2.0,
        _ => false,
    };
    if outweighed && level.alternatives[Shock::Step as usize].log_factors[at] > tuning::CALM {
        effect.hypothesis = Hypothesis::Shock(Shock::Step);
    }
    let shock = if let Hypothesis::Shock(shock) = effect.hypothesis { shock } else { Shock::Step };
    let (estimate, Choice { model, scale, .. }) = (estimate(shock), level.alternatives[shock as usize].choice);
    let mut context = context(channel).unwrap_or_default();
    if context.ordinary.sd == 0.0 {
        context.ordinary = model.ordinary(scale);
    }
    let (first, last) = (&bins[at], &bins[bins.len() - 1]);
    if let Some(near) = bins.get(at + 1).or(bins[..at].last()).filter(|_| shock == Shock::Step) {
        // On a smooth curve, a step smaller than each point's rise is only the error of the fit.
        let interval = 2.0 * (first.clock - near.clock) / f64::from(first.count + near.count);
        let share = if level.null.choice.model.is_steady() { 0.25 } else { 1.0 };
        context.least = greater(context.least, share * (estimate.slope * interval).abs());
    }

    let amount = match effect.hypothesis {
        Hypothesis::Shock(Shock::Turn) => estimate.size * (last.clock - first.first_clock),
        Hypothesis::Spread if grows_with_level(bins, at, &level.null) => 0.0,
        Hypothesis::Spread => spread,
        _ => estimate.size,
    };
    Effect {
        amount,
        // A turn is continuous.
        jump: if shock == Shock::Turn { 0.0 } else { step },
        preceded_by: count(&bins[..at]),
        line: Line { clock: first.clock, level: estimate.level, slope: estimate.slope },
        base: estimate.level + if context.proportional { level.null.swing * f64::from(first.profile) } else { 0.0 },
        phase_noise: f64::from(first.count / first.weight).sqrt(),
        context,
        ..effect
    }
}

/// Whether the spread moves across the bin `at` only as a level that drifts does. Noise is often a share of the level.
fn grows_with_level(bins: &[Bin], at: usize, null: &Null) -> bool {
    let (Some(before), Some(after)) = (pooled(&bins[..at]), pooled(&bins[at..])) else { return false };
    let [level, spread] =
        [after.mean / before.mean, after.roughness / before.roughness].map(|ratio| quick_ln(ratio.abs()));
    let drifts = null.choice.sloped || !null.choice.model.is_steady();
    let is_clear_of_zero = [before, after].iter().all(|side| side.mean * before.mean.signum() > 3.0 * side.roughness);
    drifts && is_clear_of_zero && (0.0..2.0).contains(&(spread / level))
}
