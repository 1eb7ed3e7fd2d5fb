//! Hexadecimal text of 64-bit IDs.
//!
//! Both directions work on eight digits at once, as the bytes of a `u64`.

/// Sixteen ASCII characters.
// Aligned for the speed of `as_str`: `str::from_utf8` checks aligned text a word at a time, and other text
// a byte at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(align(8))]
pub struct HexDigits([u8; 16]);

impl HexDigits {
    /// An `X` and zeros, which is no number.
    pub const X: Self = Self(*b"X000000000000000");

    /// Returns all sixteen.
    #[inline]
    #[expect(clippy::missing_panics_doc, reason = "the digits are ASCII")]
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).expect("digits are ASCII")
    }
}

/// Writes 16 digits in lower case.
///
/// ```
/// assert_eq!(geocell_id::hex::write(0x2ef).as_str(), "00000000000002ef");
/// ```
#[inline]
pub const fn write(value: u64) -> HexDigits {
    let [high, low] = write_words(value);
    HexDigits((((high as u128) << 64) | low as u128).to_be_bytes())
}

/// Writes the same digits as two words, with the first digit in the top byte.
#[inline(always)]
pub const fn write_words(value: u64) -> [u64; 2] {
    [write_digits((value >> 32) as u32), write_digits(value as u32)]
}

/// A one in every byte.
const BYTES: u64 = u64::MAX / 0xff;

/// Writes eight hexadecimal digits, the first in the top byte.
#[inline]
const fn write_digits(value: u32) -> u64 {
    // Spread the bits out until each byte holds one nibble.
    let halves = (value as u64 | ((value as u64) << 16)) & 0x0000_ffff_0000_ffff;
    let pairs = (halves | (halves << 8)) & 0x00ff_00ff_00ff_00ff;
    let nibbles = (pairs | (pairs << 4)) & (0x0f * BYTES);
    // Adding 6 carries into bit 4 exactly for the nibbles 10 to 15, which are written as letters.
    let letters = ((nibbles + 6 * BYTES) >> 4) & BYTES;
    nibbles + b'0' as u64 * BYTES + (b'a' - b'0' - 10) as u64 * letters
}

/// Reads eight hexadecimal digits, the first in the top byte.
#[inline]
fn read_digits(text: u64) -> Option<u64> {
    // Sets the top bit of each ASCII byte that lies from `low` to `high`. The first sum reaches 0x80 if the
    // byte is at least `low`, and the second if it is above `high`.
    let within = |text: u64, low: u8, high: u8| {
        text.wrapping_add(u64::from(0x80 - low) * BYTES)
            & !text.wrapping_add(u64::from(0x7f - high) * BYTES)
    };
    let (figures, letters) = (within(text, b'0', b'9'), within(text | (0x20 * BYTES), b'a', b'f'));
    ((figures | letters) & !text & (0x80 * BYTES) == 0x80 * BYTES).then(|| {
        // The low nibbles of `a` to `f` are 1 to 6 in either case, so a letter needs 9 more.
        let nibbles = (text & (0x0f * BYTES)) + 9 * ((letters >> 7) & BYTES);
        let pairs = (nibbles | (nibbles >> 4)) & 0x00ff_00ff_00ff_00ff;
        let halves = (pairs | (pairs >> 8)) & 0x0000_ffff_0000_ffff;
        (halves | (halves >> 16)) & 0xffff_ffff
    })
}

/// Reads up to 16 digits in either case, and nothing else, into the *top* of a number.
///
/// ```
/// assert_eq!(geocell_id::hex::read(b"2Ef"), Some(0x2ef0_0000_0000_0000));
/// assert_eq!(geocell_id::hex::read(b"+2ef"), None);
/// ```
#[inline]
pub fn read(text: &[u8]) -> Option<u64> {
    let missing = 16_usize.checked_sub(text.len())?;
    if let (Some(&head), Some(&tail)) = (text.first_chunk(), text.last_chunk()) {
        // With fewer than 16 digits, the first eight and the last eight overlap. The shared digits land on
        // the same bits, so the OR does not change them.
        let (head, tail) =
            (read_digits(u64::from_be_bytes(head)), read_digits(u64::from_be_bytes(tail)));
        return Some((head? << 32) | (tail? << (4 * missing)));
    }
    let padded = text
        .iter()
        .rfold(u64::from(b'0') * BYTES, |rest, &digit| (u64::from(digit) << 56) | (rest >> 8));
    Some(read_digits(padded)? << 32)
}
