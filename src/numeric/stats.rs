//! Small statistics of plain slices. NaN is a missing value throughout.

use crate::numeric::lanes;

/// The standard deviation of normal noise over its mean absolute value.
pub const SD_PER_DEVIATION: f64 = 1.2533141373155003;

/// A quantile that only sets a scale is known well enough from about this many values.
const SAMPLED: usize = 128;

/// The value below which `share` of `values` lie, or 0 if there are none. It reorders them, and they hold no NaN.
pub fn select(values: &mut [f64], share: f64) -> f64 {
    let Some(mut high) = values.len().checked_sub(1) else { return 0.0 };
    let (mut low, rank) = (0, ((values.len() as f64 * share) as usize).min(high));
    // Quickselect, with a partition that has no branch to mispredict.
    while low < high {
        let pivot = values[low + (high - low) / 2];
        let less = low + move_to_front(&mut values[low..=high], |value| value < pivot);
        if rank < less {
            high = less - 1;
        } else {
            low = less + move_to_front(&mut values[less..=high], |value| value == pivot).max(1);
            if rank < low {
                return pivot;
            }
        }
    }
    values[rank]
}

/// Moves the `values` that are `wanted` to the front, and counts them.
fn move_to_front(values: &mut [f64], wanted: impl Fn(f64) -> bool) -> usize {
    let mut count = 0;
    for at in 0..values.len() {
        let value = values[at];
        values.swap(at, count);
        count += usize::from(wanted(value));
    }
    count
}

/// As [`select`], for the sizes of the present `values`, or of an even sample of them where they are many.
pub fn size_quantile(values: &[f64], share: f64) -> f64 {
    // An odd stride does not keep step with most cycles.
    let stride = (values.len() / SAMPLED) | 1;
    let mut sizes = Vec::with_capacity(values.len() / stride + 1);
    sizes.extend(values.iter().step_by(stride).filter(|value| !value.is_nan()).map(|value| value.abs()));
    select(&mut sizes, share)
}

/// Keeps the `most` items with the highest `scores`, and the earlier of those that tie.
pub fn keep_highest<T>(items: &mut Vec<T>, scores: &[f64], most: usize) {
    if let Some(dropped) = items.len().checked_sub(most).filter(|&dropped| dropped > 0) {
        let highest_dropped = select(&mut scores.to_vec(), (dropped as f64 - 0.5) / scores.len() as f64);
        let mut ties = most.saturating_sub(scores.iter().filter(|&&score| score > highest_dropped).count());
        let mut scores = scores.iter();
        items.retain(|_| match scores.next() {
            Some(&score) if score == highest_dropped && ties > 0 => {
                ties -= 1;
                true
            }
            score => score.is_some_and(|&score| score > highest_dropped),
        });
    }
}

/// The mean absolute value of the present `values`, and their number.
pub fn mean_size(values: &[f64]) -> (f64, f64) {
    let [sum, count] = lanes::sums(values, values, |a, b| [a.abs() & a.simd_eq(b), lanes::Lanes::ONE & a.simd_eq(b)]);
    (sum / count, count)
}

/// The mean distance between the present `values` that are `lag` apart.
pub fn mean_gap(values: &[f64], lag: usize) -> f64 {
    let [sum, pairs] = lanes::sums(&values[lag.min(values.len())..], values, |later, earlier| {
        let gap = (later - earlier).abs();
        [gap & gap.simd_eq(gap), lanes::Lanes::ONE & gap.simd_eq(gap)]
    });
    sum / pairs
}

/// Each value less the one `lag` before it.
pub fn differences(values: &[f64], lag: usize) -> Vec<f64> {
    values.iter().skip(lag).zip(values).map(|(later, earlier)| later - earlier).collect()
}

/// The position of the greatest value, or 0.
pub fn argmax(values: &[f64]) -> usize {
    let top = lanes::extremes(values).1;
    values.iter().position(|&value| value == top).unwrap_or(0)
}

/// Sums over any stretch of a series, which need not start or end on a whole position.
pub struct RunningSums {
    sums: Vec<f64>,
    counts: Vec<f64>,
}

impl RunningSums {
    pub fn new(values: &[f64]) -> Self {
        let (mut sums, mut counts) = (vec![0.0; values.len() + 2], vec![0.0; values.len() + 2]);
        for (at, &value) in values.iter().chain(&[f64::NAN]).enumerate() {
            let (value, count) = if value.is_nan() { (0.0, 0.0) } else { (value, 1.0) };
            (sums[at + 1], counts[at + 1]) = (sums[at] + value, counts[at] + count);
        }
        Self { sums, counts }
    }

    /// The sum and the number of the present values before a `position`, which is moved inside the series.
    fn before(&self, position: f64) -> (f64, f64) {
        let position = lanes::clip(position, 0.0, (self.sums.len() - 2) as f64);
        let (at, part, Self { sums, counts }) = (position as u32 as usize, position - position.floor(), self);
        (sums[at] + part * (sums[at + 1] - sums[at]), counts[at] + part * (counts[at + 1] - counts[at]))
    }

    /// The mean of the present values between two positions.
    pub fn mean(&self, from: f64, to: f64) -> f64 {
        let (from, to) = (self.before(from), self.before(to));
        (to.0 - from.0) / (to.1 - from.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::noise;

    #[test]
    fn select_agrees_with_sorting_when_values_repeat() {
        for length in 1..40 {
            let values: Vec<f64> = noise(length, length as u64).iter().map(|value| (3.0 * value).round()).collect();
            let mut sorted = values.clone();
            sorted.sort_by(f64::total_cmp);
            for (rank, &expected) in sorted.iter().enumerate() {
                assert_eq!(select(&mut values.clone(), (rank as f64 + 0.5) / length as f64), expected);
            }
        }
    }

    #[test]
    fn running_means_take_parts_of_values_and_pass_over_gaps() {
        let sums = RunningSums::new(&[2.0, f64::NAN, 8.0, 5.0]);
        assert_eq!(sums.mean(0.5, 3.0), (1.0 + 8.0) / 1.5);
        assert_eq!(sums.mean(-9.0, 9.0), 5.0);
    }
}
