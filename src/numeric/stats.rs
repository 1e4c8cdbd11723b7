//! Small statistics of plain slices. NaN is a missing value throughout.

use crate::numeric::lanes::{self, Lanes};

/// The standard deviation of normal noise over its mean absolute value.
pub const SD_PER_DEVIATION: f64 = 1.2533141373155003;

/// A quantile that only sets a scale is known well enough from about this many values.
const SAMPLED: usize = 80;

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

/// Sorts some `items` by a `number` of each, and keeps ties in order.
pub fn sort_by_number<T: Clone>(items: &mut [T], number: impl Fn(&T) -> f64) {
    if !items.is_sorted_by_key(&number) {
        let numbers: Vec<f64> = items.iter().map(number).collect();
        let sorted: Vec<T> = order(&numbers).into_iter().map(|nth| items[nth].clone()).collect();
        items.clone_from_slice(&sorted);
    }
}

/// The positions of the `numbers`, from the least up. This is the only sort, as each one adds 6 kB to the wasm.
#[inline(never)]
fn order(numbers: &[f64]) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..numbers.len()).collect();
    positions.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
    positions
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
    let [sum, count] = lanes::sums(values, values, |a, b| [a.abs() & a.simd_eq(b), Lanes::ONE & a.simd_eq(b)]);
    (sum / count, count)
}

/// The mean distance between the present `values` that are `lag` apart.
pub fn mean_gap(values: &[f64], lag: usize) -> f64 {
    let [sum, pairs] = lanes::sums(&values[lag.min(values.len())..], values, |later, earlier| {
        let gap = (later - earlier).abs();
        [gap & gap.simd_eq(gap), Lanes::ONE & gap.simd_eq(gap)]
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
pub struct RunningSums(
    /// The sum and the number of the present values before each position, and once more.
    Vec<Lanes>,
);

impl RunningSums {
    pub fn new(values: &[f64]) -> Self {
        let (mut sums, mut total) = (vec![Lanes::ZERO; values.len() + 2], Lanes::ZERO);
        for (sum, &value) in sums[1..].iter_mut().zip(values) {
            total += Lanes::from([value, 1.0]) & Lanes::splat(value).simd_eq(value);
            *sum = total;
        }
        sums[values.len() + 1] = total;
        Self(sums)
    }

    /// Those before a `position`, which is moved inside the series.
    fn before(&self, position: f64) -> Lanes {
        let position = lanes::clip(position, 0.0, (self.0.len() - 2) as f64);
        let at = position as i32 as usize;
        self.0[at] + (self.0[at + 1] - self.0[at]) * (position - position.floor())
    }

    /// The mean of the present values between two positions.
    pub fn mean(&self, from: f64, to: f64) -> f64 {
        mean(self.before(to) - self.before(from))
    }

    /// The mean of each whole stretch of this `width`, in order. It is far quicker than asking for each.
    pub fn means(&self, width: f64) -> Vec<f64> {
        let (later, part) = (self.0.get(width as usize..).unwrap_or_default(), width - width.floor());
        later.windows(2).zip(&self.0).map(|(end, start)| mean(end[0] + (end[1] - end[0]) * part - start)).collect()
    }
}

fn mean(totals: Lanes) -> f64 {
    let [sum, count] = totals.to_array();
    sum / count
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
    fn sorting_keeps_ties_in_order() {
        let mut items = [(2.0, 'a'), (-1.0, 'b'), (2.0, 'c'), (0.5, 'd'), (-1.0, 'e')];
        sort_by_number(&mut items, |item| item.0);
        assert_eq!(items.map(|item| item.1), ['b', 'e', 'd', 'a', 'c']);
    }

    #[test]
    fn running_means_take_parts_of_values_and_pass_over_gaps() {
        let sums = RunningSums::new(&[2.0, f64::NAN, 8.0, 5.0]);
        assert_eq!(sums.mean(0.5, 3.0), (1.0 + 8.0) / 1.5);
        assert_eq!(sums.mean(-9.0, 9.0), 5.0);
    }
}
