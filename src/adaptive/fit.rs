//! Least squares on block means: how well a level, a line, a step and a turn fit.

use super::sums::Block;
use crate::numeric::lanes::{Lanes, greater};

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

    /// Those of two sides at once, one in each lane.
    pub fn of_sides(counts: &[Lanes], clocks: &[Lanes], values: &[Lanes]) -> [Self; 2] {
        let [mut count, mut x, mut y, mut xx, mut xy, mut yy] = [Lanes::ZERO; 6];
        for ((&weight, &clock), &value) in counts.iter().zip(clocks).zip(values) {
            (count, x, y) = (count + weight, x + weight * clock, y + weight * value);
            (xx, xy, yy) = (xx + weight * clock * clock, xy + weight * clock * value, yy + weight * value * value);
        }
        let side = |side: usize| {
            let own = |sum: Lanes| sum.to_array()[side];
            Self { count: own(count), x: own(x), y: own(y), xx: own(xx), xy: own(xy), yy: own(yy) }
        };
        [side(0), side(1)]
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            x: self.x + other.x,
            y: self.y + other.y,
            xx: self.xx + other.xx,
            xy: self.xy + other.xy,
            yy: self.yy + other.yy,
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
        let (flat, per_leverage) = (greater(self.yy - self.y * mean, 0.0), 1.0 / leverage);
        let slope = products * per_leverage;
        let residual = greater(flat - slope * products, 0.0);
        Line { per_reading, per_leverage, clock, mean, slope, leverage, flat, residual }
    }
}

/// The line through some blocks.
#[derive(Debug, Clone, Copy)]
pub struct Line {
    per_reading: f64,
    per_leverage: f64,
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

    /// The regressor that is 1 in the blocks that are `after` some place.
    pub fn step(&self, after: &Moments) -> Regressor {
        self.regressor(after.count, after.count, after.x, after.y)
    }

    /// The regressor that is the clock less a `knot` in the blocks that are `after` some place.
    pub fn hinge(&self, after: &Moments, knot: f64) -> Regressor {
        let (sum, with_clock) = (after.x - knot * after.count, after.xx - knot * after.x);
        self.regressor(sum, with_clock - knot * sum, with_clock, after.xy - knot * after.y)
    }

    fn regressor(&self, sum: f64, squares: f64, with_clock: f64, with_value: f64) -> Regressor {
        Regressor { sum, squares, with_clock: with_clock - sum * self.clock, with_value: with_value - sum * self.mean }
    }

    /// Adds a `regressor` to the mean, and to the line, by Frisch and Waugh's theorem.
    pub fn with(&self, &Regressor { sum, squares, with_clock, with_value }: &Regressor) -> [Regression; 2] {
        let overlap = with_clock * self.per_leverage;
        let products = with_value - Lanes::from([0.0, with_clock * self.slope]);
        let leverage = squares - sum * sum * self.per_reading - Lanes::from([0.0, with_clock * overlap]);
        let coefficients = products / leverage.fast_max(Lanes::splat(1e-9 * squares + 1e-30));
        let residuals = (Lanes::from([self.flat, self.residual]) - coefficients * products).fast_max(Lanes::ZERO);
        let ([on_level, on_line], residuals) = (coefficients.to_array(), residuals.to_array());
        [
            Regression { coefficient: on_level, slope: 0.0, residual: residuals[0] },
            Regression { coefficient: on_line, slope: self.slope - on_line * overlap, residual: residuals[1] },
        ]
    }

    /// The variance of its height at a `clock`, in noise of variance 1.
    fn variance(&self, clock: f64) -> f64 {
        self.per_reading + (clock - self.clock).powi(2) * self.per_leverage
    }
}

/// What a change adds to a line: its sum, that of its squares, and its products with the centred clock and value.
#[derive(Debug, Clone, Copy, Default)]
pub struct Regressor {
    sum: f64,
    squares: f64,
    with_clock: f64,
    with_value: f64,
}

impl Regressor {
    /// The ramp that this hinge makes with a `later` one, whose knot is this `length` further on.
    pub fn until(&self, later: &Self, length: f64) -> Self {
        Self {
            sum: self.sum - later.sum,
            squares: self.squares - later.squares - 2.0 * length * later.sum,
            with_clock: self.with_clock - later.with_clock,
            with_value: self.with_value - later.with_value,
        }
    }
}

/// The fit of a regressor, with the slope that goes with it and the residual sum of squares.
pub struct Regression {
    pub coefficient: f64,
    pub slope: f64,
    pub residual: f64,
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
    fn a_turn_and_a_ramp_leave_what_regression_on_them_leaves() {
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

        let (line, after) = (Moments::of(&blocks).line(), Moments::of(&blocks[12..]));
        assert!((line.with(&line.hinge(&after, 11.0))[1].residual - expected).abs() < 1e-6);
        let ramp = off_line(&|block| (block.clock - 11.0).clamp(0.0, 9.0));
        let expected = dot(&values, &values) - dot(&values, &ramp).powi(2) / dot(&ramp, &ramp);
        let regressor = line.hinge(&after, 11.0).until(&line.hinge(&Moments::of(&blocks[20..]), 20.0), 9.0);
        assert!((line.with(&regressor)[1].residual - expected).abs() < 1e-6);
    }
}
