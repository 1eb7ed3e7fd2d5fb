//! Where a record and its fields end.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter};

use super::marks::Marks;

pub(crate) struct Record<'a> {
    /// Without its line ending.
    pub(crate) text: &'a [u8],
    pub(crate) ending: &'a [u8],
    /// How many lines it takes, with those within quotes.
    pub(crate) lines: u64,
}

/// Reads one record after another.
pub(crate) struct Records<'a> {
    bytes: &'a [u8],
    delimiter: u8,
    /// Whether nothing follows `bytes`, so that their end is a record's too.
    is_all: bool,
    marks: Marks<'a, 4>,
    position: usize,
}

impl<'a> Records<'a> {
    pub(crate) const fn new(bytes: &'a [u8], delimiter: u8, is_all: bool) -> Self {
        let marks = Marks::new(bytes, [delimiter, b'"', b'\n', b'\r']);
        Self { bytes, delimiter, is_all, marks, position: 0 }
    }

    /// Where the last whole record ended.
    pub(crate) const fn position(&self) -> usize {
        self.position
    }

    /// Reads the next record, and tells `visit` where each field ends. It is `None` if there
    /// is none, or it does not end within the bytes.
    #[inline(always)]
    pub(crate) fn read(&mut self, mut visit: impl FnMut(usize)) -> Option<Record<'a>> {
        let (bytes, start) = (self.bytes, self.position);
        let (mut lines, mut closed) = (1, None);
        let (end, ending) = loop {
            let mark = self.marks.next().unwrap_or(bytes.len());
            match bytes[mark..] {
                [byte, ..] if byte == self.delimiter => visit(mark),
                [b'"', ..]
                    if closed == Some(mark) || starts_field(&bytes[..mark], self.delimiter) =>
                {
                    let is_quote = |&mark: &usize| {
                        lines += u64::from(bytes[mark] == b'\n');
                        bytes[mark] == b'"'
                    };
                    closed = Some(self.marks.find(is_quote)? + 1);
                }
                [b'"', ..] => {}
                [] | [b'\r'] if !self.is_all || start == bytes.len() => return None,
                [] => break (mark, 0),
                [b'\r', b'\n', ..] => {
                    self.marks.next();
                    break (mark, 2);
                }
                _ => break (mark, 1),
            }
        };
        visit(end);
        self.position = end + ending;
        Some(Record { text: &bytes[start..end], ending: &bytes[end..end + ending], lines })
    }
}

/// Whether a field starts after these bytes. A quote opens only there, or where one has just closed.
#[inline]
fn starts_field(before: &[u8], delimiter: u8) -> bool {
    let last = before.iter().rfind(|&&byte| byte != b' ');
    last.is_none_or(|&byte| (byte == delimiter) | (byte == b'\n') | (byte == b'\r'))
}

/// The start of some record after `target`, found by looking only at quotes, and the lines before it.
pub(crate) fn skip_to(bytes: &[u8], delimiter: u8, target: usize) -> Option<(usize, u64)> {
    let mut quotes = Marks::new(bytes, [b'"']);
    let mut from = target;
    let mut closed = None;
    loop {
        let quote = quotes.next();
        let outside = bytes.get(from..quote.unwrap_or(bytes.len()));
        if let Some(end) = outside.and_then(|outside| memchr(b'\n', outside)) {
            let start = from + end + 1;
            return Some((start, memchr_iter(b'\n', &bytes[..start]).count() as u64));
        }
        let mut quote = quote?;
        if closed == Some(quote) || starts_field(&bytes[..quote], delimiter) {
            quote = quotes.next()?;
            closed = Some(quote + 1);
        }
        from = target.max(quote);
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

/// The text that a field stands for: within any quotes, and with each doubled quote as one.
pub(crate) fn content(field: &[u8]) -> Cow<'_, [u8]> {
    let [b'"', text @ .., b'"'] = field.trim_ascii() else { return field.into() };
    if !text.contains(&b'"') {
        return text.into();
    }
    let mut is_open = false;
    let is_kept = |&byte: &u8| {
        is_open = byte == b'"' && !is_open;
        is_open || byte != b'"'
    };
    text.iter().copied().filter(is_kept).collect()
}
