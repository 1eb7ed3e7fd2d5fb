//! How a tile is compressed.

use std::{borrow::Cow, io::Read};

use flate2::bufread::{GzDecoder, ZlibDecoder};
use s2tiles_io::{DEFAULT_TILE_LIMIT, decompress};
use zstd::zstd_safe::find_frame_compressed_size;

use crate::{CodecError, Compression, TileFormat, tile_format::FIRST_OF_A_LAYER};

/// What a store knows about the compression of its tiles.
///
/// An S2Tiles archive has one compression. In other formats people mix them and declare them wrongly,
/// so each tile's is found from its first bytes. Brotli has no signature: unless it is declared,
/// it is known by what comes out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    declared: Option<Compression>,
    /// Whether that holds, whatever the bytes look like.
    is_exact: bool,
    /// Whether to try Brotli on a tile that is nothing else. That is too slow for tiles of no known kind.
    pub(crate) suspects_brotli: bool,
}

impl Encoding {
    pub(crate) const fn exactly(compression: Compression) -> Self {
        Self { declared: Some(compression), is_exact: true, suspects_brotli: false }
    }

    pub(crate) const fn declared(declared: Option<Compression>) -> Self {
        Self { declared, is_exact: false, suspects_brotli: false }
    }

    pub(crate) fn stated(self) -> Compression {
        self.declared.unwrap_or(Compression::Unknown)
    }

    pub(crate) fn is_known(self) -> bool {
        self.is_exact && self.stated() != Compression::Unknown
    }

    /// Returns the compression of a tile's stored bytes, or `None` for zlib, which only
    /// [`decompress`](Self::decompress) undoes.
    pub fn compression_of(self, stored: &[u8]) -> Option<Compression> {
        let is_declared = self.stated() == Compression::Brotli;
        // A Brotli stream can start with any signature.
        let unless_brotli = |signed| {
            let is_broken = || {
                matches!(
                    decompress(signed, stored, DEFAULT_TILE_LIMIT),
                    Err(CodecError::Broken(..))
                )
            };
            Some(if is_declared && is_broken() { Compression::Brotli } else { signed })
        };
        match *stored {
            _ if self.is_exact => self.declared,
            [0x1f, 0x8b, 8, ..] => unless_brotli(Compression::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => unless_brotli(Compression::Zstd),
            // This is a plain vector tile or JSON: no Brotli encoder starts with either byte.
            [FIRST_OF_A_LAYER | b'{', ..] => Some(Compression::None),
            _ if TileFormat::of_image(stored).is_some() => Some(Compression::None),
            _ if is_declared || (self.suspects_brotli && holds_a_tile(stored)) => {
                Some(Compression::Brotli)
            }
            [0x1f, 0x8b, ..] => Some(Compression::Gzip),
            [0x78, 0x01 | 0x9c | 0xda, ..] => None,
            // One text in five hundred starts like one of the rarer zlib headers.
            [method, flags, ..]
                if method & 0x8f == 8
                    && u16::from_be_bytes([method, flags]) % 31 == 0
                    && !matches!(inflate_zlib(stored), Err(CodecError::Broken(..))) =>
            {
                None
            }
            _ => Some(Compression::None),
        }
    }

    /// As [`compression_of`](Self::compression_of), and `None` too where a browser would fail: at bytes
    /// after the end of the stream, or at a second one.
    pub fn portable_compression_of(self, stored: &[u8]) -> Option<Compression> {
        self.compression_of(stored).filter(|compression| match compression {
            Compression::Gzip => is_one_member(stored),
            Compression::Zstd => find_frame_compressed_size(stored) == Ok(stored.len()),
            _ => true,
        })
    }

    /// Decompresses a tile's stored bytes.
    ///
    /// # Errors
    ///
    /// If the stream is broken, or holds more than 256 MiB.
    pub fn decompress(self, stored: &[u8]) -> Result<Cow<'_, [u8]>, CodecError> {
        match self.compression_of(stored) {
            Some(compression) => decompress(compression, stored, DEFAULT_TILE_LIMIT),
            None => inflate_zlib(stored).map(Cow::Owned),
        }
    }
}

/// A gzip member ends in the length of what it holds. If that is plausible and no other member starts,
/// the stream is not inflated. Random bytes after its end pass once in some hundreds of times.
fn is_one_member(mut stored: &[u8]) -> bool {
    const MAGIC: &[u8] = b"\x1f\x8b\x08";
    const MOST_PER_BYTE: usize = 1032;
    let len = stored.len();
    let stated = stored.last_chunk().map_or(0, |&end| u32::from_le_bytes(end) as usize);
    let is_plausible = (1..1 << 24).contains(&stated)
        && stated / MOST_PER_BYTE <= len
        && len <= stated + len / 64 + 32;
    let mut starts = memchr::memchr_iter(MAGIC[0], stored).skip(1);
    if is_plausible && !starts.any(|start| stored[start..].starts_with(MAGIC)) {
        return true;
    }
    let mut member = GzDecoder::new(&mut stored).take(DEFAULT_TILE_LIMIT as u64);
    std::io::copy(&mut member, &mut std::io::sink()).is_err() || stored.is_empty()
}

/// Whether the bytes are a Brotli stream of some known kind of tile.
fn holds_a_tile(stored: &[u8]) -> bool {
    decompress(Compression::Brotli, stored, DEFAULT_TILE_LIMIT).is_ok_and(|plain| {
        TileFormat::find(&plain, None).is_some_and(|format| format.may_be(&plain))
    })
}

fn inflate_zlib(stored: &[u8]) -> Result<Vec<u8>, CodecError> {
    let mut plain = Vec::new();
    let decoder = ZlibDecoder::new(stored);
    match decoder.take(DEFAULT_TILE_LIMIT as u64 + 1).read_to_end(&mut plain) {
        Ok(..=DEFAULT_TILE_LIMIT) => Ok(plain),
        Ok(_) => Err(CodecError::TooLarge(DEFAULT_TILE_LIMIT)),
        Err(error) => {
            Err(CodecError::Broken(Compression::Gzip, format!("{error} (with a zlib header)")))
        }
    }
}
