#![doc = include_str!("../README.md")]
//!
//! A planet has hundreds of millions of tiles, and even a few bytes for each would not fit in memory.
//! So whatever a job keeps for each tile goes into one of these:
//!
//! - A [`List`] is appended to, and read back in order.
//! - A [`Sorter`] is an [external merge sort](https://en.wikipedia.org/wiki/External_sorting).
//! - [`Pages`] are bytes that are read and written at any place, through a cache.
//!
//! A small job stays within its shares of the [`Scratch`] space, and creates no file for them.

mod file;
mod list;
mod pages;
mod record;
mod scratch;
mod sorter;

use std::{io, path::PathBuf};

pub use file::ScratchFile;
pub use list::List;
pub use pages::Pages;
pub use record::Record;
pub use scratch::Scratch;
pub use sorter::{Sorted, Sorter};

/// Why the scratch space failed. The collection is of no use after that.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The system refused an operation, as it does on a full disk.
    #[error("cannot {action} {}: {cause}", folder.display())]
    Io {
        /// The operation, in words.
        action: &'static str,
        /// The scratch folder.
        folder: PathBuf,
        /// The system's error.
        cause: io::Error,
    },
    /// After this many records, the system had less memory than the budget.
    #[error("out of memory after {0} records")]
    OutOfMemory(u64),
}
