use std::io::{self, BufRead};

use crate::error::{Result, ensure};

/// Takes an input apart in pieces of a limited size.
pub(crate) struct Scanner<R> {
    input: R,
    limit: usize,
    /// What has been copied since this was last cleared.
    pub(crate) text: Vec<u8>,
}

impl<R: BufRead> Scanner<R> {
    /// Takes the most bytes that [`text`](Self::text) may grow to.
    pub(crate) const fn new(input: R, limit: usize) -> Self {
        Self { input, limit, text: Vec::new() }
    }

    /// Passes over bytes while `is_skipped`. Returns the next one, which stays in the input.
    pub(crate) fn skip(&mut self, is_skipped: impl FnMut(u8) -> bool) -> Result<Option<u8>> {
        self.take(false, is_skipped)
    }

    /// Appends bytes to the text while `is_copied`. Returns the next one, which stays in the input.
    pub(crate) fn copy(&mut self, is_copied: impl FnMut(u8) -> bool) -> Result<Option<u8>> {
        self.take(true, is_copied)
    }

    /// Passes over the byte that was just returned.
    pub(crate) fn drop_byte(&mut self) {
        self.input.consume(1);
    }

    #[inline]
    fn take(&mut self, keeps: bool, mut goes_on: impl FnMut(u8) -> bool) -> Result<Option<u8>> {
        loop {
            let bytes = self.input.fill_buf()?;
            let len = bytes.iter().position(|&byte| !goes_on(byte)).unwrap_or(bytes.len());
            let (next, is_at_end) = (bytes.get(len).copied(), bytes.is_empty());
            if keeps {
                let limit = self.limit;
                ensure!(
                    self.text.len() + len <= limit,
                    Limit,
                    "an item is larger than the limit of {limit} bytes"
                );
                if self.text.capacity() - self.text.len() < len {
                    // Each step holds the old text and the new, so the last one comes early.
                    let doubled = (self.text.len() + len).next_power_of_two();
                    let capacity = if doubled > limit / 3 { limit } else { doubled };
                    self.text
                        .try_reserve_exact(capacity - self.text.len())
                        .map_err(io::Error::from)?;
                }
                self.text.extend_from_slice(&bytes[..len]);
            }
            self.input.consume(len);
            if next.is_some() || is_at_end {
                return Ok(next);
            }
        }
    }
}
