//! What a tile's bytes say about themselves.

use std::{borrow::Cow, io::Read};

use s2tiles_io::{CodecError, Compression, DEFAULT_TILE_LIMIT, TileKind, decompress};

/// A tile without its compression.
pub(crate) struct Unwrapped<'a> {
    pub(crate) plain: Cow<'a, [u8]>,
    /// The compression that it had, or `None` for zlib, which an archive cannot declare.
    pub(crate) compression: Option<Compression>,
}

/// What is known of the compression of a store's tiles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// It is this one, whatever the bytes look like.
    Exactly(Compression),
    /// It has to be found from the bytes. Brotli has no signature, so it is tried only if declared.
    Declared(Option<Compression>),
}

/// Removes a blob's compression.
pub(crate) fn unwrap(blob: &[u8], encoding: Encoding) -> Result<Unwrapped<'_>, CodecError> {
    let with = |compression| {
        let plain = decompress(compression, blob, DEFAULT_TILE_LIMIT)?;
        Ok(Unwrapped { plain, compression: Some(compression) })
    };
    let as_plain = |error| match error {
        CodecError::Broken(..) => with(Compression::None),
        other => Err(other),
    };
    let declared = match encoding {
        Encoding::Exactly(compression) => return with(compression),
        Encoding::Declared(declared) => declared,
    };
    match *blob {
        [0x1f, 0x8b, ..] => with(Compression::Gzip),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => with(Compression::Zstd),
        _ if declared == Some(Compression::Brotli) && !is_image(blob) => with(Compression::Brotli),
        [0x78, 0x01 | 0x9c | 0xda, ..] => unwrap_zlib(blob),
        // One text in five hundred starts like one of the rarer zlib headers.
        [method, flags, ..]
            if method & 0x8f == 8 && u16::from_be_bytes([method, flags]) % 31 == 0 =>
        {
            unwrap_zlib(blob).or_else(as_plain)
        }
        _ => with(Compression::None),
    }
}

fn unwrap_zlib(blob: &[u8]) -> Result<Unwrapped<'_>, CodecError> {
    let mut plain = Vec::new();
    match flate2::bufread::ZlibDecoder::new(blob)
        .take(DEFAULT_TILE_LIMIT as u64 + 1)
        .read_to_end(&mut plain)
    {
        Ok(..=DEFAULT_TILE_LIMIT) => Ok(Unwrapped { plain: plain.into(), compression: None }),
        Ok(_) => Err(CodecError::TooLarge(DEFAULT_TILE_LIMIT)),
        Err(error) => {
            Err(CodecError::Broken(Compression::Gzip, format!("{error} (with a zlib header)")))
        }
    }
}

/// The file format of a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    pub(crate) kind: TileKind,
    pub(crate) extension: &'static str,
}

impl Format {
    /// Recognises the signature of an image.
    fn of_image(plain: &[u8]) -> Option<Self> {
        let has = |offset: usize, magic: &[u8]| {
            plain.get(offset..).is_some_and(|it| it.starts_with(magic))
        };
        let signatures: [(usize, &[u8], _); 4] = [
            (0, b"\x89PNG", "png"),
            (0, b"\xff\xd8\xff", "jpg"),
            (8, b"WEBPVP8", "webp"),
            (4, b"ftypavi", "avif"),
        ];
        Self::named(signatures.into_iter().find(|&(offset, magic, _)| has(offset, magic))?.2)
    }

    /// Goes by an image's signature, then by the tileset's own word, and then by the first byte.
    pub(crate) fn find(plain: &[u8], declared: Option<&str>) -> Option<Self> {
        let guess = || match plain.first()? {
            0x1a => Self::named("pbf"),
            b'{' => Self::named("json"),
            _ => None,
        };
        Self::of_image(plain).or_else(|| declared.map_or_else(guess, Self::named))
    }

    /// Reads an extension or a media type.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let (kind, extension) = match name.trim().to_ascii_lowercase().rsplit('/').next()? {
            "png" | "png8" | "png32" => (TileKind::Raster, "png"),
            "jpg" | "jpeg" => (TileKind::Raster, "jpg"),
            "webp" => (TileKind::Raster, "webp"),
            "avif" => (TileKind::Raster, "avif"),
            "pbf" | "mvt" | "x-protobuf" | "vnd.mapbox-vector-tile" => (TileKind::Vector, "pbf"),
            "mlt" | "vnd.maplibre-vector-tile" => (TileKind::Vector, "mlt"),
            "json" | "geojson" | "geo+json" => (TileKind::Json, "json"),
            _ => return None,
        };
        Some(Self { kind, extension })
    }
}

fn is_image(blob: &[u8]) -> bool {
    Format::of_image(blob).is_some()
}
