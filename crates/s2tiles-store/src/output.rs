//! Where sorted tiles go.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use geocell_staging::{Target, is_descriptor, is_stream, open_stream};
use s2tiles_io::check_metadata;

use crate::{
    Compression, Error, Format, Location, Metadata, OutputOptions, Overwrite, SortedTiles, Summary,
    Surface, folder, pmtiles,
};

/// The place for a new tileset, which appears there whole or not at all.
///
/// ```
/// use s2tiles_store::{Compression, Metadata, OnConflict, Output, OutputOptions, Spool, Store, TileAddress};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("faces.s2pmtiles");
/// let output = Output::new(&path, &OutputOptions::new())?;
/// let mut spool = Spool::new(output.scratch_folder(), Compression::None)?;
/// let address: TileAddress = "4/3/0/5".parse()?;
/// spool.add_stored(address, b"New York")?;
/// output.write(spool.sort(OnConflict::Refuse)?, &Metadata::new(), |_, _| {})?;
/// assert_eq!(Store::open(&path)?.tile(address)?.as_deref(), Some(&b"New York"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Output {
    location: Location,
    format: Format,
    place: Place,
    scratch: PathBuf,
}

#[derive(Debug)]
enum Place {
    /// A dry run.
    Nowhere,
    Disk(PathBuf, Overwrite),
    /// A pipe or a device, which gets the file once it is whole.
    Stream(PathBuf),
    #[cfg(feature = "remote")]
    Cloud(geocell_remote::Destination),
}

impl Output {
    /// Checks a path, or an `s3://`, `gs://` or `az://` URL. The format is the one that its name ends
    /// in. A path without an extension is a folder. A named pipe or a device is written to, and stays.
    ///
    /// # Errors
    ///
    /// If the name gives no format, the place cannot be reached, or something is there that is
    /// read-only or not to be replaced.
    pub fn new(location: impl Into<Location>, options: &OutputOptions) -> Result<Self, Error> {
        let location = location.into();
        let format = format_of(&location)?;
        let (place, beside) = match location.as_path() {
            _ if options.is_dry_run => (Place::Nowhere, None),
            // A descriptor may be standard output, which also gets the program's own words.
            Some(path) if format != Format::Folder && is_stream(path) && !is_descriptor(path) => {
                (Place::Stream(path.to_owned()), None)
            }
            Some(path) => {
                let beside = target(format, path, options.overwrite)?.folder().to_owned();
                (Place::Disk(path.to_owned(), options.overwrite), Some(beside))
            }
            #[cfg(feature = "remote")]
            None => {
                let url = location.as_url().unwrap_or_default();
                let may_replace = options.overwrite == Overwrite::Replace;
                let opened = geocell_remote::Destination::open(url, &options.remote, may_replace);
                (Place::Cloud(opened.map_err(|error| upload_error(&location, error))?), None)
            }
            #[cfg(not(feature = "remote"))]
            None => return Err(Error::needs_remote(&location)),
        };
        let scratch = options.temp_dir.clone().or(beside).unwrap_or_else(std::env::temp_dir);
        Ok(Self { location, format, place, scratch })
    }

    /// Returns the format.
    pub const fn format(&self) -> Format {
        self.format
    }

    /// Returns the folder for a [`Spool`](crate::Spool), where an upload is also put together: the
    /// one in the options, or else the output's own, or else the system's.
    pub fn scratch_folder(&self) -> &Path {
        &self.scratch
    }

    /// Checks that the format can hold tiles on some surfaces, for callers who would rather know
    /// before they have the tiles.
    ///
    /// # Errors
    ///
    /// If it cannot.
    pub fn check_surfaces(&self, surfaces: impl IntoIterator<Item = Surface>) -> Result<(), Error> {
        let holds_all = surfaces.into_iter().all(|surface| self.format.holds(surface));
        if holds_all { Ok(()) } else { Err(Error::Projection(self.format)) }
    }

    /// Checks that the format has room for `metadata`, beside tiles of `compression`.
    ///
    /// # Errors
    ///
    /// If it has not.
    pub fn check_metadata(
        &self,
        metadata: &Metadata,
        compression: Compression,
    ) -> Result<(), Error> {
        match self.format {
            Format::S2Tiles => Ok(check_metadata(metadata, compression)?),
            Format::S2PmTiles => pmtiles::check_s2_metadata(&self.location, metadata),
            _ => Ok(()),
        }
    }

    /// Writes the tileset. An upload tells `on_upload` how many bytes have arrived, and of how many.
    ///
    /// # Errors
    ///
    /// If the format cannot hold the tiles or the metadata, something is in the way, or a write fails.
    #[cfg_attr(not(feature = "remote"), expect(unused_variables, reason = "there are no uploads"))]
    pub fn write(
        &self,
        tiles: SortedTiles,
        metadata: &Metadata,
        on_upload: impl Fn(u64, u64),
    ) -> Result<Summary, Error> {
        self.check_surfaces(tiles.surfaces())?;
        self.check_metadata(metadata, tiles.compression())?;
        match (&self.place, self.format) {
            (Place::Disk(path, overwrite), _) => self.write_to(path, *overwrite, tiles, metadata),
            (Place::Stream(path), _) => self.with_draft(tiles, metadata, |draft| {
                let copy = || io::copy(&mut File::open(draft)?, &mut open_stream(path)?);
                copy().map(drop).map_err(|cause| Error::cannot("write", &self.location, cause))
            }),
            (Place::Nowhere, Format::S2Tiles) => Ok(tiles.measure_archive(metadata)?),
            (Place::Nowhere, Format::Folder) => folder::write(&tiles, metadata, |_, _| Ok(())),
            (Place::Nowhere, Format::PmTiles | Format::S2PmTiles) => {
                pmtiles::write(io::empty(), &self.location, self.format, &tiles, metadata)
            }
            // Only SQLite knows how large a database gets, so a dry run builds one and drops it.
            (Place::Nowhere, Format::MbTiles) => self.with_draft(tiles, metadata, |_| Ok(())),
            #[cfg(feature = "remote")]
            (Place::Cloud(destination), format) => self.with_draft(tiles, metadata, |draft| {
                let unreadable = |cause| Error::cannot("upload", &self.location, cause);
                let file = File::open(draft).map_err(unreadable)?;
                let len = file.metadata().map_err(unreadable)?.len();
                on_upload(0, len);
                destination
                    .upload(&file, media_type(format), &|done| on_upload(done, len))
                    .map_err(|error| upload_error(&self.location, error))
            }),
        }
    }

    /// Writes the file into a hidden folder for `use_draft`, and then removes it.
    fn with_draft(
        &self,
        tiles: SortedTiles,
        metadata: &Metadata,
        use_draft: impl FnOnce(&Path) -> Result<(), Error>,
    ) -> Result<Summary, Error> {
        let folder =
            Target::new_folder(&self.scratch.join(".draft"), Overwrite::Replace)?.stage_folder()?;
        let draft = folder.path().join("draft");
        let summary = self.write_to(&draft, Overwrite::Refuse, tiles, metadata)?;
        use_draft(&draft).map(|()| summary)
    }

    fn write_to(
        &self,
        path: &Path,
        overwrite: Overwrite,
        tiles: SortedTiles,
        metadata: &Metadata,
    ) -> Result<Summary, Error> {
        // The place is checked again at the last moment, for the work may have taken hours.
        let check = || target(self.format, path, overwrite);
        match self.format {
            Format::S2Tiles => Ok(tiles.write_archive(path, overwrite, metadata)?),
            Format::PmTiles | Format::S2PmTiles => {
                let staged = check()?.stage_file()?;
                let summary =
                    pmtiles::write(staged.file(), &self.location, self.format, &tiles, metadata)?;
                Ok(staged.commit().map(|()| summary)?)
            }
            #[cfg(feature = "sqlite")]
            Format::MbTiles => {
                let staged = check()?.stage_file()?;
                let summary =
                    crate::mbtiles::write(staged.path(), &self.location, &tiles, metadata)?;
                staged.commit_if(|| check().map(drop)).map(|()| summary)
            }
            #[cfg(not(feature = "sqlite"))]
            Format::MbTiles => Err(Error::needs_sqlite(&self.location)),
            Format::Folder => {
                let staged = Target::new_folder(path, overwrite)?.stage_folder()?;
                let save = |name: &str, bytes: &[u8]| {
                    folder::save(staged.path(), name, bytes)
                        .map_err(|cause| Error::cannot("write the tiles of", &self.location, cause))
                };
                let summary = folder::write(&tiles, metadata, save)?;
                Ok(check().map(|_| staged)?.commit().map(|()| summary)?)
            }
        }
    }
}

fn format_of(location: &Location) -> Result<Format, Error> {
    let unwritable = |reason| Err(Error::Unwritable { location: location.clone(), reason });
    let is_folder = |path: &Path| {
        path.extension().is_none()
            || path.is_dir()
            || path.to_string_lossy().ends_with(std::path::is_separator)
    };
    match (Format::from_name(location.clone()), location.as_path()) {
        #[cfg(not(feature = "sqlite"))]
        (Some(Format::MbTiles), _) => Err(Error::needs_sqlite(location)),
        (Some(format), _) => Ok(format),
        (None, Some(path)) if path.as_os_str() == "-" => unwritable(
            "a tileset cannot go to standard output: name a file, or ./- for a folder of that name",
        ),
        (None, Some(path)) if is_folder(path) => Ok(Format::Folder),
        (None, Some(_)) => Err(Error::UnknownFormat(location.clone())),
        (None, None) => unwritable(
            "a URL must end in .s2tiles, .pmtiles, .s2pmtiles or .mbtiles, since only one file can appear whole or not at all",
        ),
    }
}

/// Checks that whatever is at `path` may be replaced, and that nothing beside it would spoil the output.
fn target(format: Format, path: &Path, overwrite: Overwrite) -> Result<Target, Error> {
    let refuse = |reason: String| Error::cannot("replace", &path.into(), io::Error::other(reason));
    if format == Format::Folder {
        let target = Target::new_folder(path, overwrite)?;
        return folder::check_replaceable(path).map(|()| target).map_err(refuse);
    }
    let target = Target::new(path, overwrite)?;
    if let Some(other) = linked_stranger(path) {
        return Err(refuse(format!(
            "it is a link to {}, which is no tileset",
            other.file_name().unwrap_or_default().display()
        )));
    }
    #[cfg(feature = "sqlite")]
    if format == Format::MbTiles {
        crate::mbtiles::check_no_log(path).map_err(refuse)?;
    }
    Ok(target)
}

/// The file that a link leads to, if neither its name nor its content is that of a tileset.
fn linked_stranger(path: &Path) -> Option<PathBuf> {
    let (real, mut start) = (path.canonicalize().ok().filter(|_| path.is_symlink())?, Vec::new());
    File::open(&real).ok()?.take(16).read_to_end(&mut start).ok()?;
    (Format::from_name(&real).is_none() && Format::from_start(&start).is_err()).then_some(real)
}

#[cfg(feature = "remote")]
fn upload_error(location: &Location, error: crate::RemoteError) -> Error {
    match error {
        crate::RemoteError::Exists => crate::WriteError::Exists(location.to_string().into()).into(),
        other => Error::cannot("upload", location, io::Error::other(other)),
    }
}

#[cfg(feature = "remote")]
const fn media_type(format: Format) -> &'static str {
    match format {
        Format::PmTiles => "application/vnd.pmtiles",
        Format::S2PmTiles => "application/vnd.s2pmtiles",
        Format::MbTiles => "application/vnd.sqlite3",
        Format::S2Tiles | Format::Folder => "application/octet-stream",
    }
}
