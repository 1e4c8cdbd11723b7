//! The evidence that a sequence of numbers changes its level or its slope at a split.

use std::ops::Range;

use super::POINT_EVIDENCE;
use super::fit::{Cut, Line, Shape, Sums, parabola_gain};
use super::long_run;
use crate::lanes::{self, Lanes, first, quick_ln};

/// What a bend must earn, in nats, over and above the slope that it turns.
const BEND_COST: f64 = 1.0;
/// Likewise for two lines that need not meet.
const BREAK_COST: f64 = 3.0;
/// A change is worth at most this multiple of what it gains over a parabola, so a smooth curve is one segment.
const CURVE: f64 = 4.0;
/// A sloping shape can choose its split to fit the noise, so it must beat the parabola by this, where noise is white.
const CURVE_MARGIN: f64 = 3.0;
/// Over this many values or more, a plain step has the benefit of the doubt against the parabola.
const SHORT: usize = 64;
/// The degrees of freedom that go on the lines, the split and the noise.
const FITTED: f64 = 8.0;
/// No floor discounts a lasting shift of more standard deviations than this.
pub const HIGHEST_FLOOR: f64 = 4.0;
/// A shift of less than this many floors must last longer to count, by up to this factor.
const PATIENCE: f64 = 4.0;

/// What each of [`Shape::ALL`] must earn.
pub fn shape_costs(slope_cost: f64) -> [f64; 4] {
    [0.0, slope_cost, slope_cost + BEND_COST, slope_cost + BREAK_COST]
}

/// Numbers at known times.
#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    pub times: &'a [f64],
    pub values: &'a [f64],
    /// The values with their spikes.
    pub raw: &'a [f64],
    /// The least variance that can be measured.
    pub resolution: f64,
    /// What a slope must earn, in nats, to be worth fitting.
    pub slope_cost: f64,
}

/// A sequence fitted with and without a change at one split.
pub struct Shift<'a> {
    sequence: Sequence<'a>,
    at: usize,
    cut: Cut,
    /// The residual sums of squares of a flat line and of a sloping one, and those lines.
    steady: [(f64, Line); 2],
    misfits: [f64; 4],
    curve_misfit: f64,
    /// The variance of the residuals of the best shape.
    pub variance: f64,
    /// Their long-run variance.
    pub long_run: f64,
    /// The variance of the short side's residuals over that of the long side's.
    pub variance_ratio: f64,
    short_variance: f64,
}

/// The noise that a shift is weighed against.
#[derive(Clone, Copy)]
pub struct Yardstick {
    pub long_run: f64,
    /// How many points, besides the sequence's own, that variance rests on.
    pub support: f64,
    /// Shifts of fewer standard deviations than this are discounted.
    pub floor: f64,
}

/// What a shift is worth, and how the sequence is best explained.
#[derive(Debug, Clone, Copy, Default)]
pub struct Weighed {
    /// The log Bayes factor of a change.
    pub evidence: f64,
    /// The same, with no cap on what one point can count for.
    pub strength: f64,
    /// Whether the slope changed, more than the level.
    pub turned: bool,
    /// The lines before and after the split, if there is a change.
    pub changed: [Line; 2],
    /// The line, if there is none.
    pub steady: Line,
}

impl<'a> Sequence<'a> {
    /// Fits a change at `at`, and leaves in `residuals` what its best shape does not explain.
    pub fn fit(self, at: usize, residuals: &mut Vec<f64>) -> Shift<'a> {
        let Self { times, values, .. } = self;
        let count = values.len() as f64;
        let (before, after) = (Sums::of(&times[..at], values), Sums::of(&times[at..], &values[at..]));
        let (cut, whole) =
            (Cut::new(before.plus(after), before, Lanes::splat(times[at - 1])), before.plus(after).centred());
        let measurable = |misfit: Lanes| first(misfit).max(self.resolution * count);
        let (misfits, [flat, line]) = (cut.misfits().map(measurable), whole.misfits().map(measurable));

        let shape = cheapest(misfits, shape_costs(self.slope_cost), misfits[Shape::TwoLines as usize] / (count - 4.0));
        residuals.clear();
        for (side, line) in [0..at, at..values.len()].into_iter().zip(cut.lines(Shape::ALL[shape])) {
            residuals.extend(times[side.clone()].iter().zip(&values[side]).map(|(&time, value)| value - line.at(time)));
        }
        let (variance, short) = (misfits[shape] / count, &residuals[self.short_side(at)]);
        let short_squares = lanes::dot(short, short);
        let short_variance = short_squares / short.len() as f64;
        Shift {
            sequence: self,
            at,
            cut,
            steady: [(flat, whole.flat()), (line, whole.sloping())],
            misfits,
            curve_misfit: (line - parabola_gain(times, values, whole.sloping())).max(self.resolution * count),
            variance,
            long_run: long_run::of_residuals(residuals).max(variance),
            variance_ratio: short_variance / (misfits[shape] - short_squares) * (count - short.len() as f64),
            short_variance,
        }
    }

    fn short_side(&self, at: usize) -> Range<usize> {
        if 2 * at < self.values.len() { 0..at } else { at..self.values.len() }
    }
}

/// The position of the explanation with the least misfit and cost together.
fn cheapest<const N: usize>(misfits: [f64; N], costs: [f64; N], variance: f64) -> usize {
    let loss = |nth: usize| misfits[nth] + 2.0 * variance * costs[nth];
    (1..N).fold(0, |best, nth| if loss(nth) < loss(best) { nth } else { best })
}

/// How many points' worth of information a difference of means across `at` has.
pub fn contrast(at: usize, count: usize) -> f64 {
    at as f64 * (count - at) as f64 / count as f64
}

/// What a step must earn, for the precision with which its size is fitted.
pub fn step_cost(contrast: f64) -> f64 {
    quick_ln(1.0 + contrast) / 2.0
}

impl Shift<'_> {
    /// The short side's mean is the uncertain one, so its variance counts if it is the larger: by this factor.
    pub fn raggedness(&self) -> f64 {
        (self.short_variance / self.variance).max(1.0)
    }

    /// The log likelihood ratio of one sloping line to a flat one.
    pub fn drift(&self) -> f64 {
        self.sequence.values.len() as f64 / 2.0 * quick_ln(self.steady[0].0 / self.steady[1].0)
    }

    pub fn weigh(&self, Yardstick { long_run, support, floor }: Yardstick) -> Weighed {
        let count = self.sequence.values.len();
        let steady_costs = [0.0, self.sequence.slope_cost];
        let steady = cheapest(self.steady.map(|(misfit, _)| misfit), steady_costs, long_run);
        let costs = shape_costs(self.sequence.slope_cost);
        let shape = cheapest(self.misfits, costs, long_run);
        let (misfit, points) = (self.misfits[shape], count as f64 + support);
        // As in Student's t, a variance from few points makes a large gain less certain.
        let gain_over = |rival: f64| {
            let gain = (rival - misfit) / long_run / points;
            (points - FITTED).max(points / 4.0) / 2.0 * quick_ln(1.0 + gain.abs()).copysign(gain)
        };
        let (contrast, changed) = (contrast(self.at, count), self.cut.lines(Shape::ALL[shape]));
        let cost = step_cost(contrast);
        let margin = CURVE_MARGIN * self.variance / long_run;
        let step_margin = if count < SHORT { 0.0 } else { -margin / 2.0 };
        // Two free lines have one more parameter than a parabola.
        let over_curve = gain_over(self.curve_misfit) - [step_margin, margin, margin, margin + 1.0][shape];
        let gain =
            (gain_over(self.steady[steady].0) + steady_costs[steady] - costs[shape]).min(CURVE * over_curve + cost);
        // A step's size is its height, and a turn's is how far it takes the values from one line.
        let time = self.sequence.times[self.at];
        let height = (changed[1].at(time) - changed[0].at(time)).powi(2) + f64::MIN_POSITIVE;
        let size = (height.max((self.steady[steady].0 - misfit) / contrast) / self.variance).sqrt();
        let evidence = gain.min(gain / (1.0 + (floor.min(HIGHEST_FLOOR) / size).powi(4))) - cost;
        let per_witness = POINT_EVIDENCE / (PATIENCE * floor / size).clamp(1.0, PATIENCE);
        Weighed {
            evidence: if evidence > 0.0 { evidence.min(per_witness * self.witnesses(changed)) } else { evidence },
            strength: evidence,
            turned: shape >= Shape::Bend as usize
                && self.misfits[Shape::Bend as usize] < self.misfits[Shape::StepOnLine as usize],
            changed,
            steady: self.steady[steady].1,
        }
    }

    /// How many points of the short side lie nearer to their own line than to the other side's.
    fn witnesses(&self, [before, after]: [Line; 2]) -> f64 {
        let side = self.sequence.short_side(self.at);
        let (own, other) = if side.start == 0 { (before, after) } else { (after, before) };
        let distance = |line: Line, time: Lanes, value: Lanes| (value - time * line.slope - line.intercept).abs();
        lanes::sums(&self.sequence.times[side.clone()], &self.sequence.raw[side], |time, value| {
            [distance(own, time, value).simd_lt(distance(other, time, value)) & Lanes::ONE]
        })[0]
    }
}
