//! Noise measured from the differences between points, which an offset, a few steps and a few spikes do not move.

use crate::lanes::{self, Lanes};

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
        Self { drift: self.median(), ..self }
    }

    /// Taken over an odd number of differences, so that negating the values negates it exactly.
    fn median(&self) -> f64 {
        let mut buffer = [0.0; SAMPLE];
        let sample = self.sample(&mut buffer, |difference| difference);
        let odd = &sample[..sample.len() - usize::from(sample.len().is_multiple_of(2))];
        ranked(odd, odd.len() / 2)
    }

    /// The standard deviation of the independent noise that would differ by this much.
    pub fn noise(&self) -> f64 {
        let mut buffer = [0.0; SAMPLE];
        let sizes = self.sample(&mut buffer, f64::abs);
        // The top two are passed over even in a small sample, since one wild value spoils two differences.
        let clip = CLIP * top_four(sizes)[(sizes.len().div_ceil(8).max(3) - 1).min(sizes.len() - 1)];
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
        let (per_clip, count) = (1.0 / clip, self.later.len() - 1);
        let sizes = |from: usize| {
            let pairs = lanes::read(&self.later[from..from + count]).zip(lanes::read(&self.earlier[from..]));
            pairs.map(move |(a, b)| ((a - b - self.drift) * per_clip).fast_min(Lanes::ONE).fast_max(-Lanes::ONE))
        };
        let add = |(squares, products), (size, next): (Lanes, Lanes)| (squares + size * size, products + size * next);
        let (squares, products): (Lanes, Lanes) =
            sizes(0).zip(sizes(1)).fold((Lanes::splat(f64::EPSILON), Lanes::ZERO), add);
        products.reduce_add() / squares.reduce_add()
    }

    #[inline(always)]
    fn sample<'b>(&self, sample: &'b mut [f64; SAMPLE], measure: impl Fn(f64) -> f64) -> &'b [f64] {
        // An odd stride does not fall in step with the commonest periods.
        let stride = self.later.len().div_ceil(SAMPLE) | 1;
        let count = self.later.len().div_ceil(stride);
        for (nth, slot) in sample[..count].iter_mut().enumerate() {
            *slot = measure(self.later[nth * stride] - self.earlier[nth * stride] - self.drift);
        }
        &sample[..count]
    }
}

/// The four greatest of some sizes, greatest first.
fn top_four(sizes: &[f64]) -> [f64; 4] {
    // Vectors compare without branching, where engines may not for single numbers.
    let insert = |[a, b, c, d]: [Lanes; 4], &size: &f64| {
        let size = Lanes::splat(size);
        [a.fast_max(size), b.fast_max(a.fast_min(size)), c.fast_max(b.fast_min(size)), d.fast_max(c.fast_min(size))]
    };
    sizes.iter().fold([Lanes::ZERO; 4], insert).map(lanes::first)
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
        assert_eq!(top_four(&values), [9.0, 5.0, 3.0, 3.0]);
        assert_eq!(ranks, [-1.0, 0.0, 3.0, 3.0, 3.0, 5.0, 9.0]);
    }
}
