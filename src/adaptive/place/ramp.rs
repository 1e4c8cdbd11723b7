//! Where a gradual step starts and ends: least squares on its two corners, on a level or on a trend.

use std::ops::Range;

use super::{Place, SLOPE_COST};
use crate::adaptive::fit::{Moments, centre};
use crate::adaptive::scan::{COARSEST, Kind, Site};
use crate::adaptive::sums::{Block, Position, Sums};
use crate::numeric::lanes::{clip, greater, lesser};

/// The window has this many blocks on each side.
const SIDE: usize = 8;
/// The window is moved to the ramp, and scaled to it, at most this often.
const REFITS: usize = 4;

/// The ramp that fits a window best.
pub struct Ramp {
    /// Its first reading, and the first at its new level.
    pub start: Position,
    pub end: Position,
    /// The residual sums of squares for each block: with it, and with the best sudden step instead.
    pub residual: f64,
    pub sudden: f64,
}

impl Ramp {
    /// In a window of two blocks of this `scale` on each side of the `site`.
    pub fn fit(sums: &Sums, site: Site, scale: usize, noise: f64) -> Self {
        let stride = ((1 << scale) / 4).max(1);
        let edges: [_; 2 * SIDE + 1] = std::array::from_fn(|nth| {
            sums.totals((site.at + (nth as Position - SIDE as Position) * stride).clamp(site.start, site.end))
        });
        let offset = |nth: usize| (edges[nth].0 - site.at) as f64;
        let mut blocks: [Block; 2 * SIDE] = std::array::from_fn(|nth| Block {
            clock: (offset(nth) + offset(nth + 1) - 1.0) / 2.0,
            ..edges[nth].until(edges[nth + 1])
        });
        let origin = Block { clock: 0.0, ..blocks[SIDE] };
        centre(&mut blocks, origin);
        let mut after = [Moments::default(); 2 * SIDE + 1];
        (0..2 * SIDE).rev().for_each(|nth| after[nth] = after[nth + 1].with(&blocks[nth]));
        let (line, count) = (after[0].line(), after[0].count);
        // Each level must show in two readings.
        let inner =
            after.partition_point(|after| count - after.count < 2.0)..after.partition_point(|after| after.count >= 2.0);
        let slope_cost = SLOPE_COST * noise * noise;
        let residual = |(first, last): (usize, usize)| {
            if first > last || !inner.contains(&first) || !inner.contains(&last) {
                return f64::MAX;
            }
            let [start, end] = [offset(first) - 1.0, offset(last)];
            let ramp = line.hinge(&after[first], start).until(&line.hinge(&after[last], end), end - start);
            let [on_level, on_line] = line.with(&ramp);
            // A pause in a trend is no step, and a slope must explain a good share of what is left.
            let is_step = (on_line.slope + on_line.coefficient).abs() > on_line.slope.abs();
            lesser(on_level.residual, 1.5 * if is_step { on_line.residual } else { line.residual } + slope_cost)
        };
        let better = |best: (f64, _), corners| {
            let own = residual(corners);
            if own < best.0 { (own, corners) } else { best }
        };
        let (sudden, (at, _)) = inner.clone().map(|at| (at, at)).fold((f64::MAX, (SIDE, SIDE)), better);
        // The best sudden step lies on the best ramp, whose corners are then moved a block at a time.
        let mut best = (f64::MAX, (at, at));
        let (gradual, corners) = loop {
            let (first, last) = best.1;
            let (earlier, later) = (first.saturating_sub(1), last + 1);
            let moves = [(earlier, last), (first, later), (earlier, later), (first + 1, later), (earlier, last - 1)];
            let next = moves.into_iter().filter(|(first, last)| first < last).fold(best, better);
            if next.1 == best.1 {
                break best;
            }
            best = next;
        };
        let corners = if corners.0 < corners.1 { corners } else { (SIDE, SIDE) };
        let wandering = steepest(&blocks, inner).filter(|&(residual, _)| residual < gradual);
        let ((gradual, corners), used) = (wandering.unwrap_or((gradual, corners)), (count / stride as f64).ceil());
        Self { start: edges[corners.0].0, end: edges[corners.1].0, residual: gradual / used, sudden: sudden / used }
    }

    /// The finest scale whose blocks are as long as half of a ramp, if that has `half` as many readings.
    pub fn scale(half: Position) -> usize {
        ((half.max(1) as u64).next_power_of_two().ilog2() as usize).clamp(1, COARSEST)
    }
}

/// Where the level wanders, a ramp is the run of moves from block to block that stands out most from the others.
/// Returns what it leaves of their squares, and its corners, which lie among the `inner` edges of the `blocks`.
fn steepest(blocks: &[Block; 2 * SIDE], inner: Range<usize>) -> Option<(f64, (usize, usize))> {
    let means = blocks.get(inner.start.checked_sub(1)?..inner.end).filter(|means| means.len() > 3)?;
    // A trend shows at both ends.
    let slope = |first: usize| (means[first + 3].mean - means[first].mean) / 3.0;
    let (early, late) = (slope(0), slope(means.len() - 4));
    let drift = clip(0.0, lesser(early, late), greater(early, late));
    let squares: f64 = means.windows(2).map(|pair| (pair[1].mean - pair[0].mean - drift).powi(2)).sum();
    let mut best = (0.0, None);
    for run in 2..=inner.len() * 3 / 4 {
        let (expected, precision) = (drift * run as f64, 1.0 / run as f64);
        for (first, ends) in (inner.start..).zip(means.windows(run + 1)) {
            let rise = ends[run].mean - ends[0].mean;
            // A pause in a trend is no step.
            let explained = if rise * (rise - expected) > 0.0 { (rise - expected).powi(2) * precision } else { 0.0 };
            best = if explained > best.0 { (explained, Some((first, first + run - 1))) } else { best };
        }
    }
    Some((greater(squares - best.0, 0.0) * blocks[SIDE].count.max(blocks[SIDE - 1].count), best.1?))
}

/// The middle of the likeliest ramp near the `site`, which shows at this `scale`.
pub fn place(sums: &Sums, mut site: Site, scale: usize) -> Place {
    // The finest windows hold too little of the levels to tell a ramp from a trend.
    let (noise, mut half, mut scale) = (site.noise(sums, 2 << scale), 0, scale.max(3));
    for _ in 0..REFITS {
        let ramp = Ramp::fit(sums, site, scale, noise);
        half = (ramp.end - ramp.start + 1) / 2;
        // The ramp may be a block longer than it seems, and one that fills the next window would pass for a trend.
        let (at, own) = (ramp.end - half, Ramp::scale(half + (1 << scale >> 3).max(1)).max(2));
        let is_centred = (at - site.at).abs() <= 1 << scale >> 2 && own == scale;
        (site.at, scale) = (at, own);
        if is_centred {
            break;
        }
    }
    // The corners are known to about a block.
    let reach = half + (1 << scale >> 3);
    let peak = 1.0 / (half + 1) as f64;
    Place {
        at: site.at,
        first: site.at - reach,
        last: site.at + reach,
        peak,
        kind: Kind::Ramp,
        ramp: half,
        turn_odds: 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::sums::tests::readings;
    use crate::testing::noise;

    #[test]
    fn a_ramp_is_found_from_its_corner_on_a_level_and_on_a_trend() {
        for slope in [0.0, -0.3] {
            let value = |(at, error): (i32, f64)| slope * f64::from(at) + f64::from((at - 300).clamp(0, 96)) + error;
            let sums = Sums::of(&readings(&(0..).zip(noise(800, 1)).map(value).collect::<Vec<_>>()), 4);
            let found = place(&sums, Site::new(0, 300, 800), 4);
            // Blocks of 16 readings give the corners.
            assert!((found.at - 348).abs() <= 8 && (found.ramp - 48).abs() <= 8, "{slope}: {found:?}");
        }
    }
}
