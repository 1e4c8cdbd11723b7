//! What a change did, measured from the values on each side of it.

use super::decision::Finding;
use super::effect::Effect;
use super::fit::{Line, Moments, Split, centre, corner};
use super::look::{Ground, Tentative};
use super::noise::SCALES;
use super::scan::{Kind, Site};
use super::sums::{Block, Position, Sums};
use super::tuning;
use crate::durable::Move;
use crate::numeric::lanes::{clip, extremes, greater, lesser};
use crate::numeric::stats::SD_PER_DEVIATION;

/// Each side is read in this many blocks.
const BLOCKS: usize = 12;
/// What a further parameter must explain, in variances of the noise.
const PARAMETER_COST: f64 = 12.0;
/// Live, a step is measured on this many readings before it is taken to be known.
const KNOWN: Position = 32;
/// Live, by this age any doubt of a change's kind is put up with. It is young for this many of its blocks.
const UNDECIDED: f64 = 128.0;
pub const YOUNG: f64 = 4.0;
/// The readings on each side that count as nearby.
const NEARBY: Position = 100;

/// What a `change` at this `site` shows of a `channel`.
pub fn measure(ground: &Ground, site: Site, change: &Tentative, company: f64, channel: usize) -> Finding {
    let (sums, width, unit) = (ground.sums, 1 << change.scale, ground.sums.unit());
    let [before, after] = [(site.start + 2, site.corners().0), (site.corners().1 + 2, site.end)];
    let before = sums.block(before.0.max(before.1 - 256).min(before.1), before.1);
    let after = sums.block(after.0.min(after.1), after.1.min(after.0 + 256));
    let calm = if before.count >= 8.0 { before.noise() } else { site.noise(sums, 0) };
    let (level, shift) = levels(ground, site, calm);

    let amplitude = ground.cycle.amplitude / unit;
    let (kind, amount, visible, noise) = match change.kind {
        Kind::Turn => {
            let (away, corner) = turn(sums, site, width);
            (Move::Turn, away, if sums.is_live() { away / 2.0 } else { corner }, calm)
        }
        Kind::Spread => {
            let rise = after.noise() - before.noise();
            (Move::Spread, rise, rise, clip(after.noise(), before.noise() / 10.0, before.noise()))
        }
        Kind::Cycle if amplitude > 0.0 => {
            let moved = departure(sums, site, ground.cycle.period as Position);
            (Move::Cycle, moved, moved, calm)
        }
        Kind::Step | Kind::Ramp | Kind::Cycle => (Move::Step, shift, shift, calm),
    };
    let age = site.end - site.at;
    let is_open = sums.is_live() && site.end == sums.len();
    let is_young = is_open && age < KNOWN && kind == Move::Step;
    let phase = if ground.cycle.is_proportional { sums.block(site.at, site.at + 1).cycle } else { 0.0 };
    let effect = Effect {
        channel,
        kind,
        amount: amount * unit,
        doubt: if is_young { 2.0 * calm * unit / (age as f64).sqrt() } else { 0.0 },
        // A turn is continuous.
        shift: if kind == Move::Turn { 0.0 } else { shift * unit },
        base: sums.value(level + phase),
        noise: greater(greater(noise, rounding(ground)) * unit, ground.cycle.between_rounds),
    };
    let (place, index) = (change.place, |position| sums.locate(position).0);
    let (at, clock) = sums.locate(site.at);
    let reach = change.tolerance();
    // The likelihood of a corner falls away more slowly than its curvature at the top suggests.
    let slack =
        if kind == Move::Turn { (place.last - place.first + 3) / if sums.is_live() { 2 } else { 4 } } else { 0 };
    let youth = if sums.is_live() { lesser(YOUNG * width as f64 / (sums.len() - site.at) as f64, 1.0) } else { 0.0 };
    // In messy noise the kind may never become clear, and a report cannot wait for long.
    let tolerated_doubt = tuning::KIND_DOUBT + change.mess.powi(2) / 2.0 + (age as f64 / UNDECIDED).powi(2);
    Finding {
        index: at,
        clock,
        interval: (index(place.first - slack), index(place.last + slack)),
        reach: greater(at - index(site.at - reach), index(site.at + reach) - at),
        peak: place.peak,
        odds: change.odds,
        mess: change.mess,
        visibility: visible.abs() / greater(libm::hypot(spread(sums, site.at), amplitude), f64::MIN_POSITIVE),
        company,
        effect,
        by_classes: false,
        youth,
        is_vague: is_open && lesser(change.turning, 1.0 - change.turning) > tolerated_doubt,
    }
}

/// The spread against which a change `at` a position is seen: mostly that of the series, and a little that of nearby values.
fn spread(sums: &Sums, at: Position) -> f64 {
    let (start, end) = ((at - NEARBY).max(sums.oldest()), (at + NEARBY).min(sums.len()));
    let (near, whole) = (sums.block(start, end), spread_about_trend(sums));
    let deviations: f64 =
        blocks(sums, start, end).iter().map(|block| block.count * (block.mean - near.mean).abs()).sum();
    let local = libm::hypot(near.noise(), SD_PER_DEVIATION * deviations / near.count);
    whole * lesser(local / whole, 1.0).sqrt().sqrt()
}

/// The spread of the series, or less if a trend makes most of it, since the eye follows that.
fn spread_about_trend(sums: &Sums) -> f64 {
    let mut all = blocks(sums, sums.oldest(), sums.len());
    centre(&mut all, sums.block(sums.oldest(), sums.len()));
    let (line, total) = (Moments::of(&all).line(), sums.spread().powi(2) * (sums.len() - sums.oldest()) as f64);
    let left = greater(line.residual / greater(line.flat, f64::MIN_POSITIVE), 1.0 - line.flat / total);
    // A line leaves at least a quarter of the variance that a single step makes, so that counts in full.
    sums.spread() * clip(2.0 * left.sqrt(), 0.25, 1.0)
}

/// The noise of a channel that seldom leaves one value, whose roughness says too little.
fn rounding(ground: &Ground) -> f64 {
    lesser(ground.within.scales[0].sizes()[2], ground.sums.grain())
}

/// Even blocks from `start` up to `end`.
fn blocks(sums: &Sums, start: Position, end: Position) -> [Block; BLOCKS] {
    let edges: [_; BLOCKS + 1] =
        std::array::from_fn(|nth| sums.totals(start + (end - start) * nth as Position / BLOCKS as Position));
    std::array::from_fn(|nth| edges[nth].until(edges[nth + 1]))
}

/// The lines through up to `reach` readings on each side. The origin is the last block before the site.
fn sides(sums: &Sums, site: Site, reach: Position) -> (Split, Block, f64) {
    let ((start, end), corners) = (site.within(reach), site.corners());
    let (mut left, mut right) = (blocks(sums, start, corners.0), blocks(sums, corners.1, end));
    let (origin, [last, next]) = (left[BLOCKS - 1], site.sides(sums, 1));
    centre(&mut left, origin);
    centre(&mut right, origin);
    (
        Split::new(Moments::of(&left), Moments::of(&right), corner(&last, &next) - origin.clock),
        origin,
        sums.block(site.at, site.at + 1).clock - origin.clock,
    )
}

/// The level just before a step, and the step, net of any trend.
fn levels(ground: &Ground, site: Site, noise: f64) -> (f64, f64) {
    // White noise is best averaged over many readings, and wander over few.
    let error = |scale: usize| ground.within.scales[scale].usual().powi(2) / f64::from(1 << scale);
    let known = (1..SCALES - 2).take_while(|&scale| ground.within.scales[scale].count >= 4.0);
    let scale = known.fold(0, |best, scale| if error(scale) < error(best) { scale } else { best });
    let is_unknown = ground.within.scales[2].count < 4.0;
    // A side that is far longer than the other adds little, and would bring in the bend of a curve.
    let useful = (8 * (site.at - site.start).min(site.end - site.at)).min(if is_unknown { 16 } else { 2 << scale });
    let reach = useful.max(2 * site.ramp);
    let (split, origin, clock) = sides(ground.sums, site, reach);
    let is_sloped = split.step - split.step_on_line > PARAMETER_COST * noise * noise
        && (scale > 0 || split.step_on_line < 0.01 * split.step);
    // A step may start or end a climb, and then the sides share no slope.
    let is_bent = split.step_on_line - split.two_lines > greater(PARAMETER_COST * noise * noise, 3.0 * split.two_lines);
    let slope = |side: Line| match (is_sloped, is_bent) {
        (false, _) => 0.0,
        (true, false) => split.slope,
        (true, true) => side.slope,
    };
    let mut levels = [split.left, split.right].map(|side| origin.mean + side.mean + slope(side) * (clock - side.clock));
    if is_sloped && site.ramp > 0 {
        // Lines that are drawn on to the middle of a ramp can reach levels that no value near it had.
        let (low, high) = level_range(ground.sums, site, reach);
        levels = levels.map(|level| clip(level, low, high));
    }
    (levels[0], levels[1] - levels[0])
}

/// The lowest and the highest level within `reach` readings of a site.
fn level_range(sums: &Sums, site: Site, reach: Position) -> (f64, f64) {
    let (start, end) = site.within(reach);
    let near = [blocks(sums, start, site.at), blocks(sums, site.at, end)];
    extremes(&near.as_flattened().iter().filter(|block| block.count > 0.0).map(|block| block.mean).collect::<Vec<_>>())
}

/// How much further the values lie from their old level in the `round` after the site than before, as a root mean square.
fn departure(sums: &Sums, site: Site, round: Position) -> f64 {
    let (start, end) = site.within(round.max(BLOCKS as Position));
    let level = sums.block(start, site.at).mean;
    let [before, after] = [(start, site.at), (site.at, end)].map(|(from, to)| {
        blocks(sums, from, to).iter().map(|block| block.count * (block.mean - level).powi(2)).sum::<f64>()
            / (to - from) as f64
    });
    greater(after - before, 0.0).sqrt()
}

/// How far a turn has led from the old line, and how far its corner lies from the chord across it.
fn turn(sums: &Sums, site: Site, width: Position) -> (f64, f64) {
    let (near, (start, end)) = (sides(sums, site, 4 * width).0, site.within(2048));
    let clock = |position: Position| sums.block(position, position + 1).clock;
    let (before, after) = (clock(site.at - 1) - clock(start), clock(end - 1) - clock(site.at - 1));
    // The new slope is read over all that has followed, so that a turn which did not last has led nowhere.
    let bend = sides(sums, site, 2048).0.right.slope - near.left.slope;
    (bend * after, (near.right.slope - near.left.slope) * before * after / greater(before + after, 1e-9))
}
