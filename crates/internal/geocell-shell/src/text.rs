//! Text as people save it.

use std::{
    borrow::Cow,
    io::{self, Cursor, Read},
};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The byte-order mark in UTF-8.
pub const BOM: &[u8] = "\u{feff}".as_bytes();

/// Undoes gzip and turns UTF-16 into UTF-8. A byte-order mark stays, as [`BOM`]. Other bytes pass as
/// they are, because in every legacy code page the digits and punctuation are those of ASCII.
///
/// # Errors
///
/// If the input cannot be read, or is a kind of file that is not text.
pub fn decode<'a>(input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    to_utf8(unzip(Box::new(input))?)
}

/// The first half of [`decode`], which undoes gzip.
///
/// # Errors
///
/// If the input cannot be read.
pub fn unzip(input: Box<dyn Read + '_>) -> io::Result<Box<dyn Read + '_>> {
    let (head, input) = peek(input, 2)?;
    Ok(if head == b"\x1f\x8b" { Box::new(flate2::read::MultiGzDecoder::new(input)) } else { input })
}

/// The second half of [`decode`], which turns UTF-16 into UTF-8.
///
/// # Errors
///
/// As [`decode`].
pub fn to_utf8(input: Box<dyn Read + '_>) -> io::Result<Box<dyn Read + '_>> {
    let (head, input) = peek(input, 4)?;
    let refuse = |reason| Err(io::Error::new(io::ErrorKind::InvalidData, reason));
    let encoding = match head[..] {
        [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0] => {
            return refuse("a workbook or a ZIP file, not text: export or unpack it first");
        }
        [0xff, 0xfe, 0, 0] | [0, 0, ..] | [_, 0, 0, 0] => {
            return refuse("UTF-32 or not text: save it as UTF-8");
        }
        [0xff, 0xfe, ..] | [_, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, _, ..] => UTF_16BE,
        _ => return Ok(input),
    };
    let mark = if head[0] >= 0xfe && head[1] >= 0xfe { BOM } else { b"" };
    Ok(Box::new(mark.chain(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input))))
}

/// Returns all that [`decode`] gives, without a byte-order mark.
///
/// # Errors
///
/// As [`decode`], and if that is more than `limit` bytes.
pub fn read_text(input: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    Limited::new(decode(input)?, limit).read_to_end(&mut text)?;
    text.drain(..if text.starts_with(BOM) { BOM.len() } else { 0 });
    Ok(text)
}

/// Returns bytes as UTF-8, or if they are not, as Windows-1252. Only the latter is owned.
pub fn legacy_text(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |_| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    str::from_utf8(bytes).map_or_else(legacy, Cow::Borrowed)
}

/// Returns the first `len` bytes, or all if there are fewer, and the whole input.
///
/// # Errors
///
/// If the input cannot be read.
pub fn peek(mut input: Box<dyn Read + '_>, len: u64) -> io::Result<(Vec<u8>, Box<dyn Read + '_>)> {
    let mut head = Vec::new();
    input.by_ref().take(len).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

/// An input that fails once it has given too much.
pub(crate) struct Limited<R> {
    input: R,
    limit: u64,
    given: u64,
}

impl<R> Limited<R> {
    pub(crate) const fn new(input: R, limit: u64) -> Self {
        Self { input, limit, given: 0 }
    }
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(bytes)?;
        self.given += len as u64;
        if self.given > self.limit {
            return Err(io::Error::other(format!("larger than the limit of {} bytes", self.limit)));
        }
        Ok(len)
    }
}
