//! An archive by a name that people give: a path or a URL.

use std::{
    borrow::Cow,
    ffi::OsStr,
    fmt, io,
    ops::Range,
    path::{Path, PathBuf},
};

use crate::{OpenFile, ReadError, Reader, storage::Fetch};

/// A path, or a URL. A URL's query and password are secrets, and are never displayed.
///
/// ```
/// # use s2tiles_io::Location;
/// let location = Location::from("https://me:word@example.org/a.s2tiles?sig=x");
/// assert_eq!(location.to_string(), "https://example.org/a.s2tiles");
/// assert_eq!(Location::from("maps/a.s2tiles").as_url(), None);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Location(PathBuf);

impl Location {
    /// Returns the whole URL, or `None` for a path.
    pub fn as_url(&self) -> Option<&str> {
        let is_scheme = |scheme: &str| {
            scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        self.0
            .to_str()
            .filter(|text| text.split_once("://").is_some_and(|(scheme, _)| is_scheme(scheme)))
    }

    /// Returns the path, or `None` for a URL.
    pub fn as_path(&self) -> Option<&Path> {
        self.as_url().is_none().then_some(&self.0)
    }
}

impl<T: AsRef<OsStr> + ?Sized> From<&T> for Location {
    fn from(name: &T) -> Self {
        Self(name.into())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((scheme, rest)) =
            self.as_url().and_then(|url| url.split(['?', '#']).next()?.split_once("://"))
        else {
            return self.0.display().fmt(f);
        };
        let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        write!(f, "{scheme}://{}{path}", authority.rsplit('@').next().unwrap_or(authority))
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Location({self})")
    }
}

/// An archive in a file or on a server.
#[derive(Debug)]
pub struct FileOrUrl(Either);

#[derive(Debug)]
enum Either {
    File(OpenFile),
    #[cfg(feature = "remote")]
    Url(Box<crate::remote::Blocking>),
}

impl Reader<FileOrUrl> {
    /// Opens a file, or with the feature `remote` a URL.
    ///
    /// From a URL every call blocks, so it is not for async code, and nothing is cached but the roots.
    /// It suits jobs on [many tiles](Self::read_stored_each). It keeps to the version that it opened,
    /// and fails if that [is replaced](ReadError::is_replaced).
    ///
    /// # Errors
    ///
    /// As [`Reader::open`], and if the server does not give the bytes.
    pub fn open_location(location: &Location) -> Result<Self, ReadError> {
        Self::new(FileOrUrl(match location.as_url() {
            None => Either::File(OpenFile::open(&location.0)?),
            #[cfg(feature = "remote")]
            Some(url) => Either::Url(Box::new(crate::remote::Blocking::open(url)?)),
            #[cfg(not(feature = "remote"))]
            Some(_) => {
                return Err(
                    io::Error::other("a URL needs the feature \"remote\" of s2tiles-io").into()
                );
            }
        }))
    }
}

/// Runs `job`, which opens its archives itself, and up to three times more as long as it fails
/// because one [was replaced](ReadError::is_replaced). `cause` finds the reader's error in the job's.
///
/// # Errors
///
/// With the job's last error.
///
/// ```
/// # use s2tiles_io::{Location, Reader, retry_if_replaced};
/// # let name = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/archives/mixed.s2tiles");
/// let job = || Reader::open_location(&Location::from(name))?.verify();
/// assert_eq!(retry_if_replaced(job, |error| Some(error))?.tiles, 39);
/// # Ok::<(), s2tiles_io::ReadError>(())
/// ```
pub fn retry_if_replaced<T, E>(
    mut job: impl FnMut() -> Result<T, E>,
    cause: impl Fn(&E) -> Option<&ReadError>,
) -> Result<T, E> {
    for _ in 0..3 {
        match job() {
            Err(error) if cause(&error).is_some_and(ReadError::is_replaced) => {}
            result => return result,
        }
    }
    job()
}

macro_rules! either {
    ($self:ident.$($call:tt)+) => {
        match &$self.0 {
            Either::File(file) => file.$($call)+,
            #[cfg(feature = "remote")]
            Either::Url(url) => url.$($call)+,
        }
    };
}

impl Fetch for FileOrUrl {
    fn gap(&self) -> u64 {
        either!(self.gap())
    }

    fn many(&self, ranges: &[Range<u64>]) -> io::Result<Vec<Cow<'_, [u8]>>> {
        either!(self.many(ranges))
    }

    fn size(&self) -> u64 {
        either!(self.size())
    }

    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        either!(self.bytes(offset, len))
    }

    fn decode<const N: usize, T>(&self, offset: u64, how: fn(&[u8; N]) -> T) -> io::Result<T> {
        either!(self.decode(offset, how))
    }
}
