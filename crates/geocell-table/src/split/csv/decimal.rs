//! Coordinates such as `-48.85661`, parsed without a branch on their length.
//!
//! A loop over the digits mispredicts the branch at the end of each number, which costs more than the
//! arithmetic. This parser loads the digits eight at a time, as the bytes of a `u64`. With up to 15 digits,
//! both their value and the power of ten are exact floats, so the quotient is rounded correctly (Clinger,
//! "How to read floating point numbers accurately", 1990).

use std::ops::Range;

const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// A byte in each place of a word.
const fn each(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// The last `len` bytes before `end`, less `'0'`, after as many zeros as fill a word. `len` is 1 to 8.
#[inline(always)]
fn last_bytes(text: &[u8], end: usize, len: usize) -> Option<u64> {
    let word = u64::from_le_bytes(*text.get(..end)?.last_chunk()?);
    Some((word ^ each(b'0')) & (u64::MAX << (64 - 8 * len)))
}

/// The value of eight digits, the first in the lowest byte: pairs, then fours, then all.
#[inline(always)]
const fn value(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(1 + (10_000 << 32)) >> 32
}

/// Parses an optional minus, 1 to 7 digits, a point, and 1 to 8 digits. The number is the first result
/// divided by the second. Returns `None` for any other form, and where an 8-byte load would pass either end
/// of `text`.
#[inline(always)]
pub(super) fn parse(text: &[u8], field: Range<usize>) -> Option<[f64; 2]> {
    let is_negative = *text.get(field.start)? == b'-';
    let start = field.start + usize::from(is_negative);
    let others = u64::from_le_bytes(*text.get(start..)?.first_chunk()?) ^ each(b'.');
    // The XOR has made each decimal point a zero byte. The lowest bit that is set in this mask is the top
    // bit of the first such byte.
    let whole_len =
        (others.wrapping_sub(each(1)) & !others & each(0x80)).trailing_zeros() as usize / 8;
    let fraction_len = field.end.wrapping_sub(start + whole_len + 1);
    if !(1..=7).contains(&whole_len) || !(1..=8).contains(&fraction_len) {
        return None;
    }
    let [whole, fraction] = [
        last_bytes(text, start + whole_len, whole_len)?,
        last_bytes(text, field.end, fraction_len)?,
    ];
    let above_nine = |digits: u64| digits | digits.wrapping_add(each(0x80 - 10));
    if (above_nine(whole) | above_nine(fraction)) & each(0x80) != 0 {
        return None;
    }
    let scale = POWERS[fraction_len];
    let [digits, scale] =
        [value(whole) * scale + value(fraction), scale].map(|whole| whole.cast_signed() as f64);
    Some([digits, f64::from_bits(scale.to_bits() | u64::from(is_negative) << 63)])
}

#[cfg(test)]
mod tests {
    proptest::proptest! {
        #![proptest_config(proptest::prelude::ProptestConfig::with_cases(5000))]

        #[test]
        fn it_agrees_with_the_standard_library(field in "-?[0-9]{1,7}\\.[0-9]{1,8}", odd in "[-0-9.,/:e é]{0,12}") {
            let parse = |field: &str| super::parse(format!("1.234567,{field},1.234567").as_bytes(), 9..9 + field.len()).map(|[a, b]| a / b);
            assert_eq!(parse(&field).map(f64::to_bits), field.parse().ok().map(f64::to_bits));
            assert!(parse(&odd).is_none_or(|number| odd.parse() == Ok(number)));
        }
    }
}
