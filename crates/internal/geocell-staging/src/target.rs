use std::{
    io,
    path::{Path, PathBuf},
};

use crate::{Error, Stamp, is_stream, rights::check_writable, without_secrets};

/// What to do if there is already something where an output is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Overwrite {
    /// Replace it, once the new output is whole.
    Replace,
    /// Leave it, and fail.
    Refuse,
}

/// Where an output is to go.
#[derive(Clone, Debug)]
pub struct Target {
    /// The path as it was given, for messages.
    pub(crate) name: PathBuf,
    /// The same, through any link to what will be replaced.
    pub(crate) path: PathBuf,
    pub(crate) overwrite: Overwrite,
    /// The file that the output is an edited copy of.
    original: Option<Stamp>,
}

impl Target {
    /// Checks the place for a file.
    ///
    /// # Errors
    ///
    /// If something is there that is not to be replaced, is read-only or is no regular file, or if
    /// the folder is missing.
    pub fn new(name: &Path, overwrite: Overwrite) -> Result<Self, Error> {
        let is_regular = |path: &Path| path.is_file() && !is_stream(name);
        Self::checked(name, overwrite, is_regular, "not a regular file")
    }

    /// Checks a file that is about to be read, and replaced by an edited copy. The copy is refused if
    /// the file changes from now on, since it would undo that change.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and if the file is missing.
    pub fn for_edit(name: &Path) -> Result<Self, Error> {
        let target = Self::new(name, Overwrite::Replace)?;
        let original = Stamp::at(&target.path).map_err(target.error("edit"))?;
        Ok(Self { original: Some(original), ..target })
    }

    /// Checks the place for a folder. An empty one may always be replaced.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn new_folder(name: &Path, overwrite: Overwrite) -> Result<Self, Error> {
        let is_empty = name.read_dir().is_ok_and(|mut entries| entries.next().is_none());
        let target = Self::checked(
            name,
            if is_empty { Overwrite::Replace } else { overwrite },
            Path::is_dir,
            "not a folder",
        )?;
        Ok(Self { overwrite, ..target })
    }

    fn checked(
        name: &Path,
        overwrite: Overwrite,
        is_of_kind: impl Fn(&Path) -> bool,
        otherwise: &str,
    ) -> Result<Self, Error> {
        let shown = without_secrets(name).into_owned();
        let mut target = Self { name: shown, path: name.to_owned(), overwrite, original: None };
        target.path = name
            .canonicalize()
            .or_else(|_| std::path::absolute(name))
            .map_err(target.error("find"))?;
        // Naming the folder's fault here keeps the name of a hidden file out of the message.
        target.folder().metadata().map_err(target.error("create a file beside"))?;
        match target.path.symlink_metadata() {
            Ok(_) if !is_of_kind(&target.path) => {
                Err(target.error("replace")(io::Error::other(otherwise)))
            }
            Ok(_) if overwrite == Overwrite::Refuse => Err(Error::Exists(target.name)),
            Ok(old) => {
                check_writable(&target.path, &old).map_err(target.error("replace"))?;
                Ok(target)
            }
            Err(_) => Ok(target),
        }
    }

    pub(crate) fn check_unchanged(&self) -> Result<(), Error> {
        match self.original {
            Some(original)
                if !Stamp::at(&self.path).is_ok_and(|now| now.has_bytes_of(original)) =>
            {
                Err(Error::Changed(self.name.clone()))
            }
            _ => Ok(()),
        }
    }

    /// Returns the folder that holds the target.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// Returns a function that names an operation and the target in a system error.
    pub fn error(&self, action: &'static str) -> impl Fn(io::Error) -> Error {
        move |cause| Error::Io { action, path: self.name.clone(), cause }
    }
}
