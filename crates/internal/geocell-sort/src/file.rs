use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
};

use geocell_bytes::read_exact_at;

use crate::{Error, Scratch};

/// A nameless file that is created when it is first written. Its errors name the scratch folder.
#[derive(Debug)]
pub struct ScratchFile {
    scratch: Scratch,
    file: Option<File>,
    len: u64,
}

#[expect(clippy::missing_errors_doc, reason = "each fails if the file does")]
impl ScratchFile {
    /// Returns an empty file.
    pub fn new(scratch: &Scratch) -> Self {
        Self { scratch: scratch.clone(), file: None, len: 0 }
    }

    /// Returns the scratch space that it is in.
    pub const fn scratch(&self) -> &Scratch {
        &self.scratch
    }

    /// Returns the number of bytes.
    pub const fn size(&self) -> u64 {
        self.len
    }

    /// Creates the file, unless it is there.
    pub fn open(&mut self) -> Result<&File, Error> {
        // Asking for the folder first keeps the name of a scratch file out of the message.
        let folder = self.scratch.folder();
        let create = || folder.metadata().and_then(|_| tempfile::tempfile_in(folder));
        let file = self.file.take().map_or_else(create, Ok);
        Ok(self.file.insert(file.map_err(self.scratch.error("create a scratch file in"))?))
    }

    /// Any gap before `offset` reads as zeros.
    pub(crate) fn write_at(&mut self, bytes: &[u8], offset: u64) -> Result<(), Error> {
        let mut file = self.open()?;
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.write_all(bytes))
            .map_err(self.scratch.error("write the scratch file in"))?;
        self.len = self.len.max(offset + bytes.len() as u64);
        Ok(())
    }

    /// Writes at the end.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.write_at(bytes, self.len)
    }

    /// Fills `bytes` from `offset` on.
    pub fn read_at(&self, bytes: &mut [u8], offset: u64) -> Result<(), Error> {
        let file = self.file.as_ref().ok_or_else(|| io::ErrorKind::UnexpectedEof.into());
        file.and_then(|file| read_exact_at(file, bytes, offset)).map_err(|cause| self.unread(cause))
    }

    /// Returns the error of a read that failed for this cause.
    pub fn unread(&self, cause: io::Error) -> Error {
        self.scratch.error("read the scratch file in")(cause)
    }
}
