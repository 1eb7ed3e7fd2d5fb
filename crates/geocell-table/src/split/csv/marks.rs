//! Finding the few bytes that give a table its shape.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

/// The positions of a text's quotes, delimiters and line ends, in order.
///
/// A field is too short to pay for a search of its own. This compares 64 bytes at once, and hands
/// out what it found bit by bit.
pub(super) struct Marks<'a> {
    bytes: &'a [u8],
    delimiter: u8,
    /// Where the bytes that were compared end.
    end: usize,
    /// Those of the last 64 that are marks, and not handed out yet.
    found: u64,
}

impl<'a> Marks<'a> {
    /// The delimiter cannot be zero, as the text is padded with that.
    pub(super) const fn new(bytes: &'a [u8], delimiter: u8) -> Self {
        Self { bytes, delimiter, end: 0, found: 0 }
    }
}

impl Iterator for Marks<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.found == 0 {
            self.bytes.get(self.end)?;
            let chunk = chunk_at(self.bytes, self.end);
            let masks = dispatch!(Level::baseline(), simd => masks(simd, chunk, self.delimiter));
            self.found = masks.into_iter().fold(0, |all, it| all | it);
            self.end += 64;
        }
        let position = self.end - 64 + self.found.trailing_zeros() as usize;
        self.found &= self.found - 1;
        Some(position)
    }
}

/// The masks of a chunk's quotes, delimiters, line feeds and carriage returns.
#[inline(always)]
pub(super) fn masks<S: Simd>(simd: S, chunk: [u8; 64], delimiter: u8) -> [u64; 4] {
    let (chunk, mut masks) = (u8x64::simd_from(simd, chunk), [0; 4]);
    for (mask, byte) in masks.iter_mut().zip([b'"', delimiter, b'\n', b'\r']) {
        *mask = chunk.simd_eq(byte).to_bitmask();
    }
    masks
}

/// The 64 bytes from a position on, with zeros after the end.
#[inline(always)]
pub(super) fn chunk_at(bytes: &[u8], start: usize) -> [u8; 64] {
    bytes[start..].first_chunk().copied().unwrap_or_else(|| padded(&bytes[start..]))
}

#[cold]
fn padded(tail: &[u8]) -> [u8; 64] {
    std::array::from_fn(|index| tail.get(index).copied().unwrap_or(0))
}
