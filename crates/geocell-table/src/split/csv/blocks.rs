//! Cutting the text into blocks of whole records.

use std::io::Read;

use memchr::memchr_iter;

use super::{dialect::Dialect, record::Records, regular};
use crate::{
    error::{Error, Result, ensure, error},
    hint::hint,
};

/// How much is searched for the format and the header.
const HEAD_LEN: usize = 1 << 19;
/// A block, its index and its output stay in a core's cache.
const BLOCK_LEN: usize = 1 << 18;

/// Whole records.
pub(crate) struct Chunk {
    pub(crate) bytes: Vec<u8>,
    /// The line that the first starts on.
    pub(crate) line: u64,
    /// The bytes of all records before it.
    pub(crate) offset: u64,
    pub(crate) is_last: bool,
}

/// Returns the start of a text, and whether that is all of it.
pub(crate) fn read_head(input: &mut dyn Read) -> Result<(Vec<u8>, bool)> {
    let mut head = Vec::new();
    read(input, HEAD_LEN, &mut head).map(|is_all| (head, is_all))
}

/// Returns whether the input has ended.
fn read(input: &mut dyn Read, len: usize, bytes: &mut Vec<u8>) -> Result<bool> {
    bytes.reserve_exact(len);
    let read = input.take(len as u64).read_to_end(bytes);
    Ok(read.map_err(|cause| Error::from(cause).at("cannot read it"))? < len)
}

#[derive(Clone)]
pub(crate) struct Cutter {
    dialect: Dialect,
    /// The bytes before the first record, until they are read.
    header_len: Option<usize>,
    /// What was read and is not in a block yet.
    rest: Vec<u8>,
    line: u64,
    offset: u64,
    is_at_end: bool,
}

impl Cutter {
    pub(crate) const fn new(dialect: Dialect, header_len: usize, line: u64) -> Self {
        Self {
            dialect,
            header_len: Some(header_len),
            rest: Vec::new(),
            line,
            offset: 0,
            is_at_end: false,
        }
    }

    /// Returns how many bytes and lines the whole records at the start of some text take. [`regular::skip`] passes
    /// most of them, and those around a stray quote are read one by one.
    fn whole_records(&self, bytes: &[u8]) -> (usize, u64) {
        let (mut rest, mut lines) = (bytes, 0);
        // A skip that fails may have searched all the rest. Doubling this number keeps such searches few.
        let mut singly = 16;
        loop {
            let skipped = regular::skip(rest, self.dialect);
            lines += memchr_iter(b'\n', &rest[..skipped]).count() as u64;
            rest = &rest[skipped..];
            let mut records = Records::new(rest, self.dialect, self.is_at_end);
            for _ in 0..singly {
                let Some(record) = records.read(|_| {}) else {
                    return (bytes.len() - rest.len() + records.position(), lines);
                };
                lines += record.lines;
            }
            rest = &rest[records.position()..];
            singly *= 2;
        }
    }

    pub(crate) fn next(&mut self, input: &mut dyn Read) -> Result<Option<Chunk>> {
        if let Some(len) = self.header_len.take() {
            (self.rest, self.is_at_end) = read_head(input)?;
            self.rest.drain(..len.min(self.rest.len()));
        }
        loop {
            if !self.is_at_end {
                // A long record is searched anew after each read, so the reads grow with it.
                // Each column of a block has its cost too, so a block of many should have some rows.
                let len = (self.rest.len() / 2).max(BLOCK_LEN).max(128 * self.dialect.width);
                self.is_at_end = read(input, len, &mut self.rest)?;
            }
            // One byte is held back until the input ends, so that there is always a block to mark as
            // the last.
            let bytes = &self.rest[..self.rest.len() - usize::from(!self.is_at_end)];
            let line = self.line;
            let (len, lines) = self.whole_records(bytes);
            self.line += lines;
            if len > 0 {
                let rest = self.rest.split_off(len);
                let bytes = std::mem::replace(&mut self.rest, rest);
                let offset = self.offset;
                self.offset += len as u64;
                return Ok(Some(Chunk { bytes, line, offset, is_last: self.is_at_end }));
            } else if self.is_at_end {
                ensure!(
                    self.rest.is_empty(),
                    error!(Format, "line {line}: a quote is never closed")
                        .with(hint!("pass {} if it is a character", NoQuotes))
                );
                return Ok(None);
            }
            ensure!(
                self.rest.len() < self.dialect.limit,
                Limit,
                "line {line}: the row is longer than {} bytes, or a quote is never closed",
                self.dialect.limit
            );
        }
    }
}
