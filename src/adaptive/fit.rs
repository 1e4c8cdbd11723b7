//! Least squares on block means: how well a level, a line, a step and a turn fit.

use super::sums::Block;
use crate::numeric::lanes::greater;

/// Weighted sums of the clock x and the value y.
#[derive(Debug, Clone, Copy, Default)]
pub struct Moments {
    pub count: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Moments {
    pub fn of(blocks: &[Block]) -> Self {
        blocks.iter().fold(Self::default(), Self::with)
    }

    pub fn with(self, &Block { count, mean: y, clock: x, .. }: &Block) -> Self {
        Self {
            count: self.count + count,
            x: self.x + count * x,
            y: self.y + count * y,
            xx: self.xx + count * x * x,
            xy: self.xy + count * x * y,
            yy: self.yy + count * y * y,
        }
    }

    pub fn without(self, part: Self) -> Self {
        Self {
            count: self.count - part.count,
            x: self.x - part.x,
            y: self.y - part.y,
            xx: self.xx - part.xx,
            xy: self.xy - part.xy,
            yy: self.yy - part.yy,
        }
    }

    pub fn line(&self) -> Line {
        let per_reading = 1.0 / greater(self.count, 1.0);
        let (clock, mean) = (self.x * per_reading, self.y * per_reading);
        let (leverage, products) =
            (greater(self.xx - self.x * clock, 0.0) + 1e-9 * self.xx + 1e-30, self.xy - self.x * mean);
        let (flat, slope) = (greater(self.yy - self.y * mean, 0.0), products / leverage);
        Line { per_reading, clock, mean, slope, leverage, flat, residual: greater(flat - slope * products, 0.0) }
    }
}

/// The line through some blocks.
#[derive(Debug, Clone, Copy)]
pub struct Line {
    per_reading: f64,
    pub clock: f64,
    pub mean: f64,
    pub slope: f64,
    /// The sum of the clock's squared deviations.
    pub leverage: f64,
    /// The residual sums of squares about the mean and about the line.
    pub flat: f64,
    pub residual: f64,
}

impl Line {
    pub fn at(&self, clock: f64) -> f64 {
        self.mean + self.slope * (clock - self.clock)
    }

    /// The residual sums of squares once a ramp between two clocks is added: to the mean, and to the line.
    ///
    /// The `parts` are the blocks on the ramp and those after it.
    pub fn residuals_with_ramp(&self, [on, after]: [Moments; 2], start: f64, end: f64) -> [f64; 2] {
        // The regressor is 0 before the ramp, the clock less `start` on it, and its length after it.
        let length = end - start;
        let sum = on.x - start * on.count + length * after.count;
        let with_clock = on.xx - start * on.x + length * after.x - sum * self.clock;
        let with_value = on.xy - start * on.y + length * after.y - sum * self.mean;
        let squares = on.xx - start * (2.0 * on.x - start * on.count) + length * length * after.count;
        let leverage = squares - sum * sum * self.per_reading;
        // A regression gives the ramp's slope, and what is left.
        let regress = |residual: f64, products: f64, leverage: f64| {
            let slope = products / greater(leverage, 1e-9 * squares);
            (slope, greater(residual - slope * products, 0.0))
        };
        let overlap = with_clock / self.leverage;
        let (extra, on_line) =
            regress(self.residual, with_value - with_clock * self.slope, leverage - with_clock * overlap);
        // A pause in a trend is no step.
        let trend = self.slope - extra * overlap;
        [
            regress(self.flat, with_value, leverage).1,
            if (trend + extra).abs() > trend.abs() { on_line } else { self.residual },
        ]
    }

    /// The variance of its height at a `clock`, in noise of variance 1.
    fn variance(&self, clock: f64) -> f64 {
        self.per_reading + (clock - self.clock).powi(2) / self.leverage
    }
}

/// The lines on the two sides of a place, and the residual sum of squares of each kind of change there.
pub struct Split {
    pub left: Line,
    pub right: Line,
    /// The slope that the sides would share.
    pub slope: f64,
    pub step: f64,
    pub step_on_line: f64,
    pub turn: f64,
    pub two_lines: f64,
}

impl Split {
    /// A turn has its corner at this `clock`.
    pub fn new(left: Moments, right: Moments, clock: f64) -> Self {
        let (left, right) = (left.line(), right.line());
        let leverage = left.leverage + right.leverage;
        let slope = (left.slope * left.leverage + right.slope * right.leverage) / leverage;
        let (step, two_lines, gap) =
            (left.flat + right.flat, left.residual + right.residual, right.at(clock) - left.at(clock));
        Self {
            left,
            right,
            slope,
            step,
            step_on_line: greater(step - slope * slope * leverage, 0.0),
            turn: two_lines + gap * gap / (left.variance(clock) + right.variance(clock)),
            two_lines,
        }
    }

    /// The step between the sides, net of their shared slope.
    pub fn jump(&self) -> f64 {
        self.right.mean - self.left.mean - self.slope * (self.right.clock - self.left.clock)
    }
}

/// Measures the `blocks` from an `origin` among them, so that their squares do not cancel.
pub fn centre(blocks: &mut [Block], origin: Block) {
    for block in blocks {
        (block.mean, block.clock) = (block.mean - origin.mean, block.clock - origin.clock);
    }
}

/// The clock of the last reading of the `left` block, which the `right` one follows.
pub fn corner(left: &Block, right: &Block) -> f64 {
    left.clock + (right.clock - left.clock) * (left.count - 1.0) / (left.count + right.count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::noise;

    #[test]
    fn a_turn_leaves_what_regression_on_a_hinge_leaves() {
        let block = |(at, mean): (u32, f64)| Block { count: 1.0, mean, clock: at.into(), ..Block::default() };
        let blocks: Vec<Block> = (0..).zip(noise(30, 1)).map(block).collect();
        // By Frisch and Waugh: take the line out of the values and out of the hinge, and regress one on the other.
        let off_line = |value: &dyn Fn(&Block) -> f64| {
            let own: Vec<Block> = blocks.iter().map(|block| Block { mean: value(block), ..*block }).collect();
            let line = Moments::of(&own).line();
            own.iter().map(|block| block.mean - line.at(block.clock)).collect::<Vec<_>>()
        };
        let (values, hinge) = (off_line(&|block| block.mean), off_line(&|block| (block.clock - 11.0).max(0.0)));
        let dot = crate::numeric::lanes::dot;
        let expected = dot(&values, &values) - dot(&values, &hinge).powi(2) / dot(&hinge, &hinge);
        let split =
            Split::new(Moments::of(&blocks[..12]), Moments::of(&blocks[12..]), corner(&blocks[11], &blocks[12]));
        assert!((split.turn - expected).abs() < 1e-6, "{} is not {expected}", split.turn);
    }
}
