//! What the networks see of a candidate. Every figure is a ratio, and is turned so that the change points up.

use wide::f32x4;

use super::window::Window;
use super::{Ground, Neighbours, Tentative};
use crate::adaptive::noise::{Noise, SCALES};
use crate::adaptive::place::ramp::Ramp;
use crate::adaptive::scan::{COARSEST, Kind, Site, contrasts};
use crate::adaptive::sums::{Position, Sums};
use crate::numeric::lanes::{Lanes, clip, greater, lesser, linear_log2};

/// How many figures the first look and the second see.
pub const FIRST: usize = 168;
pub const SECOND: usize = 344;

pub struct View {
    figures: [f32; SECOND],
    len: usize,
    /// The standard deviation of the noise near the candidate, and 1 or −1 for its direction.
    pub(super) noise: f64,
    pub(super) sign: f64,
}

impl View {
    /// A candidate and its surroundings, at two widths.
    pub fn first(ground: &Ground, site: Site, candidate: &Tentative) -> Self {
        let (sums, scale, width) = (ground.sums, candidate.scale, 1 << candidate.scale);
        let [left, right] = site.sides(sums, width);
        let noise = site.noise(sums, 2 * width)
            + 1e-3 * (right.mean - left.mean).abs()
            + 1e-2 * ground.within.scales[0].mean_size();
        let sign = if candidate.place.kind == Kind::Spread { candidate.step } else { candidate.contrast };
        let mut view =
            Self { figures: [0.0; SECOND], len: 0, noise, sign: if sign < -sums.precision() { -1.0 } else { 1.0 } };
        view.setting(ground, site, candidate);
        view.stays(ground, site);
        let near = Window::new(sums, site, [2 * width; 2]);
        near.show(&mut view);
        near.show_roughness(&mut view);
        Window::new(sums, site, [8 * width; 2]).show(&mut view);
        for scale in [0, scale - 1, scale + 1] {
            view.moves(ground.within, scale);
        }
        view.spectrum(ground.within, scale);
        for height in [candidate.step, left.mean - sums.mean(), right.mean - sums.mean()] {
            view.signed(4.0 * view.sign * height / (sums.spread() + noise / 4.0));
        }
        for scale in [0, scale, scale + 3] {
            view.rarity(ground, site, scale);
        }
        view.finish(0, FIRST);
        view
    }

    /// Adds the first look's odds, a close-up, the whole of both segments, the other changes, and the noise with those in it.
    pub fn add_second(&mut self, ground: &Ground, site: Site, candidate: &Tentative, neighbours: &Neighbours) {
        let (sums, scale) = (ground.sums, candidate.scale);
        // The narrowest window shows what lies on a ramp, and the others leave that out.
        Window::new(sums, Site { ramp: 0, ..site }, [(1 << scale >> 1).max(4).max(3 * site.ramp / 2); 2]).show(self);
        Window::new(sums, site, site.lengths().map(|span| span.min(2048))).show(self);
        for scale in [0, scale.saturating_sub(2), scale] {
            self.moves(ground.all, scale);
        }
        self.spectrum(ground.all, scale);
        self.signature(ground, site, scale);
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
        let [root_step, turns, ramps, sharpness, odds] = company.typical();
        for figure in [root_step * root_step / self.noise, turns, ramps, sharpness] {
            self.ratio(figure);
        }
        self.signed(odds);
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
        self.ratio(candidate.place.peak);
        self.ratio((candidate.place.last - candidate.place.first) as f64 / width);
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
        self.ratio(lesser(sums.spread() / self.noise, 100.0));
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

    /// The contrasts around the candidate's `own` scale. A step that lasts shows at all, and a burst only at the fine ones.
    fn signature(&mut self, ground: &Ground, site: Site, own: usize) {
        for scale in [own.saturating_sub(2).max(1), own, own + 1, own + 2, own + 4].map(|scale| scale.min(COARSEST)) {
            let [step, turn, spread] = contrasts(ground.sums, ground.within.inflations[scale], site, scale);
            let [left, right] = site.sides(ground.sums, 1 << scale);
            self.signed(self.sign * step);
            self.signed(self.sign * turn);
            self.signed(self.sign * (right.mean - left.mean) / self.noise);
            self.signed(spread);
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
        self.signed(lesser(moves.count, 256.0));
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
        let finest = noise.scales[0].mean_size() + self.noise / 8.0;
        for scale in (1..SCALES).chain([own.saturating_sub(2), own, own + 2]) {
            // A few moves say little, so they are drawn towards those of white noise.
            let moves = &noise.scales[scale.min(SCALES - 1)];
            let ratio = (moves.mean_size() + self.noise / 8.0) / finest;
            self.signed(4.0 * (ratio - 1.0) / lesser(ratio, 1.0) * moves.count / (moves.count + 4.0));
        }
    }

    pub(super) fn extend<const COUNT: usize>(&mut self, figures: [f32; COUNT]) {
        self.figures[self.len..][..COUNT].copy_from_slice(&figures);
        self.len += COUNT;
    }

    pub(super) fn signed(&mut self, figure: f64) {
        self.extend([figure as f32]);
    }

    /// One for each side.
    pub(super) fn pair(&mut self, figures: Lanes) {
        let [before, after] = figures.to_array();
        self.extend([before as f32, after as f32]);
    }

    /// A ratio is scaled up, so that the logarithm to come tells the small ones apart too.
    pub(super) fn ratio(&mut self, figure: f64) {
        self.signed(16.0 * figure);
    }

    fn flag(&mut self, holds: bool) {
        self.signed(holds.into());
    }

    /// Takes each figure x from `start` on to about ±log₂(1 + |x|), and pads the view up to `end`.
    fn finish(&mut self, start: usize, end: usize) {
        assert!(self.len <= end && end - self.len < 8, "a view of {} figures has room for {end}", self.len);
        self.len = end;
        for figures in self.figures[start..end].as_chunks_mut().0 {
            let signed = f32x4::from(*figures);
            // NaN counts as 0.
            let sizes = (signed.abs() & signed.simd_eq(signed)).fast_min(1e5.into());
            *figures = linear_log2(1.0 + sizes).copysign(signed).to_array();
        }
    }
}
