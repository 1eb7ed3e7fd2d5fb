//! A column of numbers, for figures.
//!
//! `1,234` is a thousand or so in English and a little over one in German, and `1.234` the reverse.
//! Any other spelling shows which of its marks is the decimal one, and so tells how to read those two.

use std::sync::Arc;

use arrow_array::{
    Array, ArrayRef, Decimal128Array, Float64Array, Int64Array,
    cast::AsArray,
    types::{Float32Type, Float64Type, Int64Type},
};
use arrow_schema::DataType;

use crate::{
    DecimalMark, Flags,
    head::Head,
    log::Count,
    rows::{Problem, Rows},
};

impl DecimalMark {
    pub(crate) const fn char(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// The mark that all of some texts agree on, of those that are numbers and show theirs.
    pub(crate) fn shown_by<'a>(texts: impl IntoIterator<Item = &'a String>) -> Option<Self> {
        let mut marks = texts.into_iter().filter_map(|text| {
            let mark = if text.rfind(',') > text.rfind('.') { Self::Comma } else { Self::Point };
            let has_fraction =
                matches!(parse(text, None), Ok(Parsed { number: Number::Real(_), .. }));
            (has_fraction && text.contains(mark.char()) && !is_ambiguous(text)).then_some(mark)
        });
        let first = marks.next()?;
        marks.all(|mark| mark == first).then_some(first)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Number {
    Whole(i128),
    Real(f64),
}

#[derive(Debug, PartialEq)]
struct Parsed {
    number: Number,
    /// Whether an ambiguous mark was taken as one between thousands.
    is_guess: bool,
}

/// Whether a text has one mark, with one to three digits before it and three after.
fn is_ambiguous(text: &str) -> bool {
    let is_digits = |it: &str| it.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['-', '+']).split_once([',', '.']).is_some_and(|(whole, rest)| {
        matches!((whole.as_bytes(), rest.len()), ([b'1'..=b'9', ..], 3))
            && whole.len() <= 3
            && is_digits(whole)
            && is_digits(rest)
    })
}

/// A number as a program writes it.
#[inline]
fn parse_plain(text: &[u8]) -> Option<Number> {
    let real = fast_float2::parse(text).ok().filter(|it: &f64| it.is_finite())?;
    if !text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'+')) {
        Some(Number::Real(real))
    } else if text.len() <= 15 {
        Some(Number::Whole((real as i64).into()))
    } else {
        let whole = str::from_utf8(text).ok()?.parse().ok().filter(|_| real.abs() < 1e38);
        Some(whole.map_or(Number::Real(real), Number::Whole))
    }
}

fn parse(text: &str, mark: Option<DecimalMark>) -> Result<Parsed, &'static str> {
    const NO_NUMBER: &str = "is not a number";
    let text = match text {
        "true" | "True" | "TRUE" => "1".into(),
        "false" | "False" | "FALSE" => "0".into(),
        _ => text.replace('−', "-"),
    };
    let last =
        text.chars().rfind(|it| ",.".contains(*it)).filter(|&it| text.matches(it).count() == 1);
    let decimal = match (last, mark) {
        _ if !is_ambiguous(&text) => last,
        (Some(','), None) => {
            return Err(
                "may have a decimal comma, or one between thousands: say which with --decimal-mark point|comma",
            );
        }
        _ => last.filter(|&last| mark.is_none_or(|it| it.char() == last)),
    };
    let (whole, fraction) =
        decimal.and_then(|it| text.split_once(it)).map_or((&*text, None), |(a, b)| (a, Some(b)));
    let groups = Vec::from_iter(whole.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}']));
    // Groups have three digits, but in India all except the last have two: 12,34,567.
    let is_grouped = |first: &str, middle: &[&str], last: &str| {
        (1..=3).contains(&first.trim_start_matches(['-', '+']).len())
            && middle.iter().all(|it| it.len() == middle[0].len() && (2..=3).contains(&it.len()))
            && last.len() == 3
    };
    if matches!(groups[..], [first, ref middle @ .., last] if !is_grouped(first, middle, last)) {
        return Err(NO_NUMBER);
    }
    let plain = groups.concat() + &fraction.map(|it| format!(".{it}")).unwrap_or_default();
    let number = parse_plain(plain.as_bytes()).ok_or(NO_NUMBER)?;
    Ok(Parsed { number, is_guess: is_ambiguous(&text) && decimal.is_none() })
}

pub(crate) struct NumberColumn {
    pub(crate) column: usize,
    pub(crate) name: String,
    mark: Option<DecimalMark>,
    is_mark_given: bool,
}

impl NumberColumn {
    pub(crate) fn find(head: &dyn Head, name: &str, flags: &Flags) -> anyhow::Result<Self> {
        let column = head.column(name)?;
        let mark = flags.decimal_mark.or_else(|| head.decimal_mark(column));
        Ok(Self {
            column,
            name: head.names()[column].clone(),
            mark,
            is_mark_given: flags.decimal_mark.is_some(),
        })
    }

    /// Returns finite numbers, or null or NaN. Only the rows that `counts` can be at fault.
    pub(crate) fn read(
        &self,
        rows: &Rows<'_>,
        at: usize,
        counts: &dyn Fn(usize) -> bool,
    ) -> anyhow::Result<ArrayRef> {
        let (values, log) = (&rows.columns[at], rows.request.log);
        if let Some(array) = values.as_array().filter(|it| is_fit(it)) {
            let nulls = array.logical_nulls().filter(|it| it.null_count() > 0);
            let missing = nulls
                .map_or(0, |it| (!it.inner()).set_indices().filter(|&row| counts(row)).count());
            log.add(Count::MissingNumbers(self.name.clone()), missing as u64);
            return Ok(array.clone());
        }

        let floats = values.as_array().and_then(|it| widened(it));
        let (mut scratch, [mut missing, mut invalid, mut guessed]) = (Vec::new(), [0; 3]);
        let mut number = |row: usize| {
            let plain = match &floats {
                Some(it) => Some(it.value(row))
                    .filter(|real| it.is_valid(row) && real.is_finite())
                    .map(Number::Real),
                None => parse_plain(values.bytes(row, &mut scratch)).filter(|it| {
                    matches!(it, Number::Whole(_)) || self.mark != Some(DecimalMark::Comma)
                }),
            };
            if plain.is_some() || !counts(row) {
                return anyhow::Ok(plain);
            }
            match values.text(row).map(|text| (parse(&text, self.mark), text)) {
                None => missing += 1,
                Some((Ok(Parsed { number, is_guess }), _)) => {
                    guessed += u64::from(is_guess && !self.is_mark_given);
                    return Ok(Some(number));
                }
                Some((Err(cause), text)) => {
                    rows.reject(row, &Problem::of(at, &text, cause)).map(|()| invalid += 1)?;
                }
            }
            Ok(None)
        };
        let numbers = (0..rows.len).map(&mut number).collect::<anyhow::Result<Vec<_>>>()?;
        log.add(Count::MissingNumbers(self.name.clone()), missing);
        log.add(Count::InvalidNumbers(self.name.clone()), invalid);
        log.add(Count::GroupedNumbers(self.name.clone()), guessed);
        Ok(to_array(&numbers, floats.is_some()))
    }

    /// Returns numbers of points. An invalid one that is skipped is 0.
    pub(crate) fn read_weights(
        &self,
        rows: &Rows<'_>,
        at: usize,
        counts: &dyn Fn(usize) -> bool,
    ) -> anyhow::Result<ArrayRef> {
        const CAUSE: &str = "is not a number of points: pass --weight with another column, or --weight none to count rows";
        let values = &rows.columns[at];
        let is_plain = |array: &&ArrayRef| {
            let wholes = array.as_primitive_opt::<Int64Type>().filter(|_| array.null_count() == 0);
            wholes.is_some_and(|wholes| wholes.values().iter().all(|&whole| whole >= 0))
        };
        if let Some(array) = values.as_array().filter(is_plain) {
            return Ok(array.clone());
        }

        let mut invalid = 0;
        let mut scratch = Vec::new();
        let weight = |row: usize| {
            let text = || values.text(row).unwrap_or_default();
            let plain = parse_plain(values.bytes(row, &mut scratch))
                .filter(|plain| matches!(plain, Number::Whole(_)));
            let whole = match plain.or_else(|| Some(parse(&text(), self.mark).ok()?.number)) {
                Some(Number::Whole(whole)) => i64::try_from(whole).ok(),
                Some(Number::Real(real)) if real.fract() == 0.0 => i64::try_from(real as i128).ok(),
                _ => None,
            };
            let weight = whole.filter(|&whole| whole >= 0);
            if weight.is_none() && counts(row) {
                rows.reject(row, &Problem::of(at, &text(), CAUSE))?;
                invalid += 1;
            }
            Ok(weight.unwrap_or(0))
        };
        let weights = (0..rows.len).map(weight).collect::<anyhow::Result<Vec<_>>>()?;
        rows.request.log.add(Count::InvalidNumbers(self.name.clone()), invalid);
        Ok(Arc::new(Int64Array::from(weights)))
    }
}

/// Whether an array needs no look at its values one by one.
fn is_fit(array: &ArrayRef) -> bool {
    match array.data_type() {
        DataType::Float64 => array
            .as_primitive::<Float64Type>()
            .values()
            .iter()
            .fold(true, |all, it| all & it.is_finite()),
        DataType::Decimal32(..)
        | DataType::Decimal64(..)
        | DataType::Decimal128(..)
        | DataType::Boolean => true,
        other => other.is_integer(),
    }
}

/// An array of floats, as doubles.
pub(crate) fn widened(array: &dyn Array) -> Option<Float64Array> {
    let singles = || Some(array.as_primitive_opt::<Float32Type>()?.unary(f64::from));
    array.as_primitive_opt::<Float64Type>().cloned().or_else(singles)
}

/// The narrowest type that holds them all.
fn to_array(numbers: &[Option<Number>], are_floats: bool) -> ArrayRef {
    let whole = |number: &Option<Number>| {
        if let Some(Number::Whole(it)) = *number { Some(it) } else { None }
    };
    if are_floats || numbers.iter().any(|it| matches!(it, Some(Number::Real(_)))) {
        let real = |number| match number {
            Number::Whole(whole) => whole as f64,
            Number::Real(real) => real,
        };
        Arc::new(Float64Array::from_iter(numbers.iter().map(|it| it.map(real))))
    } else if numbers.iter().filter_map(whole).all(|it| i64::try_from(it).is_ok()) {
        Arc::new(Int64Array::from_iter(numbers.iter().map(|it| whole(it).map(|it| it as i64))))
    } else {
        Arc::new(
            Decimal128Array::from_iter(numbers.iter().map(whole))
                .with_data_type(DataType::Decimal128(38, 0)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::{DecimalMark::*, Number::*, parse};

    #[test]
    fn a_number_shows_its_mark_or_takes_the_tables() {
        for (text, mark, expected) in [
            ("1,234.5", None, Some(Real(1234.5))),
            ("1.234,5", Some(Point), Some(Real(1234.5))),
            ("−1\u{202f}234,50", None, Some(Real(-1234.5))),
            ("1'234'567", None, Some(Whole(1_234_567))),
            ("12,34,567", None, Some(Whole(1_234_567))),
            ("0,125", None, Some(Real(0.125))),
            ("1,234", Some(Point), Some(Whole(1234))),
            ("1,234", Some(Comma), Some(Real(1.234))),
            ("1.234", Some(Comma), Some(Whole(1234))),
            ("1.234", None, Some(Real(1.234))),
            ("18446744073709551617", None, Some(Whole((1 << 64) + 1))),
            ("1,234", None, None),
            ("1,2,3", None, None),
            ("12.05.2026", None, None),
            ("1 2", None, None),
            ("inf", None, None),
            ("$5", None, None),
        ] {
            assert_eq!(parse(text, mark).ok().map(|it| it.number), expected, "{text}");
        }
    }
}
