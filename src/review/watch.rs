//! A watch on each channel, for what the classes are slow to see: one channel among many, and a trend that turns.
//!
//! It keeps Page's cumulative sums of the residuals from the line that the last review fitted, and of their sizes.

use serde::{Deserialize, Serialize};

use super::POINT_EVIDENCE;
use crate::lanes::{self, LANES, Lanes};

/// Half the shift, in standard deviations, that the watch is keenest for.
const SLACK: f64 = 0.5;

/// What a channel is expected to do, on the stabilised scale.
#[derive(Debug, Clone, Copy)]
pub struct Baseline {
    pub level: f64,
    pub slope: f64,
    pub scale: f64,
    /// A residual r has the size |r| / (|r| + knee).
    pub knee: f64,
    pub size: f64,
    pub size_scale: f64,
}

/// One vector's worth of channels.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
struct Group {
    /// The fields of each [`Baseline`] in order, with 1 over the two scales.
    baselines: [[f64; LANES]; 6],
    /// The evidence that each channel has risen, fallen, widened and narrowed.
    sums: [[f64; LANES]; 4],
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Watch {
    /// The index at which the baselines' levels hold.
    since: f64,
    groups: Vec<Group>,
}

impl Watch {
    pub fn new(width: usize) -> Self {
        Self { since: 0.0, groups: vec![Group::default(); width.div_ceil(LANES)] }
    }

    /// Takes in a padded, stabilised row. Returns whether the evidence in any channel has passed `limit`.
    #[inline(always)]
    pub fn observe(&mut self, index: f64, point: &[f64], limit: f64) -> bool {
        let (clip, mut highest) = (Lanes::splat(POINT_EVIDENCE + SLACK), Lanes::ZERO);
        for (group, value) in self.groups.iter_mut().zip(lanes::read(point)) {
            let [level, slope, precision, knee, size, size_precision] = group.baselines.map(Lanes::from);
            let error = value - (level + slope * (index - self.since));
            let (shift, widening) = (error * precision, (error.abs() / (error.abs() + knee) - size) * size_precision);
            for (sum, push) in group.sums.iter_mut().zip([shift, -shift, widening, -widening]) {
                let added =
                    (Lanes::from(*sum) + (push.simd_eq(push) & (push.fast_min(clip) - SLACK))).fast_max(Lanes::ZERO);
                (*sum, highest) = (added.to_array(), highest.fast_max(added));
            }
        }
        highest.simd_gt(Lanes::splat(limit)).any()
    }

    pub fn suspects_spread(&self, limit: f64) -> bool {
        self.groups.iter().flat_map(|group| group.sums[2..].as_flattened()).any(|&sum| sum > limit)
    }

    /// Watches from new baselines, with no sum above `most`.
    pub fn restart(&mut self, index: f64, baselines: impl Iterator<Item = Baseline>, most: f64) {
        let inverse = |scale: f64| 1.0 / scale.max(f64::MIN_POSITIVE);
        self.since = index;
        for (channel, Baseline { level, slope, scale, knee, size, size_scale }) in baselines.enumerate() {
            let (group, lane) = (&mut self.groups[channel / LANES], channel % LANES);
            let fields = [level, slope, inverse(scale), knee, size, inverse(size_scale)];
            group.baselines.iter_mut().zip(fields).for_each(|(lanes, field)| lanes[lane] = field);
            group.sums.iter_mut().for_each(|sum| sum[lane] = sum[lane].min(most));
        }
    }

    pub fn is_sound(&self, width: usize) -> bool {
        self.groups.len() == width.div_ceil(LANES)
    }
}
