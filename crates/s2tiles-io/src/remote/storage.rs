//! A remote file as storage for the plain reader.

use std::{borrow::Cow, io, ops::Range};

use geocell_remote::RemoteFile;

use super::RemoteError;
use crate::{Extent, storage::Fetch};

fn wrap(error: geocell_remote::Error) -> io::Error {
    io::Error::other(RemoteError::new(error))
}

impl Fetch for RemoteFile {
    fn gap(&self) -> u64 {
        64 << 10
    }

    fn many(&self, ranges: &[Range<u64>], keep: bool) -> io::Result<Vec<Cow<'_, [u8]>>> {
        Ok(self.read(ranges, keep).map_err(wrap)?.into_iter().map(Cow::Owned).collect())
    }

    fn size(&self) -> u64 {
        self.version().file_len()
    }

    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        let range = offset..offset + len as u64;
        Ok(self.many(&[range], false)?.pop().unwrap_or_default())
    }

    fn entry(&self, directory: Extent, position: u64) -> io::Result<Option<Extent>> {
        let bytes = self.cached(directory.offset()..directory.end()).map_err(wrap)?;
        Ok(crate::storage::entry_in(&bytes, directory, position))
    }
}
