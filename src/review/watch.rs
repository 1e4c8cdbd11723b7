//! A watch on each channel, for what the classes are slow to see: one channel among many, and a trend that turns.
//!
//! Each is Page's cumulative sum of the residuals from the line that the last review fitted.

use serde::{Deserialize, Serialize};

use crate::ChannelType;
use crate::lanes::{self, Lanes, padded};

/// Residuals are clipped to this many standard deviations, so that one spike raises no suspicion.
const CLIP: f64 = 2.5;
/// Half the shift, in standard deviations, that the watch is keenest for.
const SLACK: f64 = 0.5;
const LIMIT: f64 = 5.0;
const KEEP: f64 = 0.7;

/// What a channel is expected to do, on the stabilised scale.
#[derive(Debug, Clone, Copy)]
pub struct Baseline {
    pub level: f64,
    pub slope: f64,
    pub scale: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Watch {
    /// The index at which `levels` hold.
    since: u64,
    levels: Vec<f64>,
    slopes: Vec<f64>,
    precisions: Vec<f64>,
    rises: Vec<f64>,
    falls: Vec<f64>,
    point: Vec<f64>,
    limit: f64,
}

impl Watch {
    pub fn new(width: usize) -> Self {
        let zeros = || vec![0.0; padded(width)];
        let limit = LIMIT + libm::log(width.max(1) as f64);
        Self {
            since: 0,
            levels: zeros(),
            slopes: zeros(),
            precisions: zeros(),
            rises: zeros(),
            falls: zeros(),
            point: zeros(),
            limit,
        }
    }

    /// Takes in a row. Returns whether any channel has strayed from its baseline.
    #[inline]
    pub fn observe(&mut self, index: u64, row: &[f64], types: &[ChannelType]) -> bool {
        for ((point, &value), kind) in self.point.iter_mut().zip(row).zip(types) {
            *point = kind.stabilise(value);
        }
        let elapsed = (index - self.since) as i64 as f64;
        let expected =
            lanes::read(&self.levels).zip(lanes::read(&self.slopes)).map(|(level, slope)| level + slope * elapsed);
        let errors = lanes::read(&self.point).zip(expected).zip(lanes::read(&self.precisions));
        let mut highest = Lanes::ZERO;
        for (((point, expected), precision), (rise, fall)) in
            errors.zip(lanes::write(&mut self.rises).zip(lanes::write(&mut self.falls)))
        {
            let error = (point - expected) * precision;
            let clipped = error.fast_min(Lanes::splat(CLIP)).fast_max(Lanes::splat(-CLIP));
            for (sum, push) in [(rise, clipped), (fall, -clipped)] {
                let added =
                    (Lanes::from(*sum) + error.is_nan().select(Lanes::ZERO, push - SLACK)).fast_max(Lanes::ZERO);
                (*sum, highest) = (added.to_array(), highest.fast_max(added));
            }
        }
        highest.simd_gt(Lanes::splat(self.limit)).any()
    }

    /// Watches from new baselines. After a review that found no change, some suspicion is kept.
    pub fn restart(&mut self, index: u64, baselines: impl Iterator<Item = Baseline>, changed: bool) {
        self.since = index;
        for (channel, baseline) in baselines.enumerate() {
            (self.levels[channel], self.slopes[channel]) = (baseline.level, baseline.slope);
            self.precisions[channel] = 1.0 / baseline.scale.max(f64::MIN_POSITIVE);
        }
        let most = if changed { 0.0 } else { KEEP * self.limit };
        self.rises.iter_mut().chain(&mut self.falls).for_each(|sum| *sum = sum.min(most));
    }

    pub fn is_sound(&self, width: usize, next_index: u64) -> bool {
        let arrays = [&self.levels, &self.slopes, &self.precisions, &self.rises, &self.falls, &self.point];
        self.since <= next_index && arrays.iter().all(|values| values.len() == padded(width))
    }
}
