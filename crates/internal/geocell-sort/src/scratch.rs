use std::{
    io,
    path::{Path, PathBuf},
};

use crate::Error;

/// Where a job sorts its tiles or cells: in memory up to a budget, and beyond that in nameless files.
///
/// The budget changes no result, only the time and the disk space that a job takes. The files are gone
/// when the job ends, however it does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scratch {
    folder: PathBuf,
    memory: usize,
}

impl Scratch {
    /// The budget unless another is set: 256 MiB.
    pub const DEFAULT_MEMORY: usize = 256 << 20;

    /// Returns scratch space in `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), memory: Self::DEFAULT_MEMORY }
    }

    /// Sets the budget, in bytes. The tiles that are being worked on come on top of it.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Sets the budget so that one collection gets this many bytes.
    #[must_use]
    pub fn with_share(self, bytes: usize) -> Self {
        self.with_memory(bytes.saturating_mul(4))
    }

    /// Returns the folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Returns the bytes of memory for one collection. A job has up to four at a time, and briefly five.
    pub const fn share(&self) -> usize {
        self.memory / 4
    }

    pub(crate) fn error(&self, action: &'static str) -> impl Fn(io::Error) -> Error {
        move |cause| Error::Io { action, folder: self.folder.clone(), cause }
    }
}

/// In the system's temporary folder.
impl Default for Scratch {
    fn default() -> Self {
        Self::new(std::env::temp_dir())
    }
}
