//! The blocks on both sides of a candidate, and how each kind of change fits them.
//!
//! One lane of each vector is the side before the candidate, and the other is the side after it.

use super::view::View;
use super::wander::Wander;
use crate::adaptive::fit::{Moments, Split, corner};
use crate::adaptive::scan::Site;
use crate::adaptive::sums::{Block, Position, Sums};
use crate::numeric::lanes::{Lanes, greater};

/// A window has this many blocks on each side.
pub const SIDE: usize = 8;

/// A figure for each block, from the candidate outwards.
pub type Row = [Lanes; SIDE];

#[derive(Default)]
pub struct Window {
    counts: Row,
    /// Means and clocks are measured from the last block before the candidate.
    means: Row,
    clocks: Row,
    roughness: Row,
    cycles: Row,
    /// How many blocks on each side hold any readings.
    used: [usize; 2],
    /// Each side as a whole, but for the readings whose roughness spans a change.
    sides: [Block; 2],
    /// How many readings between them are left out, as they lie on a ramp.
    gap: f64,
}

impl Window {
    /// Within these `spans` before and after a `site`.
    pub fn new(sums: &Sums, site: Site, spans: [Position; 2]) -> Self {
        let strides = spans.map(|span| (span + SIDE as Position - 1) / SIDE as Position);
        let (start, end, (left, right)) = (site.within(spans[0]).0, site.within(spans[1]).1, site.corners());
        let sides = [sums.block((start + 2).min(left), left), sums.block((right + 2).min(end), end)];
        let mut window = Self { sides, gap: (right - left) as f64, ..Self::default() };
        let mut inner = [sums.totals(left), sums.totals(right)];
        for nth in 0..SIDE {
            let outer =
                [sums.totals((inner[0].0 - strides[0]).max(start)), sums.totals((inner[1].0 + strides[1]).min(end))];
            let counts = [inner[0].0 - outer[0].0, outer[1].0 - inner[1].0];
            window.used = [0, 1].map(|side| window.used[side] + usize::from(counts[side] > 0));
            window.counts[nth] = [counts[0] as f64, counts[1] as f64].into();
            let per_reading = Lanes::from([-1.0, 1.0]) / window.counts[nth].fast_max(Lanes::ONE);
            let mean = |part: usize| {
                Lanes::from([outer[0].1[part] - inner[0].1[part], outer[1].1[part] - inner[1].1[part]]) * per_reading
            };
            (window.means[nth], window.roughness[nth]) = (mean(0), mean(1));
            (window.cycles[nth], window.clocks[nth], inner) = (mean(2), mean(3), outer);
        }
        for row in [&mut window.means, &mut window.clocks] {
            let origin = row[0].to_array()[0];
            row.iter_mut().for_each(|figure| *figure -= origin);
        }
        window
    }

    /// Adds all that it shows to a `view`, but for the roughness of each block.
    pub fn show(&self, view: &mut View) {
        let [left, right] = Moments::of_sides(&self.counts, &self.clocks, &self.means);
        let nearest = |side: usize| Block {
            count: self.counts[0].to_array()[side],
            clock: self.clocks[0].to_array()[side],
            ..Block::default()
        };
        let (line, split) = (left.plus(right).line(), Split::new(left, right, corner(&nearest(0), &nearest(1))));
        let (used, count) = ((self.used[0] + self.used[1]) as f64, left.count + right.count);
        let (weight, up) = ((left.count * right.count / count).sqrt(), view.sign / view.noise);

        // The residual is a standard deviation, which is 1 where the fit leaves white noise.
        let residual = (split.two_lines / used).sqrt() / view.noise;
        let per_noise = 1.0 / (view.noise * (residual + 0.3));
        view.ratio(residual);
        for squares in [line.flat, line.residual, split.step, split.step_on_line, split.turn] {
            view.signed(greater(squares - split.two_lines, 0.0).sqrt() * per_noise);
        }
        view.signed(up * weight * (split.right.mean - split.left.mean));
        view.signed(up * weight * split.jump());
        view.signed(up * split.left.slope * split.left.leverage.sqrt());
        view.signed(up * split.right.slope * split.right.leverage.sqrt());
        view.ratio(self.wiggle(split.slope) / (used * view.noise));
        self.show_spread(view, weight);
        self.show_cycle(view, weight, split.right.mean - split.left.mean);

        // The picture is of what a line leaves, if the line is more than the change itself makes.
        let slope = if split.step_on_line < split.step / 2.0 { split.slope } else { 0.0 };
        let heights: Row = std::array::from_fn(|nth| {
            ((self.means[nth] - line.mean - slope * (self.clocks[nth] - line.clock)) * up) & self.is_used(nth)
        });
        Wander::new(&heights, &self.counts, self.used, count / used, self.gap).show(view);
        let size = total(|nth| self.counts[nth] * heights[nth].abs()).reduce_add() / count;
        let per_unit = 2.0 / (size + (used / count).sqrt());
        // How clear of each other the two sides stay: the lowest block after, less the highest before.
        let inward = |nth: usize| self.is_used(nth).select(heights[nth] * Lanes::from([-1.0, 1.0]), f64::MAX.into());
        view.signed((1..SIDE).fold(inward(0), |least, nth| least.fast_min(inward(nth))).reduce_add() * per_unit);
        heights.iter().for_each(|&height| view.pair(height * per_unit));
    }

    /// Adds the noise in each two blocks to a `view`.
    pub fn show_roughness(&self, view: &mut View) {
        for nth in (0..SIDE).step_by(2) {
            let (count, sum) = self.joined_roughness(nth);
            for (count, sum) in count.to_array().into_iter().zip(sum.to_array()) {
                let noise = Block { roughness: sum / count, ..Block::default() }.noise();
                view.ratio(if count > 0.0 { noise / view.noise } else { 1.0 });
            }
        }
    }

    fn is_used(&self, nth: usize) -> Lanes {
        self.counts[nth].simd_gt(Lanes::ZERO)
    }

    /// The count and the summed roughness of the `nth` block and the next.
    fn joined_roughness(&self, nth: usize) -> (Lanes, Lanes) {
        let sum = |nth: usize| self.counts[nth] * self.roughness[nth];
        (self.counts[nth] + self.counts[nth + 1], sum(nth) + sum(nth + 1))
    }

    /// The sum of the moves from block to block within each side, net of a `slope`.
    fn wiggle(&self, slope: f64) -> f64 {
        let moved = |nth: usize| {
            let rise = self.means[nth] - self.means[nth - 1] - slope * (self.clocks[nth] - self.clocks[nth - 1]);
            rise.abs() * self.counts[nth].sqrt()
        };
        (1..SIDE).fold(Lanes::ZERO, |sum, nth| sum + moved(nth)).reduce_add()
    }

    /// The noise on each side, the z-score of their difference, and how even each is.
    fn show_spread(&self, view: &mut View, weight: f64) {
        let [before, after] = self.sides;
        let (own, roughness) = (
            Lanes::from([before.roughness, after.roughness]),
            before.roughness + after.roughness + view.noise.sqrt() / 8.0,
        );
        view.ratio(before.noise() / view.noise);
        view.ratio(after.noise() / view.noise);
        view.signed(4.0 * weight * (after.roughness - before.roughness).abs() / roughness);
        let departure = |sum: Lanes, nth: usize| {
            let (count, joined) = self.joined_roughness(nth);
            sum + (joined - count * own).abs() / count.fast_max(Lanes::ONE).sqrt()
        };
        view.pair(8.0 * (0..SIDE).step_by(2).fold(Lanes::ZERO, departure) / (own + roughness / 16.0));
    }

    /// How far the cycle moves, how much of the scatter a larger or smaller one would explain, and its sharpest bend,
    /// since an edge that comes a little late leaves a step of that size.
    fn show_cycle(&self, view: &mut View, weight: f64, step: f64) {
        let [before, after] = self.sides;
        view.signed(view.sign / view.noise * weight * (after.cycle - before.cycle));
        if before.cycle == 0.0 && after.cycle == 0.0 {
            return view.pair(Lanes::ZERO);
        }
        let [left, right] = Moments::of_sides(&self.counts, &self.cycles, &self.means);
        let line = left.plus(right).line();
        view.ratio((line.flat - line.residual) / (line.residual + 0.05 * line.flat + f64::MIN_POSITIVE));
        let [last, next] = self.cycles[0].to_array();
        let bend = |nth: usize| {
            let inner = if nth == 1 { Lanes::from([next, last]) } else { self.cycles[nth - 2] };
            (inner - 2.0 * self.cycles[nth - 1] + self.cycles[nth]).abs() & self.is_used(nth)
        };
        let [early, late] = (1..SIDE).fold(Lanes::ZERO, |most, nth| most.fast_max(bend(nth))).to_array();
        view.ratio(greater(early, late) / (step.abs() + view.noise));
    }
}

fn total(term: impl Fn(usize) -> Lanes) -> Lanes {
    (0..SIDE).fold(Lanes::ZERO, |sum, nth| sum + term(nth))
}
