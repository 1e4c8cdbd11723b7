//! Where a change is: the likelihood of each place near a proposal, on ever finer blocks.

pub mod ramp;

use serde::{Deserialize, Serialize};

use super::fit::{Moments, centre, corner};
use super::scan::{Kind, Proposal, Site};
use super::sums::{Block, Position, SD_PER_ROUGHNESS, Sums};
use crate::numeric::lanes::{greater, lesser, quick_exp, quick_ln};

/// The most places that are weighed at once.
const PLACES: usize = 24;
/// The blocks on each side of them.
const OUTER: usize = 3;
/// The share of the likelihood that lies on each side of an interval. It is half of what 9 in 10 asks for, because a
/// change is found where chance has made it look sharper than it is.
const TAIL: f64 = 0.025;
/// A place whose log likelihood is this far below the best has no part in the interval.
const NEGLIGIBLE: f64 = 16.0;
/// What a slope beside a step must explain, in variances of the noise.
const SLOPE_COST: f64 = 10.0;
/// One kind fits clearly better than another if its log likelihood is greater by this.
const CLEARLY_BETTER: f64 = 3.0;
/// A level is taken to wander if its moves are this many times smaller, in their squares, than what a flat fit leaves.
const WANDER_HANDICAP: f64 = 2.0;
/// A second difference still spans a change this many readings after it.
const ROUGHNESS_LAG: Position = 2;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Place {
    pub at: Position,
    /// The ends of its interval.
    pub first: Position,
    pub last: Position,
    /// The probability of its likeliest position.
    pub peak: f64,
    /// How many readings on each side of `at` a gradual step takes.
    pub ramp: Position,
    /// The kind of change that was fitted, and the log likelihood of the best turn nearby over that of the best step.
    pub kind: Kind,
    pub turn_odds: f64,
}

impl Place {
    pub fn certain(at: Position) -> Self {
        Self { at, first: at, last: at, peak: 1.0, ..Self::default() }
    }

    /// Where the segment before it ends, and where the one after it starts.
    pub fn corners(&self) -> (Position, Position) {
        (self.at - self.ramp, self.at + self.ramp)
    }
}

/// Some places, a `stride` apart, and the window of readings on which they are weighed.
#[derive(Clone, Copy)]
struct Grid {
    window: (Position, Position),
    start: Position,
    stride: Position,
    count: usize,
}

impl Grid {
    fn position(self, nth: usize) -> Position {
        self.start + nth as Position * self.stride
    }

    /// The blocks between the places and on each side of them, read this many readings `late`.
    fn blocks<'a>(self, sums: &Sums, late: Position, room: &'a mut [Block; PLACES + 2 * OUTER]) -> &'a mut [Block] {
        let ((first, end), last, outer) = (self.window, self.position(self.count - 1), OUTER as Position);
        let edges = (1..outer)
            .map(|nth| first + (self.start - first) * nth / outer)
            .chain((0..self.count).map(|nth| self.position(nth)))
            .chain((0..outer).rev().map(|nth| end - (end - last) * nth / outer));
        let (blocks, mut previous) = (&mut room[..self.count + 2 * OUTER - 1], sums.totals(first));
        for (block, edge) in blocks.iter_mut().zip(edges) {
            let totals = sums.totals((edge + late).min(end));
            (*block, previous) = (previous.until(totals), totals);
        }
        blocks
    }
}

/// What is already known of a change that is to be placed.
#[derive(Clone, Copy, Default)]
pub struct Known {
    /// A step goes the way of this sign, or either way if it is 0.
    pub direction: f64,
    /// If not, a step gives way to a turn that fits clearly better, and a turn to a step.
    pub is_kind_sure: bool,
}

/// The place for a `proposal`, within one of its blocks from the `site`.
pub fn place(sums: &Sums, site: Site, Proposal { kind, scale }: Proposal, known: Known) -> Place {
    let (site, width) = (Site { ramp: 0, ..site }, 1 << scale);
    if kind == Kind::Ramp {
        return ramp::place(sums, site, scale);
    }
    let window = site.within(if kind == Kind::Step { 2 } else { 4 } * width);
    let (mut first, mut last) = ((site.at - width).max(window.0 + 1), (site.at + width).min(window.1 - 1));
    let mut place = Place { at: site.at, first, last, kind, ..Place::default() };
    let (noise, mut previous) = (site.noise(sums, 2 * width), Position::MAX);
    loop {
        let stride = (((last - first).max(0) as u64 / PLACES as u64 + 1).next_power_of_two() as Position)
            .max(sums.resolution(first));
        let start = (first + stride - 1) / stride * stride;
        if stride >= previous || start > last {
            return place;
        }
        let (grid, mut masses) =
            (Grid { window, start, stride, count: ((last - start) / stride + 1) as usize }, [0.0; PLACES]);
        let masses = &mut masses[..grid.count];
        // Only the first grid spans all that is near, so it alone sets a step against a turn.
        let known = Known { is_kind_sure: known.is_kind_sure || previous < Position::MAX, ..known };
        let (kind, turn_odds) = weigh(sums, grid, place.kind, noise, known, masses);
        (place.kind, place.turn_odds) = (kind, if previous < Position::MAX { place.turn_odds } else { turn_odds });
        let top = masses.iter().copied().fold(f64::MIN, greater);
        masses.iter_mut().for_each(|mass| *mass = if *mass > top - NEGLIGIBLE { quick_exp(*mass - top) } else { 0.0 });
        let total: f64 = masses.iter().sum();
        let quantile = |share: f64| {
            let mut sum = 0.0;
            let below = masses.iter().take_while(|&mass| (sum += mass, sum < share * total).1).count();
            grid.position(below.min(grid.count - 1))
        };
        // The median strays less than the likeliest place does.
        let [low, middle, high] = [TAIL, 0.5, 1.0 - TAIL].map(quantile);
        (place.at, place.first, place.last) = (middle, low - stride / 2, high + stride / 2);
        place.peak = 1.0 / (greater(total, 1.0) * stride as f64);
        (first, last, previous) = (first.max(low - stride), last.min(high + stride), stride);
    }
}

/// Writes the log likelihood of each place in the `grid`. Returns the kind that was fitted, and its `turn_odds`.
fn weigh(sums: &Sums, grid: Grid, kind: Kind, noise: f64, known: Known, out: &mut [f64]) -> (Kind, f64) {
    let mut room = [Block::default(); PLACES + 2 * OUTER];
    let blocks = grid.blocks(sums, 0, &mut room);
    centre(blocks, blocks[OUTER - 1]);
    let sides = [&blocks[..OUTER], &blocks[blocks.len() - OUTER..]];
    let ([before, after], [from, to]) = (sides.map(mean_roughness), sides.map(|side| Moments::of(side).line().mean));
    let (kind, turn_odds) = match kind {
        Kind::Spread => (kind, 0.0),
        Kind::Cycle => {
            weigh_departure(blocks, noise, out);
            (kind, 0.0)
        }
        _ => weigh_level(blocks, kind, noise, known, out),
    };
    // A small step that leaves the value stuck, or far noisier, shows better by that.
    let is_small = (to - from).abs() < 2.5 * SD_PER_ROUGHNESS * greater(before, after).powi(2);
    let is_unsettling = kind == Kind::Step && is_small && (before > 3.0 * after || after > 3.0 * before);
    if kind == Kind::Spread || is_unsettling {
        add_spread(if before > after { grid.blocks(sums, ROUGHNESS_LAG, &mut room) } else { blocks }, out);
    }
    (kind, turn_odds)
}

/// For a step or a turn, by least squares.
fn weigh_level(blocks: &[Block], kind: Kind, noise: f64, known: Known, out: &mut [f64]) -> (Kind, f64) {
    let whole = Moments::of(blocks);
    let (line, mut after) = (whole.line(), whole.without(Moments::of(&blocks[..OUTER - 1])));
    let (no_step, slope_cost) = (line.flat, SLOPE_COST * noise * noise);
    // A step the other way is another change, which may be the end of this one's segment.
    let unless_opposite = |rise: f64, residual: f64| if rise * known.direction < 0.0 { no_step } else { residual };
    let (pairs, mut turns) = (|| blocks[OUTER - 1..].windows(2), [0.0; PLACES]);
    let (steps, turns) = (&mut *out, &mut turns[..blocks.len() + 1 - 2 * OUTER]);
    for ((pair, step), turn) in pairs().zip(steps.iter_mut()).zip(turns.iter_mut()) {
        after = after.without(Moments::of(&pair[..1]));
        let [on_level, on_line] = line.with(&line.step(&after));
        *step = lesser(
            unless_opposite(on_level.coefficient, on_level.residual),
            unless_opposite(on_line.coefficient, on_line.residual + slope_cost),
        );
        *turn = line.with(&line.hinge(&after, corner(&pair[0], &pair[1])))[1].residual;
    }
    let least = |residuals: &[f64]| residuals.iter().copied().fold(f64::MAX, lesser);
    // What the best place leaves unexplained is noise too.
    let variance = |least: f64| greater(noise * noise, least / greater(blocks.len() as f64 - 4.0, 1.0));
    let (step, turn) = (least(steps), least(turns));
    let turn_odds = (step - turn) / (2.0 * variance(lesser(step, turn)));
    let better = if turn_odds > 0.0 { Kind::Turn } else { Kind::Step };
    let kind = if turn_odds.abs() > CLEARLY_BETTER && !known.is_kind_sure { better } else { kind };
    if kind == Kind::Turn {
        out.copy_from_slice(turns);
    } else {
        // Where the level wanders, the step is the move that stands out most.
        let width = blocks[OUTER].count;
        let square = |pair: &[Block]| {
            let spacing = greater((pair[0].count + pair[1].count) / 2.0, width);
            WANDER_HANDICAP
                * (pair[1].mean - pair[0].mean).powi(2)
                * lesser(pair[0].count, pair[1].count).min(width)
                * (width / spacing)
        };
        let moves: f64 = blocks.windows(2).map(square).sum();
        for (pair, step) in pairs().zip(out.iter_mut()) {
            *step = lesser(*step, unless_opposite(pair[1].mean - pair[0].mean, moves - square(pair) + slope_cost));
        }
    }
    let least = least(out);
    let precision = 0.5 / variance(least);
    out.iter_mut().for_each(|residual| *residual = (least - *residual) * precision);
    (kind, turn_odds)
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
            let found = place(
                &Sums::of(&readings(&values), 4),
                Site::new(0, 224, 500),
                Proposal { kind, scale: 6 },
                Known { is_kind_sure: true, direction: 0.0 },
            );
            assert_eq!(found.at, 203, "{kind:?}: {found:?}");
        }
    }
}
