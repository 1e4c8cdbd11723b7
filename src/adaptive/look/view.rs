//! What the networks see of a candidate. Every figure is a ratio, and is turned so that the change points up.

use super::wander::Wander;
use super::{Ground, Neighbours, Tentative};
use crate::adaptive::fit::{Moments, Split, centre, corner};
use crate::adaptive::noise::{Noise, SCALES};
use crate::adaptive::place::ramp::Ramp;
use crate::adaptive::scan::{Kind, Site, contrasts};
use crate::adaptive::sums::{Block, Position, Sums};
use crate::numeric::lanes::{clip, greater, lesser};

/// How many figures the first look and the second see.
pub const FIRST: usize = 216;
pub const SECOND: usize = 360;
/// A window has this many blocks on each side.
const SIDE: usize = 8;

pub struct View {
    figures: [f32; SECOND],
    len: usize,
    /// The standard deviation of the noise near the candidate, and 1 or −1 for its direction.
    noise: f64,
    sign: f64,
}

impl View {
    /// A candidate and its surroundings, at three widths.
    pub fn first(ground: &Ground, site: Site, candidate: &Tentative) -> Self {
        let (sums, scale, width) = (ground.sums, candidate.scale, 1 << candidate.scale);
        let [left, right] = site.sides(sums, width);
        let noise = site.noise(sums, 2 * width)
            + 1e-3 * (right.mean - left.mean).abs()
            + 1e-2 * ground.within.scales[0].sizes()[1];
        let sign = if candidate.place.kind == Kind::Spread { candidate.step } else { candidate.contrast };
        let mut view =
            Self { figures: [0.0; SECOND], len: 0, noise, sign: if sign < -sums.precision() { -1.0 } else { 1.0 } };
        view.setting(ground, site, candidate);
        view.stays(ground, site);
        // The narrowest window shows what lies on a ramp, and the others leave that out.
        view.window(sums, Site { ramp: 0, ..site }, [(width / 2).max(4).max(3 * site.ramp / 2); 2], false);
        view.window(sums, site, [2 * width; 2], true);
        view.window(sums, site, [8 * width; 2], false);
        for scale in [0, 2, scale - 1, scale + 1] {
            view.moves(ground.within, scale);
        }
        view.spectrum(ground.within, scale);
        view.signed(view.sign * candidate.step / (sums.spread() + noise / 4.0) * 4.0);
        for scale in [0, scale, scale + 3] {
            view.rarity(ground, site, scale);
        }
        view.finish(0, FIRST);
        view
    }

    /// Adds the first look's odds, the whole of both segments, the other changes, and the noise with those in it.
    pub fn add_second(&mut self, ground: &Ground, site: Site, candidate: &Tentative, neighbours: &Neighbours) {
        let (sums, scale) = (ground.sums, candidate.scale);
        self.window(sums, site, site.lengths().map(|span| span.min(2048)), false);
        for scale in [0, scale.saturating_sub(2), scale] {
            self.moves(ground.all, scale);
        }
        self.spectrum(ground.all, scale);
        self.signature(ground, site);
        self.ramp(sums, site, scale);
        self.signed(candidate.odds);
        for neighbour in [neighbours.before, neighbours.after] {
            let (odds, step, contrast) =
                neighbour.map_or((0.0, 0.0, 0.0), |other| (other.odds, other.step, other.contrast));
            self.signed(odds);
            self.signed(self.sign * step / self.noise);
            self.signed(self.sign * contrast);
            self.ratio((step / self.noise).abs() / (0.1 + (candidate.step / self.noise).abs()));
            for kind in [Kind::Turn, Kind::Spread, Kind::Cycle, Kind::Ramp] {
                self.flag(neighbour.is_some_and(|other| other.kind == kind));
            }
        }
        let company = &neighbours.company;
        self.signed(company.count.min(24.0));
        self.signed(((sums.len() - sums.oldest()) as f64 / (1.0 + company.count)).min(1024.0) / f64::from(1 << scale));
        self.ratio(company.typical_step() / self.noise);
        self.ratio(company.turns / (1.0 + company.count));
        self.finish(FIRST, SECOND);
    }

    pub fn figures(&self) -> &[f32] {
        &self.figures[..self.len]
    }

    /// Where the candidate lies in its stream, and what is known of the channel.
    fn setting(&mut self, ground: &Ground, site: Site, candidate: &Tentative) {
        let (sums, width) = (ground.sums, (1 << candidate.scale) as f64);
        self.signed(width);
        self.signed(candidate.contrast.abs());
        for kind in [Kind::Turn, Kind::Spread, Kind::Cycle] {
            self.flag(candidate.place.kind == kind);
        }
        self.ratio(site.ramp as f64 / width);
        self.signed(candidate.place.turn_odds);
        self.flag(sums.is_live());
        self.flag(site.start > sums.oldest());
        self.flag(site.end < sums.len());
        self.flag(ground.is_held);
        self.signed(ground.shortest as f64);
        self.signed((sums.len() - sums.oldest()).min(1024) as f64);
        for length in site.lengths() {
            self.signed((length.min(1024) as f64 / ground.shortest as f64 - 1.0) * 4.0);
            self.ratio(clip(length as f64 / width, 0.0, 64.0));
        }
        let ([last, next], [left, right]) = (site.sides(sums, 1), site.sides(sums, 8));
        self.signed(self.sign * (next.mean - last.mean) / self.noise);
        self.ratio(
            (next.clock - last.clock) * (left.count + right.count) / greater(2.0 * (right.clock - left.clock), 1e-9),
        );
        self.ratio(sums.grain() / self.noise);
        self.ratio((sums.spread() / self.noise).min(100.0));
        let cycle = ground.cycle;
        self.signed(cycle.period / width);
        self.ratio(cycle.amplitude / sums.unit() / self.noise);
        self.ratio(cycle.between_rounds / sums.unit() / self.noise);
    }

    /// How long the readings on each side stay at their own level, which tells a run of spikes from a segment.
    fn stays(&mut self, ground: &Ground, site: Site) {
        let (sums, (left, right), shortest) = (ground.sums, site.corners(), ground.shortest as Position);
        let [before, after] = site.sides(sums, 2).map(|side| side.mean);
        for (first, direction, level, length) in
            [(left - 1, -1, before, site.lengths()[0]), (right, 1, after, site.lengths()[1])]
        {
            let stays = |nth: &Position| {
                let at = first + direction * nth;
                (sums.block(at, at + 1).mean - level).abs() < (after - before).abs() / 2.0
            };
            let run = (0..length.min(shortest + 2)).take_while(stays).count() as Position;
            self.signed(4.0 * ((run - shortest) as f64 + 0.5));
        }
        for excess in sums.held_back() {
            let is_newest = sums.is_live() && site.end == sums.len();
            self.signed(if is_newest { 4.0 * self.sign * excess / ((after - before).abs() + self.noise) } else { 0.0 });
        }
    }

    /// The ramp that fits best nearby, and how much better that is than a sudden step.
    fn ramp(&mut self, sums: &Sums, site: Site, scale: usize) {
        let (ramp, width) = (Ramp::fit(sums, site, scale + 1, self.noise), f64::from(1 << scale));
        let [gradual, sudden] = [ramp.residual, ramp.sudden].map(|residual| residual.sqrt() / self.noise);
        self.ratio(gradual);
        self.ratio((sudden - gradual) / (gradual + 0.3));
        self.ratio((ramp.end - ramp.start) as f64 / width);
        self.ratio((ramp.start + ramp.end - 2 * site.at) as f64 / width);
    }

    /// The blocks within these `spans` before and after the site, and how each kind of change fits them.
    fn window(&mut self, sums: &Sums, site: Site, spans: [Position; 2], with_roughness: bool) {
        let [left_stride, right_stride] = spans.map(|span| (span + SIDE as Position - 1) / SIDE as Position);
        let (start, end, corners) = (site.within(spans[0]).0, site.within(spans[1]).1, site.corners());
        let edges = |first: Position, stride: Position| -> [_; SIDE + 1] {
            std::array::from_fn(|nth| sums.totals((first + nth as Position * stride).clamp(start, end)))
        };
        let edges = [edges(corners.0 - SIDE as Position * left_stride, left_stride), edges(corners.1, right_stride)];
        let joined =
            |nth: usize, count: usize| edges[nth / SIDE][nth % SIDE].until(edges[nth / SIDE][nth % SIDE + count]);
        let mut blocks: [Block; 2 * SIDE] = std::array::from_fn(|nth| joined(nth, 1));
        let origin = blocks[SIDE - 1];
        centre(&mut blocks, origin);
        let (left, whole) = (Moments::of(&blocks[..SIDE]), Moments::of(&blocks));
        let (line, split) =
            (whole.line(), Split::new(left, whole.without(left), corner(&blocks[SIDE - 1], &blocks[SIDE])));
        let (used, up) = (blocks.iter().filter(|block| block.count > 0.0).count() as f64, self.sign / self.noise);
        let weight = (left.count * (whole.count - left.count) / whole.count).sqrt();

        // Each residual is a standard deviation, which is 1 where the fit leaves white noise.
        let residual = |squares: f64| (squares / used).sqrt() / self.noise;
        let [step, step_on_line, turn] = [split.step, split.step_on_line, split.turn].map(residual);
        let [flat, straight, two_lines] = [line.flat, line.residual, split.two_lines].map(residual);
        self.ratio(two_lines);
        for fit in [flat, straight, step, step_on_line, turn] {
            self.signed(((fit * fit - two_lines * two_lines).max(0.0) * used).sqrt() / (two_lines + 0.3));
        }
        self.signed(up * weight * (split.right.mean - split.left.mean));
        self.signed(up * weight * split.jump());
        self.signed(up * split.left.slope * split.left.leverage.sqrt());
        self.signed(up * split.right.slope * split.right.leverage.sqrt());
        let same_side =
            blocks.windows(2).enumerate().filter(|(nth, pair)| nth + 1 != SIDE && pair[0].count * pair[1].count > 0.0);
        let wiggle = |pair: &[Block]| {
            (pair[1].mean - pair[0].mean - split.slope * (pair[1].clock - pair[0].clock)).abs()
                * pair[0].count.min(pair[1].count).sqrt()
        };
        self.ratio(same_side.map(|(_, pair)| wiggle(pair)).sum::<f64>() / used / self.noise);

        let (before, after) =
            (sums.block((start + 2).min(corners.0), corners.0), sums.block((corners.1 + 2).min(end), end));
        self.ratio(before.noise() / self.noise);
        self.ratio(after.noise() / self.noise);
        let roughness = before.roughness + after.roughness + self.noise.sqrt() / 8.0;
        self.signed(4.0 * weight * (after.roughness - before.roughness).abs() / roughness);
        let unevenness = |blocks: &[Block], side: Block| {
            let pairs = blocks
                .as_chunks::<2>()
                .0
                .iter()
                .map(|[a, b]| (a.count + b.count, a.count * a.roughness + b.count * b.roughness));
            let departures =
                pairs.map(|(count, sum)| (sum - count * side.roughness).abs() / greater(count, 1.0).sqrt());
            departures.sum::<f64>() / (side.roughness + roughness / 16.0) / 2.0
        };
        self.ratio(unevenness(&blocks[..SIDE], before));
        self.ratio(unevenness(&blocks[SIDE..], after));
        self.signed(up * weight * (after.cycle - before.cycle));
        let has_cycle = before.cycle != 0.0 || after.cycle != 0.0;
        self.ratio(if has_cycle { cycle_share(&blocks, line.mean) } else { 0.0 });

        // The picture is of what a line leaves, if the line is more than the change itself makes.
        let slope = if split.step_on_line < split.step / 2.0 { split.slope } else { 0.0 };
        let height = |block: &Block| block.mean - line.mean - slope * (block.clock - line.clock);
        let size = blocks.iter().map(|block| block.count * height(block).abs()).sum::<f64>() / whole.count;
        let per_unit = 2.0 * self.sign / (size + self.noise * (used / whole.count).sqrt());
        let inwards = |first: usize, stride: isize| {
            let side = (0..SIDE as isize).map(move |nth| blocks[first.wrapping_add_signed(stride * nth)]);
            side.filter(|block| block.count > 0.0).map(move |block| (up * height(&block), block.count))
        };
        let wander = Wander::new([inwards(0, 1), inwards(2 * SIDE - 1, -1)], whole.count / used);
        for figure in
            wander.steps.into_iter().chain(wander.gains.into_iter().skip(1)).chain([wander.evidence, wander.excess])
        {
            self.signed(figure);
        }
        let edge = if has_cycle { cycle_edge(&blocks) } else { 0.0 };
        self.ratio(edge / ((split.right.mean - split.left.mean).abs() + self.noise));
        let present = |side: &[Block]| {
            let heights = side.iter().filter(|block| block.count > 0.0).map(|block| height(block) * per_unit);
            heights.fold((f64::MAX, f64::MIN), |(low, high), height| (lesser(low, height), greater(high, height)))
        };
        // How clear of each other the two sides stay.
        self.signed(present(&blocks[SIDE..]).0 - present(&blocks[..SIDE]).1);
        for block in &blocks {
            self.signed(if block.count > 0.0 { height(block) * per_unit } else { 0.0 });
        }
        for nth in (0..SIDE).filter(|_| with_roughness) {
            let pair = joined(2 * nth, 2);
            self.ratio(if pair.count > 0.0 { pair.noise() / self.noise } else { 1.0 });
        }
    }

    /// The contrasts at every scale. A step that lasts shows at all of them, and a burst only at the fine ones.
    fn signature(&mut self, ground: &Ground, site: Site) {
        for scale in 1..SCALES {
            let [step, turn, spread] = contrasts(ground.sums, ground.within.inflations[scale], site, scale);
            let [left, right] = site.sides(ground.sums, 1 << scale);
            self.signed(self.sign * step);
            self.signed(self.sign * turn);
            self.signed(self.sign * (right.mean - left.mean) / self.noise);
            if scale >= 3 {
                self.signed(spread);
            }
        }
        for scale in [2, 4, 6] {
            self.rarity(ground, site, scale);
        }
    }

    /// The step at this `scale`, over about the largest move that the channel has made there.
    fn rarity(&mut self, ground: &Ground, site: Site, scale: usize) {
        let scale = scale.min(SCALES - 1);
        let ([left, right], moves) = (site.sides(ground.sums, 1 << scale), &ground.within.scales[scale]);
        let largest = (moves.largest() + self.noise) / f64::from(1 << scale).sqrt();
        self.signed(4.0 * self.sign * (right.mean - left.mean) / largest);
    }

    fn moves(&mut self, noise: &Noise, scale: usize) {
        let moves = &noise.scales[scale.min(SCALES - 1)];
        let sizes = moves.sizes().map(|size| if moves.count > 0.0 { size / self.noise } else { 1.0 });
        self.signed(moves.count.min(256.0));
        self.ratio(sizes[0]);
        for pair in sizes.windows(2) {
            self.signed(8.0 * ((pair[1] + 0.05) / (pair[0] + 0.05) - 1.0));
        }
        for asymmetry in moves.asymmetry() {
            self.signed(self.sign * asymmetry);
        }
    }

    /// How the moves grow from scale to scale, and how the candidate's own scale stands among them.
    fn spectrum(&mut self, noise: &Noise, own: usize) {
        let finest = noise.scales[0].sizes()[1] + self.noise / 8.0;
        for scale in (1..SCALES).chain([own.saturating_sub(2), own, own + 2]) {
            // A few moves say little, so they are drawn towards those of white noise.
            let moves = &noise.scales[scale.min(SCALES - 1)];
            let ratio = (moves.sizes()[1] + self.noise / 8.0) / finest;
            self.signed(4.0 * (ratio - 1.0) / ratio.min(1.0) * moves.count / (moves.count + 4.0));
        }
    }

    fn signed(&mut self, figure: f64) {
        self.figures[self.len] = figure as f32;
        self.len += 1;
    }

    /// A ratio is scaled up, so that the logarithm to come tells the small ones apart too.
    fn ratio(&mut self, figure: f64) {
        self.signed(16.0 * figure);
    }

    fn flag(&mut self, holds: bool) {
        self.signed(holds.into());
    }

    /// Takes each figure x from `start` on to about ±log₂(1 + |x|), and pads the view up to `end`.
    fn finish(&mut self, start: usize, end: usize) {
        assert!(self.len <= end && end - self.len < 8, "a view of {} figures has room for {end}", self.len);
        self.len = end;
        for figure in &mut self.figures[start..end] {
            // A float's bits are a piecewise linear logarithm. NaN counts as 0.
            let size = if figure.abs() < 1e5 {
                figure.abs()
            } else if figure.is_nan() {
                0.0
            } else {
                1e5
            };
            *figure = (((1.0 + size).to_bits() - 1_f32.to_bits()) as f32 / (1 << 23) as f32).copysign(*figure);
        }
    }
}

/// The sharpest bend of the cycle among the `blocks`. An edge that comes a little late leaves a step of that size.
fn cycle_edge(blocks: &[Block]) -> f64 {
    let bends = blocks.windows(3).filter(|three| three[0].count * three[2].count > 0.0);
    bends.fold(0.0, |most, three| greater(most, (three[0].cycle - 2.0 * three[1].cycle + three[2].cycle).abs()))
}

/// The share of the `blocks`' scatter about their `mean` that a larger or smaller cycle would explain.
fn cycle_share(blocks: &[Block], mean: f64) -> f64 {
    let against_cycle = |block: &Block| Block { clock: block.cycle, mean: block.mean - mean, ..*block };
    let line = blocks.iter().map(against_cycle).fold(Moments::default(), |moments, block| moments.with(&block)).line();
    (line.flat - line.residual) / (line.residual + 0.05 * line.flat + f64::MIN_POSITIVE)
}
