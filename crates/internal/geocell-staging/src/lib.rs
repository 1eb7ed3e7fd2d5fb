#![doc = include_str!("../README.md")]
//!
//! A file or folder is built under a hidden name beside its [`Target`], synced, and renamed. If it is
//! dropped first, it is removed. A pipe or a device is never replaced: it is [a stream](is_stream).

mod abandon;
mod exchange;
mod rights;
mod secrets;
mod staged;
mod stamp;
mod stream;
mod target;
mod turn;

use std::{io, path::PathBuf};

pub use abandon::{AbandonGuard, on_abandon};
pub use secrets::without_secrets;
pub use staged::{Staged, abandon_all};
pub use stamp::Stamp;
pub use stream::{is_descriptor, is_stream, open_stream};
pub use target::{Overwrite, Target};
pub use turn::Turn;

/// Why an output did not take its place. The target is as it was.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The system refused an operation, as it does on a full disk.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io {
        /// The operation, in words.
        action: &'static str,
        /// The target.
        path: PathBuf,
        /// The system's error.
        cause: io::Error,
    },
    /// This target exists, and was not to be replaced.
    #[error("{} already exists", .0.display())]
    Exists(PathBuf),
    /// This target was to be edited, and another program has changed it since it was read.
    #[error("{} was changed by another program during the edit", .0.display())]
    Changed(PathBuf),
}
