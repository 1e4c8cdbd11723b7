//! Least-squares lines on either side of a split, from sums alone. Each lane is one split.

use crate::lanes::{self, Lanes, first};

/// The sums of a stretch of points (t, y): of 1, t, t², y, ty and y².
#[derive(Debug, Clone, Copy, Default)]
pub struct Sums(pub [Lanes; 6]);

impl Sums {
    pub fn of(times: &[f64], values: &[f64]) -> Self {
        Self(lanes::sums(times, values, |t, y| Self::point(t, y).0).map(Lanes::splat))
    }

    #[inline(always)]
    pub fn point(t: Lanes, y: Lanes) -> Self {
        Self([Lanes::ONE, t, t * t, y, t * y, y * y])
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]])
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], a[5] - b[5]])
    }

    #[inline(always)]
    pub fn centred(self) -> Cloud {
        let [n, t, tt, y, ty, yy] = self.0;
        let per_point = Lanes::ONE / n;
        let (time, mean) = (t * per_point, y * per_point);
        // A single point has no slope.
        let (tt, ty) = ((tt - t * time).fast_max(n * 1e-9), ty - t * mean);
        let per_tt = Lanes::ONE / tt;
        Cloud { per_point, time, mean, tt, per_tt, ty, slope: ty * per_tt, yy: yy - y * mean }
    }
}

/// A stretch's centre, and its sums of squares and products about that centre.
#[derive(Debug, Clone, Copy)]
pub struct Cloud {
    per_point: Lanes,
    time: Lanes,
    mean: Lanes,
    tt: Lanes,
    per_tt: Lanes,
    ty: Lanes,
    slope: Lanes,
    yy: Lanes,
}

impl Cloud {
    /// The residual sums of squares of a flat line and of a sloping one.
    #[inline(always)]
    pub fn misfits(&self) -> [Lanes; 2] {
        [self.yy, self.yy - self.ty * self.slope]
    }

    pub fn flat(&self) -> Line {
        self.line(Lanes::ZERO, Lanes::ZERO)
    }

    pub fn sloping(&self) -> Line {
        self.line(Lanes::ZERO, self.slope)
    }

    fn line(&self, lift: Lanes, slope: Lanes) -> Line {
        Line { intercept: first(self.mean + lift - slope * self.time), slope: first(slope) }
    }

    /// The sloping line's height at `time`, and the variance of that in units of the noise's.
    #[inline(always)]
    fn height(&self, time: Lanes) -> (Lanes, Lanes) {
        let offset = time - self.time;
        (self.mean + self.slope * offset, self.per_point + offset * offset * self.per_tt)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Line {
    pub intercept: f64,
    pub slope: f64,
}

impl Line {
    #[inline(always)]
    pub fn at(&self, time: f64) -> f64 {
        self.intercept + self.slope * time
    }
}

/// The ways to explain a stretch with a change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Step,
    /// A step between two parallel lines.
    StepOnLine,
    /// Two lines that meet.
    Bend,
    TwoLines,
}

impl Shape {
    pub const ALL: [Self; 4] = [Self::Step, Self::StepOnLine, Self::Bend, Self::TwoLines];
}

/// A stretch cut in two after the point at time `vertex`.
#[derive(Debug, Clone, Copy)]
pub struct Cut {
    before: Cloud,
    after: Cloud,
    vertex: Lanes,
}

impl Cut {
    #[inline(always)]
    pub fn new(whole: Sums, before: Sums, vertex: Lanes) -> Self {
        Self { before: before.centred(), after: whole.minus(before).centred(), vertex }
    }

    /// How far the later line lies above the earlier one at the vertex, and that over its variance.
    #[inline(always)]
    fn gap(&self) -> (Lanes, Lanes) {
        let ((low, low_variance), (high, high_variance)) =
            (self.before.height(self.vertex), self.after.height(self.vertex));
        (high - low, (high - low) / (low_variance + high_variance))
    }

    #[inline(always)]
    fn shared_slope(&self) -> Lanes {
        (self.before.ty + self.after.ty) / (self.before.tt + self.after.tt)
    }

    /// The residual sum of squares of each of [`Shape::ALL`].
    #[inline(always)]
    pub fn misfits(&self) -> [Lanes; 4] {
        let (before, after, (gap, pull)) = (self.before.misfits(), self.after.misfits(), self.gap());
        let (step, two_lines) = (before[0] + after[0], before[1] + after[1]);
        [step, step - (self.before.ty + self.after.ty) * self.shared_slope(), two_lines + gap * pull, two_lines]
    }

    /// The lines that `shape` fits before and after the cut.
    pub fn lines(&self, shape: Shape) -> [Line; 2] {
        let pull = self.gap().1;
        [(self.before, pull), (self.after, -pull)].map(|(side, pull)| match shape {
            Shape::Step => side.flat(),
            Shape::StepOnLine => side.line(Lanes::ZERO, self.shared_slope()),
            Shape::Bend => {
                side.line(pull * side.per_point, side.slope + pull * (self.vertex - side.time) * side.per_tt)
            }
            Shape::TwoLines => side.sloping(),
        })
    }
}

/// How much of what the least-squares `line` leaves unexplained a parabola explains.
pub fn parabola_gain(times: &[f64], values: &[f64], line: Line) -> f64 {
    let count = times.len() as f64;
    let middle = lanes::sums(times, times, |time, _| [time])[0] / count;
    let [t2, t3, t4, pull] = lanes::sums(times, values, |time, value| {
        let (t, residual) = (time - middle, value - time * line.slope - line.intercept);
        [t * t, t * t * t, t * t * (t * t), t * t * residual]
    });
    pull * pull / (t4 - t2 * t2 / count - t3 * t3 / t2).max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shape_has_the_misfit_of_its_lines_and_no_small_move_improves_it() {
        let times = [-12.0, -11.0, -9.0, -8.0, -7.0, -5.0, -4.0, -1.0, 0.0];
        let values = [0.3, -0.1, 0.4, 0.2, 1.5, 1.1, 2.0, 2.4, 3.3];
        let cut = Cut::new(Sums::of(&times, &values), Sums::of(&times[..4], &values), Lanes::splat(-8.0));
        let misfit = |lines: [Line; 2], lift: f64| -> f64 {
            (0..9).map(|at| (values[at] - lift - lines[usize::from(at >= 4)].at(times[at])).powi(2)).sum()
        };
        for (shape, claimed) in Shape::ALL.into_iter().zip(cut.misfits()) {
            let lines = cut.lines(shape);
            assert!((misfit(lines, 0.0) - first(claimed)).abs() < 1e-9, "{shape:?}");
            assert!(misfit(lines, 0.01).min(misfit(lines, -0.01)) > first(claimed), "{shape:?}");
        }
        let [before, after] = cut.lines(Shape::Bend);
        assert!((before.at(-8.0) - after.at(-8.0)).abs() < 1e-9);
    }

    #[test]
    fn a_parabola_explains_all_of_a_parabola() {
        let times = [-9.0, -7.0, -6.0, -2.0, -1.0, 0.0];
        let values = times.map(|t| 1.0 + t + 0.5 * t * t);
        let cloud = Sums::of(&times, &values).centred();
        assert!((parabola_gain(&times, &values, cloud.sloping()) - first(cloud.misfits()[1])).abs() < 1e-9);
    }
}
