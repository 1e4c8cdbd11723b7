//! The noise scale of the `adaptive` method, read from differences between points: steps and offsets do not move it.

use serde::{Deserialize, Serialize};

use crate::lanes::lesser;
use crate::rows::Rows;

/// Points this far apart differ by the whole noise even when neighbours are correlated.
const LAG: usize = 8;
/// The scale is measured afresh on this many of the latest rows.
const BLOCK: usize = 64;
/// The running scale averages about this many blocks.
const MEMORY: f64 = 8.0;
const CLIP: f64 = 1.5;
const QUANTILE: f64 = 0.875;

/// The root mean square of `differences`, over √2, with the largest clipped: the noise's standard deviation.
pub fn typical_difference(differences: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
    let count = differences.len();
    if count == 0 {
        return 0.0;
    }
    // A sample is enough to place the clip.
    let (mut sample, mut taken) = ([0_u64; 32], 0_usize);
    for (slot, difference) in sample.iter_mut().zip(differences.clone().step_by(count.div_ceil(32))) {
        (*slot, taken) = (difference.abs().to_bits(), taken + 1);
    }
    // One wild value spoils two differences.
    let rank = ((taken as f64 * QUANTILE) as usize).min(taken.saturating_sub(3));
    let clip = CLIP * f64::from_bits(*sample[..taken].select_nth_unstable(rank).1);
    if clip < f64::MIN_POSITIVE {
        return 0.0;
    }
    let per_clip = 1.0 / clip;
    let squares: f64 = differences.map(|difference| lesser(difference.abs() * per_clip, 1.0).powi(2)).sum();
    clip * (squares / (2 * count) as f64).sqrt()
}

/// Each channel's noise, on the stabilised scale.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Noise {
    /// 0 where a channel has been constant.
    pub scales: Vec<f64>,
    blocks: Vec<f64>,
    /// Rows until the next measurement.
    wait: u32,
}

impl Noise {
    pub fn new(width: usize) -> Self {
        Self { scales: vec![0.0; width], blocks: vec![0.0; width], wait: 0 }
    }

    /// Takes in the last of `rows`. Returns whether the scales were measured again.
    #[inline]
    pub fn learn(&mut self, rows: &Rows) -> bool {
        if self.wait > 0 {
            self.wait -= 1;
            return false;
        }
        self.measure(rows);
        true
    }

    fn measure(&mut self, rows: &Rows) {
        let span = rows.len().saturating_sub(BLOCK + LAG)..rows.len();
        self.wait = (rows.len() / 4).min(BLOCK - 1) as u32;
        for (channel, kind) in rows.types.iter().enumerate().filter(|(_, kind)| kind.is_measured()) {
            let (mut values, mut count) = ([0.0; BLOCK + LAG], 0);
            for value in rows.cells(channel, span.clone()).filter(|value| !value.is_nan()) {
                (values[count], count) = (kind.stabilise(value), count + 1);
            }
            if count < 2 {
                continue;
            }
            let lag = (count / 4).clamp(1, LAG);
            let latest = typical_difference(values[lag..count].iter().zip(&values).map(|(a, b)| a - b));
            let (scale, blocks) = (&mut self.scales[channel], &mut self.blocks[channel]);
            *blocks = if span.start == 0 || *scale == 0.0 { 1.0 } else { (*blocks + 1.0).min(MEMORY) };
            // A block far from the running scale moves it by a bounded ratio, so it recovers from any wild stretch.
            let kept = if *blocks > 1.0 && latest > 0.0 { scale.min(latest * FORGET) } else { *scale };
            *scale = if *blocks == 1.0 { latest } else { kept + (latest.min(GROW * kept) - kept) / *blocks };
        }
    }

    pub fn is_sound(&self, width: usize) -> bool {
        self.scales.len() == width && self.blocks.len() == width
    }
}
const FORGET: f64 = 100.0;
const GROW: f64 = 10.0;
