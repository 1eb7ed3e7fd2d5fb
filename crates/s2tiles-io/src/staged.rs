//! A file that takes the place of its target all at once, or not at all.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use crate::WriteError;

/// What to do if there is already a file where an archive is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    /// Replace it, once the new archive is whole.
    Replace,
    /// Leave it, and fail with [`WriteError::Exists`].
    Refuse,
}

/// Where an archive is to go.
#[derive(Debug)]
pub(crate) struct Target {
    /// The path as it was given, for messages.
    name: PathBuf,
    /// The same, through any link to the file that will be replaced.
    path: PathBuf,
    overwrite: Overwrite,
}

impl Target {
    pub(crate) fn new(name: &Path, overwrite: Overwrite) -> Result<Self, WriteError> {
        let mut target = Self { name: name.to_owned(), path: name.to_owned(), overwrite };
        target.path = name
            .canonicalize()
            .or_else(|_| std::path::absolute(name))
            .map_err(target.error("find"))?;
        match target.path.symlink_metadata() {
            Ok(found) if !found.is_file() => {
                Err(target.error("replace")(io::Error::other("not a regular file")))
            }
            Ok(_) if overwrite == Overwrite::Refuse => Err(WriteError::Exists(target.name)),
            _ => Ok(target),
        }
    }

    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// Names the operation and the file in a system error.
    pub(crate) fn error(&self, action: &'static str) -> impl Fn(io::Error) -> WriteError {
        move |cause| WriteError::Io { action, path: self.name.clone(), cause }
    }

    /// Creates a hidden file beside the target, which is removed when it is dropped.
    pub(crate) fn stage(&self) -> Result<NamedTempFile, WriteError> {
        // A plain `File` gets the permissions of any new file, where a temporary one is private.
        let create =
            |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let staged =
            tempfile::Builder::new().prefix(".").suffix(".partial").make_in(self.folder(), create);
        staged.map_err(self.error("create a file beside"))
    }

    /// Syncs a staged file, and renames it to the target.
    pub(crate) fn commit(&self, staged: NamedTempFile) -> Result<(), WriteError> {
        if let Ok(old) = fs::metadata(&self.path) {
            staged
                .as_file()
                .set_permissions(old.permissions())
                .map_err(self.error("keep the permissions of"))?;
        }
        staged.as_file().sync_all().map_err(self.error("sync"))?;
        let renamed = match self.overwrite {
            Overwrite::Replace => staged.persist(&self.path),
            Overwrite::Refuse => staged.persist_noclobber(&self.path),
        };
        renamed.map_err(|failure| match failure.error.kind() {
            io::ErrorKind::AlreadyExists => WriteError::Exists(self.name.clone()),
            _ => self.error("rename the new file to")(failure.error),
        })?;
        // The new file is in place, so this is no failure to write it. Not every system can sync a
        // folder, and without that a power cut at worst brings back the old file.
        let _ = File::open(self.folder()).and_then(|folder| folder.sync_all());
        Ok(())
    }
}
