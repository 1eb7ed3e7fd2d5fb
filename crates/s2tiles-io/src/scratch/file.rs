use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
};

use super::Scratch;
use crate::WriteError;
use geocell_bytes::read_exact_at;

/// A nameless file that is created when it is first written. Its errors name the scratch folder.
#[derive(Debug)]
pub(crate) struct ScratchFile {
    scratch: Scratch,
    file: Option<File>,
    len: u64,
}

impl ScratchFile {
    pub(crate) fn new(scratch: &Scratch) -> Self {
        Self { scratch: scratch.clone(), file: None, len: 0 }
    }

    pub(crate) const fn scratch(&self) -> &Scratch {
        &self.scratch
    }

    pub(crate) const fn len(&self) -> u64 {
        self.len
    }

    /// Creates the file, unless it is there.
    pub(crate) fn open(&mut self) -> Result<&File, WriteError> {
        // Asking for the folder first keeps the name of a scratch file out of the message.
        let folder = self.scratch.folder();
        let create = || folder.metadata().and_then(|_| tempfile::tempfile_in(folder));
        let file = self.file.take().map_or_else(create, Ok);
        Ok(self.file.insert(file.map_err(self.scratch.error("create a scratch file in"))?))
    }

    /// Any gap before `offset` reads as zeros.
    pub(crate) fn write_at(&mut self, bytes: &[u8], offset: u64) -> Result<(), WriteError> {
        let mut file = self.open()?;
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.write_all(bytes))
            .map_err(self.scratch.error("write the scratch file in"))?;
        self.len = self.len.max(offset + bytes.len() as u64);
        Ok(())
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        self.write_at(bytes, self.len)
    }

    pub(crate) fn read_at(&self, bytes: &mut [u8], offset: u64) -> Result<(), WriteError> {
        let file = self.file.as_ref().ok_or_else(|| io::ErrorKind::UnexpectedEof.into());
        file.and_then(|file| read_exact_at(file, bytes, offset)).map_err(|cause| self.unread(cause))
    }

    pub(crate) fn unread(&self, cause: io::Error) -> WriteError {
        self.scratch.error("read the scratch file in")(cause)
    }
}
