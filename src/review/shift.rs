//! The evidence that a sequence of numbers changes its level or its slope at a split.

use std::ops::Range;

use super::fit::{Cut, Line, Shape, Sums};
use crate::lanes::{greater, lesser, quick_ln};

/// What a slope must earn, in nats, to be worth fitting.
const SLOPE_COST: f64 = 2.0;
const BEND_COST: f64 = 2.0;
const BIAS: f64 = 2.0;
const MAXRHO: f64 = 0.95;
const LONG: f64 = 1.0;
const ABRUPT: f64 = 1.0;
const WANDER: f64 = 0.0;
const WELCH: f64 = 0.0;
const RANK: f64 = 1.0;
const LOST: f64 = 3.0;
const INFL: f64 = 1.0;

/// Numbers at known times.
#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    pub times: &'a [f64],
    pub values: &'a [f64],
    /// The least variance that can be measured.
    pub resolution: f64,
}

/// How a sequence is best explained, given a split.
#[derive(Debug, Clone, Copy)]
pub struct Shift {
    /// The log likelihood ratio of the best shape with a change to the best without.
    pub gain: f64,
    /// What the change must earn to be worth fitting.
    pub cost: f64,
    pub shape: Shape,
    /// The lines before and after the split, if there is a change.
    pub changed: [Line; 2],
    /// The line, if there is none.
    pub steady: Line,
    /// The log likelihood ratio of one sloping line to a flat one.
    pub drift: f64,
    pub variance: f64,
    /// How many neighbouring points carry the information of one.
    pub persistence: f64,
}

fn costs(step: f64) -> [f64; 6] {
    [0.0, SLOPE_COST, step, step + SLOPE_COST, step + BEND_COST, step + SLOPE_COST + BEND_COST]
}

impl Sequence<'_> {
    fn cut(&self, whole: Sums, before: Sums, at: usize) -> Cut {
        let (before, after) = (before.centred(), whole.less(before).centred());
        Cut { whole: whole.centred(), before, after, vertex: self.times[at - 1] }
    }

    /// Gives `record` the log likelihood ratio of a change at each of `splits`, taking the noise as independent.
    pub fn scan(&self, splits: Range<usize>, mut record: impl FnMut(usize, f64)) {
        let whole = Sums::of(self.times, self.values);
        let mut before = Sums::of(&self.times[..splits.start], self.values);
        let handicaps = costs(0.0).map(|cost| 1.0 + 2.0 * cost / whole.n);
        let floor = self.resolution * whole.n;
        for at in splits {
            let misfits = self.cut(whole, before, at).misfits();
            let [flat, line, step, on_line, bend, two]: [f64; 6] =
                std::array::from_fn(|i| greater(misfits[i], floor) * handicaps[i]);
            record(at, whole.n / 2.0 * quick_ln(lesser(flat, line) / lesser(lesser(step, on_line), lesser(bend, two))));
            before = before.with(self.times[at], self.values[at]);
        }
    }

    /// Weighs a change at `at`, and leaves in `residuals` what the best shape with a change does not explain.
    pub fn weigh(&self, at: usize, residuals: &mut Vec<f64>) -> Shift {
        let whole = Sums::of(self.times, self.values);
        let cut = self.cut(whole, Sums::of(&self.times[..at], self.values), at);
        let misfits = cut.misfits().map(|misfit| greater(misfit, self.resolution * whole.n));
        let log_misfits = misfits.map(quick_ln);
        let contrast = 1.0 / (cut.before.per_point + cut.after.per_point);
        let step_cost = quick_ln(1.0 + contrast) / 2.0;
        let costs = costs(step_cost);
        let best = |shapes: Range<usize>, points: f64| {
            let loss = |shape: usize| points / 2.0 * log_misfits[shape] + costs[shape];
            shapes.reduce(|best, shape| if loss(shape) < loss(best) { shape } else { best }).unwrap_or(0)
        };

        let closest = best(2..6, whole.n);
        let lines = cut.lines(Shape::ALL[closest]);
        residuals.clear();
        residuals.extend(
            self.times.iter().zip(self.values).enumerate().map(|(i, (&t, y))| y - lines[usize::from(i >= at)].at(t)),
        );
        let persistence = persistence(residuals, self.resolution);

        // A short side cannot be worth less than one point.
        let effective =
            1.0 / (1.0 / persistence + ABRUPT * (1.0 - 1.0 / persistence) / contrast).min(1.0) + WANDER * contrast;
        let short = if 2 * at < residuals.len() { &residuals[..at] } else { &residuals[at..] };
        let ragged = short.iter().map(|r| r * r).sum::<f64>() / short.len() as f64 / (misfits[closest] / whole.n);
        let points = (whole.n - LOST) / effective / (1.0 + WELCH * (ragged - 1.0).max(0.0));
        let (steady, changed) = (best(0..2, points), best(2..6, points));
        Shift {
            gain: points / 2.0 * (log_misfits[steady] - log_misfits[changed]) + costs[steady] - costs[changed]
                + step_cost,
            cost: step_cost,
            shape: Shape::ALL[changed],
            changed: cut.lines(Shape::ALL[changed]),
            steady: cut.lines(Shape::ALL[steady])[0],
            drift: whole.n / 2.0 * (log_misfits[0] - log_misfits[1]),
            variance: misfits[closest] / whole.n,
            persistence,
        }
    }

    /// The most that a shift can be worth, given how often the longer side has values as far out as the shorter's.
    /// Heavy tails and rare values make a short excursion likelier than a Gaussian would.
    pub fn rarity(&self, at: usize, shift: &Shift, raw: &[f64]) -> f64 {
        let count = self.values.len();
        let (long, short, line) =
            if 2 * at < count { (at..count, 0..at, shift.changed[1]) } else { (0..at, at..count, shift.changed[0]) };
        let offset = short.clone().map(|i| self.values[i] - line.at(self.times[i])).sum::<f64>() / short.len() as f64;
        let as_far =
            long.clone().filter(|&i| (raw[i] - line.at(self.times[i])) * offset >= 0.9 * offset * offset).count();
        if as_far == 0 {
            f64::INFINITY
        } else {
            RANK * short.len() as f64 * quick_ln(long.len() as f64 / as_far as f64)
        }
    }
}

/// The long-run variance of `residuals` over their variance, and at least 1.
pub fn persistence(residuals: &[f64], resolution: f64) -> f64 {
    let count = residuals.len() as f64;
    let squares = residuals.iter().map(|r| r * r).sum::<f64>() + resolution * count;
    let products: f64 = residuals[1..].iter().zip(residuals).map(|(a, b)| a * b).sum();
    let inflate = |rho: f64, count: f64| {
        let rho = (rho + BIAS * (1.0 + 2.0 * rho) / count).clamp(0.0, MAXRHO);
        (1.0 + rho) / (1.0 - rho)
    };
    let near = inflate(products / squares, count);
    let (mut block_squares, mut block_products, mut previous) = (resolution * count, 0.0, 0.0);
    for block in residuals.rchunks_exact(4) {
        let sum: f64 = block.iter().sum();
        (block_squares, block_products, previous) = (block_squares + sum * sum, block_products + sum * previous, sum);
    }
    let far = block_squares / squares * inflate(block_products / block_squares, count);
    libm::pow(near.max(LONG * far), INFL)
}
