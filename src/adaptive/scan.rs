//! Cheap contrasts that propose where a change may be, of what kind, and at what scale.

use serde::{Deserialize, Serialize};

use super::look::Ground;
use super::noise::Noise;
use super::place::ramp::Ramp;
use super::sums::{Block, Position, Sums};
use super::tuning;
use crate::numeric::lanes::{clip, greater, lesser};

/// The coarsest scale. Its blocks have 1,024 readings.
pub const COARSEST: usize = 10;
/// The noise at a place is measured on at least this many readings on each side.
const NOISE_REACH: Position = 16;
/// A stretch with fewer readings than this is short.
const SHORT: Position = 2 * NOISE_REACH;
/// The scales below this are fine.
const FINE: usize = 5;
/// Blocks whose z-score is below this are alike. It is well below that of any proposal.
const FLAT: f64 = 2.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    #[default]
    Step,
    Turn,
    Spread,
    /// A cycle changes its form. The scan sees that as one of the others.
    Cycle,
    /// A step that takes several readings. The scan sees that as a step, or as a turn at each end.
    Ramp,
}

pub const KINDS: [Kind; 5] = [Kind::Step, Kind::Turn, Kind::Spread, Kind::Cycle, Kind::Ramp];

/// A position, in the stretch from `start` up to `end` that holds no other change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    pub start: Position,
    pub at: Position,
    pub end: Position,
    /// How many readings on each side of `at` belong to neither segment.
    pub ramp: Position,
}

impl Site {
    pub fn new(start: Position, at: Position, end: Position) -> Self {
        Self { start, at, end, ramp: 0 }
    }

    /// Where the segment before it ends, and where the one after it starts.
    pub fn corners(self) -> (Position, Position) {
        (self.at - self.ramp, self.at + self.ramp)
    }

    /// The lengths of those segments.
    pub fn lengths(self) -> [Position; 2] {
        [self.at - self.ramp - self.start, self.end - self.at - self.ramp]
    }

    /// The ends of the stretch, as far as they lie within `reach` of the corners.
    pub fn within(self, reach: Position) -> (Position, Position) {
        (self.start.max(self.at - self.ramp - reach), self.end.min(self.at + self.ramp + reach))
    }

    /// The blocks of up to `width` readings on each side.
    pub fn sides(self, sums: &Sums, width: Position) -> [Block; 2] {
        let ((start, end), (left, right)) = (self.within(width), self.corners());
        [sums.block(start, left), sums.block(right, end)]
    }

    /// The standard deviation of the noise within `reach`, leaving out the differences that span the site.
    pub fn noise(self, sums: &Sums, reach: Position) -> f64 {
        let ((start, end), corners) = (self.within(reach.max(NOISE_REACH)), self.corners());
        let [left, right] =
            [(start + 2, corners.0), (corners.1 + 2, end)].map(|(from, to)| sums.block(from.min(to), to));
        let roughness =
            (left.count * left.roughness + right.count * right.roughness) / greater(left.count + right.count, 1.0);
        Block { roughness, ..left }.noise() + sums.precision()
    }
}

/// The finest scale for segments of at least `shortest` readings.
pub fn finest(shortest: usize) -> usize {
    if shortest < 4 { 1 } else { 2 }
}

/// The distance between the places that are tried at a `scale`, a power of two. A stretch of short `length` has all tried.
pub fn stride(scale: usize, length: Position) -> Position {
    if length < SHORT { 1 } else { 1 << (scale - 1 - usize::from(scale > 4)) }
}

/// The z-scores of a step, a turn and a change of spread at a `site`, with their signs.
pub fn contrasts(sums: &Sums, inflation: f64, site: Site, scale: usize) -> [f64; 3] {
    let (width, corners) = (1 << scale, site.corners());
    let (start, end) = site.within(2 * width);
    let halves = |edges: [Position; 3]| {
        let [first, middle, last] = edges.map(|position| sums.totals(position));
        (first.until(middle), middle.until(last))
    };
    let (a, b) = halves([start, (start + corners.0) / 2, corners.0]);
    let (c, d) = halves([corners.1, (corners.1 + end + 1) / 2, end]);
    let [left, right] = if end - start == 4 * width + 2 * site.ramp { [b, c] } else { site.sides(sums, width) };
    let (wide_start, wide_end) = site.within((2 * width).max(NOISE_REACH));
    let noise = inflation * sums.block(wide_start, wide_end).noise() + sums.precision() * width as f64;

    // Each slope comes with its precision.
    let slope = |early: Block, late: Block| {
        let elapsed = greater(late.clock - early.clock, 1e-9);
        (
            (late.mean - early.mean) / elapsed,
            elapsed * elapsed * early.count * late.count / greater(early.count + late.count, 1.0),
        )
    };
    let ((before, left_precision), (after, right_precision)) = (slope(a, b), slope(c, d));
    let precision = left_precision + right_precision + 1e-30;
    let turn = (after - before) * (left_precision * right_precision / precision).sqrt();
    // Where the slopes disagree, the steeper may be another step.
    let shared = match turn.abs() > tuning::PROPOSED * noise {
        true => clip(0.0, lesser(before, after), greater(before, after)),
        false => (before * left_precision + after * right_precision) / precision,
    };
    // A slope that may be chance is not worth the noise that taking it out adds.
    let belief = greater(1.0 - (tuning::PROPOSED * noise).powi(2) / (shared * shared * precision + 1e-30), 0.0);
    let span = belief * (right.clock - left.clock);
    let variance = 1.0 / left.count + 1.0 / right.count;
    let step = (right.mean - left.mean - shared * span) / (variance + span * span / precision).sqrt();
    // The root size of normal noise varies by half of its mean, once its neighbours' overlap is allowed for.
    let roughness = left.roughness + right.roughness + sums.precision().sqrt() * 8.0;
    let spread = if scale < 3 { 0.0 } else { 4.0 * (right.roughness - left.roughness) / (roughness * variance.sqrt()) };
    [step / noise, turn / noise, spread]
}

/// What to look for at a place.
#[derive(Debug, Clone, Copy)]
pub struct Proposal {
    pub kind: Kind,
    pub scale: usize,
}

/// The `contrasts` at a `site`, or 0 for those that are too small to look at.
pub fn large_contrasts(sums: &Sums, inflation: f64, site: Site, scale: usize) -> [f64; 3] {
    // A long stretch has so many places at the fine scales that chance passes a low bar too often.
    let is_crowded = scale < FINE && site.end - site.start >= 16 << scale;
    if is_crowded && is_flat(sums, inflation, site, scale) {
        return [0.0; 3];
    }
    let least = tuning::PROPOSED + if is_crowded { tuning::PROPOSED_FINER * (FINE - scale) as f64 } else { 0.0 };
    contrasts(sums, inflation, site, scale).map(|z| if z.abs() > least { z } else { 0.0 })
}

/// Whether the two blocks beside a `site` are alike, as most are. That is far quicker to tell than the `contrasts`.
fn is_flat(sums: &Sums, inflation: f64, site: Site, scale: usize) -> bool {
    let ([left, right], (start, end)) = (site.sides(sums, 1 << scale), site.within(NOISE_REACH));
    let allowed = FLAT * FLAT * (1.0 / left.count + 1.0 / right.count);
    let spread = 4.0 * (right.roughness - left.roughness);
    (right.mean - left.mean).powi(2) <= allowed * (inflation * sums.block(start, end).noise()).powi(2)
        && (scale < 3 || spread * spread <= 2.0 * allowed * (left.roughness + right.roughness).powi(2))
}

/// One for each of the `large_contrasts` at this `scale`.
pub fn proposed(contrasts: [f64; 3], scale: usize) -> impl Iterator<Item = Proposal> {
    KINDS.into_iter().zip(contrasts).filter(|(_, z)| z.abs() > 0.0).map(move |(kind, _)| Proposal { kind, scale })
}

/// The scale at which a change of this `kind` shows best, or the finest at which it is plain, and its z-score there.
///
/// A contrast that turns over or fades, on the way from the `proposed` scale, is of something else.
pub fn best_scale(ground: &Ground, site: Site, kind: Kind, proposed: usize) -> (usize, f64) {
    let [before, after] = site.lengths();
    let (finest, widest) =
        (finest(ground.shortest).max(Ramp::scale(site.ramp)), (2 * before.max(after)).min(4 * before.min(after)));
    let coarsest = ((widest - 1).max(1).ilog2() as usize).clamp(finest, COARSEST);
    let at_scale = |scale: usize| {
        let all = contrasts(ground.sums, ground.within.inflations[scale], site, scale);
        (scale, all.get(kind as usize).copied().unwrap_or(all[0]))
    };
    if kind == Kind::Cycle && ground.cycle.period > 0.0 {
        return at_scale(ground.cycle.scale().clamp(finest, COARSEST));
    }
    let start = at_scale(proposed.clamp(finest, coarsest));
    let height = |z: f64| lesser(z * start.1.signum(), tuning::PLAIN);
    let mut best = start;
    for (scale, z) in (finest..start.0).rev().map(at_scale) {
        best = if height(z) >= height(best.1) { (scale, z) } else { best };
    }
    for scale in start.0 + 1..=coarsest {
        let next = if height(best.1) < tuning::PLAIN { at_scale(scale) } else { break };
        if height(next.1) < height(best.1) / 2.0 {
            break;
        }
        best = if height(next.1) > height(best.1) { next } else { best };
    }
    best
}

/// Each place from `start` up to `end` where a contrast at this `scale` is large, and larger than at its neighbours.
pub fn scan(sums: &Sums, noise: &Noise, (start, end): (Position, Position), scale: usize) -> Vec<(Position, Proposal)> {
    let mut proposals = Vec::new();
    if end - start <= 1 << scale {
        return proposals;
    }
    // In a short stretch, the moves are mostly those of its changes.
    let inflation = if end - start < SHORT { 1.0 } else { noise.lenient_inflation(scale) };
    let stride = stride(scale, end - start);
    let (mut before, mut here) = ([0.0_f64; 3], [0.0; 3]);
    for at in (start + stride..end + stride).step_by(stride as usize) {
        let next = if at < end { large_contrasts(sums, inflation, Site::new(start, at, end), scale) } else { [0.0; 3] };
        let exceeds =
            |other: [f64; 3], kind: Kind| (here[kind as usize] - other[kind as usize]) * here[kind as usize] >= 0.0;
        let peaks = proposed(here, scale).filter(|peak| exceeds(before, peak.kind) && exceeds(next, peak.kind));
        proposals.extend(peaks.map(|peak| (at - stride, peak)));
        (before, here) = (here, next);
    }
    proposals
}
