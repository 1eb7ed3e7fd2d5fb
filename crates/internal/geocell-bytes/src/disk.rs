use std::{borrow::Cow, fs::File, io, ops::Range, path::Path};

use crate::{Fetch, shrunk};

/// The bytes of a file that is mapped into memory.
#[cfg(feature = "mmap")]
#[derive(Debug)]
pub struct MappedFile(memmap2::Mmap);

#[cfg(feature = "mmap")]
impl MappedFile {
    /// Maps a file, which nothing may change in place from now on.
    ///
    /// # Errors
    ///
    /// As [`OpenFile::open`].
    #[expect(unsafe_code, reason = "a memory map is the only way to lend a file's bytes")]
    pub fn open(path: &Path) -> io::Result<Self> {
        let OpenFile { file, .. } = OpenFile::open(path)?;
        // SAFETY: The map is read-only, and is sound as long as nobody changes the file in place.
        // Our writer never does: it renames a new file over the old one, whose bytes live on under
        // the map. No library can stop other programs, so every caller states the condition.
        unsafe { memmap2::Mmap::map(&file) }.map(Self)
    }
}

#[cfg(feature = "mmap")]
impl AsRef<[u8]> for MappedFile {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// A file that is read with one system call for each range.
#[derive(Debug)]
pub struct OpenFile {
    file: File,
    size: u64,
}

impl OpenFile {
    /// Opens a file.
    ///
    /// # Errors
    ///
    /// If it is no regular file, or the system refuses.
    pub fn open(path: &Path) -> io::Result<Self> {
        // Asking first keeps a pipe from blocking the call to open it.
        if !path.metadata()?.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a regular file"));
        }
        let file = File::open(path)?;
        Ok(Self { size: file.metadata()?.len(), file })
    }

    /// Returns the file, for copying it.
    pub const fn as_file(&self) -> &File {
        &self.file
    }
}

impl Fetch for OpenFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn bytes(&self, offset: u64, len: usize) -> io::Result<Cow<'_, [u8]>> {
        let mut bytes = vec![0; len];
        read_exact_at(&self.file, &mut bytes, offset).map(|()| bytes.into())
    }

    fn field<const N: usize, T>(
        &self,
        _: Range<u64>,
        position: u64,
        parse: impl FnOnce(&[u8; N]) -> T,
    ) -> io::Result<T> {
        let mut bytes = [0; N];
        read_exact_at(&self.file, &mut bytes, position).map(|()| parse(&bytes))
    }
}

/// Reads at a position of its own, so that threads share the file without a lock.
///
/// # Errors
///
/// If the file ends too soon, or the system fails.
pub fn read_exact_at(file: &File, mut bytes: &mut [u8], mut offset: u64) -> io::Result<()> {
    while !bytes.is_empty() {
        #[cfg(unix)]
        let read = std::os::unix::fs::FileExt::read_at(file, bytes, offset);
        #[cfg(windows)]
        let read = std::os::windows::fs::FileExt::seek_read(file, bytes, offset);
        match read {
            Ok(0) => return Err(shrunk(offset)),
            Ok(len) => (bytes, offset) = (&mut bytes[len..], offset + len as u64),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
