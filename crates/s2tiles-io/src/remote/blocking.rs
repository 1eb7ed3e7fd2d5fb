//! One version of a remote file, as storage for the plain reader.

use std::{borrow::Cow, io, ops::Range};

use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};
use tokio::runtime::{Builder, Runtime};

use super::{
    RemoteOptions,
    object::{Object, Stamp},
};
use crate::{ReadError, storage::Fetch};

const REQUESTS_AT_ONCE: usize = 8;

#[derive(Debug)]
pub(crate) struct Blocking {
    object: Object,
    prefix: Bytes,
    stamp: Stamp,
    runtime: Runtime,
}

impl Blocking {
    pub(crate) fn open(url: &str) -> Result<Self, ReadError> {
        let runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        let object = Object::new(url, &RemoteOptions::new())?;
        let (prefix, stamp) = runtime.block_on(object.prefix())?;
        Ok(Self { object, prefix, stamp, runtime })
    }

    async fn range(&self, range: Range<u64>) -> io::Result<Cow<'_, [u8]>> {
        if range.end <= self.prefix.len() as u64 {
            return Ok(self.prefix[range.start as usize..range.end as usize].into());
        }
        Ok(Vec::from(self.object.range(range, &self.stamp).await.map_err(io::Error::other)?).into())
    }
}

impl Fetch for Blocking {
    fn gap(&self) -> u64 {
        64 << 10
    }

    fn many(&self, ranges: &[Range<u64>]) -> io::Result<Vec<Cow<'_, [u8]>>> {
        let requests = stream::iter(ranges).map(|range| self.range(range.clone()));
        self.runtime.block_on(requests.buffered(REQUESTS_AT_ONCE).try_collect())
    }

    fn size(&self) -> u64 {
        self.stamp.len
    }

    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        self.runtime.block_on(self.range(offset..offset + len as u64))
    }

    fn decode<const N: usize, T>(&self, offset: u64, how: fn(&[u8; N]) -> T) -> io::Result<T> {
        self.bytes(offset, N)?
            .first_chunk()
            .map(how)
            .ok_or_else(|| io::ErrorKind::UnexpectedEof.into())
    }
}
