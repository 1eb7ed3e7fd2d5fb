//! Trigonometry in degrees, on every lane of a vector.

use fearless_simd::prelude::*;

/// The Taylor series of the sine (`first` = 1) or cosine (`first` = 0) of an angle in degrees, as
/// coefficients of the angle's square. At 90°, the first term left out is below 4e-15.
const fn taylor(first: usize) -> [f64; 10] {
    const DEGREE: f64 = 1_f64.to_radians();
    let mut terms = [if first == 1 { DEGREE } else { 1.0 }; 10];
    let mut k = 1;
    while k < terms.len() {
        let power = first + 2 * k;
        terms[k] = -terms[k - 1] * DEGREE * DEGREE / (power * (power - 1)) as f64;
        k += 1;
    }
    terms
}

/// Returns the sine and cosine of angles within ±90°, to within 5e-15.
#[inline(always)]
pub(crate) fn sin_cos<S: Simd, V: SimdFloat<S, Element = f64>>(degrees: V) -> (V, V) {
    let square = degrees * degrees;
    let sin = degrees * polynomial::<FUSED, S, V>(square, &const { taylor(1) });
    (sin, polynomial::<FUSED, S, V>(square, &const { taylor(0) }))
}

/// `(atan(t) / t - 1) / t²` as a polynomial in `t²`: its Chebyshev fit for `|t| ≤ tan 22.5°`. It
/// leaves a relative error of 1.5e-16 in the arctangent.
const ATAN: [f64; 10] = [
    -0.333_333_333_333_332_5,
    0.199_999_999_998_984_07,
    -0.142_857_142_660_966_2,
    0.111_111_096_365_343_61,
    -0.090_908_525_571_760_49,
    0.076_910_551_583_931_5,
    -0.066_496_136_952_916_69,
    0.057_363_321_659_076_43,
    -0.044_833_346_222_728_86,
    0.022_750_526_993_361_67,
];

/// Returns the angle from the x axis to `(x, y)`, within ±180°. The sign of a zero is ignored, so
/// the negative x axis is at 180° and the origin at 0°. Multiples of 45° are exact.
#[inline(always)]
pub(crate) fn atan2<S: Simd, V: SimdFloat<S, Element = f64>>(y: V, x: V) -> V {
    let simd = x.token();
    let (short, long) = (x.abs().min(y.abs()), x.abs().max(y.abs()).max(f64::MIN_POSITIVE));

    // Measure from the nearer side of the octant: its axis, or its diagonal.
    let from_diagonal = short.simd_gt(long * (core::f64::consts::SQRT_2 - 1.0));
    let t = from_diagonal.select(short - long, short) / from_diagonal.select(short + long, long);
    let radians = t + t * (t * t) * polynomial::<PORTABLE, S, V>(t * t, &ATAN);
    let start = from_diagonal.select(V::splat(simd, 45.0), V::splat(simd, 0.0));
    let octant = start + radians * 1_f64.to_degrees();

    let quadrant = y.abs().simd_gt(x.abs()).select(V::splat(simd, 90.0) - octant, octant);
    let half = x.simd_lt(0.0).select(V::splat(simd, 180.0) - quadrant, quadrant);
    half.copysign(y + 0.0)
}

/// Fuse multiplications with additions where the processor can: faster, but its last bit varies.
const FUSED: bool = true;
/// Round every operation: the same bits on every processor.
const PORTABLE: bool = false;

/// Estrin's scheme: pairs of terms, then pairs of pairs, so that few operations wait for each other.
#[inline(always)]
fn polynomial<const FUSE: bool, S: Simd, V: SimdFloat<S, Element = f64>>(
    x: V,
    terms: &[f64; 10],
) -> V {
    let mut sums = [x; 5];
    for (sum, &[even, odd]) in sums.iter_mut().zip(terms.as_chunks().0) {
        *sum = mul_add::<FUSE, S, V>(x, V::splat(x.token(), odd), V::splat(x.token(), even));
    }
    let ([a, b, c, d, e], x2) = (sums, x * x);
    let (low, high) = (mul_add::<FUSE, S, V>(x2, b, a), mul_add::<FUSE, S, V>(x2, d, c));
    mul_add::<FUSE, S, V>(x2 * x2, mul_add::<FUSE, S, V>(x2 * x2, e, high), low)
}

#[inline(always)]
fn mul_add<const FUSE: bool, S: Simd, V: SimdFloat<S, Element = f64>>(a: V, b: V, c: V) -> V {
    if FUSE { a.mul_add(b, c) } else { a * b + c }
}
