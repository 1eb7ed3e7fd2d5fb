//! The values that go into figures.

use std::cmp::Ordering;

use arrow_array::{
    Array, ArrowPrimitiveType,
    cast::AsArray,
    types::{
        Decimal32Type, Decimal64Type, Decimal128Type, Float16Type, Float32Type, Float64Type,
        Int8Type, Int16Type, Int32Type, Int64Type, UInt8Type, UInt16Type, UInt32Type, UInt64Type,
    },
};
use arrow_buffer::{NullBuffer, ScalarBuffer};
use arrow_schema::DataType;

use geocell_sort::Record;

use crate::Error;

/// An `i128` without its alignment, which would make what holds it a third larger.
#[derive(Clone, Copy, Debug, Default)]
#[repr(Rust, packed(8))]
pub(crate) struct Wide(pub(crate) i128);

/// One value. A decimal is the whole number of its digits.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Whole(Wide),
    Real(f64),
}

impl Number {
    pub(crate) const fn to_f64(self) -> f64 {
        match self {
            Self::Whole(Wide(whole)) => whole as f64,
            Self::Real(real) => real,
        }
    }

    /// A column with both kinds gives floats, so numbers that round to one float are equal.
    pub(crate) fn compare(self, other: Self) -> Ordering {
        match (self, other) {
            (Self::Whole(Wide(a)), Self::Whole(Wide(b))) => a.cmp(&b),
            _ => self.to_f64().total_cmp(&other.to_f64()),
        }
    }
}

/// Appends a value or its absence to a scratch file's bytes: a tag, and no more than it needs.
pub(crate) fn put(number: Option<Number>, bytes: &mut Vec<u8>) {
    match number {
        None => 0_u8.put(bytes),
        Some(Number::Real(real)) => (1_u8, real.to_bits()).put(bytes),
        Some(Number::Whole(Wide(whole))) => match i64::try_from(whole) {
            Ok(narrow) => (2_u8, narrow.cast_unsigned()).put(bytes),
            Err(_) => (3_u8, whole.cast_unsigned()).put(bytes),
        },
    }
}

/// Takes off the front of `bytes` what [`put`] wrote.
pub(crate) fn take(bytes: &mut &[u8]) -> Option<Number> {
    Some(match u8::take(bytes)? {
        0 => return None,
        1 => Number::Real(f64::from_bits(u64::take(bytes)?)),
        2 => Number::Whole(Wide(u64::take(bytes)?.cast_signed().into())),
        _ => Number::Whole(Wide(u128::take(bytes)?.cast_signed())),
    })
}

/// What kind of numbers a column has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nature {
    Whole,
    /// With so many digits after the point.
    Decimal(i8),
    Real,
}

impl Nature {
    /// A column of text may have whole numbers in one part, and fractions in the next.
    pub(crate) fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            _ if self == other => Some(self),
            (Self::Whole, Self::Real) | (Self::Real, Self::Whole) => Some(Self::Real),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
enum Values {
    Whole(ScalarBuffer<i128>),
    Real(ScalarBuffer<f64>),
}

/// Some rows of a column of numbers. A null or a NaN is a missing value.
#[derive(Clone, Debug)]
pub struct Numbers {
    values: Values,
    nulls: Option<NullBuffer>,
    pub(crate) nature: Nature,
}

impl Numbers {
    /// Takes integers, floats, decimals of up to 128 bits, or Booleans as 0 and 1.
    ///
    /// # Errors
    ///
    /// If the array has another type, or an infinity.
    pub fn new(array: &dyn Array) -> Result<Self, Error> {
        fn whole<T: ArrowPrimitiveType<Native: Into<i128>>>(array: &dyn Array) -> Values {
            Values::Whole(array.as_primitive::<T>().values().iter().map(|&it| it.into()).collect())
        }
        fn real<T: ArrowPrimitiveType<Native: Into<f64>>>(array: &dyn Array) -> Values {
            Values::Real(array.as_primitive::<T>().values().iter().map(|&it| it.into()).collect())
        }
        let values = match array.data_type() {
            DataType::Int8 => whole::<Int8Type>(array),
            DataType::Int16 => whole::<Int16Type>(array),
            DataType::Int32 => whole::<Int32Type>(array),
            DataType::Int64 => whole::<Int64Type>(array),
            DataType::UInt8 => whole::<UInt8Type>(array),
            DataType::UInt16 => whole::<UInt16Type>(array),
            DataType::UInt32 => whole::<UInt32Type>(array),
            DataType::UInt64 => whole::<UInt64Type>(array),
            DataType::Decimal32(..) => whole::<Decimal32Type>(array),
            DataType::Decimal64(..) => whole::<Decimal64Type>(array),
            DataType::Decimal128(..) => whole::<Decimal128Type>(array),
            DataType::Float16 => real::<Float16Type>(array),
            DataType::Float32 => real::<Float32Type>(array),
            DataType::Float64 => real::<Float64Type>(array),
            DataType::Boolean => {
                Values::Whole(array.as_boolean().values().iter().map(i128::from).collect())
            }
            DataType::Null => Values::Whole(vec![0; array.len()].into()),
            other => return Err(Error::Type(other.to_string())),
        };
        let nature = match (array.data_type(), &values) {
            (_, Values::Real(reals)) => {
                let is_infinite = |(row, it): (_, &f64)| it.is_infinite() && array.is_valid(row);
                if reals.iter().enumerate().any(is_infinite) {
                    return Err(Error::Infinite);
                }
                Nature::Real
            }
            (
                &(DataType::Decimal32(_, scale)
                | DataType::Decimal64(_, scale)
                | DataType::Decimal128(_, scale)),
                _,
            ) if scale != 0 => Nature::Decimal(scale),
            _ => Nature::Whole,
        };
        Ok(Self { values, nulls: array.logical_nulls(), nature })
    }

    /// A row's value as a number of points, if it is one.
    pub(crate) fn weight(&self, row: usize) -> Option<u64> {
        match (self.get(row)?, self.nature) {
            (Number::Whole(Wide(whole)), Nature::Whole) => whole.try_into().ok(),
            (Number::Real(real), _) if real >= 0.0 && real.fract() == 0.0 => Some(real as u64),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> Option<Number> {
        match &self.values {
            _ if self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row)) => None,
            Values::Whole(values) => Some(Number::Whole(Wide(values[row]))),
            Values::Real(values) => (!values[row].is_nan()).then(|| Number::Real(values[row])),
        }
    }
}
