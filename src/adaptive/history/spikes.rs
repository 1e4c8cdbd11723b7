//! A Hampel filter: a value is a spike, and is left out, if it lies far from the median of its neighbours.
//!
//! A median of 2L − 1 values follows a step exactly, and passes over a burst of fewer than L.

use serde::{Deserialize, Serialize};

use super::{Bin, Sample};
use crate::adaptive::ablation::Mechanism;
use crate::adaptive::tuning;
use crate::numeric::lanes;
use crate::numeric::lanes::{Lanes, greater, lesser, quick_exp};
use crate::numeric::stats::select;

/// This many of the latest values are judged again when more arrive.
const PROVISIONAL: usize = 16;
/// This many before those are kept as their neighbours, and to measure the usual move.
const CONTEXT: usize = 24;

/// What the filter is told about a channel.
#[derive(Clone, Copy)]
pub struct Cleaning {
    /// The fewest values in a segment, at most [`PROVISIONAL`] / 2.
    pub shortest: usize,
    /// The size of the cycle to take out before judging.
    pub swing: f64,
    /// The step to which the values are rounded, or 0. A move of one step is never a spike.
    pub grain: f64,
}

/// A bin for each value that is kept, and how many of the last may yet be revised.
pub struct Cleaned {
    pub bins: Vec<Bin>,
    pub provisional: usize,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct SpikeFilter {
    pub samples: Vec<Sample>,
    /// How many of the first samples have been judged for good.
    judged: usize,
    /// How far from the median a value may lie.
    pub limit: f64,
}

impl SpikeFilter {
    /// Judges the samples that are new or provisional.
    pub fn clean(&mut self, Cleaning { shortest, swing, grain }: Cleaning) -> Cleaned {
        let (count, first) = (self.samples.len(), self.judged.min(self.samples.len()));
        let values: Vec<f64> = self.samples.iter().map(|s| s.value - swing * f64::from(s.profile)).collect();
        let scales: Vec<f64> = self.samples.iter().map(|s| f64::from(1.0 / s.weight.sqrt())).collect();
        let mut moves: Vec<f64> =
            (1..count).map(|at| (values[at] - values[at - 1]).abs() / greater(scales[at], scales[at - 1])).collect();
        let usual = select(&mut moves, 0.8 - 0.5 / count as f64);
        let firm = count.saturating_sub(PROVISIONAL).max(first);
        // Among the first few values, one spike can pass for the usual move.
        let fading = if first > 0 { quick_exp(-((firm - first) as f64) / tuning::SPIKE_MEMORY) } else { 0.0 };
        let remembered = self.limit * fading;
        self.limit = greater(greater(tuning::SPIKE_LIMIT * usual, remembered), 1.01 * grain);

        let mut cleaned = Cleaned { bins: Vec::with_capacity(count - first), provisional: 0 };
        let mut kept: [Option<usize>; 2] = [None; 2];
        for at in first.saturating_sub(shortest + 1)..count {
            if is_spike(&values, at, shortest, self.limit * scales[at]) && Mechanism::SpikeFilter.is_on() {
                // It still counts as rough, or a rise in spread would be placed late.
                if let Some(last) = cleaned.bins.last_mut().filter(|_| at >= first) {
                    *last = last.roughened(self.limit);
                }
                continue;
            }
            if at >= first {
                if let (Some((a, b)), Some(middle)) = (kept[0].zip(kept[1]), cleaned.bins.last_mut()) {
                    let variance = scales[a] * scales[a] + 4.0 * scales[b] * scales[b] + scales[at] * scales[at];
                    let size = ((values[at] - values[b]) - (values[b] - values[a])).abs() / variance.sqrt();
                    // Clipped, so that a step is not also a burst of spread.
                    *middle = middle.roughened(lesser(size, self.limit));
                }
                cleaned.bins.push(Bin::of(&self.samples[at]));
                cleaned.provisional += usize::from(at >= firm);
            }
            kept = [kept[1], Some(at)];
        }
        let dropped = firm.saturating_sub(CONTEXT);
        self.samples.drain(..dropped);
        self.judged = firm - dropped;
        cleaned
    }

    /// Forgets all that it has judged, and keeps the samples.
    pub fn restart(&mut self) {
        (self.judged, self.limit) = (0, 0.0);
    }
}

fn is_spike(values: &[f64], at: usize, shortest: usize, limit: f64) -> bool {
    let reach = (shortest - 1).min((values.len() - 1) / 2);
    let centre = at.clamp(reach, values.len() - 1 - reach);
    let (value, window) = (values[at], &values[centre - reach..=centre + reach]);
    // Counting the neighbours on each side settles nearly every value, and is quicker than finding their median.
    let [above, below] = lanes::sums(window, window, |other, _| {
        let gap = other - value;
        [gap.simd_gt(Lanes::splat(limit)) & Lanes::ONE, gap.simd_lt(Lanes::splat(-limit)) & Lanes::ONE]
    });
    greater(above, below) > reach as f64 && is_far(values, at, centre, reach, limit)
}

/// Whether the value `at` is far from the median of the window around `centre`, and from the window's own scatter.
fn is_far(values: &[f64], at: usize, centre: usize, reach: usize, limit: f64) -> bool {
    let mut buffer = [0.0; PROVISIONAL];
    let mut median = |centre: usize, from: Option<f64>| {
        let window = &mut buffer[..=2 * reach];
        window.copy_from_slice(&values[centre - reach..=centre + reach]);
        from.into_iter().for_each(|from| window.iter_mut().for_each(|value| *value = (*value - from).abs()));
        select(window, 0.5)
    };
    let middle = median(centre, None);
    // Near an end the window is off centre, so the value may lie anywhere from the median to its extension.
    let inner =
        (if at < centre { centre + 1 } else { centre.saturating_sub(1) }).clamp(reach, values.len() - 1 - reach);
    let extended =
        if at == centre { middle } else { middle + at.abs_diff(centre) as f64 * (middle - median(inner, None)) };
    let distance = greater(lesser(middle, extended) - values[at], values[at] - greater(middle, extended));
    distance > limit && distance > tuning::SPIKE_LIMIT * median(centre, Some(middle))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::samples;

    fn left_out(values: &[f64], shortest: usize) -> Vec<usize> {
        let mut filter = SpikeFilter { samples: samples(values), ..SpikeFilter::default() };
        let kept = filter.clean(Cleaning { shortest, swing: 0.0, grain: 0.0 }).bins;
        (0..values.len()).filter(|&at| kept.iter().all(|bin| bin.index != at as f64)).collect()
    }

    #[test]
    fn a_burst_is_left_out_exactly_when_it_is_shorter_than_a_segment() {
        for (shortest, length) in (2..8).flat_map(|shortest| (1..9).map(move |length| (shortest, length))) {
            let values: Vec<f64> = (0..60).map(|at| if (30..30 + length).contains(&at) { 9.0 } else { 1.0 }).collect();
            let expected = if length < shortest { (30..30 + length).collect() } else { Vec::new() };
            assert_eq!(left_out(&values, shortest), expected, "{length} of {shortest}");
        }
    }

    #[test]
    fn a_steep_line_keeps_its_ends() {
        assert_eq!(left_out(&(0..40).map(f64::from).collect::<Vec<_>>(), 7), []);
    }
}
