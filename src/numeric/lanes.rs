//! Plain slices read as SIMD vectors. The order of every sum is fixed here, so all builds give the same results.

use wide::bytemuck::cast;
pub use wide::f64x2 as Lanes;
use wide::{f32x4, i32x4, u64x2};

pub const LANES: usize = 2;

/// The length that holds `count` values in whole vectors.
pub fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES)
}

/// The whole vectors of `values`.
pub fn read(values: &[f64]) -> impl Iterator<Item = Lanes> {
    values.as_chunks().0.iter().map(|&chunk| Lanes::from(chunk))
}

/// The whole vectors of `values`, to write to.
pub fn write(values: &mut [f64]) -> impl Iterator<Item = &mut [f64; LANES]> {
    values.as_chunks_mut().0.iter_mut()
}

/// Several sums at once, of `terms` over the pairs that `a` and `b` make. The slices need no padding.
pub fn sums<const N: usize>(a: &[f64], b: &[f64], terms: impl Fn(Lanes, Lanes) -> [Lanes; N]) -> [f64; N] {
    let mut totals = [Lanes::ZERO; N];
    let mut add = |terms: [Lanes; N], mask: Lanes| (0..N).for_each(|nth| totals[nth] += terms[nth] & mask);
    let (count, both) = (a.len().min(b.len()), Lanes::from_bits(u64x2::splat(u64::MAX)));
    let ((a, a_rest), (b, b_rest)) = (a[..count].as_chunks::<4>(), b[..count].as_chunks::<4>());
    // Two vectors a turn, since engines do not unroll loops.
    for (a, b) in a.iter().zip(b) {
        add(terms([a[0], a[1]].into(), [b[0], b[1]].into()), both);
        add(terms([a[2], a[3]].into(), [b[2], b[3]].into()), both);
    }
    for (&a, &b) in a_rest.iter().zip(b_rest) {
        add(terms(a.into(), b.into()), Lanes::from_bits(u64x2::from([u64::MAX, 0])));
    }
    totals.map(Lanes::reduce_add)
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sums(a, b, |a, b| [a * b])[0]
}

/// How many of `values` are not NaN.
pub fn count_present(values: &[f64]) -> usize {
    sums(values, values, |a, b| [a.simd_eq(b) & Lanes::ONE])[0] as usize
}

/// The least and the greatest of `values`, which need no padding. NaN is passed over.
pub fn extremes(values: &[f64]) -> (f64, f64) {
    let (mut low, mut negated_high) = ([Lanes::splat(f64::INFINITY); 2], [Lanes::splat(f64::INFINITY); 2]);
    let mut take = |half: usize, next: Lanes| {
        (low[half], negated_high[half]) =
            (ignoring_nan_min(low[half], next), ignoring_nan_min(negated_high[half], -next));
    };
    let (chunks, rest) = values.as_chunks::<4>();
    for &[a, b, c, d] in chunks {
        take(0, [a, b].into());
        take(1, [c, d].into());
    }
    rest.iter().for_each(|&value| take(0, value.into()));
    let reduce = |[a, b]: [Lanes; 2]| {
        let [even, odd] = a.fast_min(b).to_array();
        lesser(even, odd)
    };
    (reduce(low), -reduce(negated_high))
}

/// The position and the value of the least of some numbers, to 11 digits. With none below infinity, they are 0 and that.
pub fn least(values: impl Iterator<Item = Lanes>) -> (usize, f64) {
    // Each value carries its position in its lowest bits, so one minimum finds both. Infinity turns to NaN, and loses.
    const POSITION: u64 = (1 << 14) - 1;
    let (mut best, mut positions) = (Lanes::splat(f64::INFINITY), u64x2::from([0, 1]));
    for value in values {
        let tagged = Lanes::from_bits((value.to_bits() & u64x2::splat(!POSITION)) | positions);
        (best, positions) = (ignoring_nan_min(best, tagged), positions + u64x2::splat(LANES as u64));
    }
    let [even, odd] = best.to_array();
    let bits = lesser(even, odd).to_bits();
    ((bits & POSITION) as usize, f64::from_bits(bits & !POSITION))
}

/// The lesser in each lane, and `kept` where `other` is NaN. Targets differ on that, in `fast_min`.
fn ignoring_nan_min(kept: Lanes, other: Lanes) -> Lanes {
    if cfg!(target_feature = "simd128") { kept.fast_min(other) } else { other.simd_lt(kept).select(other, kept) }
}

fn ignoring_nan_max(kept: Lanes, other: Lanes) -> Lanes {
    if cfg!(target_feature = "simd128") { kept.fast_max(other) } else { kept.simd_lt(other).select(other, kept) }
}

/// The lesser of two numbers, in one instruction: `f64::min` pays to handle NaN.
pub fn lesser(a: f64, b: f64) -> f64 {
    ignoring_nan_min(a.into(), b.into()).to_array()[0]
}

/// The greater of two numbers, in one instruction.
pub fn greater(a: f64, b: f64) -> f64 {
    ignoring_nan_max(a.into(), b.into()).to_array()[0]
}

/// `value`, moved inside the bounds. Unlike `f64::clamp` it never panics, and NaN stays NaN.
pub fn clip(value: f64, low: f64, high: f64) -> f64 {
    ignoring_nan_min(ignoring_nan_max(value.into(), low.into()), high.into()).to_array()[0]
}

/// e to a `power`, to within 1e-5 of itself. It is 0 for NaN, and the power is held within ±700.
pub fn quick_exp(power: f64) -> f64 {
    if power > -700.0 {
        let twos = (lesser(power, 700.0) * core::f64::consts::LOG2_E).round_ties_even();
        let x = lesser(power, 700.0) - twos * core::f64::consts::LN_2;
        let series = 1.0 + x * (1.0 + x * (1.0 / 2.0 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0)))));
        series * f64::from_bits(((twos as i32 + 1023) as u64) << 52)
    } else {
        0.0
    }
}

/// The natural logarithm of a positive number to within 1e-5, several times faster than the exact one.
pub fn quick_ln(value: f64) -> f64 {
    let bits = value.to_bits();
    let exponent = (bits >> 52) as i32 - 1023;
    let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
    // The series for 2 artanh, about √2.
    let x = (mantissa - core::f64::consts::SQRT_2) / (mantissa + core::f64::consts::SQRT_2);
    (f64::from(exponent) + 0.5) * core::f64::consts::LN_2 + x * (2.0 + x * x * (2.0 / 3.0 + x * x * 0.4))
}

/// The natural logarithms of positive numbers, to within 1e-3.
pub fn rough_logs(values: f32x4) -> f32x4 {
    let linear = linear_log2(values);
    let part = linear - linear.floor();
    (linear + part * (1.0 - part) * (0.4229 - 0.1592 * part)) * core::f32::consts::LN_2
}

/// The logarithms to base 2 at each power of two, joined by straight lines. That is what a float's bits are.
pub fn linear_log2(values: f32x4) -> f32x4 {
    (cast::<_, i32x4>(values) - cast::<_, i32x4>(f32x4::ONE)).round_float() * (1.0 / (1 << 23) as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rough_logs_are_close_to_the_exact_ones() {
        for value in (-200..200).map(|step| libm::powf(1.37, step as f32)) {
            assert!((rough_logs(value.into()).to_array()[0] - libm::logf(value)).abs() < 1e-3, "{value}");
        }
    }

    #[test]
    fn quick_ln_is_close_to_the_exact_one() {
        for value in (-2000..2000).map(|step| libm::pow(1.37, f64::from(step))) {
            assert!((quick_ln(value) - libm::log(value)).abs() < 1e-5, "{value}");
        }
    }

    #[test]
    fn quick_exp_is_close_to_the_exact_one() {
        for power in (-2000..2000).map(|step| 0.337 * f64::from(step)) {
            assert!((quick_exp(power) / libm::exp(power) - 1.0).abs() < 1e-5, "{power}");
        }
    }

    #[test]
    fn reductions_take_in_an_odd_last_value() {
        let values = [3.0, 1.0, 4.0, 1.5, -9.0];
        assert_eq!(sums(&values, &values, |a, b| [a, a * b]), [0.5, 109.25]);
        assert_eq!(extremes(&values), (-9.0, 4.0));
        assert_eq!(least(read(&[f64::NAN, 2.0, 1.0, 5.0])), (2, 1.0));
    }
}
