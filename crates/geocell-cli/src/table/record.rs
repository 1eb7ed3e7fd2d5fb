//! Where a record and its fields end.

use memchr::memchr;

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
    #[inline]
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
                let quoted = &bytes[end + 1..][..memchr(b'"', &bytes[end + 1..])?];
                lines += quoted.iter().map(|&byte| u64::from(byte == b'\n')).sum::<u64>();
                end += quoted.len() + 2;
            }
            end += bytes[end..]
                .iter()
                .take_while(|&&it| it != delimiter && it != b'\n' && it != b'\r')
                .count();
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

/// A field without the spaces and quotes around it.
#[inline]
pub(crate) fn unquote(field: &[u8]) -> &[u8] {
    match field.trim_ascii() {
        [b'"', text @ .., b'"'] => text.trim_ascii(),
        text => text,
    }
}
