//! The distinct tile contents, in a scratch file.

use std::{
    fs::File,
    io::{self, BufWriter, Read, Seek, SeekFrom, Write},
    path::Path,
};

use hashbrown::HashTable;

use crate::WriteError;

pub(super) fn scratch_error(
    action: &'static str,
    folder: &Path,
) -> impl Fn(io::Error) -> WriteError {
    move |cause| WriteError::Io { action, path: folder.to_owned(), cause }
}

/// The number of a distinct content in a [`Spool`](crate::Spool).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContentId(u32);

impl ContentId {
    /// Returns the number. They count from 0.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// 128 bits of a content's BLAKE3 hash. Contents with the same digest are taken to be equal.
type Digest = u128;

#[derive(Debug)]
pub(super) struct Distinct {
    file: BufWriter<File>,
    /// Where each content starts, and then where the last one ends.
    offsets: Vec<u64>,
    digests: Vec<Digest>,
    by_digest: HashTable<ContentId>,
    /// The latest content, if it is small: open sea and bare land come in long runs.
    latest: (Vec<u8>, ContentId),
    /// Whether a write failed, which leaves an unknown part of a content in the file.
    is_broken: bool,
}

impl Distinct {
    pub(super) fn new(folder: &Path) -> io::Result<Self> {
        // Naming the folder's fault here keeps the name of a scratch file out of the message.
        folder.metadata()?;
        let file = BufWriter::with_capacity(1 << 18, tempfile::tempfile_in(folder)?);
        Ok(Self {
            file,
            offsets: vec![0],
            digests: Vec::new(),
            by_digest: HashTable::new(),
            latest: (Vec::new(), ContentId(0)),
            is_broken: false,
        })
    }

    /// Makes room for one more content, unless there is no memory for it.
    pub(super) fn try_reserve(&mut self) -> bool {
        self.offsets.try_reserve(1).is_ok()
            && self.digests.try_reserve(1).is_ok()
            && self.by_digest.try_reserve(1, |id| self.digests[id.index()] as u64).is_ok()
    }

    /// Returns the number of a content that is not empty, or `None` if the numbers have run out.
    pub(super) fn add(&mut self, content: &[u8]) -> io::Result<Option<ContentId>> {
        self.check()?;
        if self.latest.0 == content {
            return Ok(Some(self.latest.1));
        }
        let id = self.find_or_write(content)?;
        if let (Some(id), ..=512) = (id, content.len()) {
            content.clone_into(&mut self.latest.0);
            self.latest.1 = id;
        }
        Ok(id)
    }

    fn find_or_write(&mut self, content: &[u8]) -> io::Result<Option<ContentId>> {
        let digest = Digest::from_le_bytes(blake3::hash(content).as_bytes().as_chunks().0[0]);
        if let Some(&id) =
            self.by_digest.find(digest as u64, |id| self.digests[id.index()] == digest)
        {
            return Ok(Some(id));
        }
        let Ok(id) = self.digests.len().try_into().map(ContentId) else { return Ok(None) };
        self.file.write_all(content).inspect_err(|_| self.is_broken = true)?;
        self.offsets.push(self.offsets[id.index()] + content.len() as u64);
        self.digests.push(digest);
        self.by_digest.insert_unique(digest as u64, id, |id| self.digests[id.index()] as u64);
        Ok(Some(id))
    }

    /// Turns from writing to reading, and frees the digests.
    pub(super) fn into_contents(self) -> io::Result<Contents> {
        self.check()?;
        let file = self.file.into_inner()?;
        Ok(Contents { file, offsets: self.offsets, window: Vec::new(), window_start: 0 })
    }

    fn check(&self) -> io::Result<()> {
        if self.is_broken { Err(io::Error::other("an earlier write failed")) } else { Ok(()) }
    }
}

#[derive(Debug)]
pub(super) struct Contents {
    file: File,
    offsets: Vec<u64>,
    /// The blocks around the latest read. Tiles often arrive in runs, forwards or backwards.
    window: Vec<u8>,
    window_start: u64,
}

impl Contents {
    pub(super) const fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(super) fn len(&self, id: ContentId) -> u64 {
        self.offsets[id.index() + 1] - self.offsets[id.index()]
    }

    pub(super) fn read(&mut self, id: ContentId) -> io::Result<&[u8]> {
        const BLOCK: u64 = 1 << 13;
        let (start, end) = (self.offsets[id.index()], self.offsets[id.index() + 1]);
        if start < self.window_start || end > self.window_start + self.window.len() as u64 {
            // The window is empty until it is whole, so that a failed read leaves no stale bytes.
            let (mut window, window_start) =
                (std::mem::take(&mut self.window), start - start % BLOCK);
            let window_end = end.next_multiple_of(BLOCK).min(self.offsets[self.count()]);
            window.resize((window_end - window_start) as usize, 0);
            self.file.seek(SeekFrom::Start(window_start))?;
            self.file.read_exact(&mut window)?;
            (self.window, self.window_start) = (window, window_start);
        }
        Ok(&self.window[(start - self.window_start) as usize..][..(end - start) as usize])
    }

    /// Gives a content a second number, under which it will be stored again.
    pub(super) fn duplicate(&mut self, id: ContentId) -> io::Result<Option<ContentId>> {
        let Ok(copy) = self.count().try_into().map(ContentId) else { return Ok(None) };
        let content = self.read(id)?.to_vec();
        let start = self.file.seek(SeekFrom::Start(self.offsets[self.count()]))?;
        self.file.write_all(&content)?;
        self.offsets.push(start + content.len() as u64);
        Ok(Some(copy))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_read_fails_again_and_spoils_no_other() -> io::Result<()> {
        let mut distinct = Distinct::new(&std::env::temp_dir())?;
        let [first, second] =
            [1, 2].map(|byte| distinct.add(&vec![byte; 20_000]).unwrap().unwrap());
        let mut contents = distinct.into_contents()?;
        contents.read(first)?;
        contents.file.set_len(30_000)?;

        assert!(contents.read(second).is_err());
        assert!(contents.read(second).is_err());
        assert_eq!(contents.read(first)?, vec![1; 20_000]);
        Ok(())
    }
}
