//! Delimited text as people save it, read in blocks of whole records.
//!
//! Rows are passed on byte for byte, so this finds where fields are and never rewrites them.

mod header;
mod marks;
mod record;

use std::io::Read;

use anyhow::{Context, ensure};
pub(crate) use header::{Columns, Header};
pub(crate) use record::{Records, unquote};

const BLOCK_LEN: usize = 1 << 19;
const MAX_RECORD_LEN: usize = 4 << 20;

/// Whole records, and the line that the first starts on.
pub(crate) struct Block {
    pub(crate) bytes: Vec<u8>,
    pub(crate) line: u64,
}

pub(crate) struct Table<R> {
    input: R,
    delimiter: u8,
    /// What was read and is not in a block yet.
    rest: Vec<u8>,
    line: u64,
    is_at_end: bool,
}

impl<R: Read> Table<R> {
    pub(crate) fn open(input: R, columns: &Columns) -> anyhow::Result<(Self, Header)> {
        let mut table =
            Self { input, delimiter: b',', rest: Vec::new(), line: 1, is_at_end: false };
        table.read_more()?;
        let header = Header::find(&table.rest, table.is_at_end, columns)?;
        (table.delimiter, table.line) = (header.delimiter, header.next_line);
        table.rest.drain(..header.text.len() + header.ending.len());
        Ok((table, header))
    }

    fn read_more(&mut self) -> anyhow::Result<()> {
        self.rest.reserve_exact(BLOCK_LEN);
        let len = self
            .input
            .by_ref()
            .take(BLOCK_LEN as u64)
            .read_to_end(&mut self.rest)
            .context("cannot read it")?;
        self.is_at_end = len < BLOCK_LEN;
        Ok(())
    }

    pub(crate) fn next_block(&mut self) -> anyhow::Result<Option<Block>> {
        loop {
            let (line, near_end) = (self.line, self.rest.len().saturating_sub(4096));
            let (skipped, lines) =
                record::skip_to(&self.rest, self.delimiter, near_end).unwrap_or_default();
            self.line += lines;
            let mut records = Records::new(&self.rest[skipped..], self.delimiter, self.is_at_end);
            while let Some(record) = records.read(|_| {}) {
                self.line += record.lines;
            }
            let len = skipped + records.position();
            if len > 0 {
                let rest = self.rest.split_off(len);
                return Ok(Some(Block { bytes: std::mem::replace(&mut self.rest, rest), line }));
            } else if self.is_at_end {
                ensure!(self.rest.is_empty(), "line {line}: a quote is never closed");
                return Ok(None);
            }
            ensure!(
                self.rest.len() < MAX_RECORD_LEN,
                "line {line}: the row is longer than 4 MiB, or a quote is never closed"
            );
            self.read_more()?;
        }
    }
}
