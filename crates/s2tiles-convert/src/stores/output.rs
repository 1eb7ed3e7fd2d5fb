//! Where the tiles go.

use std::{
    io,
    path::{Path, PathBuf},
};

use geocell_staging::Target;
use s2tiles_io::{
    Compression, Location, Metadata, SortedTiles, Summary, Surface, WriteError, check_metadata,
};

use super::{folder, mbtiles, pmtiles};
use crate::{Error, Options, Overwrite};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    S2Tiles,
    MbTiles,
    PmTiles,
    Folder,
}

pub(crate) struct Output {
    kind: Kind,
    path: PathBuf,
    overwrite: Overwrite,
    /// There is none in a dry run.
    target: Option<Target>,
    pub(crate) scratch: PathBuf,
}

impl Output {
    pub(crate) fn new(path: &Path, inputs: &[&Path], options: &Options) -> Result<Self, Error> {
        let is_folder =
            path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        let kind = match path.extension().map(|it| it.to_string_lossy().to_lowercase()).as_deref() {
            _ if Location::from(path).as_url().is_some() => {
                return Err(Error::input(
                    Location::from(path).to_string().as_ref(),
                    "an output cannot be a URL",
                ));
            }
            Some("s2tiles") => Kind::S2Tiles,
            Some("mbtiles") => Kind::MbTiles,
            Some("pmtiles") => Kind::PmTiles,
            Some(_) if !is_folder => return Err(Error::OutputKind(path.to_owned())),
            _ => Kind::Folder,
        };
        if inputs.iter().any(|input| overlap(input, path)) {
            return Err(Error::SameFile(path.to_owned()));
        }
        let target = match kind {
            _ if options.dry_run => None,
            Kind::Folder => Some(folder::target(path, options.overwrite)),
            _ => Some(Target::new(path, options.overwrite)),
        };
        let target = target.transpose().map_err(Error::written)?;
        let beside = target.as_ref().map(|target| target.folder().to_owned());
        let scratch = options.temp_dir.clone().or(beside).unwrap_or_else(std::env::temp_dir);
        Ok(Self { kind, path: path.to_owned(), overwrite: options.overwrite, target, scratch })
    }

    pub(crate) fn check_surfaces(
        &self,
        surfaces: impl IntoIterator<Item = Surface>,
    ) -> Result<(), Error> {
        match (self.kind, surfaces.into_iter().all(|surface| surface == Surface::WebMercator)) {
            (Kind::MbTiles, false) => Err(Error::NeedsReprojection("MBTiles")),
            (Kind::PmTiles, false) => Err(Error::NeedsReprojection("PMTiles")),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_metadata(
        &self,
        metadata: &Metadata,
        compression: Compression,
    ) -> Result<(), WriteError> {
        if self.kind == Kind::S2Tiles { check_metadata(metadata, compression) } else { Ok(()) }
    }

    pub(crate) fn write(
        &self,
        tiles: SortedTiles,
        metadata: &Metadata,
    ) -> Result<Summary, WriteError> {
        let stand_in = || Target::new(&self.scratch.join(".dry-run"), Overwrite::Replace);
        match (self.kind, &self.target) {
            (Kind::S2Tiles, Some(_)) => tiles.write_archive(&self.path, self.overwrite, metadata),
            (Kind::S2Tiles, None) => tiles.measure_archive(metadata),
            (Kind::Folder, target) => folder::write(target.as_ref(), &tiles, metadata),
            (Kind::PmTiles, None) => pmtiles::write(io::empty(), &stand_in()?, &tiles, metadata),
            (Kind::PmTiles, Some(target)) => {
                let staged = target.stage_file()?;
                let summary = pmtiles::write(staged.file(), target, &tiles, metadata)?;
                Ok(staged.commit().map(|()| summary)?)
            }
            // Only SQLite knows how large a database gets, so a dry run builds one and drops it.
            (Kind::MbTiles, target) => {
                let place = target.clone().map_or_else(stand_in, Ok)?;
                let (staged, name) = (
                    place.stage_file()?,
                    self.path.file_stem().unwrap_or_default().to_string_lossy(),
                );
                let summary = mbtiles::write(staged.path(), &place, &name, &tiles, metadata)?;
                if target.is_some() {
                    staged.commit()?;
                }
                Ok(summary)
            }
        }
    }
}

/// Whether two paths are one file, or one lies within the other.
fn overlap(input: &Path, output: &Path) -> bool {
    let resolved = output.canonicalize().ok().or_else(|| {
        let output = std::path::absolute(output).ok()?;
        Some(output.parent()?.canonicalize().ok()?.join(output.file_name()?))
    });
    let Some((input, output)) = input.canonicalize().ok().zip(resolved) else { return false };
    input.starts_with(&output)
        || (output.starts_with(&input) && output.extension().is_none())
        || (input.is_file()
            && output.is_file()
            && same_file::is_same_file(input, output).unwrap_or(false))
}
