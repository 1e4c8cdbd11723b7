//! Noise measured from the differences between points, which an offset, a few steps and a few spikes do not move.

use crate::lanes::{self, Lanes, greater, lesser};

/// Quantiles are read from a sample of at most this many differences.
const SAMPLE: usize = 32;
/// Differences are clipped at this multiple of their seventh octile.
const CLIP: f64 = 2.0;

/// The differences between the values that lie `lag` apart, less a `drift`.
#[derive(Clone, Copy)]
pub struct Differences<'a> {
    later: &'a [f64],
    earlier: &'a [f64],
    drift: f64,
}

impl<'a> Differences<'a> {
    /// There must be more than `lag` values.
    pub fn new(values: &'a [f64], lag: usize) -> Self {
        Self { later: &values[lag..], earlier: values, drift: 0.0 }
    }

    /// Takes off the median difference, so that a steady trend is not read as noise.
    pub fn detrended(self) -> Self {
        Self { drift: self.quantile(|difference| difference, |count| count / 2), ..self }
    }

    /// The standard deviation of the independent noise that would differ by this much.
    pub fn noise(&self) -> f64 {
        // The top two are passed over even in a small sample, since one wild value spoils two differences.
        let clip = CLIP * self.quantile(f64::abs, |count| (count * 7 / 8).min(count.saturating_sub(3)));
        if clip < f64::MIN_POSITIVE {
            return 0.0;
        }
        let (clip, per_clip) = (clip.min(f64::MAX), 1.0 / clip.min(f64::MAX));
        let [squares] = lanes::sums(self.later, self.earlier, |later, earlier| {
            let size = ((later - earlier - self.drift).abs() * per_clip).fast_min(Lanes::ONE);
            [size * size]
        });
        clip * (squares / (2 * self.later.len()) as f64).sqrt()
    }

    /// The correlation of each difference with the next, with all clipped at `clip`.
    pub fn correlation(&self, clip: f64) -> f64 {
        let (mut squares, mut products, mut previous, per_clip) = (f64::EPSILON, 0.0, 0.0, 1.0 / clip);
        for (later, earlier) in self.later.iter().zip(self.earlier) {
            let size = lesser(greater((later - earlier - self.drift) * per_clip, -1.0), 1.0);
            (squares, products, previous) = (squares + size * size, products + size * previous, size);
        }
        products / squares
    }

    #[inline(always)]
    fn quantile(&self, measure: impl Fn(f64) -> f64, rank: impl Fn(usize) -> usize) -> f64 {
        // An odd stride does not fall in step with the commonest periods.
        let stride = self.later.len().div_ceil(SAMPLE) | 1;
        let count = self.later.len().div_ceil(stride);
        let mut sample = [0.0; SAMPLE];
        for (nth, slot) in sample[..count].iter_mut().enumerate() {
            *slot = measure(self.later[nth * stride] - self.earlier[nth * stride] - self.drift);
        }
        ranked(&sample[..count], rank(count))
    }
}

/// The value that would be at `rank` if `values` were sorted. On so few, counting beats a sort's mispredicted branches.
fn ranked(values: &[f64], rank: usize) -> f64 {
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for &value in values {
        if value > low && value < high {
            let [below] = lanes::sums(values, values, |other, _| [other.simd_lt(Lanes::splat(value)) & Lanes::ONE]);
            if below <= rank as f64 { low = value } else { high = value }
        }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_agree_with_sorting() {
        let values = [5.0, -1.0, 3.0, 3.0, 9.0, 0.0, 3.0];
        let ranks: Vec<f64> = (0..7).map(|rank| ranked(&values, rank)).collect();
        assert_eq!(ranks, [-1.0, 0.0, 3.0, 3.0, 3.0, 5.0, 9.0]);
    }
}
