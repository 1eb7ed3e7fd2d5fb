//! Finding the files in a folder that are named like tiles.

use std::{
    fs::{self, Metadata},
    io::{
        self,
        ErrorKind::{NotADirectory, NotFound},
    },
    path::{Path, PathBuf},
};

use super::{METADATA, name::TileName};
use crate::{Error, source::Stop};

/// The numbers in a tile's path: a zoom and two more, after any face.
pub(super) type Numbers<'a> = &'a [i64];
/// Takes a file, with its numbers and its name if it is named like a tile.
pub(super) type VisitFile<'a> =
    &'a mut dyn FnMut(&Path, Option<(Numbers<'_>, TileName)>) -> Result<(), Stop>;

pub(super) struct Tree {
    pub(super) root: PathBuf,
    /// The ending that the metadata gives its tiles.
    pub(super) declared: Option<String>,
}

impl Tree {
    /// Goes through the files in the order of their names. It passes over a folder or a tile if
    /// `is_wanted` refuses the numbers up to it.
    pub(super) fn walk(
        &self,
        is_wanted: &dyn Fn(Numbers<'_>) -> bool,
        visit: VisitFile<'_>,
    ) -> Result<(), Stop> {
        self.walk_under(&self.root, &[], is_wanted, visit)
    }

    /// The same, from a folder whose path has these `numbers`.
    pub(super) fn walk_under(
        &self,
        folder: &Path,
        numbers: Numbers<'_>,
        is_wanted: &dyn Fn(Numbers<'_>) -> bool,
        visit: VisitFile<'_>,
    ) -> Result<(), Stop> {
        let list = || {
            fs::read_dir(folder)?
                .map(|entry| Ok(entry?.file_name()))
                .collect::<io::Result<Vec<_>>>()
        };
        let mut names = list().map_err(|cause| Error::read(folder, cause))?;
        names.sort_unstable();
        for name in names {
            let (path, name) = (folder.join(&name), name.to_string_lossy());
            let Some(tile) = TileName::parse(&name, self.declared.as_deref()) else {
                let is_metadata = numbers.is_empty() && name.eq_ignore_ascii_case(METADATA);
                if !is_metadata {
                    visit(&path, None)?;
                }
                continue;
            };
            let numbers = &[numbers, &[tile.number]].concat();
            match numbers.len() {
                _ if !is_wanted(numbers) => {}
                len if len <= 3 && name.parse::<i64>().is_ok() && is(&path, Metadata::is_dir)? => {
                    self.walk_under(&path, numbers, is_wanted, visit)?;
                }
                len if len >= 3 && is(&path, Metadata::is_file)? => {
                    visit(&path, Some((numbers, tile)))?;
                }
                // A broken link is no stray: it may be a whole zoom on a disk that is not mounted.
                _ if path.is_symlink() && !path.exists() => {
                    return Err(Error::invalid(path, "it is a link that leads nowhere").into());
                }
                _ => visit(&path, None)?,
            }
        }
        Ok(())
    }
}

/// Whether something of a `kind` is at a path. [`Path::is_file`] would take a failure for an absent tile.
pub(super) fn is(path: &Path, kind: fn(&Metadata) -> bool) -> Result<bool, Error> {
    match path.metadata() {
        Ok(found) => Ok(kind(&found)),
        Err(cause) if matches!(cause.kind(), NotFound | NotADirectory) => Ok(false),
        Err(cause) => Err(Error::read(path, cause)),
    }
}
