//! The bytes of a file, on disk or on a server.

use std::{borrow::Cow, io, ops::Range, path::Path};

#[cfg(feature = "remote")]
use geocell_remote::RemoteFile;
use s2tiles_format::Layout;

use crate::{
    Extent, Location, OpenFile, ReadError, Reader,
    joining::{self, Fetching},
    storage::Fetch,
};
#[cfg(feature = "mmap")]
use crate::{InMemory, MappedFile, TileAddress};

/// An archive in a file or on a server.
#[derive(Debug)]
pub struct FileOrUrl(Place);

#[derive(Debug)]
enum Place {
    File(OpenFile),
    #[cfg(feature = "mmap")]
    Mapped(InMemory<MappedFile>),
    #[cfg(feature = "remote")]
    Url(Box<RemoteFile>),
}

macro_rules! anywhere {
    ($self:ident.$($call:tt)+) => {
        match &$self.0 {
            Place::File(file) => file.$($call)+,
            #[cfg(feature = "mmap")]
            Place::Mapped(map) => map.$($call)+,
            #[cfg(feature = "remote")]
            Place::Url(url) => url.$($call)+,
        }
    };
}

impl Reader<FileOrUrl> {
    /// Opens a file, or with the feature `remote` a URL.
    ///
    /// From a URL every call blocks, so it is not for async code. It suits jobs on
    /// [many tiles](Self::read_stored_each), and fetches no directory twice. It keeps to the version
    /// that it opened, and fails if that [is replaced](ReadError::is_replaced).
    ///
    /// # Errors
    ///
    /// As [`Reader::open`], and if the server does not give the bytes.
    pub fn open_location(location: &Location) -> Result<Self, ReadError> {
        match (location.as_path(), location.as_url()) {
            (Some(path), _) => Self::new(FileOrUrl::open(path)?),
            #[cfg(feature = "remote")]
            (_, Some(url)) => {
                Self::new(FileOrUrl::request(url, &<_>::default(), FileOrUrl::ARCHIVE_START)?)
            }
            _ => Err(io::Error::other("a URL needs the feature \"remote\" of s2tiles-io").into()),
        }
    }
}

/// For `s2tiles-store`, which learns a file's format from its first bytes. Not part of the API.
#[doc(hidden)]
impl Reader<FileOrUrl> {
    pub fn from_file(file: FileOrUrl) -> Result<Self, ReadError> {
        Self::new(file)
    }

    pub const fn file(&self) -> &FileOrUrl {
        &self.storage
    }

    /// As `stored_tile`, or `None` if the file is not mapped or `stored_tile` has an error to tell.
    #[cfg(feature = "mmap")]
    #[inline(always)]
    pub fn lend(&self, address: TileAddress) -> Option<Option<&[u8]>> {
        let Place::Mapped(map) = &self.storage.0 else { return None };
        match self.stored_tile_in(map, address) {
            Ok(Some(Cow::Borrowed(stored))) => Some(Some(stored)),
            other => {
                std::hint::cold_path();
                other.ok().map(|_| None)
            }
        }
    }
}

/// For `s2tiles-store`, which reads other formats from the same places. Not part of the API.
#[doc(hidden)]
impl FileOrUrl {
    /// The bytes that opening an archive needs.
    pub const ARCHIVE_START: u64 = Layout::PREFIX_LEN as u64;

    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self(Place::File(OpenFile::open(path)?)))
    }

    #[cfg(feature = "mmap")]
    pub fn map(path: &Path) -> io::Result<Self> {
        Ok(Self(Place::Mapped(InMemory(MappedFile::open(path)?))))
    }

    /// Opens a URL with one request, for its first `first_read` bytes.
    #[cfg(feature = "remote")]
    pub fn request(
        url: &str,
        options: &crate::RemoteOptions,
        first_read: u64,
    ) -> Result<Self, ReadError> {
        let file = RemoteFile::open(url, options.as_inner(), first_read);
        Ok(Self(Place::Url(file.map_err(crate::RemoteError::new)?.into())))
    }

    #[cfg(feature = "remote")]
    pub fn as_remote(&self) -> Option<&RemoteFile> {
        if let Place::Url(url) = &self.0 { Some(url) } else { None }
    }

    pub fn is_remote(&self) -> bool {
        self.gap() > 0
    }

    pub fn file_len(&self) -> u64 {
        self.size()
    }

    /// Reads a range that lies within the file.
    #[inline]
    pub fn read(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>, ReadError> {
        Ok(self.bytes(range.start, (range.end - range.start) as usize)?)
    }

    /// The same, through a server's cache of directories.
    pub fn read_cached(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>, ReadError> {
        #[cfg(feature = "remote")]
        if let Some(url) = self.as_remote() {
            return Ok(Vec::from(url.cached(range).map_err(crate::RemoteError::new)?).into());
        }
        self.read(range)
    }

    /// Shows `visit` the bytes of each item in the order of the file, with few reads.
    pub fn read_each<T: Copy, E: From<ReadError>>(
        &self,
        items: Vec<T>,
        range: impl Fn(T) -> Range<u64>,
        fetching: Fetching,
        visit: impl FnMut(T, &[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        joining::read_each(self, items, range, fetching, visit)
    }
}

impl Fetch for FileOrUrl {
    fn gap(&self) -> u64 {
        anywhere!(self.gap())
    }

    fn many(&self, ranges: &[Range<u64>], keep: bool) -> io::Result<Vec<Cow<'_, [u8]>>> {
        anywhere!(self.many(ranges, keep))
    }

    fn size(&self) -> u64 {
        anywhere!(self.size())
    }

    #[inline]
    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        anywhere!(self.bytes(offset, len))
    }

    fn entry(&self, directory: Extent, position: u64) -> io::Result<Option<Extent>> {
        anywhere!(self.entry(directory, position))
    }
}
