use std::{borrow::Cow, io, ops::Range};

use crate::{Fetch, InMemory, MappedFile, OpenFile};

/// A file whose place is chosen at run time.
#[derive(Debug)]
pub enum FileOrUrl {
    /// On disk.
    File(OpenFile),
    /// On disk, and mapped into memory.
    Mapped(InMemory<MappedFile>),
    /// On a server.
    #[cfg(feature = "remote")]
    Url(Box<geocell_remote::RemoteFile>),
}

macro_rules! anywhere {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        match $self {
            Self::File(file) => file.$method($($argument),*),
            Self::Mapped(map) => map.$method($($argument),*),
            #[cfg(feature = "remote")]
            Self::Url(url) => Fetch::$method(&**url, $($argument),*),
        }
    };
}

impl Fetch for FileOrUrl {
    fn size(&self) -> u64 {
        anywhere!(self.size())
    }

    fn gap(&self) -> u64 {
        anywhere!(self.gap())
    }

    #[inline]
    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        anywhere!(self.bytes(offset, len))
    }

    fn cached(&self, range: Range<u64>) -> io::Result<Cow<'_, [u8]>> {
        anywhere!(self.cached(range))
    }

    fn many(&self, ranges: &[Range<u64>], keep: bool) -> io::Result<Vec<Cow<'_, [u8]>>> {
        anywhere!(self.many(ranges, keep))
    }

    fn field<const N: usize, T>(
        &self,
        block: Range<u64>,
        position: u64,
        parse: impl FnOnce(&[u8; N]) -> T,
    ) -> io::Result<T> {
        anywhere!(self.field(block, position, parse))
    }
}
