//! Compression, with one feature for each codec.

#[cfg(feature = "gzip")]
mod gzip;

use std::borrow::Cow;

use crate::{CodecError, Compression};

/// Compresses a tile as [`Writer::add`](crate::Writer::add) does, for callers with threads of
/// their own. [`Compression::None`] and [`Compression::Unknown`] leave it as it is.
///
/// # Errors
///
/// If the codec's feature is off.
///
/// ```
/// # use s2tiles_io::{Compression, compress, decompress};
/// # #[cfg(feature = "zstd")] {
/// let stored = compress(Compression::Zstd, &[7; 1000])?;
/// assert!(stored.len() < 50);
/// assert_eq!(decompress(Compression::Zstd, &stored, 1000)?, &[7; 1000][..]);
/// assert!(decompress(Compression::Zstd, &stored, 999).is_err());
/// # }
/// # Ok::<(), s2tiles_io::CodecError>(())
/// ```
pub fn compress(compression: Compression, plain: &[u8]) -> Result<Cow<'_, [u8]>, CodecError> {
    let stored: std::io::Result<Cow<'_, [u8]>> = match compression {
        Compression::None | Compression::Unknown => Ok(plain.into()),
        #[cfg(feature = "gzip")]
        Compression::Gzip => gzip::compress(plain).map(Cow::Owned),
        #[cfg(feature = "brotli")]
        Compression::Brotli => brotli::compress(plain).map(Cow::Owned),
        #[cfg(feature = "zstd")]
        Compression::Zstd => zstd::compress(plain).map(Cow::Owned),
        _ => return Err(CodecError::Disabled(compression)),
    };
    stored.map_err(|error| CodecError::Broken(compression, error.to_string()))
}

/// Decompresses stored bytes into at most `limit`. Bytes after the end of the stream are ignored.
///
/// # Errors
///
/// If the stream is broken or cut short, it holds more than `limit` bytes, or the codec's feature
/// is off.
pub fn decompress(
    compression: Compression,
    stored: &[u8],
    limit: usize,
) -> Result<Cow<'_, [u8]>, CodecError> {
    let plain: std::io::Result<Cow<'_, [u8]>> = match compression {
        Compression::None | Compression::Unknown => Ok(stored.into()),
        #[cfg(feature = "gzip")]
        Compression::Gzip => inflate(stored, limit, Some(gzip::MAGIC), gzip::read),
        #[cfg(feature = "brotli")]
        Compression::Brotli => inflate(stored, limit, None, brotli::read),
        #[cfg(feature = "zstd")]
        Compression::Zstd => inflate(stored, limit, Some(zstd::MAGIC), zstd::read),
        _ => return Err(CodecError::Disabled(compression)),
    };
    match plain {
        Ok(plain) if plain.len() > limit => Err(CodecError::TooLarge(limit)),
        Ok(plain) => Ok(plain),
        Err(error) => Err(CodecError::Broken(compression, error.to_string())),
    }
}

/// Reads up to one byte more than `limit`. `read` takes one member off the front of a stream, and
/// appends no more of it than there is room for. Where `magic` follows, that is the next member.
#[cfg(any(feature = "gzip", feature = "brotli", feature = "zstd"))]
fn inflate(
    mut stored: &[u8],
    limit: usize,
    magic: Option<&[u8]>,
    read: fn(&mut &[u8], u64, &mut Vec<u8>) -> std::io::Result<usize>,
) -> std::io::Result<Cow<'static, [u8]>> {
    let mut plain = Vec::with_capacity(stored.len().saturating_mul(3).min(limit).min(1 << 20));
    loop {
        let room = (limit - plain.len()) as u64;
        read(&mut stored, room.saturating_add(1), &mut plain)?;
        if plain.len() > limit || !magic.is_some_and(|magic| stored.starts_with(magic)) {
            return Ok(plain.into());
        }
    }
}

#[cfg(feature = "brotli")]
mod brotli {
    use std::io::{Error, Read, Result};

    pub(super) fn compress(mut plain: &[u8]) -> Result<Vec<u8>> {
        // The encoder's tables grow with its window, and setting them up is most of a small tile's cost.
        let lgwin = (plain.len().max(1).ilog2() as i32 + 1).clamp(10, 22);
        let options = brotli::enc::BrotliEncoderParams {
            quality: 9,
            lgwin,
            size_hint: plain.len(),
            ..<_>::default()
        };
        let mut stored = Vec::new();
        brotli::BrotliCompress(&mut plain, &mut stored, &options)?;
        Ok(stored)
    }

    pub(super) fn read(stored: &mut &[u8], room: u64, plain: &mut Vec<u8>) -> Result<usize> {
        // This first byte is invalid in RFC 7932. The decoder would take it to ask for up to 1 GiB.
        if stored.first() == Some(&0x11) {
            return Err(Error::other("its window is too large"));
        }
        brotli::Decompressor::new(stored, 4096).take(room).read_to_end(plain)
    }
}

#[cfg(feature = "zstd")]
mod zstd {
    use std::io::{Read, Result};

    pub(super) const MAGIC: &[u8] = b"\x28\xb5\x2f\xfd";

    pub(super) fn compress(plain: &[u8]) -> Result<Vec<u8>> {
        let mut encoder = zstd::bulk::Compressor::new(9)?;
        encoder.include_checksum(true)?;
        encoder.compress(plain)
    }

    pub(super) fn read(stored: &mut &[u8], room: u64, plain: &mut Vec<u8>) -> Result<usize> {
        zstd::Decoder::with_buffer(stored)?.single_frame().take(room).read_to_end(plain)
    }
}
