//! How large each of a whole series' changes is, and which are kept under `max_changes`.

use crate::adaptive::effect::{Effect, LARGEST_SIZE};
use crate::adaptive::lasting::Chain;
use crate::durable::Move;
use crate::numeric::lanes::{greater, lesser};
use crate::numeric::stats::{keep_highest, select};
use crate::options::Options;

/// For ranking, a change between segments this long explains as much as its size allows.
const LONG_ENOUGH: f64 = 32.0;

/// The changes to report, each with its size, in a series of this `length` and `width`.
pub fn reported(changes: Vec<Chain>, length: f64, width: usize, options: &Options) -> Vec<(Chain, f64)> {
    let (edges, noises) = (edges(changes.iter().map(|change| change.placed.index), length), noises(&changes, width));
    let (mut kept, mut scores) = (Vec::new(), Vec::new());
    for (change, edge) in changes
        .into_iter()
        .zip(edges.windows(3))
        .filter(|(change, _)| change.effects.iter().any(|effect| effect.meets_limits(options)))
    {
        let (before, after) = (edge[1] - edge[0], edge[2] - edge[1]);
        // A turn's size is how far its corner lies from the chord across it.
        let shrink = |effect: &Effect| if effect.kind == Move::Turn { before / (before + after) } else { 1.0 };
        let size = change
            .effects
            .iter()
            .fold(0.0, |size, effect| greater(size, shrink(effect) * effect.size(noises[effect.channel])));
        scores.push(size * size * lesser(2.0 * before * after / (before + after), LONG_ENOUGH));
        kept.push((change, size));
    }
    keep_highest(&mut kept, &scores, options.max_changes.map_or(usize::MAX, |most| most.min(u32::MAX.into()) as usize));
    kept
}

/// 0, each of `starts`, and the `length` of the series.
pub fn edges(starts: impl Iterator<Item = f64>, length: f64) -> Vec<f64> {
    [0.0].into_iter().chain(starts).chain([length]).collect()
}

/// One unit of size for each channel, so that its changes rank as they look: its median noise.
fn noises(changes: &[Chain], width: usize) -> Vec<f64> {
    let (mut noises, mut largest) = (vec![Vec::new(); width], vec![0.0; width]);
    for effect in changes.iter().flat_map(|change| &change.effects).filter(|effect| effect.kind != Move::Shares) {
        noises[effect.channel].push(effect.noise);
        largest[effect.channel] = greater(largest[effect.channel], effect.amount.abs());
    }
    // With no noise at all, sizes still keep their order.
    noises
        .iter_mut()
        .zip(largest)
        .map(|(noises, largest)| greater(select(noises, 0.49), largest / LARGEST_SIZE))
        .collect()
}
