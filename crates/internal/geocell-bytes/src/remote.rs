use std::{borrow::Cow, io, ops::Range};

use geocell_remote::RemoteFile;

use crate::{Fetch, InMemory};

impl Fetch for RemoteFile {
    fn size(&self) -> u64 {
        self.version().file_len()
    }

    fn gap(&self) -> u64 {
        64 << 10
    }

    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        let range = offset..offset + len as u64;
        Ok(self.many(&[range], false)?.pop().unwrap_or_default())
    }

    fn cached(&self, range: Range<u64>) -> io::Result<Cow<'_, [u8]>> {
        Ok(Vec::from(self.cached(range).map_err(io::Error::other)?).into())
    }

    fn many(&self, ranges: &[Range<u64>], keep: bool) -> io::Result<Vec<Cow<'_, [u8]>>> {
        Ok(self.read(ranges, keep).map_err(io::Error::other)?.into_iter().map(Cow::Owned).collect())
    }

    fn field<const N: usize, T>(
        &self,
        block: Range<u64>,
        position: u64,
        parse: impl FnOnce(&[u8; N]) -> T,
    ) -> io::Result<T> {
        let within = position - block.start;
        InMemory(self.cached(block).map_err(io::Error::other)?).field(0..0, within, parse)
    }
}
