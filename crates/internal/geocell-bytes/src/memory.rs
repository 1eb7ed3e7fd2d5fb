use std::{borrow::Cow, fmt, io, ops::Range};

use crate::{Fetch, shrunk};

/// A file in memory.
pub struct InMemory<B>(pub B);

impl<B: AsRef<[u8]>> InMemory<B> {
    #[inline]
    fn slice(&self, offset: u64, len: usize) -> Option<&[u8]> {
        let start = usize::try_from(offset).ok()?;
        self.0.as_ref().get(start..start.checked_add(len)?)
    }
}

impl<B: AsRef<[u8]>> Fetch for InMemory<B> {
    fn size(&self) -> u64 {
        self.0.as_ref().len() as u64
    }

    #[inline]
    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        Ok(self.slice(offset, len).ok_or_else(|| shrunk(offset))?.into())
    }

    #[inline]
    fn field<const N: usize, T>(
        &self,
        _: Range<u64>,
        position: u64,
        parse: impl FnOnce(&[u8; N]) -> T,
    ) -> io::Result<T> {
        let bytes = self.slice(position, N).and_then(<[u8]>::first_chunk);
        bytes.map(parse).ok_or_else(|| shrunk(position))
    }
}

impl<B: AsRef<[u8]>> fmt::Debug for InMemory<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "InMemory({} bytes)", self.size())
    }
}
