//! What moved at a change that another method decided.

use std::ops::Range;

use super::series::{Series, Window};
use crate::adaptive::effect::Effect;
use crate::adaptive::evidence::{Hypothesis, Splits};
use crate::adaptive::explain::effects;
use crate::adaptive::noise::Noise;
use crate::adaptive::tuning;
use crate::change::Placed;
use crate::channel::{ChannelType, SHRINK};
use crate::paper::by_posterior::MISPLACEMENT;
use crate::stream::rows::Rows;
use crate::stream::tally::Numbers;

/// The kind of a change is judged on this many rows on each side.
const REACH: usize = 256;

/// The channels that moved at a change `placed` in `span`, strongest first. There is at least one.
///
/// If the values clearly put its start a little way off, it is measured there, and its interval is widened to hold that.
pub fn explain(rows: &Rows, span: Range<usize>, placed: &mut Placed) -> Vec<Effect> {
    let at = rows.position(placed.index);
    let near = span.start.max(at.saturating_sub(REACH))..span.end.min(at + REACH);
    // These methods may make a segment of a spike, and it must then be kept.
    let shortest = (at - near.start).min(near.end - at).clamp(1, tuning::SHORTEST_SEGMENT);
    let (window, splits) = (
        Window { span: near.clone(), focus: Some(at), shortest },
        Splits { before: 1, after: 1, beside_turn: 2 * shortest },
    );
    let channels = Series { rows, times: None, traits: Vec::new() }.weigh(&window, splits, &|_| Noise::default());
    let mut found = if at - near.start >= 2 && at < near.end {
        let support = |index| channels.iter().map(|channel| channel.total[channel.position(index)]).sum::<f64>();
        // A start that is nearer to another change belongs to that one.
        let reach = |side: usize| (side / 2).min(MISPLACEMENT);
        let (mut start, mut best) = (rows.indices[at], support(rows.indices[at]) + tuning::CALM);
        for &index in &rows.indices[at - reach(at - near.start)..at + reach(near.end - at)] {
            let support = support(index);
            if support > best {
                (start, best) = (index, support);
            }
        }
        placed.interval = (placed.interval.0.min(start), placed.interval.1.max(start));
        effects(&channels, start, None, &|_| None)
    } else {
        Vec::new()
    };
    // They set themselves no minimum either.
    found.iter_mut().for_each(|effect| effect.context.ordinary.wander = 0.0);
    if found.is_empty() {
        found.extend((0..rows.width()).map(|channel| by_means(rows, channel, near.clone(), at)).reduce(
            |best, next| {
                if next.size(next.noise()) > best.size(best.noise()) { next } else { best }
            },
        ));
    }
    found
}

/// The step between the means on each side, where there are too few values to fit.
fn by_means(rows: &Rows, channel: usize, span: Range<usize>, at: usize) -> Effect {
    let [before, after] = [span.start..at, at..span.end].map(|side| Numbers::of(rows, channel, side));
    let mut effect = Effect::unmeasured(channel);
    if rows.types[channel] == ChannelType::Category {
        (effect.hypothesis, effect.amount) = (Hypothesis::Shares, f64::from(before.mean != after.mean));
    } else if before.count > 0.0 && after.count > 0.0 {
        (effect.amount, effect.base) = (SHRINK * after.mean - SHRINK * before.mean, SHRINK * before.mean);
        effect.context.ordinary.sd = SHRINK * before.sd.max(after.sd);
    }
    effect
}
