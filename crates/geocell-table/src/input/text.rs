//! From a file's bytes to text, which can be read twice.

use std::{
    fs::File,
    io::{self, Cursor, Read},
    sync::Arc,
};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{
    error::{Error, Result},
    log::Log,
    settings::Encoding,
};

/// The byte-order mark in UTF-8.
pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// UTF-8, or bytes of an unknown code page. In all of those, digits and punctuation are those of ASCII.
pub(crate) struct Text {
    pub(crate) reader: Box<dyn Read>,
    /// The file behind `reader`, unless it is a stream.
    file: Option<Arc<File>>,
    encoding: Option<Encoding>,
    log: Arc<Log>,
}

impl Text {
    pub(super) fn new(
        bytes: Box<dyn Read>,
        file: Option<Arc<File>>,
        encoding: Option<Encoding>,
        log: &Arc<Log>,
    ) -> Self {
        Self { reader: decode(bytes, encoding), file, encoding, log: log.clone() }
    }

    /// Puts back what has been read from the start.
    pub(crate) fn unread(&mut self, start: impl Read + 'static) {
        self.reader = Box::new(start.chain(self.take()));
    }

    pub(crate) fn take(&mut self) -> Box<dyn Read> {
        std::mem::replace(&mut self.reader, Box::new(io::empty()))
    }

    /// Returns a second reader of a text that is at its start. A stream is kept on disk for that.
    pub(crate) fn duplicate(&mut self) -> Result<Box<dyn Read>> {
        let whole = |file: &Arc<File>| {
            self.log.expect(file.metadata()?.len());
            io::Result::Ok(Box::new(Watched(At::new(file, 0), self.log.clone())))
        };
        if let Some(file) = &self.file {
            return Ok(decode(unzip(whole(file)?)?, self.encoding));
        }
        let file = Arc::new(spool(&mut self.reader)?);
        self.log.expect(file.metadata()?.len());
        self.reader = whole(&file)?;
        // The copy is plain UTF-8 already.
        self.encoding = None;
        Ok(whole(self.file.insert(file))?)
    }

    /// Returns a way to read again a text that is at its start, unless it is a stream of over 16 MiB.
    pub(crate) fn replay(&mut self) -> Result<Option<Replay>> {
        const LIMIT: usize = 16 << 20;
        if let Some(file) = &self.file {
            return Ok(Some(Replay::File(file.clone(), self.encoding)));
        }
        let mut bytes = Vec::new();
        self.reader.by_ref().take(LIMIT as u64).read_to_end(&mut bytes)?;
        let bytes = Arc::<[u8]>::from(bytes);
        self.unread(Cursor::new(bytes.clone()));
        Ok((bytes.len() < LIMIT).then_some(Replay::Memory(bytes)))
    }
}

/// A text that any thread can read from its start.
pub(crate) enum Replay {
    File(Arc<File>, Option<Encoding>),
    Memory(Arc<[u8]>),
}

impl Replay {
    pub(crate) fn reader(&self) -> io::Result<Box<dyn Read>> {
        Ok(match self {
            Self::File(file, encoding) => decode(unzip(Box::new(At::new(file, 0)))?, *encoding),
            Self::Memory(bytes) => Box::new(Cursor::new(bytes.clone())),
        })
    }
}

fn decode(bytes: Box<dyn Read>, encoding: Option<Encoding>) -> Box<dyn Read> {
    let other = encoding.map(|encoding| encoding.0).filter(|&own| own != encoding_rs::UTF_8);
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(other)
        .bom_override(true)
        .utf8_passthru(other.is_none())
        .build(bytes);
    Box::new(decoder)
}

/// Undoes any gzip.
pub(super) fn unzip(input: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let (head, input) = peek(input, 2)?;
    Ok(if head == b"\x1f\x8b" { Box::new(flate2::read::MultiGzDecoder::new(input)) } else { input })
}

/// Returns the first `len` bytes, or all if there are fewer, and the whole input.
pub(super) fn peek(mut input: Box<dyn Read>, len: u64) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    input.by_ref().take(len).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

/// Copies a stream to a file without a name.
pub(super) fn spool(stream: &mut dyn Read) -> Result<File> {
    let copy = |mut file| io::copy(stream, &mut file).map(|_| file);
    let copied = tempfile::tempfile().and_then(copy);
    copied.map_err(|cause| Error::from(cause).at("cannot copy it to the temporary folder"))
}

/// A reader whose bytes count as progress.
pub(super) struct Watched<R>(pub(super) R, pub(super) Arc<Log>);

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes).inspect(|&len| self.1.advance(len as u64))
    }
}

/// A reader with a position of its own, so that several can share a file.
pub(crate) struct At {
    file: Arc<File>,
    position: u64,
}

impl At {
    pub(crate) fn new(file: &Arc<File>, position: u64) -> Self {
        Self { file: file.clone(), position }
    }
}

impl Read for At {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        let len = std::os::unix::fs::FileExt::read_at(&*self.file, bytes, self.position)?;
        #[cfg(windows)]
        let len = std::os::windows::fs::FileExt::seek_read(&*self.file, bytes, self.position)?;
        self.position += len as u64;
        Ok(len)
    }
}
