//! The classes of `adaptive`: a row joins the nearest class, or starts one where none is within reach.
//!
//! That is the CRP mixture's MAP assignment as the classes' variance shrinks. Distances are in units of the noise.

use serde::{Deserialize, Serialize};

use super::{Assignment, ClassSummary, Restaurant};
use crate::channel::{ChannelType, ROUNDING, SHRINK};
use crate::classes::point::Point;
use crate::durable::{Classes, Members};
use crate::numeric::lanes;
use crate::numeric::lanes::{Lanes, greater, lesser, padded, quick_ln};
use crate::options::Options;
use crate::stream::tally::Shares;
use crate::summary::Summary;

/// A class's mean follows about this many of its latest rows.
const MEMORY: u64 = 256;
/// The squared reach of a class in one channel: fine enough for the classes to show the shape of the noise.
const REACH: f64 = 0.4;
/// A class with fewer rows than this says more about when it was born than about the stream.
const ESTABLISHED: u64 = 4;
/// The weight that a class gives to a category it has not seen.
const UNSEEN: f64 = 0.1;
/// No one channel counts for more than this in a squared distance, which keeps sums finite.
const FARTHEST: f64 = 1e100;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct AdaptiveClasses {
    pub restaurant: Restaurant,
    /// The stabilised means, class after class. NaN where a class has not seen a channel.
    pub means: Vec<f64>,
    /// The mean absolute deviations, laid out like `means`.
    pub deviations: Vec<f64>,
    /// For each class, its shares in each discrete channel.
    pub shares: Vec<Vec<Shares>>,
    /// For each class, the variance of its mean in units of the noise's, and what that costs it in likelihood.
    pub uncertainties: Vec<(f64, f64)>,
    /// For each measured channel, 1 over its noise scale; 0 for the others.
    pub precisions: Vec<f64>,
    /// The squared distance past which a class is born, for each number of present cells.
    pub reaches: Vec<f64>,
    /// How many channels have no noise. They add nothing to a typical distance.
    pub still: usize,
    /// How many values each class takes in `means`. A lone real channel is packed so that a vector spans classes.
    pub stride: usize,
}

fn stride(types: &[ChannelType]) -> usize {
    if matches!(types, [only] if only.is_measured()) { 1 } else { padded(types.len()) }
}

/// Each further channel adds 1 to a typical squared distance, and something for the chance of a larger one.
fn reach(cells: usize, alpha: f64) -> f64 {
    let cells = cells.max(1) as f64;
    (REACH + cells - 1.0 + quick_ln(cells) * cells.sqrt() / 2.0) * libm::exp(-quick_ln(alpha) / (2.0 * cells.sqrt()))
}

impl AdaptiveClasses {
    pub fn new(options: &Options, types: &[ChannelType]) -> Self {
        let (capacity, stride) = (options.class_capacity(), stride(types));
        Self {
            restaurant: Restaurant::new(capacity),
            means: vec![f64::NAN; padded(capacity) * stride],
            deviations: vec![0.0; padded(capacity) * stride],
            shares: Vec::new(),
            uncertainties: vec![(0.0, 0.0); capacity],
            precisions: vec![0.0; padded(types.len())],
            reaches: (0..=types.len()).map(|cells| reach(cells, options.concentration())).collect(),
            still: 0,
            stride,
        }
    }

    /// Sets each channel's noise from its width and its level, both times [`SHRINK`]. A category channel has neither.
    pub fn rescale(&mut self, channels: impl Iterator<Item = Option<(f64, f64)>>, types: &[ChannelType]) {
        self.still = 0;
        for ((precision, channel), &kind) in self.precisions.iter_mut().zip(channels).zip(types) {
            let Some((width, level)) = channel.filter(|_| kind.is_measured()) else { continue };
            self.still += usize::from(width <= 2.0 * ROUNDING * level.abs() || width < 1e-305);
            // The root of a count moves by half its move over its root.
            let width = if kind == ChannelType::Count {
                width / (2.0 * (SHRINK * greater(level, width)).sqrt())
            } else {
                width
            };
            *precision = 1.0 / greater(f64::MIN_POSITIVE, width);
        }
    }

    pub fn len(&self) -> usize {
        self.restaurant.tables.len()
    }

    /// z* for `point`, followed by one step of online EM.
    pub fn assign(&mut self, point: &Point) -> Assignment {
        let (mut slot, nearest) = self.compare(point);
        if (self.len() == 0 || nearest > self.reaches[point.present.saturating_sub(self.still)])
            && self.restaurant.can_open()
        {
            slot = self.open(point);
        }
        let assignment = self.restaurant.seat(slot);
        self.learn(slot, point);
        assignment
    }

    /// These classes, without those so young that they are only their own few rows.
    pub fn established(&self) -> Self {
        let mut established = self.clone();
        for slot in (0..self.len()).filter(|&slot| self.restaurant.tables[slot].size < ESTABLISHED) {
            established.means[slot * self.stride..][..self.stride].fill(f64::INFINITY);
            established.uncertainties[slot].1 = f64::INFINITY;
        }
        established
    }

    /// The slot of the class that `point` would join today.
    pub fn nearest(&self, point: &Point) -> usize {
        self.compare(point).0
    }

    /// The likeliest class, and the least squared distance to any.
    fn compare(&self, point: &Point) -> (usize, f64) {
        if self.stride > 1 {
            return self.compare_rows(point);
        }
        let gaps = lanes::read(&self.means[..padded(self.len())]).map(|mean| (mean - point.values[0]).abs());
        let (slot, gap) = lanes::least(gaps);
        (if slot < self.len() { slot } else { 0 }, (gap * self.precisions[0]).powi(2))
    }

    fn compare_rows(&self, point: &Point) -> (usize, f64) {
        let (mut best, mut least, mut nearest) = (0, f64::INFINITY, f64::INFINITY);
        let absent = (point.values.len() - point.present) as f64;
        let classes = self.means.chunks_exact(self.stride).zip(&self.shares).zip(&self.uncertainties);
        for (slot, ((means, shares), (uncertainty, handicap))) in classes.enumerate() {
            let channels = lanes::read(means).zip(lanes::read(&point.values)).zip(lanes::read(&self.precisions));
            // A channel that only the class lacks counts as a typical distance. Those the row lacks are taken off.
            let squares = channels.fold(Lanes::ZERO, |sum, ((mean, value), precision)| {
                let gap = (mean - value) * precision;
                sum + gap.is_nan().select(Lanes::ONE, (gap * gap).fast_min(Lanes::splat(FARTHEST)))
            });
            let surprise = |(shares, code): (&Shares, Option<usize>)| {
                code.map_or(0.0, |code| -2.0 * quick_ln((shares.weight(code) + UNSEEN) / (shares.total + 2.0 * UNSEEN)))
            };
            let discrete: f64 = shares.iter().zip(point.codes()).map(surprise).sum();
            let distance = (squares.reduce_add() - absent + discrete) / (1.0 + uncertainty);
            (best, least) = if distance + handicap < least { (slot, distance + handicap) } else { (best, least) };
            nearest = lesser(nearest, distance);
        }
        (best, nearest)
    }

    fn open(&mut self, point: &Point) -> usize {
        let slot = self.restaurant.open();
        self.means[slot * self.stride..][..self.stride].fill(f64::NAN);
        self.deviations[slot * self.stride..][..self.stride].fill(0.0);
        match self.shares.get_mut(slot) {
            Some(shares) => shares.iter_mut().for_each(Shares::clear),
            None => self.shares.push(point.codes().map(|_| Shares::default()).collect()),
        }
        slot
    }

    /// The M-step, as a running mean: the natural gradient, which needs no rate and cannot diverge.
    fn learn(&mut self, slot: usize, point: &Point) {
        let size = self.restaurant.tables[slot].size;
        let rate = if size < MEMORY { 1.0 / f64::from(size as u32) } else { 1.0 / MEMORY as f64 };
        if self.stride > 1 {
            return self.learn_row(slot, point, rate);
        }
        let (value, mean) = (point.values[0], self.means[slot]);
        let (start, error) = if size == 1 { (value, 0.0) } else { (mean, value - mean) };
        self.means[slot] = start + error * rate;
        self.deviations[slot] += (error.abs() - self.deviations[slot]) * rate;
    }

    fn learn_row(&mut self, slot: usize, point: &Point, rate: f64) {
        let own = slot * self.stride..(slot + 1) * self.stride;
        let parameters = lanes::write(&mut self.means[own.clone()]).zip(lanes::write(&mut self.deviations[own]));
        for ((mean, deviation), value) in parameters.zip(lanes::read(&point.values)) {
            let (old, spread) = (Lanes::from(*mean), Lanes::from(*deviation));
            let (error, start) = (value - old, old.is_nan().select(value, old));
            let both = error.simd_eq(error);
            *mean = (start + (both & (error * rate))).to_array();
            *deviation = (spread + (both & ((error.abs() - spread) * rate))).to_array();
        }
        for (shares, code) in self.shares[slot].iter_mut().zip(point.codes()) {
            code.into_iter().for_each(|code| shares.add(code, 1.0));
        }
        let noisy = (self.reaches.len() - 1 - self.shares[slot].len()).saturating_sub(self.still);
        // In one channel, classes are narrower than the noise, and their means are known well enough from the start.
        let uncertainty = if noisy == 1 && self.shares[slot].is_empty() { 0.0 } else { rate };
        self.uncertainties[slot] = (uncertainty, noisy as f64 * quick_ln(1.0 + uncertainty));
    }

    pub fn summaries(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        // For Gaussian noise, the standard deviation over the mean absolute deviation.
        let sd_per_deviation = core::f64::consts::FRAC_PI_2.sqrt();
        self.restaurant.summaries(&|slot| {
            let (size, mut shares) = (self.restaurant.tables[slot].size as f64, self.shares[slot].iter());
            let summary = |(at, &kind): (usize, &ChannelType)| {
                if let Some(shares) = if kind.is_measured() { None } else { shares.next() } {
                    return shares.summary(kind);
                }
                let (mean, sd) = kind.unstabilise(self.means[at], sd_per_deviation * self.deviations[at]);
                Summary::level(if mean.is_nan() { 0.0 } else { size }, mean, sd)
            };
            (slot * self.stride..).zip(types).map(summary).collect()
        })
    }

    pub fn durable(&self, types: &[ChannelType]) -> Classes {
        self.restaurant.durable(&|slot| {
            let mut shares = self.shares[slot].iter();
            let members =
                |(at, kind): (usize, &ChannelType)| match if kind.is_measured() { None } else { shares.next() } {
                    Some(shares) => Members::Tally(shares.durable()),
                    None => Members::Stabilised { mean: self.means[at], deviation: self.deviations[at] },
                };
            (slot * self.stride..).zip(types).map(members).collect()
        })
    }

    /// The `saved` classes, which fit the `options` and have members in each channel.
    pub fn restore(saved: &Classes, options: &Options, types: &[ChannelType]) -> Self {
        let mut restored =
            Self { restaurant: Restaurant::restore(saved, options.class_capacity()), ..Self::new(options, types) };
        for (slot, class) in saved.classes.iter().enumerate() {
            restored.shares.push(class.channels.iter().filter_map(Members::tally).map(Shares::restore).collect());
            for (at, members) in (slot * restored.stride..).zip(&class.channels) {
                // A discrete channel counts by its shares, and its mean need only be a number.
                (restored.means[at], restored.deviations[at]) = match *members {
                    Members::Stabilised { mean, deviation } => (mean, deviation),
                    Members::Tally(_) => (0.0, 0.0),
                };
            }
        }
        restored
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], next_index: u64) -> bool {
        let (capacity, discrete) = (options.class_capacity(), types.iter().filter(|kind| !kind.is_measured()).count());
        self.restaurant.is_sound(capacity, next_index)
            && self.stride == stride(types)
            && [&self.means, &self.deviations].iter().all(|values| values.len() == padded(capacity) * self.stride)
            && self.uncertainties.len() == capacity
            && self.precisions.len() == padded(types.len())
            && self.reaches.len() == types.len() + 1
            && self.shares.len() == self.len()
            && self.shares.iter().all(|shares| shares.len() == discrete)
    }
}
