//! From a path or a URL to a source of whatever format its content says.

use geocell_bytes::{Fetch, FileOrUrl, InMemory, MappedFile, OpenFile};

use crate::{
    Error, Format, Location, OpenOptions,
    archive::Archive,
    folder::Folder,
    pmtiles::PmTiles,
    source::{Description, Source},
};

/// An open source. S2Tiles has a variant of its own, so that its look-up of a few nanoseconds is
/// inlined, and needs no dynamic call.
#[expect(
    clippy::large_enum_variant,
    reason = "behind a pointer, its fields would be loaded anew for each look-up"
)]
pub(crate) enum AnySource {
    Archive(Archive),
    Other(Box<dyn Source>),
}

impl AnySource {
    pub(crate) fn get(&self) -> &dyn Source {
        match self {
            Self::Archive(archive) => archive,
            Self::Other(other) => &**other,
        }
    }
}

pub(crate) struct Opened {
    pub(crate) format: Format,
    pub(crate) source: AnySource,
    pub(crate) description: Description,
    pub(crate) file_len: Option<u64>,
}

pub(crate) fn open(location: &Location, options: &OpenOptions) -> Result<Opened, Error> {
    let unread = |cause| Error::read(location.clone(), cause);
    let file = match location.as_path() {
        Some(path) if path.is_dir() => {
            let (source, description) = boxed(Folder::open(path, options)?);
            return Ok(Opened { format: Format::Folder, source, description, file_len: None });
        }
        Some(path) if options.is_mapped => {
            FileOrUrl::Mapped(InMemory(MappedFile::open(path).map_err(unread)?))
        }
        Some(path) => FileOrUrl::File(OpenFile::open(path).map_err(unread)?),
        #[cfg(feature = "remote")]
        None => request(location, options)?,
        #[cfg(not(feature = "remote"))]
        None => return Err(Error::needs_remote(location)),
    };
    let len = file.size();
    let start = file.range(0..len.min(16)).map_err(unread)?;
    let format =
        Format::from_start(&start).map_err(|reason| Error::invalid(location.clone(), reason))?;
    let (source, description) = match (format, location.as_path()) {
        (Format::S2Tiles, _) => {
            let (archive, description) = Archive::open(location, file)?;
            (AnySource::Archive(archive), description)
        }
        (Format::MbTiles, None) => return Err(remote_database(location)),
        #[cfg(feature = "sqlite")]
        (Format::MbTiles, Some(path)) => {
            // Closing a file drops all of this process's locks on it, SQLite's too. So it goes first.
            drop(file);
            boxed(crate::mbtiles::MbTiles::open(path, options)?)
        }
        #[cfg(not(feature = "sqlite"))]
        (Format::MbTiles, Some(_)) => return Err(Error::needs_sqlite(location)),
        _ => boxed(PmTiles::open(location, file, format, options.text_encoding)?),
    };
    Ok(Opened { format, source, description, file_len: Some(len) })
}

fn boxed((source, description): (impl Source + 'static, Description)) -> (AnySource, Description) {
    (AnySource::Other(Box::new(source)), description)
}

fn remote_database(location: &Location) -> Error {
    let reason = "MBTiles is a database, which cannot be read from a URL: download it first";
    Error::invalid(location.clone(), reason)
}

/// The name only says how much to ask for at first. If it lies, opening takes one more request.
#[cfg(feature = "remote")]
fn request(location: &Location, options: &OpenOptions) -> Result<FileOrUrl, Error> {
    use crate::{RemoteError, pmtiles};

    let named = Format::from_name(location.clone());
    let first_read = match named {
        Some(Format::PmTiles | Format::MbTiles) => pmtiles::ROOTS_END,
        Some(Format::S2PmTiles) => pmtiles::S2_FIRST_READ,
        _ => s2tiles_format::Layout::PREFIX_LEN as u64,
    };
    let url = location.as_url().unwrap_or_default();
    match geocell_remote::RemoteFile::open(url, &options.remote, first_read) {
        Ok(file) => Ok(FileOrUrl::Url(file.into())),
        Err(RemoteError::NoRanges) if named == Some(Format::MbTiles) => {
            Err(remote_database(location))
        }
        Err(cause) => Err(Error::read(location.clone(), cause)),
    }
}
