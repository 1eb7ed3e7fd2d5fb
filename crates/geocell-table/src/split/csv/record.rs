//! Where a record and its fields end.

use super::{
    dialect::{Dialect, Opening},
    marks::Marks,
};

pub(crate) struct Record<'a> {
    /// Without its line ending.
    pub(crate) text: &'a [u8],
    pub(crate) ending: &'a [u8],
    /// How many lines it takes, with those within quotes.
    pub(crate) lines: u64,
    /// Whether a quote that was taken to open a field may as well be a character.
    pub(crate) is_in_doubt: bool,
}

/// Reads one record after another.
pub(crate) struct Records<'a> {
    bytes: &'a [u8],
    dialect: Dialect,
    /// Whether nothing follows `bytes`, so that their end is a record's too.
    is_all: bool,
    marks: Marks<'a>,
    position: usize,
}

impl<'a> Records<'a> {
    pub(crate) const fn new(bytes: &'a [u8], dialect: Dialect, is_all: bool) -> Self {
        let marks = Marks::new(bytes, dialect.delimiter);
        Self { bytes, dialect, is_all, marks, position: 0 }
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
        let mut lines = 1;
        let mut is_in_doubt = false;
        let (end, ending) = loop {
            let mark = self.marks.next().unwrap_or(bytes.len());
            match bytes[mark..] {
                [byte, ..] if byte == self.dialect.delimiter => visit(mark),
                [b'"', ..] if self.dialect.starts_field(&bytes[..mark]) => {
                    let opening = self.dialect.opening(bytes, mark, self.is_all)?;
                    is_in_doubt |= matches!(opening, Opening::Doubt(_));
                    if let Opening::Field(close) | Opening::Doubt(close) = opening {
                        let within = self.marks.by_ref().take_while(|&mark| mark < close);
                        lines += within.filter(|&mark| bytes[mark] == b'\n').count() as u64;
                    }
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
        Some(Record {
            text: &bytes[start..end],
            ending: &bytes[end..end + ending],
            lines,
            is_in_doubt,
        })
    }
}
