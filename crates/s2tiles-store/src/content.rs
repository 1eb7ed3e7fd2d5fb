//! What kind of file a tile is.

use crate::{Metadata, TileKind};

/// The byte that a vector tile starts with.
pub(crate) const FIRST_OF_A_LAYER: u8 = 0x1a;

/// The file format of a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Content {
    pub(crate) kind: TileKind,
    pub(crate) extension: &'static str,
}

impl Content {
    /// Recognises the signature of an image.
    pub(crate) fn of_image(plain: &[u8]) -> Option<Self> {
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

    /// Whether a tile can be of this format.
    pub(crate) fn may_be(self, plain: &[u8]) -> bool {
        match (Self::of_image(plain), self.extension) {
            (Some(found), _) => found == self,
            (None, "pbf") => geocell_mvt::Tile::parse(plain).is_ok(),
            (None, "json") => {
                plain.trim_ascii_start().first().is_some_and(|it| b"{[\xef".contains(it))
            }
            (None, _) => self.kind != TileKind::Raster,
        }
    }

    /// The format that the metadata gives the tiles, under either key and in any spelling.
    pub(crate) fn stated(metadata: &Metadata) -> Option<Self> {
        metadata.extension().or_else(|| Self::declared(metadata)).and_then(Self::named)
    }

    /// Goes by an image's signature, then by the tileset's own word, and then by the first byte.
    pub(crate) fn find(plain: &[u8], declared: Option<&str>) -> Option<Self> {
        let guess = || match *plain.first()? {
            FIRST_OF_A_LAYER => Self::named("pbf"),
            b'{' => Self::named("json"),
            _ => None,
        };
        // A declared image without a signature is still taken at its word, unless it has layers.
        let has_layers = || geocell_mvt::Tile::parse(plain).is_ok_and(|it| !it.layers().is_empty());
        Self::of_image(plain).or_else(|| match declared.map_or_else(guess, Self::named) {
            Some(Self { kind: TileKind::Raster, .. }) if has_layers() => Self::named("pbf"),
            stated => stated,
        })
    }

    /// The tileset's own word for its tiles.
    pub(crate) fn declared(metadata: &Metadata) -> Option<&str> {
        ["format", "extension"].iter().find_map(|key| metadata.get(key)?.as_str())
    }

    /// Reads an extension or a media type.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let (kind, extension) = match name.trim().to_ascii_lowercase().rsplit('/').next()? {
            "png" | "png8" | "png32" => (TileKind::Raster, "png"),
            "jpg" | "jpeg" => (TileKind::Raster, "jpg"),
            "webp" => (TileKind::Raster, "webp"),
            "avif" => (TileKind::Raster, "avif"),
            "pbf" | "mvt" | "vector.pbf" | "x-protobuf" | "vnd.mapbox-vector-tile" => {
                (TileKind::Vector, "pbf")
            }
            "mlt" | "vnd.maplibre-vector-tile" => (TileKind::Vector, "mlt"),
            "json" | "geojson" | "geo+json" => (TileKind::Json, "json"),
            _ => return None,
        };
        Some(Self { kind, extension })
    }
}
