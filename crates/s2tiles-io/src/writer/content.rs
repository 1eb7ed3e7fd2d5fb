//! The bytes of the tiles, in a scratch file.

use std::io;

use geocell_sort::{Error, Pages, Scratch, ScratchFile, record_as};

/// A distinct content in a [`Spool`](crate::Spool).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContentId {
    pub(super) index: u32,
    // The ID carries the content's length and offset, so no table of them has to be kept in memory.
    pub(super) len: u32,
    /// The offset in the file, and [`SINGLE`].
    place: u64,
}

/// Says that only one tile has the content.
const SINGLE: u64 = 1 << 63;

record_as!(
    ContentId => (u32, u32, u64),
    |Self { index, len, place }| (index, len, place),
    |(index, len, place)| Some(Self { index, len, place })
);

impl ContentId {
    /// The same content, which no other tile has.
    pub(super) const fn single(self) -> Self {
        Self { place: self.place | SINGLE, ..self }
    }

    pub(super) const fn is_single(self) -> bool {
        self.place & SINGLE != 0
    }

    const fn offset(self) -> u64 {
        self.place & !SINGLE
    }
}

#[derive(Debug)]
pub(super) struct ContentWriter {
    file: ScratchFile,
    buffer: Vec<u8>,
    count: u64,
}

impl ContentWriter {
    const BUFFER_LEN: usize = 1 << 18;

    pub(super) fn new(scratch: &Scratch) -> Result<Self, Error> {
        let mut file = ScratchFile::new(scratch);
        file.open()?;
        Ok(Self { file, buffer: Vec::new(), count: 0 })
    }

    /// Takes up to 2³² contents, of less than 4 GiB each.
    pub(super) fn add(&mut self, content: &[u8]) -> Result<ContentId, Error> {
        let place = self.file.size() + self.buffer.len() as u64;
        if self.buffer.len() + content.len() > Self::BUFFER_LEN {
            self.file.append(&self.buffer)?;
            self.buffer.clear();
        }
        if content.len() > Self::BUFFER_LEN {
            self.file.append(content)?;
        } else {
            self.buffer.extend_from_slice(content);
        }
        self.count += 1;
        Ok(ContentId { index: (self.count - 1) as u32, len: content.len() as u32, place })
    }

    pub(super) fn finish(mut self) -> Result<Contents, Error> {
        self.file.append(&self.buffer)?;
        // Even along a Hilbert curve, only a few hundred columns are being read at a time.
        let memory = self.file.scratch().share() / 16;
        Ok(Contents(Pages::new(self.file, memory)))
    }
}

const PAGE_LEN: usize = 1 << 12;

#[derive(Debug)]
pub(super) struct Contents(Pages<PAGE_LEN>);

impl Contents {
    /// Replaces what `stored` holds with a content.
    pub(super) fn read(&mut self, id: ContentId, stored: &mut Vec<u8>) -> Result<(), Error> {
        let file = &self.0.file;
        let len = id.len as usize;
        if id.offset() + len as u64 > file.size() {
            return Err(file.unread(io::ErrorKind::NotFound.into()));
        }
        if len >= PAGE_LEN {
            stored.resize(len, 0);
            return file.read_at(stored, id.offset());
        }
        stored.clear();
        while stored.len() < len {
            let bytes = self.0.read(id.offset() + stored.len() as u64)?;
            stored.extend_from_slice(&bytes[..bytes.len().min(len - stored.len())]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_read_fails_again_and_spoils_no_other() -> Result<(), Box<dyn std::error::Error>> {
        let mut writer = ContentWriter::new(&Scratch::default().with_memory(0))?;
        let ids = [1, 2, 3, 4].map(|byte| writer.add(&[byte; 3000]).unwrap());
        let (mut contents, mut stored) = (writer.finish()?, Vec::new());
        contents.read(ids[0], &mut stored)?;
        contents.0.file.open()?.set_len(10_000)?;

        assert!(contents.read(ids[3], &mut stored).is_err());
        assert!(contents.read(ids[3], &mut stored).is_err());
        contents.read(ids[0], &mut stored)?;
        assert_eq!(stored, [1; 3000]);
        Ok(())
    }
}
