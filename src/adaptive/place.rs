//! Where a change is: the likelihood of each place near a proposal, on ever finer blocks.

use serde::{Deserialize, Serialize};

use super::fit::{Moments, Split, centre, corner};
use super::scan::{Kind, Site};
use super::sums::{Block, Position, SD_PER_ROUGHNESS, Sums};
use crate::numeric::lanes::{greater, lesser, quick_exp, quick_ln};
use crate::numeric::stats::argmax;

/// The most places that are weighed at once.
const PLACES: usize = 24;
/// The blocks on each side of them.
const OUTER: usize = 3;
/// The share of the likelihood that lies on each side of an interval. It is half of what 9 in 10 asks for, because a
/// change is found where chance has made it look sharper than it is.
const TAIL: f64 = 0.025;
/// What a slope beside a step must explain, in variances of the noise.
const SLOPE_COST: f64 = 6.0;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Place {
    pub at: Position,
    /// The ends of its interval.
    pub first: Position,
    pub last: Position,
    /// The probability of `at` itself.
    pub peak: f64,
}

/// The likeliest place, within one block of this `scale` from the `site`.
pub fn place(sums: &Sums, site: Site, kind: Kind, scale: usize) -> Place {
    let width = 1 << scale;
    let window = site.within(if kind == Kind::Step { 2 } else { 4 } * width);
    let (mut first, mut last) = ((site.at - width).max(window.0 + 1), (site.at + width).min(window.1 - 1));
    let mut place = Place { at: site.at, first, last, peak: 0.0 };
    let (noise, mut previous) = (site.noise(sums, 2 * width), Position::MAX);
    loop {
        let stride = (((last - first).max(0) as u64 / PLACES as u64 + 1).next_power_of_two() as Position)
            .max(sums.resolution(first));
        let start = (first + stride - 1) / stride * stride;
        if stride >= previous || start > last {
            return place;
        }
        let mut masses = [0.0; PLACES];
        let masses = &mut masses[..((last - start) / stride + 1) as usize];
        weigh(sums, kind, window, (start, stride), noise, masses);
        let (best, position) = (argmax(masses), |nth: usize| start + nth as Position * stride);
        let top = masses[best];
        masses.iter_mut().for_each(|mass| *mass = quick_exp(*mass - top));
        let total: f64 = masses.iter().sum();
        let tail = |masses: &mut dyn Iterator<Item = &f64>| {
            let mut sum = 0.0;
            masses.take_while(|&mass| (sum += mass, sum < TAIL * total).1).count()
        };
        let (low, high) = (
            tail(&mut masses.iter()).min(best),
            (masses.len() - 1).saturating_sub(tail(&mut masses.iter().rev())).max(best),
        );
        let peak = 1.0 / (greater(total, 1.0) * stride as f64);
        place =
            Place { at: position(best), first: position(low) - stride / 2, last: position(high) + stride / 2, peak };
        (first, last, previous) = (first.max(position(low) - stride), last.min(position(high) + stride), stride);
    }
}

/// The log likelihood of each place, a `stride` apart from `start` on, given the readings in the `window`.
fn weigh(
    sums: &Sums,
    kind: Kind,
    window: (Position, Position),
    (start, stride): (Position, Position),
    noise: f64,
    out: &mut [f64],
) {
    let (last, outer) = (start + (out.len() as Position - 1) * stride, OUTER as Position);
    let edges = (0..outer)
        .map(|nth| window.0 + (start - window.0) * nth / outer)
        .chain((0..out.len() as Position).map(|nth| start + nth * stride))
        .chain((0..outer).rev().map(|nth| window.1 - (window.1 - last) * nth / outer));
    let (mut blocks, mut previous) = ([Block::default(); PLACES + 2 * OUTER], sums.totals(window.0));
    let blocks = &mut blocks[..out.len() + 2 * OUTER - 1];
    for (block, edge) in blocks.iter_mut().zip(edges.skip(1)) {
        let totals = sums.totals(edge);
        (*block, previous) = (previous.until(totals), totals);
    }
    if kind == Kind::Spread {
        return add_spread(blocks, out);
    }
    if kind == Kind::Cycle {
        return weigh_departure(blocks, noise, out);
    }
    centre(blocks, blocks[OUTER - 1]);
    let (whole, mut left) = (Moments::of(blocks), Moments::of(&blocks[..OUTER - 1]));
    let mut least = f64::MAX;
    for (pair, residual) in blocks[OUTER - 1..].windows(2).zip(out.iter_mut()) {
        left = left.with(&pair[0]);
        let split = Split::new(left, whole.without(left), corner(&pair[0], &pair[1]));
        *residual = match kind {
            Kind::Turn => split.turn,
            _ => lesser(split.step, split.step_on_line + SLOPE_COST * noise * noise),
        };
        least = lesser(least, *residual);
    }
    // What the best place leaves unexplained is noise too.
    let variance = greater(noise * noise, least / greater(blocks.len() as f64 - 4.0, 1.0));
    out.iter_mut().for_each(|residual| *residual = (least - *residual) / (2.0 * variance));
    // A small step that leaves the value stuck, or far noisier, shows better by that. Roughness lags, so a large one does not.
    let sides = [&blocks[..OUTER], &blocks[blocks.len() - OUTER..]];
    let ([before, after], [from, to]) = (sides.map(mean_roughness), sides.map(|side| Moments::of(side).line().mean));
    let is_small = (to - from).abs() < 2.5 * SD_PER_ROUGHNESS * greater(before, after).powi(2);
    if kind == Kind::Step && is_small && (before > 3.0 * after || after > 3.0 * before) {
        add_spread(blocks, out);
    }
}

/// NaN if there are too few readings to tell.
fn mean_roughness(blocks: &[Block]) -> f64 {
    let (count, sum) = blocks.iter().fold((0.0, 0.0), add_roughness);
    if count < 4.0 { f64::NAN } else { sum / count }
}

fn add_roughness((count, sum): (f64, f64), block: &Block) -> (f64, f64) {
    (count + block.count, sum + block.count * block.roughness)
}

fn add_spread(blocks: &[Block], out: &mut [f64]) {
    let [whole, mut left] = [blocks, &blocks[..OUTER - 1]].map(|blocks| blocks.iter().fold((0.0, 0.0), add_roughness));
    let floor = 0.02 * whole.1 / whole.0 + f64::MIN_POSITIVE;
    // Roughness is about gamma distributed, with the shape 3 once its overlap is allowed for.
    let side = |count: f64, sum: f64| -3.0 * count * quick_ln(greater(sum, 0.0) / greater(count, 1.0) + floor);
    for (block, likelihood) in blocks[OUTER - 1..].iter().zip(out) {
        left = add_roughness(left, block);
        *likelihood += side(left.0, left.1) + side(whole.0 - left.0, whole.1 - left.1);
    }
}

/// Where the values leave the level that they had, in either direction.
fn weigh_departure(blocks: &[Block], noise: f64, out: &mut [f64]) {
    let level = Moments::of(&blocks[..OUTER]).line().mean;
    let add = |(count, sum): (f64, f64), block: &Block| {
        (count + block.count.min(1.0), sum + block.count * (block.mean - level).powi(2))
    };
    let (whole, mut left) = (blocks.iter().fold((0.0, 0.0), add), blocks[..OUTER - 1].iter().fold((0.0, 0.0), add));
    for (block, likelihood) in blocks[OUTER - 1..].iter().zip(out) {
        left = add(left, block);
        let (before, count) = (left.1 / greater(left.0, 1.0) + noise * noise, whole.0 - left.0);
        let after = greater((whole.1 - left.1) / greater(count, 1.0) + noise * noise, before);
        *likelihood = -(left.0 * quick_ln(before) + count * quick_ln(after)) / 2.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::sums::tests::readings;
    use crate::testing::noise;

    #[test]
    fn a_plain_change_of_each_kind_is_placed_at_its_first_point() {
        type Shape = fn(f64, f64) -> f64;
        let shapes: [(Kind, Shape); 3] = [
            (Kind::Step, |age, error| 20.0 * f64::from(age >= 0.0) + error),
            (Kind::Turn, |age, error| 10.0 * (age + 1.0).max(0.0) + error),
            (Kind::Spread, |age, error| error * if age >= 0.0 { 100.0 } else { 1.0 }),
        ];
        for (kind, shape) in shapes {
            let values: Vec<f64> = (-203..).zip(noise(500, 1)).map(|(age, error)| shape(age.into(), error)).collect();
            let found = place(&Sums::of(&readings(&values), 4), Site { start: 0, at: 224, end: 500 }, kind, 6);
            // A second difference spans three points.
            assert!((found.at - 203).abs() <= if kind == Kind::Spread { 2 } else { 0 }, "{kind:?}: {found:?}");
        }
    }
}
