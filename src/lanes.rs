//! Plain slices read as SIMD vectors. Arrays that are read this way are padded to a whole number of vectors.

pub use wide::f64x2 as Lanes;

pub const LANES: usize = 2;

/// The length that holds `count` values in whole vectors.
pub fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES)
}

/// The whole vectors of `values`.
#[inline(always)]
pub fn read(values: &[f64]) -> impl Iterator<Item = Lanes> {
    values.as_chunks().0.iter().map(|&chunk| Lanes::from(chunk))
}

/// The whole vectors of `values`, to write to.
#[inline(always)]
pub fn write(values: &mut [f64]) -> impl Iterator<Item = &mut [f64; LANES]> {
    values.as_chunks_mut().0.iter_mut()
}

/// The lesser of two numbers, in one instruction: `f64::min` pays to handle NaN.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The greater of two numbers, in one instruction.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

/// The natural logarithm of a positive number to within 1e-5, several times faster than the exact one.
#[inline(always)]
pub fn quick_ln(value: f64) -> f64 {
    let bits = value.to_bits();
    let exponent = (bits >> 52) as i32 - 1023;
    let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
    // The series for 2 artanh, about √2.
    let x = (mantissa - core::f64::consts::SQRT_2) / (mantissa + core::f64::consts::SQRT_2);
    (f64::from(exponent) + 0.5) * core::f64::consts::LN_2 + x * (2.0 + x * x * (2.0 / 3.0 + x * x * 0.4))
}
