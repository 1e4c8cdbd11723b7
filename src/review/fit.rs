//! Least-squares lines on either side of a split, from sums alone.

use crate::lanes::greater;

/// The sums of a stretch of points (t, y).
#[derive(Debug, Clone, Copy, Default)]
pub struct Sums {
    pub n: f64,
    t: f64,
    tt: f64,
    y: f64,
    ty: f64,
    pub yy: f64,
}

impl Sums {
    pub fn of(times: &[f64], values: &[f64]) -> Self {
        times.iter().zip(values).fold(Self::default(), |sums, (&t, &y)| sums.with(t, y))
    }

    #[inline(always)]
    pub fn with(self, t: f64, y: f64) -> Self {
        let Self { n, tt, ty, yy, .. } = self;
        Self { n: n + 1.0, t: self.t + t, tt: tt + t * t, y: self.y + y, ty: ty + t * y, yy: yy + y * y }
    }

    #[inline(always)]
    pub fn less(self, part: Self) -> Self {
        let Self { n, t, tt, y, ty, yy } = self;
        Self { n: n - part.n, t: t - part.t, tt: tt - part.tt, y: y - part.y, ty: ty - part.ty, yy: yy - part.yy }
    }

    #[inline(always)]
    pub fn centred(self) -> Cloud {
        let per_point = 1.0 / self.n;
        let (time, mean) = (self.t * per_point, self.y * per_point);
        let tt = greater(self.tt - self.t * time, 0.5);
        Cloud { per_point, time, mean, tt, per_tt: 1.0 / tt, ty: self.ty - self.t * mean, yy: self.yy - self.y * mean }
    }
}

/// A stretch's centre, and its sums of squares and products about that centre.
#[derive(Debug, Clone, Copy)]
pub struct Cloud {
    pub per_point: f64,
    time: f64,
    pub mean: f64,
    tt: f64,
    per_tt: f64,
    ty: f64,
    yy: f64,
}

impl Cloud {
    #[inline(always)]
    pub fn slope(&self) -> f64 {
        self.ty * self.per_tt
    }

    pub fn line(&self, slope: f64) -> Line {
        Line { intercept: self.mean - slope * self.time, slope }
    }

    /// The variance of the fitted line at `time`, in units of the noise's.
    #[inline(always)]
    fn leverage(&self, time: f64) -> f64 {
        self.per_point + (time - self.time).powi(2) * self.per_tt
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

/// The ways to explain a stretch. The first two have no change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Flat,
    Line,
    Step,
    /// A step between two parallel lines.
    StepOnLine,
    /// Two lines that meet.
    Bend,
    TwoLines,
}

impl Shape {
    pub const ALL: [Self; 6] = [Self::Flat, Self::Line, Self::Step, Self::StepOnLine, Self::Bend, Self::TwoLines];
}

/// A stretch cut in two after the point at `vertex`.
#[derive(Debug, Clone, Copy)]
pub struct Cut {
    pub whole: Cloud,
    pub before: Cloud,
    pub after: Cloud,
    pub vertex: f64,
}

impl Cut {
    /// How far the later line lies above the earlier one at the vertex, and the variance of that.
    #[inline(always)]
    fn gap(&self) -> (f64, f64) {
        let height = |side: &Cloud| side.mean + side.slope() * (self.vertex - side.time);
        (
            height(&self.after) - height(&self.before),
            self.before.leverage(self.vertex) + self.after.leverage(self.vertex),
        )
    }

    /// The residual sum of squares of each of [`Shape::ALL`].
    #[inline(always)]
    pub fn misfits(&self) -> [f64; 6] {
        let Self { whole, before, after, .. } = self;
        let step = before.yy + after.yy;
        let two_lines = step - before.ty * before.slope() - after.ty * after.slope();
        let (gap, gap_variance) = self.gap();
        let parallel = step - (before.ty + after.ty).powi(2) / (before.tt + after.tt);
        [whole.yy, whole.yy - whole.ty * whole.slope(), step, parallel, two_lines + gap * gap / gap_variance, two_lines]
    }

    /// The lines that `shape` fits before and after the cut.
    pub fn lines(&self, shape: Shape) -> [Line; 2] {
        let Self { whole, before, after, vertex } = self;
        let shared = (before.ty + after.ty) / (before.tt + after.tt);
        let (gap, gap_variance) = self.gap();
        let pulled = |side: &Cloud, pull: f64| {
            let line = side.line(side.slope() + pull * (vertex - side.time) * side.per_tt);
            Line { intercept: line.intercept + pull * side.per_point, ..line }
        };
        match shape {
            Shape::Flat => [whole.line(0.0); 2],
            Shape::Line => [whole.line(whole.slope()); 2],
            Shape::Step => [before.line(0.0), after.line(0.0)],
            Shape::StepOnLine => [before.line(shared), after.line(shared)],
            Shape::Bend => [pulled(before, gap / gap_variance), pulled(after, -gap / gap_variance)],
            Shape::TwoLines => [pulled(before, 0.0), pulled(after, 0.0)],
        }
    }
}
