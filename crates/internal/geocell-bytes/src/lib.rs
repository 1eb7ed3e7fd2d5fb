#![doc = include_str!("../README.md")]
//!
//! Each place implements [`Fetch`]. It fetches, and does not judge what it fetches. A server's failure
//! is an [`io::Error`] that wraps the error of `geocell-remote`.

#[cfg(feature = "mmap")]
mod anywhere;
mod disk;
mod joining;
mod memory;
#[cfg(feature = "remote")]
mod remote;

use std::{borrow::Cow, io, ops::Range};

#[cfg(feature = "mmap")]
pub use anywhere::FileOrUrl;
#[cfg(feature = "mmap")]
pub use disk::MappedFile;
pub use disk::{OpenFile, read_exact_at};
pub use joining::{Fetching, read_each};
pub use memory::InMemory;

/// A place that gives ranges of one file. They must lie within it.
#[expect(clippy::missing_errors_doc, reason = "each fails if the bytes do not come")]
pub trait Fetch {
    /// Returns the length of the file.
    fn size(&self) -> u64;

    /// Returns the most unwanted bytes that are worth reading to save one read.
    fn gap(&self) -> u64 {
        0
    }

    /// Returns whether each read is a request to a server.
    fn is_remote(&self) -> bool {
        self.gap() > 0
    }

    /// Returns `len` bytes from `offset` on.
    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>>;

    /// Returns a range.
    #[inline]
    fn range(&self, range: Range<u64>) -> io::Result<Cow<'_, [u8]>> {
        self.bytes(range.start, (range.end - range.start) as usize)
    }

    /// Returns a range that is likely to be wanted again, such as a directory. A server's is cached.
    fn cached(&self, range: Range<u64>) -> io::Result<Cow<'_, [u8]>> {
        self.range(range)
    }

    /// Returns several ranges, side by side if that is faster. With `keep`, a server is not asked for
    /// them again.
    fn many(&self, ranges: &[Range<u64>], _keep: bool) -> io::Result<Vec<Cow<'_, [u8]>>> {
        ranges.iter().map(|range| self.range(range.clone())).collect()
    }

    /// Returns what `parse` makes of the `N` bytes at `position`. A server is asked for the whole
    /// `block` around them, which is [cached](Self::cached).
    fn field<const N: usize, T>(
        &self,
        block: Range<u64>,
        position: u64,
        parse: impl FnOnce(&[u8; N]) -> T,
    ) -> io::Result<T>;
}

#[cold]
fn shrunk(offset: u64) -> io::Error {
    let message =
        format!("cannot read at byte {offset}: the file was cut short after it was opened");
    io::Error::new(io::ErrorKind::UnexpectedEof, message)
}
