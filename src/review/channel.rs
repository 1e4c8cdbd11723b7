//! What one channel of the rows under review shows at a split.

use super::fit::{Line, Sums};
use super::labels::LabelScan;
use super::long_run::Background;
use super::naming::TELLING;
use super::shift::{HIGHEST_FLOOR, Sequence, Weighed, Yardstick, contrast, step_cost};
use super::track::Track;
use super::watch::Baseline;
use crate::ChangeKind;
use crate::lanes::{self, first};

/// A residual of this many standard deviations has half the greatest size, so no spike weighs much.
const KNEE: f64 = 2.0;
/// Sides whose variances are within this ratio, but whose residuals differ in size, differ in shape.
const EVEN: f64 = 1.5;
/// A curve leaves residuals whose size drifts, so on smooth values a change of spread needs this much more evidence.
const SMOOTH_SPREAD: f64 = 3.0;
/// The floor on a change of spread, as a part of the floor on a change of level.
const SPREAD_FLOOR: f64 = 0.6;
/// A step counts for at most this many standard deviations, so that a wild one sets no lasting floor.
const LARGEST_JUMP: f64 = 50.0;
/// Keeps the watch on sizes calm where the few residuals so far happen to be alike.
const LEAST_SIZE_VARIANCE: f64 = 0.01;

#[derive(Debug, Default)]
pub struct Channel {
    pub track: Track,
    pub measured: bool,
    slope_cost: f64,
    /// Smaller shifts are discounted: in the track's units, and in standard deviations once those are known.
    least_shift: f64,
    pub floor: f64,
    background: Option<Background>,
    /// How many values come before the split at which the level was last weighed.
    split: usize,
    pub level: Weighed,
    spread_strength: f64,
    /// Whether the two sides have much the same variance.
    even: bool,
    pub variance: f64,
    /// How many neighbouring values carry the information of one.
    pub persistence: f64,
    /// The log likelihood ratio of one sloping line to a flat one.
    pub drift: f64,
    /// The log likelihood ratio of the best step to the best bend, at any of the splits last tried.
    pub steepness: f64,
}

/// How a measured channel moved, for pooling with others.
pub struct Movement {
    pub evidence: f64,
    /// The variance of the residuals that were left behind.
    pub variance: f64,
    /// The square root of the gain, signed by the direction of the move.
    pub weight: f64,
}

impl Channel {
    /// Call once the track is loaded.
    pub fn start(&mut self, measured: bool, floor: f64, slope_cost: f64) {
        (self.slope_cost, self.steepness) = (slope_cost, f64::MAX);
        (self.measured, self.background, self.spread_strength) = (measured, None, f64::MIN);
        (self.least_shift, self.floor, self.persistence) = (floor / self.track.unit, 0.0, 1.0);
    }

    /// Describes the channel by its means alone: all that a discrete channel, or one with too few values, allows.
    pub fn fit_means(&mut self, split: usize) {
        let (times, values) = (&self.track.times, &self.track.clean);
        let whole = Sums::of(times, values).centred();
        let after = if split < values.len() { Sums::of(&times[split..], &values[split..]).centred() } else { whole };
        self.level = Weighed {
            evidence: f64::MIN,
            strength: f64::MIN,
            turned: false,
            changed: [whole.flat(), after.flat()],
            steady: whole.flat(),
        };
        self.variance = (first(whole.misfits()[0]) / values.len() as f64).max(self.track.resolution);
        (self.split, self.persistence, self.drift) = (split, 1.0, 0.0);
    }

    pub fn weigh_shares(&mut self, split: usize, scan: &mut LabelScan) -> f64 {
        self.fit_means(split);
        scan.scan(&self.track.raw);
        self.persistence = scan.persistence(&self.track.raw, split);
        self.level.evidence = scan.evidence[split] / self.persistence;
        self.level.strength = self.level.evidence;
        self.level.evidence
    }

    pub fn weigh_level(
        &mut self,
        split: usize,
        residuals: &mut Vec<f64>,
        around: impl FnOnce() -> Background,
    ) -> Movement {
        let shift = levels(&self.track, self.slope_cost).fit(split, residuals);
        let floor = self.least_shift / shift.variance.sqrt();
        self.floor = floor.min(HIGHEST_FLOOR);
        let mut yardstick = Yardstick { long_run: shift.long_run * shift.raggedness(), support: 0.0, floor };
        let mut long_run = shift.long_run;
        self.level = shift.weigh(yardstick);
        // The background can only weaken a shift, or so nearly that it is not worth measuring for a weak one.
        if self.level.evidence > 0.0 {
            let background = self.background.get_or_insert_with(around);
            yardstick.long_run = background.raise(yardstick.long_run.sqrt(), self.track.unit).powi(2);
            long_run = background.raise(long_run.sqrt(), self.track.unit).powi(2);
            yardstick.support = background.support;
            self.level = shift.weigh(yardstick);
        }
        (self.split, self.variance, self.drift) = (split, shift.variance, shift.drift());
        self.even = (1.0 / EVEN..EVEN).contains(&shift.variance_ratio);
        self.persistence = long_run / shift.variance;
        self.movement(&self.level, split, shift.variance)
    }

    /// Derives the size of each residual from the lines last fitted, for [`sizes`](Self::sizes).
    pub fn measure_spread(&mut self) {
        let lines = self.level.changed;
        let (knee, Track { times, raw, derived, .. }) = (KNEE * self.variance.sqrt(), &mut self.track);
        derived.clear();
        for (side, line) in [0..self.split, self.split..raw.len()].into_iter().zip(lines) {
            let distances =
                times[side.clone()].iter().zip(&raw[side]).map(|(&time, value)| (value - line.at(time)).abs());
            derived.extend(distances.map(|distance| distance / (distance + knee)));
        }
    }

    pub fn levels(&self) -> Sequence<'_> {
        levels(&self.track, self.slope_cost)
    }

    pub fn sizes(&self) -> Sequence<'_> {
        // Noise often grows with a trend. Without one, a drifting spread is no more expected than a change.
        let sloping = self.level.changed.iter().any(|line| line.slope != 0.0);
        let slope_cost = self.slope_cost * if sloping { 1.0 } else { 2.0 };
        Sequence {
            times: &self.track.times,
            values: &self.track.derived,
            raw: &self.track.derived,
            resolution: 1e-4,
            slope_cost,
        }
    }

    pub fn weigh_spread(
        &mut self,
        split: usize,
        residuals: &mut Vec<f64>,
        around: impl FnOnce() -> Background,
    ) -> Movement {
        let mut background = self.background;
        let shift = self.sizes().fit(split, residuals);
        let mut yardstick =
            Yardstick { long_run: shift.long_run * shift.raggedness(), support: 0.0, floor: SPREAD_FLOOR * self.floor };
        let mut spread = shift.weigh(yardstick);
        if spread.evidence > 0.0 {
            yardstick.long_run *= 1.0 + SMOOTH_SPREAD * background.get_or_insert_with(around).smoothness;
            spread = shift.weigh(yardstick);
        }
        let movement = self.movement(&spread, split, shift.variance);
        (self.background, self.spread_strength) = (background, spread.strength);
        movement
    }

    fn movement(&self, weighed: &Weighed, split: usize, variance: f64) -> Movement {
        let gain = weighed.evidence + step_cost(contrast(split, self.track.len()));
        let rise = rise(weighed.changed, self.track.times[(split + self.track.len()) / 2]);
        Movement { evidence: weighed.evidence, variance, weight: gain.max(0.0).sqrt().copysign(rise) }
    }

    /// The size of the step at the split, on the stabilised scale.
    pub fn jump(&self) -> f64 {
        let stepped = self.measured && self.level.evidence > 0.0;
        if stepped {
            rise(self.level.changed, self.track.times[self.split]).abs().min(LARGEST_JUMP * self.variance.sqrt())
                * self.track.unit
        } else {
            0.0
        }
    }

    /// A generous measure of the level's strength, with no value set aside as a spike: in a wider spread, none is.
    pub fn plain_strength(&self) -> f64 {
        let (Track { times, raw, .. }, [before, after]) = (&self.track, self.level.changed);
        let [without, with] = lanes::sums(&times[self.split..], &raw[self.split..], |time, value| {
            let [old, new] = [before, after].map(|line| value - time * line.slope - line.intercept);
            [old * old, new * new]
        });
        1.5 * (raw.len() - self.split) as f64 * lanes::quick_ln((without + self.variance) / (with + self.variance))
    }

    /// What moved most, and the evidence for it.
    pub fn strongest(&self) -> (ChangeKind, f64) {
        match self.level.strength {
            f64::MIN if self.measured => (ChangeKind::Level, f64::MIN),
            level if !self.measured => (ChangeKind::Distribution, level),
            level if self.spread_strength > level.min(self.plain_strength().max(TELLING)) => {
                (if self.even { ChangeKind::Distribution } else { ChangeKind::Spread }, self.spread_strength)
            }
            level => (if self.level.turned { ChangeKind::Trend } else { ChangeKind::Level }, level),
        }
    }

    /// What the channel is expected to do from row `from` on: the first of a new segment, or 0.
    pub fn baseline(&self, from: usize) -> Baseline {
        let Track { origin, unit, .. } = self.track;
        let line = if from > 0 && self.level.evidence > 0.0 { self.level.changed[1] } else { self.level.steady };
        let (knee, inflation) = (KNEE * self.variance.sqrt(), self.persistence.max(self.floor * self.floor).sqrt());
        let from = self.track.count_before(from);
        let (times, values) = (&self.track.times[from..], &self.track.raw[from..]);
        let [sum, squares] = lanes::sums(times, values, |time, value| {
            let distance = (value - time * line.slope - line.intercept).abs();
            let size = distance / (distance + knee);
            [size, size * size]
        });
        let size = sum / values.len() as f64;
        Baseline {
            level: origin + line.intercept * unit,
            slope: line.slope * unit,
            scale: self.variance.sqrt() * inflation * unit,
            knee: knee * unit,
            size: if self.measured { size } else { f64::NAN },
            size_scale: (squares / values.len() as f64 - size * size).max(LEAST_SIZE_VARIANCE).sqrt() * inflation,
        }
    }
}

fn levels(track: &Track, slope_cost: f64) -> Sequence<'_> {
    Sequence { times: &track.times, values: &track.clean, raw: &track.raw, resolution: track.resolution, slope_cost }
}

fn rise([before, after]: [Line; 2], time: f64) -> f64 {
    after.at(time) - before.at(time)
}
