//! Numbers as people write them.
//!
//! `1,234` is a thousand or so in English and a little over one in German, and `1.234` the reverse.
//! Any other spelling shows which of its marks is the decimal one, and so tells how to read those two.

use arrow_array::{
    Array, Float64Array,
    cast::AsArray,
    types::{Float32Type, Float64Type},
};

use crate::settings::DecimalMark;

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
pub(crate) enum Number {
    Whole(i128),
    Real(f64),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Parsed {
    pub(crate) number: Number,
    /// Whether an ambiguous mark was taken as one between thousands.
    pub(crate) is_guess: bool,
}

/// Why a text gives no number.
pub(crate) enum Fault {
    Syntax,
    /// Its comma may be a decimal one, or one between thousands.
    Comma,
}

/// Whether a text has one mark, with one to three digits before it and three after.
fn is_ambiguous(text: &str) -> bool {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['-', '+']).split_once([',', '.']).is_some_and(|(whole, rest)| {
        matches!((whole.as_bytes(), rest.len()), ([b'1'..=b'9', ..], 3))
            && whole.len() <= 3
            && is_digits(whole)
            && is_digits(rest)
    })
}

/// A number as a program writes it.
#[inline]
pub(crate) fn parse_plain(text: &[u8]) -> Option<Number> {
    let real = fast_float2::parse(text).ok().filter(|real: &f64| real.is_finite())?;
    if !text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'+')) {
        Some(Number::Real(real))
    } else if text.len() <= 15 {
        Some(Number::Whole((real as i64).into()))
    } else {
        let whole = str::from_utf8(text).ok()?.parse().ok().filter(|_| real.abs() < 1e38);
        Some(whole.map_or(Number::Real(real), Number::Whole))
    }
}

pub(crate) fn parse(text: &str, mark: Option<DecimalMark>) -> Result<Parsed, Fault> {
    let text = match text {
        "true" | "True" | "TRUE" => "1".into(),
        "false" | "False" | "FALSE" => "0".into(),
        _ => text.replace('−', "-"),
    };
    let last = text
        .chars()
        .rfind(|letter| ",.".contains(*letter))
        .filter(|&last| text.matches(last).count() == 1);
    let decimal = match (last, mark) {
        _ if !is_ambiguous(&text) => last,
        (Some(','), None) => return Err(Fault::Comma),
        _ => last.filter(|&last| mark.is_none_or(|mark| mark.char() == last)),
    };
    let (whole, fraction) = decimal
        .and_then(|decimal| text.split_once(decimal))
        .map_or((&*text, None), |(a, b)| (a, Some(b)));
    let groups = Vec::from_iter(whole.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}']));
    // Groups have three digits, but in India all except the last have two: 12,34,567.
    let is_grouped = |first: &str, middle: &[&str], last: &str| {
        (1..=3).contains(&first.trim_start_matches(['-', '+']).len())
            && middle
                .iter()
                .all(|group| group.len() == middle[0].len() && (2..=3).contains(&group.len()))
            && last.len() == 3
    };
    if matches!(groups[..], [first, ref middle @ .., last] if !is_grouped(first, middle, last)) {
        return Err(Fault::Syntax);
    }
    let plain = groups.concat() + &fraction.map(|digits| format!(".{digits}")).unwrap_or_default();
    let number = parse_plain(plain.as_bytes()).ok_or(Fault::Syntax)?;
    Ok(Parsed { number, is_guess: is_ambiguous(&text) && decimal.is_none() })
}

/// An array of floats, as doubles.
pub(crate) fn widened(array: &dyn Array) -> Option<Float64Array> {
    let singles = || Some(array.as_primitive_opt::<Float32Type>()?.unary(f64::from));
    array.as_primitive_opt::<Float64Type>().cloned().or_else(singles)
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
            assert_eq!(parse(text, mark).ok().map(|parsed| parsed.number), expected, "{text}");
        }
    }
}
