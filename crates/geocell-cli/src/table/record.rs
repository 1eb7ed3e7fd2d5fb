//! Where a record and its fields end.

use memchr::{memchr, memchr_iter};

pub(crate) struct Record<'a> {
    /// Without its line ending.
    pub(crate) text: &'a [u8],
    pub(crate) ending: &'a [u8],
    /// How many lines it takes, with those within quotes.
    pub(crate) lines: u64,
}

impl<'a> Record<'a> {
    /// Reads the first record, and shows `visit` each field as it is written. It is `None` if there
    /// is none, or it does not end within `bytes`. A quote opens only at the start of a field.
    #[inline(always)]
    pub(crate) fn read(
        bytes: &'a [u8],
        delimiter: u8,
        is_all: bool,
        mut visit: impl FnMut(&'a [u8]),
    ) -> Option<Self> {
        let (mut start, mut lines) = (0, 1);
        loop {
            let mut end = start + bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
            // A doubled quote closes the text and opens it again.
            while bytes.get(end) == Some(&b'"') {
                end += 1 + find(&bytes[end + 1..], [b'"', b'\n']);
                while *bytes.get(end)? == b'\n' {
                    (end, lines) = (end + 1 + find(&bytes[end + 1..], [b'"', b'\n']), lines + 1);
                }
                end += 1;
            }
            end += find(&bytes[end..], [delimiter, b'\n', b'\r']);
            visit(&bytes[start..end]);
            let ending = match bytes[end..] {
                [byte, ..] if byte == delimiter => {
                    start = end + 1;
                    continue;
                }
                [] | [b'\r'] if !is_all || bytes.is_empty() => return None,
                [] => 0,
                [b'\r', b'\n', ..] => 2,
                _ => 1,
            };
            return Some(Self { text: &bytes[..end], ending: &bytes[end..end + ending], lines });
        }
    }

    pub(crate) const fn len(&self) -> usize {
        self.text.len() + self.ending.len()
    }
}

/// The position of the first of some bytes, or the length. A field is too short to pay for a call,
/// and testing 16 bytes as one number mispredicts no branch at its end.
#[inline(always)]
fn find<const N: usize>(bytes: &[u8], wanted: [u8; N]) -> usize {
    const ONES: u128 = u128::MAX / 0xff;
    let (chunks, tail) = bytes.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        let zeroed = wanted.map(|byte| u128::from_le_bytes(chunk) ^ (ONES * u128::from(byte)));
        let found =
            zeroed.iter().fold(0, |found, it| found | (it.wrapping_sub(ONES) & !it)) & (ONES << 7);
        if found != 0 {
            return 16 * index + found.trailing_zeros() as usize / 8;
        }
    }
    16 * chunks.len() + tail.iter().take_while(|byte| !wanted.contains(byte)).count()
}

/// The start of some record after `target`, found by looking only at quotes, and the lines before it.
pub(super) fn skip_to(bytes: &[u8], delimiter: u8, target: usize) -> Option<(usize, u64)> {
    let (mut from, mut closed) = (0, None);
    loop {
        let quote = from + find(&bytes[from..], [b'"']);
        if let Some(end) =
            bytes.get(from.max(target)..quote).and_then(|outside| memchr(b'\n', outside))
        {
            let start = from.max(target) + end + 1;
            return Some((start, memchr_iter(b'\n', &bytes[..start]).count() as u64));
        }
        let (before, rest) =
            (bytes[..quote].iter().rfind(|&&byte| byte != b' '), bytes.get(quote + 1..)?);
        from = quote + 1;
        if closed == Some(quote)
            || before.is_none_or(|byte| [delimiter, b'\n', b'\r'].contains(byte))
        {
            from += find(rest, [b'"']) + 1;
            closed = Some(bytes.get(from).map(|_| from)?);
        }
    }
}

/// A field without the spaces and quotes around it.
#[inline]
pub(crate) fn unquote(field: &[u8]) -> &[u8] {
    match field.trim_ascii() {
        [b'"', text @ .., b'"'] => text.trim_ascii(),
        text => text,
    }
}
