//! Tokens. Both directions work on eight digits at once, as the bytes of a `u64`.

use core::{fmt, ops::Deref, str::FromStr};

use crate::{CellId, Error};

/// The canonical text of a cell, or of no cell, held without allocating.
///
/// It is the ID in lower-case hexadecimal without its trailing zeros, or `X` for no cell. Tokens of
/// cells sort as the cells do. Parsing takes either case, spaces around the token and trailing
/// zeros, and so canonicalises it:
///
/// ```
/// # use s2_cell::Token;
/// assert_eq!(" 2Ef000 ".parse::<Token>()?, "2ef");
/// assert_eq!("".parse::<Token>()?, "X");
/// # Ok::<(), s2_cell::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token {
    digits: [u8; 16],
    len: u8,
}

impl Token {
    /// `X`, which stands for no cell.
    pub const NONE: Self = Self { digits: *b"X000000000000000", len: 1 };

    /// Returns the token as text.
    #[inline]
    #[expect(clippy::missing_panics_doc, reason = "the digits are ASCII")]
    pub fn as_str(&self) -> &str {
        &str::from_utf8(&self.digits).expect("digits are ASCII")[..usize::from(self.len)]
    }
}

impl CellId {
    /// Returns the cell's token.
    #[inline]
    pub const fn to_token(self) -> Token {
        let (high, low) =
            (write_digits((self.get() >> 32) as u32), write_digits(self.get() as u32));
        let digits = (((high as u128) << 64) | low as u128).to_be_bytes();
        Token { digits, len: 16 - (self.get().trailing_zeros() / 4) as u8 }
    }

    /// Reads a token in either case, with or without spaces around it and trailing zeros. `X` and
    /// the empty token give `None`; [`str::parse`] makes those an error.
    ///
    /// # Errors
    ///
    /// If the text has more than 16 digits or any other character, or its ID is not valid.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// assert_eq!(CellId::from_token("2EF59B00")?, Some("2ef59b".parse()?));
    /// assert_eq!(CellId::from_token("X")?, None);
    /// assert!(CellId::from_token("+2ef").is_err());
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub fn from_token(token: &str) -> Result<Option<Self>, Error> {
        match read_id(token.as_bytes()).map_or_else(|| read_untidy(token), Ok)? {
            0 => Ok(None),
            id => Self::new(id).map(Some),
        }
    }
}

/// A one in every byte.
const BYTES: u64 = u64::MAX / 0xff;

/// Writes eight hexadecimal digits, the first in the top byte.
#[inline]
const fn write_digits(value: u32) -> u64 {
    let halves = (value as u64 | ((value as u64) << 16)) & 0x0000_ffff_0000_ffff;
    let pairs = (halves | (halves << 8)) & 0x00ff_00ff_00ff_00ff;
    let nibbles = (pairs | (pairs << 4)) & (0x0f * BYTES);
    let letters = ((nibbles + 6 * BYTES) >> 4) & BYTES;
    nibbles + b'0' as u64 * BYTES + (b'a' - b'0' - 10) as u64 * letters
}

/// Reads eight hexadecimal digits, the first in the top byte.
#[inline]
fn read_digits(text: u64) -> Option<u64> {
    // Sets the top bit of each ASCII byte that lies from `low` to `high`.
    let within = |text: u64, low: u8, high: u8| {
        text.wrapping_add(u64::from(0x80 - low) * BYTES)
            & !text.wrapping_add(u64::from(0x7f - high) * BYTES)
    };
    let (figures, letters) = (within(text, b'0', b'9'), within(text | (0x20 * BYTES), b'a', b'f'));
    ((figures | letters) & !text & (0x80 * BYTES) == 0x80 * BYTES).then(|| {
        let nibbles = (text & (0x0f * BYTES)) + 9 * ((letters >> 7) & BYTES);
        let pairs = (nibbles | (nibbles >> 4)) & 0x00ff_00ff_00ff_00ff;
        let halves = (pairs | (pairs >> 8)) & 0x0000_ffff_0000_ffff;
        (halves | (halves >> 16)) & 0xffff_ffff
    })
}

/// Reads up to 16 digits and nothing else.
#[inline]
fn read_id(text: &[u8]) -> Option<u64> {
    let missing = 16_usize.checked_sub(text.len())?;
    if let (Some(&head), Some(&tail)) = (text.first_chunk(), text.last_chunk()) {
        // Where the two overlap, they hold the same digits.
        let (head, tail) =
            (read_digits(u64::from_be_bytes(head)), read_digits(u64::from_be_bytes(tail)));
        return Some((head? << 32) | (tail? << (4 * missing)));
    }
    let padded = text
        .iter()
        .rfold(u64::from(b'0') * BYTES, |rest, &digit| (u64::from(digit) << 56) | (rest >> 8));
    Some(read_digits(padded)? << 32)
}

#[cold]
fn read_untidy(token: &str) -> Result<u64, Error> {
    let token = token.trim();
    if token.trim_end_matches('0').eq_ignore_ascii_case("x") {
        return Ok(0);
    }
    read_id(token.as_bytes()).ok_or_else(|| {
        let stray = token.chars().find(|character| !character.is_ascii_hexdigit());
        stray.map_or(Error::TokenLength(token.len()), Error::TokenCharacter)
    })
}

impl FromStr for CellId {
    type Err = Error;

    #[inline]
    fn from_str(token: &str) -> Result<Self, Error> {
        Self::from_token(token)?.ok_or(Error::NoCell)
    }
}

impl FromStr for Token {
    type Err = Error;

    fn from_str(token: &str) -> Result<Self, Error> {
        CellId::from_token(token).map(Self::from)
    }
}

impl From<Option<CellId>> for Token {
    fn from(cell: Option<CellId>) -> Self {
        cell.map_or(Self::NONE, CellId::to_token)
    }
}

impl Deref for Token {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Token {
    fn as_ref(&self) -> &str {
        self
    }
}

impl PartialEq<&str> for Token {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Token({})", self.as_str())
    }
}

impl fmt::Display for CellId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_token().fmt(f)
    }
}

impl fmt::Debug for CellId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CellId({})", self.to_token())
    }
}
