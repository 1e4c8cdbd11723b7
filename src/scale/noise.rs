//! The running noise scale that sets the width of the `adaptive` classes.

use serde::{Deserialize, Serialize};

use super::{Differences, ROUNDING};
use crate::ChannelType;
use crate::rows::Rows;

/// Points this far apart differ by most of the noise even when neighbours are correlated.
const LAG: usize = 8;
/// The scale is measured afresh on this many of the latest rows.
const BLOCK: usize = 64;
/// The running scale averages about this many blocks.
const MEMORY: f64 = 8.0;
/// One block counts for at most this multiple of the running scale, and the reverse, so a wild stretch soon fades.
const LEAP: f64 = 10.0;

/// Each channel's noise, on the stabilised scale.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Noise {
    /// Next to nothing where a channel has been constant.
    pub scales: Vec<f64>,
    /// How many blocks each scale averages: 0 where a channel has shown no noise.
    blocks: Vec<f64>,
    /// Rows until the next measurement.
    wait: u32,
}

impl Noise {
    pub fn new(width: usize) -> Self {
        Self { scales: vec![0.0; width], blocks: vec![0.0; width], wait: 0 }
    }

    /// Takes in the last of `rows`. Returns whether the scales were measured again.
    #[inline(always)]
    pub fn learn(&mut self, rows: &Rows) -> bool {
        if self.wait > 0 {
            self.wait -= 1;
            return false;
        }
        self.measure(rows);
        true
    }

    /// How many measured channels have shown no noise.
    pub fn still(&self, types: &[ChannelType]) -> usize {
        types.iter().zip(&self.blocks).filter(|(kind, blocks)| kind.is_measured() && **blocks == 0.0).count()
    }

    fn measure(&mut self, rows: &Rows) {
        let span = rows.len().saturating_sub(BLOCK + LAG)..rows.len();
        self.wait = (rows.len() / 4).min(BLOCK - 1) as u32;
        let mut buffer = [0.0; BLOCK + LAG];
        for channel in (0..rows.width()).filter(|&channel| rows.types[channel].is_measured()) {
            let values = rows.gather(channel, span.clone(), &mut buffer);
            if values.len() < 2 {
                continue;
            }
            let latest = Differences::new(values, (values.len() / 4).clamp(1, LAG)).noise();
            // Differences that are only rounding are not noise to make classes of.
            let rounding = ROUNDING * values[0].abs().min(values[values.len() - 1].abs());
            let (scale, blocks) = (&mut self.scales[channel], &mut self.blocks[channel]);
            if span.start == 0 || *scale <= rounding {
                (*scale, *blocks) = (latest.max(rounding), if latest > rounding { 1.0 } else { 0.0 });
            } else if latest > rounding {
                let kept = scale.min(LEAP * latest);
                *blocks = (*blocks + 1.0).min(MEMORY);
                *scale = kept + (latest.min(LEAP * kept) - kept) / *blocks;
            }
        }
    }

    pub fn is_sound(&self, width: usize) -> bool {
        self.scales.len() == width && self.blocks.len() == width
    }
}
