//! Where a gradual step starts and ends: least squares over every pair of corners, on a level or on a trend.

use super::{Place, SLOPE_COST};
use crate::adaptive::fit::{Moments, centre};
use crate::adaptive::scan::{COARSEST, Kind, Site};
use crate::adaptive::sums::{Block, Position, Sums};
use crate::numeric::lanes::lesser;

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
        let mut before = [Moments::default(); 2 * SIDE + 1];
        (0..2 * SIDE).for_each(|nth| before[nth + 1] = before[nth].with(&blocks[nth]));
        let (whole, mut best) =
            (before[2 * SIDE], Self { start: site.at, end: site.at, residual: f64::MAX, sudden: f64::MAX });
        let (line, used) = (whole.line(), (whole.count / stride as f64).ceil());
        // Each level must show in two readings.
        let is_inner = |&nth: &usize| before[nth].count >= 2.0 && whole.count - before[nth].count >= 2.0;
        for first in (1..2 * SIDE).filter(is_inner) {
            for last in (first..2 * SIDE).filter(is_inner) {
                let parts = [before[last].without(before[first]), whole.without(before[last])];
                let [on_level, on_line] = line.residuals_with_ramp(parts, offset(first) - 1.0, offset(last));
                // A slope must also explain a good share of what is left.
                let residual = lesser(on_level, 1.5 * on_line + SLOPE_COST * noise * noise) / used;
                if last == first {
                    best.sudden = lesser(best.sudden, residual);
                } else if residual < best.residual {
                    best = Self { start: edges[first].0, end: edges[last].0, residual, ..best };
                }
            }
        }
        best
    }

    /// The finest scale whose blocks are as long as half of a ramp, if that has `half` as many readings.
    pub fn scale(half: Position) -> usize {
        ((half.max(1) as u64).next_power_of_two().ilog2() as usize).clamp(1, COARSEST)
    }
}

/// The middle of the likeliest ramp near the `site`. The search starts at this `scale`.
pub fn place(sums: &Sums, mut site: Site, mut scale: usize) -> Place {
    let (noise, mut half) = (site.noise(sums, 2 << scale), 0);
    for _ in 0..REFITS {
        let ramp = Ramp::fit(sums, site, scale, noise);
        half = (ramp.end - ramp.start + 1) / 2;
        let (at, own) = (ramp.end - half, Ramp::scale(half).max(2));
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
