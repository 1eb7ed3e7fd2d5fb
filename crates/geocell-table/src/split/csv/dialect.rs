//! What a quote means.
//!
//! In CSV, a quote at the start of a field opens it. Tab-separated text comes from programs that quote in the same
//! way, and from others that never do, whose values may start with a quote all the same. So there a quote opens a
//! field only if that field is *well formed*: its own quotes are doubled, and it ends with the closing one.
//!
//! ```text
//! "a ""b"""        well formed     a "b"
//! "a" and "b"      not             "a" and "b"
//! "Old Pond        never closed    "Old Pond
//! ```
//!
//! Two stray quotes can make a well-formed field by chance, which would swallow the rows between them. So the lines
//! of a field with tabs in it are also counted against the header.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter, memchr2, memrchr2};

use crate::settings::Quotes;

#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    pub(crate) delimiter: u8,
    /// What the user has said.
    pub(crate) quotes: Option<Quotes>,
    /// The number of columns, or 0 while that is not known.
    pub(crate) width: usize,
    /// The most bytes of a record.
    pub(crate) limit: usize,
}

/// What a quote at the start of a field turns out to be.
pub(super) enum Opening {
    Character,
    /// It opens a field, whose closing quote is here.
    Field(usize),
    /// The same, but it may as well be a character.
    Doubt(usize),
}

impl Dialect {
    /// Whether every quote at the start of a field opens it.
    pub(super) fn always_opens(self) -> bool {
        self.quotes.map_or(self.delimiter != b'\t', |quotes| quotes == Quotes::Csv)
    }

    /// Whether a field starts after these bytes.
    #[inline]
    pub(super) fn starts_field(self, before: &[u8]) -> bool {
        before.iter().rfind(|&&byte| byte != b' ').is_none_or(|&byte| self.is_between_fields(byte))
    }

    #[inline]
    const fn is_between_fields(self, byte: u8) -> bool {
        (byte == self.delimiter) | (byte == b'\n') | (byte == b'\r')
    }

    /// Reads the quote at `open`. It returns `None` if that takes more bytes. `is_all` says that there are no more.
    pub(super) fn opening(self, bytes: &[u8], open: usize, is_all: bool) -> Option<Opening> {
        if self.quotes == Some(Quotes::None) {
            return Some(Opening::Character);
        }
        // The search must end before the row is refused as too long.
        let reach = if self.always_opens() { usize::MAX } else { open + self.limit / 8 * 7 };
        let Some(close) = closing(&bytes[..reach.min(bytes.len())], open) else {
            let is_settled = !self.always_opens() && (is_all || reach <= bytes.len());
            return is_settled.then_some(Opening::Character);
        };
        let next = bytes[close + 1..].iter().find(|&&byte| byte != b' ');
        let is_well_formed =
            next.map(|&byte| self.is_between_fields(byte)).or(is_all.then_some(true))?;
        let field = &bytes[open..close];
        let has_lines = || memchr2(b'\n', b'\r', field).is_some();
        Some(if self.always_opens() {
            let is_stray = !is_well_formed && self.quotes.is_none() && has_lines();
            if is_stray { Opening::Doubt(close) } else { Opening::Field(close) }
        } else if !is_well_formed {
            Opening::Character
        } else if field.contains(&self.delimiter) {
            let start = memrchr2(b'\n', b'\r', &bytes[..open]).map_or(0, |end| end + 1);
            let rest = &bytes[close..];
            let len = memchr2(b'\n', b'\r', rest).or(is_all.then_some(rest.len()))?;
            self.by_widths(&bytes[start..close + len], field, close)
        } else {
            Opening::Field(close)
        })
    }

    /// Reads a well-formed `field` by which of its two readings give `lines` the header's width.
    fn by_widths(self, lines: &[u8], field: &[u8], close: usize) -> Opening {
        let delimiters = |text: &[u8]| memchr_iter(self.delimiter, text).count();
        let is_row = |line: &&[u8]| delimiters(line) + 1 == self.width;
        let fits_as_field = delimiters(lines) - delimiters(field) + 1 == self.width;
        // Without another quoted field in the row, that count is exact.
        let is_alone = memchr_iter(b'"', lines).count() == memchr_iter(b'"', field).count() + 1;
        let lines = lines.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
        let lines = Vec::from_iter(lines);
        // Some programs leave out empty fields at the end of a row, so one whole row within the quotes is enough.
        let swallows_a_row = lines[..lines.len() - 1].iter().skip(1).any(is_row);
        match (lines.iter().all(is_row), fits_as_field) {
            (true, false) => Opening::Character,
            (true, true) => Opening::Doubt(close),
            (false, _) if swallows_a_row => Opening::Doubt(close),
            (false, false) if is_alone && lines.len() > 1 && self.width > 0 => {
                Opening::Doubt(close)
            }
            (false, _) => Opening::Field(close),
        }
    }

    /// A field without the spaces and quotes around it, which is all that a number needs.
    #[inline]
    pub(crate) fn bare(self, field: &[u8]) -> &[u8] {
        match field.trim_ascii() {
            [b'"', text @ .., b'"'] if self.quotes != Some(Quotes::None) => text.trim_ascii(),
            text => text,
        }
    }

    /// The text that a field stands for. One that is not well formed stands for itself.
    pub(crate) fn content(self, field: &[u8]) -> Cow<'_, [u8]> {
        let quoted @ [b'"', text @ .., b'"'] = field.trim_ascii() else { return field.into() };
        if self.quotes == Some(Quotes::None) {
            return field.into();
        } else if !text.contains(&b'"') {
            return text.into();
        } else if closing(quoted, 0) != Some(quoted.len() - 1) {
            return field.into();
        }
        let mut is_open = false;
        let is_kept = |&byte: &u8| {
            is_open = byte == b'"' && !is_open;
            is_open || byte != b'"'
        };
        text.iter().copied().filter(is_kept).collect()
    }
}

/// The first quote after `open` that is not one of a pair.
fn closing(bytes: &[u8], open: usize) -> Option<usize> {
    let mut from = open + 1;
    loop {
        let quote = from + memchr(b'"', &bytes[from..])?;
        if bytes.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}
