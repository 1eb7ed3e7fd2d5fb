//! An archive by a name that people give: a path or a URL.

use std::{
    ffi::OsStr,
    fmt,
    path::{Path, PathBuf},
};

use geocell_staging::without_secrets;

use crate::ReadError;

/// How often a read starts again because its file was replaced.
pub(crate) const RESTARTS: u8 = 3;

/// A path, or a URL. A URL's query and password are secrets, and are never displayed, even if it
/// is so mistyped that it counts as a path.
///
/// ```
/// # use s2tiles_io::Location;
/// let location = Location::from("https://me:word@example.org/a.s2tiles?sig=x");
/// assert_eq!(location.to_string(), "https://example.org/a.s2tiles");
/// assert_eq!(Location::from("s3://key:se/cr#et@maps/a").to_string(), "s3://maps/a");
/// assert_eq!(Location::from("/vsicurl/http://a/b?sig=x").to_string(), "/vsicurl/http://a/b");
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

impl From<PathBuf> for Location {
    fn from(path: PathBuf) -> Self {
        Self(path)
    }
}

impl From<String> for Location {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        without_secrets(&self.0).display().fmt(f)
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Location({self})")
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
/// # use s2tiles_io::{Reader, retry_if_replaced};
/// # let name = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/archives/mixed.s2tiles");
/// let job = || Reader::open(name)?.verify();
/// assert_eq!(retry_if_replaced(job, |error| Some(error))?.tiles, 39);
/// # Ok::<(), s2tiles_io::ReadError>(())
/// ```
pub fn retry_if_replaced<T, E>(
    mut job: impl FnMut() -> Result<T, E>,
    cause: impl Fn(&E) -> Option<&ReadError>,
) -> Result<T, E> {
    for _ in 0..RESTARTS {
        match job() {
            Err(error) if cause(&error).is_some_and(ReadError::is_replaced) => {}
            result => return result,
        }
    }
    job()
}
