//! How a tile is compressed.

use std::{borrow::Cow, io::Read};

use s2tiles_io::{DEFAULT_TILE_LIMIT, decompress};

use crate::{CodecError, Compression, content::Content};

/// What a store knows about the compression of its tiles.
///
/// An S2Tiles archive has one compression. In other formats people mix them and declare them wrongly,
/// so each tile's is found from its first bytes. Brotli has no signature, and has to be declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    declared: Option<Compression>,
    /// Whether that holds, whatever the bytes look like.
    is_exact: bool,
}

impl Encoding {
    pub(crate) const fn exactly(compression: Compression) -> Self {
        Self { declared: Some(compression), is_exact: true }
    }

    pub(crate) const fn declared(declared: Option<Compression>) -> Self {
        Self { declared, is_exact: false }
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
        match *stored {
            _ if self.is_exact => self.declared,
            [0x1f, 0x8b, ..] => Some(Compression::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Compression::Zstd),
            _ if self.stated() == Compression::Brotli && Content::of_image(stored).is_none() => {
                Some(Compression::Brotli)
            }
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

fn inflate_zlib(stored: &[u8]) -> Result<Vec<u8>, CodecError> {
    let mut plain = Vec::new();
    let decoder = flate2::bufread::ZlibDecoder::new(stored);
    match decoder.take(DEFAULT_TILE_LIMIT as u64 + 1).read_to_end(&mut plain) {
        Ok(..=DEFAULT_TILE_LIMIT) => Ok(plain),
        Ok(_) => Err(CodecError::TooLarge(DEFAULT_TILE_LIMIT)),
        Err(error) => {
            Err(CodecError::Broken(Compression::Gzip, format!("{error} (with a zlib header)")))
        }
    }
}
