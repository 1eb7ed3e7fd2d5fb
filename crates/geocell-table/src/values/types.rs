//! The type of a column of text, for an output that has types.
//!
//! A column gets a type only if that loses nothing of any value: `007` and `+33` are text, and so is a
//! number with more digits than a float has.

use std::{
    borrow::Cow,
    ops::{BitAnd, BitAndAssign},
    sync::Arc,
};

use arrow_array::{ArrayRef, BooleanArray, Float64Array, Int64Array, StringArray, UInt64Array};
use arrow_schema::{DataType, Field};

use super::marks::json_field;
use crate::settings::DecimalMark;

/// The set of types that can hold all values so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Types(u8);

impl Types {
    const BOOLEAN: u8 = 1;
    const SIGNED: u8 = 2;
    const UNSIGNED: u8 = 4;
    const FLOAT: u8 = 8;
    /// Text that is JSON. Beside strings, a list or an object is plain text, so that those gain no quotes.
    pub(crate) const JSON: Self = Self(16);
    pub(crate) const TEXT: Self = Self(32);
    pub(crate) const INTEGERS: Self = Self(Self::SIGNED).or_text();
    /// Every type: the set before any value has been seen.
    pub(crate) const ANY: Self = Self(u8::MAX);

    /// The types of a Boolean or a number.
    pub(crate) fn of(text: &[u8], mark: DecimalMark) -> Self {
        let size = text.strip_prefix(b"-").unwrap_or(text);
        let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (whole, rest) = size.split_at(digits(size));
        Self(match (whole, rest) {
            _ if text.eq_ignore_ascii_case(b"true") || text.eq_ignore_ascii_case(b"false") => {
                Self::BOOLEAN
            }
            ([], b"inf") => Self::FLOAT,
            // Without a sign or a fraction, `12e5` is more likely a code.
            ([] | [b'0', _, ..], _) | (_, [b'e' | b'E', b'0'..=b'9', ..]) => 0,
            (_, []) => parse::<i128>(text).map_or(0, |number| {
                (Self::SIGNED * u8::from(i64::try_from(number).is_ok()))
                    | (Self::UNSIGNED * u8::from(u64::try_from(number).is_ok()))
                    | (Self::FLOAT * u8::from(number.unsigned_abs() <= 1 << 53))
            }),
            _ => {
                let digits = size.iter().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
                let digits = Vec::from_iter(digits.filter(|byte| byte.is_ascii_digit()));
                let [first, last] = [
                    digits.iter().position(|&&digit| digit != b'0'),
                    digits.iter().rposition(|&&digit| digit != b'0'),
                ];
                let fits = first.zip(last).is_none_or(|(first, last)| last - first < 17);
                Self::FLOAT
                    * u8::from(
                        fits && float(text, mark)
                            .is_some_and(|real| real.is_normal() || first.is_none()),
                    )
            }
        })
    }

    /// The types that can hold any value of one of Arrow's. Whether floats can hold integers is left open.
    pub(crate) fn of_arrow(field: &Field) -> Self {
        let types = match field.data_type() {
            _ if field.extension_type_name().is_some() => 0,
            DataType::Null => Self::ANY.0,
            DataType::Boolean => Self::BOOLEAN,
            DataType::UInt64 => Self::UNSIGNED,
            other if other.is_integer() => Self::SIGNED | Self::FLOAT,
            other if other.is_floating() => Self::FLOAT,
            _ => 0,
        };
        Self(types).or_text()
    }

    /// The types of a value of JSON.
    pub(crate) fn of_json(json: &str) -> Self {
        match json.as_bytes() {
            b"null" => Self::ANY,
            [b'"', ..] => Self::TEXT,
            bare => Self(Self::of(bare, DecimalMark::Point).0 | Self::JSON.0).or_text(),
        }
    }

    pub(crate) const fn or_text(self) -> Self {
        Self(self.0 | Self::TEXT.0)
    }

    /// The lowest bit. A column without values is text.
    fn narrowest(self) -> u8 {
        if self == Self::ANY { Self::TEXT.0 } else { self.0 & self.0.wrapping_neg() }
    }

    pub(crate) const fn has_floats(self) -> bool {
        self.0 & Self::FLOAT != 0
    }

    pub(crate) fn is_json(self) -> bool {
        self.narrowest() == Self::JSON.0
    }

    fn data_type(self) -> DataType {
        match self.narrowest() {
            Self::BOOLEAN => DataType::Boolean,
            Self::SIGNED => DataType::Int64,
            Self::UNSIGNED => DataType::UInt64,
            Self::FLOAT => DataType::Float64,
            _ => DataType::Utf8,
        }
    }

    pub(crate) fn field(self, name: &str) -> Field {
        if self.is_json() { json_field(name) } else { Field::new(name, self.data_type(), true) }
    }

    /// `bare` gives the values as they are written, and `text` as the strings that they stand for. What
    /// is not of the type becomes null.
    pub(crate) fn array<'a>(
        self,
        mark: DecimalMark,
        bare: impl Iterator<Item = &'a [u8]>,
        text: impl Iterator<Item = Option<Cow<'a, str>>>,
    ) -> ArrayRef {
        let boolean = |text: &[u8]| parse::<bool>(&text.to_ascii_lowercase());
        match self.data_type() {
            DataType::Boolean => Arc::new(BooleanArray::from_iter(bare.map(boolean))),
            DataType::Int64 => Arc::new(Int64Array::from_iter(bare.map(parse::<i64>))),
            DataType::UInt64 => Arc::new(UInt64Array::from_iter(
                bare.map(|text| parse::<i128>(text).map(|whole| whole as u64)),
            )),
            DataType::Float64 => Arc::new(Float64Array::from_iter(
                bare.map(|text| float(text, mark).filter(|real| !real.is_nan())),
            )),
            _ => Arc::new(StringArray::from_iter(text)),
        }
    }
}

impl BitAnd for Types {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitAndAssign for Types {
    fn bitand_assign(&mut self, other: Self) {
        self.0 &= other.0;
    }
}

fn parse<T: std::str::FromStr>(text: &[u8]) -> Option<T> {
    str::from_utf8(text).ok()?.parse().ok()
}

pub(crate) fn float(text: &[u8], mark: DecimalMark) -> Option<f64> {
    match mark {
        DecimalMark::Point => fast_float2::parse(text).ok(),
        DecimalMark::Comma if text.contains(&b'.') => None,
        DecimalMark::Comma => fast_float2::parse(str::from_utf8(text).ok()?.replace(',', ".")).ok(),
    }
}
