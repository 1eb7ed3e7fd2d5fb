//! Sums without rounding.
//!
//! Adding floats rounds at each step, so the result depends on their order, and with that on how
//! threads happened to share the rows. But every float is a whole number times a power of two. A sum
//! is kept in that form, with the least exponent so far, and is rounded once at the end. That gives
//! the float nearest to the true sum, as Python's `math.fsum` does.
//!
//! 128 bits hold the sum of a million floats that lie within 16 powers of ten. Beyond that the whole
//! number moves to the heap.

use num_bigint::{BigInt, Sign};

use crate::numbers::{Number, Wide};

/// The sum of `count` values.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    value: Value,
    pub(crate) count: u64,
}

/// The exact sum, `digits × 2^exponent`. `digits` is a whole number, in 128 bits for as long as it fits.
#[derive(Clone, Debug)]
enum Value {
    Small { digits: Wide, exponent: i16 },
    Large { digits: Box<BigInt>, exponent: i16 },
}

impl Default for Value {
    fn default() -> Self {
        Self::Small { digits: Wide(0), exponent: 0 }
    }
}

/// A finite number as `digits × 2^exponent`.
#[inline]
fn split(number: Number) -> (i128, i16) {
    match number {
        Number::Whole(Wide(whole)) => (whole, 0),
        Number::Real(0.0) => (0, 0),
        Number::Real(real) => {
            // An `f64` stores 52 bits of fraction, under an implicit 1 unless it is subnormal (`biased` is
            // 0). Its exponent is biased by 1023, and reading the fraction as a whole number takes off 52
            // more: hence 1075.
            let (fraction, biased) = (real.to_bits() % (1 << 52), real.abs().to_bits() >> 52);
            let digits = i128::from(fraction | u64::from(biased > 0) << 52);
            (if real < 0.0 { -digits } else { digits }, biased.max(1) as i16 - 1075)
        }
    }
}

/// `digits × 2^places`, if that fits.
#[inline]
fn shifted(digits: i128, places: i16) -> Option<i128> {
    let result = digits.unbounded_shl(places as u32);
    (result.unbounded_shr(places as u32) == digits).then_some(result)
}

impl Sum {
    #[inline]
    pub(crate) fn add(&mut self, number: Number) {
        let (more, power) = split(number);
        self.count += 1;
        self.add_digits(more, power);
    }

    /// Adds a value so many times.
    pub(crate) fn add_times(&mut self, number: Number, times: u64) {
        let (more, power) = split(number);
        self.count = self.count.saturating_add(times);
        match more.checked_mul(times.into()) {
            Some(product) => self.add_digits(product, power),
            None => self.add_on_the_heap(BigInt::from(more) * times, power),
        }
    }

    #[inline]
    fn add_digits(&mut self, more: i128, power: i16) {
        if let Value::Small { digits, exponent } = &mut self.value
            && let least = power.min(*exponent)
            && let Some(own) = shifted(digits.0, *exponent - least)
            && let Some(sum) = shifted(more, power - least).and_then(|it| it.checked_add(own))
        {
            (*digits, *exponent) = (Wide(sum), least);
        } else {
            self.add_on_the_heap(more, power);
        }
    }

    #[cold]
    fn add_on_the_heap(&mut self, more: impl Into<BigInt>, power: i16) {
        let (own, exponent) = match std::mem::take(&mut self.value) {
            Value::Small { digits, exponent } => ({ digits.0 }.into(), exponent),
            Value::Large { digits, exponent } => (*digits, exponent),
        };
        let least = power.min(exponent);
        let digits = (own << (exponent - least)) + (more.into() << (power - least));
        self.value = Value::Large { digits: Box::new(digits), exponent: least };
    }

    /// The sum of whole numbers, if it fits.
    pub(crate) fn to_whole(&self) -> Option<i128> {
        match &self.value {
            Value::Small { digits, .. } => Some(digits.0),
            Value::Large { digits, .. } => i128::try_from(&**digits).ok(),
        }
    }

    /// The sum, rounded to a float, over `divisor`. The division comes before the scaling by `2^exponent`,
    /// so a mean is finite even where the sum would overflow.
    pub(crate) fn over(&self, divisor: f64) -> f64 {
        match self.value {
            Value::Small { digits, exponent } => {
                libm::scalbn(digits.0 as f64 / divisor, exponent.into())
            }
            Value::Large { ref digits, exponent } => {
                // Only the top 126 bits are converted. To round correctly it is enough to know whether any
                // dropped bit is set, and that is recorded in the lowest bit kept (a sticky bit).
                let dropped = digits.bits().saturating_sub(126);
                let kept = u128::try_from(digits.magnitude() >> dropped).unwrap_or_default();
                let kept =
                    kept | u128::from(digits.trailing_zeros().is_some_and(|it| it < dropped));
                let size =
                    libm::scalbn(kept as f64 / divisor, i32::from(exponent) + dropped as i32);
                if digits.sign() == Sign::Minus { -size } else { size }
            }
        }
    }
}
