//! The classes of `adaptive`: each is as wide as the noise, and a class is born where none explains a row.

use serde::{Deserialize, Serialize};

use super::{Assignment, ClassSummary, Restaurant};
use crate::lanes::{self, LANES, Lanes, lesser, padded, quick_ln};
use crate::summary::Shares;
use crate::{ChannelType, Options, Summary};

/// A class's mean follows about this many of its latest rows.
const MEMORY: f64 = 256.0;
/// The power of its size that a class weighs. At the CRP's 1, a large class would swallow its neighbours.
const TEMPER: f64 = 0.05;
const RADIUS: f64 = 1.0;
const WIDE: f64 = 0.5;
/// The weight that a class gives to a category it has not seen.
const UNSEEN: f64 = 0.1;
/// No one channel counts for more than this in a squared distance, which keeps sums finite.
const FARTHEST: f64 = 1e100;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct AdaptiveClasses {
    restaurant: Restaurant,
    /// The stabilised means, class after class. NaN where a class has not seen a channel, or the channel is discrete.
    means: Vec<f64>,
    /// The mean absolute deviations, laid out like `means`.
    deviations: Vec<f64>,
    /// For each class, its shares in each discrete channel.
    shares: Vec<Vec<Shares>>,
    /// For each class, what its distances are multiplied by: below 1 while its mean is uncertain.
    sharpness: Vec<f64>,
    /// For each class, twice the negative log of its weight and of its normalising constant.
    handicaps: Vec<f64>,
    /// For each channel, 1 over its noise scale.
    precisions: Vec<f64>,
    /// The row in hand, laid out like one class of `means`.
    point: Vec<f64>,
    distances: Vec<f64>,
    log_alpha: f64,
}

/// One channel is packed across classes, and several across channels, so that either fills a vector.
fn stride(width: usize) -> usize {
    if width == 1 { 1 } else { padded(width) }
}

impl AdaptiveClasses {
    pub fn new(options: &Options, width: usize) -> Self {
        let (capacity, stride) = (options.class_capacity(), stride(width));
        Self {
            restaurant: Restaurant::new(capacity),
            means: vec![f64::NAN; padded(capacity) * stride],
            deviations: vec![0.0; padded(capacity) * stride],
            shares: Vec::new(),
            sharpness: vec![0.0; capacity],
            handicaps: vec![0.0; capacity],
            precisions: vec![0.0; stride],
            point: vec![f64::NAN; stride],
            distances: vec![0.0; padded(capacity)],
            log_alpha: libm::log(options.concentration()),
        }
    }

    pub fn rescale(&mut self, noise: &[f64]) {
        for (precision, scale) in self.precisions.iter_mut().zip(noise) {
            *precision = 1.0 / scale.max(f64::MIN_POSITIVE);
        }
    }

    pub fn len(&self) -> usize {
        self.restaurant.tables.len()
    }

    /// z* for `row`, followed by one step of online EM.
    #[inline]
    pub fn assign(&mut self, row: &[f64], types: &[ChannelType]) -> Assignment {
        let (mut slot, nearest, present) = self.compare(row, types);
        let reach = if present == 1.0 { RADIUS } else { RADIUS * present + WIDE * quick_ln(present) * present.sqrt() };
        if nearest * (1.0 + self.log_alpha.abs() / 4.0).powi(self.log_alpha.signum() as i32) > reach
            && self.restaurant.can_open()
        {
            slot = self.open(types);
        }
        let assignment = self.restaurant.seat(slot);
        self.learn(slot, row, types);
        assignment
    }

    /// The slot of the class that `row` would join today.
    pub fn nearest(&mut self, row: &[f64], types: &[ChannelType]) -> usize {
        self.compare(row, types).0
    }

    /// The likeliest class, the least squared distance to any, and how many cells the row has.
    #[inline]
    fn compare(&mut self, row: &[f64], types: &[ChannelType]) -> (usize, f64, f64) {
        let (mut present, mut measured) = (0, 0);
        for ((point, &value), kind) in self.point.iter_mut().zip(row).zip(types) {
            *point = if kind.is_measured() { kind.stabilise(value) } else { f64::NAN };
            present += u32::from(!value.is_nan());
            measured += u32::from(!point.is_nan());
        }
        self.measure_distances((self.point.len() as u32 - measured).into());
        if present > measured {
            self.add_surprise(row, types);
        }
        let (mut best, mut least, mut nearest) = (0, f64::INFINITY, f64::INFINITY);
        let classes = self.distances.iter().zip(&self.sharpness).zip(&self.handicaps).take(self.len());
        for (slot, ((distance, sharpness), handicap)) in classes.enumerate() {
            let cost = distance * sharpness + handicap;
            (best, least) = if cost < least { (slot, cost) } else { (best, least) };
            nearest = lesser(nearest, distance * sharpness);
        }
        (best, nearest, present.into())
    }

    #[inline]
    fn measure_distances(&mut self, absent: f64) {
        // A channel that only the class lacks counts as a typical distance. Those that the row lacks are taken off.
        let squared = |difference: Lanes, precision: Lanes| {
            let standard = difference * precision;
            difference.is_nan().select(Lanes::ONE, (standard * standard).fast_min(Lanes::splat(FARTHEST)))
        };
        let count = self.len();
        if let ([point], [precision]) = (self.point.as_slice(), self.precisions.as_slice()) {
            for (distance, means) in lanes::write(&mut self.distances[..padded(count)]).zip(lanes::read(&self.means)) {
                *distance = (squared(means - *point, Lanes::splat(*precision)) - absent).to_array();
            }
            return;
        }
        for (distance, means) in self.distances[..count].iter_mut().zip(self.means.chunks_exact(self.point.len())) {
            let channels = lanes::read(means).zip(lanes::read(&self.point)).zip(lanes::read(&self.precisions));
            let sum =
                channels.fold(Lanes::ZERO, |sum, ((mean, point), precision)| sum + squared(mean - point, precision));
            *distance = sum.reduce_add() - absent;
        }
    }

    /// Adds twice the negative log likelihood of the discrete cells.
    fn add_surprise(&mut self, row: &[f64], types: &[ChannelType]) {
        for (distance, shares) in self.distances.iter_mut().zip(&self.shares) {
            for (shares, code) in shares.iter().zip(discrete(row, types)).filter(|(_, code)| !code.is_nan()) {
                *distance -= 2.0 * quick_ln((shares.weight(code as usize) + UNSEEN) / (shares.total + 2.0 * UNSEEN));
            }
        }
    }

    fn open(&mut self, types: &[ChannelType]) -> usize {
        let (slot, stride) = (self.restaurant.open(), self.point.len());
        self.means[slot * stride..][..stride].fill(f64::NAN);
        self.deviations[slot * stride..][..stride].fill(0.0);
        match self.shares.get_mut(slot) {
            Some(shares) => shares.iter_mut().for_each(Shares::clear),
            None => self.shares.push(vec![Shares::default(); discrete_count(types)]),
        }
        slot
    }

    /// The M-step, as a running mean: the natural gradient, which needs no rate and cannot diverge.
    #[inline]
    fn learn(&mut self, slot: usize, row: &[f64], types: &[ChannelType]) {
        let (size, stride) = (self.restaurant.tables[slot].size as f64, self.point.len());
        let rate = 1.0 / lesser(size, MEMORY);
        let (means, deviations) =
            (&mut self.means[slot * stride..][..stride], &mut self.deviations[slot * stride..][..stride]);
        let step = |point: Lanes, mean: Lanes, deviation: Lanes| {
            let error = point - mean;
            let moved = error.is_nan().select(mean.is_nan().select(point, mean), mean + error * rate);
            (
                moved.to_array(),
                error.is_nan().select(deviation, deviation + (error.abs() - deviation) * rate).to_array(),
            )
        };
        if stride < LANES {
            ([means[0], _], [deviations[0], _]) = step(self.point[0].into(), means[0].into(), deviations[0].into());
        }
        for ((mean, deviation), point) in
            lanes::write(means).zip(lanes::write(deviations)).zip(lanes::read(&self.point))
        {
            (*mean, *deviation) = step(point, Lanes::from(*mean), Lanes::from(*deviation));
        }
        for (shares, code) in self.shares[slot].iter_mut().zip(discrete(row, types)).filter(|(_, code)| !code.is_nan())
        {
            shares.add(code as usize, 1.0);
        }
        if size <= MEMORY {
            let measured = (types.len() - self.shares[slot].len()) as f64;
            self.sharpness[slot] = 1.0 / (1.0 + rate);
            self.handicaps[slot] = measured * quick_ln(1.0 + rate) + 2.0 * TEMPER * quick_ln(rate);
        }
    }

    pub fn summaries(&self, types: &[ChannelType]) -> Vec<ClassSummary> {
        // For Gaussian noise, the standard deviation over the mean absolute deviation.
        let sd_per_deviation = core::f64::consts::FRAC_PI_2.sqrt();
        self.restaurant.summaries(|slot| {
            let (size, first) = (self.restaurant.tables[slot].size as f64, slot * self.point.len());
            let mut shares = self.shares[slot].iter();
            let summary =
                |(at, &kind): (usize, &ChannelType)| match (!kind.is_measured()).then(|| shares.next()).flatten() {
                    Some(shares) => shares.summary(kind),
                    None => {
                        let (mean, sd) = kind.unstabilise(self.means[at], sd_per_deviation * self.deviations[at]);
                        Summary::level(if mean.is_nan() { 0.0 } else { size }, mean, sd)
                    }
                };
            (first..).zip(types).map(summary).collect()
        })
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], next_index: u64) -> bool {
        let (capacity, stride) = (options.class_capacity(), stride(types.len()));
        self.restaurant.is_sound(capacity, next_index)
            && [&self.means, &self.deviations].iter().all(|values| values.len() == padded(capacity) * stride)
            && [&self.sharpness, &self.handicaps].iter().all(|values| values.len() == capacity)
            && [&self.precisions, &self.point].iter().all(|values| values.len() == stride)
            && self.distances.len() == padded(capacity)
            && self.shares.len() == self.len()
            && self.shares.iter().all(|shares| shares.len() == discrete_count(types))
    }
}

fn discrete(row: &[f64], types: &[ChannelType]) -> impl Iterator<Item = f64> {
    row.iter().zip(types).filter(|(_, kind)| !kind.is_measured()).map(|(&code, _)| code)
}

fn discrete_count(types: &[ChannelType]) -> usize {
    types.iter().filter(|kind| !kind.is_measured()).count()
}
